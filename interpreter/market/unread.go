package market

import (
	"slices"

	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/internal/table"
)

// Columns that vendors put beside their closes, and that would change a level if they were read.
var (
	actionColumnNames = [...]struct {
		kind  string
		names []string
	}{
		{"dividend", []string{"dividend", "dividends", "dividend_amount", "div_cash", "ex_dividend"}},
		{"split", []string{"split", "splits", "stock_splits", "split_coefficient", "split_factor", "split_ratio"}},
	}
	adjustedCloseNames = []string{"adj_close", "adjusted_close"}
	currencyNames      = []string{"currency", "ccy"}
)

// warnOfUnreadColumns is for a file of prices that says what no other table does.
func (l *loader) warnOfUnreadColumns(securities []*table.Table, prices *priceLoad) {
	hasActions := slices.Contains(l.folder.Names(), actionsTable)
	for _, adjusted := range prices.adjusted {
		hasActions = hasActions || adjusted == datamap.ForSplitsAndDividends
	}
	hasCurrencies := slices.ContainsFunc(securities, func(t *table.Table) bool { return t.Has("currency") })
	for _, part := range prices.parts {
		if header := part.HeaderOf(currencyNames...); header != "" && !hasCurrencies {
			part.Warnf("its column %s is not read, so every close counts in the index's currency; give currency in securities, or list the column under ignore", table.Quote(header))
		}
		if hasActions {
			continue
		}
		for _, column := range actionColumnNames {
			if header := part.HeaderOf(column.names...); header != "" {
				part.Warnf(`its column %s is not read; name the file under table "actions" in data.hcl too, with actions = { %s = %[1]s }`, table.Quote(header), column.kind)
			}
		}
		if header := part.HeaderOf(adjustedCloseNames...); header != "" {
			part.Notef("%s is not read, and with no actions table no dividend or split counts", table.Quote(header))
		}
	}
}
