# Years of history, a benchmark, ranks, a list and fixed weights by region.

index "quality-low-beta" {
  currency   = "GBP"
  calendar   = "London"
  base_date  = "2016-01-04"
  base_level = 1000
}

fields {
  region   = text
  shares   = share_count
  revenue  = money
  roe      = number
  leverage = number
  tier     = number
  segments = list({ theme = text, share = number })
}

define "cap" { value = "shares * close" }

screen "mid_caps" { keep = "rank(cap) > 20 and rank(cap) <= 120" }
screen "seasoned" { keep = "days_listed >= 500" }
screen "growing" { keep = "revenue > earlier(revenue, years(2))" }
screen "profitable" { keep = "roe > 0.1" }
screen "leverage" { keep = "leverage < 2.5" }
screen "tier" { keep = "tier in [1, 2]" }
screen "theme" { keep = "sum(filter(segments, .theme in ['water', 'waste']), .share) >= 0.25" }
screen "steady" { keep = "beta(months(3), 'FTSE') < 1.2" }

select "best" {
  per     = "region"
  rank_by = [{ highest = "roe" }]
  count   = { Americas = 12, EMEA = 10, Asia = 6 }
}

weight {
  by = "cap"
  fix "region" {
    per = "region"
    at  = { Americas = 0.5, EMEA = 0.3, Asia = 0.2 }
  }
}

review "annual" { effective = "last business day of june" }

variant "TR" { returns = "gross" }
