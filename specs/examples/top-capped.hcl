# The largest stocks, weighted by market cap with a cap on each. The benchmarks run this index.

index "top-capped" {
  name       = "Top Capped Index"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2014-12-31"
  base_level = 1000
}

param "size" { default = 500 }
param "cap" { default = 0.05 }

fields { shares_outstanding = share_count }

define "market_cap" { value = "shares_outstanding * close" }

select "largest" {
  rank_by = [{ highest = "market_cap" }]
  count   = "size"
}

weight {
  by = "market_cap"
  cap "single_name" { at = "cap" }
}

review "quarterly" { effective = "last business day of every quarter" }

calculation { round = { level = 4 } }

variant "TR" { returns = "gross" }
