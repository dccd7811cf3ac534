package datamap

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/internal/table"
)

var (
	tableExtensions = []string{".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".parquet", ".pq"}
	// A table in one of these forms must not be overlooked without a word.
	foreignExtensions = []string{".xls", ".xlsb", ".ods", ".numbers", ".json", ".jsonl", ".zip", ".bz2", ".xz", ".zst", ".feather", ".arrow"}
)

// TableName returns the name by which a table is known: "Revenue Lines" is revenue_lines.
func TableName(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == ' ' || r == '-' || r == '_' }), "_")
}

// splitName returns the table that a file is named after, and its extension less any .gz.
func splitName(file string) (name, extension string) {
	file = strings.ToLower(file)
	stem, zipped := strings.CutSuffix(file, ".gz")
	if extension = path.Ext(stem); extension == "" && zipped {
		return TableName(stem), ".csv"
	}
	stem = strings.TrimSuffix(stem, extension)
	if slices.Contains(tableExtensions, path.Ext(stem)) { // prices.csv.zip
		stem = strings.TrimSuffix(stem, path.Ext(stem))
	}
	return TableName(stem), extension
}

// isFixedTable keeps {id}.csv from taking actions.csv for a security. FX.csv may be one.
func isFixedTable(file string) bool {
	name, _, _ := strings.Cut(file, ".")
	return slices.Contains([]string{"securities", "prices", "actions", "fx", "withholding", "rates", "disruptions", "decisions"}, name)
}

// isHidden is true of dot-files, and of the lock files that Excel leaves.
func isHidden(file string) bool { return strings.HasPrefix(file, ".") || strings.HasPrefix(file, "~$") }

// Open lists a folder's tables and reads its data.hcl. It reads no table.
func Open(fsys fs.FS) (*Folder, error) {
	entries, err := fs.ReadDir(fsys, ".")
	if err != nil {
		return nil, table.Unreadable("the data folder", err)
	}
	f := &Folder{fsys: fsys, sources: map[string][]*source{}, obstacles: map[string]error{}, digests: map[string]string{}}
	settings, err := f.readSettings(entries)
	if err != nil {
		return nil, err
	}
	f.renames = settings.renames
	claimed, err := f.claimFiles(settings.mappings)
	if err != nil {
		return nil, err
	}
	named := f.namedFiles(entries, claimed)
	for _, m := range settings.mappings {
		if len(m.files) > 0 {
			continue
		}
		if len(named[m.table]) == 0 {
			return nil, fmt.Errorf("%s: no file is named after the table %s; give its file, as in file = \"export.csv\"", m.where, m.table)
		}
		f.addNamed(m, named[m.table])
	}
	for name, paths := range named {
		if !slices.ContainsFunc(settings.mappings, func(m *mapping) bool { return m.table == name && len(m.files) == 0 }) {
			f.addNamed(&mapping{table: name}, paths)
		}
	}
	return f, nil
}

func (f *Folder) readSettings(entries []fs.DirEntry) (*settings, error) {
	i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return strings.EqualFold(e.Name(), settingsFile) })
	if i < 0 {
		return &settings{}, nil
	}
	data, err := f.contents(entries[i].Name())
	if err != nil {
		return nil, err
	}
	return parseSettings(data)
}

func (f *Folder) addNamed(m *mapping, paths []string) {
	for _, file := range paths {
		f.sources[m.table] = append(f.sources[m.table], &source{path: file, mapping: m})
	}
	if len(paths) > 1 {
		f.obstacles[m.table] = fmt.Errorf("%s are all named after the table %s; keep one, or list them in file = […] %s",
			table.Some(paths), m.table, settingsFor(m.table))
	}
}

// namedFiles returns, by table, the files that are named after one and that data.hcl does not claim.
func (f *Folder) namedFiles(entries []fs.DirEntry, claimed map[string]bool) map[string][]string {
	named, unreadable, foreign := map[string][]string{}, map[string]error{}, map[string]string{}
	for _, entry := range entries {
		file := entry.Name()
		name, extension := splitName(file)
		switch {
		case isHidden(file) || claimed[file]:
		case !f.isFile(file):
			unreadable[name] = fmt.Errorf("%s is not a file; to read the files in a folder, set file = \"%[1]s/*.csv\" %s", file, settingsFor(name))
		case slices.Contains(tableExtensions, extension):
			named[name] = append(named[name], file)
		case slices.Contains(foreignExtensions, extension):
			unreadable[name] = fmt.Errorf("%s is in a form that cannot be read; save it as CSV, xlsx or Parquet", file)
			if extension != ".json" { // that is mostly no table
				foreign[name] = file
			}
		}
	}
	for name, err := range unreadable {
		if len(named[name]) == 0 && len(f.sources[name]) == 0 {
			if f.obstacles[name] = err; foreign[name] != "" {
				f.foreign = append(f.foreign, Reading{File: foreign[name], Table: name, Warnings: []string{"the file was not read; if it is needed, save it as CSV, xlsx or Parquet"}})
			}
		}
	}
	return named
}

// isFile is true of a broken link too, so that reading it reports the fault.
func (f *Folder) isFile(file string) bool {
	info, err := fs.Stat(f.fsys, file)
	return err != nil || info.Mode().IsRegular()
}

// claimFiles adds the files that the mappings name, and returns their paths.
func (f *Folder) claimFiles(mappings []*mapping) (map[string]bool, error) {
	claimed := map[string]bool{}
	var failures []error
	for _, m := range mappings {
		taken := map[string]bool{}
		for _, pattern := range m.files {
			matched := f.match(pattern)
			if len(matched) == 0 {
				failures = append(failures, fmt.Errorf("%s: no file in the data folder matches %s; correct the name", m.where, table.Quote(pattern)))
			}
			for _, s := range matched {
				if s.mapping = m; !taken[s.path] {
					f.sources[m.table] = append(f.sources[m.table], s)
				}
				taken[s.path], claimed[s.path] = true, true
			}
		}
	}
	return claimed, errors.Join(failures...)
}

var wildcard = regexp.MustCompile(`\*|\?|\{\w+\}`)

// match returns the files that a pattern names. In it * stands for any text, ?
// for one character, and {name} for the text that becomes the column name.
func (f *Folder) match(pattern string) (found []*source) {
	var glob, exact strings.Builder
	var names []string
	wildcards := append(wildcard.FindAllString(pattern, -1), "")
	for i, literal := range wildcard.Split(pattern, -1) {
		glob.WriteString(strings.ReplaceAll(literal, "[", `\[`))
		exact.WriteString(regexp.QuoteMeta(literal))
		switch w := wildcards[i]; w {
		case "":
		case "*", "?":
			glob.WriteString(w)
			exact.WriteString(map[string]string{"*": "[^/]*?", "?": "[^/]"}[w])
		default:
			glob.WriteString("*")
			exact.WriteString("([^/]+?)")
			names = append(names, strings.Trim(w, "{}"))
		}
	}
	paths, _ := fs.Glob(f.fsys, glob.String())
	matcher, err := regexp.Compile("^" + exact.String() + "$")
	if err != nil {
		return nil
	}
	for _, file := range paths {
		texts := matcher.FindStringSubmatch(file)
		if texts == nil || len(names) > 0 && isFixedTable(file) || isHidden(path.Base(file)) || strings.EqualFold(file, settingsFile) || !f.isFile(file) {
			continue
		}
		s := &source{path: file, captured: map[string]string{}}
		for i, name := range names {
			s.captured[name] = texts[i+1]
		}
		found = append(found, s)
	}
	return found
}
