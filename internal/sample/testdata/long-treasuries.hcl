# Long government bonds, picked by maturity date.

index "long-treasuries" {
  currency   = "USD"
  calendar   = "SIFMA"
  base_date  = "2019-01-31"
  base_level = 1000
}

fields {
  issuer_type      = text
  inflation_linked = boolean
  maturity         = date
  outstanding      = face_amount
  held_by_fed      = face_amount
}

screen "treasury" { keep = "issuer_type == 'Treasury' and not inflation_linked" }
screen "long" { keep = "year_fraction(today, maturity, 'ACT/365F') >= 20" }
screen "size" { keep = "outstanding - held_by_fed >= 5e9" }

weight { by = "(outstanding - held_by_fed) * dirty_price" }

review "monthly" { effective = "last business day of every month" }

calculation { formula = "bond" }

variant "TR" { returns = "gross" }
variant "PR" { returns = "price" }
