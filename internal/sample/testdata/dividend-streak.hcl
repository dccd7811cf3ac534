# A long dividend record, with size, trading and payout screens and a sector cap.

index "dividend-streak" {
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2005-05-02"
  base_level = 1000
}

fields {
  in_parent = boolean
  sector    = text
  shares    = share_count
  float     = number
  eps       = money
}

screen "parent" { keep = "in_parent" }
screen "size" { keep = "shares * float * close >= 3e9" }
screen "traded" { keep = "mean(history(close * volume, months(3))) >= 5e6" }
screen "streak" { keep = "streak(yearly_dividends(26)) >= 25" }
screen "payout" { keep = "eps > 0 and dividends(years(1)) / eps <= 0.75" }

select "highest_yield" {
  rank_by = [{ highest = "dividends(years(1)) / close" }]
  count   = 40
}

weight {
  by = 1
  cap "sector" {
    per = "sector"
    at  = 0.15
  }
}

review "annual" { effective = "last business day of january" }

variant "TR" { returns = "net" }
