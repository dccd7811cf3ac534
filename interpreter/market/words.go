package market

import (
	"encoding/binary"
	"math/bits"

	"github.com/rulebook/rulebook/internal/table"
)

// The scanner reads eight bytes at a time, the first in the word's lowest byte.
// A loop over a cell's bytes would cost a wrong branch prediction a cell.

const (
	eachByte = 0x0101010101010101
	topBits  = 0x80 * eachByte
)

func word(text []byte, i int) uint64 { return binary.LittleEndian.Uint64(text[i : i+8]) }

// lowBytes returns a mask of the first n bytes.
func lowBytes(n int) uint64 { return 1<<(8*uint(n)) - 1 }

// firstBelow returns the place of the first byte below a limit, or 8.
func firstBelow(w uint64, limit byte) int {
	return bits.TrailingZeros64((w-eachByte*uint64(limit))&^w&topBits) >> 3
}

// endsCell holds the bytes at which a plain cell stops. None is above a comma.
var endsCell = [256]bool{',': true, '\n': true, '\r': true, '"': true}

func cellEnd(text []byte, i int) int {
	for {
		if i += firstBelow(word(text, i), ','+1); endsCell[text[i]] {
			return i
		}
		i++
	}
}

// scanNumber reads digits with at most a minus sign and a point, or a missing
// value, and returns where it stopped. At anything else, that is not a separator.
func scanNumber(text []byte, i int) (packed, int) {
	w := word(text, i)
	length := firstBelow(w, ','+1)
	point := min(firstBelow(w, '0'), length)
	// Close the gap that the point leaves, then push the digits to the word's
	// end, so that zeros lead them.
	places := max(length-point-1, 0)
	digits := (w&lowBytes(point) | w>>8&^lowBytes(point)) ^ '0'*eachByte
	digits <<= 8 * uint(8-point-places)
	allDigits := (digits+(0x80-10)*eachByte|digits)&topBits == 0
	if point == 0 || !allDigits || !endsCell[text[i+length]] || point < length && (text[i+point] != '.' || places == 0) {
		return scanLongNumber(text, i)
	}
	// Join neighbours into numbers of two digits, then four, then eight.
	digits = (digits*10 + digits>>8) & 0x00ff00ff00ff00ff
	digits = (digits*100 + digits>>16) & 0x0000ffff0000ffff
	digits = (digits*10000 + digits>>32) & 0xffffffff
	return packShort(int64(digits), places), i + length
}

// scanLongNumber is scanNumber for a cell that is not a positive number of up to eight bytes.
func scanLongNumber(text []byte, i int) (packed, int) {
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
