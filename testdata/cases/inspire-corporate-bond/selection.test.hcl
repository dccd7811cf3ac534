# The bonds pay no coupon, so a clean price is also the dirty one. Each case adds the maturities of those that it uses.
# On the base date, 2012-01-31, terms are measured from that day.

spec = "../../../specs/inspire-corporate-bond.hcl"

tables {
  securities = <<-CSV
    id,       company,  coupon, frequency, day_count, issue_date, country, sector,    coupon_type, market_type, convertible, amount_outstanding, sp_rating, moodys_rating, issuer_market_cap, impact_score
    B1..B254, c1..c254, 0,      2,         30/360,    2010-01-04, US,      corporate, fixed,       global,      false,       5e8,                A,         A2,            1e10,              50
  CSV
}

case "issuers" {
  tables {
    securities = <<-CSV
      id,     maturity,   currency
      B1..B9, 2014-01-31, USD
      B10,    2014-01-31, EUR
    CSV
    facts      = <<-CSV
      date,       id, sector, country, issuer_market_cap, impact_score, sp_rating, moodys_rating
      2012-01-03, B1, ,       ,        5000000000,        0,            ,
      2012-01-03, B2, ,       ,        ,                  ,             BBB-,      NR
      2012-01-03, B3, ,       ,        ,                  ,             BB+,       Baa3
      2012-01-03, B4, ,       ,        ,                  ,             BB+,       Ba1
      2012-01-03, B5, ,       ,        ,                  ,             NR,        NR
      2012-01-03, B6, ,       ,        4999999999,        ,             ,
      2012-01-03, B7, ,       ,        ,                  -0.5,         ,
      2012-01-03, B8, ,       CA,      ,                  ,             ,
      2012-01-03, B9, agency, ,        ,                  ,             ,
    CSV
    prices     = <<-CSV
      date,       id,      close
      2012-01-31, B1..B10, 100
    CSV
    fx         = <<-CSV
      date,       from, to,  rate
      2012-01-31, EUR,  USD, 1.3
    CSV
  }

  on "2012-01-31" {
    level   = 100
    members = ["B1..B3"]
    out     = { "B4..B5" = "investment_grade", B6 = "large_issuer", B7 = "score_not_negative", B8 = "us_issuer", "B9..B10" = "usd_corporate" }
  }
}

case "kinds_of_bond" {
  tables {
    securities = <<-CSV
      id,      maturity
      B1..B10, 2014-01-31
    CSV
    facts      = <<-CSV
      date,       id, coupon_type,   market_type, convertible, amount_outstanding, reset_date
      2012-01-03, B1, step_up,       domestic,    ,            400000000,
      2012-01-03, B2, rating_driven, 144a,        ,            ,
      2012-01-03, B3, pik,           yankee,      ,            ,
      2012-01-03, B4, fix_to_float,  mtn,         ,            ,                   2013-01-31
      2012-01-03, B5, fix_to_float,  ,            ,            ,                   2013-01-30
      2012-01-03, B6, floating,      ,            ,            ,
      2012-01-03, B7, ,              ,            true,        ,
      2012-01-03, B8, ,              regs,        ,            ,
      2012-01-03, B9, ,              ,            ,            399999999,
    CSV
    actions    = <<-CSV
      date,       id,  type
      2012-01-20, B10, flat
    CSV
    prices     = <<-CSV
      date,       id,      close
      2012-01-31, B1..B10, 100
    CSV
  }

  on "2012-01-31" {
    members = ["B1..B4"]
    out     = { B5 = "reset_a_year_away", "B6..B7" = "bond_type", B8 = "market_type", B9 = "amount_outstanding", B10 = "not_flat" }
  }
}

case "calls" {
  tables {
    securities = <<-CSV
      id, maturity,   first_call_date, announced_call_date
      # Only a perpetual's first call counts.
      B1, 2014-01-31, 2012-06-01,
      B2, ,           2014-01-31,
      B3, ,           2013-01-31,
      B4, ,           2013-01-30,
      # A call counts from tomorrow to the end of next month.
      B5, 2014-01-31, ,                2012-01-31
      B6, 2014-01-31, ,                2012-02-01
      B7, 2014-01-31, ,                2012-02-29
      B8, 2014-01-31, ,                2012-03-01
    CSV
    prices     = <<-CSV
      date,       id,     close
      2012-01-31, B1..B8, 100
    CSV
  }

  on "2012-01-31" {
    members = ["B1", "B2", "B5", "B8"]
    out     = { B3 = "entrants_term", B4 = "first_call_a_year_away", "B6..B7" = "no_call_next_month" }
  }
}

# B1 to B8 are the first and last days that each cell takes from an entrant. The others are a day outside.
case "terms" {
  tables {
    securities = <<-CSV
      id,  maturity
      B1,  2013-07-31
      B2,  2015-01-30
      B3,  2015-07-31
      B4,  2017-01-30
      B5,  2017-07-31
      B6,  2019-01-30
      B7,  2019-07-31
      B8,  2022-01-30
      B9,  2013-07-30
      B10, 2015-01-31
      B11, 2015-07-30
      B12, 2017-01-31
      B13, 2017-07-30
      B14, 2019-01-31
      B15, 2019-07-30
      B16, 2022-01-31
    CSV
    prices     = <<-CSV
      date,       id,      close
      2012-01-31, B1..B16, 100
    CSV
  }

  on "2012-01-31" {
    targets = { "B1..B8" = 0.125 }
    out     = { "B9..B15" = "entrants_term", B16 = "term" }
  }
}

# Scores fall from B1 to B254, and each cell has one bond more than its 60, 65, 65 and 60 places.
case "four_cells" {
  tables {
    securities = <<-CSV
      id,         maturity
      B1..B61,    2014-01-31
      B62..B127,  2016-01-31
      B128..B193, 2018-01-31
      B194..B254, 2020-01-31
    CSV
    scores     = <<-CSV
      date,       id,       impact_score
      2012-01-03, B1..B254, 254..1
    CSV
    prices     = <<-CSV
      date,       id,       close
      2012-01-31, B1..B254, 100
    CSV
  }

  on "2012-01-31" {
    targets = { "B1..B60" = 0.004, "B62..B126" = 0.004, "B128..B192" = 0.004, "B194..B253" = 0.004 }
    out     = { B61 = "maturity_cell", B127 = "maturity_cell", B193 = "maturity_cell", B254 = "highest_scores" }
  }
}

# The first walk takes 60 of the longest cell and B63, the worst of all. The second fills the last place.
case "cells_give_way" {
  set = { size = 62 }

  tables {
    securities = <<-CSV
      id,      maturity
      B1..B62, 2020-01-31
      B63,     2014-01-31
    CSV
    scores     = <<-CSV
      date,       id,      impact_score
      2012-01-03, B1..B63, 63..1
    CSV
    prices     = <<-CSV
      date,       id,      close
      2012-01-31, B1..B63, 100
    CSV
  }

  on "2012-01-31" {
    members = ["B1..B61", "B63"]
    events  = [{ event = "excluded", id = "B62" }]
  }
}

# With room for 61, the bond that the longest cell has no place for loses to a worse one.
case "a_full_cell" {
  set = { size = 61 }

  tables {
    securities = <<-CSV
      id,      maturity
      B1..B61, 2020-01-31
      B62,     2014-01-31
    CSV
    scores     = <<-CSV
      date,       id,      impact_score
      2012-01-03, B1..B62, 62..1
    CSV
    prices     = <<-CSV
      date,       id,      close
      2012-01-31, B1..B62, 100
    CSV
  }

  on "2012-01-31" {
    members = ["B1..B60", "B62"]
    out     = { B61 = "maturity_cell" }
  }
}

# The limit holds though places are left. Of equal scores, the smallest bond goes.
case "five_an_issuer" {
  tables {
    securities = <<-CSV
      id,     maturity
      B1..B6, 2014-01-31
    CSV
    facts      = <<-CSV
      date,       id,     company, amount_outstanding
      2012-01-03, B1..B6, one,     500000001..500000006
    CSV
    prices     = <<-CSV
      date,       id,     close
      2012-01-31, B1..B6, 100
    CSV
  }

  on "2012-01-31" {
    members = ["B2..B6"]
    out     = { B1 = "issuer" }
  }
}

# B1 is larger and scores the same, but B2 is the member. As a member it may stay with under 18 months to run.
case "a_year_of_reviews" {
  start = "2024-01-22"
  set   = { size = 1 }

  tables {
    securities = <<-CSV
      id, maturity
      B1, 2026-12-01
      B2, 2025-08-01
    CSV
    facts      = <<-CSV
      date,       id, amount_outstanding
      2024-01-02, B1, 9e8
    CSV
    prices     = <<-CSV
      date,                   id, close
      2024-02-01..2024-12-31, B1, 100
      2024-01-22..2024-12-31, B2, 100
    CSV
  }

  on "2024-03-21" { events = [{ event = "selection", rule = "quarterly" }] }
  on "2024-03-28" { targets = { B2 = 1 } }
  on "2024-06-28" { targets = { B2 = 1 } }
  on "2024-09-30" { targets = { B2 = 1 } }
  on "2024-12-23" { events = [{ event = "selection" }] }
  on "2024-12-31" { targets = { B2 = 1 } }
}

# B3 trades flat by the Adjustment Day, and has no successor. B4 matures on that day.
case "between_selection_and_adjustment" {
  start = "2024-03-18"
  set   = { size = 3 }

  tables {
    securities = <<-CSV
      id,     maturity
      B1..B3, 2026-08-01
      B4,     2024-03-28
      B5,     2026-08-01
    CSV
    actions    = <<-CSV
      date,       id, type
      2024-03-26, B3, flat
    CSV
    prices     = <<-CSV
      date,                   id,     close
      2024-03-18..2024-04-01, B1..B5, 100
      2024-03-21,             B1,     80
      2024-04-01,             B1,     109
    CSV
  }

  on "2024-03-21" { out = { B4 = "term", B5 = "highest_scores" } }

  # The faces are as 1/80 to 1/100, from the Selection Day's prices.
  on "2024-03-28" {
    level   = 100
    targets = { "B1..B2" = 0.5 }
    weights = { B1 = 0.555556, B2 = 0.444444 }
    out     = { B3 = "quarterly" }
  }

  # 100 × (1 + 0.09 × 5/9)
  on "2024-04-01" { level = 105 }
}
