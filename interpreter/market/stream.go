package market

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/table"
)

// This file and scanner.go are the fast path for prices. A worker for each core
// reads and hashes the next chunk of whole lines, turns it into rows of integers,
// and stores those when its turn comes.
//
// The fast path words no error. At anything but plain CSV it gives up with
// [datamap.ErrNotPlain], and the general reader starts again from the top.

// chunkSize is large enough that workers seldom have to wake each other. Tests lower it.
var chunkSize = 1 << 20

// maxWorkers is more than can take turns at reading.
const maxWorkers = 8

// chunk is some whole lines, and the rows made of them: one a line, blank or not.
type chunk struct {
	text   []byte
	rows   []priceRow
	blanks int
}

// streamPrices is the priceScan for plain CSV files.
func (l *loader) streamPrices(p *priceLoad, take func(priceBatch) error) error {
	p.parts = nil
	return l.folder.Stream(pricesTable, func(text io.Reader, mapHeader func([]string) (*table.Table, error)) (int, error) {
		lines := &lineReader{from: text}
		first, err := lines.next(nil)
		line, rest, _ := bytes.Cut(bytes.TrimPrefix(first, []byte(table.ByteOrderMark)), []byte("\n"))
		names, ok := plainHeader(line)
		if err != nil || !ok {
			return 0, datamap.ErrNotPlain
		}
		header, err := mapHeader(names)
		if err != nil {
			return 0, err
		}
		roles, ok := l.columnRoles(header)
		if !ok {
			return 0, datamap.ErrNotPlain
		}
		lines.carried = slices.Concat(rest, lines.carried)
		p.parts = append(p.parts, header)
		linesDone, rows := 1, 0
		err = scanChunks(lines, func() *scanner { return newScanner(roles, &p.slots, l.folder) }, func(c *chunk) error {
			before := linesDone
			linesDone, rows = linesDone+len(c.rows), rows+len(c.rows)-c.blanks
			return take(priceBatch{c.rows, func(i int) Place { return Place{header.File, before + i + 1} }})
		})
		return rows, err
	})
}

func plainHeader(line []byte) (names []string, ok bool) {
	text := strings.TrimSuffix(string(line), "\r")
	for name := range strings.SplitSeq(text, ",") {
		if len(name) > 2 && name[0] == '"' && name[len(name)-1] == '"' {
			name = name[1 : len(name)-1]
		}
		if name = strings.Trim(name, " "); strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' || strings.ContainsRune(`"%;|`, r) }) {
			return nil, false
		}
		names = append(names, name)
	}
	return names, names[len(names)-1] != "" && len(names) <= table.MaxColumns
}

// columnRoles returns false if a column is missing or in doubt, or holds a field.
func (l *loader) columnRoles(header *table.Table) ([]role, bool) {
	roles := make([]role, len(header.Columns))
	wanted := [][]string{dateRole: dateNames, idRole: idNames, closeRole: closeNames, volumeRole: volumeNames}
	if !l.needs.Volume {
		wanted = wanted[:volumeRole]
	}
	for r := dateRole; int(r) < len(wanted); r++ {
		c, _ := header.Find(wanted[r]...)
		if c == nil && r == volumeRole {
			break
		}
		if c == nil || r == closeRole && table.LooksAdjusted(c.Header) || slices.ContainsFunc(header.Columns, func(other *table.Column) bool { return other != c && table.Key(other.Name) == table.Key(c.Name) }) {
			return nil, false
		}
		roles[slices.Index(header.Columns, c)] = r
	}
	return roles, !l.hasField(header)
}

// scanChunks calls take for each chunk, in order and one at a time.
func scanChunks(lines *lineReader, newScanner func() *scanner, take func(*chunk) error) error {
	var (
		reading sync.Mutex
		stopped atomic.Bool
		// Each chunk's outcome goes to the worker that has the next, as its turn to store.
		latest = make(chan error, 1)
	)
	latest <- nil
	work := func(s *scanner, c *chunk) (more bool) {
		reading.Lock()
		text, err := lines.next(c.text)
		turn, outcome := latest, make(chan error, 1)
		latest = outcome
		reading.Unlock()

		c.text = text
		plain := err == nil && (len(text) == 0 || s.scan(c))
		if err = <-turn; err == nil && !plain {
			err = datamap.ErrNotPlain
		} else if err == nil && len(text) > 0 {
			err = take(c)
		}
		outcome <- err
		return err == nil && len(text) > 0
	}
	var running sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		running.Go(func() {
			for s, c := newScanner(), new(chunk); !stopped.Load(); {
				if !work(s, c) {
					stopped.Store(true)
				}
			}
		})
	}
	running.Wait()
	return <-latest
}

// lineReader cuts a stream after a line end.
type lineReader struct {
	from    io.Reader
	carried []byte // the start of the next chunk
	ended   bool
}

// next fills a buffer with whole lines, and returns none at the end. The
// scanner may look up to [slack] bytes past them.
func (r *lineReader) next(buffer []byte) ([]byte, error) {
	size := len(r.carried) + chunkSize
	buffer = append(slices.Grow(buffer[:0], size+slack), r.carried...)
	for len(buffer) < size && !r.ended {
		// io.ReadFull would not tell a stream's end from a gzip file that is cut off.
		n, err := r.from.Read(buffer[len(buffer):size])
		if buffer, r.ended = buffer[:len(buffer)+n], errors.Is(err, io.EOF); err != nil && !r.ended {
			return nil, err
		}
	}
	if r.ended && len(buffer) > 0 && buffer[len(buffer)-1] != '\n' {
		buffer = slices.Grow(append(buffer, '\n'), slack)
	}
	end := bytes.LastIndexByte(buffer, '\n') + 1
	if end == 0 && len(buffer) > 0 {
		return nil, datamap.ErrNotPlain
	}
	r.carried = append(r.carried[:0], buffer[end:]...)
	return buffer[:end], nil
}
