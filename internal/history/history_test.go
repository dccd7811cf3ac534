package history

import (
	"fmt"
	"testing"

	"github.com/rulebook/rulebook/internal/spectest"
	"github.com/rulebook/rulebook/interpreter"
)

// Equal weights drift to 60:40 by the 3rd, and to 75:25 by the 4th.
const closes = `-- closes --
	date,A,B
	2024-01-02,10,10
	2024-01-03,12,8
	2024-01-04,15,5
	2024-01-05,15,5
	2024-01-08,15,5`

func TestTurnoverIsWhatIsTraded(t *testing.T) {
	for _, c := range []struct{ name, review, want string }{
		{"at the close, from 75:25 to 50:50", ``, "[{2024-01-04 0.25}]"},
		{"with shares fixed a day ahead, to 15/12 : 5/8, which is 2:1", `selection = "1 business day before effective"` + "\n" + `weighting = "selection"` + "\n" + `fixing = "selection"`,
			"[{2024-01-04 0.083333333333}]"},
		{"phased in from the open, at 60:40", `selection = "1 business day before effective"` + "\nphase_in { days = 2 }", "[{2024-01-04 0.1}]"},
		{"never triggered", `when = "weight > 0.9"`, "[]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			plan := spectest.Plan(t, "review \"r\" {\neffective = \"january 4, or the next business day\"\n"+c.review+"\n}")
			data := spectest.Market(t, plan, closes)
			h, err := Run(t.Context(), plan, data, interpreter.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprint(h.Turnover); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			unwatched, _ := interpreter.Run(plan, data, interpreter.Options{})
			for i, day := range unwatched {
				if got := h.Levels[0][i].Value.StringFixed(2); got != day.Levels[0].String() {
					t.Errorf("on %s the level is %s, and %s when nobody looks", day.Date, got, day.Levels[0])
				}
			}
		})
	}
}
