# A few names that the spec lists itself.

index "named-basket" {
  currency   = "JPY"
  calendar   = "weekdays"
  base_date  = "2022-01-03"
  base_level = 1000
}

param "mix" { default = { "7203" = 0.4, "6758" = 0.35, "9984" = 0.25 } }

screen "named" { keep = "id in ['7203', '6758', '9984']" }

weight { by = "mix[id]" }

review "monthly" { effective = "last business day of every month" }

variant "PR" { returns = "price" }
