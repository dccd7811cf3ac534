package sample

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rulebook/rulebook/builtins/num"
)

// traits are what each place in the market is like at the start. A security
// that ends hands its place on to a new one, so the market stays fit for the rules.
type traits struct {
	*demands
	size int
	// owners gives each place the first place of its company.
	owners []int
	// failed marks the places that fail a limit, which then pass the later ones, so that each limit has names of its own to stop.
	failed    []bool
	standings map[*field][]ppm
	choices   map[*field]choices
	amounts   map[quantity]*amounts
}

// amounts is one quantity: a natural spread, and the factors that fit it to the limits.
type amounts struct {
	natural   func(ppm) decimal.Decimal
	standings []ppm
	factors   []decimal.Decimal
	// reluctance says how late it is chosen to fit a limit with.
	reluctance int
}

const (
	eagerly = iota
	readily
	reluctantly
	lastOfAll
	// spent is added once a limit depends on the quantity.
	spent
)

func (a *amounts) at(place int) decimal.Decimal {
	return num.Mul(a.natural(a.standings[place]), a.factors[place])
}

// scale multiplies a place's amount, or with a power of -1 divides it.
func (a *amounts) scale(place int, by decimal.Decimal, power int) {
	if power > 0 {
		a.factors[place] = num.Mul(a.factors[place], by)
	} else if by.IsPositive() {
		a.factors[place] = num.Div(a.factors[place], by)
	}
}

var (
	stockCloses = curveOf("12", "30", "55", "90", "150", "320")
	marketCaps  = curveOf("2e9", "3e9", "4e9", "5e9", "6e9", "7e9", "8e9", "10e9", "12e9", "14e9", "17e9", "20e9", "24e9", "29e9", "36e9",
		"45e9", "60e9", "80e9", "120e9", "220e9", "900e9")
	turnovers    = curveOf("0.002", "0.005", "0.012")
	yields       = curveOf("0.005", "0.015", "0.025", "0.035", "0.06")
	volatilities = curveOf("0.17", "0.24", "0.3", "0.45")
	terms        = curveOf("0.2", "2", "4", "6", "8", "10", "25")
)

func newTraits(d *demands, size int) *traits {
	t := &traits{demands: d, size: size, failed: make([]bool, size), standings: map[*field][]ppm{}, choices: map[*field]choices{}, amounts: map[quantity]*amounts{}}
	t.formCompanies()
	t.addMarketAmounts()
	for _, f := range d.fields {
		key := f.name
		if f.kind == ratingKind {
			key = string(ratingKind) // Agencies mostly agree.
		}
		t.standings[f] = t.drawStandings(key, f.variesByLine())
		if t.choices[f] = d.choicesFor(f); f.isNumeric() {
			reluctance := eagerly
			if f.measure() == scale {
				reluctance = reluctantly
			}
			if f.hint != nil || f.isTested() {
				reluctance += spent
			}
			t.addAmounts(quantity(f.name), f.natural(d.failing()), t.standings[f], reluctance)
		}
	}
	// Prices come first, then sizes, then what is in proportion to those.
	limits := slices.Clone(d.limits)
	slices.SortStableFunc(limits, func(a, b *limit) int {
		return cmp.Or(t.countEager(a)-t.countEager(b), len(a.powers)-len(b.powers))
	})
	for _, l := range limits {
		t.fit(l)
	}
	if !d.bonds && !slices.ContainsFunc(limits, func(l *limit) bool { return l.high.Valid && l.powers[sharesQuantity] != 0 }) {
		t.growGiant()
	}
	return t
}

// growGiant makes the largest company big enough for the caps to have work.
func (t *traits) growGiant() {
	giant, largest, total := 0, decimal.Zero, decimal.Zero
	for place := range t.size {
		worth := t.valueOf(powers{sharesQuantity: 1, closeQuantity: 1}, place)
		if total = total.Add(worth); worth.GreaterThan(largest) {
			giant, largest = place, worth
		}
	}
	part := decimal.Min(t.highestCap.Mul(decimal.New(13, -1)), decimal.New(3, -1))
	if wanted := num.MulDiv(total.Sub(largest), part, num.One.Sub(part)); largest.IsPositive() && wanted.GreaterThan(largest) {
		t.amounts[sharesQuantity].scale(giant, num.Div(wanted, largest), 1)
	}
}

func (t *traits) formCompanies() {
	another := whole - t.firstLines()
	for place := range t.size {
		if t.owners = append(t.owners, place); place > 0 && seed.named("company").at(place).chance(another) {
			t.owners[place] = t.owners[place-1]
		}
	}
}

func (t *traits) drawStandings(key string, byLine bool) []ppm {
	if byLine {
		return seed.named(key).standings(t.size)
	}
	companies := slices.Compact(slices.Clone(t.owners))
	drawn, standings := seed.named(key).standings(len(companies)), make([]ppm, t.size)
	for place, owner := range t.owners {
		company, _ := slices.BinarySearch(companies, owner)
		standings[place] = drawn[company]
	}
	return standings
}

func (t *traits) addAmounts(q quantity, natural func(ppm) decimal.Decimal, standings []ppm, reluctance int) {
	t.amounts[q] = &amounts{natural, standings, slices.Repeat([]decimal.Decimal{num.One}, t.size), reluctance}
}

func (t *traits) addMarketAmounts() {
	add := func(q quantity, c curve, reluctance int) {
		t.addAmounts(q, c.at, t.drawStandings(string(q), q == termQuantity), reluctance)
	}
	if add(closeQuantity, stockCloses, lastOfAll); t.bonds {
		add(closeQuantity, curveOf("100", "100"), lastOfAll+spent)
	}
	add(sharesQuantity, marketCaps, readily)
	add(turnoverQuantity, turnovers, eagerly)
	add(yieldQuantity, yields, eagerly)
	add(volatilityQuantity, volatilities, eagerly)
	add(termQuantity, terms, eagerly)
	for place := range t.size {
		t.amounts[sharesQuantity].factors[place] = num.Div(num.One, t.amounts[closeQuantity].at(place))
	}
}

func (t *traits) countEager(l *limit) (n int) {
	for q := range l.powers {
		if t.amounts[q].reluctance == eagerly {
			n++
		}
	}
	return n
}

// fit scales one of a limit's quantities, place by place, so that most places pass and the failing part does not.
func (t *traits) fit(l *limit) {
	quantities := l.quantities()
	knob := slices.MinFunc(quantities, func(a, b quantity) int {
		return cmp.Or(t.amounts[a].reluctance-t.amounts[b].reluctance, l.powers[b]-l.powers[a])
	})
	power, wanted := l.powers[knob], l.bounds
	if knob == termQuantity && l.low.Decimal.GreaterThan(num.One) {
		// Scaling all terms up to a high floor would give bonds that run for centuries.
		wanted.narrow(l.low.Decimal.Add(num.Int(10)), false)
	}
	var places []int
	values := make([]decimal.Decimal, t.size)
	for place := range t.size {
		if values[place] = t.valueOf(l.powers, place); values[place].IsPositive() && !t.failed[place] {
			places = append(places, place)
		}
	}
	if len(places) < 2 || power != 1 && power != -1 || t.bonds && knob == closeQuantity {
		return
	}
	slices.SortStableFunc(places, func(a, b int) int { return num.Cmp(values[a], values[b]) })
	sorted := make([]decimal.Decimal, len(places))
	for rank, place := range places {
		sorted[rank] = values[place]
	}
	targets := wanted.fitted(sorted, t.failing())
	move := func(place int, target decimal.Decimal) {
		change := num.Div(target, values[place])
		t.amounts[knob].scale(place, change, power)
		if knob == closeQuantity && len(quantities) == 1 {
			t.amounts[sharesQuantity].scale(place, change, -power) // A low price alone does not make a company small.
		}
	}
	for place, value := range values {
		if t.failed[place] && value.IsPositive() && l.excludes(value) {
			move(place, targets[len(targets)/2])
		}
	}
	for rank, place := range places {
		move(place, targets[rank])
		t.failed[place] = l.excludes(targets[rank])
	}
	for _, q := range quantities {
		if a := t.amounts[q]; a.reluctance < spent {
			a.reluctance += spent
		}
	}
}

// valueOf returns a product of quantities at a place, or 0 if one is not above zero.
func (t *traits) valueOf(p powers, place int) decimal.Decimal {
	value := num.One
	for _, q := range p.quantities() {
		amount := t.amounts[q].at(place)
		if !amount.IsPositive() {
			return decimal.Zero
		}
		for range p[q] {
			value = num.Mul(value, amount)
		}
		for range -p[q] {
			value = num.Div(value, amount)
		}
	}
	return value
}

// fitted moves rising numbers, as little as will do, so that the failing part lies outside each bound.
func (b bounds) fitted(sorted []decimal.Decimal, failing ppm) []decimal.Decimal {
	n, low, high := len(sorted), b.low.Decimal, b.high.Decimal
	out, half, two := max(int(failing.of(int64(n))), 1), decimal.New(5, -1), num.Int(2)
	fitted := make([]decimal.Decimal, n)
	for rank, value := range sorted {
		switch along := func(i, of int) ppm { return whole * ppm(2*i+1) / ppm(2*of) }; {
		case b.sides() == 2:
			fitted[rank] = b.spread(low.Mul(half), high.Mul(two), failing)(along(rank, n))
		case b.low.Valid && rank < out:
			fitted[rank] = along(rank, out).between(low.Mul(half), low)
		case b.low.Valid:
			fitted[rank] = decimal.Max(value, num.MulDiv(value, low, sorted[out-1]))
		case rank >= n-out:
			fitted[rank] = decimal.Max(value, along(rank-n+out, out).between(high, high.Mul(two)))
		default:
			fitted[rank] = decimal.Min(value, num.MulDiv(value, high, sorted[n-out]))
		}
	}
	return fitted
}
