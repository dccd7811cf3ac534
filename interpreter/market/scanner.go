package market

import (
	"bytes"
	"slices"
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
	// usualOrder is set if the columns start with date, id and close, and no other is wanted.
	usualOrder bool

	// The last date, as a file sorted by date repeats it.
	dateHead, dateTail uint64
	date               date.Date

	ids  map[string]*knownID
	last *knownID
	// inQuotes is a member so that the test for a quotation mark stays a branch,
	// which is predicted, and does not become a step that the next cell waits for.
	inQuotes bool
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
	usual := slices.Equal(roles[:3], []role{dateRole, idRole, closeRole}) && !slices.Contains(roles, volumeRole)
	return &scanner{usualOrder: usual, roles: roles, slots: slots, folder: folder, ids: map[string]*knownID{}, last: &knownID{}}
}

// scan fills a chunk's rows, and returns false at anything that is not plain.
// Each reader of a cell returns where it stopped, and a separator must stand there.
func (s *scanner) scan(c *chunk) bool {
	end, text, rows := len(c.text), c.text[:len(c.text)+slack], c.rows[:0]
	c.blanks, s.inQuotes = 0, false
	for i := 0; i < end; i++ {
		if s.usualOrder {
			if rows, i = s.scanUsual(rows, text, i, end); i == end {
				break
			}
		}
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
			if text[i] == '"' {
				i, s.inQuotes = i+1, true
			}
			switch role {
			case dateRole:
				const length = len("2024-12-31")
				if head, tail := word(text, i), word(text, i+length-8); head != s.dateHead || tail != s.dateTail {
					s.dateHead, s.dateTail = head, tail
					s.date, _ = table.ISODate(text[i : i+length])
				}
				if row.date, i = s.date, i+length; row.date == 0 {
					return false
				}
			case idRole:
				id := s.last.next
				if id == nil || !id.startsAt(text, i) {
					if id = s.lookUp(text, i); id == nil {
						return false
					}
				}
				s.last, row.slot, i = id, id.slot, i+len(id.text)
			case closeRole:
				row.close, i = scanNumber(text, i)
			case volumeRole:
				row.volume, i = scanNumber(text, i)
			default:
				i = cellEnd(text, i)
			}
			if s.inQuotes {
				if text[i] != '"' {
					return false
				}
				i, s.inQuotes = i+1, false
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

// scanUsual takes lines for as long as they are the most usual kind: the last line's date, the expected id,
// a close, and unquoted columns that are not wanted. It returns the start of the first line that it leaves to scan.
func (s *scanner) scanUsual(rows []priceRow, text []byte, i, end int) ([]priceRow, int) {
	const dateLength = len("2024-12-31")
	skipped, last := len(s.roles)-3, s.last
lines:
	for i < end && s.date != 0 && word(text, i) == s.dateHead && word(text, i+dateLength-8) == s.dateTail && text[i+dateLength] == ',' {
		id, at := last.next, i+dateLength+1
		if id == nil || id.slot < 0 || !id.startsAt(text, at) || text[at+len(id.text)] != ',' {
			break
		}
		price, at := scanNumber(text, at+len(id.text)+1)
		for range skipped {
			if text[at] != ',' {
				break lines
			}
			at = cellEnd(text, at+1)
		}
		if text[at] == '\r' {
			at++
		}
		if text[at] != '\n' {
			break
		}
		rows, last, i = append(rows, priceRow{close: price, date: s.date, slot: id.slot}), id, at+1
	}
	s.last = last
	return rows, i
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
	id := &knownID{text: written, headMask: lowBytes(len(written)), tailMask: lowBytes(max(len(written)-8, 0)), slot: -1}
	id.head, id.tail = word(text, i)&id.headMask, word(text, i+8)&id.tailMask
	if !s.folder.IsRenamed(written) {
		id.slot = s.slots.of(written)
	}
	s.ids[written] = id
	return id
}
