# Every kind of ending, in the four indices of stocks. Of ten stocks at 100, five end. Their exit values
# are 110 (one share of an acquirer outside the index), 120, 100, 70 and 0, which come to 400.

start = "2024-05-01"

tables {
  securities    = <<-CSV
    id,       currency, company,  share_class, exchange, country, shares_outstanding, impact_score, weapons_maker, primary_listing, us_large_cap_member, bri_pass, gics_sub_industry,   filing_text, total_revenue, sn1000_member, security_type, james_score, abortion, entertainment, pornography, lifestyle, alcohol, rights, tobacco, gambling
    S01..S10, USD,      s01..s10, A,           NYSE,     US,      200000000,          50,           false,         true,            true,                true,     Aerospace & Defense, Aircraft,    100000000,     true,          common,        60,          false,    false,         false,       false,     false,   false,  false,   false
  CSV
  revenue_lines = <<-CSV
    date,       id,       kind,    amount
    2024-01-02, S01..S10, defense, 100000000
  CSV
  withholding   = <<-CSV
    country, rate
    US,      0.15
  CSV
  prices        = <<-CSV
    date,                   id,       close, volume
    2023-05-01,             S01..S10, 100,   1000000
    2024-02-01..2024-05-01, S01..S10, 100,   1000000
    2024-05-02..2024-05-08, S06..S10, 100,   1000000
    2024-05-01..2024-05-08, SHV,      100,   1000000
    2024-05-01..2024-05-08, OUTSIDER, 110,   1000000
  CSV
  actions       = <<-CSV
    date,       id,       type,            new, old, other_id, price, amount
    2022-02-01, S01..S10, dividend,        ,    ,    ,         ,      1
    2023-02-01, S01..S10, dividend,        ,    ,    ,         ,      2
    2024-05-02, S01,      merger,          1,   1,   OUTSIDER, ,
    2024-05-02, S02,      acquisition,     ,    ,    ,         120,
    2024-05-02, S03,      delisting,       ,    ,    ,         ,
    2024-05-02, S04,      nationalisation, ,    ,    ,         70,
    2024-05-02, S05,      bankruptcy,      ,    ,    ,         0,
  CSV
}

# Prices and terms are not used: four leave at their last closes, and the bankrupt one stays, at zero.
# With no replacement to be had, 900 is shared by five.
case "inspire-100" {
  spec       = "../../specs/inspire-100.hcl"
  base_level = 1000

  on "2024-05-02" {
    level  = 900
    shares = { S05 = 1, "S06..S10" = 1.8 }
    out    = { "S01..S04" = "extraordinary_events" }
  }
}

# One share each becomes (500 + 400)/500.
case "large-cap-bri-factor" {
  spec       = "../../specs/large-cap-bri-factor.hcl"
  base_level = 1000
  set        = { growth_years = 1 }

  on "2024-05-02" {
    level  = 900
    shares = { "S06..S10" = 1.8 }
    out    = { "S01..S05" = "other_endings" }
  }
}

# The divisor becomes 10⁹ × 500/900.
case "jbri" {
  spec = "../../specs/jbri.hcl"

  on "2024-05-02" {
    level   = 900
    divisor = 555555556
    shares  = { "S06..S10" = 1e9 }
    out     = { "S01..S05" = "other_endings" }
  }
}

# The fund has 1,000, so shares grow by (1500 + 400)/1500.
case "motif-national-defense" {
  spec       = "../../specs/motif-national-defense.hcl"
  base_level = 2000

  on "2024-05-02" {
    level  = 1900
    status = "official"
    shares = { "S06..S10" = 1.266667, SHV = 12.666667 }
    out    = { "S01..S05" = "other_endings" }
  }
}
