package table

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/rulebook/rulebook/builtins/num"
)

// labelMark ends a number whose format adds a percent sign as a mere label, so that 4.25 shows as 4.25%.
const labelMark = "%%"

// simplifyFormats drops the number formats that say nothing of a cell's meaning.
// Showing dates alone would take longer than all the rest of the reading.
func simplifyFormats(book *excelize.File) {
	const wholePercent, percent, noFormat = 9, 10, -1
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return
	}
	matters := map[int]bool{wholePercent: true, percent: true}
	if custom := book.Styles.NumFmts; custom != nil {
		// Quoted and escaped text is shown as it is; what follows _ or * only fills space.
		labels, filling := regexp.MustCompile(`"[^"]*"|\\.`), regexp.MustCompile(`[_*].`)
		for _, format := range custom.NumFmt {
			code := filling.ReplaceAllString(format.FormatCode, "")
			switch {
			case strings.Contains(labels.ReplaceAllString(code, ""), "%"):
				code = "0%"
			case strings.Contains(code, "%"):
				code = `0"` + labelMark + `"`
			case !isDigits(code):
				code = ""
			}
			format.FormatCode, format.FormatCode16, matters[format.NumFmtID] = code, "", code != ""
		}
	}
	for _, style := range book.Styles.CellXfs.Xf {
		if style.NumFmtID != nil && !matters[*style.NumFmtID] {
			*style.NumFmtID = noFormat
		}
	}
}

// cellText returns all the digits of a number, whatever its format shows, but
// keeps what the format says of its meaning: a percent sign, or leading zeros.
func cellText(held, shown string) string {
	// A workbook holds binary fractions, and writes 7.023025 as 7.0230249999999996.
	// The shortest text that gives the same fraction is what was typed.
	binary, err := strconv.ParseFloat(held, 64)
	switch {
	case err != nil:
		return held
	case shown == "TRUE" || shown == "FALSE", isDigits(shown) && strings.TrimLeft(shown, "0") == held:
		return shown
	case !isDigits(held):
		held = strconv.FormatFloat(binary, 'f', -1, 64)
	}
	if strings.HasSuffix(shown, labelMark) {
		return held + "%"
	}
	if d, err := num.Parse(held); err == nil && strings.Contains(shown, "%") {
		return d.Shift(2).String() + "%"
	}
	return held
}
