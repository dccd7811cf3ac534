package sample

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/output"
	"github.com/rulebook/rulebook/interpreter/market"
)

// receiptFile lists the files of a sample with their digests, as sha256sum would.
const receiptFile = ".sample"

// File is a table as it was written.
type File struct {
	Name    string   `json:"name"`
	Rows    int      `json:"rows"`
	Columns []string `json:"columns"`
}

// Write puts tables into a folder as CSV files, all or none. The folder must be
// new or empty, or hold only an earlier sample that nobody has edited, which it replaces.
func Write(dir string, tables []market.Table) ([]File, error) {
	earlier, err := earlierSample(dir)
	if err != nil {
		return nil, err
	}
	folder, err := output.NewFolder(dir)
	if err != nil {
		return nil, err
	}
	defer folder.Discard()
	var files []File
	var receipt strings.Builder
	for _, table := range tables {
		file, content := File{table.Name + ".csv", len(table.Rows), table.Columns}, asCSV(table)
		if err := folder.WriteFile(file.Name, content); err != nil {
			return nil, err
		}
		files = append(files, file)
		receipt.WriteString(receiptLine(file.Name, content))
	}
	if err := folder.WriteFile(receiptFile, []byte(receipt.String())); err != nil {
		return nil, err
	}
	return files, folder.Commit(earlier...)
}

func receiptLine(name string, content []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(content), name)
}

// earlierSample returns the files in a folder, or an error if one is not as a sample left it.
func earlierSample(dir string) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot write into %s: %w", dir, err)
	}
	receipt, _ := os.ReadFile(filepath.Join(dir, receiptFile)) // Without one, no file is a sample's.
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasPrefix(name, ".") {
			continue
		}
		var content []byte
		if bytes.Contains(receipt, []byte("  "+name+"\n")) {
			content, _ = os.ReadFile(filepath.Join(dir, name)) // One that cannot be read does not match.
		}
		if !slices.Contains(slices.Collect(strings.Lines(string(receipt))), receiptLine(name, content)) {
			return nil, fmt.Errorf("%s holds %s, which may be real data, so nothing was written; give a new or empty folder", dir, name)
		}
		names = append(names, name)
	}
	return names, nil
}

func asCSV(table market.Table) []byte {
	var content bytes.Buffer
	out := output.NewCSV(&content, table.Columns...)
	for _, row := range table.Rows {
		for _, cell := range row {
			if isNegativeNumber(cell) {
				out.Plain(cell)
			} else {
				out.Text(cell)
			}
		}
		out.EndRow()
	}
	_ = out.Flush() // A buffer takes everything.
	return content.Bytes()
}

func isNegativeNumber(cell string) bool {
	if !strings.HasPrefix(cell, "-") {
		return false
	}
	_, err := num.Parse(cell)
	return err == nil
}
