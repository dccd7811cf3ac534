package operate_test

import (
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/specs"
)

const (
	reviewOnThe4th = "\nreview \"r\" { effective = \"2024-01-04\" }\n"
	withDivisor    = "\ncalculation { formula = \"divisor\" }\n"
)

func policy(then string) string { return block(`correction "c"`, `then = "`+then+`"`) }

// policyOf returns a shipped spec's correction rules.
func policyOf(t *testing.T, name string) (rules string) {
	for _, rest := range strings.Split(string(must(specs.Files.ReadFile(name+".hcl"))(t)), "\ncorrection ")[1:] {
		body, _, _ := strings.Cut(rest, "\n}")
		rules += "\ncorrection " + body + "\n}\n"
	}
	return rules
}

// Five shares each of A and B are rebalanced on the 4th, when A closes at 110 and is given as 150.
//
//	wrong: 5·150 + 500 = 1250 buys 625/150 A and 6.25 B, worth 500 + 625 and then 550 + 625.
//	right: 5·110 + 500 = 1050 buys 525/110 A and 5.25 B, worth 572.73 + 525 and then 630 + 525.
func TestAWrongPriceUnderEachPolicy(t *testing.T) {
	for name, c := range map[string]struct{ rules, policy, levels string }{
		"inspire-100":            {policyOf(t, "inspire-100"), "restate", "1000 1000 1050 1097.73 1155"},
		"inspire-corporate-bond": {policyOf(t, "inspire-corporate-bond"), "restate", "1000 1000 1050 1097.73 1155"},
		"large-cap-bri-factor":   {policyOf(t, "large-cap-bri-factor"), "restate", "1000 1000 1050 1097.73 1155"},
		"motif":                  {policyOf(t, "motif-national-defense"), "restate_levels", "1000 1000 1050 1125 1175"},
		"jbri":                   {policyOf(t, "jbri") + withDivisor, "fix_forward", "1000 1000 1250 1125 1155"},
		"forward with shares":    {policy("fix_forward"), "fix_forward", "1000 1000 1250 1125 1155"},
		"levels with a divisor":  {policy("restate_levels") + withDivisor, "restate_levels", "1000 1000 1050 1125 1175"},
		"leave":                  {policy("leave"), "leave", "1000 1000 1250 1125 1175"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, reviewOnThe4th+c.rules, closes("A,B", "100,100", "100,100", "150,100", "120,100", "132,100"))
			d.close(5)
			d.edit("150", "110")
			expect(t, d.disagrees(), jan(4))
			expect(t, d.correct(""), c.policy)
			d.close(8)
			d.expectLevels(c.levels)
			expect(t, strings.HasPrefix(d.levels(true), "1000 1000 1250 1125 "), true)
			revision := d.history(false).Revisions[0]
			expect(t, revision.Reason, "a test")
			expect(t, revision.Changes.Listed[0], operate.Change{Table: "prices", Date: jan(4), ID: "A", Old: "150", New: "110"})
		})
	}
}

// A pays 20 on the 3rd and falls to 80. Missed, the level is 900; the right divisor is 1e9 · 900/1000.
func missedDividend(t *testing.T, rules string) *desk {
	rows := append([]string{"100,100"}, strings.Split(strings.Repeat("80,100 ", 8)+"89,100", " ")...)
	return newDesk(t, rules, closes("A,B", rows...))
}

func (d *desk) findDividend() {
	d.data += table("actions", "date,id,type,amount", "2024-01-03,A,special_dividend,20")
}

func TestADivisorIsFixedWithinFiveDays(t *testing.T) {
	d := missedDividend(t, policyOf(t, "jbri")+withDivisor)
	d.close(9)
	d.findDividend()
	expect(t, d.correct(""), "fix_forward") // Found on the 10th.
	expect(t, d.close(10).Levels[0].Divisor, "900000000")
	d.expectLevels("1000 900 900 900 900 900 1000")
	expect(t, d.columns(9, "levels.csv", 2, 3), "900.00 1000000000")
}

func TestAnOlderErrorNeedsAChoice(t *testing.T) {
	for choice, levels := range map[ledger.Kind]string{
		ledger.Restate:    "1000 1000 1000 1000 1000 1000 1000 1000",
		ledger.FixForward: "1000 900 900 900 900 900 900 1000",
		ledger.Leave:      "1000 900 900 900 900 900 900 900",
	} {
		d := missedDividend(t, policyOf(t, "jbri")+withDivisor)
		d.close(10)
		d.findDividend()
		preview := must(d.job().Correct(t.Context(), operate.CorrectOptions{}))(t).Corrections[0]
		expect(t, preview.Policy, operate.Ask)
		expect(t, preview.Age, 6)
		expect(t, preview.Levels[0].New.Level, "1000.00")
		_, err := d.job().Correct(t.Context(), operate.CorrectOptions{Reason: "no choice"})
		expectError(t, err, "add --policy")
		expect(t, d.correct(choice), string(choice))
		d.close(11)
		d.expectLevels(levels)
	}
}

func TestAChoiceCannotOverruleTheSpec(t *testing.T) {
	d := missedDividend(t, policy("leave"))
	d.close(3)
	d.findDividend()
	_, err := d.job().Correct(t.Context(), operate.CorrectOptions{Choice: ledger.Restate, Reason: "why not"})
	expectError(t, err, "cannot overrule")
}

// The dividend buys 5 · 100/80 = 6.25 A, worth 556.25 at 89.
func TestAMissedActionIsRestatedOnlyWithinTwoDays(t *testing.T) {
	for last, c := range map[int]struct{ policy, levels string }{
		4: {"restate", "1000 1000 1000 1000 1000 1000 1000 1000 1000 1056.25"},
		5: {"leave", "1000 900 900 900 900 900 900 900 900 945"},
	} {
		d := missedDividend(t, policyOf(t, "motif-national-defense"))
		d.close(last)
		d.findDividend()
		expect(t, d.correct(""), c.policy)
		d.close(16)
		d.expectLevels(c.levels)
	}
}

func TestTheDayOfDiscoveryCanBeGiven(t *testing.T) {
	d := missedDividend(t, policyOf(t, "motif-national-defense"))
	d.close(5)
	d.findDividend()
	expect(t, must(d.job().Correct(t.Context(), operate.CorrectOptions{Discovered: jan(5)}))(t).Corrections[0].Policy, ledger.Restate)
	_, err := d.job().Correct(t.Context(), operate.CorrectOptions{Discovered: jan(4)})
	expectError(t, err, "closed up to 2024-01-05")
}

// The second correction starts among states that still have the first error.
func TestOneFixForwardDoesNotUndoAnother(t *testing.T) {
	d := missedDividend(t, policy("fix_forward")+withDivisor)
	d.close(8)
	d.findDividend()
	d.correct("")
	d.edit("2024-01-05,80,100", "2024-01-05,80,101")
	expect(t, d.disagrees(), jan(5))
	expect(t, d.correct(""), "fix_forward")
	d.close(9)
	d.expectLevels("1000 900 900 900 900 1000")
}

// No closed day holds N, but the fix gave the index ten, and their dividend buys ten more.
func TestAChangeIsFoundInWhatOnlyAFixForwardHeld(t *testing.T) {
	d := newDesk(t, policy("fix_forward")+block(`action "a"`, `types = ["spin_off"]`, `received = "keep"`),
		closes("A,N", "100", "80,20", "80,10", "80,10", "80,10")+table("actions", "date,id,type,new,old,other_id,amount"))
	d.close(5)
	d.data += "2024-01-03,A,spin_off,1,1,N\n"
	d.correct("")
	d.data += "2024-01-04,N,dividend,,,,10\n"
	expect(t, d.disagrees(), jan(4))
	d.correct("")
	d.close(8)
	d.expectLevels("1000 800 800 800 1000")
}

func TestRestatedLevelsReachAnIndexOfIndices(t *testing.T) {
	d := newDesk(t, policy("restate_levels")+`component "inner" { spec = "inner.hcl" }`, closes("A", "100", "110", "120"))
	d.others = map[string]string{"inner.hcl": strings.Replace(spectest.Complete(""), `"test"`, `"inner"`, 1)}
	d.close(4)
	d.edit("110", "105")
	d.correct("")
	d.expectLevels("1000 1050 1200")
}

func TestAnErrorThatWasLeftIsNotFoundAgain(t *testing.T) {
	d := missedDividend(t, policy("leave")+block(`screen "s"`, `keep = "id != 'Z'"`))
	d.close(5)
	d.findDividend()
	d.correct("")
	d.data += table("prices", "date,id,close", "2024-01-02,Z,1")
	expect(t, d.close(8).Noted, 2)
	d.expectLevels("1000 900 900 900 900")
	d.edit("2024-01-04,80,100", "2024-01-04,80,101")
	expect(t, d.disagrees(), jan(4))
}

// B's split of the 8th was missed as well as A's price: 625/150 · 132 + 2 · 6.25 · 50 = 1175.
func TestEachErrorComesUnderItsOwnRule(t *testing.T) {
	d := newDesk(t, reviewOnThe4th+policyOf(t, "motif-national-defense"), closes("A,B", "100,100", "100,100", "150,100", "120,100", "132,50"))
	d.close(8)
	d.expectLevels("1000 1000 1250 1125 862.50")
	d.edit("150", "110")
	d.data += table("actions", "date,id,type,new,old", "2024-01-08,B,split,2,1")
	expect(t, d.correct(""), "restate_levels restate")
	d.expectLevels("1000 1000 1050 1125 1175")
}

func TestAnActionThatMovesIsNotAppliedTwice(t *testing.T) {
	d := newDesk(t, policyOf(t, "motif-national-defense"), closes("A,B", "100,100", "100,100", "100,100", "100,100", "50,100", "50,100")+
		table("actions", "date,id,type,amount", "2024-01-03,A,special_dividend,50"))
	d.close(8)
	d.edit("2024-01-03,A,special", "2024-01-08,A,special")
	expect(t, d.correct(""), "leave")
	d.close(9)
	d.expectLevels("1000 1500 1500 1500 1000 1000")
}

func TestRestatedLevelsReachWhatFollowsFromThem(t *testing.T) {
	rules := policy("restate_levels") + "variant \"TR\" { returns = \"gross\" }"
	for name, c := range map[string]struct{ spec, data, old, replacement, levels string }{
		// A's corrected 80 also stands on the 4th, when it has no close.
		"a carried price": {"", closes("A,B", "100,100", "90,100", ",100", ",100"), "90", "80", "1000 900 900 900"},
		"a deleted price": {"", closes("A,B", "100,100", "110,100", "90,100", "120,100"), "90", "", "1000 1050 1050 1100"},
		// The next open reinvests 16 at the corrected 80: 5 · 80/64 shares at 64.
		"the next open": {"", closes("A,B", "100,100", "100,100", "90,100", "64,100") + table("actions", "date,id,type,amount", "2024-01-05,A,dividend,16"),
			"90", "80", "1000 1000 900 900"},
		// Twice the return: −20%, then +2 · 100/900.
		"a derived variant": {block(`variant "2X"`, `of = "TR"`, `level = "previous_level * (1 + 2 * underlying_return)"`),
			closes("A,B", "100,100", "90,100", "100,100", "100,100"), "90", "80", "1000/1000 900/800 1000/977.78 1000/977.78"},
		// 5 · (80 + 10) + 500. The 50 had bought 50/90 more A, which stay.
		"a dividend due at the close": {block(`action "d"`, `types = ["dividend"]`, `reinvest_at = "close"`),
			closes("A,B", "100,100", "90,100", "72,100", "72,100") + table("actions", "date,id,type,amount", "2024-01-03,A,dividend,10"), "90", "80", "1000 950 900 900"},
		"an exchange rate": {"", closes("A,B", "100,100", "100,100", "100,100", "100,100") + table("securities", "id,currency", "A,EUR") +
			table("fx", "date,from,to,rate", "2024-01-02,EUR,USD,1", "2024-01-03,EUR,USD,1.9", "2024-01-04,EUR,USD,1"), "1.9", "1.1", "1000 1050 1000 1000"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, rules+c.spec, c.data)
			d.close(4)
			d.edit(c.old, c.replacement)
			expect(t, d.correct(""), "restate_levels")
			d.close(5)
			d.expectLevels(c.levels)
		})
	}
}

func TestRestatingCanWithdrawADayAndAddAVariant(t *testing.T) {
	d := newDesk(t, policy("restate")+block(`index "test"`, `currency = "USD"`, `calendar = "own"`, `base_date = "2024-01-02"`, `base_level = 1000`)+
		block(`calendar "own"`, `closed = ["2024-02-01"]`)+"variant \"TR\" { returns = \"gross\" }\n", closes("A", "100", "101", "102", "103"))
	d.close(4)
	d.edit("2024-02-01", "2024-01-04")
	expect(t, d.disagrees(), jan(4))
	d.correct("")
	d.expectLevels("1000 1010")
	d.close(5)
	d.spec += "variant \"PR\" { returns = \"price\" }\n"
	d.correct("")
	d.expectLevels("1000/1000 1010/1010 1030/1030")
	expect(t, d.levels(true), "1000 1010 1020 1030")
}

func TestACorrectionMustLeaveAnIndexThatCanGoOn(t *testing.T) {
	d := newDesk(t, policy("leave")+"variant \"TR\" { returns = \"gross\" }\n", closes("A", "100", "101"))
	d.close(3)
	d.spec += "variant \"PR\" { returns = \"price\" }\n"
	_, err := d.job().Correct(t.Context(), operate.CorrectOptions{Reason: "a new variant"})
	expectError(t, err, "could not go on")
	expect(t, d.head().Number, 1)
}

func TestFilesFollowACorrection(t *testing.T) {
	for then, want := range map[string][2]string{
		"restate":        {"A 6.25 80; B 5 100", "A 6.25 80; B 5 100"},
		"fix_forward":    {"A 5 80; B 5 100", "A 6.25 80; B 5 100"},
		"restate_levels": {"A 5 80; B 5 100", "A 5 80; B 5 100"},
	} {
		d := missedDividend(t, policy(then))
		d.close(3)
		d.findDividend()
		d.correct("")
		expect(t, [2]string{d.columns(3, "holdings_close.csv", 2, 3, 4), d.columns(3, "holdings_next_open.csv", 2, 3, 4)}, want)
	}
}
