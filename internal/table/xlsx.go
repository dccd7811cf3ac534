package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
)

const workbookKind = "an xlsx workbook"

func (t *Table) readWorkbook(data []byte, options Options, limit int64) error {
	if err := t.checkArchive(data, limit); err != nil {
		return err
	}
	// With both limits equal, nothing is unpacked into temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil {
		return t.damaged(workbookKind, err)
	}
	defer book.Close()
	if properties, err := book.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		options.Form.from1904 = *properties.Date1904
	}
	options.Form.inWorkbook = true
	simplifyFormats(book)
	name, err := t.chooseSheet(book, options)
	if err != nil {
		return err
	}
	return t.readRecords(t.sheetRecords(book, name), options, limit)
}

func (t *Table) checkArchive(data []byte, limit int64) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return t.damaged(workbookKind, err)
	}
	size, isWorkbook := uint64(0), false
	for _, file := range archive.File {
		if size += min(file.UncompressedSize64, MaxFile+1); size > uint64(limit) {
			return unpacksTooFar(t.File, limit)
		}
		isWorkbook = isWorkbook || strings.HasPrefix(file.Name, "xl") && strings.HasSuffix(file.Name, ".xml")
	}
	if !isWorkbook {
		return fmt.Errorf("%s is a zip archive, but no xlsx workbook; unpack it, or save it as xlsx or CSV", t.File)
	}
	for _, file := range archive.File {
		if name := strings.ToLower(file.Name); strings.HasSuffix(name, ".xml") && (strings.Contains(name, "worksheets") || strings.Contains(name, "sharedstrings")) {
			if err := checkXML(file); err != nil {
				return t.damaged(workbookKind, err)
			}
		}
	}
	return nil
}

// checkXML reads a part to its end. The library takes a fault in a sheet for
// the sheet's end, and would drop the rows below it without a word.
func checkXML(part *zip.File) error {
	text, err := part.Open()
	if err != nil {
		return err
	}
	defer text.Close()
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) {
		return charmap.Windows1252.NewDecoder().Reader(text), nil
	}
	for depth := 0; err == nil; {
		var token xml.Token
		switch token, err = decoder.Token(); token.(type) {
		case xml.StartElement:
			if depth++; depth > maxXMLDepth {
				return fmt.Errorf("its elements are nested deeper than the limit of %d", maxXMLDepth)
			}
		case xml.EndElement:
			depth--
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// chooseSheet returns the named sheet, or else the first visible one with a header that we know.
func (t *Table) chooseSheet(book *excelize.File, options Options) (string, error) {
	sheets := book.GetSheetList()
	if options.Sheet != "" {
		if i := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(s, options.Sheet) }); i >= 0 {
			return sheets[i], nil
		}
		return "", fmt.Errorf("%s has no sheet %s; it has %s", t.File, Quote(options.Sheet), Some(sheets))
	}
	if len(sheets) == 0 {
		return "", t.damaged(workbookKind, errors.New("it has no sheet"))
	}
	if len(sheets) == 1 {
		return sheets[0], nil
	}
	var tables []string
	for _, sheet := range sheets {
		if visible, _ := book.GetSheetVisible(sheet); visible {
			records, _ := sample(t.sheetRecords(book, sheet), options)
			if _, score := findHeader(records, options); score >= knownHeader {
				tables = append(tables, sheet)
			}
		}
	}
	if len(tables) > 1 {
		t.Warnf("the sheets %s all hold tables, and only the first was read; %s", Some(tables), t.remedy("sheet", "put the right one first"))
	}
	chosen := append(tables, sheets[0])[0]
	t.Notef("the sheet is %s", Quote(chosen))
	return chosen, nil
}

// sheetRecords walks a sheet twice over: for what each cell holds, and for what it shows.
func (t *Table) sheetRecords(book *excelize.File, sheet string) nextRecord {
	held, heldErr := book.Rows(sheet)
	shown, shownErr := book.Rows(sheet)
	row, err := 0, errors.Join(heldErr, shownErr)
	return func() (record, error) {
		if err == nil && (!held.Next() || !shown.Next()) {
			if err = held.Error(); err == nil {
				return record{}, nil
			}
		}
		var cells, looks []string
		if err == nil {
			cells, heldErr = held.Columns(excelize.Options{RawCellValue: true})
			looks, shownErr = shown.Columns(excelize.Options{})
			err = errors.Join(heldErr, shownErr)
		}
		if err != nil {
			return record{}, t.damaged(workbookKind, err)
		}
		for i, cell := range cells {
			if i < len(looks) && looks[i] != cell {
				cell = cellText(cell, looks[i])
			}
			cells[i] = Tidy(cell)
		}
		row++
		return record{row: row, cells: cells}, nil
	}
}
