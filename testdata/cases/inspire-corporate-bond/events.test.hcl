# Section 3.3. The index holds PLAIN and one other bond. Both pay 3.6% on 1 February and 1 August under 30/360,
# which accrues 0.01 a day: 1.71 by 22 January. So at 98.29 each starts at a dirty 100, with a face of 5e11,
# and the level, from 200, is the sum of what the two are worth per 100 of face.

spec       = "../../../specs/inspire-corporate-bond.hcl"
start      = "2024-01-22"
to         = "2024-02-06"
base_level = 200

tables {
  securities = <<-CSV
    id,      company, coupon_type, maturity,   ex_dividend_days, amount_outstanding, coupon, frequency, day_count, issue_date, country, sector,    market_type, convertible, sp_rating, moodys_rating, issuer_market_cap, impact_score
    PLAIN,   a,       fixed,       2026-08-01, 0,                5e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
    BOND,    b,       fixed,       2026-08-01, 0,                5e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
    NEW,     b,       fixed,       2026-08-01, 0,                5e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
    PIK,     c,       pik,         2026-08-01, 0,                5e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
    EXDIV,   d,       fixed,       2026-08-01, 7,                5e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
    SHORT,   e,       fixed,       2024-02-01, 0,                5e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
    TRANCHE, f,       fixed,       2025-08-01, 0,                4e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
    PARENT,  f,       fixed,       2025-08-01, 0,                1e8,                3.6,    2,         30/360,    2020-08-01, US,      corporate, global,      false,       A,         A2,            1e10,              50
  CSV
  prices     = <<-CSV
    date,                   id,    close
    2024-01-22..2024-04-01, PLAIN, 98.29
  CSV
}

# Each coupon is 1.8% of 5e11. It stays cash until the review, which does not move the level.
case "coupon" {
  to = "2024-04-01"

  tables {
    prices = <<-CSV
      date,                   id,   close
      2024-01-22..2024-04-01, BOND, 98.29
    CSV
  }

  on "2024-01-23" {
    level  = 200.02
    shares = { PLAIN = 5e11, BOND = 5e11 }
  }

  # 2 × (98.29 + 1.80)
  on "2024-02-01" {
    level = 200.18
    cash  = 1.8e10
  }

  # 2 × (98.29 + 0.57 + 1.80)
  on "2024-03-28" {
    level = 201.32
    cash  = 0
  }

  # 201.32 × 98.89/98.86 = 201.3811
  on "2024-04-01" { level = 201.38 }
}

# The call takes the whole position at 101 + 1.74. The cash earns nothing after that.
case "a_mandatory_call" {
  tables {
    prices  = <<-CSV
      date,                   id,   close
      2024-01-22..2024-01-24, BOND, 98.29
    CSV
    actions = <<-CSV
      date,       id,   type,       price, fraction
      2024-01-25, BOND, redemption, 101,   0.901
    CSV
  }

  on "2024-01-25" {
    level   = 202.77
    cash    = 5.137e11
    members = ["PLAIN"]
    out     = { BOND = "mandatory_calls_and_exchanges" }
  }

  on "2024-01-26" { level = 202.78 }
}

case "a_tenders_and_partial_calls_change_nothing" {
  tables {
    prices  = <<-CSV
      date,                   id,   close
      2024-01-22..2024-02-06, BOND, 98.29
    CSV
    actions = <<-CSV
      date,       id,   type,       price, fraction, mandatory
      2024-01-24, BOND, redemption, 105,   1,        false
      2024-01-25, BOND, redemption, 105,   0.9,      true
    CSV
  }

  on "2024-01-25" {
    level  = 200.06
    shares = { BOND = 5e11 }
  }
}

case "b_flat_trading" {
  tables {
    prices  = <<-CSV
      date,                   id,   close
      2024-01-22..2024-02-06, BOND, 98.29
    CSV
    actions = <<-CSV
      date,       id,   type, until
      2024-01-25, BOND, flat, 2024-02-05
    CSV
  }

  # 100.03 + 98.29
  on "2024-01-25" {
    level  = 198.32
    events = [{ id = "BOND", rule = "flat_trading" }]
  }

  # Only PLAIN pays its coupon.
  on "2024-02-01" {
    level = 198.38
    cash  = 9e9
  }

  # Interest again accrues from 1 February: 100.14 + 98.34.
  on "2024-02-06" { level = 198.48 }
}

# The last clean price, and no interest: 100.03 + 40.
case "c_default" {
  tables {
    prices  = <<-CSV
      date,                   id,   close
      2024-01-22..2024-01-24, BOND, 98.29
      2024-01-25,             BOND, 40
      2024-01-26,             BOND, 30
    CSV
    actions = <<-CSV
      date,       id,   type
      2024-01-25, BOND, default
    CSV
  }

  on "2024-01-25" {
    level = 140.03
    cash  = 2e11
    out   = { BOND = "default" }
  }

  on "2024-01-26" { level = 140.04 }
}

# The day before, BOND is worth 100.02 and NEW 48.28 + 1.73 = 50.01, so the face doubles. Then 100.03 + 2 × 50.02.
case "d_mandatory_exchange" {
  tables {
    prices  = <<-CSV
      date,                   id,   close
      2024-01-22..2024-01-24, BOND, 98.29
      2024-01-24..2024-02-06, NEW,  48.28
    CSV
    actions = <<-CSV
      date,       id,   type,     other_id, fraction
      2024-01-25, BOND, exchange, NEW,      0.95
    CSV
  }

  on "2024-01-25" {
    level   = 200.07
    members = ["PLAIN", "NEW"]
    shares  = { NEW = 1e12 }
  }
}

case "d_optional_and_partial_exchanges_change_nothing" {
  tables {
    prices  = <<-CSV
      date,                   id,   close
      2024-01-22..2024-02-06, BOND, 98.29
      2024-01-23..2024-02-06, NEW,  48.28
    CSV
    actions = <<-CSV
      date,       id,   type,     other_id, fraction, mandatory
      2024-01-24, BOND, exchange, NEW,      1,        false
      2024-01-25, BOND, exchange, NEW,      0.9,      true
    CSV
  }

  on "2024-01-25" { members = ["PLAIN", "BOND"] }
}

# By itself PARENT is too small, and by March too short for an entrant. The tranche gives it 400 million and its membership.
case "e_fungible_tranche" {
  to = "2024-03-28"

  tables {
    prices  = <<-CSV
      date,                   id,      close
      2024-01-22..2024-03-28, TRANCHE, 98.29
      2024-01-22..2024-03-28, PARENT,  98.29
    CSV
    actions = <<-CSV
      date,       id,      type,  other_id
      2024-01-25, TRANCHE, funge, PARENT
    CSV
  }

  on "2024-01-25" {
    out    = { PARENT = "amount_outstanding" }
    events = [{ id = "TRANCHE", rule = "fungible_tranches", note = "ignored" }]
  }

  on "2024-03-27" { members = ["PLAIN", "TRANCHE"] }

  on "2024-03-28" {
    level   = 201.32
    members = ["PLAIN", "PARENT"]
  }
}

case "f_payment_in_kind_is_cash" {
  tables {
    prices = <<-CSV
      date,                   id,  close
      2024-01-22..2024-02-06, PIK, 98.29
    CSV
  }

  on "2024-02-01" {
    level  = 200.18
    cash   = 1.8e10
    shares = { PIK = 5e11 }
  }
}

# From 25 January the accrued interest is 1.74 − 1.80, and the coupon adjustment of 1.80 makes up for it.
case "g_held_through_the_ex_date" {
  tables {
    prices = <<-CSV
      date,                   id,    close
      2024-01-22..2024-02-06, EXDIV, 98.29
    CSV
  }

  on "2024-01-25" { level = 200.06 }

  on "2024-02-01" {
    level = 200.18
    cash  = 1.8e10
  }
}

# The two start at 98.25 + 1.75 and 100.05 − 0.05. EXDIV pays no coupon: 98.25 + 1.80 + 100.05.
case "g_bought_ex_dividend" {
  start = "2024-01-26"

  tables {
    prices = <<-CSV
      date,                   id,    close
      2024-01-26..2024-02-06, PLAIN, 98.25
      2024-01-26..2024-02-06, EXDIV, 100.05
    CSV
  }

  on "2024-02-01" {
    level = 200.1
    cash  = 9e9
  }
}

# Only the committee can bring in a bond this short. It repays 100 + 1.80, beside PLAIN's 98.29 + 1.80.
case "maturity" {
  tables {
    prices    = <<-CSV
      date,                   id,    close
      2024-01-22..2024-01-31, SHORT, 98.29
    CSV
    decisions = <<-CSV
      date,       id,    decision, value, note
      2024-01-22, SHORT, include,  ,      to mature in the index
    CSV
  }

  on "2024-02-01" {
    level   = 201.89
    cash    = 5.18e11
    members = ["PLAIN"]
  }
}

# It leaves at 98.29 + 1.74, which stays cash.
case "removed_by_the_committee" {
  tables {
    prices    = <<-CSV
      date,                   id,   close
      2024-01-22..2024-02-06, BOND, 98.29
    CSV
    decisions = <<-CSV
      date,       id,   decision, value, note
      2024-01-25, BOND, remove,   ,      sanctioned
    CSV
  }

  on "2024-01-26" {
    level = 200.07
    cash  = 5.0015e11
    out   = { BOND = "leavers" }
  }
}

# The bond market is closed on Columbus Day, so a default of that day is met on the next.
case "holiday" {
  start = "2024-10-11"
  to    = "2024-10-15"

  tables {
    prices  = <<-CSV
      date,       id,   close
      2024-10-11, BOND, 98.29
    CSV
    actions = <<-CSV
      date,       id,   type
      2024-10-14, BOND, default
    CSV
  }

  on "2024-10-15" { events = [{ event = "default", id = "BOND" }] }
}
