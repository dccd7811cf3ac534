package market

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rulebook/rulebook/builtins/date"
	"github.com/rulebook/rulebook/builtins/num"
	"github.com/rulebook/rulebook/internal/proptest"
)

func allExcerpts(m *Market, needs Needs) []Excerpt {
	return slices.Collect(m.Excerpts(needs, func(string, date.Date) bool { return true }))
}

func TestExcerptsHaveOneFormAndRebuildTheMarket(t *testing.T) {
	needs := Needs{Volume: true, Withholding: true, Rates: true, Lists: []List{{"lines", []Field{{"kind", Text}, {"amount", Number}}}},
		Fields: []Field{{"name", Text}, {"score", Number}, {"score", Text}, {"green", Boolean}, {"due", Date}, {"grade", Rating}}}
	table := func(name string, rows ...string) Table {
		made := Table{Name: name, Columns: strings.Split(rows[0], ",")}
		for _, row := range rows[1:] {
			made.Rows = append(made.Rows, strings.Split(row, ","))
		}
		return made
	}
	m, err := Build(needs,
		table("securities", "id,currency,name,due", "B,GBp,a\tb\nc\\n,2030-01-01", "A,,,"),
		table("prices", "date,id,close,volume", "2024-01-02,B,0.050,", "2024-01-02,A,10.50,100"),
		table("facts", "date,id,score,green,grade", "2024-01-02,A,1.0,false,Baa3", "2024-01-03,A,none,,NR"),
		table("lines", "date,id,kind,amount", "2024-01-02,A,x,2.0", "2024-01-02,A,,1"),
		table("actions", "date,id,type,new,old,other_id,price,announced,ad_hoc", "2024-01-03,A,merger,1,2,N,0,2024-01-02,true"),
		table("fx", "date,from,to,rate", "2024-01-02,GBP,USD,1.250"),
		table("withholding", "country,rate", "us,0.30"),
		table("rates", "date,name,rate", "2024-01-02,sofr,-0.01"),
		table("disruptions", "date,id", "2024-01-03,", "2024-01-03,B"),
		table("decisions", "date,id,decision,value,note", "2024-01-03,A,replace,B,why", "2024-01-03,B,price,7.0,"))
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	excerpts := allExcerpts(m, needs)
	for _, e := range excerpts {
		got.WriteString(strings.TrimSpace(e.Table+" "+e.Date.String()) + ": " + strings.NewReplacer("\t", "|", "\n", ";").Replace(string(e.Rows)) + "\n")
	}
	const want = `prices 2024-01-02: A|10.5;B|0.05;
volumes 2024-01-02: A|100;
actions 2024-01-03: A|merger|N|new=1 old=2 price=0 announced=2024-01-02 ad_hoc=true;
fx 2024-01-02: GBP/USD|1.25;
withholding: US|0.3;
rates 2024-01-02: SOFR|-0.01;
disruptions 2024-01-03: |disrupted;B|disrupted;
decisions 2024-01-03: A|replace||why|B;B|price|||7;
securities: A|quoted in|;B|quoted in|GBp;N|quoted in|;B|due|2030-01-01;B|name|a\tb\nc\\n;
fields 2024-01-02: A|grade|BBB-;A|green|false;A|score as number|1;A|score as text|1.0;
fields 2024-01-03: A|grade|;A|score as number|;A|score as text|;
lists 2024-01-02: A|lines|[["x","2"],[null,"1"]];
`
	if got.String() != want {
		t.Errorf("got:\n%s\nwant:\n%s", &got, want)
	}
	rebuilt, err := Rebuild(needs, excerpts)
	if err != nil || rebuilt.Supplies(needs) != nil || !reflect.DeepEqual(allExcerpts(rebuilt, needs), excerpts) {
		t.Errorf("the rebuilt market differs: %v", err)
	}
	if _, err := Rebuild(needs, []Excerpt{{Table: "prices", Rows: []byte("A\n")}}); err == nil {
		t.Error("a row with no value is taken")
	}
}

func TestAppendScaledWritesAsStringDoes(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		n := num.NewScaled(rapid.Int64().Draw(t, "units"), rapid.Int32Range(-25, 3).Draw(t, "exponent"))
		if got := string(appendScaled([]byte("A\t"), n)); got != "A\t"+n.String() {
			t.Fatalf("got %q for %s", got, n)
		}
	})
}

func TestBeforeHidesADaysClosesAndRates(t *testing.T) {
	m, err := Build(Needs{}, Table{"prices", []string{"date", "id", "close"}, [][]string{{"2024-01-02", "A", "1"}, {"2024-01-05", "A", "2"}, {"2024-01-05", "B", "3"}}},
		Table{"fx", []string{"date", "from", "to", "rate"}, [][]string{{"2024-01-02", "EUR", "USD", "1.1"}, {"2024-01-05", "EUR", "USD", "1.2"}}})
	if err != nil {
		t.Fatal(err)
	}
	day := date.New(2024, 1, 5)
	earlier := m.Before(day)
	price, _, _ := earlier.LastClose(0, date.Max)
	rate, _, _ := earlier.FX("EUR", "USD", day)
	_, last := earlier.PriceRange()
	if _, listed := earlier.FirstClose(1); listed || price.String() != "1" || rate.String() != "1.1" || last != date.New(2024, 1, 2) {
		t.Errorf("got %v, %s, %s and %s", listed, price, rate, last)
	}
	earlier.WithCloses([]Close{{day, 0, num.NewScaled(9, 0)}})
	if price, _ := m.Day(day).Close(0); price.String() != "2" {
		t.Errorf("the original has become %s", price)
	}
}
