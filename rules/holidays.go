package rules

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/table"
)

// readHolidays returns the days of a table's date column: at least one.
func (c *compiler) readHolidays(path string) ([]date.Date, error) {
	text, err := c.options.Read(path)
	if err != nil {
		return nil, errors.New(strings.TrimSuffix(dsl.ReadProblem(path, err), "."))
	}
	c.plan.Sources = append(c.plan.Sources, &dsl.Source{Path: path, Text: text})
	holidays, err := table.Read(path, text, table.Options{})
	if err != nil {
		return nil, err
	}
	column, err := holidays.Need("date")
	if err != nil {
		return nil, err
	}
	dates, err := column.Dates()
	if err != nil {
		return nil, err
	}
	var days []date.Date
	for row := range holidays.Len() {
		day, err := dates.At(row)
		if err != nil {
			return nil, err
		} else if !day.IsZero() {
			days = append(days, day)
		}
	}
	if len(days) == 0 {
		return nil, fmt.Errorf("%s lists no days", path)
	}
	return days, nil
}
