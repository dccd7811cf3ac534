package action

import (
	"fmt"
	"slices"
	"strings"
)

// Kind is the type of a corporate action.
type Kind uint8

// The kinds of action, named as in the type column of the actions table.
const (
	Split Kind = iota + 1
	CapitalReduction
	ParValueChange
	StockDividend
	Dividend
	SpecialDividend
	Rights
	StockThenRights
	RightsThenStock
	StockAndRights
	Buyback
	Distribution
	SpinOff
	Merger
	Acquisition
	Delisting
	Nationalisation
	Bankruptcy
	TenderOffer
	Emergence
	TakeoverBid
	Exchange
	Redemption
	Default
	Flat
	Funge
)

var kindNames = []string{
	"", "split", "capital_reduction", "par_value_change", "stock_dividend", "dividend", "special_dividend",
	"rights", "stock_then_rights", "rights_then_stock", "stock_and_rights", "buyback", "distribution", "spin_off",
	"merger", "acquisition", "delisting", "nationalisation", "bankruptcy", "tender_offer", "emergence",
	"takeover_bid", "exchange", "redemption", "default", "flat", "funge",
}

// KindNames returns the name of every kind.
func KindNames() []string { return slices.Clone(kindNames[1:]) }

// ParseKind returns the kind with a name.
func ParseKind(name string) (Kind, error) {
	if i := slices.Index(kindNames, name); i > 0 {
		return Kind(i), nil
	}
	return 0, fmt.Errorf("%q is not a type of action; the types are %s", name, strings.Join(KindNames(), ", "))
}

func (k Kind) String() string {
	if int(k) >= len(kindNames) {
		return ""
	}
	return kindNames[k]
}

// MarshalText writes the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a kind's name.
func (k *Kind) UnmarshalText(text []byte) (err error) {
	*k, err = ParseKind(string(text))
	return err
}

// ChangesShareCount reports whether the action only turns old shares into a
// different number of new ones. Share counts and past dividends are restated
// for these kinds and no others.
func (k Kind) ChangesShareCount() bool { return k >= Split && k <= StockDividend }

// IsDividend reports whether the action is a cash dividend, ordinary or special.
func (k Kind) IsDividend() bool { return k == Dividend || k == SpecialDividend }

// OffersRights reports whether the action lets holders buy new shares.
func (k Kind) OffersRights() bool { return k >= Rights && k <= StockAndRights }

// AdjustsPrice reports whether the stock trades on at an adjusted price.
func (k Kind) AdjustsPrice() bool { return k >= Split && k <= SpinOff }

// EndsStock reports whether the stock is gone afterwards, whatever an index does.
func (k Kind) EndsStock() bool { return k >= Merger && k <= Bankruptcy }

// IsForBonds reports whether only bonds have this kind of action.
func (k Kind) IsForBonds() bool { return k >= Exchange }

// Order is the action's place among those of one open: share-count changes,
// dividends, special dividends, rights, buybacks, distributions, spin-offs,
// then endings. Kinds with the same Order go by the security's id.
func (k Kind) Order() int {
	switch {
	case k.ChangesShareCount():
		return int(Split)
	case k.OffersRights():
		return int(Rights)
	case k.EndsStock(), k == TenderOffer:
		return int(Merger)
	}
	return int(k)
}
