package sample

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/builtins/rating"
	"github.com/rulebook/rulebook/dsl"
)

// readOrder reads the test that one side is greater than the other, or at least as great.
func (r *reader) readOrder(greater, lesser *dsl.Expression, strictly bool, w wish) {
	if w == mostlyFalse {
		greater, lesser, strictly, w = lesser, greater, !strictly, mostlyTrue
	}
	for _, read := range []func(subject, other *dsl.Expression, c comparison) bool{r.readRatings, r.readDates, r.readStanding, r.readAmounts} {
		if read(greater, lesser, comparison{true, strictly, w != either}) || read(lesser, greater, comparison{false, strictly, w != either}) {
			return
		}
	}
	if r.looksAcross(greater) || r.looksAcross(lesser) {
		r.expectPassing(w, 25*percent)
	} else {
		r.expectPassing(w, 60*percent)
	}
}

// looksAcross reports whether an expression measures a name against the others.
func (r *reader) looksAcross(e *dsl.Expression) bool {
	e = r.resolve(e)
	return isCall(e, "across zscore") || slices.ContainsFunc(e.Operands, r.looksAcross)
}

// comparison says how a subject stands to the other side. One that does not bind only shows the subject's scale.
type comparison struct{ above, strictly, binds bool }

func (r *reader) expectPassing(w wish, part ppm) {
	if w != either {
		r.screened = r.screened.times(part)
	}
}

func (r *reader) readRatings(subject, other *dsl.Expression, c comparison) bool {
	if subject = r.core(subject); isCall(subject, "best_rating worst_rating middle_rating") {
		for _, operand := range subject.Operands {
			r.readRatings(operand, other, c)
		}
		return true
	}
	f, texts := r.fieldOf(subject), r.texts(other)
	if f == nil || f.kind != ratingKind || len(texts) != 1 {
		return false
	}
	bound, _ := rating.Parse(texts[0]) // The plan has been checked.
	for _, grade := range rating.Scale() {
		if c.binds && (grade == bound && c.strictly || grade != bound && (rating.Best(grade, bound) == grade) != c.above) {
			f.mention(mostlyFalse, grade.String())
		}
	}
	return true
}

// readDates reads a date field against a day, and the days between it and today against a number.
func (r *reader) readDates(subject, other *dsl.Expression, c comparison) bool {
	offset, ok := r.daysAhead(other)
	if span := r.core(subject); span.Kind == dsl.Binary && span.Text == "-" || isCall(span, "year_fraction") {
		length, isNumber := r.constant(other)
		later, earlier := span.Operands[0], span.Operands[1]
		if span.Kind == dsl.Call {
			later, earlier, length = earlier, later, length.Mul(num.Int(daysAYear))
		}
		if today, isDay := r.daysAhead(earlier); isDay && isNumber {
			subject, offset, ok = later, today+inDays(length), true
		} else if today, isDay := r.daysAhead(later); isDay && isNumber {
			subject, offset, ok, c.above = earlier, today-inDays(length), true, !c.above
		}
	}
	f := r.fieldOf(subject)
	switch {
	case f == nil || f.kind != dateKind:
		return false
	case !ok || !c.binds:
	case r.bonds && f.name == maturityColumn:
		r.limit(product{num.One, powers{termQuantity: 1}}, num.Div(num.Int(offset), num.Int(daysAYear)), c.above)
	default:
		f.narrow(num.Int(offset), c.above)
	}
	return true
}

// daysAhead returns roughly how far after today a date lies.
func (r *reader) daysAhead(e *dsl.Expression) (int, bool) {
	switch e = r.core(e); {
	case e.Kind == dsl.Name:
		return 0, e.Text == "today" || e.Text == "effective_date"
	case e.Kind == dsl.TextLiteral:
		day, err := date.Parse(e.Text)
		return day.DaysSince(r.start), err == nil
	case isCall(e, "month_end"):
		return r.daysAhead(e.Operands[0])
	case e.Kind == dsl.Binary && (e.Text == "+" || e.Text == "-"):
		from, isDay := r.daysAhead(e.Operands[0])
		length, isPeriod := r.period(e.Operands[1])
		if e.Text == "-" {
			length = -length
		}
		return from + length, isDay && isPeriod
	}
	return 0, false
}

const daysAYear = 365

var periodDays = map[string]decimal.Decimal{"days": num.One, "business_days": decimal.New(146, -2), "months": decimal.New(305, -1), "years": decimal.New(36525, -2)}

// period returns roughly how many calendar days a period has.
func (r *reader) period(e *dsl.Expression) (int, bool) {
	if e = r.resolve(e); !isCall(e, "days business_days months years") {
		return 0, false
	}
	n, ok := r.constant(e.Operands[0])
	return inDays(n.Mul(periodDays[e.Text])), ok
}

func inDays(n decimal.Decimal) int {
	return n.Sign() * int(decimal.Min(n.Abs(), num.Int(100*daysAYear)).IntPart())
}

// readStanding reads the tests of a name's place among the others, and of its record, which no scale can be fitted to.
func (r *reader) readStanding(subject, other *dsl.Expression, c comparison) bool {
	n, ok := r.constant(other)
	part := ppm(counted(n.Shift(2))) * percent
	switch subject = r.core(subject); {
	case !ok:
		return false
	case subject.Text == "rank" && r.fieldOf(subject) == nil:
		if r.ranked = max(r.ranked, counted(n)); c.binds {
			r.expectPassing(mostlyTrue, 80*percent)
		}
	case subject.Text == "days_listed":
		r.lookBack = max(r.lookBack, inDays(n.Mul(periodDays["business_days"])))
	case isCall(subject, "percentile coverage"):
		if subject.Text == "coverage" {
			part = part.times(part).times(part)
		}
		if c.above {
			part = whole - part
		}
		if c.binds {
			r.expectPassing(mostlyTrue, min(max(part, 10*percent), whole))
		}
	default:
		return isCall(subject, "len")
	}
	return true
}
