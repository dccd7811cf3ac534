package table

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// ByteOrderMark is what Windows programs put at the start of a UTF-8 file.
const ByteOrderMark = "\ufeff"

// KnowsEncoding reports whether [Options.Encoding] may have a value.
func KnowsEncoding(name string) bool {
	_, err := htmlindex.Get(name)
	return err == nil
}

// Text returns a file that a person typed as UTF-8 with plain line ends, in
// whichever of a table's encodings it was saved.
func Text(data []byte) string {
	text, _ := new(Table).decode(data, "") // only a declared encoding can fail
	return strings.Clone(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text))
}

// decode returns a text file as UTF-8.
func (t *Table) decode(data []byte, declared string) (string, error) {
	from, name := sniffUTF16(data), "UTF-16"
	if from == nil && declared != "" && !bytes.HasPrefix(data, []byte(ByteOrderMark)) {
		var err error
		if from, err = htmlindex.Get(declared); err != nil {
			return "", fmt.Errorf("%s: %s is not an encoding; try utf-8 or windows-1252", t.File, Quote(declared))
		}
		name = declared
	}
	if from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", t.damaged(name+" text", err)
		}
		t.Notef("the text is %s", name)
	}
	text := ""
	if utf8.Valid(data) {
		// No copy is needed: the text lives only until its cells have been copied out.
		text = unsafe.String(unsafe.SliceData(data), len(data))
	} else {
		text = mendWithWindows1252(data)
		t.Warnf("the text is not UTF-8 and was read as Windows-1252; if that is wrong, %s", t.remedy("encoding", "save it as UTF-8"))
	}
	// Old programs end a file with Ctrl-Z.
	return strings.TrimSuffix(strings.TrimPrefix(text, ByteOrderMark), "\x1a"), nil
}

// sniffUTF16 goes by the byte-order mark, or by the zero bytes of Latin letters.
func sniffUTF16(data []byte) encoding.Encoding {
	switch {
	case len(data) < 2:
	case data[0] == 0xff && data[1] == 0xfe, len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case data[0] == 0xfe && data[1] == 0xff, len(data) >= 4 && data[1] != 0 && data[0] == 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// mendWithWindows1252 keeps what is valid UTF-8, since files get pasted together.
func mendWithWindows1252(data []byte) string {
	var text strings.Builder
	text.Grow(len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// invisible pairs each character that cannot be seen with what it stands for.
var invisible = [...][2]string{{"\u00a0", " "}, {"\u202f", " "}, {"\u200b", ""}, {ByteOrderMark, ""}}

// Tidy trims a cell, and makes texts that look the same compare the same:
// accents are composed, and a no-break space is a space.
func Tidy(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			for _, pair := range invisible {
				text = strings.ReplaceAll(text, pair[0], pair[1])
			}
			text = strings.TrimSpace(norm.NFC.String(text))
			break
		}
	}
	for text != "" && text[0] <= ' ' {
		text = text[1:]
	}
	for text != "" && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	return text
}
