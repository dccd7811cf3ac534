# The methodology's example: 4, 2, 3 and 1 shares of A, B, C and D at 10, which move to 2, 5, 1 and 2.
# The Observation Day is 2024-06-21, and the Rebalancing Days are 26, 27 and 28 June and 1 and 2 July.

spec  = "unbounded.hcl"
start = "2024-06-03"

tables {
  securities    = <<-CSV
    id, gics_sub_industry,   filing_text, shares_outstanding, total_revenue
    A,  Aerospace & Defense, Aircraft,    400000000,          100000000
    B,  Aerospace & Defense, Aircraft,    200000000,          100000000
    C,  Aerospace & Defense, Aircraft,    300000000,          100000000
    D,  Aerospace & Defense, Aircraft,    100000000,          100000000
  CSV
  counts        = <<-CSV
    date,       id, shares_outstanding
    2024-06-10, A,  200000000
    2024-06-10, B,  500000000
    2024-06-10, C,  100000000
    2024-06-10, D,  200000000
  CSV
  revenue_lines = <<-CSV
    date,       id, kind,    amount
    2024-01-02, A,  defense, 100000000
    2024-01-02, B,  defense, 100000000
    2024-01-02, C,  defense, 100000000
    2024-01-02, D,  defense, 100000000
  CSV
  prices        = <<-CSV
    date,                   id, close, volume
    2024-03-01..2024-07-03, A,  10,    10000000
    2024-03-01..2024-07-03, B,  10,    10000000
    2024-03-01..2024-07-03, C,  10,    10000000
    2024-03-01..2024-07-03, D,  10,    10000000
  CSV
}

case "five_equal_steps" {
  on "2024-06-21" { events = [{ event = "selection", rule = "annual" }] }
  on "2024-06-25" { shares = { A = 4, B = 2, C = 3, D = 1 } }

  on "2024-06-26" {
    targets = { A = 0.2, B = 0.5, C = 0.1, D = 0.2 }
    shares  = { A = 3.6, B = 2.6, C = 2.6, D = 1.2 }
  }

  on "2024-07-02" {
    level  = 100
    shares = { A = 2, B = 5, C = 1, D = 2 }
  }
}

# A stays at 36%. The others would have had 32, 22 and 14 of 68, and share 64 so.
case "a_disrupted_on_the_second_day" {
  tables {
    disruptions = <<-CSV
      date,       id
      2024-06-27, A
    CSV
  }

  on "2024-06-27" {
    status   = "disrupted"
    decimals = 3
    shares   = { A = 3.6, B = 3.012, C = 2.071, D = 1.318 }
  }

  on "2024-06-28" {
    status = "official"
    shares = { A = 3.6 }
  }
}

# B stays at 32%. The others share 68 as 20, 10 and 20.
case "b_disrupted_on_the_third_day" {
  tables {
    disruptions = <<-CSV
      date,       id
      2024-06-28, B
    CSV
  }

  on "2024-07-02" { shares = { A = 2.72, B = 3.2, C = 1.36, D = 2.72 } }
}

# A member keeps its place, with the market cap of its last undisrupted day.
case "disrupted_on_the_observation_day" {
  tables {
    disruptions = <<-CSV
      date,       id
      2024-06-21, A
    CSV
    prices      = <<-CSV
      date,       id, close, volume
      2024-06-21, A,  13,    10000000
    CSV
  }

  on "2024-06-26" { targets = { A = 0.2, B = 0.5, C = 0.1, D = 0.2 } }
}

# The third Friday is Juneteenth.
case "observation_day_moves_back" {
  start = "2026-06-01"

  tables {
    prices = <<-CSV
      date,                   id, close, volume
      2026-03-02..2026-06-24, A,  10,    10000000
    CSV
  }

  on "2026-06-18" { events = [{ event = "selection" }] }
  on "2026-06-24" { targets = { A = 1 } }
}

# A's ordinary dividend is lost: 4 × 9.5. B's special one is reinvested: 2 × 10/8 = 2.5 shares, at 8.1234567.
case "dividends" {
  tables {
    actions = <<-CSV
      date,       id, type,             amount
      2024-06-04, A,  dividend,         0.5
      2024-06-04, B,  special_dividend, 2
    CSV
    prices  = <<-CSV
      date,       id, close,     volume
      2024-06-04, A,  9.5,       10000000
      2024-06-04, B,  8.1234567, 10000000
    CSV
  }

  on "2024-06-04" {
    level  = 98.3086
    shares = { A = 4, B = 2.5 }
    events = [{ id = "B", rule = "reinvested_in_the_stock" }]
  }
}

case "spin_off_joins" {
  tables {
    actions = <<-CSV
      date,       id, type,     new, old, other_id, price
      2024-06-04, A,  spin_off, 1,   2,   CHILD,    4
    CSV
    prices  = <<-CSV
      date,       id,    close, volume
      2024-06-04, A,     8,     10000000
      2024-06-04, CHILD, 5,     10000000
    CSV
  }

  on "2024-06-04" {
    level  = 102
    shares = { A = 4, CHILD = 2 }
    events = [{ id = "CHILD", rule = "spin_off" }]
  }
}

# The day's step comes first: 3.6 × 10/8.
case "spin_off_on_a_rebalancing_day" {
  tables {
    actions = <<-CSV
      date,       id, type,     new, old, other_id, price
      2024-06-26, A,  spin_off, 1,   2,   CHILD,    4
    CSV
  }

  on "2024-06-26" {
    members = ["A", "B", "C", "D"]
    shares  = { A = 4.5 }
  }
}

# A's four shares become two of B and 4 × 7 in cash, which grows the remaining 80 by 108/80.
case "merger_into_a_member" {
  tables {
    actions = <<-CSV
      date,       id, type,   new, old, other_id, amount
      2024-06-04, A,  merger, 1,   2,   B,        7
    CSV
  }

  on "2024-06-04" {
    level  = 108
    shares = { B = 5.4, C = 4.05, D = 1.35 }
    events = [{ id = "B", rule = "merger_into_member", quantity = "shares", after = 4 }]
  }
}

# Announced on Tuesday, held through that close, cash from Wednesday, and across the index on Friday.
# The cash is 4 × 12 + 2 × 10 + 3 × 4 = 80.
case "ad_hoc_cash_endings" {
  tables {
    actions = <<-CSV
      date,       id, type,            price, ad_hoc
      2024-06-04, A,  acquisition,     12,    true
      2024-06-04, B,  delisting,       ,      true
      2024-06-04, C,  nationalisation, 4,     true
    CSV
  }

  on "2024-06-04" { members = ["A", "B", "C", "D"] }

  on "2024-06-05" {
    level   = 90
    members = ["D"]
    cash    = 80
  }

  on "2024-06-06" { cash = 80 }

  on "2024-06-07" {
    cash   = 0
    shares = { D = 9 }
  }
}

# A becomes two shares of an outsider, which are sold on Friday at 25. With B's 2 × 5, that is 60 for the remaining 40.
case "ad_hoc_merger_and_bankruptcy" {
  tables {
    actions = <<-CSV
      date,       id, type,       new, old, other_id, price, ad_hoc
      2024-06-04, A,  merger,     1,   2,   OUTSIDER, ,      true
      2024-06-04, B,  bankruptcy, ,    ,    ,         5,     true
    CSV
    prices  = <<-CSV
      date,                   id,       close, volume
      2024-06-03..2024-06-05, OUTSIDER, 20,    10000000
      2024-06-06..2024-06-07, OUTSIDER, 25,    10000000
    CSV
  }

  on "2024-06-05" {
    level  = 90
    cash   = 10
    shares = { OUTSIDER = 2 }
  }

  on "2024-06-07" {
    level   = 100
    members = ["C", "D"]
    shares  = { C = 7.5, D = 2.5 }
  }
}

# The exchange is open that day, though the bond market is not.
case "columbus_day" {
  start = "2024-10-11"

  tables {
    prices = <<-CSV
      date,                   id, close, volume
      2024-07-01..2024-10-11, A,  10,    10000000
      2024-10-14,             A,  11,    10000000
    CSV
  }

  on "2024-10-14" { level = 110 }
}
