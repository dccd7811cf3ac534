package live

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/interpreter/market"
)

// tick is a price or an exchange rate. It is good until the next line is parsed.
type tick struct {
	at    instant
	id    []byte
	price num.Scaled
	// A heartbeat has only a time.
	isHeartbeat bool
}

// pair reads an id such as EUR/USD.
func (t *tick) pair() (currencyPair, bool) {
	notCapital := func(r rune) bool { return r < 'A' || r > 'Z' }
	from, to, _ := bytes.Cut(t.id, []byte("/"))
	if len(from) != 3 || len(to) != 3 || bytes.Equal(from, to) || bytes.ContainsFunc(from, notCapital) || bytes.ContainsFunc(to, notCapital) {
		return currencyPair{}, false
	}
	return currencyPair{market.Currency(from), market.Currency(to)}, true
}

// field is a part of a tick. An exchange rate may have from, to and rate in the place of id and price.
type field int

const (
	timeField field = iota
	idField
	priceField
	fromField
	toField
	rateField
	otherField
)

var fieldNames = []string{"time", "id", "price", "from", "to", "rate"}

func fieldNamed(name []byte) field {
	for f, known := range fieldNames {
		if len(name) == len(known) && strings.EqualFold(string(name), known) {
			return field(f)
		}
	}
	return otherField
}

// parser reads lines of CSV or JSON. Plain ones take a fast path with no
// allocation; whatever is quoted, escaped or nested goes to the standard library.
type parser struct {
	day       date.Date
	zone      *time.Location
	columns   []field
	separator byte
	cells     [otherField + 1][]byte
	tick      tick
	// second is the text of the last time, less its fraction, and secondAt its value.
	second, scratch []byte
	secondAt        instant
}

func newParser(day date.Date, zone *time.Location) parser {
	return parser{day: day, zone: zone, separator: ',', columns: []field{timeField, idField, priceField}}
}

// parse returns no tick for a blank line or a header.
func (p *parser) parse(line []byte) (_ *tick, err error) {
	clear(p.cells[:])
	switch line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff"))); {
	case len(line) == 0:
		return nil, nil
	case line[0] == '{':
		if !p.splitPlainJSON(line) {
			err = p.splitJSON(line)
		}
	default:
		err = p.splitCSV(line)
	}
	if err == nil {
		err = p.readCells()
	}
	if err != nil && p.readHeader(line) {
		return nil, nil
	}
	return &p.tick, err
}

func (p *parser) readCells() (err error) {
	t, price := &p.tick, p.cells[priceField]
	if t.at, err = p.readTime(p.cells[timeField]); err != nil {
		return err
	}
	if t.id = p.cells[idField]; len(t.id) == 0 && len(p.cells[fromField]) > 0 {
		t.id = slices.Concat(p.cells[fromField], []byte("/"), p.cells[toField])
	}
	if len(price) == 0 {
		price = p.cells[rateField]
	}
	if t.isHeartbeat = len(t.id) == 0 && len(price) == 0; !t.isHeartbeat {
		t.price, err = readPrice(price)
	}
	return err
}

func csvCells(line []byte, separator byte) ([]string, error) {
	reader := csv.NewReader(bytes.NewReader(line))
	reader.Comma, reader.TrimLeadingSpace = rune(separator), separator != '\t'
	return reader.Read()
}

func (p *parser) readHeader(line []byte) bool {
	separator := byte(',')
	if i := bytes.IndexAny(line, ",;\t"); i >= 0 {
		separator = line[i]
	}
	names, _ := csvCells(line, separator) // With no names, it is no header.
	columns := make([]field, len(names))
	for i, name := range names {
		columns[i] = fieldNamed([]byte(strings.TrimSpace(name)))
	}
	if !slices.Contains(columns, timeField) || !slices.Contains(columns, priceField) && !slices.Contains(columns, rateField) {
		return false
	}
	p.columns, p.separator = columns, separator
	return true
}

var errExtraCells = errors.New("it has more cells than there are columns")

// splitCSV refuses extra cells, which may be the rest of a price such as 1,234.5.
func (p *parser) splitCSV(line []byte) error {
	if bytes.IndexByte(line, '"') >= 0 {
		cells, err := csvCells(line, p.separator)
		if err != nil {
			return errors.New("its quotes do not match")
		} else if len(cells) > len(p.columns) {
			return errExtraCells
		}
		for i, cell := range cells {
			p.cells[p.columns[i]] = []byte(strings.TrimSpace(cell))
		}
		return nil
	}
	for _, column := range p.columns {
		cell, rest, more := bytes.Cut(line, []byte{p.separator})
		if p.cells[column], line = bytes.TrimSpace(cell), rest; !more {
			return nil
		}
	}
	return errExtraCells
}

// splitPlainJSON reads an object of simple texts and numbers, and reports whether the line is one.
func (p *parser) splitPlainJSON(line []byte) bool {
	if bytes.IndexByte(line, '\\') >= 0 {
		return false
	}
	for rest := line[1:]; ; rest = rest[1:] {
		var name, value []byte
		if name, rest = plainValue(rest, false); name == nil || rest[0] != ':' {
			return false
		}
		if value, rest = plainValue(rest[1:], true); value == nil {
			return false
		}
		if p.cells[fieldNamed(name)] = value; rest[0] != ',' {
			return string(rest) == "}"
		}
	}
}

// plainValue returns a text or number, or nil. The rest starts after any spaces, and is not empty.
func plainValue(text []byte, orNumber bool) (value, rest []byte) {
	if text = skipSpaces(text); len(text) > 0 && text[0] == '"' {
		value, rest, _ = bytes.Cut(text[1:], []byte(`"`))
	} else if orNumber {
		end := 0
		for end < len(text) && (text[end] >= '0' && text[end] <= '9' || text[end] == '.') {
			end++
		}
		value, rest = text[:end], text[end:]
	}
	if rest = skipSpaces(rest); len(value) == 0 || len(rest) == 0 {
		return nil, nil
	}
	return value, rest
}

func skipSpaces(text []byte) []byte {
	for len(text) > 0 && text[0] == ' ' {
		text = text[1:]
	}
	return text
}

func (p *parser) splitJSON(line []byte) error {
	var members struct{ Time, ID, Price, From, To, Rate json.RawMessage }
	if json.Unmarshal(line, &members) != nil {
		return errors.New("it is not valid JSON")
	}
	for f, value := range [...]json.RawMessage{members.Time, members.ID, members.Price, members.From, members.To, members.Rate} {
		var text string
		if p.cells[f] = value; json.Unmarshal(value, &text) == nil {
			p.cells[f] = []byte(text)
		}
	}
	return nil
}

func readPrice(text []byte) (num.Scaled, error) {
	const safeDigits = 18
	units, exponent, point := int64(0), int32(0), bytes.IndexByte(text, '.')
	plain := len(text) > 0 && len(text) <= safeDigits && point != 0
	for i := 0; i < len(text) && plain; i++ {
		if i == point {
			exponent = int32(point + 1 - len(text))
		} else {
			units, plain = units*10+int64(text[i]-'0'), text[i] >= '0' && text[i] <= '9'
		}
	}
	if plain {
		return num.NewScaled(units, exponent), nil
	}
	price, err := num.Parse(string(text))
	return num.ScaledFrom(price), err
}

// readTime parses each second once, since a feed has many ticks in it.
func (p *parser) readTime(text []byte) (instant, error) {
	whole, fraction := text, instant(0)
	if point := bytes.IndexByte(text, '.'); point >= 0 {
		end := point + 1
		for unit := instant(time.Second / 10); end < len(text) && text[end] >= '0' && text[end] <= '9'; end, unit = end+1, unit/10 {
			fraction += unit * instant(text[end]-'0')
		}
		p.scratch = append(append(p.scratch[:0], text[:point]...), text[end:]...)
		whole = p.scratch
	}
	if len(whole) == 0 || !bytes.Equal(whole, p.second) {
		at, ok := p.readSecond(string(whole))
		if !ok {
			return 0, fmt.Errorf("%.40q is not a time", text)
		}
		p.second, p.secondAt = append(p.second[:0], whole...), at
	}
	return p.secondAt + fraction, nil
}

// readSecond takes a time with no offset to be in the spec's zone, and one with no date to be of the day.
func (p *parser) readSecond(text string) (instant, bool) {
	if !strings.Contains(text[:min(len(text), 5)], "-") {
		text = p.day.String() + "T" + text
	}
	text = strings.Replace(text, " ", "T", 1)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", "2006-01-02T15:04"} {
		// Nanoseconds overflow some centuries away, and could come round to the day.
		if t, err := time.ParseInLocation(layout, text, p.zone); err == nil {
			return instant(t.UnixNano()), t.Year() > 1700 && t.Year() < 2200
		}
	}
	return 0, false
}
