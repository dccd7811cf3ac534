# The index starts with 0.5, 0.3 and 0.2 shares of A, B and C at 100. D, E and F are next in the ranking.
# The year's Selection Day is 2024-09-20, and its Adjustment Day 2024-10-01.

spec  = "../../../specs/inspire-100.hcl"
start = "2024-09-03"
set   = { size = 3 }

tables {
  securities  = <<-CSV
    id, company, share_class, exchange, country, shares_outstanding, impact_score, weapons_maker
    A,  a,       B,           NYSE,     US,      500000000,          90,           false
    B,  b,       A,           NYSE,     US,      300000000,          80,           false
    C,  c,       A,           NYSE,     US,      200000000,          70,           false
    D,  d,       A,           NYSE,     US,      450000000,          60,           false
    E,  e,       A,           NYSE,     US,      200000000,          50,           false
    F,  f,       A,           NYSE,     US,      200000000,          40,           false
  CSV
  prices      = <<-CSV
    date,                   id, close
    2024-09-03..2024-10-02, A,  100
    2024-09-03..2024-10-02, B,  100
    2024-09-03..2024-10-02, C,  100
    2024-09-03..2024-10-02, D,  100
    2024-09-03..2024-10-02, E,  100
    2024-09-03..2024-10-02, F,  100
  CSV
  withholding = <<-CSV
    country, rate
    US,      0.15
  CSV
}

case "annual_review" {
  tables {
    scores = <<-CSV
      date,       id, impact_score
      2024-09-20, D,  75
      # Too late for the selection.
      2024-09-23, E,  99
    CSV
    prices = <<-CSV
      date,       id, close
      2024-10-01, A,  150
    CSV
  }

  on "2024-09-20" {
    events  = [{ event = "selection", rule = "annual" }]
    out     = { C = "highest_scores" }
    members = ["A", "B", "C"]
  }

  # The level is 0.5 × 150 + 30 + 20. The caps are this day's: 75, 30 and 45 billion, of 150.
  on "2024-10-01" {
    level   = 125
    targets = { A = 0.5, B = 0.2, D = 0.3 }
    shares  = { B = 0.25, D = 0.375 }
  }
}

# 2022-10-01 is a Saturday.
case "adjustment_day_moves_forward" {
  start = "2022-09-21"
  to    = "2022-10-03"

  tables {
    prices = <<-CSV
      date,                   id, close
      2022-09-21..2022-10-03, A,  100
    CSV
  }

  on "2022-09-22" { events = [{ event = "selection" }] }
  on "2022-10-03" { targets = { A = 1 } }
}

# A, B and D are selected. D then scores below zero and E has ended, so F gets the place. Zero is enough for B.
case "successors" {
  tables {
    scores  = <<-CSV
      date,       id, impact_score
      2024-09-20, C,  10
      2024-09-25, D,  -0.5
      2024-09-25, B,  0
    CSV
    actions = <<-CSV
      date,       id, type
      2024-09-26, E,  delisting
    CSV
  }

  on "2024-10-01" {
    targets = { A = 0.5, B = 0.3, F = 0.2 }
    out     = { D = "annual" }
  }
}

# D takes C's place, and the caps are 50, 30 and 45 billion, of 125. A score of zero is not negative.
case "score_turns_negative" {
  tables {
    scores = <<-CSV
      date,       id, impact_score
      2024-09-05, B,  0
      2024-09-05, C,  -0.5
    CSV
  }

  on "2024-09-05" {
    level  = 100
    out    = { C = "score_turns_negative" }
    shares = { A = 0.4, B = 0.24, D = 0.36 }
    events = [{ event = "join", id = "D", rule = "leavers" }]
  }
}

# A's company lists a class A line, which now wins its place in the ranking; but the company is in the index.
case "replacement_from_another_company" {
  tables {
    securities = <<-CSV
      id, company, share_class, exchange, country, shares_outstanding, impact_score, weapons_maker
      A2, a,       A,           NYSE,     US,      500000000,          90,           false
    CSV
    prices     = <<-CSV
      date,       id, close
      2024-09-05, A2, 100
    CSV
    actions    = <<-CSV
      date,       id, type
      2024-09-05, C,  takeover_bid
    CSV
  }

  on "2024-09-05" {
    members = ["A", "B", "D"]
    out     = { C = "extraordinary_events" }
  }
}

# A bid target is no replacement, and yet the yearly selection can choose it.
case "a_leaver_returns_only_at_the_review" {
  tables {
    actions = <<-CSV
      date,       id, type
      2024-09-05, C,  takeover_bid
      2024-09-06, B,  takeover_bid
    CSV
  }

  on "2024-09-06" { members = ["A", "D", "E"] }
  on "2024-10-01" { members = ["A", "B", "C"] }
}

# The spin-off's value goes into C: 0.2 × 100/80 = 0.25 shares, which close at 84 and then leave.
case "spin_off" {
  tables {
    actions = <<-CSV
      date,       id, type,     new, old, other_id, price
      2024-09-05, C,  spin_off, 1,   1,   CHILD,    20
    CSV
    prices  = <<-CSV
      date,       id, close
      2024-09-05, C,  84
    CSV
  }

  on "2024-09-05" {
    level   = 101
    members = ["A", "B", "D"]
  }
}

case "insolvency" {
  tables {
    actions = <<-CSV
      date,       id, type
      2024-09-05, C,  bankruptcy
      2024-09-09, B,  takeover_bid
    CSV
    prices  = <<-CSV
      date,                   id, close
      2024-09-05..2024-10-02, C,
      2024-09-06..2024-09-09, C,  75
    CSV
    scores  = <<-CSV
      date,       id, impact_score
      2024-09-06, C,  -50
    CSV
  }

  # With no close it counts as zero, and then as 0.2 × 75.
  on "2024-09-05" { level = 80 }
  on "2024-09-06" { level = 95 }

  # D replaces B. The other 80 go to A and D as 50 to 45: 0.8 × 50/95 and 0.8 × 45/95 shares.
  on "2024-09-09" {
    decimals = 9
    shares   = { A = 0.421053, C = 0.2, D = 0.378947 }
  }

  on "2024-10-01" { members = ["A", "B", "D"] }
}

# After 15% tax, 1.70 of A's 2 is reinvested: 0.5 × 100/98.3. And 3.40 of B's 4: 0.3 × 100/96.6.
# The level is 0.508647 × 98 + 0.310559 × 96 + 20 = 99.66107.
case "dividends_are_taxed" {
  tables {
    actions = <<-CSV
      date,       id, type,             amount
      2024-09-05, A,  dividend,         2
      2024-09-05, B,  special_dividend, 4
    CSV
    prices  = <<-CSV
      date,       id, close
      2024-09-05, A,  98
      2024-09-05, B,  96
    CSV
  }

  on "2024-09-05" {
    level    = 99.66
    decimals = 9
    shares   = { A = 0.508647, B = 0.310559 }
    events   = [{ id = "A", rule = "dividends" }, { id = "B", rule = "dividends" }]
  }
}

# 10⁹/100.123457 rounds to 9,987,669.522837 shares, which at 101.000001 are worth 1,008,754,631.794.
case "closes_have_six_decimals" {
  set        = { size = 1 }
  base_level = 1e9

  tables {
    prices = <<-CSV
      date,       id, close
      2024-09-03, A,  100.1234567
      2024-09-04, A,  101.0000005
    CSV
  }

  on "2024-09-04" { level = 1008754631.79 }
}

# The exchange is closed on Labor Day, so an action of that day waits. It is open on Columbus Day.
case "holidays" {
  start = "2024-08-30"

  tables {
    actions = <<-CSV
      date,       id, type
      2024-09-02, A,  takeover_bid
    CSV
    prices  = <<-CSV
      date,                   id, close
      2024-08-30..2024-10-14, A,  100
    CSV
  }

  on "2024-09-03" { events = [{ event = "leave", id = "A" }] }
  on "2024-10-14" { level = 100 }
}
