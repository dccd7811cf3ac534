package action_test

import (
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"github.com/rulebook/rulebook/builtins/action"
)

// terms reads an action's kind, and its other columns as JSON members.
func terms(t *testing.T, kind, columns string) *action.Terms {
	t.Helper()
	var read action.Terms
	if err := errors.Join(read.Kind.UnmarshalText([]byte(kind)), json.Unmarshal([]byte("{"+columns+"}"), &read)); err != nil {
		t.Fatal(err)
	}
	return &read
}

func TestCheckNamesTheWrongColumn(t *testing.T) {
	for _, test := range []struct{ kind, columns, want string }{
		{"split", `"old":1`, "new"},
		{"split", `"new":2,"old":-1`, "old"},
		{"buyback", `"new":5,"old":5,"price":10`, "new"},
		{"buyback", `"new":1,"old":5`, "price"},
		{"rights", `"new":1,"old":5`, "price"},
		{"stock_and_rights", `"new":1,"old":5,"price":10`, "rights"},
		{"dividend", `"amount":-1`, "amount"},
		{"delisting", `"price":-1`, "price"},
		{"redemption", `"fraction":1.01`, "fraction"},
		{"redemption", `"fraction":-0.5`, "fraction"},
		{"tender_offer", `"price":10`, "until"},
		{"tender_offer", `"until":"2024-06-28"`, "price"},
		{"merger", ``, "new"},
		{"merger", `"new":1,"old":2`, "other_id"},
		{"spin_off", `"new":1,"old":2`, "other_id"},
		{"distribution", `"new":1,"old":2`, "other_id"},
		{"exchange", ``, "other_id"},
		{"funge", ``, "other_id"},
	} {
		err := terms(t, test.kind, test.columns).Check(false)
		if got, ok := errors.AsType[*action.TermsError](err); !ok || got.Column != test.want {
			t.Errorf("%s with %s: %v; want an error in %s", test.kind, test.columns, err, test.want)
		}
	}
}

func TestPortionDefaultsToTheWholeIssue(t *testing.T) {
	for columns, want := range map[string]string{``: "1", `"fraction":0.25`: "0.25"} {
		if got := terms(t, "redemption", columns).Portion(); got.String() != want {
			t.Errorf("%q takes %s, want %s", columns, got, want)
		}
	}
}

func TestKindsReadBackAsWritten(t *testing.T) {
	for _, name := range action.KindNames() {
		if text, err := terms(t, name, "").Kind.MarshalText(); err != nil || string(text) != name {
			t.Errorf("%s reads back as %s, %v", name, text, err)
		}
	}
	for _, name := range []string{"", "spinoff"} {
		if kind, err := action.ParseKind(name); err == nil {
			t.Errorf("ParseKind(%q) = %s", name, kind)
		}
	}
}

func TestGroupsOfKinds(t *testing.T) {
	for _, group := range []struct {
		holds func(action.Kind) bool
		want  []string
	}{
		{action.Kind.ChangesShareCount, []string{"split", "capital_reduction", "par_value_change", "stock_dividend"}},
		{action.Kind.IsDividend, []string{"dividend", "special_dividend"}},
		{action.Kind.OffersRights, []string{"rights", "stock_then_rights", "rights_then_stock", "stock_and_rights"}},
		{action.Kind.EndsStock, []string{"merger", "acquisition", "delisting", "nationalisation", "bankruptcy"}},
		{action.Kind.IsForBonds, []string{"exchange", "redemption", "default", "flat", "funge"}},
	} {
		got := slices.DeleteFunc(action.KindNames(), func(name string) bool { return !group.holds(terms(t, name, "").Kind) })
		if !slices.Equal(got, group.want) {
			t.Errorf("got %v, want %v", got, group.want)
		}
	}
}

func TestOrderWithinOneOpen(t *testing.T) {
	previous := 0
	for _, step := range [][]action.Kind{
		{action.Split, action.StockDividend}, {action.Dividend}, {action.SpecialDividend}, {action.Rights, action.StockAndRights},
		{action.Buyback}, {action.Distribution}, {action.SpinOff}, {action.Merger, action.Bankruptcy, action.TenderOffer},
	} {
		for _, kind := range step {
			if kind.Order() <= previous || kind.Order() != step[0].Order() {
				t.Errorf("%s is out of order", kind)
			}
		}
		previous = step[0].Order()
	}
}
