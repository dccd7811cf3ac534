package calendar

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

// A market is the rules from which a built-in calendar is made.
type market struct {
	name                string
	aliases             []string
	firstYear, lastYear int
	holidays            func(year int) []date.Date
	closures            []string // days that no rule gives
	earlyCloses         func(*Calendar) map[date.Date]TimeOfDay

	once     sync.Once
	calendar *Calendar
}

var markets = []*market{&nyse, &sifma, &target, &london, {name: "weekdays", firstYear: 1900, lastYear: 2199}}

// Named returns a built-in calendar by its name, in any case:
//
//	NYSE      1990–2035  the New York Stock Exchange
//	SIFMA     2000–2035  the US bond market
//	TARGET    2000–2035  the euro payment system
//	London    2000–2035  the London Stock Exchange; also LSE
//	weekdays  1900–2199  every Monday to Friday
//
// Future years follow today's rules.
func Named(name string) (*Calendar, error) {
	matches := func(known string) bool { return strings.EqualFold(known, name) }
	for _, m := range markets {
		if matches(m.name) || slices.ContainsFunc(m.aliases, matches) {
			m.once.Do(func() { m.calendar = m.build() })
			return m.calendar, nil
		}
	}
	return nil, fmt.Errorf("%q is not a calendar; the calendars are %s", name, strings.Join(Names(), ", "))
}

// Names returns the name of every built-in calendar.
func Names() []string {
	names := make([]string, len(markets))
	for i, m := range markets {
		names[i] = m.name
	}
	return names
}

func (m *market) build() *Calendar {
	var holidays []date.Date
	for _, day := range m.closures {
		holidays = append(holidays, date.MustParse(day))
	}
	for year := m.firstYear; m.holidays != nil && year <= m.lastYear; year++ {
		holidays = append(holidays, m.holidays(year)...)
	}
	c := weekdaysLess(m.name, date.New(m.firstYear, time.January, 1), date.New(m.lastYear, time.December, 31), holidays)
	if m.earlyCloses != nil {
		c.earlyCloses = m.earlyCloses(c)
	}
	return c
}
