# Caps in the manner of the Select Sector indices, with the change of September 2024 as a dated amendment.

index "sector-caps" {
  name       = "Capped Sector Index"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2023-01-03"
  base_level = 1000
}

include "shared/large-caps.hcl" {}

define "is_large" { value = "weight > 0.048" }
define "large_total" { value = "sum(across(is_large ? weight : 0))" }
define "crosses_half" { value = "is_large and coverage(weight) <= 0.5 and coverage(weight) + weight > 0.5" }

weight {
  by = "market_cap"

  stage "single_name" {
    when = "weight > 0.24"
    cap "single_name" { at = 0.23 }
  }

  stage "large_names" {
    when   = "large_total > 0.5"
    repeat = true
    cap "the_name_that_crosses" {
      note = "It drops to 4.5%. Only names under 4.5% take the excess."
      at   = "crosses_half ? 0.045 : max(weight, 0.045)"
    }
  }
}

amendment "2024-09-20" {
  announced = "2024-09-03"
  note      = "The large names are scaled down together."

  weight {
    by = "market_cap"

    stage "single_name" {
      when = "weight > 0.24"
      cap "single_name" { at = 0.23 }
    }

    stage "large_names" {
      when = "large_total > 0.5"
      cap "large_names_together" {
        where    = "is_large"
        together = true
        at       = 0.45
      }
      cap "others_stay_small" {
        where = "not is_large"
        at    = "max(weight, 0.045)"
      }
    }
  }
}
