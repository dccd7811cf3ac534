package operate

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/diff"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/rules"
)

// spec is all that a plan is made from, as the ledger stores it.
type spec struct {
	// Files are the spec's own, then those that it names.
	Files     []specFile        `json:"files"`
	Set       map[string]string `json:"set,omitempty"`
	Start     date.Date         `json:"start,omitzero"`
	BaseLevel decimal.Decimal   `json:"base_level,omitzero"`
}

type specFile struct {
	Path string `json:"path"`
	Text []byte `json:"text"`
}

// specAfter returns the job's spec. Where nothing but paths differs, that is the recorded one.
func (j *Job) specAfter(recorded *spec) *spec {
	s := &spec{Set: j.Set, Start: cmp.Or(j.Start, recorded.Start), BaseLevel: recorded.BaseLevel}
	if j.BaseLevel.Valid {
		s.BaseLevel = j.BaseLevel.Decimal
	}
	for _, source := range j.Plan.Sources {
		s.Files = append(s.Files, specFile{source.Path, source.Text})
	}
	if slices.EqualFunc(s.Files, recorded.Files, func(a, b specFile) bool { return bytes.Equal(a.Text, b.Text) }) && len(flagChanges(recorded, s)) == 0 {
		return recorded
	}
	return s
}

func readJSON[T spec | Changes](l *ledger.Ledger, digest ledger.Digest) (*T, error) {
	content, err := l.Content(digest, nil)
	if err != nil {
		return nil, err
	}
	value := new(T)
	return value, json.Unmarshal(content, value)
}

func putJSON[T spec | Changes](blobs ledger.Blobs, value *T) ledger.Digest {
	content, _ := json.Marshal(value) // Neither type has anything that can fail.
	return blobs.Put(content)
}

func (s *spec) compile() (*rules.Plan, error) {
	plan, err := rules.Load(s.Files[0].Path, rules.Options{Set: s.Set, Read: func(path string) ([]byte, error) {
		if i := slices.IndexFunc(s.Files, func(f specFile) bool { return f.Path == path }); i >= 0 {
			return s.Files[i].Text, nil
		}
		return nil, fs.ErrNotExist
	}})
	if err != nil {
		return nil, fmt.Errorf("the spec in the ledger cannot be compiled:\n\n%w", err)
	}
	return plan, nil
}

func flagChanges(before, after *spec) (changes []Change) {
	add := func(flag, was, is string) {
		if was != is {
			changes = append(changes, Change{Table: specTable, What: flag, Old: was, New: is})
		}
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(before.Set)), maps.Keys(after.Set))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		add("--set", before.setting(name), after.setting(name))
	}
	add("--start", before.Start.String(), after.Start.String())
	add("--base-level", before.baseLevel(), after.baseLevel())
	return changes
}

func (s *spec) setting(name string) string {
	if value, ok := s.Set[name]; ok {
		return name + "=" + value
	}
	return ""
}

func (s *spec) baseLevel() string {
	if s.BaseLevel.IsZero() {
		return ""
	}
	return s.BaseLevel.String()
}

// specChanges lists the changes of meaning that reach a closed day. Some of
// them are binding: they put other rules in force on it, whether or not a result shows that yet.
func specChanges(before, after *basis, last date.Date) (changes []Change, binding bool) {
	changes, binding = flagChanges(before.spec, after.spec), !maps.Equal(before.spec.Set, after.spec.Set)
	for _, c := range diff.Compare(before.plan, after.plan).Changes {
		if c.From > last {
			continue
		}
		switch c.Rule.Type {
		case "checks", "correction", "live", "sample":
			continue
		case "index", "calendar", "field": // Recalculating tells next year's holidays from last year's.
		case "param", "define":
			binding = binding || c.Kind == diff.Changed && len(c.Reaches) > 0
		default:
			binding = true
		}
		if c.Kind != diff.Changed {
			changes = append(changes, Change{Table: specTable, Date: c.From, What: c.Rule.String(), New: string(c.Kind)})
			continue
		}
		for _, v := range c.Values {
			changes = append(changes, Change{Table: specTable, Date: c.From, What: c.Rule.String() + ", " + v.Attribute, Old: v.Old, New: v.New})
		}
	}
	return changes, binding
}
