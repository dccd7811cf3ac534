package action_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
)

var (
	hundred = num.Int(100)
	twenty  = decimal.NewNullDecimal(num.Int(20))
)

// describe says what becomes of 100 shares.
func describe(e action.Effect) string {
	text := fmt.Sprintf("%s at %s", e.Shares.Of(hundred), e.Price)
	if others := e.Others.Of(hundred); !others.IsZero() {
		text += fmt.Sprintf(", %s others", others)
	}
	if !e.Cash.IsZero() {
		text += fmt.Sprintf(", %s cash each", e.Cash)
	}
	if e.Void {
		text += ", void"
	}
	return text
}

// Each row starts from 100 shares at 100, with the other security at 20.
// Letters are the formulas of the JBRI methodology, section 12.
func TestEffectOfEveryKind(t *testing.T) {
	const void = "100 at 100, void"
	untested := action.KindNames()
	for _, test := range []struct{ kind, columns, want string }{
		{"dividend", `"amount":1.5`, "100 at 98.5, 1.5 cash each"},     // A
		{"special_dividend", `"amount":30`, "100 at 70, 30 cash each"}, // B
		{"split", `"new":4,"old":1`, "400 at 25"},                      // C
		{"split", `"new":1,"old":3`, "33.3333333333333333333333 at 300"},
		{"capital_reduction", `"new":4,"old":5`, "80 at 125"},
		{"par_value_change", `"new":5,"old":2`, "250 at 40"},
		{"rights", `"new":1,"old":4,"price":80`, "125 at 96"},            // D: (400 + 80)/5
		{"rights", `"new":1,"old":4,"price":80,"amount":5`, "125 at 97"}, // (400 + 85)/5
		{"rights", `"new":1,"old":4,"price":0`, "125 at 80"},
		{"rights", `"new":1,"old":4,"price":95,"amount":5`, void},
		{"stock_dividend", `"new":1,"old":4`, "125 at 80"},          // E: 400/5
		{"distribution", `"new":1,"old":4`, "100 at 95, 25 others"}, // F: (400 − 20)/4
		{"spin_off", `"new":1,"old":1`, "100 at 80, 100 others"},
		{"stock_then_rights", `"new":1,"old":4,"rights":6,"price":50`, "312.5 at 62"}, // G: (400 + 300·1.25)/(5·2.5)
		{"rights_then_stock", `"new":1,"old":4,"rights":6,"price":50`, "312.5 at 56"}, // G: (400 + 300)/(10·1.25)
		{"stock_and_rights", `"new":1,"old":4,"rights":3,"price":50`, "200 at 68.75"}, // H: (400 + 150)/8
		{"buyback", `"new":1,"old":5,"price":120`, "80 at 95"},                        // (500 − 120)/4
		{"buyback", `"new":1,"old":5,"price":100`, void},
		{"merger", `"new":9,"old":2,"amount":15`, "0 at 105, 450 others, 15 cash each"}, // 4.5·20 + 15
		{"acquisition", `"price":130`, "0 at 130"},
		{"delisting", ``, "0 at 100"},
		{"nationalisation", `"price":40`, "0 at 40"},
		{"bankruptcy", `"price":0`, "0 at 0"},
		{"tender_offer", `"price":110,"until":"2024-06-28"`, "0 at 110"},
		{"emergence", ``, void}, {"takeover_bid", ``, void},
		{"exchange", ``, void}, {"redemption", `"price":101,"fraction":1`, void}, {"default", ``, void}, {"flat", ``, void}, {"funge", ``, void},
	} {
		untested = slices.DeleteFunc(untested, func(name string) bool { return name == test.kind })
		a := terms(t, test.kind, test.columns)
		if err := a.Check(true); err != nil {
			t.Errorf("%s with %s: %v", test.kind, test.columns, err)
		}
		if got, err := a.Effect(hundred, twenty); err != nil || describe(got) != test.want {
			t.Errorf("%s with %s gives %s, %v; want %s", test.kind, test.columns, describe(got), err, test.want)
		}
	}
	if len(untested) > 0 {
		t.Errorf("no row for %v", untested)
	}
}

func TestWithNoPriceForTheOtherSecurity(t *testing.T) {
	if got, err := terms(t, "merger", `"new":9,"old":2,"amount":15`).Effect(hundred, decimal.NullDecimal{}); err != nil || describe(got) != "0 at 100" {
		t.Errorf("a merger gives %s, %v", describe(got), err)
	}
	if got, err := terms(t, "spin_off", `"new":1,"old":1`).Effect(hundred, decimal.NullDecimal{}); err == nil {
		t.Errorf("a spin-off gives %s", describe(got))
	}
}

func TestAStockThatTradesOnKeepsAPriceAboveZero(t *testing.T) {
	for kind, columns := range map[string]string{
		"dividend": `"amount":100`, "spin_off": `"new":6,"old":1`, "buyback": `"new":1,"old":2,"price":200`,
	} {
		if got, err := terms(t, kind, columns).Effect(hundred, twenty); err == nil {
			t.Errorf("%s with %s gives %s", kind, columns, describe(got))
		}
	}
}

func TestACombinationIsItsPartsInTurn(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		count := rapid.Map(rapid.IntRange(1, 50), num.Int)
		old, free, paid := count.Draw(t, "old"), count.Draw(t, "free"), count.Draw(t, "paid")
		price := decimal.NewNullDecimal(count.Draw(t, "price"))
		stock := action.Terms{Kind: action.StockDividend, New: free, Old: old}
		rights := action.Terms{Kind: action.Rights, New: paid, Old: old, Price: price}
		after := func(steps ...action.Terms) string {
			shares, p := num.One, num.Int(10000) // high enough that rights are never void
			for _, step := range steps {
				effect, err := step.Effect(p, decimal.NullDecimal{})
				if err != nil {
					t.Fatal(err)
				}
				shares, p = effect.Shares.Of(shares), effect.Price
			}
			return shares.StringFixed(15) + " at " + p.StringFixed(15)
		}
		for i, parts := range []string{after(stock, rights), after(rights, stock)} {
			kind := []action.Kind{action.StockThenRights, action.RightsThenStock}[i]
			if got := after(action.Terms{Kind: kind, New: free, Old: old, Rights: paid, Price: price}); got != parts {
				t.Fatalf("%s gives %s, and its parts %s", kind, got, parts)
			}
		}
	})
}

func Example() {
	// One new share for every four held, at 80.
	rights := action.Terms{Kind: action.Rights, New: num.Int(1), Old: num.Int(4), Price: decimal.NewNullDecimal(num.Int(80))}
	effect, _ := rights.Effect(num.Int(100), decimal.NullDecimal{})
	fmt.Println(effect.Shares.Of(num.Int(1000)), "shares at", effect.Price)
	// Output: 1250 shares at 96
}
