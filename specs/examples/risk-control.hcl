# Holds as much of an index as keeps its volatility near a target, and the rest in cash.

index "risk-control" {
  name       = "Large Cap Risk Control 10%"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

include "shared/large-caps.hcl" {}

param "target" { default = 0.10 }
param "max_exposure" { default = 1.5 }

define "realised" {
  note  = "Over 20 days, ending two business days ago."
  value = "sqrt(252 * mean(map(underlying_returns(20, 2), ln(1 + #) ^ 2)))"
}

define "exposure" {
  note  = "Until there are 20 returns, it is 100%."
  value = "min(max_exposure, target / realised) ?? 1"
}

define "interest" { value = "interest_rate('SOFR') * days / 360" }

variant "RC-TR" {
  of    = "TR"
  level = "previous_level * (1 + exposure * underlying_return + (1 - exposure) * interest)"
}

variant "RC-ER" {
  note  = "The excess return: the exposure is borrowed."
  of    = "TR"
  level = "previous_level * (1 + exposure * (underlying_return - interest))"
}

variant "2X" {
  note  = "For comparison, a fixed daily leverage of two."
  of    = "TR"
  level = "max(0, previous_level * (1 + 2 * underlying_return - interest))"
}
