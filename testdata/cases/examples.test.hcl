# The rules of the examples that their invented markets give nothing to decide.

# S01's excess takes S02 over the cap too. The last 30% go 15 to 5.
case "top_capped" {
  spec = "../../specs/examples/top-capped.hcl"
  set  = { cap = 0.35 }

  tables {
    securities = <<-CSV
      id,  shares_outstanding
      S01, 50
      S02, 30
      S03, 15
      S04, 5
    CSV
    prices     = <<-CSV
      date,       id,       close
      2014-12-31, S01..S04, 100
    CSV
  }

  on "2014-12-31" { targets = { "S01..S02" = 0.35, S03 = 0.225, S04 = 0.075 } }
}

# 30% drops to 23%, and 35 names share 77%.
case "sector_single_name" {
  spec = "../../specs/examples/sector-caps.hcl"

  tables {
    securities = <<-CSV
      id,       shares_outstanding
      S01,      30
      S02..S36, 2
    CSV
    prices     = <<-CSV
      date,       id,       close
      2023-01-03, S01..S36, 100
    CSV
  }

  on "2023-01-03" { targets = { S01 = 0.23, "S02..S36" = 0.022 } }
}

# The amendment keeps that rule.
case "sector_single_name_amended" {
  spec  = "../../specs/examples/sector-caps.hcl"
  start = "2024-10-01"

  tables {
    securities = <<-CSV
      id,       shares_outstanding
      S01,      30
      S02..S36, 2
    CSV
    prices     = <<-CSV
      date,       id,       close
      2024-10-01, S01..S36, 100
    CSV
  }

  on "2024-10-01" { targets = { S01 = 0.23, "S02..S36" = 0.022 } }
}

# 60% drops to 45%. S04 would grow to 4.4 × 55/40 = 6.05%, and stops at 4.5%. Twenty names share 50.5%.
case "sector_large_names_amended" {
  spec  = "../../specs/examples/sector-caps.hcl"
  start = "2024-10-01"

  tables {
    securities = <<-CSV
      id,       shares_outstanding
      S01..S03, 2000
      S04,      440
      S05..S24, 178
    CSV
    prices     = <<-CSV
      date,       id,       close
      2024-10-01, S01..S24, 100
    CSV
  }

  on "2024-10-01" { targets = { "S01..S03" = 0.15, S04 = 0.045, "S05..S24" = 0.02525 } }
}

# Its two lines drop from 30% to 20%, and 35 names share 80%.
case "staged_one_company" {
  spec = "../../specs/examples/staged-caps.hcl"

  tables {
    securities = <<-CSV
      id,       company,  shares_outstanding
      S01..S02, big,      15
      S03..S37, c03..c37, 2
    CSV
    prices     = <<-CSV
      date,       id,       close
      2020-01-02, S01..S37, 100
    CSV
  }

  on "2020-01-02" { targets = { "S01..S02" = 0.1, "S03..S37" = 0.022857 } }
}

# 60% drops to 40%. S06 would grow to 6%, and stops at 4.5%. 36 names share 55.5%.
case "staged_large_companies" {
  spec = "../../specs/examples/staged-caps.hcl"

  tables {
    securities = <<-CSV
      id,       company,  shares_outstanding
      S01..S05, c01..c05, 12
      S06,      c06,      4
      S07..S42, c07..c42, 1
    CSV
    prices     = <<-CSV
      date,       id,       close
      2020-01-02, S01..S42, 100
    CSV
  }

  on "2020-01-02" { targets = { "S01..S05" = 0.08, S06 = 0.045, "S07..S42" = 0.015417 } }
}

# In December 18% drops to 14%, and 41 names share 86%.
case "staged_one_security" {
  spec  = "../../specs/examples/staged-caps.hcl"
  start = "2020-12-01"

  tables {
    securities = <<-CSV
      id,       company,  shares_outstanding
      S01,      c01,      18
      S02..S42, c02..c42, 2
    CSV
    prices     = <<-CSV
      date,       id,       close
      2020-12-01, S01..S42, 100
    CSV
  }

  on "2020-12-01" { targets = { S01 = 0.14, "S02..S42" = 0.020976 } }
}

# In December 45% drops to 38.5%. S06 would grow to 4.2 × 61.5/55 = 4.7%, and stops at 4.4%. Forty names share 57.1%.
case "staged_top_five" {
  spec  = "../../specs/examples/staged-caps.hcl"
  start = "2020-12-01"

  tables {
    securities = <<-CSV
      id,       company,  shares_outstanding
      S01..S05, c01..c05, 900
      S06,      c06,      420
      S07..S46, c07..c46, 127
    CSV
    prices     = <<-CSV
      date,       id,       close
      2020-12-01, S01..S46, 100
    CSV
  }

  on "2020-12-01" { targets = { "S01..S05" = 0.077, S06 = 0.044, "S07..S46" = 0.014275 } }
}

# All move alike but S10, which moves a tenth as much and is capped at 5%. Eight utilities share 25%, and sixteen others 70%.
case "low_volatility" {
  spec = "../../specs/examples/low-volatility.hcl"

  tables {
    securities = <<-CSV
      id,       sector
      S01..S09, utilities
      S10..S26, s10..s26
    CSV
    prices     = <<-CSV
      date,                   id,       close, volume
      2018-12-03..2020-01-02, S01..S26, 100,   100000
      2019-06-03,             S01..S26, 101,   100000
      2019-06-03,             S10,      100.1, 100000
    CSV
  }

  on "2020-01-02" {
    targets = { "S01..S08" = 0.03125, S10 = 0.05, "S11..S26" = 0.04375 }
    out     = { S09 = "sector" }
  }
}

# The small stock doubles, so one component gains 1% and the other 50%: 606 + 600. The mix is restored a day later.
case "mix_drifts" {
  spec = "../../specs/examples/fixed-mix.hcl"

  tables {
    securities = <<-CSV
      id,  shares_outstanding
      S01, 99
      S02, 1
    CSV
    prices     = <<-CSV
      date,                   id,       close
      2020-01-02..2020-01-06, S01..S02, 100
      2020-01-03..2020-01-06, S02,      200
    CSV
  }

  on "2020-01-03" {
    level   = 1206
    weights = { large = 0.502488 }
  }

  on "2020-01-06" { weights = { large = 0.6, equal = 0.4 } }
}
