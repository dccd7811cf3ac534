# The 100 US large caps with the highest Inspire Impact Scores, weighted by market cap.

index "inspire-100" {
  language    = 1
  name        = "Inspire 100 Index"
  methodology = "Version 5.0 of 2021-09-13"
  identifiers = { isin = "DE000SLA3UD9", wkn = "SLA3UD", ric = ".INSP100", bloomberg = "INSP100" }
  clause      = "1.1, 1.2, 4"
  currency    = "USD"
  calendar    = "NYSE"
  base_date   = "2012-02-01"
  base_level  = 100
}

param "size" {
  clause  = "2.1"
  default = 100
}

param "min_market_cap" {
  clause  = "2.1, 4"
  default = 13e9
}

fields {
  company            = text
  share_class        = text
  exchange           = text
  country            = text
  shares_outstanding = share_count
  impact_score       = number
  weapons_maker      = boolean
}

define "market_cap" {
  clause = "4"
  note   = "Taken line by line. For a company-wide figure, the data gives the company's share count."
  value  = "shares_outstanding * close"
}

# The universe

screen "major_exchange" {
  clause = "2.1"
  note   = "The text names no exchanges; we take these five."
  keep   = "exchange in ['NYSE', 'NASDAQ', 'NYSE American', 'NYSE Arca', 'Cboe']"
}

screen "us_domicile" {
  clause = "2.1"
  keep   = "country == 'US'"
}

screen "large_cap" {
  clause = "2.1"
  keep   = "market_cap >= min_market_cap"
}

screen "score_not_negative" {
  clause = "2.1"
  keep   = "impact_score >= 0"
}

screen "no_weapons" {
  clause = "2.1"
  keep   = "not weapons_maker"
}

# Selection and weights

select "one_line_per_company" {
  clause  = "2.1"
  note    = "Only lines that pass the screens compete. Where none is known to be class A, the text is silent; we keep the largest."
  per     = "company"
  rank_by = [{ prefer = "(share_class == 'A') ?? false" }, { highest = "market_cap" }]
  count   = 1
}

select "highest_scores" {
  clause  = "2.1"
  note    = "Equal scores go by market cap. If too few names qualify, all are taken."
  rank_by = [{ highest = "impact_score" }, { highest = "market_cap" }]
  count   = "size"
}

weight {
  clause = "1.5, 2.1"
  by     = "market_cap"
}

review "annual" {
  clause     = "2.2, 4"
  note       = <<-NOTE
    Section 4's October stands; section 2.2's February is a leftover. Market caps are the Adjustment Day's.
    A selected name that has ended or scores below zero by then gives way to the next that has done neither.
  NOTE
  selection  = "7 business days before effective"
  weighting  = "effective"
  effective  = "october 1, or the next business day"
  drop       = "impact_score < 0"
  successors = true
}

# Extraordinary Events

monitor "score_turns_negative" {
  clause = "2.1, 4"
  on     = "every business day"
  remove = "impact_score < 0"
}

action "extraordinary_events" {
  clause = "2.3, 4"
  note   = "The stock stays through that close, at its last close if it has ended. A spin-off's value goes into the parent first."
  types  = ["merger", "acquisition", "delisting", "nationalisation", "takeover_bid", "spin_off"]
  then   = "leave"
}

action "insolvency" {
  clause              = "4"
  note                = "Until the next Adjustment Day, reweightings leave its shares alone, and later events and scores change nothing for it."
  types               = ["bankruptcy"]
  then                = "freeze"
  price_without_close = 0
}

leavers {
  clause   = "2.1, 2.3"
  note     = <<-NOTE
    The selection runs on that day's data, without the stocks that have left since the last Adjustment Day.
    Its best non-members fill the index up, and all are reweighted. The yearly selection can choose a leaver again.
  NOTE
  proceeds = "replacement"
  weights  = "all"
  one_per  = "company"
}

# The level

calculation {
  clause  = "3.1, 3.2"
  note    = "Shares are rounded after every change. Adjusted prices are not rounded."
  formula = "shares"
  round   = { level = 2, shares = 6, price = 6 }
}

variant "TR" {
  clause  = "1, 3.4"
  note    = "The Dividend Correction Factor makes this a net index."
  returns = "net"
}

action "dividends" {
  clause   = "3.4"
  note     = "Tax is at the country and rate of the ex-date."
  types    = ["dividend", "special_dividend"]
  amount   = "amount * (1 - withholding)"
  proceeds = "security"
}

action "capital_increases_and_distributions" {
  clause   = "3.3, 3.5.2"
  note     = "These are not taxed."
  types    = ["rights", "stock_then_rights", "rights_then_stock", "stock_and_rights", "buyback", "distribution"]
  proceeds = "security"
}

action "share_count_changes" {
  clause = "3.5.2, 3.5.3, 3.5.4"
  types  = ["stock_dividend", "capital_reduction", "split", "par_value_change"]
}

# Operation

correction "retrospective" {
  clause = "1.4, 3.6.1"
  then   = "restate"
}

live {
  clause    = "1.4"
  from      = "09:00"
  to        = "22:30"
  time_zone = "Europe/Berlin"
}
