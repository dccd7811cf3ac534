package operate

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/internal/ledger"
)

// Selection picks closed days of an index.
type Selection struct {
	Index string
	// A zero From is the first day; a zero To, the last.
	From, To date.Date
	// AsPublished takes each day as it was first published, not as it stands.
	AsPublished bool
}

func (s Selection) days(l *ledger.Ledger, head ledger.Entry) ([]ledger.Day, error) {
	days, err := l.Days(head, s.From, cmp.Or(s.To, date.Max))
	picked := ledger.Standing(days)
	if s.AsPublished {
		picked = nil
		for i, day := range days {
			if i == 0 || days[i-1].Date != day.Date {
				picked = append(picked, day)
			}
		}
	}
	if err == nil && len(picked) == 0 {
		err = fmt.Errorf("the index %q has no closed day among those dates; it is closed up to %s", s.Index, head.Last)
	}
	return picked, err
}

// Written lists the folders that have been given a day's files.
type Written struct {
	Index   string   `json:"index"`
	Folders []string `json:"folders"`
}

// WriteFiles writes days' files again, from the ledger alone. With neither date, it takes the last day.
func WriteFiles(ctx context.Context, l *ledger.Ledger, s Selection, out string) (*Written, error) {
	head, err := started(l, s.Index)
	if err != nil {
		return nil, err
	}
	if s.From.IsZero() && s.To.IsZero() {
		last, err := standingBy(l, head, head.Last)
		if err != nil {
			return nil, err
		}
		s.From = last.Date
	}
	days, err := s.days(l, head)
	written := &Written{Index: s.Index, Folders: make([]string, len(days))}
	for i := 0; i < len(days) && err == nil; i++ {
		written.Folders[i], err = writeFiles(l, s.Index, days[i], out)
		err = cmp.Or(err, ctx.Err())
	}
	return written, err
}

// publishFiles writes those of days that have just been recorded, if there is a folder for them.
func (j *Job) publishFiles(days []ledger.Day, out string) error {
	for i := 0; i < len(days) && out != ""; i++ {
		if _, err := writeFiles(j.Ledger, j.Plan.ID, days[i], out); err != nil {
			return fmt.Errorf("%w; the ledger has the days up to %s, so write their files from %s on with rulebook files", err, days[len(days)-1].Date, days[i].Date)
		}
	}
	return nil
}

func writeFiles(l *ledger.Ledger, index string, day ledger.Day, out string) (folder string, err error) {
	if strings.ContainsAny(index, `/\`) || !filepath.IsLocal(index) || index == "." {
		return "", fmt.Errorf("the index id %q cannot name a folder", index)
	}
	files, err := newRecord(l).files(day)
	if err != nil {
		return "", err
	}
	folder = filepath.Join(out, index, day.Date.String())
	return folder, files.Write(folder)
}
