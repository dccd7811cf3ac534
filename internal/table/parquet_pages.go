package table

import (
	"encoding/binary"
	"errors"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// checkFooter walks the file's description without keeping any of it. The
// library believes the length of each list there, and sets that memory aside.
func checkFooter(data []byte) error {
	const trailer = 8 // the footer's length, and "PAR1"
	end := len(data) - trailer
	if end < 0 || int64(binary.LittleEndian.Uint32(data[end:])) > int64(end) {
		return errors.New("its end is missing")
	}
	footer := data[end-int(binary.LittleEndian.Uint32(data[end:])) : end]
	return thrift.NewDecoder(new(thrift.CompactProtocol).NewReaderFromBytes(footer)).Decode(&struct{}{})
}

// checkPages adds up what the pages say they unpack to, before the library
// believes them and sets memory aside.
func (t *Table) checkPages(data []byte, file *format.FileMetaData, limit int64) error {
	room := limit
	for _, group := range file.RowGroups {
		for _, column := range group.Columns {
			start, size := column.MetaData.DataPageOffset, column.MetaData.TotalCompressedSize
			if column.MetaData.DictionaryPageOffset != 0 {
				start = column.MetaData.DictionaryPageOffset
			}
			if start < 0 || size < 0 || start > int64(len(data)) || size > int64(len(data))-start {
				return t.damaged(parquetKind, errors.New("a column lies outside the file"))
			}
			for pages := data[start : start+size]; len(pages) > 0; {
				var page format.PageHeader
				reader := new(thrift.CompactProtocol).NewReaderFromBytes(pages)
				if err := thrift.NewDecoder(reader).Decode(&page); err != nil {
					return t.damaged(parquetKind, err)
				}
				pages = pages[reader.BytesRead():]
				values := max(page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues, page.DictionaryPageHeader.V.NumValues, 0)
				if page.CompressedPageSize < 0 || int(page.CompressedPageSize) > len(pages) || page.UncompressedPageSize < 0 {
					return t.damaged(parquetKind, errors.New("a page lies outside its column"))
				}
				if room -= max(int64(page.UncompressedPageSize), cellCost*int64(values)); room < 0 {
					return unpacksTooFar(t.File, limit)
				}
				pages = pages[page.CompressedPageSize:]
			}
		}
	}
	return nil
}
