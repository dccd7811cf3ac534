# A band of market caps in several countries and currencies, with ratios, dates and exclusions.

index "euro-small-cap" {
  currency   = "EUR"
  calendar   = "TARGET"
  base_date  = "2018-03-16"
  base_level = 1000
}

fields {
  country         = text
  industry        = text
  market_cap      = money
  total_debt      = money
  esg_rating      = text
  controversy     = number
  coal_revenue    = number
  ipo_date        = date
  last_filing     = date
  business        = text
  un_compact_fail = boolean
}

param "countries" { default = ["DE", "FR", "IT", "ES", "SE", "GB"] }

screen "country" { keep = "country in countries" }
screen "currency" { keep = "currency in ['EUR', 'SEK', 'GBp']" }
screen "band" { keep = "market_cap >= 150e6 and market_cap < 2e9" }
screen "debt" { keep = "industry == 'Banks' or total_debt / market_cap < 0.33" }
screen "esg" { keep = "esg_rating not in ['B', 'CCC']" }
screen "controversy" { keep = "controversy <= 3" }
screen "coal" { keep = "coal_revenue == 0" }
screen "seasoned" { keep = "today - ipo_date >= 180" }
screen "filed" { keep = "last_filing >= today - months(15)" }
screen "business" { keep = "not mentions(business, ['casino', 'tobacco'])" }
screen "compact" { keep = "un_compact_fail == false" }
screen "price" { keep = "close > 2" }

select "best" {
  rank_by = [{ highest = "total_return(months(6))" }]
  count   = 60
  limit "industry" {
    per = "industry"
    max = 4
  }
}

weight {
  by = "market_cap"
  cap "name" { at = 0.03 }
  cap "country" {
    per = "country"
    at  = 0.25
  }
}

review "semiannual" {
  selection = "20 business days before effective"
  effective = "third friday of march, september, or the previous business day"
}

calculation { formula = "divisor" }

variant "NTR" { returns = "net" }

variant "USD" {
  returns  = "price"
  currency = "USD"
}
