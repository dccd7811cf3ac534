# The methodology with no floor, cap or fund, as its own examples take it.

include "../../../specs/motif-national-defense.hcl" {}

weight {
  by = "market_cap * exposure"
}
