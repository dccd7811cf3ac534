# Section 12.4's formulas, and section 10. The index starts with 2.5 billion shares each of A, B, C and D
# at 100, so M is 10¹² and the divisor 10⁹. After an action the divisor is M′/1000.

spec  = "../../../specs/jbri.hcl"
start = "2024-01-02"

tables {
  securities = <<-CSV
    id, sn1000_member, security_type, james_score, abortion, entertainment, pornography, lifestyle, alcohol, rights, tobacco, gambling
    A,  true,          common,        60,          false,    false,         false,       false,     false,   false,  false,   false
    B,  true,          common,        60,          false,    false,         false,       false,     false,   false,  false,   false
    C,  true,          common,        60,          false,    false,         false,       false,     false,   false,  false,   false
    D,  true,          common,        60,          false,    false,         false,       false,     false,   false,  false,   false
    N,  true,          common,        40,          false,    false,         false,       false,     false,   false,  false,   false
  CSV
  prices     = <<-CSV
    date,                   id, close
    2024-01-02..2024-01-12, A,  100
    2024-01-02..2024-01-12, B,  100
    2024-01-02..2024-01-12, C,  100
    2024-01-02..2024-01-12, D,  100
    2024-01-02..2024-01-12, N,  50
  CSV
}

# M′ = 10¹² − 2.5e9 × 3, in the total-return index only.
case "a_cash_dividend" {
  tables {
    actions = <<-CSV
      date,       id, type,     amount
      2024-01-03, A,  dividend, 3
    CSV
    prices  = <<-CSV
      date,       id, close
      2024-01-03, A,  97
    CSV
  }

  on "2024-01-03" {
    variant "PR" {
      level   = 992.5
      divisor = 1e9
    }

    variant "TR" {
      level   = 1000
      divisor = 992500000
      events  = [{ id = "A", rule = "dividends", quantity = "price", after = 97 }]
    }
  }
}

# M′ = 10¹² − 2.5e9 × 5, in both. The level is (7.5e11 + 2.5e9 × 96)/987,500,000 = 1002.5316.
case "b_special_dividend" {
  tables {
    actions = <<-CSV
      date,       id, type,             amount
      2024-01-03, A,  special_dividend, 5
    CSV
    prices  = <<-CSV
      date,       id, close
      2024-01-03, A,  96
    CSV
  }

  on "2024-01-03" {
    events = [{ id = "A", rule = "dividends", quantity = "price", after = 95 }]

    variant "PR" {
      level   = 1002.53
      divisor = 987500000
    }

    variant "TR" { divisor = 987500000 }
  }
}

# Rounding to seven decimals takes M′ 250 below M, which an integer divisor does not show.
case "c_split_and_reverse_split" {
  tables {
    actions = <<-CSV
      date,       id, type,              new, old
      2024-01-03, A,  split,             3,   1
      2024-01-03, B,  capital_reduction, 1,   3
      2024-01-03, C,  par_value_change,  2,   1
    CSV
    prices  = <<-CSV
      date,                   id, close
      2024-01-03..2024-01-12, A,  33.33
      2024-01-03..2024-01-12, B,  300
      2024-01-03..2024-01-12, C,  50
    CSV
  }

  on "2024-01-03" {
    decimals = 10
    divisor  = 1e9
    shares   = { A = 7.5e9, B = 833333333.3333333, C = 5e9 }
    events = [
      { id = "A", rule = "share_count_changes", quantity = "price", after = 33.3333333 },
      { id = "B", rule = "share_count_changes", quantity = "price", after = 300 },
      { id = "C", rule = "share_count_changes", quantity = "price", after = 50 },
    ]
  }
}

# p′ = (100 × 4 + 50)/5, and shares grow by 5/4. M′ = 7.5e11 + 3.125e9 × 90.
case "d_rights" {
  tables {
    actions = <<-CSV
      date,       id, type,   new, old, price
      2024-01-03, A,  rights, 1,   4,   50
    CSV
  }

  on "2024-01-03" {
    divisor = 1031250000
    shares  = { A = 3.125e9 }
    events  = [{ id = "A", rule = "rights_taken_up", quantity = "price", after = 90 }]
  }
}

# p′ = 100 × 10/11, and shares grow by 11/10.
case "e_stock_dividend" {
  tables {
    actions = <<-CSV
      date,       id, type,           new, old
      2024-01-03, A,  stock_dividend, 1,   10
    CSV
  }

  on "2024-01-03" {
    divisor = 1e9
    shares  = { A = 2.75e9 }
    events  = [{ id = "A", rule = "share_count_changes", quantity = "price", after = 90.9090909 }]
  }
}

# p′ = (100 × 2 − 40)/2 for A, and 100 − 10 for B. M′ = 5e11 + 2.5e9 × (80 + 90).
case "f_stock_of_another_company" {
  tables {
    actions = <<-CSV
      date,       id, type,         new, old, other_id, price
      2024-01-03, A,  distribution, 1,   2,   OTHER,    40
      2024-01-03, B,  spin_off,     1,   1,   CHILD,    10
    CSV
  }

  on "2024-01-03" {
    divisor = 925000000
    shares  = { A = 2.5e9, B = 2.5e9 }
    events  = [{ id = "A", rule = "other_stock_handed_out", quantity = "price", after = 80 }, { id = "B", rule = "other_stock_handed_out", quantity = "price", after = 90 }]
  }
}

# p′ = (400 + 40 × 2 × 1.25)/(5 × 1.5), and shares grow by 5 × 1.5/4. M′ = 7.5e11 + 312,500,000,156.25.
case "g_rights_after_stock" {
  tables {
    actions = <<-CSV
      date,       id, type,              new, old, rights, price
      2024-01-03, A,  stock_then_rights, 1,   4,   2,      40
    CSV
  }

  on "2024-01-03" {
    divisor = 1062500000
    shares  = { A = 4.6875e9 }
    events  = [{ id = "A", rule = "rights_taken_up", quantity = "price", after = 66.6666667 }]
  }
}

# p′ = (400 + 40 × 2)/(6 × 1.25), and shares grow by 6 × 1.25/4. M′ = 7.5e11 + 3e11.
case "g_stock_after_rights" {
  tables {
    actions = <<-CSV
      date,       id, type,              new, old, rights, price
      2024-01-03, A,  rights_then_stock, 1,   4,   2,      40
    CSV
  }

  on "2024-01-03" {
    divisor = 1050000000
    shares  = { A = 4.6875e9 }
    events  = [{ id = "A", rule = "rights_taken_up", quantity = "price", after = 64 }]
  }
}

# p′ = (400 + 40 × 2)/7, and shares grow by 7/4. M′ = 7.5e11 + 300,000,000,125.
case "h_stock_and_rights" {
  tables {
    actions = <<-CSV
      date,       id, type,             new, old, rights, price
      2024-01-03, A,  stock_and_rights, 1,   4,   2,      40
    CSV
  }

  on "2024-01-03" {
    divisor = 1050000000
    shares  = { A = 4.375e9 }
    events  = [{ id = "A", rule = "rights_taken_up", quantity = "price", after = 68.5714286 }]
  }
}

# The divisor and the shares stay as they are.
case "buybacks_are_ignored" {
  tables {
    actions = <<-CSV
      date,       id, type,    new, old, price
      2024-01-03, A,  buyback, 1,   5,   120
    CSV
  }

  on "2024-01-03" {
    divisor = 1e9
    shares  = { A = 2.5e9 }
    events  = [{ id = "A", rule = "buybacks", note = "ignored" }]
  }
}

case "traded_rights" {
  tables {
    actions = <<-CSV
      date,       id, type,   new, old, price, other_id, until
      2024-01-03, A,  rights, 1,   4,   80,    RIGHT,    2024-01-12
    CSV
    prices  = <<-CSV
      date,                   id,    close
      2024-01-03..2024-01-12, A,     96
      2024-01-03,             RIGHT, 4
      2024-01-04..2024-01-12, RIGHT, 6
    CSV
  }

  on "2024-01-03" {
    level  = 1000
    shares = { A = 2.5e9, RIGHT = 2.5e9 }
  }

  on "2024-01-08" {
    level   = 1005
    divisor = 1e9
  }

  # Three business days before it expires the right leaves, and the divisor becomes 10⁹ × 990/1005.
  on "2024-01-09" {
    level   = 1005
    divisor = 985074627
    out     = { RIGHT = "traded_rights" }
  }
}

# A leaves at 120, three business days before the offer expires: 10⁹ × 750/1050. B's offer is hostile.
case "tender_offers" {
  tables {
    actions = <<-CSV
      date,       id, type,         price, until,      recommended
      2024-01-03, A,  tender_offer, 120,   2024-01-12, true
      2024-01-03, B,  tender_offer, 130,   2024-01-12, false
    CSV
  }

  on "2024-01-08" { members = ["A", "B", "C", "D"] }

  on "2024-01-09" {
    level   = 1050
    divisor = 714285714
    members = ["B", "C", "D"]
  }
}

# A fetches 100/2 + 60 = 110, and the cash goes across the index: 10⁹ × 875/1025. A member need not be eligible.
case "merger_into_a_member" {
  tables {
    actions = <<-CSV
      date,       id, type,   new, old, other_id, amount
      2024-01-05, A,  merger, 1,   2,   B,        60
    CSV
    scores  = <<-CSV
      date,       id, james_score
      2024-01-03, B,  40
    CSV
  }

  on "2024-01-05" {
    level   = 1025
    divisor = 853658537
    shares  = { B = 3.75e9 }
  }
}

# N is eligible on the day before the merger, and on no other.
case "merger_into_an_eligible_stock" {
  tables {
    actions = <<-CSV
      date,       id, type,   new, old, other_id
      2024-01-05, A,  merger, 2,   1,   N
    CSV
    scores  = <<-CSV
      date,       id, james_score
      2024-01-04, N,  60
      2024-01-05, N,  40
    CSV
  }

  on "2024-01-05" {
    divisor = 1e9
    shares  = { N = 5e9 }
    out     = { A = "merger_into_eligible" }
  }
}
