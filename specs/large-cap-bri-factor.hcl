# The 25 screened US large caps with growing dividends and the best 12-month return, equally weighted.

index "large-cap-bri-factor" {
  language    = 1
  name        = "Large Cap BRI Factor Index"
  methodology = "Version 1.0 of 2020-04-14"
  identifiers = { isin = "DE000SLOAU73", ric = ".LCBRIFI", bloomberg = "LCBRIFI" }
  clause      = "1.2, 1.3, 5"
  currency    = "USD"
  calendar    = "NYSE"
  base_date   = "2000-04-07"
  base_level  = 100
}

param "size" {
  clause  = "2.2"
  default = 25
}

param "growth_years" {
  clause  = "2.2"
  default = 10
}

fields {
  company             = text
  primary_listing     = boolean
  us_large_cap_member = boolean
  bri_pass            = boolean
}

# The universe

screen "us_large_cap" {
  clause = "2.1"
  keep   = "us_large_cap_member"
}

screen "bri" {
  clause = "2.1"
  keep   = "bri_pass"
}

# Selection and weights

select "no_secondary_listings" {
  clause  = "2.2"
  note    = "Of a company's lines in the universe, the primary listing goes on; without one, the first by id."
  per     = "company"
  rank_by = [{ prefer = "primary_listing ?? false" }]
  count   = 1
}

define "dividend_record" {
  clause = "2.2"
  note   = "Ordinary dividends by the year of their ex-date, restated for share-count changes. Ten rises take eleven years."
  value  = "yearly_dividends(growth_years + 1)"
}

screen "dividend_growth" {
  clause = "2.2"
  note   = "Every completed year is strictly above the one before, and the first is above zero."
  keep   = "rising(dividend_record) and first(dividend_record) > 0"
}

select "momentum" {
  clause  = "2.2"
  note    = "The return starts on the same date a year before the Selection Day."
  rank_by = [{ highest = "total_return(months(12))" }]
  count   = "size"
}

weight {
  clause = "2.3"
  by     = 1
}

# Rebalancing

review "annual" {
  clause     = "3.1, 5"
  note       = <<-NOTE
    Weights are equal at the Rebalance Day's close. A selected name that ends before then gives way to the next
    that has not. One that spins a company off shares its weight with it, by their values at that close.
  NOTE
  selection  = "last business day of march"
  weighting  = "effective"
  effective  = "5 business days after selection"
  successors = true
  spin_offs  = "share"
}

review "quarterly" {
  clause    = "5"
  note      = "Reweights whatever the index then holds, spin-offs included."
  selection = "last business day of june, september, december"
  weighting = "effective"
  effective = "5 business days after selection"
  members   = "current"
}

# The level

calculation {
  clause  = "4.1, 4.2"
  note    = "Shares are not rounded."
  formula = "shares"
  round   = { level = 4, price = 6, fx = 6 }
}

variant "GTR" {
  clause  = "1.2, 4.1"
  returns = "gross"
}

action "distributions" {
  clause = "4.1, 4.4"
  types = [
    "dividend", "special_dividend", "distribution", "buyback",
    "rights", "stock_then_rights", "rights_then_stock", "stock_and_rights",
  ]
  proceeds = "security"
}

action "share_count_changes" {
  clause = "4.4"
  types  = ["stock_dividend", "split", "capital_reduction", "par_value_change"]
}

action "spin_offs" {
  clause   = "3.1, 4.4"
  types    = ["spin_off"]
  received = "keep"
}

action "merger_into_member" {
  clause   = "4.4"
  note     = "The member's shares grow by the terms; any cash goes across the index."
  types    = ["merger"]
  when     = "of(other_id, member)"
  received = "keep"
  proceeds = "index"
}

action "other_endings" {
  clause   = "3.1, 4.4"
  types    = ["merger", "acquisition", "delisting", "nationalisation", "bankruptcy"]
  proceeds = "index"
}

# Operation

correction "recalculation" {
  clause = "4.5"
  then   = "restate"
}

live {
  clause    = "1.4"
  from      = "15:30"
  to        = "22:50"
  time_zone = "Europe/Berlin"
}
