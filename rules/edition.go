package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
)

const maxAmendments = 200

// editionCompiler compiles the rules of one edition.
type editionCompiler struct {
	*compiler
	edition     *Edition
	params      map[string]*node
	definitions map[string]*Rule
	carried     map[string]*Rule
	compiled    map[definitionUse]*node
	defining    []string
}

func (c *compiler) editions() {
	amendments := dsl.OfType(c.plan.Spec.Blocks, "amendment")
	blocks := slices.DeleteFunc(slices.Clone(c.plan.Spec.Blocks), func(b *dsl.Block) bool { return b.Type == "amendment" })
	blocks = c.placed(blocks, blocks)
	c.compileEdition(&Edition{Blocks: blocks})

	slices.SortFunc(amendments, func(a, b *dsl.Block) int { return cmp.Compare(a.Label, b.Label) })
	for i, b := range amendments {
		from, err := date.Parse(b.Label)
		switch announced := b.Get("announced"); {
		case i == maxAmendments:
			c.report(b, b.Header, "Spec too large", fmt.Sprintf("A spec may have %d amendments.", maxAmendments), "")
			return
		case err != nil:
			c.report(b, b.Header, "Invalid date", err.Error()+".", "An amendment is named by the day from which it holds.")
			continue
		case announced.Date > from:
			c.report(b, announced.Range, "Days out of order", "The amendment is announced after it takes effect.", "")
		}
		blocks = c.amended(blocks, b)
		c.compileEdition(&Edition{From: from, Amendment: b, Blocks: blocks})
	}
}

func (c *compiler) amended(blocks []*dsl.Block, amendment *dsl.Block) []*dsl.Block {
	blocks = slices.Clone(blocks)
	for _, repealed := range amendment.Get("repeal").Items {
		var known []string
		for _, b := range blocks {
			if known = append(known, ""); amendment.Schema.Block(b.Type) != nil {
				known[len(known)-1] = strings.TrimSpace(b.Type + " " + b.Label)
			}
		}
		if i := slices.Index(known, repealed.Text); i >= 0 && repealed.Text != "" {
			blocks = slices.Delete(blocks, i, i+1)
		} else {
			c.report(amendment, repealed.Range, "Unknown rule", fmt.Sprintf("There is no %q in force to repeal.", repealed.Text),
				dsl.Suggest(repealed.Text, slices.DeleteFunc(known, func(name string) bool { return name == "" })))
		}
	}
	// New first-match rules go ahead of the old, or they would never match.
	newRules := 0
	for _, b := range amendment.Blocks {
		switch i := slices.IndexFunc(blocks, b.IsNamesake); {
		case i >= 0:
			blocks[i] = b
		case b.Type == "screen":
			blocks = slices.Insert(blocks, afterLastScreen(blocks), b)
		case b.Type == "action" || b.Type == "correction":
			blocks = slices.Insert(blocks, newRules, b)
			newRules++
		default:
			blocks = append(blocks, b)
		}
	}
	return c.placed(blocks, amendment.Blocks)
}

// afterLastScreen is where a new screen goes: with the others, and ahead of the last selection.
func afterLastScreen(blocks []*dsl.Block) int {
	for i, b := range slices.Backward(blocks) {
		if b.Type == "screen" && len(dsl.OfType(blocks[i:], "select")) > 0 {
			return i + 1
		}
	}
	if i := slices.IndexFunc(blocks, func(b *dsl.Block) bool { return b.Type == "select" }); i >= 0 {
		return i
	}
	return len(blocks)
}

// placed moves each of some blocks to where its before attribute says.
func (c *compiler) placed(blocks, movers []*dsl.Block) []*dsl.Block {
	blocks = slices.Clone(blocks)
	for _, b := range movers {
		before := b.Get("before")
		if before.Kind == 0 {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(blocks), func(other *dsl.Block) bool { return other == b })
		var known []string
		at := slices.IndexFunc(others, func(other *dsl.Block) bool {
			if other.Schema.Sequence == b.Schema.Sequence {
				known = append(known, other.Label)
			}
			return other.Schema.Sequence == b.Schema.Sequence && other.Label == before.Text
		})
		if at < 0 {
			c.report(b, before.Range, "Unknown rule", fmt.Sprintf("There is no rule called %q for this one to go before.", before.Text), dsl.Suggest(before.Text, known))
			continue
		}
		blocks = slices.Insert(others, at, b)
	}
	return blocks
}

func (c *compiler) compileEdition(e *Edition) {
	ec := &editionCompiler{compiler: c, edition: e, params: map[string]*node{}, definitions: map[string]*Rule{}, carried: map[string]*Rule{},
		compiled: map[definitionUse]*node{}}
	c.plan.Editions = append(c.plan.Editions, e)
	ec.declareNames()
	ec.calculation()
	ec.variants()
	ec.carries()
	for _, b := range dsl.OfType(e.Blocks, "screen", "select") {
		e.steps = append(e.steps, ec.step(b))
	}
	ec.weighting()
	for _, b := range dsl.OfType(e.Blocks, "review") {
		e.Reviews = append(e.Reviews, ec.review(b))
	}
	for _, b := range dsl.OfType(e.Blocks, "monitor") {
		e.Monitors = append(e.Monitors, ec.monitor(b))
	}
	ec.leavers()
	ec.actionRules()
	ec.operations()
	ec.checkUnusedDefinitions()
	ec.checkFormulaSuitsBonds()
}

func (c *editionCompiler) rule(b *dsl.Block, parent *Rule) *Rule {
	r := newRule(b, parent)
	c.edition.Rules = append(c.edition.Rules, r)
	return r
}

// checkUnusedDefinitions accepts a definition that no rule uses if it could stand somewhere.
func (c *editionCompiler) checkUnusedDefinitions() {
	places := []place{inTier, inAction, inVariant}
	for _, b := range dsl.OfType(c.edition.Blocks, "define") {
		rule := c.definitions[b.Label]
		if rule == nil || slices.ContainsFunc(append(places, inScreen, inRule), func(p place) bool { return c.compiled[definitionUse{rule, p}] != nil }) {
			continue
		}
		before, needs := c.problems, c.plan.Needs
		var fewest dsl.Diagnostics
		for i, where := range places {
			c.problems = nil
			clear(c.compiled)
			(&checker{editionCompiler: c, rule: rule, place: where}).definition(rule, &dsl.Expression{Range: b.Header})
			if i == 0 || len(c.problems) < len(fewest) {
				fewest = c.problems
			}
			if len(fewest) == 0 {
				break
			}
		}
		c.problems, c.plan.Needs = slices.Concat(before, fewest), needs
	}
}
