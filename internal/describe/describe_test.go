package describe

import (
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

func (d *Description) find(blockType, name string) *Rule {
	for _, section := range d.Sections {
		if at := slices.IndexFunc(section.Rules, func(r Rule) bool { return r.Type == blockType && r.Name == name }); at >= 0 {
			return &section.Rules[at]
		}
	}
	return nil
}

func (r *Rule) setting(name string) Setting {
	if at := slices.IndexFunc(r.Settings, func(s Setting) bool { return s.Name == name }); at >= 0 {
		return r.Settings[at]
	}
	return Setting{}
}

func requireTold(t *testing.T, b *dsl.Block, r *Rule) {
	t.Helper()
	if r == nil || r.Clause != b.Get("clause").Text || (r.Note == "") != (b.Attribute("note") == nil) || len(r.Parts) != len(b.Blocks) {
		t.Fatalf("%s is described as %+v", b.Name(), r)
	}
	for _, a := range b.Attributes {
		if s := r.setting(a.Name); a.Name != "clause" && a.Name != "note" && (s.Value != a.Meaning() || s.Default) {
			t.Errorf("%s: %s is described as %+v", b.Name(), a.Name, s)
		}
	}
	for _, nested := range b.Blocks {
		requireTold(t, nested, &r.Parts[slices.IndexFunc(r.Parts, func(p Rule) bool { return p.Type == nested.Type && p.Name == nested.Label })])
	}
}

func TestNothingInAShippedSpecIsLeftOut(t *testing.T) {
	paths, _ := fs.Glob(specs.Files, "*.hcl")
	examples, _ := fs.Glob(specs.Files, "examples/*.hcl")
	for _, path := range slices.DeleteFunc(append(paths, examples...), func(p string) bool { return strings.HasSuffix(p, ".test.hcl") }) {
		plan, err := rules.Load(path, rules.Options{Read: specs.Files.ReadFile})
		if err != nil {
			t.Fatal(err)
		}
		day := date.MustParse("2030-01-01")
		d := Of(plan, day, nil)
		for _, b := range plan.On(day).Blocks {
			if b.Type != "fields" && b.Type != "sample" {
				requireTold(t, b, d.find(b.Type, b.Label))
			}
		}
	}
}

func TestEverySentenceIsForAnAttributeOfTheLanguage(t *testing.T) {
	known := map[string]bool{}
	var learn func(*dsl.BlockSchema)
	learn = func(b *dsl.BlockSchema) {
		for _, a := range b.Attributes {
			known[a.Name], known[b.Type+"."+a.Name] = true, true
			known["bound."+a.Name] = known["bound."+a.Name] || b.Type == "cap"
		}
		for _, nested := range b.Blocks {
			learn(nested)
		}
	}
	learn(dsl.Language())
	for key := range sentences {
		if attribute, _, _ := strings.Cut(key, "="); !known[attribute] {
			t.Errorf("the language has no %s", attribute)
		}
	}
}

// The words for an action rule's defaults are worked out apart from the engine's, so they are held to them.
func TestActionDefaultsAreTheEngines(t *testing.T) {
	compared := 0
	for _, formula := range []string{"shares", "divisor", "bond"} {
		for _, name := range action.KindNames() {
			for _, received := range []string{"", `received = "keep"`, `received = "take_up"`, `received = "sell"`} {
				plan, err := spectest.Compile("calculation { formula = \"" + formula + "\" }\naction \"own\" {\ntypes = [\"" + name + "\"]\n" + received + "\n}")
				if err != nil {
					continue // This type has no place under this formula.
				}
				data := spectest.Market(t, plan, "-- securities --\nid,coupon\nA,0")
				env, err := rules.NewEnv(plan, data, data, rules.Observer{})
				if err != nil {
					t.Fatal(err)
				}
				kind, _ := action.ParseKind(name)
				handling, err := env.AtOpen(plan.BaseDate, plan.BaseDate.AddDays(-1), nil).Handle(&market.Action{Terms: action.Terms{Kind: kind}}, plan.Variants[0])
				if err != nil {
					t.Fatal(err)
				}
				rule := Of(plan, plan.BaseDate, nil).find("action", "own")
				for attribute, want := range map[string]string{"proceeds": string(handling.Proceeds), "received": string(handling.Received)} {
					if s := rule.setting(attribute); s.Default {
						if compared++; s.Value != want {
							t.Errorf("%s under the %s formula with %q: %s is described as %q, and is %q", name, formula, received, attribute, s.Value, want)
						}
					}
				}
			}
		}
	}
	if compared < 100 {
		t.Errorf("only %d defaults were compared", compared)
	}
}

func TestConditionsInWords(t *testing.T) {
	const names = "fields {\nsize = number\nflag = boolean\nsector = text\ndue = date\n}\nparam \"least\" { default = 13e9 }\n"
	for keep, want := range map[string]string{
		"size >= least":                     "size is at least least (13,000,000,000)",
		"sector not in ['Oil', 'Gas']":      "sector is none of “Oil”, “Gas”",
		"flag and (not flag or size < 5e6)": "flag is true and (flag is false or size is below 5,000,000)",
		"due > effective_date + years(1)":   "due is after effective_date + years(1)",
		"due - today > 30":                  "due - today is above 30",
		"not (flag and known(due))":         "not (flag and known(due))",
	} {
		plan := spectest.Plan(t, names+"screen \"s\" { keep = \""+keep+"\" }")
		if got := Of(plan, plan.BaseDate, nil).find("screen", "s").setting("keep").Says; got != "Keeps a name if "+want+"." {
			t.Errorf("%s: got %s", keep, got)
		}
	}
}

func TestADefaultActionRuleShowsOnlyTheTypesThatReachIt(t *testing.T) {
	plan := spectest.Plan(t, `action "always" { types = ["spin_off", "delisting"] }
		action "sometimes" {
			types = ["acquisition"]
			when  = "ad_hoc"
		}`)
	d := Of(plan, plan.BaseDate, nil)
	if got := d.find("action", "usual_endings").setting("types").Says; !strings.HasPrefix(got, "For: merger, acquisition, nationalisation, bankruptcy.") {
		t.Error(got)
	}
	if d.find("action", "usual_spin_offs") != nil {
		t.Error("no spin-off reaches the default rule")
	}
}
