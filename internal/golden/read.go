package golden

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter"
)

const usualDecimals = 6

// Case is one run of a spec, with what is expected of it.
type Case struct {
	// Spec is the spec's path, from where the test file's path starts.
	Name, Spec string

	block   *dsl.Block
	set     map[string]string
	options interpreter.Options
	// The data is a folder, the sample, or tables.
	folder string
	sample bool
	tables []inlineTable

	facts   []fact
	goldens []string
	err     *dsl.Attribute
}

// fact is one attribute of an on block.
type fact struct {
	*dsl.Attribute
	day date.Date
	// variant is empty for the first.
	variant  string
	decimals int32
}

// reader turns a test file's blocks into cases, and collects its problems.
type reader struct {
	top      *dsl.Block
	problems dsl.Diagnostics
}

// Read returns the cases of a test file, or an error with every problem in it.
func Read(path string) ([]*Case, error) {
	text, err := dsl.ReadDisk(path)
	if err != nil {
		return nil, errors.New(dsl.ReadProblem(path, err))
	}
	source := &dsl.Source{Path: path, Text: text}
	top, problems := testFile.Read(source)
	if len(problems) > 0 {
		return nil, reworded(problems).Err()
	}
	r := &reader{top: top}
	var cases []*Case
	shared := r.tables(top)
	for _, b := range dsl.OfType(top.Blocks, "case") {
		c := r.readCase(b, shared)
		// Golden folders are named after cases, and some systems ignore case.
		if slices.ContainsFunc(cases, func(other *Case) bool { return strings.EqualFold(other.Name, c.Name) }) {
			r.report(b.Header, "Block given twice", "Another case has this name, but for capitals.", "Rename one.")
		}
		cases = append(cases, c)
	}
	if len(cases) == 0 {
		r.report(dsl.Range{Source: source}, "No test cases", "The file has no case block.", `Add one: case "name" { … }.`)
	}
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	return cases, nil
}

// reworded fits the spec reader's words to a test file.
func reworded(problems dsl.Diagnostics) dsl.Diagnostics {
	words := strings.NewReplacer("test file block", "test file", "A on block", "An on block", "a spec", "a test file")
	for _, p := range problems {
		if p.Detail = words.Replace(p.Detail); p.Rule == testFile.Type {
			p.Rule = ""
		}
		if p.Summary == "Block given twice" {
			p.Remedy = "Make them one, or rename one."
		}
	}
	return problems
}

func (r *reader) report(at dsl.Range, summary, detail, remedy string) {
	r.problems = append(r.problems, &dsl.Diagnostic{Summary: summary, Detail: detail, Remedy: remedy, Range: at})
}

var caseName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)

func (r *reader) readCase(b *dsl.Block, shared []inlineTable) *Case {
	setting := func(name string) *dsl.Attribute { return cmp.Or(b.Attribute(name), r.top.Get(name)) }
	source := b.Range.Source
	c := &Case{Name: b.Label, Spec: source.Resolve(setting("spec").Text), block: b, set: r.params(r.top, b), sample: setting("sample").Boolean,
		options: interpreter.Options{Start: setting("start").Date, To: setting("to").Date, BaseLevel: setting("base_level").Number, Verdicts: true},
		tables:  slices.Concat(shared, r.tables(b)), facts: r.facts(b), err: b.Attribute("error")}
	if data := setting("data"); data.Kind != 0 {
		c.folder = source.Resolve(data.Text)
	}
	for _, name := range goldenNames {
		if slices.ContainsFunc(setting("golden").Items, func(v dsl.Value) bool { return v.Text == name }) {
			c.goldens = append(c.goldens, name)
		}
	}
	if !caseName.MatchString(c.Name) {
		r.report(b.Header, "Invalid name", "A case's name is also that of a folder.", "Use letters, digits, - and _.")
	}
	if setting("spec").Text == "" {
		r.report(b.Header, "Attribute is missing", "This case names no spec.", `Add spec = "my-index.hcl", here or at the top of the file.`)
	}
	if level := setting("base_level"); level.Kind != 0 && !level.Number.IsPositive() {
		r.report(level.Range, "Value out of range", "base_level must be above zero.", "")
	}
	if given := []bool{c.folder != "", c.sample, len(c.tables) > 0}; len(slices.DeleteFunc(given, func(is bool) bool { return !is })) != 1 {
		r.report(b.Header, "Data is unclear", "A case takes its data from one place.", `Give it one of data = "folder", sample = true, and a tables block.`)
	}
	r.checkExpectations(c)
	return c
}

func (r *reader) checkExpectations(c *Case) {
	switch {
	case c.err == nil && len(c.facts)+len(c.goldens) == 0:
		r.report(c.block.Header, "Case expects nothing", "It could never fail.", `Add golden = ["levels"], error = "…", or an on block with facts.`)
	case c.err != nil && strings.TrimSpace(c.err.Text) == "":
		r.report(c.err.Range, "Case expects nothing", "Any error would do.", "Give some of the error's words.")
	case c.err != nil && len(c.goldens) > 0:
		r.report(c.err.Range, "Attribute does not apply", "A run that fails writes no files to compare.", "Set golden = [] in this case.")
	}
}

// params returns the overrides as --set would give them. A later block's win.
func (r *reader) params(blocks ...*dsl.Block) map[string]string {
	set := map[string]string{}
	for _, b := range blocks {
		object := b.Get("set")
		for i, key := range object.Keys {
			items := []dsl.Value{object.Items[i]}
			if items[0].Kind == dsl.ListValue {
				items = items[0].Items
			}
			var texts []string
			for _, item := range items {
				if texts = append(texts, item.String()); item.Kind == dsl.TextValue {
					texts[len(texts)-1] = item.Text
				} else if item.Kind == dsl.ListValue || item.Kind == dsl.ObjectValue {
					r.report(item.Range, "Wrong kind of value", "A param can be set to a number, text, true or false, or a list of those.", "")
				}
			}
			set[key.Text] = strings.Join(texts, ",")
		}
	}
	return set
}

// facts returns a case's facts by day, and then as they are written.
func (r *reader) facts(c *dsl.Block) []fact {
	var facts []fact
	for _, on := range dsl.OfType(c.Blocks, "on") {
		day, err := date.Parse(on.Label)
		if err != nil {
			r.report(on.Header, "Invalid date", err.Error()+".", `Write it like on "2024-12-31".`)
		}
		decimals, before := int32(usualDecimals), len(facts)
		if a := on.Attribute("decimals"); a != nil {
			if decimals = int32(a.Int()); a.Int() > num.Digits {
				r.report(a.Range, "Value out of range", fmt.Sprintf("decimals can be at most %d.", num.Digits), "")
			}
		}
		for _, b := range append([]*dsl.Block{on}, on.Blocks...) {
			variant := b.Label
			if b == on {
				variant = ""
			}
			for _, a := range b.Attributes {
				if a.Name != "decimals" {
					r.checkFact(a)
					facts = append(facts, fact{a, day, variant, decimals})
				}
			}
		}
		if len(facts) == before {
			r.report(on.Header, "Case expects nothing", "This block states no fact.", "Add one, such as level = 100.")
		}
	}
	slices.SortStableFunc(facts, func(a, b fact) int { return cmp.Compare(a.day, b.day) })
	return facts
}

func (r *reader) checkFact(a *dsl.Attribute) {
	switch a.Name {
	case "weights", "shares", "targets":
		r.requireItems(&a.Value, dsl.ObjectValue, dsl.NumberValue, a.Name+" = { ABC = 0.25 }")
	case "out":
		r.requireItems(&a.Value, dsl.ObjectValue, dsl.TextValue, `out = { ABC = "large_cap" }`)
	case "events":
		if r.requireItems(&a.Value, dsl.ListValue, dsl.ObjectValue, `events = [{ event = "dividend", id = "ABC" }]`) {
			for _, event := range a.Items {
				r.checkEvent(event)
			}
		}
	}
}

func (r *reader) requireItems(v *dsl.Value, outer, inner dsl.ValueKind, example string) bool {
	if v.Kind != outer || slices.ContainsFunc(v.Items, func(item dsl.Value) bool { return item.Kind != inner }) {
		r.report(v.Range, "Wrong kind of value", "", "Write it like "+example+".")
		return false
	}
	if len(v.Items) == 0 {
		r.report(v.Range, "Case expects nothing", "This states no fact.", "Write it like "+example+".")
	}
	return true
}

func (r *reader) checkEvent(event dsl.Value) {
	if len(event.Keys) == 0 {
		r.report(event.Range, "Case expects nothing", "Any event would do.", `Write it like { event = "dividend", id = "ABC" }.`)
	}
	for i, key := range event.Keys {
		switch isNumber, v := slices.Contains(eventNumbers, key.Text), event.Items[i]; {
		case !isNumber && !slices.Contains(eventTexts, key.Text):
			r.report(key.Range, "Unknown attribute", fmt.Sprintf("An event has nothing called %q.", key.Text), dsl.Suggest(key.Text, slices.Concat(eventTexts, eventNumbers)))
		case isNumber && v.Kind != dsl.NumberValue:
			r.report(v.Range, "Wrong kind of value", key.Text+" takes a number.", "")
		case !isNumber && v.Kind != dsl.TextValue:
			r.report(v.Range, "Wrong kind of value", key.Text+" takes text in quotes.", "")
		}
	}
}
