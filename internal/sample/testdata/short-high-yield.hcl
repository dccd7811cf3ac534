# Short bonds below investment grade, by market value with an issuer cap.

index "short-high-yield" {
  currency   = "EUR"
  calendar   = "TARGET"
  base_date  = "2021-12-31"
  base_level = 1000
}

fields {
  issuer     = text
  seniority  = text
  amount     = face_amount
  fitch      = rating
  moodys     = rating
  sp         = rating
  coupon     = number
  issue_date = date
}

define "grade" { value = "middle_rating(fitch, moodys, sp)" }

screen "grade" { keep = "grade < 'BBB-' and grade >= 'B-'" }
screen "term" { keep = "term >= 1 and term < 5" }
screen "size" { keep = "amount >= 250e6" }
screen "senior" { keep = "seniority startsWith 'Senior'" }
screen "coupon" { keep = "coupon >= 6" }
screen "recent" { keep = "issue_date >= today - years(3)" }

weight {
  shares = "amount"
  cap "issuer" {
    per = "issuer"
    at  = 0.03
  }
}

review "monthly" {
  selection = "3 business days before effective"
  effective = "last business day of every month"
}

calculation { formula = "bond" }

variant "TR" { returns = "gross" }
