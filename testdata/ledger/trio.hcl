# The three best-scored of four invented stocks. format-1.db has closed it up to 2024-01-12.

index "trio" {
  name       = "Trio Index"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2024-01-02"
  base_level = 1000
}

fields { score = number }

select "best" {
  rank_by = [{ highest = "score" }]
  count   = 3
}

weight { by = 1 }

review "january" {
  selection = "2024-01-08"
  effective = "2024-01-10"
}

calculation {
  formula  = "divisor"
  notional = 3000000
  round    = { level = 2, shares = 4, divisor = 4 }
}

variant "PR" { returns = "price" }
variant "TR" { returns = "gross" }

checks { price_move = 0.25 }

correction "wrong_price" {
  inputs = ["prices"]
  then   = "restate_levels"
}

correction "missed_action" {
  inputs      = ["actions"]
  within_days = 5
  then        = "fix_forward"
}

correction "anything_else" { then = "ask" }

live { interval = 15 }
