package sample

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/action"
	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
)

const daysAQuarter = 91

// layOutFields puts each field in securities, in fundamentals or in its list's table.
func (w *world) layOutFields() {
	w.securities, w.fundamentals = newSheet("securities", "id"), newSheet("fundamentals", "date", "id")
	for w.field(w.fundamentals.Name) != nil {
		w.fundamentals.Name += "_more"
	}
	if w.bonds {
		w.securities.Columns = append(w.securities.Columns, termColumns...)
	}
	for _, f := range w.fields {
		switch {
		case f.list != nil || slices.Contains(w.securities.Columns, f.name):
		case f.kind == listKind:
			table := newSheet(f.name, "date", "id")
			for _, column := range f.columns {
				table.Columns = append(table.Columns, column.column())
			}
			w.lists, w.listSheets = append(w.lists, f), append(w.listSheets, table)
		case w.isFixed(f):
			w.fixed, w.securities.Columns = append(w.fixed, f), append(w.securities.Columns, f.name)
		default:
			w.changing, w.fundamentals.Columns = append(w.changing, f), append(w.fundamentals.Columns, f.name)
		}
	}
}

func (w *world) isFixed(f *field) bool {
	if f.kind == dateKind {
		return !w.isCallNotice(f) && (w.bonds || !f.low.Valid || f.isCalled(listingWords))
	}
	return f.kind == textKind || w.bonds && (f.kind == booleanKind && f.variesByLine() || f.name == "ex_dividend_days")
}

func (w *world) register(s *security) {
	row := []string{s.id}
	if w.bonds {
		row = append(row, w.terms(s)...)
	}
	for _, f := range w.fixed {
		if f.name == currencyField {
			row = append(row, string(s.currency))
		} else {
			row = append(row, w.cell(f, s, 0))
		}
	}
	w.securities.add(row...)
}

// quarterOf counts a company's own quarters, which begin on different days for different companies.
func (w *world) quarterOf(s *security, day date.Date) int {
	return (int(day)+seed.at(w.owners[s.place]).below(daysAQuarter))/daysAQuarter + 1
}

// report gives a security's changing fields once a quarter, and its lists once a year.
func (w *world) report(s *security) {
	quarter := w.quarterOf(s, w.today)
	if quarter == s.quarter {
		return
	}
	isNewYear := s.listed == w.today || quarter%4 == 0 && s.quarter != 0
	s.quarter = quarter
	row := []string{w.todayText, s.id}
	for _, f := range w.changing {
		row = append(row, w.cell(f, s, 0))
	}
	w.fundamentals.add(row...)
	for i := 0; isNewYear && i < len(w.lists); i++ {
		for line := range 2 + s.dice.named(w.lists[i].name).below(3) {
			row = row[:2]
			for _, f := range w.lists[i].columns {
				row = append(row, w.cell(f, s, line))
			}
			w.listSheets[i].add(row...)
		}
	}
}

// standing says where a security stands in a field today. A changing field's wanders about that of its place.
func (w *world) standing(f *field, s *security, line int) ppm {
	standing, d := w.standings[f][s.place], seed.named(f.name).at(w.owners[s.place])
	if line > 0 && (f.kind == textKind || !f.isTested()) && len(f.unwanted) == 0 {
		standing = d.at(-line).within(0, whole)
	}
	if s.isFund() && f.isTested() {
		return 0
	}
	for back := 0; back < 6 && !w.isFixed(f); back++ {
		standing += d.at(s.quarter - back).bell(25 * percent / 10)
	}
	if standing < 0 {
		return -standing
	}
	return min(standing, 2*whole-1-standing)
}

func (w *world) cell(f *field, s *security, line int) string {
	standing := w.standing(f, s, line)
	switch c := w.choices[f]; {
	case w.bonds && f.hint == nil && (f.name == "ex_dividend_days" || f.name == "first_coupon_date"):
		return ""
	case len(c.passing) > 0:
		return c.at(standing, w.failing())
	case f.kind == textKind:
		return s.company
	case f.kind == dateKind:
		return string(w.dateOf(f, s, standing).Append(nil))
	}
	return f.written(w.amountOf(f, s, standing))
}

func (w *world) amountOf(f *field, s *security, standing ppm) decimal.Decimal {
	own, measure := w.amounts[quantity(f.name)], f.measure()
	amount := num.Mul(own.natural(standing), own.factors[s.place])
	switch {
	case measure == scale && f.kind == sharesKind:
		return own.at(s.place).Mul(s.splits)
	case measure == scale:
		return amount
	case measure == faceAmount:
		return own.at(s.place).Mul((whole - s.repaid).decimal())
	}
	age := s.quarter - w.quarterOf(s, max(w.start, s.listed))
	shares := num.Mul(s.shares.Mul(s.splits), grown(age, s.dice.named("issuance").within(-8000, 8000)))
	worth := num.Mul(decimal.New(s.startPrice, -6), grown(age, s.dice.named("growth").within(-percent/2, 3*percent)))
	switch measure {
	case shareCount:
		return shares
	case floatCount:
		return shares.Mul(amount)
	case marketCap:
		if w.bonds {
			return num.Div(s.shares.Shift(2).Mul((whole + w.lead).decimal()), w.usualRate(s.currency))
		}
		return shares.Mul(decimal.New(s.price, -6))
	case perShare:
		return num.MulDiv(amount, worth, s.splits)
	}
	return amount.Mul(worth).Mul(s.shares)
}

// grown is what 1 becomes over some quarters, which may lie in the past, without ever reaching 0.
func grown(quarters int, rate ppm) decimal.Decimal {
	change := ppm(quarters) * rate
	if change < 0 {
		return (whole * whole / (whole - change)).decimal()
	}
	return (whole + change).decimal()
}

const listingWords = "listing listed ipo inception founded incorporated first"

func (w *world) isCallNotice(f *field) bool {
	return w.bonds && f.isCalled("call redemption") && f.isCalled("announced notice notified")
}

func (w *world) dateOf(f *field, s *security, standing ppm) date.Date {
	from := w.today
	if w.isFixed(f) {
		from = max(w.start, s.listed)
	}
	switch {
	case w.isCallNotice(f):
		if s.ending != nil && s.ending.Kind == action.Redemption {
			return s.ends
		}
		return 0
	case w.bonds && f.isCalled("call reset put conversion"):
		return max(s.maturity.AddMonths(-3), s.issued+1)
	case f.isCalled(listingWords) && s.listed > w.start:
		return s.listed
	}
	least, most := num.Int(-20*daysAYear), decimal.Zero
	if f.low.Valid {
		least = f.low.Decimal.Sub(f.low.Decimal.Abs().Mul(decimal.New(5, -1))).Sub(num.Int(30))
	} else if f.high.Valid {
		least = least.Add(f.high.Decimal)
	}
	if edge := decimal.Max(f.low.Decimal, f.high.Decimal); edge.IsPositive() || f.low.Valid && f.low.Decimal.IsZero() {
		most = edge.Add(num.Int(2 * daysAYear))
	}
	return max(from.AddDays(inDays(f.spread(least, most, w.failing())(standing))), 1)
}
