# The base date, 2000-04-07, is a Rebalance Day, so its names are selected on 2000-03-31.
# Every stock has raised its dividend in each of the ten years to 1999, unless a case says otherwise.

spec = "../../../specs/large-cap-bri-factor.hcl"

tables {
  securities = <<-CSV
    id,       company,  primary_listing, us_large_cap_member, bri_pass
    S01..S27, s01..s27, true,            true,                true
  CSV
  actions    = <<-CSV
    date,       id,       type,     amount
    1989-02-01, S02..S27, dividend, 0.10
    1990-02-01, S01..S27, dividend, 0.11
    1991-02-01, S01..S27, dividend, 0.12
    1992-02-01, S01..S27, dividend, 0.13
    1993-02-01, S01..S27, dividend, 0.14
    1994-02-01, S01..S27, dividend, 0.15
    1995-02-01, S01..S27, dividend, 0.16
    1996-02-01, S01..S27, dividend, 0.17
    1997-02-01, S01..S27, dividend, 0.18
    1998-02-01, S01..S27, dividend, 0.19
    1999-02-01, S01..S27, dividend, 0.20
  CSV
}

case "screens" {
  tables {
    facts   = <<-CSV
      date,       id,  company, primary_listing, us_large_cap_member, bri_pass
      2000-01-03, S02, ,        ,                false,
      2000-01-03, S03, ,        ,                ,                    false
      # A secondary line, whose company's primary one is S05.
      2000-01-03, S04, s05,     false,           ,
      # Two lines of one company, neither known to be the primary one.
      2000-01-03, S06, s07,     false,           ,
      2000-01-03, S07, s07,     none,            ,
    CSV
    actions = <<-CSV
      date,       id,  type,             amount, new, old
      # S08 paid 0.11 in both 1989 and 1990. S01 paid nothing in 1989.
      1989-08-01, S08, dividend,         0.01,   ,
      # A special dividend is no part of the record.
      1995-08-01, S09, special_dividend, 5,      ,
      # Half of the 1999 dividend on twice the shares is no cut: restated, 1998's is 0.095.
      1998-08-03, S10, split,            ,       2,   1
      # After a reverse split it is a cut: restated, 1998's is 0.38.
      1998-08-03, S11, split,            ,       1,   2
    CSV
    prices  = <<-CSV
      date,                   id,       close
      1999-03-31,             S01..S11, 100
      2000-03-31..2000-04-07, S01..S11, 100
      2000-04-07,             S05,      125
    CSV
  }

  # Weights are equal at the Rebalance Day's closes: 25/125 and 25/100 shares.
  on "2000-04-07" {
    level   = 100
    members = ["S05", "S06", "S09", "S10"]
    shares  = { S05 = 0.2, S06 = 0.25 }
    out = {
      S01 = "dividend_growth"
      S02 = "us_large_cap"
      S03 = "bri"
      S04 = "no_secondary_listings"
      S07 = "no_secondary_listings"
      S08 = "dividend_growth"
      S11 = "dividend_growth"
    }
  }
}

# Over twelve months S02 has the lowest return, 2%. Over eleven or thirteen it would have the highest.
case "the_best_twenty_five" {
  tables {
    prices = <<-CSV
      date,                   id,       close
      1999-02-26,             S02..S27, 100
      1999-02-26,             S02,      50
      1999-03-31,             S02..S27, 100
      1999-04-30,             S02,      50
      2000-03-31..2000-04-07, S02..S27, 102..127
    CSV
  }

  on "2000-04-07" {
    targets = { "S03..S27" = 0.04 }
    out     = { S02 = "momentum" }
  }
}

# S03 gains 10%. S02 gains 5% and pays 10 from a close of 100, which returns 1.05 × 100/90 − 1 = 16.7%.
case "momentum_counts_dividends" {
  set = { size = 1 }

  tables {
    actions = <<-CSV
      date,       id,  type,             amount
      1999-06-01, S02, special_dividend, 10
    CSV
    prices  = <<-CSV
      date,                   id,       close
      1999-03-31,             S02..S03, 100
      2000-03-31..2000-04-07, S02,      105
      2000-03-31..2000-04-07, S03,      110
    CSV
  }

  on "2000-04-07" { members = ["S02"] }
}
