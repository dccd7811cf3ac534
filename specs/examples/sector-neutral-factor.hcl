# The best third of each sector by a score of value and momentum. Each sector keeps its weight in the universe.

index "sector-neutral-factor" {
  name       = "Sector-Neutral Value and Momentum"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

fields {
  sector             = text
  shares_outstanding = share_count
  earnings           = money
}

define "market_cap" { value = "shares_outstanding * close" }

define "value" { value = "zscore(winsorize(earnings / market_cap, 0.05, 0.95), sector)" }

define "momentum" {
  note  = "The last year's return, less the latest month."
  value = "zscore(earlier(total_return(months(11)), months(1)), sector)"
}

define "score" { value = "(value + momentum) / 2" }

screen "has_a_score" { keep = "known(score)" }

select "best_in_sector" {
  per     = "sector"
  rank_by = [{ highest = "score" }]
  count   = "ceil(len(across(id, sector)) / 3)"
}

weight {
  by = "market_cap"

  fix "sector_neutral" {
    per = "sector"
    at  = "among(eligible, sum(across(market_cap, sector)) / sum(across(market_cap)))"
  }
}

review "semiannual" {
  selection = "last business day of may, november"
  effective = "third friday of june, december, or the previous business day"
}

variant "TR" { returns = "gross" }
