package rules

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

// Options changes how a spec is loaded. The zero Options reads from disk.
type Options struct {
	// Set overrides params, in every edition. A list is written with commas.
	Set  map[string]string
	Read dsl.ReadFunc
}

// Load reads and checks a spec. Its error is a [dsl.Diagnostics] with every problem.
func Load(path string, options Options) (*Plan, error) {
	if options.Read == nil {
		options.Read = dsl.ReadDisk
	}
	return load(path, options, &family{loaded: map[string]*Plan{}})
}

// Compile checks a spec held in memory. Other files that it names are read from disk, relative to path.
func Compile(path string, text []byte, options Options) (*Plan, error) {
	others := options.Read
	if others == nil {
		others = dsl.ReadDisk
	}
	first := true
	options.Read = func(name string) ([]byte, error) {
		if first {
			first = false
			return text, nil
		}
		return others(name)
	}
	return Load(path, options)
}

// family is the specs met while loading one that is built on others.
type family struct {
	loading []string
	loaded  map[string]*Plan
}

// compiler builds one plan, and collects its problems.
type compiler struct {
	plan     *Plan
	options  Options
	family   *family
	fields   map[string]*field
	problems dsl.Diagnostics
}

func load(path string, options Options, specs *family) (*Plan, error) {
	spec, problems := dsl.Load(path, options.Read)
	if spec == nil {
		return nil, problems.Err()
	}
	specs.loading = append(specs.loading, spec.Sources[0].Path)
	defer func() { specs.loading = specs.loading[:len(specs.loading)-1] }()

	c := &compiler{plan: &Plan{Spec: spec, Sources: slices.Clone(spec.Sources), LevelsKept: 1}, options: options, family: specs, problems: problems}
	c.heading()
	c.declareFields()
	c.editions()
	c.underlyings()
	c.checkOverrides()
	if err := c.problems.Err(); err != nil {
		return nil, err
	}
	return c.plan, nil
}

func (c *compiler) report(b *dsl.Block, at dsl.Range, summary, detail, remedy string) {
	c.problems = append(c.problems, b.Problem(at, summary, detail, remedy))
}

func (c *compiler) lacks(blockType, example string) {
	c.problems = append(c.problems, &dsl.Diagnostic{Summary: "Block is missing", Range: dsl.Range{Source: c.plan.Spec.Sources[0]},
		Detail: fmt.Sprintf("The spec has no %s block.", blockType), Remedy: "Add one, such as:\n    " + example})
}

func (c *compiler) heading() {
	blocks := dsl.OfType(c.plan.Spec.Blocks, "index")
	if len(blocks) == 0 {
		c.lacks("index", "index \"my-index\" {\n      currency   = \"USD\"\n      calendar   = \"NYSE\"\n      base_date  = \"2020-01-02\"\n      base_level = 100\n    }")
		return
	}
	b, p := blocks[0], c.plan
	p.ID, p.Name = b.Label, cmp.Or(b.Get("name").Text, b.Label)
	p.Currency, p.BaseDate, p.BaseLevel = c.currency(b), b.Get("base_date").Date, b.Get("base_level").Number
	c.requirePositive(b, "base_level", "language")
	if name := b.Get("calendar"); name.Kind != 0 {
		p.Calendar = c.calendar(b, name.Value, nil)
	}
	if p.Calendar == nil || p.BaseDate.IsZero() {
		return
	}
	if open, err := p.Calendar.IsBusinessDay(p.BaseDate); err != nil {
		c.report(b, b.Get("base_date").Range, "Day outside the calendar", err.Error()+".", "Start later, or define a calendar of your own.")
	} else if !open {
		next, _ := p.Calendar.Following(p.BaseDate)
		c.report(b, b.Get("base_date").Range, "Not a business day", fmt.Sprintf("%s is closed on %s.", p.Calendar.Name(), p.BaseDate),
			fmt.Sprintf("The next business day is %s.", next))
	}
}

var currencyCode = regexp.MustCompile(`^[A-Z]{3}$`)

func (c *compiler) currency(b *dsl.Block) market.Currency {
	a := b.Get("currency")
	if a.Kind != 0 && !currencyCode.MatchString(a.Text) {
		c.report(b, a.Range, "Invalid currency", fmt.Sprintf("%q is not a currency code.", a.Text), `Write three capitals, like "USD".`)
	}
	return market.Currency(a.Text)
}

func (c *compiler) requirePositive(b *dsl.Block, names ...string) {
	for _, name := range names {
		if a := b.Get(name); a.Kind == dsl.NumberValue && !a.Number.IsPositive() {
			c.report(b, a.Range, "Value out of range", fmt.Sprintf("%s must be above zero.", name), "")
		}
	}
}

// forbid reports attributes that make no sense beside the rest of their block.
func (c *compiler) forbid(b *dsl.Block, why string, names ...string) {
	for _, name := range names {
		if a := b.Attribute(name); a != nil {
			c.report(b, a.NameRange, "Attribute does not apply", fmt.Sprintf("%s has no effect %s.", name, why), "Remove it.")
		}
	}
}

// requireOne reports a block that has none of the attributes.
func (c *compiler) requireOne(b *dsl.Block, example string, names ...string) {
	if !slices.ContainsFunc(names, func(name string) bool { return b.Attribute(name) != nil }) {
		c.report(b, b.Header, "Attribute is missing", "This block needs "+joinNames(names, "or")+".", "For example, "+example+".")
	}
}

func (c *compiler) underlyings() {
	for _, b := range dsl.OfType(c.plan.Spec.Blocks, "parent", "component") {
		u := c.underlying(b)
		switch {
		case u == nil:
			continue
		case b.Type == "parent":
			c.plan.Parent = u
		default:
			c.plan.Components = append(c.plan.Components, u)
		}
		if c.plan.Parent != nil && len(c.plan.Components) > 0 {
			c.report(b, b.Header, "Two universes", "A spec has a parent or components, not both.", "")
		}
		c.plan.Needs = c.plan.Needs.Merge(u.Plan.Needs)
		for _, source := range u.Plan.Sources {
			if !slices.ContainsFunc(c.plan.Sources, func(s *dsl.Source) bool { return s.Path == source.Path }) {
				c.plan.Sources = append(c.plan.Sources, source)
			}
		}
	}
}

func (c *compiler) underlying(b *dsl.Block) *Underlying {
	const maxDepth = 4
	file := b.Get("spec")
	if file.Kind == 0 {
		return nil
	}
	path := b.Range.Source.Resolve(file.Text)
	if slices.Contains(c.family.loading, path) || len(c.family.loading) > maxDepth {
		c.report(b, file.Range, "Circular index", fmt.Sprintf("%s is built on itself, or more than %d indices deep.", path, maxDepth), "")
		return nil
	}
	plan, seen := c.family.loaded[path]
	if !seen {
		var err error
		plan, err = load(path, Options{Read: c.options.Read}, c.family)
		c.family.loaded[path] = plan
		var problems dsl.Diagnostics
		errors.As(err, &problems)
		for _, problem := range problems {
			problem.Range = cmp.Or(problem.Range, file.Range)
		}
		c.problems = append(c.problems, problems...)
	}
	if plan == nil {
		return nil
	}
	name := b.Get("variant")
	variant := plan.Variant(cmp.Or(name.Text, plan.Variants[0].Name))
	if variant == nil || b.Type == "parent" && variant.Of != nil {
		c.report(b, name.Range, "Unknown variant", fmt.Sprintf("%s has no variant %q that can serve here.", path, name.Text), dsl.Suggest(name.Text, plan.variantNames()))
		return nil
	}
	return &Underlying{newRule(b, nil), plan, variant}
}

func (c *compiler) checkOverrides() {
	var known []string
	for _, e := range c.plan.Editions {
		for _, b := range dsl.OfType(e.Blocks, "param") {
			known = append(known, b.Label)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.options.Set)) {
		if !slices.Contains(known, name) {
			c.problems = append(c.problems, &dsl.Diagnostic{Summary: "Unknown param",
				Detail: fmt.Sprintf("%s has no param called %q.", c.plan.Spec.Sources[0].Path, name), Remedy: dsl.Suggest(name, known)})
		}
	}
}

func newRule(b *dsl.Block, parent *Rule) *Rule {
	r := &Rule{Type: b.Type, Name: cmp.Or(b.Label, b.Type), Clause: b.Get("clause").Text, Block: b, Parent: parent, Implicit: b.Range.Source == nil}
	if parent != nil {
		r.Clause = cmp.Or(r.Clause, parent.Clause)
	}
	return r
}

func joinNames(names []string, conjunction string) string {
	text := ""
	for i, name := range names {
		switch {
		case i == 0:
			text = name
		case i == len(names)-1:
			text += " " + conjunction + " " + name
		default:
			text += ", " + name
		}
	}
	return text
}
