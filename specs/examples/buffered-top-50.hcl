# The 50 largest companies, with a buffer so that names near the line do not come and go.

index "buffered-top-50" {
  name       = "Buffered Top 50"
  currency   = "USD"
  calendar   = "NYSE"
  base_date  = "2020-01-02"
  base_level = 1000
}

include "shared/large-caps.hcl" {}

param "size" { default = 50 }
param "enter_rank" { default = 45 }
param "stay_rank" { default = 55 }

select "largest" {
  rank_by = [{ highest = "market_cap" }]
  count   = "size"

  tier "sure_of_a_place" { when = "rank <= enter_rank" }
  tier "members_in_the_buffer" { when = "member and rank <= stay_rank" }
  tier "next_largest" {}
}
