# A fixed mix of two indices, restored whenever either has drifted by two points.

index "fixed-mix" {
  name       = "60/40 Mix"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

component "large" { spec = "buffered-top-50.hcl" }
component "equal" { spec = "equal-weight.hcl" }

param "mix" { default = { large = 0.6, equal = 0.4 } }

weight { by = "mix[id]" }

review "on_drift" {
  when      = "abs(weight - target_weight) > 0.02"
  selection = "every business day"
  effective = "1 business day after selection"
  members   = "current"
}

variant "TR" { returns = "gross" }
