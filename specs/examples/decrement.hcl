# A total-return index less a fixed yearly amount, in percent and in points.

index "decrement" {
  name       = "Large Cap Decrement"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

include "shared/large-caps.hcl" {}

param "yearly_rate" { default = 0.05 }
param "yearly_points" { default = 50 }

variant "DEC-PCT" {
  of    = "TR"
  level = "previous_level * (1 + underlying_return - yearly_rate * days / 365)"
}

variant "DEC-PTS" {
  of    = "TR"
  level = "max(0, previous_level * (1 + underlying_return) - yearly_points * days / 365)"
}
