# 250 investment-grade US corporate bonds with the highest Inspire Impact Scores, in four maturity cells, equally weighted.

index "inspire-corporate-bond" {
  language    = 1
  name        = "Inspire Corporate Bond Impact Equal Weight Index"
  methodology = "Version 3.1 of 2017-06-29"
  identifiers = { isin = "DE000SLA29P1", wkn = "SLA29P", ric = ".INSPBOND" }
  clause      = "1.1, 1.2, 4.2"
  currency    = "USD"
  calendar    = "SIFMA"
  base_date   = "2012-01-31"
  base_level  = 100
}

param "size" {
  clause  = "2.1"
  default = 250
}

# The bond terms (coupon, frequency, day_count and so on) are read without being declared.
fields {
  company             = text
  country             = text
  sector              = text
  coupon_type         = text
  market_type         = text
  convertible         = boolean
  maturity            = date
  first_call_date     = optional(date)
  reset_date          = optional(date)
  announced_call_date = optional(date)
  amount_outstanding  = face_amount
  sp_rating           = rating
  moodys_rating       = rating
  issuer_market_cap   = money
  impact_score        = number
}

define "term_end" {
  clause = "2.1, 4.1"
  note   = "A perpetual's term runs to its first call. Every term is measured from the Adjustment Day."
  value  = "maturity ?? first_call_date"
}

define "cell" {
  clause = "2.1"
  value  = <<-EXPR
    term_end < effective_date + years(3) ? '0-3' :
    term_end < effective_date + years(5) ? '3-5' :
    term_end < effective_date + years(7) ? '5-7' : '7-10'
  EXPR
}

# The universe. Sections 2.1 and 4.1 give different pools; a bond must be in both.

screen "usd_corporate" {
  clause = "4.1"
  keep   = "currency == 'USD' and sector == 'corporate'"
}

screen "us_issuer" {
  clause = "2.1"
  keep   = "country == 'US'"
}

screen "large_issuer" {
  clause = "1, 2.1"
  keep   = "issuer_market_cap >= 5e9"
}

screen "score_not_negative" {
  clause = "2.1"
  keep   = "impact_score >= 0"
}

screen "amount_outstanding" {
  clause = "3.3 (e), 4.1"
  note   = "A tranche that has merged into a bond counts towards its amount, and makes it a member if the tranche is one."
  keep   = "amount_outstanding >= 400e6"
}

screen "bond_type" {
  clause = "2.1, 4.1"
  keep   = "coupon_type in ['fixed', 'step_up', 'rating_driven', 'pik', 'fix_to_float'] and not convertible"
}

screen "market_type" {
  clause = "4.1"
  keep   = "market_type in ['global', 'domestic', '144a', 'yankee', 'mtn']"
}

screen "investment_grade" {
  clause = "2.1, 4.1"
  note   = "Section 2.1's BBB is read as BBB-. One agency's rating is enough, and NR is no rating."
  keep   = "best_rating(sp_rating, moodys_rating) >= 'BBB-'"
}

screen "not_flat" {
  clause = "3.3 (b)"
  keep   = "not flat"
}

screen "reset_a_year_away" {
  clause = "4.1"
  keep   = "coupon_type != 'fix_to_float' or reset_date >= effective_date + months(12)"
}

screen "first_call_a_year_away" {
  clause = "4.1"
  keep   = "known(maturity) or first_call_date >= effective_date + months(12)"
}

screen "no_call_next_month" {
  clause = "4.1"
  note   = "announced_call_date is the day of the call. An empty one excludes nothing."
  keep   = "not ((today < announced_call_date <= month_end(effective_date + months(1))) ?? false)"
}

screen "term" {
  clause = "2.1"
  keep   = "effective_date < term_end < effective_date + years(10)"
}

screen "entrants_term" {
  clause = "2.1, 4.1"
  note   = <<-NOTE
    An entrant needs 18 months, and 6 months more than its cell's lower bound. Members need neither, so they can
    mature in the index: we follow section 2.1's last paragraph against its first bullet and section 4.1.
  NOTE
  keep   = "member or term_end >= effective_date + months({'0-3': 18, '3-5': 42, '5-7': 66, '7-10': 90}[cell])"
}

# Selection and weights

select "highest_scores" {
  clause  = "2.1"
  note    = "Equal scores go to members first, then to the larger amount."
  rank_by = [{ highest = "impact_score" }, { prefer = "member" }, { highest = "amount_outstanding" }]
  count   = "size"

  limit "issuer" {
    per = "company"
    max = 5
  }

  limit "maturity_cell" {
    note  = "The cells' sizes hold under normal circumstances, so places that are left are filled without them."
    per   = "cell"
    max   = { "0-3" = 60, "3-5" = 65, "5-7" = 65, "7-10" = 60 }
    relax = true
  }
}

weight {
  clause = "1.5"
  by     = 1
}

review "quarterly" {
  clause    = "1, 3.1, 4.2"
  note      = <<-NOTE
    Section 2.2's annual and section 3.1's monthly are leftovers. Cap factors are set on the Selection Day, as
    section 3.1 says against 1.5. A selected bond that has ended or trades flat by the Adjustment Day has no successor.
  NOTE
  selection = "5 business days before effective, or 1 business day earlier if that is december 24"
  fixing    = "selection"
  effective = "last business day of march, june, september, december"
  drop      = "flat"
}

# The level

calculation {
  clause  = "3.1, 3.2, 3.3 (f), (g)"
  note    = "The base value uses the coupon adjustment of day n, where the text has t. Payment in kind counts as cash."
  formula = "bond"
  round   = { level = 2 }
}

variant "TR" {
  clause  = "1, 3.2"
  returns = "gross"
}

action "mandatory_calls_and_exchanges" {
  clause   = "3.3 (a), (d)"
  note     = "Above 90%, the whole position goes. A call pays its price with accrued interest; a new bond takes the old one's value."
  types    = ["redemption", "exchange"]
  when     = "mandatory and fraction > 0.9"
  portion  = 1
  proceeds = "cash"
}

action "optional_or_partial" {
  clause = "3.3 (a), (d)"
  note   = "Sinking-fund payments and taps therefore only change the amount outstanding."
  types  = ["redemption", "exchange"]
  ignore = true
}

action "flat_trading" {
  clause = "3.3 (b)"
  note   = "When it ends, interest again accrues from the period's start."
  types  = ["flat"]
}

action "default" {
  clause   = "3.3 (c)"
  note     = "Pays the last clean price on or before its date."
  types    = ["default"]
  proceeds = "cash"
}

action "fungible_tranches" {
  clause = "3.3 (e)"
  note   = "The index keeps the tranche until the next Adjustment Day."
  types  = ["funge"]
  ignore = true
}

leavers {
  clause   = "2.3, 3.1"
  note     = "The committee may name a successor, by a replace decision, and need not."
  proceeds = "cash"
}

# Operation

correction "retrospective" {
  clause = "1.4"
  then   = "restate"
}

live {
  clause    = "1.4"
  from      = "09:00"
  to        = "22:30"
  time_zone = "Europe/Berlin"
}
