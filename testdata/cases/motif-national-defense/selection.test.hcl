# Unless a case says otherwise, a stock is worth 1 billion, all of it from defense, and trades 100 million a day.

spec = "../../../specs/motif-national-defense.hcl"

tables {
  securities    = <<-CSV
    id,       gics_sub_industry,   filing_text, shares_outstanding, total_revenue
    S01..S23, Aerospace & Defense, Aircraft,    100000000,          100000000
  CSV
  revenue_lines = <<-CSV
    date,       id,       kind,    amount
    2016-01-04, S01..S23, defense, 100000000
  CSV
  prices        = <<-CSV
    date,       id,  close, volume
    2016-06-01, SHV, 100,   1000000
  CSV
}

case "sub_industries" {
  tables {
    facts  = <<-CSV
      date,       id,  gics_sub_industry
      2016-01-04, S02, Construction & Engineering
      2016-01-04, S03, Construction Machinery & Heavy Trucks
      2016-01-04, S04, IT Consulting & Other Services
      2016-01-04, S05, Electronic Equipment & Instruments
      2016-01-04, S06, Communications Equipment
      2016-01-04, S07, Airlines
    CSV
    prices = <<-CSV
      date,                   id,       close, volume
      2016-03-01..2016-06-01, S01..S07, 10,    10000000
    CSV
  }

  # Six stocks can take 30%.
  on "2016-06-01" {
    level   = 100
    targets = { "S01..S06" = 0.05, SHV = 0.7 }
    out     = { S07 = "sub_industry" }
  }
}

case "keywords" {
  tables {
    filings = <<-CSV
      date,       id,  filing_text
      2016-01-04, S02, We build unmanned aerial vehicles.
      2016-01-04, S03, We build a ground system.
      2016-01-04, S04, We build COMBAT VEHICLES.
      2016-01-04, S05, We build tactical-vehicle parts.
      2016-01-04, S06, We work in missile defense.
      2016-01-04, S07, We build a missile.
      2016-01-04, S08, We make munitions.
      2016-01-04, S09, We give mission support.
      2016-01-04, S10, We are in shipbuilding.
      2016-01-04, S11, We build maritime systems.
      2016-01-04, S12, We build submarines.
      2016-01-04, S13, We refit aircraft carriers.
      2016-01-04, S14, We build space-based systems.
      2016-01-04, S15, We build launch vehicles.
      2016-01-04, S16, We build satellites.
      2016-01-04, S17, We sell cyberdefense.
      2016-01-04, S18, We sell cybersecurity.
      2016-01-04, S19, We do RDT&E.
      2016-01-04, S20, We gather intelligence.
      2016-01-04, S21, We supply C4ISR.
      2016-01-04, S22, We sell to the Department of Defense.
      2016-01-04, S23, We sell ammunition and ground coffee systems.
    CSV
    prices  = <<-CSV
      date,                   id,       close, volume
      2016-03-01..2016-06-01, S01..S23, 10,    10000000
    CSV
  }

  on "2016-06-01" {
    members = ["S01..S22"]
    out     = { S23 = "keywords" }
  }
}

# For each threshold, one stock is on it and the next falls just short.
case "thresholds" {
  tables {
    facts         = <<-CSV
      date,       id,  shares_outstanding, total_revenue
      2016-01-04, S01, 50000000,
      2016-01-04, S02, 49999999,
      2016-01-04, S03, ,                   25000000
      2016-01-04, S04, ,                   24999999
      2016-01-04, S05, ,                   1000000000
      2016-01-04, S06, ,                   1000000001
    CSV
    revenue_lines = <<-CSV
      date,       id,       kind,    amount
      2016-02-01, S03..S04, defense, 20000000
    CSV
    prices        = <<-CSV
      date,                   id,       close, volume
      2016-03-01..2016-06-01, S01..S11, 10,    10000000
      # The thirty days start on 3 May.
      2016-05-02,             S07,      0.99,  10000000
      2016-05-03,             S07,      1,     10000000
      2016-05-03,             S08,      0.99,  10000000
      # The ninety start on 4 March, and have 62 business days.
      2016-03-07..2016-03-08, S09,      ,
      2016-03-07..2016-03-09, S10,      ,
    CSV
    disruptions   = <<-CSV
      date,       id
      2016-06-01, S11
    CSV
  }

  on "2016-06-01" {
    members = ["S01", "S03", "S05", "S07", "S09", "SHV"]
    out     = { S02 = "size", S04 = "revenue", S06 = "exposure", S08 = "price", S10 = "trading_history", S11 = "no_disrupted_entrants" }
  }
}

# The window is the 22 business days from 16 July to 14 August, and a day with no row counts as zero.
# S01 trades 22,000,000 in it and S02 21,999,999. S01's cap is then 10⁶ × 10⁻⁹.
case "liquidity" {
  start = "2024-08-15"

  tables {
    prices = <<-CSV
      date,                   id,       close, volume
      2024-05-01..2024-08-15, S01..S02, 10,    0
      2024-07-16,             S01,      10,    2200000
      2024-07-16,             S02,      1.5,   14666666
      2024-07-15,             S02,      10,    90000000
      2024-08-15,             S02,      10,    90000000
      2024-08-01,             S01..S02, ,
      2024-08-15,             SHV,      100,   1000000
    CSV
  }

  on "2024-08-15" {
    targets = { S01 = 0.001, SHV = 0.999 }
    out     = { S02 = "liquidity" }
  }
}

# The raw weights are 0.4995, 0.0005 and twenty of 0.025. The floor lifts S02 to 0.001, which leaves S01
# 0.4995 × 0.999/0.9995 = 0.49925013. The cap cuts that to 0.05, and the rest grow by 0.95/0.50074987.
case "floor_then_cap" {
  tables {
    facts  = <<-CSV
      date,       id,       shares_outstanding, total_revenue
      2016-01-04, S01,      49950000000,
      2016-01-04, S02,      50000000,
      # Half of their revenue is from defense.
      2016-01-04, S03..S22, 5000000000,         200000000
    CSV
    prices = <<-CSV
      date,                   id,       close, volume
      2016-03-01..2016-06-01, S01..S22, 10,    10000000
    CSV
  }

  on "2016-06-01" {
    decimals = 12
    targets  = { S01 = 0.05, S02 = 0.001897154742, "S03..S22" = 0.047405142263 }
  }
}

# The methodology's two examples, and a company for sub-step 3. Their theme revenues are 100, 225 and
# 175 million, each of 500, so with equal market caps they weigh 100, 225 and 175 of 500.
case "theme_revenue" {
  spec = "unbounded.hcl"

  tables {
    facts         = <<-CSV
      date,       id,       total_revenue
      2016-02-01, S01..S04, 500000000
    CSV
    revenue_lines = <<-CSV
      date,       id,  kind,       amount
      2016-02-01, S01, defense,    100000000
      2016-02-01, S01, mixed,      50000000
      2016-02-01, S02, mixed,      200000000
      2016-02-01, S02, government, 50000000
      2016-02-01, S02, mixed,      25000000
      2016-02-01, S03, government, 150000000
      2016-02-01, S03, government, 25000000
      2016-02-01, S03, other,      325000000
      2016-02-01, S04, other,      500000000
    CSV
    prices        = <<-CSV
      date,                   id,       close, volume
      2016-03-01..2016-06-01, S01..S04, 10,    10000000
    CSV
  }

  on "2016-06-01" {
    targets = { S01 = 0.2, S02 = 0.45, S03 = 0.35 }
    out     = { S04 = "exposure" }
  }
}
