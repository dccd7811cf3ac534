package table

import (
	"errors"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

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
