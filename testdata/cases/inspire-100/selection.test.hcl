spec = "../../../specs/inspire-100.hcl"

tables {
  withholding = "country, rate"
}

case "screens" {
  tables {
    securities = <<-CSV
      id,       company, share_class, exchange,      country, shares_outstanding, impact_score, weapons_maker
      EDGE,     a,       A,           NYSE,          US,      130000000,          0,            false
      NASDAQ,   b,       A,           NASDAQ,        US,      170000000,          50,           false
      AMERICAN, c,       A,           NYSE American, US,      200000000,          50,           false
      ARCA,     d,       A,           NYSE Arca,     US,      200000000,          50,           false
      CBOE,     e,       A,           Cboe,          US,      300000000,          50,           false
      OTC,      f,       A,           OTC,           US,      300000000,          50,           false
      CANADIAN, g,       A,           NYSE,          CA,      300000000,          50,           false
      SMALL,    h,       A,           NYSE,          US,      129999999,          50,           false
      NEGATIVE, i,       A,           NYSE,          US,      300000000,          -0.5,         false
      UNSCORED, j,       A,           NYSE,          US,      300000000,          ,             false
      ARMS,     k,       A,           NYSE,          US,      300000000,          50,           true
      UNTRADED, l,       A,           NYSE,          US,      300000000,          50,           false
    CSV
    prices     = <<-CSV
      date,       id,       close
      2012-02-01, EDGE,     100
      2012-02-01, NASDAQ,   100
      2012-02-01, AMERICAN, 100
      2012-02-01, ARCA,     100
      2012-02-01, CBOE,     100
      2012-02-01, OTC,      100
      2012-02-01, CANADIAN, 100
      2012-02-01, SMALL,    100
      2012-02-01, NEGATIVE, 100
      2012-02-01, UNSCORED, 100
      2012-02-01, ARMS,     100
    CSV
  }

  # The caps are 13, 17, 20, 20 and 30 billion, of 100.
  on "2012-02-01" {
    level   = 100
    members = ["EDGE", "NASDAQ", "AMERICAN", "ARCA", "CBOE"]
    targets = { EDGE = 0.13, NASDAQ = 0.17, AMERICAN = 0.2, ARCA = 0.2, CBOE = 0.3 }
    out = {
      OTC      = "major_exchange"
      CANADIAN = "us_domicile"
      SMALL    = "large_cap"
      NEGATIVE = "score_not_negative"
      UNSCORED = "score_not_negative"
      ARMS     = "no_weapons"
      UNTRADED = "universe"
    }
  }
}

case "one_line_per_company" {
  tables {
    securities = <<-CSV
      id, company, share_class, exchange, country, shares_outstanding, impact_score, weapons_maker
      # Class A wins though it is smaller.
      L1, x,       B,           NYSE,     US,      900000000,          50,           false
      L2, x,       A,           NYSE,     US,      200000000,          50,           false
      # With none known to be class A, the larger wins.
      L3, y,       ,            NYSE,     US,      200000000,          50,           false
      L4, y,       C,           NYSE,     US,      300000000,          50,           false
      # A class A that fails a screen does not compete.
      L5, z,       A,           NYSE,     US,      100000000,          50,           false
      L6, z,       B,           NYSE,     US,      500000000,          50,           false
    CSV
    prices     = <<-CSV
      date,       id,     close
      2012-02-01, L1..L6, 100
    CSV
  }

  on "2012-02-01" {
    members = ["L2", "L4", "L6"]
    out     = { L1 = "one_line_per_company", L3 = "one_line_per_company", L5 = "large_cap" }
  }
}

# 99 names score above three that tie for the last place, which goes to the largest.
case "the_best_hundred" {
  tables {
    securities = <<-CSV
      id,       company,  share_class, exchange, country, shares_outstanding,   impact_score, weapons_maker
      S01..S99, s01..s99, A,           NYSE,     US,      200000000,            2..100,       false
      T1..T3,   t1..t3,   A,           NYSE,     US,      300000001..300000003, 1,            false
    CSV
    prices     = <<-CSV
      date,       id,       close
      2012-02-01, S01..S99, 100
      2012-02-01, T1..T3,   100
    CSV
  }

  on "2012-02-01" {
    members = ["S01..S99", "T3"]
    out     = { "T1..T2" = "highest_scores" }
  }
}

case "nothing_qualifies" {
  error = "Selection is empty"

  tables {
    securities = <<-CSV
      id, company, share_class, exchange, country, shares_outstanding, impact_score, weapons_maker
      A,  a,       A,           NYSE,     US,      1000,               50,           false
    CSV
    prices     = <<-CSV
      date,       id, close
      2012-02-01, A,  100
    CSV
  }
}
