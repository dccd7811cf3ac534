package interpreter_test

import (
	"slices"
	"testing"
)

func TestReviews(t *testing.T) {
	rising := closes("A,B", "100,100", "100,100", "110,100")
	largest := block(`select "s"`, `rank_by = [{ highest = "close" }]`, `count = 2`)
	later := func(lines ...string) string {
		return block(`review "r"`, append(lines, `selection = "2024-01-03"`, `effective = "2024-01-04"`)...)
	}
	play(t, []scenario{
		{name: "fixing weights", spec: later(), data: rising, shares: "A=4.773 B=5.25"},
		// 550 and 500 of 1050 are 52.381% and 47.619%.
		{name: "fixing shares", spec: later(`fixing = "selection"`), data: rising, shares: "A=5 B=5"},
		{name: "fixed shares follow a split", spec: later(`fixing = "selection"`) + block("calculation", `formula = "divisor"`, "notional = 2000"),
			data: closes("A,B", "100,100", "100,50", "50,50") + table("actions", "date,id,type,new,old", "2024-01-04,A,split,2,1"), levels: "1000 750 750", shares: "A=20 B=20"},
		{name: "a successor", spec: largest + later("successors = true"),
			data: closes("A,B,C,D", "40,30,20,10", "40,30,20,10", "40,,20,25") + table("actions", "date,id,type", "2024-01-04,B,delisting"), shares: "A=12.5 C=25"},
		{name: "no successor", spec: largest + later(),
			data: closes("A,B,C", "40,30,20", "40,30,20", "40,,20") + table("actions", "date,id,type", "2024-01-04,B,delisting"), shares: "A=25"},
		{name: "a spin-off shares its parent's weight", spec: onlyAAndB + later(`spin_offs = "share"`),
			data: closes("A,B,C", "100,100", "100,100", "80,100,40") + table("actions", "date,id,type,new,old,other_id", "2024-01-04,A,spin_off,1,2,C"), shares: "A=5 B=5 C=2.5"},
		{name: "a selection from before the base date", spec: largest + block(`review "r"`, `selection = "2023-12-29"`, `effective = "2024-01-03"`),
			data: closes("A,B,C", "50,50,10", "50,50,10") + "2023-12-29,1,50,10", shares: "B=10 C=50"},
		{name: "a full review wins the day", spec: largest + block(`review "a"`, `effective = "2024-01-03"`, `members = "current"`) + `review "b" { effective = "2024-01-03" }`,
			data: closes("A,B,C", "50,50,10", "50,50,100"), shares: "A=10 C=5"},
		{name: "drift triggers a review", spec: block(`review "r"`, `effective = "every business day"`, `members = "current"`, `when = "weight - target_weight > 0.05"`),
			data: closes("A,B", "100,100", "120,100", "150,100", "160,100"), shares: "A=4.167 B=6.25"},
		// Rebalanced once, at 150 and 100 on the fourth day: 625 in each.
		{name: "one drift is one review", spec: block(`review "r"`, `selection = "every business day"`, `effective = "2 business days after selection"`,
			`members = "current"`, `when = "weight - target_weight > 0.05"`),
			data: closes("A,B", "100,100", "150,100", "150,100", "150,100", "160,100", "160,100"), shares: "A=4.167 B=6.25"},
		// A is worth 400 and K 100 after the spin-off; the three then get 333.33 each.
		{name: "a reweighting keeps a name that joins before it", spec: onlyAAndB + block(`review "r"`, `selection = "2024-01-03"`, `effective = "2024-01-05"`, `members = "current"`),
			data:   closes("A,B,K", "100,100", "100,100", "80,100,20", "80,100,20") + table("actions", "date,id,type,new,old,other_id,price", "2024-01-04,A,spin_off,1,1,K,20"),
			shares: "A=4.167 B=3.333 K=16.667"},
		{name: "a reweighting of cash lapses", spec: block(`review "r"`, `effective = "2024-01-04"`, `members = "current"`),
			data: closes("A,B", "100", "100,1", ",1") + table("actions", "date,id,type", "2024-01-03,A,delisting"), levels: "1000 1000 1000"},
		{name: "nothing is held before the base date", spec: `screen "s" { keep = "member or close >= 50" }` + block(`review "r"`, `selection = "2023-12-29"`, `effective = "2024-01-03"`),
			data: closes("A,B", "50,50", "50,50") + "2023-12-29,49,50", shares: "B=20"},
		{name: "given shares follow a split only as a member would", spec: withDivisor + "weight { shares = 1 }" + block(`review "r"`, `selection = "2024-01-03"`, `effective = "2024-01-04"`) +
			block(`action "a"`, `types = ["split"]`, `received = "sell"`),
			data: closes("A,B", "100,100", "100,100", "50,100") + table("actions", "date,id,type,new,old", "2024-01-04,A,split,2,1"), shares: "A=1 B=1"},
		{name: "an amendment leaves history alone", spec: `review "r" { effective = "every business day" }` + block(`amendment "2024-01-04"`, `screen "s" { keep = "id == 'A'" }`),
			data: closes("A,B", "100,100", "100,120", "100,240", "100,1"), levels: "1000 1100 1650 1650", note: "amendment"},
	})
}

func TestBetweenReviews(t *testing.T) {
	given := "fields { count = share_count }" + withDivisor
	counts := table("fundamentals", "date,id,count", "2024-01-02,A,9", "2024-01-02,B,1", "2024-01-03,A,18", "2024-01-03,C,5")
	largest := block(`select "s"`, `rank_by = [{ highest = "close" }]`, `count = 2`)
	cheapGo, fallen := `monitor "m" { remove = "close < 18" }`, closes("A,B,C", "50,20,5", "60,16,5")
	replacing := func(weights string) string {
		return block("leavers", `proceeds = "replacement"`, `weights = "`+weights+`"`)
	}
	capped := block("weight", `shares = "count"`, `cap "c" { at = 0.75 }`)
	play(t, []scenario{
		{name: "capping factors", spec: given + capped, data: closes("A,B", "10,10", "20,10") + counts, levels: "1000 1750", shares: "A=3 B=1"},
		{name: "a share update keeps the factor", spec: given + capped + `monitor "m" { update_shares = "count != held_shares" }`,
			data: closes("A,B", "10,10", "10,10", "17,10") + counts, levels: "1000 1000 1600", shares: "A=6 B=1"},
		{name: "fast entry with given shares", spec: given + "weight { shares = \"count\" }\n" + `monitor "m" { add = "days_listed == 0" }`,
			data: closes("A,B,C", "10,10", "10,10,20", "10,10,40") + counts, levels: "1000 1000 1500", shares: "A=9 B=1 C=5"},
		{name: "fast entry by weight", spec: `monitor "m" { add = "days_listed == 0" }`,
			data: closes("A,B,C", "10,10", "20,10,5"), levels: "1000 1500", shares: "A=33.333 B=33.333 C=100"},
		{name: "a shortest stay", spec: `monitor "m" { remove = "id == 'A' and today - held_since >= 2" }`,
			data: closes("A,B", "10,10", "10,10", "20,10", "1,10"), levels: "1000 1000 1500 1500"},
		{name: "an entrant spends the cash of an empty index", spec: block(`monitor "m"`, `remove = "close < 9"`, `add = "days_listed == 0"`),
			data: closes("A,B", "10", "8", "8,20", "8,30"), levels: "1000 800 800 1200"},
		{name: "a put-off dividend is not for a later buyer", spec: block(`action "a"`, `types = ["dividend"]`, `on = "2 business days after date"`),
			data: closes("A", "10", "10", "10") + table("actions", "date,id,type,amount", "2024-01-02,A,dividend,1"), levels: "1000 1000 1000"},
		{name: "a price variant reinvests what its own rule says", spec: `variant "PR" { returns = "price" }` +
			block(`action "large"`, `types = ["dividend"]`, `variants = ["PR"]`, `when = "amount > 0.05 * close"`, `proceeds = "index"`),
			data: closes("A", "100", "90", "89.1") + table("actions", "date,id,type,amount", "2024-01-03,A,dividend,10", "2024-01-04,A,dividend,0.9"), levels: "1000 1000 990"},
		{name: "a monitor sees what the one above it added", spec: largest + `monitor "in" { add = "days_listed == 0" }` + "\n" + `monitor "out" { remove = "rank(close) > 2" }`,
			data: closes("A,B,C", "50,20", "50,20,40"), shares: "A=10 C=12.5"},
		{name: "a name on the data's first day is no new listing", spec: onlyAAndB + `monitor "m" { add = "days_listed == 1" }`,
			data: closes("A,B,C", "10,10,10", "10,10,10"), shares: "A=50 B=50"},
		// B is worth 400 when it goes, and A 600.
		{name: "a replacement inherits", spec: largest + cheapGo + replacing("inherited"), data: fallen, shares: "A=10 C=80"},
		{name: "a replacement is weighed alone", spec: largest + cheapGo + replacing("entrant"), data: fallen, shares: "A=8.333 C=100"},
		// B is bought for 30 a share, so the index has 500 + 750 to share out.
		{name: "an ending at its deal price is replaced", spec: largest + replacing("all"), levels: "1000 1250", shares: "A=12.5 C=125",
			data: closes("A,B,C", "50,20,5", "50,,5") + table("actions", "date,id,type,price", "2024-01-03,B,acquisition,30")},
		{name: "no replacement is to be had", spec: largest + cheapGo + replacing("all"), data: closes("A,B", "50,20", "60,16"), note: "no replacement"},
		{name: "a window longer than the data", spec: `screen "s" { keep = "mean(history(close, years(1))) > 0" }`, data: closes("A", "10"), note: "a window starts before the data"},
		{name: "a leaver into cash", spec: "monitor \"m\" { remove = \"close < 9\" }\nleavers { proceeds = \"cash\" }",
			data: closes("A,B", "10,10", "8,10", "1,20"), levels: "1000 900 1400"},
	})
}

func TestDecisions(t *testing.T) {
	decide := func(rows ...string) string { return table("decisions", "date,id,decision,value,note,index", rows...) }
	top := block(`select "s"`, `rank_by = [{ highest = "close" }]`, `count = 2`) + `review "r" { effective = "2024-01-04" }`
	flat := closes("A,B,C", "100,50,10", "100,50,10", "100,50,10")
	play(t, []scenario{
		{name: "exclude", spec: top, data: flat + decide("2024-01-03,A,exclude,,Fraud"), shares: "B=10 C=50", note: "A decision: exclude: Fraud"},
		{name: "include", spec: top, data: flat + decide("2024-01-03,C,include"), shares: "A=5 C=50"},
		{name: "only the next selection", spec: top, data: flat + decide("2024-01-02,A,exclude"), shares: "A=5 B=10"},
		{name: "remove at a price", spec: onlyAAndB, data: flat + decide("2024-01-03,A,remove,0.01"), levels: "1000 1000 500.05", shares: "B=10.001"},
		{name: "remove at a price under a divisor", spec: onlyAAndB + withDivisor, data: flat + decide("2024-01-03,A,remove,0.01"), levels: "1000 1000 500.05"},
		{name: "remove brings a replacement", spec: block(`select "s"`, `rank_by = [{ highest = "close" }]`, `count = 2`) + `leavers { proceeds = "replacement" }`,
			data: flat + decide("2024-01-03,A,remove"), levels: "1000 1000 1000", shares: "B=10 C=50"},
		{name: "replace", spec: onlyAAndB, data: flat + decide("2024-01-03,B,replace,C"), levels: "1000 1000 1000", shares: "A=5 C=50"},
		{name: "an included name is not dropped", spec: block(`review "r"`, `effective = "2024-01-04"`, `drop = "close < 60"`),
			data: flat + decide("2024-01-03,C,include"), shares: "A=5 C=50"},
		{name: "a review that brings a removed name back says so", spec: block(`review "r"`, `selection = "2024-01-03"`, `effective = "2024-01-04"`),
			data: flat + decide("2024-01-03,A,remove"), note: "A warning: a review undid a decision"},
		{name: "keep from an ending", spec: onlyAAndB, data: flat + table("actions", "date,id,type", "2024-01-03,A,bankruptcy") + decide("2024-01-03,A,keep"), shares: "A=5 B=10"},
		{name: "keep from a monitor", spec: onlyAAndB + block(`monitor "m"`, `on = "2024-01-03"`, `remove = "close < 60"`), data: flat + decide("2024-01-03,B,keep"), shares: "A=5 B=10"},
		{name: "price", spec: onlyAAndB, data: flat + decide("2024-01-03,A,price,80"), levels: "1000 900 1000"},
		{name: "for another index", spec: onlyAAndB, data: flat + decide("2024-01-03,A,price,80,,other", "2024-01-03,Q,remove,,,other"), levels: "1000 1000 1000"},
		{name: "no effect", spec: onlyAAndB, data: flat + decide("2024-01-03,C,remove"), note: "C warning: decision with no effect"},
		{name: "an exclusion with no effect", spec: top, data: flat + decide("2024-01-03,C,exclude"), note: "C warning: decision with no effect"},
		{name: "an unknown security", data: flat + decide("2024-01-03,Q,remove"), fails: `no security "Q"`},
	})
}

// The first two are the worked examples of the Motif methodology.
func TestPhasedRebalance(t *testing.T) {
	spec := startingAt(100) + "fields { aim = number }\nweight { by = \"aim\" }\ncalculation { mark_disrupted = true }" +
		block(`review "r"`, `selection = "2024-01-03"`, `effective = "2024-01-04"`, block("phase_in", "days = 5", `hold = "disrupted"`))
	data := func(days int, more string) string {
		return more + closes("A,B,C,D", slices.Repeat([]string{"10,10,10,10"}, 2+days)...) + table("aims", "date,id,aim",
			"2024-01-02,A,40", "2024-01-02,B,20", "2024-01-02,C,30", "2024-01-02,D,10", "2024-01-03,A,20", "2024-01-03,B,50", "2024-01-03,C,10", "2024-01-03,D,20")
	}
	play(t, []scenario{
		{name: "A is disrupted on the second day", spec: spec, data: data(2, table("disruptions", "date,id", "2024-01-05,A")),
			shares: "A=3.6 B=3.012 C=2.071 D=1.318", levels: "100 100 100 100!"},
		{name: "B is disrupted on the third day", spec: spec, data: data(5, table("disruptions", "date,id", "2024-01-08,B")), shares: "A=2.72 B=3.2 C=1.36 D=2.72"},
		// The other three share 100 as 50, 10 and 20 do.
		{name: "a leaver is not bought back", spec: spec, data: data(5, table("decisions", "date,id,decision", "2024-01-04,A,remove")), shares: "B=6.25 C=1.25 D=2.5"},
		{name: "a successor takes the leaver's weights", spec: spec, data: data(5, table("decisions", "date,id,decision,value", "2024-01-04,A,replace,D")), shares: "B=5 C=1 D=4"},
		// K, worth 20, goes across the index at the second step's open, so its doubling that day counts for nothing.
		{name: "what is kept for a while goes on its own day", spec: spec + block(`action "a"`, `types = ["spin_off"]`, `received = "keep"`, `release = "2 business days after date"`),
			data: table("aims", "date,id,aim", "2024-01-02,A,1") + closes("A,K", "10", "8,2", "8,2", "8,4") +
				table("actions", "date,id,type,new,old,other_id,price", "2024-01-03,A,spin_off,1,1,K,2"), levels: "100 100 100 100", shares: "A=12.5"},
		{name: "no disruption", spec: spec, data: data(5, ""), shares: "A=2 B=5 C=1 D=2"},
		{name: "the whole market is disrupted", spec: spec, data: data(5, table("disruptions", "date,id", "2024-01-05,")), shares: "A=3.6 B=2.6 C=2.6 D=1.2"},
		{name: "a name ends on the way", spec: spec, data: data(5, table("actions", "date,id,type", "2024-01-05,D,delisting")), shares: "A=2.5 B=6.25 C=1.25"},
	})
}

func TestIndicesOnIndices(t *testing.T) {
	const equal = `spec = "examples/equal-weight.hcl"`
	moved := block(`index "test"`, `currency = "USD"`, `calendar = "NYSE"`, `base_date = "2020-01-02"`, `base_level = 100`)
	data := table("closes", "date,A,B,C", "2020-01-02,10,10", "2020-01-03,30,10,99", "2020-01-06,30,20,1") + table("membership", "date,id,dow_member", "2020-01-02,B,true")
	play(t, []scenario{
		// The parent holds A and B, which have drifted to 75% and 25% by the review.
		{name: "a parent", spec: moved + block("parent", equal) + "weight { by = \"parent_weight\" }\n" + `review "r" { effective = "2020-01-03" }`,
			data: data, levels: "100 200 250", shares: "A=5 B=5"},
		{name: "a name outside the parent", spec: moved + block("parent", equal, "universe = false") + `screen "s" { keep = "id == 'A' or parent_weight == 0" }` +
			block(`review "r"`, `effective = "2020-01-03"`), data: data, shares: "A=5 C=1.515"},
		// The component doubles, then gains a quarter.
		{name: "a component", spec: moved + block(`component "e"`, equal), data: data, levels: "100 200 250", shares: "e=0.1"},
	})
}

// The variant takes the day before's return as its exposure: 1 at first, then 0.1 and 0.5.
func TestCarriedNumbersAreThoseOfTheDayBefore(t *testing.T) {
	play(t, []scenario{{name: "exposure", data: closes("A", "100", "110", "165", "330"), levels: "1000/1000 1100/1100 1650/1155 3300/1732.5",
		spec: `variant "TR" { returns = "gross" }` + block(`carry "exposure"`, `of = "TR"`, "initial = 1", `next = "underlying_return"`) +
			block(`variant "X"`, `of = "TR"`, `level = "previous_level * (1 + exposure * underlying_return)"`)}})
}
