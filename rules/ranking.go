package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/interpreter/market"
)

const mostNames = 1_000_000

var byGroupType = valueType{kind: mapKind, item: &numberType}

// ranking is a select block.
type ranking struct {
	*Rule
	keys       []rankKey
	count, per *node
	tiers      []*tier
	limits     []*limit
}

type rankKey struct {
	*node
	lowest bool
}

type tier struct {
	*Rule
	when, upTo *node
}

type limit struct {
	*Rule
	per, where, min, max *node
	relax                bool
}

func (c *editionCompiler) ranking(rule *Rule) *ranking {
	r := &ranking{Rule: rule, per: c.expression(rule, "per", inRule, anyType), count: c.headcount(rule, "count")}
	if r.count != nil && r.count.constant && r.count.typ.kind == numberKind && r.count.fixed.number.IsZero() {
		c.report(rule.Block, r.count.syntax.Range, "Value out of range", "A count of 0 would select nothing.", "")
	}
	for _, key := range rule.Block.Get("rank_by").Ranking {
		wanted := []valueType{numberType, dateType, ratingType, textType}
		if key.Direction == dsl.Prefer {
			wanted = []valueType{booleanType}
		}
		n := (&checker{editionCompiler: c, rule: rule, place: inRule}).checkAs(key.Expression, string(key.Direction), wanted...)
		r.keys = append(r.keys, rankKey{n, key.Direction == dsl.Lowest})
	}
	for _, b := range rule.Block.Blocks {
		part := c.rule(b, rule)
		if b.Type == "tier" {
			r.tiers = append(r.tiers, &tier{part, c.expression(part, "when", inTier, booleanType), c.headcount(part, "up_to")})
		} else {
			r.limits = append(r.limits, c.limit(part))
		}
	}
	return r
}

func (c *editionCompiler) limit(rule *Rule) *limit {
	l := &limit{Rule: rule, per: c.expression(rule, "per", inRule, anyType), where: c.expression(rule, "where", inRule, booleanType),
		min: c.headcount(rule, "min"), max: c.headcount(rule, "max"), relax: rule.Block.Get("relax").Boolean}
	c.requireOne(rule.Block, "max = 5", "min", "max")
	if l.min != nil && l.max != nil && l.min.constant && l.max.constant && l.max.fixed.list == nil && l.min.fixed.number.GreaterThan(l.max.fixed.number) {
		c.report(rule.Block, l.min.syntax.Range, "Limits cannot all hold", "min is above max.", "")
	}
	return l
}

// byGroup compiles a number that may be given as an object by group, and checks any constants in it.
func (c *editionCompiler) byGroup(rule *Rule, attribute, wanted string, valid func(value) bool) *node {
	types := []valueType{numberType}
	if rule.Block.Attribute("per") != nil {
		types = append(types, byGroupType)
	}
	n := c.expression(rule, attribute, inRule, types...)
	if n == nil || !n.constant {
		return n
	}
	values := []value{n.fixed}
	if n.fixed.list != nil {
		values = n.fixed.list.items
	}
	if i := slices.IndexFunc(values, func(v value) bool { return !valid(v) }); i >= 0 {
		c.report(rule.Block, n.syntax.Range, "Value out of range", fmt.Sprintf("%s is %s, and must be %s.", attribute, values[i].number, wanted), "")
		return brokenNode
	}
	return n
}

func (c *editionCompiler) headcount(rule *Rule, attribute string) *node {
	return c.byGroup(rule, attribute, "a whole number", func(v value) bool {
		_, ok := v.count(mostNames)
		return ok
	})
}

// forGroup evaluates such a number for one group.
func (f *frame) forGroup(n *node, group string) value {
	v := n.eval(f)
	if v.missing || n.typ.kind != mapKind {
		return v
	}
	if v = v.entry(group); v.missing {
		f.view.refuse(f.view.rule, n.syntax.Range, "Group has no entry",
			fmt.Sprintf("%s is in the group %q, which is not listed.", f.view.market.ID(f.security), group), "Add the group, or screen its names out.")
	}
	return v
}

// groupOf returns the key of the frame's security's group; with no per, all share one.
func (f *frame) groupOf(per *node) value {
	if per == nil {
		return textValue("")
	}
	v := per.eval(f)
	if v.missing {
		return v
	}
	return textValue(per.typ.key(v))
}

// candidate is a name in a ranking.
type candidate struct {
	security market.Security
	keys     []value
	// order sorts as the first key does, where that is quick to say.
	order int64
	group *tally
	rank  int
	// tallies has the name's group under each limit, or nil where the limit does not count it.
	tallies []*tally
	taken   bool
	// decidedBy is the tier or limit that took it or passed it over.
	decidedBy *Rule
	trace     *Reading
}

func (r *ranking) sort(candidates []*candidate) {
	if first := r.keys[0]; first.typ.kind == numberKind {
		for _, c := range candidates {
			if c.order = -num.Order(c.keys[0].number); first.lowest {
				c.order = -c.order
			}
		}
	}
	slices.SortFunc(candidates, func(a, b *candidate) int {
		if a.order != b.order {
			return cmp.Compare(a.order, b.order)
		}
		for i, key := range r.keys {
			if order := key.typ.compare(a.keys[i], b.keys[i]); order != 0 && key.lowest {
				return order
			} else if order != 0 {
				return -order
			}
		}
		return cmp.Compare(a.security, b.security)
	})
}

func (r *ranking) apply(v *View, names, forced []market.Security) []market.Security {
	return r.newWalk(v, names, forced).run()
}
