# The top 85% of float-adjusted market cap across currencies, capped, in a divisor index with three currency versions.

index "float-adjusted" {
  name       = "Float-Adjusted World"
  currency   = "USD"
  calendar   = "new_york_or_london"
  base_date  = "2020-01-02"
  base_level = 1000
}

calendar "new_york_or_london" { open_on_any = ["NYSE", "London"] }

fields {
  shares_outstanding = share_count
  free_float         = number
}

define "float_shares" { value = "shares_outstanding * free_float" }
define "float_cap" { value = "float_shares * close" }

screen "enough_float" { keep = "free_float >= 0.15" }

screen "top_85_percent" {
  note = "Members stay until they fall outside the top 90%."
  keep = "coverage(float_cap) < (member ? 0.90 : 0.85)"
}

weight {
  shares = "float_shares"
  cap "single_name" { at = 0.10 }
}

review "quarterly" {
  selection = "last business day of february, may, august, november"
  weighting = "second friday of march, june, september, december, or the previous business day"
  effective = "third friday of march, june, september, december, or the previous business day"
}

monitor "large_share_changes" {
  on            = "every friday, or the previous business day"
  update_shares = "abs(float_shares / held_shares - 1) > 0.05"
}

monitor "fast_entry" {
  note = "A large new listing joins after its fifth day of trading."
  add  = "days_listed == 4 and eligible and percentile(float_cap) >= 0.5"
}

calculation { formula = "divisor" }

variant "PR" { returns = "price" }
variant "NTR" { returns = "net" }

variant "NTR-EUR" {
  returns  = "net"
  currency = "EUR"
}

variant "NTR-GBP" {
  returns  = "net"
  currency = "GBP"
}

sample {
  values = { currency = ["USD", "USD", "EUR", "GBp", "JPY"] }
}
