# Caps in stages, in the manner of the Nasdaq-100: by company each quarter, and by security as well in December.

index "staged-caps" {
  name       = "Staged Caps 100"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

include "shared/large-caps.hcl" {}

param "size" { default = 100 }

fields { company = text }

define "company_weight" { value = "sum(across(weight, company))" }
define "is_large" { value = "company_weight > 0.045" }
define "large_total" { value = "sum(across(is_large ? weight : 0))" }

define "is_annual" { value = "month(effective_date) == 12" }
define "in_top_five" { value = "rank(weight) <= 5" }
define "top_five_total" { value = "sum(across(in_top_five ? weight : 0))" }
define "fifth_weight" { value = "min(across(in_top_five ? weight : 1))" }

weight {
  by = "market_cap"

  stage "one_company_too_large" {
    when = "company_weight > 0.24"
    cap "company" {
      per = "company"
      at  = 0.20
    }
  }

  stage "large_companies_too_large" {
    when = "large_total > 0.48"
    cap "large_companies" {
      where    = "is_large"
      together = true
      at       = 0.40
    }
    cap "others_stay_small" {
      where = "not is_large"
      per   = "company"
      at    = 0.045
    }
  }

  stage "one_security_too_large" {
    when = "is_annual and weight > 0.15"
    cap "security" { at = 0.14 }
  }

  stage "top_five_too_large" {
    when = "is_annual and top_five_total > 0.40"
    cap "top_five" {
      where    = "in_top_five"
      together = true
      at       = 0.385
    }
    cap "the_rest" {
      note  = "The lesser of 4.4% and what the fifth has once the five are scaled."
      where = "not in_top_five"
      at    = "min(0.044, fifth_weight * 0.385 / top_five_total)"
    }
  }
}

sample { securities = 130 }
