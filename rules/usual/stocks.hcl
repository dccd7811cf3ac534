# The usual action rules that both formulas for stocks share.
action "usual_spin_offs" {
  types    = ["spin_off"]
  received = "keep"
}

action "usual_endings" {
  types    = ["merger", "acquisition", "delisting", "nationalisation", "bankruptcy"]
  proceeds = "index"
}

action "usual_no_effect" {
  types  = ["tender_offer", "takeover_bid", "emergence", "redemption", "exchange", "flat", "default", "funge"]
  ignore = true
}
