spec = "../../../specs/jbri.hcl"

tables {
  securities = <<-CSV
    id,       sn1000_member, security_type, james_score, abortion, entertainment, pornography, lifestyle, alcohol, rights, tobacco, gambling
    S01..S15, true,          common,        60,          false,    false,         false,       false,     false,   false,  false,   false
    UNRATED,  true,          common,        60,          false,    false,         false,       false,     false,   false,  false,
  CSV
}

case "screens" {
  tables {
    facts  = <<-CSV
      date,       id,  sn1000_member, security_type, james_score, abortion, entertainment, pornography, lifestyle, alcohol, rights, tobacco, gambling
      2011-12-01, S02, ,              ,              50,          ,         ,              ,            ,          ,        ,       ,
      2011-12-01, S03, ,              ,              49.9,        ,         ,              ,            ,          ,        ,       ,
      2011-12-01, S04, false,         ,              ,            ,         ,              ,            ,          ,        ,       ,
      2011-12-01, S05, ,              REIT,          ,            ,         ,              ,            ,          ,        ,       ,
      2011-12-01, S06, ,              BDC,           ,            ,         ,              ,            ,          ,        ,       ,
      2011-12-01, S07, ,              MLP,           ,            ,         ,              ,            ,          ,        ,       ,
      2011-12-01, S08, ,              ,              ,            true,     ,              ,            ,          ,        ,       ,
      2011-12-01, S09, ,              ,              ,            ,         true,          ,            ,          ,        ,       ,
      2011-12-01, S10, ,              ,              ,            ,         ,              true,        ,          ,        ,       ,
      2011-12-01, S11, ,              ,              ,            ,         ,              ,            true,      ,        ,       ,
      2011-12-01, S12, ,              ,              ,            ,         ,              ,            ,          true,    ,       ,
      2011-12-01, S13, ,              ,              ,            ,         ,              ,            ,          ,        true,   ,
      2011-12-01, S14, ,              ,              ,            ,         ,              ,            ,          ,        ,       true,
      2011-12-01, S15, ,              ,              ,            ,         ,              ,            ,          ,        ,       ,        true
    CSV
    prices = <<-CSV
      date,       id,       close
      2011-12-30, S01..S15, 100
      2011-12-30, S02,      40
      2011-12-30, UNRATED,  100
    CSV
  }

  # Each gets 10¹²/(2 × close) shares.
  on "2011-12-30" {
    level   = 1000
    divisor = 1e9
    members = ["S01", "S02"]
    shares  = { S01 = 5e9, S02 = 12.5e9 }
    out     = { S03 = "james_score", S04 = "sn1000", "S05..S07" = "security_type", "S08..S15" = "no_flags", UNRATED = "no_flags" }
  }
}

# S01 closes away from 100 on each Record Date and on no other day, so its shares, 10¹²/(2 × close), show the day.
case "a_year_of_reviews" {
  start = "2024-01-02"

  tables {
    prices = <<-CSV
      date,                   id,       close
      2024-01-02..2024-12-20, S01..S02, 100
      2024-03-08,             S01,      125
      2024-06-14,             S01,      80
      2024-09-13,             S01,      160
      2024-12-13,             S01,      50
    CSV
  }

  on "2024-02-29" { events = [{ event = "selection" }] }

  on "2024-03-15" {
    targets = { "S01..S02" = 0.5 }
    shares  = { S01 = 4e9, S02 = 5e9 }
  }

  # The new shares are worth 4e11 + 5e11.
  on "2024-03-18" {
    level   = 1000
    divisor = 9e8
  }

  on "2024-05-31" { events = [{ event = "selection" }] }
  on "2024-06-21" { shares = { S01 = 6.25e9 } }
  on "2024-08-30" { events = [{ event = "selection" }] }
  on "2024-09-20" { shares = { S01 = 3.125e9 } }
  on "2024-11-29" { events = [{ event = "selection" }] }
  on "2024-12-20" { shares = { S01 = 1e10 } }
}

# The exchange was closed from 11 to 14 September 2001, the last of which was the second Friday.
case "record_date_moves_back" {
  start = "2001-08-30"

  tables {
    prices = <<-CSV
      date,                   id,       close
      2001-08-30..2001-09-21, S01..S02, 100
      2001-09-10,             S01,      125
    CSV
  }

  on "2001-09-21" { shares = { S01 = 4e9 } }
}

# The third Friday is Juneteenth.
case "effective_day_moves_back" {
  start = "2026-05-28"

  tables {
    prices = <<-CSV
      date,                   id,       close
      2026-05-28..2026-06-22, S01..S02, 100
    CSV
  }

  on "2026-06-18" { targets = { "S01..S02" = 0.5 } }
}

# S04 ends before the Record Date, so shares are fixed for three: 10¹²/300. S03 ends after it, and S02's follow its split.
case "between_selection_and_effect" {
  start = "2024-02-28"

  tables {
    prices  = <<-CSV
      date,                   id,       close
      2024-02-28..2024-03-15, S01..S04, 100
      2024-03-12..2024-03-15, S02,      50
    CSV
    actions = <<-CSV
      date,       id,  type,      new, old
      2024-03-05, S04, delisting, ,
      2024-03-12, S03, delisting, ,
      2024-03-12, S02, split,     2,   1
    CSV
  }

  on "2024-03-15" {
    level   = 1000
    targets = { "S01..S02" = 0.5 }
    shares  = { S01 = 3333333333.3333333, S02 = 6666666666.6666666 }
  }
}

# S01 is flagged in mid-month, and goes across the index after the month's last close. A low score waits for the review.
case "disqualified_at_the_month_end" {
  start = "2024-01-02"

  tables {
    prices = <<-CSV
      date,                   id,       close
      2024-01-02..2024-02-01, S01..S04, 100
    CSV
    facts  = <<-CSV
      date,       id,  tobacco, james_score
      2024-01-10, S01, true,
      2024-01-10, S02, ,        10
    CSV
  }

  on "2024-01-30" { members = ["S01..S04"] }

  on "2024-01-31" {
    divisor = 1e9
    members = ["S02..S04"]
    out     = { S01 = "disqualified" }
    events  = [{ rule = "leavers", quantity = "divisor" }]
  }

  on "2024-02-01" {
    level   = 1000
    divisor = 7.5e8
  }
}
