# The index starts with 0.5 shares each of S1 and S2 at 100. S3 is next in the ranking.

spec  = "../../../specs/large-cap-bri-factor.hcl"
start = "2024-03-25"
to    = "2024-04-05"
set   = { size = 2, growth_years = 1 }

tables {
  securities = <<-CSV
    id,     company, primary_listing, us_large_cap_member, bri_pass
    S1..S3, s1..s3,  true,            true,                true
  CSV
  actions    = <<-CSV
    date,       id,     type,     amount
    2022-02-01, S1..S3, dividend, 1
    2023-02-01, S1..S3, dividend, 2
  CSV
  prices     = <<-CSV
    date,                   id,     close
    2023-03-01,             S1..S3, 81..83
    2024-03-25..2025-01-08, S1..S3, 100
  CSV
}

# The whole dividend is reinvested: 0.5 × 100/98 and 0.5 × 100/95. The level is 50 × 99/98 + 50 = 100.510204.
case "dividends" {
  tables {
    actions = <<-CSV
      date,       id, type,             amount
      2024-03-26, S1, dividend,         2
      2024-03-26, S2, special_dividend, 5
    CSV
    prices  = <<-CSV
      date,       id, close
      2024-03-26, S1, 99
      2024-03-26, S2, 95
    CSV
  }

  on "2024-03-26" {
    level    = 100.5102
    decimals = 10
    shares   = { S1 = 0.5102040816, S2 = 0.5263157895 }
    events   = [{ id = "S1", rule = "distributions" }, { id = "S2", rule = "distributions" }]
  }
}

# S1 fetches 100/2 + 60 = 110. S2's shares grow by 0.25, and then by the cash, 30, over their value, 75.
case "merger_into_a_member" {
  tables {
    actions = <<-CSV
      date,       id, type,   new, old, other_id, amount
      2024-03-26, S1, merger, 1,   2,   S2,       60
    CSV
  }

  on "2024-03-26" {
    level  = 105
    shares = { S2 = 1.05 }
    events = [{ id = "S2", rule = "merger_into_member", quantity = "shares", after = 0.75 }]
  }
}

# Good Friday makes 28 March the Selection Day. S1 then ends, and S3 has its place.
case "successor" {
  tables {
    actions = <<-CSV
      date,       id, type
      2024-04-02, S1, delisting
    CSV
  }

  on "2024-03-28" { events = [{ event = "selection", rule = "annual" }] }
  on "2024-04-05" { targets = { S2 = 0.5, S3 = 0.5 } }
}

# At the Rebalance Day's close a share of S1 is worth 70, and the half share of CHILD that came with it 30.
case "spin_off_before_the_rebalance" {
  tables {
    actions = <<-CSV
      date,       id, type,     new, old, other_id, price
      2024-04-02, S1, spin_off, 1,   2,   CHILD,    40
    CSV
    prices  = <<-CSV
      date,                   id,    close
      2024-04-02..2024-04-04, S1,    80
      2024-04-05,             S1,    70
      2024-04-05,             CHILD, 60
    CSV
  }

  on "2024-04-02" {
    level  = 100
    shares = { S1 = 0.5, CHILD = 0.25 }
    events = [{ id = "CHILD", rule = "spin_offs" }]
  }

  on "2024-04-05" { targets = { S1 = 0.35, CHILD = 0.15, S2 = 0.5 } }
}

# The quarters reweight what is held: S2, which would now fail, and a spin-off, which was never selected.
case "quarterly_reweighting" {
  to = "2025-01-08"

  tables {
    facts   = <<-CSV
      date,       id, bri_pass
      2024-05-01, S2, false
    CSV
    actions = <<-CSV
      date,       id, type,     new, old, other_id, price
      2024-07-02, S1, spin_off, 1,   1,   CHILD,    20
    CSV
    prices  = <<-CSV
      date,                   id,    close
      2024-07-02..2025-01-08, S1,    80
      2024-07-02..2025-01-08, CHILD, 20
      2024-07-08..2025-01-08, S2,    140
    CSV
  }

  # The level is 40 + 10 + 0.5 × 140, so each gets 40.
  on "2024-07-08" {
    level  = 120
    shares = { S1 = 0.5, CHILD = 2, S2 = 0.285714 }
  }

  on "2024-10-07" { targets = { CHILD = 0.333333 } }

  # The exchange is open on Columbus Day.
  on "2024-10-14" { level = 120 }

  on "2025-01-08" { targets = { CHILD = 0.333333 } }
}

# 10⁹ × 101.000001/100.123457 = 1,008,754,631.79422.
case "closes_have_six_decimals" {
  set        = { size = 1 }
  base_level = 1e9

  tables {
    prices = <<-CSV
      date,       id, close
      2024-03-25, S1, 100.1234567
      2024-03-26, S1, 101.0000005
    CSV
  }

  on "2024-03-26" { level = 1008754631.7942 }
}

# A third of a dollar is 0.333333, and two thirds 0.666667: 10⁶ × 0.666667/0.333333 = 2,000,003.000003.
case "rates_have_six_decimals" {
  set        = { size = 1 }
  base_level = 1e6

  tables {
    securities = <<-CSV
      id,      currency, company, primary_listing, us_large_cap_member, bri_pass
      FOREIGN, CAD,      foreign, true,            true,                true
    CSV
    actions    = <<-CSV
      date,       id,      type,     amount
      2022-02-01, FOREIGN, dividend, 1
      2023-02-01, FOREIGN, dividend, 2
    CSV
    prices     = <<-CSV
      date,                   id,      close
      2023-03-01,             FOREIGN, 10
      2024-03-25..2024-04-05, FOREIGN, 100
    CSV
    fx         = <<-CSV
      date,       from, to,  rate
      2023-03-01, CAD,  USD, 0.33333333
      2024-03-26, CAD,  USD, 0.66666667
    CSV
  }

  on "2024-03-26" { level = 2000003 }
}
