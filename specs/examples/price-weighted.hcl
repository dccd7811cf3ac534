# One share of each member, in the manner of the Dow Jones Industrial Average.

index "price-weighted" {
  name       = "Price-Weighted Average"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-04-03"
  base_level = 1000
}

fields { dow_member = boolean }

screen "membership" { keep = "dow_member ?? false" }

weight { shares = 1 }

monitor "membership_changes" {
  note   = "A change takes effect after the close of its date."
  remove = "not (dow_member ?? false)"
  add    = "dow_member ?? false"
}

calculation { formula = "divisor" }

variant "PR" { returns = "price" }

action "always_one_share" {
  note = "Whatever a member hands out is sold, so the divisor moves and the share count does not."
  types = [
    "split", "capital_reduction", "par_value_change", "stock_dividend", "special_dividend", "distribution", "spin_off",
    "rights", "stock_then_rights", "rights_then_stock", "stock_and_rights", "buyback",
  ]
  received = "sell"
  proceeds = "index"
}
