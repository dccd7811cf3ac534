# A year of each shipped spec on its invented market. These show change, and nothing about what is right.
# The large indices keep only their levels, so that the files stay small.

sample = true
golden = ["reviews", "levels"]

case "inspire-100" {
  spec = "../../specs/inspire-100.hcl"
  to   = "2013-02-07"
}

case "inspire-corporate-bond" {
  spec   = "../../specs/inspire-corporate-bond.hcl"
  to     = "2013-02-06"
  golden = ["levels"]
}

case "jbri" {
  spec = "../../specs/jbri.hcl"
  to   = "2013-01-05"
}

case "large-cap-bri-factor" {
  spec = "../../specs/large-cap-bri-factor.hcl"
  to   = "2001-04-14"
}

case "motif-national-defense" {
  spec = "../../specs/motif-national-defense.hcl"
  to   = "2017-06-08"
}

case "buffered-top-50" {
  spec = "../../specs/examples/buffered-top-50.hcl"
  to   = "2021-01-08"
}

case "decrement" {
  spec = "../../specs/examples/decrement.hcl"
  to   = "2021-01-08"
}

case "dividend-tilt" {
  spec = "../../specs/examples/dividend-tilt.hcl"
  to   = "2021-01-08"
}

case "equal-weight" {
  spec = "../../specs/examples/equal-weight.hcl"
  to   = "2021-01-08"
}

case "fixed-mix" {
  spec = "../../specs/examples/fixed-mix.hcl"
  to   = "2021-01-08"
}

case "float-adjusted" {
  spec = "../../specs/examples/float-adjusted.hcl"
  to   = "2021-01-08"
}

case "low-volatility" {
  spec = "../../specs/examples/low-volatility.hcl"
  to   = "2021-01-08"
}

case "price-weighted" {
  spec = "../../specs/examples/price-weighted.hcl"
  to   = "2021-04-10"
}

case "risk-control" {
  spec = "../../specs/examples/risk-control.hcl"
  to   = "2021-01-08"
}

case "sector-caps" {
  spec = "../../specs/examples/sector-caps.hcl"
  to   = "2024-01-10"
}

case "sector-neutral-factor" {
  spec = "../../specs/examples/sector-neutral-factor.hcl"
  to   = "2021-01-08"
}

case "staged-caps" {
  spec   = "../../specs/examples/staged-caps.hcl"
  to     = "2021-01-08"
  golden = ["levels"]
}

case "top-capped" {
  spec   = "../../specs/examples/top-capped.hcl"
  to     = "2016-01-07"
  golden = ["levels"]
}
