// Package scaffold makes a working folder for a new index: a spec, an invented
// market, a golden case and a CI workflow. Start with [Create].
package scaffold

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"text/template"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/golden"
	"github.com/rulebook/rulebook/internal/sample"
	"github.com/rulebook/rulebook/rules"
)

//go:embed templates
var templates embed.FS

// Options say what to start from.
type Options struct {
	// From is one of [Shipped], or empty for the starter spec.
	From string
	// Program is what the workflow installs, as "go install" takes it.
	Program string
}

// Folder is what [Create] made.
type Folder struct {
	Dir   string `json:"dir"`
	Spec  string `json:"spec"`
	Parts []Part `json:"parts"`
}

// Part is a file of the folder, or a folder in it if its path ends in a slash.
type Part struct {
	Path    string `json:"path"`
	Purpose string `json:"purpose"`
	// Kept marks one that was there already, and was left as it was.
	Kept bool `json:"kept,omitempty"`

	// The folder works as well with the user's own file in place of an optional one.
	optional bool
	text     []byte
}

const dataFolder = "data/"

// Create fills a folder, which need not be new. It changes no file that is
// there, and unless it succeeds it leaves nothing behind.
func Create(ctx context.Context, dir string, options Options) (*Folder, error) {
	plan, err := startingPlan(options.From)
	if err != nil {
		return nil, err
	}
	f, err := layOut(dir, plan, options.Program)
	if err == nil {
		err = f.checkRoom()
	}
	if err != nil {
		return nil, err
	}
	draft, err := os.MkdirTemp("", "rulebook-init-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(draft)
	if err := f.build(ctx, draft, plan); err != nil {
		return nil, err
	}
	return f, copyNew(dir, os.DirFS(draft))
}

// blanks are what the templates are filled with.
type blanks struct {
	Name, Spec, Program string
	BaseDate            date.Date
	BaseLevel           decimal.Decimal
}

func layOut(dir string, plan *rules.Plan, program string) (*Folder, error) {
	f, common := &Folder{Dir: dir}, commonFolder(plan)
	for _, source := range plan.Sources {
		f.Parts = append(f.Parts, Part{Path: strings.TrimPrefix(source.Path, common), Purpose: "a file that the spec uses", text: source.Text})
	}
	f.Spec, f.Parts[0].Purpose = f.Parts[0].Path, "the spec"
	var failure error
	filled := func(name string) []byte {
		var text bytes.Buffer
		failure = errors.Join(failure, template.Must(template.ParseFS(templates, "templates/"+name+".tmpl")).
			Execute(&text, blanks{plan.Name, f.Spec, program, plan.BaseDate, plan.BaseLevel}))
		return text.Bytes()
	}
	tests := "tests/" + nameOf(f.Spec)
	f.Parts = append(f.Parts,
		Part{Path: dataFolder, Purpose: "an invented market to run it on"},
		Part{Path: tests + ".test.hcl", Purpose: "a test case", text: filled("test")},
		Part{Path: tests + ".golden/", Purpose: "the results that the case expects"},
		Part{Path: ".github/workflows/rulebook.yml", Purpose: "runs the tests in GitHub Actions", text: filled("workflow"), optional: true},
		Part{Path: ".gitignore", Purpose: "keeps out/ out of git", text: []byte("/out/\n"), optional: true},
		Part{Path: "README.md", Purpose: "the commands to start with", text: filled("readme"), optional: true},
	)
	return f, failure
}

// checkRoom refuses a folder that has a namesake of a part that cannot be done without.
func (f *Folder) checkRoom() error {
	var taken []string
	for i, part := range f.Parts {
		_, err := os.Lstat(filepath.Join(f.Dir, part.Path))
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return cannotWrite(f.Dir, err)
		case part.optional:
			f.Parts[i].Kept = true
		default:
			taken = append(taken, part.Path)
		}
	}
	if len(taken) > 0 {
		return fmt.Errorf("%s already has %s, so nothing was written; give a new folder", f.Dir, strings.Join(taken, ", "))
	}
	return nil
}

// build writes the parts into a draft folder, where the golden files come from a real run.
func (f *Folder) build(ctx context.Context, draft string, plan *rules.Plan) error {
	for _, part := range f.Parts {
		if part.text == nil || part.Kept {
			continue
		}
		path := filepath.Join(draft, part.Path)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, part.text, 0o666)); err != nil {
			return err
		}
	}
	tables, err := sample.Tables(sample.Options{}, plan)
	if err == nil {
		_, err = sample.Write(filepath.Join(draft, dataFolder), tables)
	}
	if err != nil {
		return err
	}
	report, err := golden.Test(ctx, []string{draft}, golden.Options{Update: true})
	if err = errors.Join(err, ctx.Err()); err == nil && report.Failed > 0 {
		err = fmt.Errorf("%s does not run on its invented market: %s", f.Spec, report.Cases[0].Explanation())
	}
	return err
}

// WriteText lists the parts, and the first commands to try.
func (f *Folder) WriteText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "Wrote into %s:\n\n", f.Dir)
	for _, part := range f.Parts {
		if part.Kept {
			part.Purpose = "not written: yours is kept"
		}
		fmt.Fprintf(table, "  %s\t%s\n", part.Path, part.Purpose)
	}
	fmt.Fprintf(table, "\nIn that folder, try:\n\n  rulebook run %s --data data\n  rulebook test\n", f.Spec)
	return table.Flush()
}
