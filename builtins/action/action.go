// Package action is the arithmetic of corporate actions.
//
// [Terms.Effect] says what an action does to one share and its price. It knows
// nothing of indices: where the value goes is for a spec to say.
package action

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

// Terms are one action's columns. "New for Old" means New shares for every Old
// held. A number that the kind does not use is zero.
type Terms struct {
	Kind Kind `json:"type"`
	// Amount is cash a share; for rights, the new shares' dividend disadvantage.
	Amount decimal.Decimal `json:"amount,omitzero"`
	New    decimal.Decimal `json:"new,omitzero"`
	Old    decimal.Decimal `json:"old,omitzero"`
	// Rights is the number of paid shares in a combination of free and paid ones.
	Rights decimal.Decimal `json:"rights,omitzero"`
	// Price is a subscription, offer, reference or exit price. Zero is a price too.
	Price decimal.NullDecimal `json:"price,omitzero"`
	// Fraction is the part of a bond issue that is redeemed or exchanged; zero means all.
	Fraction decimal.Decimal `json:"fraction,omitzero"`
	// Until is the last day of a right, an offer or flat trading.
	Until       date.Date `json:"until,omitzero"`
	Recommended bool      `json:"recommended,omitzero"`
	// Optional is set where holders of a bond may refuse: mandatory = false.
	Optional bool `json:"optional,omitzero"`
	// AdHoc marks an ending that came without notice.
	AdHoc bool `json:"ad_hoc,omitzero"`
}

// TermsError says which column of an action is wrong.
type TermsError struct {
	Column  string
	Problem string
}

func (e *TermsError) Error() string { return e.Problem }

// Check reports the first column that the kind needs and lacks, or that is out
// of range. hasOther says whether the action names another security.
func (t *Terms) Check(hasOther bool) error {
	k := t.Kind
	combination := k.OffersRights() && k != Rights
	hasRatio := k.AdjustsPrice() && !k.IsDividend() || k == Merger
	needsOther := k == Distribution || k == SpinOff || k == Merger || k == Exchange || k == Funge
	for _, rule := range []struct {
		broken        bool
		column, needs string
	}{
		{hasRatio && !t.New.IsPositive(), "new", "a number above zero"},
		{hasRatio && !t.Old.IsPositive(), "old", "a number above zero"},
		{k == Buyback && !t.New.LessThan(t.Old), "new", "a number below old"},
		{combination && !t.Rights.IsPositive(), "rights", "a number above zero"},
		{t.Amount.IsNegative(), "amount", "a number that is not negative"},
		{(k.OffersRights() || k == Buyback || k == TenderOffer) && !t.Price.Valid, "price", "a number"},
		{t.Price.Decimal.IsNegative(), "price", "a number that is not negative"},
		{t.Fraction.IsNegative() || t.Fraction.IsPositive() && t.Fraction.GreaterThan(num.One), "fraction", "a number from 0 to 1"},
		{needsOther && !hasOther, "other_id", "the other security's id"},
		{k == TenderOffer && t.Until.IsZero(), "until", "the day on which it expires"},
	} {
		if rule.broken {
			return &TermsError{rule.column, fmt.Sprintf("an action of type %s needs %s in %s", k, rule.needs, rule.column)}
		}
	}
	return nil
}

// Portion returns the part of a bond issue that the action takes.
func (t *Terms) Portion() decimal.Decimal {
	if t.Fraction.IsZero() {
		return num.One
	}
	return t.Fraction
}
