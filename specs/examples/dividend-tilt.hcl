# A parent index tilted towards dividend yield, with every weight kept near the parent's.

index "dividend-tilt" {
  name       = "Top 50 Dividend Tilt"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

parent { spec = "buffered-top-50.hcl" }

define "yield" { value = "dividends(years(1)) / close" }

weight {
  by = "parent_weight * (0.5 + percentile(yield))"

  cap "over_the_parent" { at = "parent_weight + 0.01" }
  floor "under_the_parent" { at = "max(0, parent_weight - 0.01)" }
}

review "with_the_parent" { effective = "third friday of march, june, september, december, or the previous business day" }

variant "TR" { returns = "gross" }
