# The action rules that follow a spec's own under the shares formula.
action "usual_share_changes" { types = ["split", "capital_reduction", "par_value_change", "stock_dividend"] }

action "usual_payouts" {
  types = [
    "dividend", "special_dividend", "rights", "stock_then_rights", "rights_then_stock", "stock_and_rights",
    "buyback", "distribution",
  ]
  proceeds = "security"
}

include "stocks.hcl" {}
