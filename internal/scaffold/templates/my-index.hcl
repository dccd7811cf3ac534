# The 20 largest stocks with a fair sustainability score, weighted by market cap.
# Rules run from top to bottom: screen, select, weigh. Text in quotes after keep, by or at is an expression.

index "my-index" {
  name       = "My Index"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2022-01-03"
  base_level = 1000
}

# What the data must supply besides prices. "rulebook functions" lists what else an expression can use.
fields {
  shares_outstanding = share_count
  score              = number
}

# Try another value with --set size=25.
param "size" { default = 20 }

define "market_cap" { value = "shares_outstanding * close" }

# A clause is the section of your methodology that a rule carries out. Errors and explanations quote it.
screen "fair_score" {
  clause = "2.1"
  keep   = "score >= 30"
}

select "largest" {
  clause  = "2.2"
  rank_by = [{ highest = "market_cap" }]
  count   = "size"
}

weight {
  clause = "3"
  by     = "market_cap"

  cap "single_name" { at = 0.10 }
}

# Members and weights are chosen on one day, and take effect after the close of the other.
review "quarterly" {
  clause    = "4"
  selection = "5 business days before effective"
  effective = "third friday of march, june, september, december, or the previous business day"
}

variant "PR" { returns = "price" }
variant "TR" { returns = "gross" }

# Only for the invented market, from which the data folder was written.
sample {
  securities = 40
  years      = 2
  values     = { score = { min = 0, max = 100 } }
}
