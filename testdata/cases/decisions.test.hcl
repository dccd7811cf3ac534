# Each of the committee's decisions. The index starts with 0.5, 0.3 and 0.2 shares of A, B and C at 100.

spec  = "../../specs/inspire-100.hcl"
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

case "exclude" {
  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-10, C,  exclude,  ,      under investigation
    CSV
  }

  on "2024-09-20" {
    members = ["A", "B", "C"]
    events  = [{ event = "decision", id = "C", note = "under investigation" }]
  }

  on "2024-10-01" {
    members = ["A", "B", "D"]
    out     = { C = "committee" }
  }
}

# F takes one of the three places.
case "include" {
  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-10, F,  include,  ,      its score is out of date
    CSV
  }

  on "2024-10-01" {
    targets = { A = 0.5, B = 0.3, F = 0.2 }
    out     = { C = "highest_scores" }
  }
}

# D replaces C, and the caps are 50, 30 and 45 billion, of 125.
case "remove_brings_a_replacement" {
  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-05, C,  remove,   ,      sanctioned
    CSV
  }

  on "2024-09-05" {
    members = ["A", "B", "D"]
    shares  = { A = 0.4, B = 0.24, D = 0.36 }
    events  = [{ event = "decision", id = "C", note = "sanctioned" }]
  }
}

# C is in that day's level at its close. It then fetches 0.2 × 0.01, so 80.002 are shared out as 50, 30 and 45 of 125.
case "remove_at_a_price" {
  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-05, C,  remove,   0.01,  cannot be sold
    CSV
  }

  on "2024-09-05" {
    level  = 100
    shares = { A = 0.320008, B = 0.192005, D = 0.288007 }
  }

  on "2024-09-06" { level = 80 }
}

# C's 20 buy F at 50, and nothing else moves.
case "replace" {
  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-05, C,  replace,  F,     its successor in business
    CSV
    prices    = <<-CSV
      date,       id, close
      2024-09-05, F,  50
    CSV
  }

  on "2024-09-05" {
    shares = { A = 0.5, B = 0.3, F = 0.4 }
    out    = { C = "committee" }
  }
}

case "keep" {
  tables {
    actions   = <<-CSV
      date,       id, type
      2024-09-05, C,  takeover_bid
    CSV
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-05, C,  keep,     ,      the bid is not credible
    CSV
  }

  on "2024-09-05" { shares = { A = 0.5, B = 0.3, C = 0.2 } }
}

# 50 + 30 + 0.2 × 60, for that day only.
case "price" {
  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-05, C,  price,    60,    halted
    CSV
  }

  on "2024-09-05" { level = 92 }
  on "2024-09-06" { level = 100 }
}

case "no_effect_is_a_warning" {
  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-05, F,  remove,   ,      not a member
    CSV
  }

  on "2024-09-05" { events = [{ event = "warning", id = "F", note = "no effect" }] }
}

case "unknown_security_is_an_error" {
  error = "the data has no security \"Z\""

  tables {
    decisions = <<-CSV
      date,       id, decision, value, note
      2024-09-05, Z,  remove,   ,      a slip of the pen
    CSV
  }
}
