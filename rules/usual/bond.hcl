# The action rules that follow a spec's own under the bond formula.
action "usual_bond_events" {
  types = ["redemption", "exchange"]
  when  = "mandatory"
}

action "usual_distress" { types = ["flat", "default", "acquisition", "delisting", "nationalisation", "bankruptcy"] }

action "usual_no_effect" {
  types = [
    "redemption", "exchange", "funge", "tender_offer", "takeover_bid", "emergence", "merger",
    "split", "capital_reduction", "par_value_change", "stock_dividend", "dividend", "special_dividend",
    "rights", "stock_then_rights", "rights_then_stock", "stock_and_rights", "buyback", "distribution", "spin_off",
  ]
  ignore = true
}
