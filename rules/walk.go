package rules

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rulebook/rulebook/interpreter/market"
)

// walk is one run down a ranking.
type walk struct {
	*ranking
	view  *View
	frame *frame
	names []market.Security
	// forced names hold their places from the start.
	forced   []market.Security
	passOver func(market.Security) bool
	// most bounds the names taken, whatever the count says.
	most, taken int

	limits  []*limit
	tallies map[tallyKey]*tally
	relaxed map[*limit]bool
	// everyone is the selection's one tally, where it has no groups.
	everyone *tally
}

// tally counts the names of one group, under the selection's count or under a limit.
type tally struct {
	limit                   *limit
	name                    string
	least, most, taken, all int
}

type tallyKey struct {
	limit *limit
	group string
}

func (r *ranking) newWalk(v *View, names, forced []market.Security) *walk {
	return &walk{ranking: r, view: v, frame: v.frame(r.Rule, &crowd{members: names}), names: names, forced: forced, most: mostNames,
		passOver: func(market.Security) bool { return false }, limits: slices.Clone(r.limits), tallies: map[tallyKey]*tally{}, relaxed: map[*limit]bool{}}
}

func (w *walk) addLimit(l *limit) { w.limits = append(w.limits, l) }

func (w *walk) run() []market.Security {
	isForced := map[market.Security]bool{}
	for _, s := range w.forced {
		c := &candidate{security: s}
		w.frame.turnTo(s)
		w.place(c)
		w.take(c, nil)
		isForced[s] = true
	}
	ranked := w.rank()
	queue := slices.DeleteFunc(w.queue(ranked), func(e entry) bool { return isForced[e.security] || w.passOver(e.security) })

	for i, l := range w.limits {
		if l.min != nil {
			w.pass(queue, l.Rule, func(c *candidate) bool { return c.tallies[i] != nil && c.tallies[i].taken < c.tallies[i].least })
		}
	}
	w.pass(queue, nil, nil)
	for _, l := range slices.Backward(w.limits) {
		if w.relaxed[l] = l.relax; l.relax {
			w.pass(queue, nil, nil)
		}
	}
	w.checkMinimums(queue)
	return w.conclude(ranked)
}

// rank returns the names that have every value, best first.
func (w *walk) rank() []*candidate {
	ranked := make([]*candidate, 0, len(w.names))
	candidates, keys := make([]candidate, len(w.names)), make([]value, len(w.names)*len(w.keys))
	for i, s := range w.names {
		c, f := &candidates[i], w.frame.turnTo(s)
		c.security, c.keys, c.trace = s, keys[i*len(w.keys):][:len(w.keys)], f.trace
		var why value
		for k, key := range w.keys {
			if c.keys[k] = key.eval(f); c.keys[k].missing && !why.missing {
				why = c.keys[k]
			}
		}
		if !why.missing {
			why = w.place(c)
		}
		if why.missing {
			w.view.tell(f.lacking(w.Rule, why))
		} else {
			ranked = append(ranked, c)
		}
	}
	w.sort(ranked)
	for _, c := range ranked {
		c.group.all++
		c.rank = c.group.all
	}
	return ranked
}

// place finds a name's groups, and returns a missing value if it lacks one.
func (w *walk) place(c *candidate) (why value) {
	c.group, why = w.tally(nil, w.per, nil, w.count)
	for _, l := range w.limits {
		var t *tally
		counts := booleanValue(true)
		if l.where != nil {
			counts = l.where.run(w.frame.looping())
		}
		if counts.isTrue() {
			t, counts = w.tally(l, l.per, l.min, l.max)
		}
		if c.tallies = append(c.tallies, t); counts.missing {
			why = counts
		}
	}
	return why
}

func (w *walk) tally(l *limit, per, least, most *node) (*tally, value) {
	group := w.frame.groupOf(per)
	if group.missing {
		return nil, group
	}
	if l == nil && per == nil && w.everyone != nil {
		return w.everyone, value{}
	}
	t := w.tallies[tallyKey{l, group.text}]
	if t == nil {
		if w.view.rule = w.Rule; l != nil {
			w.view.rule = l.Rule
		}
		t = &tally{limit: l, name: group.text, least: w.headcount(least, group.text, 0), most: w.headcount(most, group.text, mostNames)}
		w.tallies[tallyKey{l, group.text}], w.view.rule = t, w.Rule
	}
	if l == nil && per == nil {
		w.everyone = t
	}
	return t, value{}
}

func (w *walk) headcount(n *node, group string, otherwise int) int {
	if n == nil {
		return otherwise
	}
	v := w.frame.looping().forGroup(n, group)
	count, ok := v.count(mostNames)
	if !ok {
		w.view.refuse(w.view.rule, n.syntax.Range, "Value out of range",
			fmt.Sprintf("A number of names must be whole, and this is %s.", numberType.show(v)), "Round it with floor or ceil.")
	}
	return count
}

// entry is a name's turn in the queue: by tier, then by rank.
type entry struct {
	*candidate
	tier *Rule
	upTo int
}

func (w *walk) queue(ranked []*candidate) []entry {
	queue := make([]entry, 0, len(ranked))
	if len(w.tiers) == 0 {
		for _, c := range ranked {
			queue = append(queue, entry{c, nil, mostNames})
		}
	}
	for _, t := range w.tiers {
		w.view.rule = t.Rule
		for _, c := range ranked {
			f := w.frame.turnTo(c.security)
			f.rank, f.trace = c.rank, c.trace
			if in := t.when.eval(f); in.missing {
				w.view.tell(f.lacking(t.Rule, in))
			} else if in.isTrue() {
				queue = append(queue, entry{c, t.Rule, w.headcount(t.upTo, "", mostNames)})
			}
		}
	}
	return queue
}

// pass goes down the queue once, taking each wanted name that there is room for.
func (w *walk) pass(queue []entry, reason *Rule, wanted func(*candidate) bool) {
	for _, e := range queue {
		if e.taken || wanted != nil && !wanted(e.candidate) || w.taken >= w.most || e.group.taken >= min(e.group.most, e.upTo) {
			continue
		}
		if full := slices.IndexFunc(e.tallies, func(t *tally) bool { return t != nil && t.taken >= t.most && !w.relaxed[t.limit] }); full >= 0 {
			e.decidedBy = e.tallies[full].limit.Rule
		} else {
			w.take(e.candidate, cmp.Or(reason, e.tier))
		}
	}
}

func (w *walk) take(c *candidate, reason *Rule) {
	c.taken, c.decidedBy = true, reason
	w.taken++
	if c.group != nil {
		c.group.taken++
	}
	for _, t := range c.tallies {
		if t != nil {
			t.taken++
		}
	}
}

// checkMinimums refuses a group that is short although it has names to give.
// Filling single vacancies is not held to that.
func (w *walk) checkMinimums(queue []entry) {
	for _, e := range queue {
		for _, t := range e.tallies {
			if t != nil && !e.taken && t.taken < t.least && !w.view.quiet {
				w.view.refuse(t.limit.Rule, t.limit.min.syntax.Range, "Limits cannot all hold",
					fmt.Sprintf("The group %q needs %d names, and %s leaves it room for %d.", t.name, t.least, cmp.Or(e.decidedBy, w.Rule), t.taken),
					"Lower this minimum, or raise the count or that limit.")
			}
		}
	}
}

func (w *walk) conclude(ranked []*candidate) []market.Security {
	var taken []market.Security
	for _, c := range ranked {
		if c.taken {
			taken = append(taken, c.security)
		}
		if w.view.wants(c.security) {
			w.view.tell(w.verdict(c))
		}
	}
	slices.Sort(taken)
	return taken
}

func (w *walk) verdict(c *candidate) Verdict {
	v := Verdict{Rule: cmp.Or(c.decidedBy, w.Rule), Security: c.security, Outcome: Passed, Rank: c.rank, Ranked: c.group.all}
	if c.trace != nil {
		v.Evidence = c.trace.Parts
	}
	if w.count != nil {
		v.Places = c.group.most
	}
	if w.per != nil {
		v.Note = "in " + c.group.name
	}
	if c.taken {
		return v
	}
	v.Outcome = Excluded
	for _, t := range c.tallies {
		if t != nil && t.limit.Rule == c.decidedBy {
			v.Note = fmt.Sprintf("%s already had %d", cmp.Or(t.name, "the selection"), t.most)
		}
	}
	return v
}
