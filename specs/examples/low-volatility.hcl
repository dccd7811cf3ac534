# The 30 steadiest liquid stocks, weighted by the inverse of their volatility.

index "low-volatility" {
  name       = "Low Volatility 30"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

fields { sector = text }

define "risk" { value = "volatility(years(1))" }

screen "liquid" { keep = "median(history((close * volume) ?? 0, months(3))) >= 1e6" }

select "steadiest" {
  rank_by = [{ lowest = "risk" }]
  count   = 30

  limit "sector" {
    per = "sector"
    max = 8
  }

  limit "turnover" {
    note  = "At most ten new names a review, unless the index cannot be filled."
    where = "not member"
    max   = 10
    relax = true
  }
}

weight {
  by = "1 / risk"

  cap "single_name" { at = 0.05 }

  cap "sector" {
    per = "sector"
    at  = 0.25
  }
}

review "quarterly" {
  selection = "last business day of january, april, july, october"
  effective = "third friday of february, may, august, november, or the previous business day"
}

variant "TR" { returns = "gross" }
