package dsl

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rulebook/rulebook/builtins/date"
)

const (
	maxPhraseBytes = 4000
	maxPhraseDepth = 8
	maxMove        = 400
)

type phraseSyntax struct {
	Day        *daySyntax         `parser:"@@"`
	Exceptions []*exceptionSyntax `parser:"( 'or' @@ )*"`
}

type daySyntax struct {
	Grouped  *phraseSyntax   `parser:"  '(' @@ ')'"`
	Dates    []string        `parser:"| @Date+"`
	Every    *unitSyntax     `parser:"| ( 'every' | 'each' ) @@"`
	Yearly   *monthDaySyntax `parser:"| @@"`
	Nth      *nthSyntax      `parser:"| @@"`
	Relative *relativeSyntax `parser:"| @@"`
	Anchor   string          `parser:"| @( 'selection' | 'weighting' | 'fixing' | 'effective' | 'date' | 'until' )"`
}

type unitSyntax struct {
	Business bool   `parser:"  @( 'business' | 'trading' ) ( 'day' | 'days' )"`
	Word     string `parser:"| 'calendar'? @( 'day' | 'days' | 'week' | 'weeks' | 'month' | 'months' | Weekday )"`
}

type monthDaySyntax struct {
	Month string `parser:"@Month"`
	Day   string `parser:"@( Number | Ordinal )"`
}

type nthSyntax struct {
	Place   []string    `parser:"( @Ordinal @'last'? | @'last' )"`
	Unit    *unitSyntax `parser:"@@? ( 'of' | 'in' )"`
	Months  []string    `parser:"( @Month+"`
	Regular string      `parser:"| ( 'every' | 'each' ) @( 'month' | 'quarter' | 'year' ) )"`
}

type relativeSyntax struct {
	Count string      `parser:"@Number?"`
	Unit  *unitSyntax `parser:"@@"`
	Side  string      `parser:"@( 'before' | 'after' )"`
	Day   *daySyntax  `parser:"@@"`
}

type exceptionSyntax struct {
	Roll  string          `parser:"  @( 'next' | 'following' | 'previous' | 'preceding' ) ( 'business' | 'trading' ) 'day'"`
	Count string          `parser:"| @Number"`
	Unit  *unitSyntax     `parser:"  @@"`
	Way   string          `parser:"  @( 'earlier' | 'later' ) 'if' 'that' 'is'"`
	On    *monthDaySyntax `parser:"  @@"`
}

var phraseParser = sync.OnceValue(func() *participle.Parser[phraseSyntax] {
	words := func(names []string) string { return `(?:` + strings.Join(names, "|") + `)` }
	return participle.MustBuild[phraseSyntax](
		participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
			{Name: "filler", Pattern: `[\s,]+|(?:the|and)\b`},
			{Name: "Date", Pattern: `\d{4}-\d\d-\d\d`},
			{Name: "Ordinal", Pattern: `(?:\d\d?(?:st|nd|rd|th)|` + words(ordinalNames) + `)\b`},
			{Name: "Number", Pattern: `\d+`},
			{Name: "Month", Pattern: words(monthNames) + `\b`},
			{Name: "Weekday", Pattern: words(weekdayNames) + `s?\b`},
			{Name: "Word", Pattern: `[a-z_]+|.`},
		})),
		participle.UseLookahead(0),
	)
})

var phraseWords = slices.Concat(weekdayNames, monthNames, ordinalNames, strings.Fields(
	"or every each selection weighting fixing effective date until business trading calendar day days week weeks month months "+
		"last of in quarter year before after next following previous preceding earlier later if that is"))

const phraseExamples = `Date phrases read like "last business day of march, september", "third friday of june, or the previous business day",
"15th of march, september, or the next business day", "5 business days before effective" or "every business day".`

// ParsePhrase reads a date phrase from a text value.
func ParsePhrase(v *Value) (*Phrase, *Diagnostic) {
	problem := &Diagnostic{Summary: "Invalid date phrase", Range: v.Range, Remedy: phraseExamples}
	if len(v.Text) > maxPhraseBytes || strings.Count(v.Text, "(") > maxPhraseDepth {
		problem.Detail = fmt.Sprintf("A phrase may have %d characters and %d parentheses.", maxPhraseBytes, maxPhraseDepth)
		return nil, problem
	}
	text := strings.ToLower(v.Text)
	syntax, err := phraseParser().ParseString("", text)
	if unexpected := new(participle.UnexpectedTokenError); errors.As(err, &unexpected) {
		return nil, unexpectedWord(problem, v, text, unexpected.Unexpected)
	}
	phrase := &Phrase{Range: v.Range}
	if err == nil {
		err = syntax.build(phrase)
	}
	if err != nil {
		problem.Detail = sentence(err)
		return nil, problem
	}
	return phrase, nil
}

func unexpectedWord(problem *Diagnostic, v *Value, text string, token lexer.Token) *Diagnostic {
	if token.EOF() {
		problem.Detail = "The phrase ends too early."
		return problem
	}
	from := utf8.RuneCountInString(text[:token.Pos.Offset])
	problem.Range = mapText(v).characters(from, from+utf8.RuneCountInString(token.Value))
	problem.Detail = fmt.Sprintf("%q cannot stand here.", token.Value)
	if !slices.Contains(phraseWords, token.Value) {
		problem.Remedy = joinPresent("\n", Suggest(token.Value, phraseWords), phraseExamples)
	}
	return problem
}

func (s *phraseSyntax) build(p *Phrase) error {
	if err := s.Day.build(p); err != nil {
		return err
	}
	for _, exception := range s.Exceptions {
		move, err := exception.move()
		if err != nil {
			return err
		}
		p.Moves = append(p.Moves, move)
	}
	return nil
}

func (s *exceptionSyntax) move() (Move, error) {
	if s.Roll != "" {
		move, err := newMove("1", BusinessDay, s.Roll == "previous" || s.Roll == "preceding")
		move.IfClosed = true
		return move, err
	}
	move, err := newMove(s.Count, s.Unit.unit(), s.Way == "earlier")
	if err == nil {
		move.IfMonth, move.IfDay, err = s.On.day()
	}
	return move, err
}

func (s *daySyntax) build(p *Phrase) error {
	switch {
	case s.Grouped != nil:
		return s.Grouped.build(p)
	case s.Every != nil:
		p.Recurring = &Recurring{Unit: s.Every.unit(), Months: everyNthMonth(1)}
		return p.Recurring.check()
	case s.Yearly != nil:
		month, day, err := s.Yearly.day()
		p.Recurring = &Recurring{Nth: day, Unit: CalendarDay, Months: []time.Month{month}}
		return err
	case s.Nth != nil:
		return s.Nth.build(p)
	case s.Relative != nil:
		move, err := newMove(s.Relative.Count, s.Relative.Unit.unit(), s.Relative.Side == "before")
		if err == nil {
			err = s.Relative.Day.build(p)
		}
		p.Moves = append(p.Moves, move)
		return err
	}
	p.Anchor = s.Anchor
	for _, text := range s.Dates {
		d, err := date.Parse(text)
		if err != nil {
			return err
		}
		p.Dates = append(p.Dates, d)
	}
	p.Dates = slices.Compact(slices.Sorted(slices.Values(p.Dates)))
	return nil
}

func (s *nthSyntax) build(p *Phrase) error {
	r := &Recurring{Nth: max(number(s.Place[0]), 1), Unit: CalendarDay}
	if s.Unit != nil {
		r.Unit = s.Unit.unit()
	}
	fromEnd := slices.Contains(s.Place, "last")
	if fromEnd {
		r.Nth = -r.Nth
	}
	for _, name := range s.Months {
		r.Months = append(r.Months, monthNamed(name))
	}
	r.Months = slices.Compact(slices.Sorted(slices.Values(r.Months)))
	if length := map[string]int{"month": 1, "quarter": 3, "year": 12}[s.Regular]; length > 0 {
		// The first Monday of a quarter is in its first month and the last in its last, but "third Friday" is often meant of the last.
		if _, isWeekday := r.Unit.Weekday(); isWeekday && length > 1 && r.Nth > 1 {
			return fmt.Errorf("it is not clear which month of the %s is meant; name the months, as in \"of march, june, september, december\"", s.Regular)
		}
		r.Months = everyNthMonth(length)
		for i := 0; !fromEnd && i < len(r.Months); i++ {
			r.Months[i] -= time.Month(length - 1)
		}
	}
	p.Recurring = r
	if s.Place[0] != "last" && number(s.Place[0]) == 0 {
		return errors.New("days are counted from the first")
	}
	return r.check()
}

func (r *Recurring) check() error {
	most := map[Unit]int{BusinessDay: 18, CalendarDay: 31}[r.Unit]
	if _, ok := r.Unit.Weekday(); ok {
		most = 4
	}
	if most == 0 {
		return fmt.Errorf("the phrase does not say which day of the %s it means", r.Unit)
	}
	if max(r.Nth, -r.Nth) > most {
		return fmt.Errorf("not every month has a %s %s; count back from the last instead", ordinal(max(r.Nth, -r.Nth)), r.Unit)
	}
	return nil
}

func everyNthMonth(n int) []time.Month {
	var months []time.Month
	for m := time.Month(n); m <= time.December; m += time.Month(n) {
		months = append(months, m)
	}
	return months
}

func (s *unitSyntax) unit() Unit {
	if s.Business {
		return BusinessDay
	}
	return Unit(strings.TrimSuffix(s.Word, "s"))
}

func (s *monthDaySyntax) day() (time.Month, int, error) {
	const leapYear = 2000
	month, day := monthNamed(s.Month), number(s.Day)
	if !date.Valid(leapYear, month, day) {
		return 0, 0, fmt.Errorf("there is no %s %s", s.Month, s.Day)
	}
	return month, day, nil
}

func monthNamed(name string) time.Month { return time.Month(slices.Index(monthNames, name) + 1) }

// number reads 3, 3rd or third, and gives 0 for anything else.
func number(word string) int {
	if n, err := strconv.Atoi(strings.TrimRight(word, "stndrh")); err == nil {
		return n
	}
	return slices.Index(ordinalNames, word) + 1
}

func newMove(count string, unit Unit, back bool) (Move, error) {
	n := 1
	if count != "" {
		n = number(count)
	}
	if n < 1 || n > maxMove {
		return Move{}, fmt.Errorf("a move counts from 1 to %d, not %s", maxMove, count)
	}
	if back {
		n = -n
	}
	return Move{Count: n, Unit: unit}, nil
}
