package market

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/table"
)

// role is what a column of prices is to the scanner.
type role uint8

const (
	skipRole role = iota
	dateRole
	idRole
	closeRole
	volumeRole
)

// slack is how far past a chunk's last line the scanner may load whole words.
// What lies there never reaches a result, since every cell stops at a line end.
const slack = 32

// scanner turns lines of plain CSV into rows. It allocates only for a new id.
type scanner struct {
	roles  []role
	slots  *slotTable
	folder *datamap.Folder

	// The last date, as a file sorted by date repeats it.
	dateText [len("2024-12-31")]byte
	date     date.Date

	ids  map[string]*knownID
	last *knownID
}

// knownID is an id that a scanner has met. In a file that is sorted by date or
// by id, the id after it is nearly always the one that followed it last time.
type knownID struct {
	// head and tail are the id's first 16 bytes, and the masks say which count.
	head, headMask, tail, tailMask uint64
	text                           string
	next                           *knownID
	slot                           int32 // -1 if it depends on the date
}

func newScanner(roles []role, slots *slotTable, folder *datamap.Folder) *scanner {
	return &scanner{roles: roles, slots: slots, folder: folder, ids: map[string]*knownID{}, last: &knownID{}}
}

func word(text []byte, i int) uint64 { return binary.LittleEndian.Uint64(text[i:]) }

// scan fills a chunk's rows, and returns false at anything that is not plain.
// Each reader of a cell returns where it stopped, and a separator must stand there.
func (s *scanner) scan(c *chunk) bool {
	end, text, rows := len(c.text), c.text[:len(c.text)+slack], c.rows[:0]
	c.blanks = 0
	for i := 0; i < end; i++ {
		var row priceRow
		if text[i] == '\n' || text[i] == '\r' && text[i+1] == '\n' {
			i, rows = i+bytes.IndexByte(text[i:], '\n'), append(rows, row)
			c.blanks++
			continue
		}
		for column, role := range s.roles {
			if column > 0 {
				if text[i] != ',' {
					return false
				}
				i++
			}
			quoted := text[i] == '"'
			if quoted {
				i++
			}
			switch role {
			case dateRole:
				if written := [len(s.dateText)]byte(text[i:]); written != s.dateText {
					s.dateText = written
					s.date, _ = table.ISODate(s.dateText[:])
				}
				if row.date, i = s.date, i+len(s.dateText); row.date == 0 || i >= end {
					return false
				}
			case idRole:
				id := s.last.next
				if id == nil || !id.startsAt(text, i) {
					if id = s.lookUp(text, i); id == nil {
						return false
					}
				}
				if s.last, row.slot, i = id, id.slot, i+len(id.text); i >= end {
					return false
				}
			case closeRole:
				row.close, i = scanNumber(text, i)
			case volumeRole:
				row.volume, i = scanNumber(text, i)
			default:
				i = cellEnd(text, i)
			}
			if quoted {
				if text[i] != '"' {
					return false
				}
				i++
			}
		}
		if text[i] == '\r' {
			i++
		}
		if text[i] != '\n' {
			return false
		}
		if row.slot < 0 {
			row.slot = s.slots.of(s.folder.Rename(s.last.text, row.date))
		}
		rows = append(rows, row)
	}
	c.rows = rows
	return true
}

// endsCell holds the bytes at which a plain cell stops.
var endsCell = [256]bool{',': true, '\n': true, '\r': true, '"': true}

// cellEnd looks at eight bytes at a time for one that is no greater than a
// comma, as every byte that ends a cell is, and no digit or letter is.
func cellEnd(text []byte, i int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for {
		w := word(text, i)
		low := (w - ones*(','+1)) &^ w & highs
		if i += bits.TrailingZeros64(low) / 8; low != 0 {
			if endsCell[text[i]] {
				return i
			}
			i++
		}
	}
}

func (id *knownID) startsAt(text []byte, i int) bool {
	return word(text, i)&id.headMask == id.head && word(text, i+8)&id.tailMask == id.tail && endsCell[text[i+len(id.text)]]
}

// lookUp finds or adds the id at i, and returns nil for one that the general reader would tidy.
func (s *scanner) lookUp(text []byte, i int) *knownID {
	written := text[i:cellEnd(text, i)]
	id := s.ids[string(written)]
	if id == nil {
		if id = s.newID(text, i, string(written)); id == nil {
			return nil
		}
	}
	if len(written) <= 16 {
		s.last.next = id
	}
	return id
}

func (s *scanner) newID(text []byte, i int, written string) *knownID {
	if written == "" || table.Tidy(written) != written || !utf8.ValidString(written) {
		return nil
	}
	mask := func(length int) uint64 { return 1<<(8*uint(max(length, 0))) - 1 }
	id := &knownID{text: written, headMask: mask(len(written)), tailMask: mask(len(written) - 8), slot: -1}
	id.head, id.tail = word(text, i)&id.headMask, word(text, i+8)&id.tailMask
	if !s.folder.IsRenamed(written) {
		id.slot = s.slots.of(written)
	}
	s.ids[written] = id
	return id
}

// scanNumber reads digits with at most a minus sign and a point, or a missing
// value. At anything else it stops where there is no separator.
func scanNumber(text []byte, i int) (packed, int) {
	const room = maxUnits/10 - 1
	start := i
	if text[i] == '-' {
		i++
	}
	first, units, places := i, int64(0), 0
	for ; text[i]-'0' <= 9 && units <= room; i++ {
		units = units*10 + int64(text[i]-'0')
	}
	if i == first {
		if end := cellEnd(text, start); end == start || table.IsMissing(string(text[start:end])) {
			return 0, end
		}
		return 0, start
	}
	if text[i] == '.' && text[i+1]-'0' <= 9 {
		for i++; text[i]-'0' <= 9 && units <= room && places < maxPlaces; i++ {
			units, places = units*10+int64(text[i]-'0'), places+1
		}
	}
	if first > start {
		units = -units
	}
	return packShort(units, places), i
}
