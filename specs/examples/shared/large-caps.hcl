# What a family of indices has in common: the 40 largest stocks by market cap, reviewed each quarter.

fields { shares_outstanding = share_count }

param "size" { default = 40 }

define "market_cap" { value = "shares_outstanding * close" }

select "largest" {
  rank_by = [{ highest = "market_cap" }]
  count   = "size"
}

weight { by = "market_cap" }

review "quarterly" { effective = "third friday of march, june, september, december, or the previous business day" }

variant "TR" { returns = "gross" }
