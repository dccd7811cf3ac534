# Every security in the data, brought back to equal weights each quarter.

index "equal-weight" {
  name       = "Equal-Weight Index"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

weight { by = 1 }

review "quarterly" { effective = "last business day of every quarter" }

variant "TR" { returns = "gross" }

action "dividends" {
  types       = ["dividend", "special_dividend"]
  proceeds    = "security"
  reinvest_at = "close"
}
