package operate_test

import (
	"database/sql"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
)

const kept = root + "/testdata/ledger/"

var keep = flag.String("keep", "", "write a ledger of today's format to this new file, for testdata/ledger")

func trioDesk(t *testing.T, l *ledger.Ledger) *desk {
	d := &desk{T: t, ledger: l, spec: string(must(os.ReadFile(kept + "trio.hcl"))(t))}
	for _, name := range []string{"securities", "prices", "fx", "scores", "actions"} {
		d.data += "-- " + name + " --\n" + string(must(os.ReadFile(kept+"data/"+name+".csv"))(t))
	}
	return d
}

// copyOfKept returns a copy of a kept ledger, after running some SQL on it.
func copyOfKept(t *testing.T, name, statements string) *desk {
	path := filepath.Join(t.TempDir(), name)
	expect(t, os.WriteFile(path, must(os.ReadFile(kept+name))(t), 0o600), nil)
	db := must(sql.Open("sqlite", path))(t)
	must(db.Exec(statements))(t)
	expect(t, db.Close(), nil)
	return trioDesk(t, openLedger(t, path))
}

// A kept ledger is never written again: if this fails, so does every user's.
func TestKeptLedgersGoOn(t *testing.T) {
	for _, name := range []string{"format-1.db"} {
		d := copyOfKept(t, name, "")
		expect(t, *must(d.job().Verify(t.Context()))(t), operate.Verified{Index: "trio", From: jan(2), To: jan(12), Days: 9, Corrections: 4})
		history := must(operate.ReadHistory(d.ledger, operate.Selection{Index: "trio"}))(t)
		expect(t, len(history.Revisions), 4)
		// 10,000 ALFA at 101, 20,000 BRAV at 50.5 and 20,000 CHAR at 40.4 · 1.26, over a divisor of 3,000.
		expect(t, history.Levels[2].Level.Level, "1012.69")
		written := must(operate.WriteFiles(t.Context(), d.ledger, operate.Selection{Index: "trio", From: jan(8), To: jan(8)}, t.TempDir()))(t)
		expect(t, strings.Contains(string(must(os.ReadFile(filepath.Join(written.Folders[0], "notice.csv")))(t)), "DELT,addition"), true)
		expect(t, d.close(16).Days, 1)
		d.verify()
	}
}

// TestEveryKindOfEntry lives through the history that the kept ledgers have.
func TestEveryKindOfEntry(t *testing.T) {
	d := trioDesk(t, newLedger(t))
	if *keep != "" {
		d.ledger = openLedger(t, *keep)
	}
	errors := []struct {
		right, wrong, reason string
		found                int
		choice               ledger.Kind
	}{
		{"03,GBP,USD,1.26", "03,GBP,USD,1.62", "Two digits of a rate were swapped", 3, ledger.Restate},
		{"05,GBP,USD,1.265", "05,GBP,USD,1.2651", "A rate was wrong in its last place", 5, ledger.Leave},
		{"09,DELT,21", "09,DELT,12", "", 9, ""},
		{"10,ALFA,52.1", "10,ALFA,51.2", "The exchange revised a close", 10, ""},
		{"2024-01-11,CHAR,special_dividend,,,2,2024-01-08\n", "2024-01-11,CHAR,special_dividend,,,1,2024-01-08\n", "A dividend was raised", 12, ""},
	}
	for _, e := range errors {
		d.edit(e.right, e.wrong)
		must(d.job().Close(t.Context(), operate.CloseOptions{To: jan(e.found), Accept: "Checked with the vendor"}))(t)
		if d.edit(e.wrong, e.right); e.reason != "" {
			must(d.job().Correct(t.Context(), operate.CorrectOptions{Choice: e.choice, Reason: e.reason}))(t)
		} else {
			d.close(e.found)
		}
		d.verify()
	}
	var kinds []string
	for _, e := range must(d.ledger.Entries(must(d.ledger.Head("trio"))(t)))(t) {
		kinds = append(kinds, string(e.Kind))
	}
	expect(t, strings.Join(kinds, " "), "close restate close leave close note close restate_levels close fix_forward")
}

func TestVerifyNamesWhatHasBeenTamperedWith(t *testing.T) {
	for change, want := range map[string]string{
		"UPDATE levels SET level = '1.00' WHERE date = '2024-01-08' AND variant = 'TR'": "on 2024-01-08 the level of TR is 1.00 in the ledger, and recalculating gives 10",
		"UPDATE levels SET level = '1.00' WHERE date = '2024-01-03' AND entry = 1":      "entry 1 (close): on 2024-01-03 the level of PR is 1.00",
		"UPDATE levels SET level = '1.00' WHERE entry = 2":                              "entry 2 (restate): on 2024-01-03 the level of PR is 1.00",
		"UPDATE levels SET divisor = '1' WHERE entry = 8":                               "entry 8 (restate_levels): on 2024-01-10 the divisor of PR is 1 ",
		"UPDATE days SET state = state_at_close WHERE entry = 10":                       "entry 10 (fix_forward): on 2024-01-12 the state.books[PR].divisor is",
		"DELETE FROM days WHERE date = '2024-01-04'":                                    "on 2024-01-04 the ledger has 0 levels",
		"DELETE FROM days WHERE entry = 2":                                              "entry 2 (restate): on 2024-01-03 the level of PR",
		"DELETE FROM entries WHERE entry = 4":                                           "entry 4 is missing",
		"DELETE FROM inputs WHERE table_name = 'actions' AND date = '2024-01-09'":       "on 2024-01-09 the level of PR",
		"UPDATE blobs SET zstd = x'00' WHERE digest IN (SELECT files FROM days)":        "is damaged",
	} {
		verb, _, _ := strings.Cut(change, " ")
		table := strings.Fields(strings.Replace(change, " FROM", "", 1))[1]
		d := copyOfKept(t, "format-1.db", "DROP TRIGGER "+table+"_not_"+strings.ToLower(verb)+"d; "+change)
		_, err := d.job().Verify(t.Context())
		expectError(t, err, want)
	}
}
