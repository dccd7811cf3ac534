package interpreter_test

import "testing"

func TestWhereAndWhenADividendGoes(t *testing.T) {
	data := closes("A,B", "100,100", "99,100") + table("actions", "date,id,type,amount", "2024-01-03,A,dividend,10")
	rule := func(lines ...string) string {
		return startingAt(200) + block(`action "d"`, append(lines, `types = ["dividend"]`)...)
	}
	taxed := data + table("securities", "id,country", "A,US", "B,US") + table("withholding", "country,rate", "US,0.3")
	three := "variant \"PR\" { returns = \"price\" }\nvariant \"GTR\" { returns = \"gross\" }\nvariant \"NTR\" { returns = \"net\" }\n"
	play(t, []scenario{
		{name: "into the security at the open", spec: rule(`proceeds = "security"`), data: data, levels: "200 210"},
		{name: "across the index at the open", spec: rule(`proceeds = "index"`), data: data, levels: "200 209.473684"},
		{name: "across a divisor index", spec: rule(`proceeds = "index"`) + withDivisor, data: data, levels: "200 209.473684"},
		{name: "into the security at the close", spec: rule(`reinvest_at = "close"`), data: data, levels: "200 209", shares: "A=1.101 B=1"},
		{name: "across the index at the close", spec: rule(`proceeds = "index"`, `reinvest_at = "close"`), data: data, levels: "200 209", shares: "A=1.05 B=1.05"},
		{name: "at the close of a divisor index", spec: rule(`proceeds = "index"`, `reinvest_at = "close"`) + withDivisor,
			data: closes("A,B", "100,100", "99,100", "99,100") + table("actions", "date,id,type,amount", "2024-01-03,A,dividend,10"), levels: "200 209 209"},
		{name: "into cash", spec: rule(`proceeds = "cash"`), data: data, levels: "200 209", shares: "A=1 B=1"},
		// 99·100/93 + 100
		{name: "three variants", spec: rule() + three, data: taxed, levels: "200/200/200 199/210/206.451613"},
		// 199 over a divisor of (190 + 3)/200
		{name: "three variants with a divisor", spec: rule() + three + withDivisor, data: taxed, levels: "200/200/200 199/209.473684/206.217617"},
		{name: "a dividend as large as the price", data: closes("A", "10", "10") + table("actions", "date,id,type,amount", "2024-01-03,A,dividend,10"), fails: "from 10 to 0"},
	})
}

func TestStockActions(t *testing.T) {
	actions := func(rows ...string) string {
		return table("actions", "date,id,type,new,old,other_id,price,amount,until,ad_hoc", rows...)
	}
	review := `review "r" { effective = "2024-01-03" }`
	adHoc := onlyAAndB + block(`action "a"`, `types = ["merger", "acquisition"]`, `on = "1 business day after date"`, `received = "keep"`,
		`proceeds = "cash"`, `release = "3 business days after date"`)
	play(t, []scenario{
		{name: "a split on a rebalance day", spec: startingAt(2000) + review, data: closes("A,B", "100,100", "50,100") + actions("2024-01-03,A,split,2,1"),
			levels: "2000 2000", shares: "A=20 B=10"},
		{name: "a delisting just before a review", spec: `review "r" { effective = "2024-01-04" }`,
			data: closes("A,B,C,D", "10,10,10,10", "10,10,10", "10,10,10", "10,10,10") + actions("2024-01-03,D,delisting"), levels: "1000 1000 1000 1000"},
		{name: "a missing price", spec: startingAt(200), data: closes("A,B", "100,100", ",100"), levels: "200 200", note: "A warning: stale price: the close of 2024-01-02 stands"},
		{name: "a missing price across a split", data: closes("A,B", "100,100", ",100", "51,100") + actions("2024-01-03,A,split,2,1"), levels: "1000 1000 1010"},
		{name: "a spin-off joins", data: closes("P,C", "100", "80,20") + actions("2024-01-03,P,spin_off,1,1,C"), levels: "1000 1000", shares: "C=10 P=10"},
		{name: "a spin-off with no price at all", data: closes("P", "100", "80") + actions("2024-01-03,P,spin_off,1,1,C"), fails: "no reference price"},
		{name: "an exit price moves the level", data: closes("A,B", "100,100", ",100") + actions("2024-01-03,A,acquisition,,,,120"), levels: "1000 1100", shares: "B=11"},
		{name: "an exit price under a divisor", spec: withDivisor, data: closes("A,B", "100,100", ",110") + actions("2024-01-03,A,acquisition,,,,120"), levels: "1000 1210"},
		{name: "the last member ends", data: closes("A,Z", "100", ",1", ",2") + actions("2024-01-03,A,acquisition,,,,120"), levels: "1000 1200 1200"},
		// 5 A become 2.5 B and 5·60 in cash, which buys 3 more B.
		{name: "a merger into a member", spec: block(`action "m"`, `types = ["merger"]`, `received = "keep"`),
			data: closes("A,B", "100,100", ",100") + actions("2024-01-03,A,merger,1,2,B,,60"), levels: "1000 1050", shares: "B=10.5"},
		{name: "rights above the market", data: closes("A", "100", "100") + actions("2024-01-03,A,rights,1,1,,100"), levels: "1000 1000", shares: "A=10"},
		// A is cash of 600 on the 4th and 5th, and buys 5 B at 120 at the open of the 8th.
		{name: "an ending without notice", spec: adHoc, data: closes("A,B", "100,100", ",100", ",110", ",120", ",132") + actions("2024-01-03,A,acquisition,,,,120,,,true"),
			levels: "1000 1000 1150 1200 1320", shares: "B=10"},
		{name: "a merger without notice", spec: adHoc,
			data:   closes("A,B,C", "100,100,50", ",100,50", ",100,60", ",100,70", ",100,1") + actions("2024-01-03,A,merger,2,1,C,,,,true"),
			levels: "1000 1000 1100 1200 1200", shares: "B=12"},
		{name: "a member's close of zero", data: closes("A", "1", "0"), fails: "the close of the member A on 2024-01-03 is 0"},
	})
}

func TestCurrencies(t *testing.T) {
	data := closes("A,B", "100,4000", "100,4000", "100,3600") + table("securities", "id,currency", "A,USD", "B,GBp") +
		table("actions", "date,id,type,amount", "2024-01-04,B,dividend,400")
	rates := table("fx", "date,from,to,rate", "2024-01-02,GBP,USD,1.25", "2024-01-03,GBP,USD,1.5")
	inPounds := "variant \"TR\" { returns = \"gross\" }" + block(`variant "GBP"`, `returns = "gross"`, `currency = "GBP"`)
	play(t, []scenario{
		// B costs 50 dollars, then 60. In pounds, 1100 dollars are 1100·1.25/1.5 of the start.
		{name: "pence", spec: inPounds, data: data + rates, levels: "1000/1000 1100/916.666667 1100/916.666667", shares: "A=5 B=11.111"},
		{name: "pence under a divisor", spec: inPounds + withDivisor, data: data + rates, levels: "1000/1000 1100/916.666667 1100/916.666667"},
		{name: "no rate", data: data, fails: "no exchange rate from GBP to USD"},
		{name: "a stale rate", data: data + table("fx", "date,from,to,rate", "2023-01-02,USD,GBP,0.8"), levels: "1000 1000 1000", note: "stale rate: GBP/USD of 2023-01-02"},
	})
}

func TestDerivedVariants(t *testing.T) {
	derived := func(name, level string) string {
		return block(`variant "`+name+`"`, `of = "TR"`, `level = "`+level+`"`)
	}
	base := "variant \"TR\" { returns = \"gross\" }"
	overWeekend := block(`index "test"`, `currency = "USD"`, `calendar = "NYSE"`, `base_date = "2024-01-05"`, `base_level = 1000`)
	play(t, []scenario{
		{name: "a decrement over three days", data: closes("A", "1", "1", "1", "100", "101"), levels: "1000/1000/1000 1010/1009.589041/1009.584932",
			spec: overWeekend + base + derived("SUB", "previous_level * (1 + underlying_return - 0.05 * days / 365)") +
				derived("MUL", "previous_level * (1 + underlying_return) * (1 - 0.05 * days / 365)")},
		{name: "risk control", data: closes("A", "100", "101") + table("rates", "date,name,rate", "2024-01-02,R,0.036", "2024-01-03,R,0.9"),
			levels: "1000/1000/1000 1010/1005.05/1004.95",
			spec: base + derived("RC", "previous_level * (1 + 0.5 * underlying_return + 0.5 * interest_rate('R') * days / 360)") +
				derived("ER", "previous_level * (1 + 0.5 * (underlying_return - interest_rate('R') * days / 360))")},
		{name: "returns with a lag", data: closes("A", "100", "110", "132", "1"), levels: "1000/1000 1100/0 1320/0 10/0.3",
			spec: base + derived("D", "sum(underlying_returns(2, 1)) ?? 0")},
		{name: "a level below zero", data: closes("A", "100", "40"), spec: base + derived("2X", "previous_level * (1 + 2 * underlying_return)"), fails: "Level below zero"},
	})
}
