# Every kind of dilution, in the three indices that put its value into the stock. Each starts with one share
# of ten stocks at 100, and holds 100/p′ shares after the action. The stocks close at p′, so the level stays.
#
#   S01  1 for 4 at 50                       p′ = (400 + 50)/5 = 90
#   S02  1 free for 4, then 2 for 4 at 40    p′ = (400 + 40 × 2 × 1.25)/(5 × 1.5) = 66.666667
#   S03  the same, rights first              p′ = (400 + 40 × 2)/(6 × 1.25) = 64
#   S04  the same, side by side              p′ = (400 + 40 × 2)/7 = 68.571429
#   S05  1 of 5 bought back at 120           p′ = (500 − 120)/4 = 95
#   S06  1 other share at 40 for 2           p′ = 100 − 20 = 80

start = "2024-05-01"

tables {
  securities    = <<-CSV
    id,       company,  share_class, exchange, country, shares_outstanding, impact_score, weapons_maker, primary_listing, us_large_cap_member, bri_pass, gics_sub_industry,   filing_text, total_revenue, sn1000_member, security_type, james_score, abortion, entertainment, pornography, lifestyle, alcohol, rights, tobacco, gambling
    S01..S10, s01..s10, A,           NYSE,     US,      200000000,          50,           false,         true,            true,                true,     Aerospace & Defense, Aircraft,    100000000,     true,          common,        60,          false,    false,         false,       false,     false,   false,  false,   false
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
    date,                   id,       close,     volume
    2023-05-01,             S01..S10, 100,       1000000
    2024-02-01..2024-05-02, S01..S10, 100,       1000000
    2024-05-01..2024-05-02, SHV,      100,       1000000
    2024-05-02,             S01,      90,        1000000
    2024-05-02,             S02,      66.666667, 1000000
    2024-05-02,             S03,      64,        1000000
    2024-05-02,             S04,      68.571429, 1000000
    2024-05-02,             S05,      95,        1000000
    2024-05-02,             S06,      80,        1000000
    2024-05-02,             S07,      50,        1000000
    2024-05-02,             S08,      200,       1000000
    2024-05-02,             S09,      25,        1000000
    2024-05-02,             S10,      80,        1000000
  CSV
  actions       = <<-CSV
    date,       id,       type,              new, old, rights, price, other_id, amount
    2022-02-01, S01..S10, dividend,          ,    ,    ,       ,      ,         1
    2023-02-01, S01..S10, dividend,          ,    ,    ,       ,      ,         2
    2024-05-02, S01,      rights,            1,   4,   ,       50,    ,
    2024-05-02, S02,      stock_then_rights, 1,   4,   2,      40,    ,
    2024-05-02, S03,      rights_then_stock, 1,   4,   2,      40,    ,
    2024-05-02, S04,      stock_and_rights,  1,   4,   2,      40,    ,
    2024-05-02, S05,      buyback,           1,   5,   ,       120,   ,
    2024-05-02, S06,      distribution,      1,   2,   ,       40,    OTHER,
    2024-05-02, S07,      split,             2,   1,   ,       ,      ,
    2024-05-02, S08,      capital_reduction, 1,   2,   ,       ,      ,
    2024-05-02, S09,      par_value_change,  4,   1,   ,       ,      ,
    2024-05-02, S10,      stock_dividend,    1,   4,   ,       ,      ,
  CSV
}

case "inspire-100" {
  spec       = "../../specs/inspire-100.hcl"
  base_level = 1000

  on "2024-05-02" {
    level  = 1000
    shares = { S01 = 1.111111, S02 = 1.5, S03 = 1.5625, S04 = 1.458333, S05 = 1.052632, S06 = 1.25, S07 = 2, S08 = 0.5, S09 = 4, S10 = 1.25 }
    events = [
      { id = "S01", rule = "capital_increases_and_distributions" },
      { id = "S02", rule = "capital_increases_and_distributions" },
      { id = "S03", rule = "capital_increases_and_distributions" },
      { id = "S04", rule = "capital_increases_and_distributions" },
      { id = "S05", rule = "capital_increases_and_distributions" },
      { id = "S06", rule = "capital_increases_and_distributions" },
      { id = "S07", rule = "share_count_changes" },
      { id = "S08", rule = "share_count_changes" },
      { id = "S09", rule = "share_count_changes" },
      { id = "S10", rule = "share_count_changes" },
    ]
  }
}

case "large-cap-bri-factor" {
  spec       = "../../specs/large-cap-bri-factor.hcl"
  base_level = 1000
  set        = { growth_years = 1 }

  on "2024-05-02" {
    level  = 1000
    shares = { S01 = 1.111111, S02 = 1.5, S03 = 1.5625, S04 = 1.458333, S05 = 1.052632, S06 = 1.25, S07 = 2, S08 = 0.5, S09 = 4, S10 = 1.25 }
    events = [
      { id = "S01", rule = "distributions" },
      { id = "S02", rule = "distributions" },
      { id = "S03", rule = "distributions" },
      { id = "S04", rule = "distributions" },
      { id = "S05", rule = "distributions" },
      { id = "S06", rule = "distributions" },
      { id = "S07", rule = "share_count_changes" },
      { id = "S08", rule = "share_count_changes" },
      { id = "S09", rule = "share_count_changes" },
      { id = "S10", rule = "share_count_changes" },
    ]
  }
}

# Each stock is capped at 5%, and the fund has the other half.
case "motif-national-defense" {
  spec       = "../../specs/motif-national-defense.hcl"
  base_level = 2000

  on "2024-05-02" {
    level  = 2000
    shares = { S01 = 1.111111, S02 = 1.5, S03 = 1.5625, S04 = 1.458333, S05 = 1.052632, S06 = 1.25, S07 = 2, S08 = 0.5, S09 = 4, S10 = 1.25 }
    events = [
      { id = "S01", rule = "reinvested_in_the_stock" },
      { id = "S02", rule = "reinvested_in_the_stock" },
      { id = "S03", rule = "reinvested_in_the_stock" },
      { id = "S04", rule = "reinvested_in_the_stock" },
      { id = "S05", rule = "reinvested_in_the_stock" },
      { id = "S06", rule = "reinvested_in_the_stock" },
      { id = "S07", rule = "share_count_changes" },
      { id = "S08", rule = "share_count_changes" },
      { id = "S09", rule = "share_count_changes" },
      { id = "S10", rule = "share_count_changes" },
    ]
  }
}
