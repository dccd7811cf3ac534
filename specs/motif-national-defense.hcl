# US-listed defense suppliers, weighted by the part of their market cap that defense revenue stands for.
# The text has headings, not numbers, so clauses are cited by heading.

index "motif-national-defense" {
  language    = 1
  name        = "Motif Capital National Defense Price Return Index"
  methodology = "2017-04-18"
  identifiers = { bloomberg = "MCDPR" }
  clause      = "Annex"
  note        = "The securities table is taken to hold only US-listed common equity, ADRs and the fund."
  currency    = "USD"
  calendar    = "NYSE"
  base_date   = "2016-06-01"
  base_level  = 100
  notice      = 60
}

param "keywords" {
  clause = "Components, step 2"
  notice = 5
  default = [
    "Aircraft", "Unmanned Aerial Vehicle",
    "Ground Systems", "Combat Vehicle", "Tactical Vehicle",
    "Missile Defense",
    "Missiles", "Munitions",
    "Mission Support",
    "Shipbuilding", "Maritime Systems", "Submarine", "Aircraft Carrier",
    "Space Based Systems", "Launch Vehicle", "Satellite",
    "Cyberdefense", "Cybersecurity",
    "RDT&E",
    "Intelligence", "C4ISR",
    "Department of Defense",
  ]
}

param "fund" {
  clause  = "Short-Term Treasury Bond ETF Position"
  notice  = 5
  default = "SHV"
}

fields {
  gics_sub_industry  = text
  filing_text        = text
  shares_outstanding = share_count
  total_revenue      = money

  # kind is defense (sub-step 1), mixed (2), government (3) or other.
  revenue_lines = list({ kind = text, amount = money })
}

define "addv" {
  clause = "Components, step 3"
  note   = "Over the business days from 30 calendar days before to the day before. A day with no row counts as zero."
  value  = "mean(earlier(history((close * volume) ?? 0, days(30)), days(1)))"
}

define "market_cap" {
  clause = "Components, step 3; Effect of a Market Disruption Event"
  note   = "A disrupted stock takes its whole market cap, share count included, from its last undisrupted day."
  value  = "last_when(not disrupted, shares_outstanding * close)"
}

define "theme_revenue" {
  clause = "Components, step 4"
  value  = <<-EXPR
    first_positive(
      sum(filter(revenue_lines, .kind == 'defense'), .amount),
      sum(filter(revenue_lines, .kind == 'mixed'), .amount),
      sum(filter(revenue_lines, .kind == 'government'), .amount))
  EXPR
}

define "exposure" {
  clause = "Components, step 4"
  value  = "theme_revenue / total_revenue"
}

# Components of the index

screen "sub_industry" {
  clause = "Components, step 1"
  keep   = <<-EXPR
    gics_sub_industry in [
      'Aerospace & Defense', 'Construction & Engineering', 'Construction Machinery & Heavy Trucks',
      'IT Consulting & Other Services', 'Electronic Equipment & Instruments', 'Communications Equipment']
  EXPR
}

screen "keywords" {
  clause = "Components, step 2"
  note   = "The text asks for a semantic search. We match whole words and phrases, in singular or plural, and not by meaning."
  keep   = "mentions(filing_text, keywords)"
}

screen "liquidity" {
  clause = "Components, step 3"
  keep   = "addv >= 1e6"
}

screen "size" {
  clause = "Components, step 3"
  keep   = "market_cap >= 500e6"
}

screen "price" {
  clause = "Components, step 3"
  note   = "Over the 30 calendar days that end on the day."
  keep   = "min(history(traded_close, days(30))) >= 1"
}

screen "revenue" {
  clause = "Components, step 3"
  keep   = "total_revenue >= 25e6"
}

screen "trading_history" {
  clause = "Components, step 3"
  note   = "We count closes in the 90 calendar days that end on the day."
  keep   = "len(history(traded_close, days(90))) >= 60"
}

screen "exposure" {
  clause = "Components, step 4"
  keep   = "exposure >= 0.1"
}

screen "no_disrupted_entrants" {
  clause = "Effect of a Market Disruption Event"
  note   = "A security is disrupted if the disruptions table says so, or it has no close."
  keep   = "member or not disrupted"
}

# Weights and rebalancing

weight {
  clause    = "The Thematically Weighted Portfolio"
  by        = "market_cap * exposure"
  remainder = "fund"

  stage "first" {
    floor "minimum_weight" {
      clause = "Calculation of the Underlying Stock Target Weights"
      at     = 0.001
    }
  }

  stage "second" {
    cap "maximum_weight" {
      clause = "Calculation of the Underlying Stock Target Weights"
      note   = "The excess goes to every name not yet capped, floored ones too. What no stock can take goes to the fund."
      at     = "min(0.05, addv * 1e-9)"
    }
  }
}

review "annual" {
  clause    = "Overview; Index Rebalancing"
  note      = "A third Friday that is a holiday moves to the business day before."
  selection = "third friday of june, or the previous business day"
  effective = "3 business days after selection"

  phase_in {
    clause = "Index Underlying Stock and Underlying ETF Weightings; Rebalancing; Impact of Disruptions"
    note   = <<-NOTE
      The formulas win over the overview's sentence on timing: a day's shares are set at its open, from the
      previous closes. A name that ends drops out of the starting and the target weights for the days after.
    NOTE
    days   = 5
    hold   = "disrupted"
  }
}

# The level

calculation {
  clause         = "Calculation of the Index Value; Market Disruption Events"
  note           = "The text states no decimals. When the whole market is disrupted, the level is still calculated, and marked."
  formula        = "shares"
  round          = { level = 4 }
  mark_disrupted = true
}

variant "PR" {
  clause  = "Overview"
  returns = "price"
}

# Potential adjustment events

action "reinvested_in_the_stock" {
  clause = "Table 1"
  note   = "The table lists special dividends. We treat the other diluting events alike."
  types = [
    "special_dividend", "distribution", "buyback",
    "rights", "stock_then_rights", "rights_then_stock", "stock_and_rights",
  ]
  proceeds = "security"
}

action "share_count_changes" {
  clause = "Table 1"
  types  = ["stock_dividend", "split", "capital_reduction", "par_value_change"]
}

action "spin_off_on_a_rebalancing_day" {
  clause   = "Table 1"
  types    = ["spin_off"]
  when     = "phasing_in"
  proceeds = "security"
}

action "spin_off" {
  clause   = "Table 1"
  types    = ["spin_off"]
  received = "keep"
}

action "ad_hoc_endings" {
  clause   = "Potential Adjustment Events; Table 1"
  note     = <<-NOTE
    The stock counts as ended from the announcement, and is held through that close. For the notice period it is
    cash, or the acquirer's shares. An acquirer that is already a member just keeps them.
  NOTE
  types    = ["merger", "acquisition", "delisting", "nationalisation", "bankruptcy"]
  when     = "ad_hoc"
  on       = "1 business day after date"
  received = "keep"
  proceeds = "cash"
  release  = "3 business days after date"
}

action "merger_into_member" {
  clause   = "Table 1"
  types    = ["merger"]
  when     = "of(other_id, member)"
  received = "keep"
  proceeds = "index"
}

action "other_endings" {
  clause   = "Table 1"
  note     = "The table omits bankruptcy and nationalisation; we treat them as a delisting."
  types    = ["merger", "acquisition", "delisting", "nationalisation", "bankruptcy"]
  proceeds = "index"
}

# Operation

correction "data_error" {
  clause = "Revision to Index Values in the Event of Data Error"
  inputs = ["prices", "fx"]
  then   = "restate_levels"
}

correction "missed_event" {
  clause      = "Revision to Index Values in the Event of Non-Data Error"
  within_days = 2
  then        = "restate"
}

correction "missed_event_found_late" {
  clause = "Revision to Index Values in the Event of Non-Data Error"
  then   = "leave"
}

live {
  clause   = "Publication of the Index"
  interval = 15
}
