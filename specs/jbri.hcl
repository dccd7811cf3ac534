# Screened US large and mid caps that reach the James score, equally weighted each quarter.

index "jbri" {
  language    = 1
  name        = "James Biblically Responsible Investment Index"
  methodology = "December 2017"
  clause      = "5, 11"
  currency    = "USD"
  calendar    = "NYSE"
  base_date   = "2011-12-30"
  base_level  = 1000
}

param "min_score" {
  clause  = "3"
  note    = "The real hurdle is not published."
  default = 50
}

fields {
  sn1000_member = boolean
  security_type = text
  james_score   = number
  abortion      = boolean
  entertainment = boolean
  pornography   = boolean
  lifestyle     = boolean
  alcohol       = boolean
  rights        = boolean
  tobacco       = boolean
  gambling      = boolean
}

define "flagged" {
  clause = "1, 3"
  value  = "abortion or entertainment or pornography or lifestyle or alcohol or rights or tobacco or gambling"
}

# Selection and weights

screen "sn1000" {
  clause = "3, 10"
  keep   = "sn1000_member"
}

screen "security_type" {
  clause = "3, 10"
  keep   = "security_type not in ['REIT', 'BDC', 'MLP']"
}

screen "no_flags" {
  clause = "3"
  note   = "Every flag must be false; a missing one is not enough."
  keep   = "not flagged"
}

screen "james_score" {
  clause = "3"
  keep   = "james_score >= min_score"
}

weight {
  clause = "4"
  by     = 1
}

review "quarterly" {
  clause    = "6, 7, 8, 9, 14"
  note      = <<-NOTE
    Section 8's June and December is a leftover. Names come from the Snapshot Date and shares from the Record Date;
    a name that ends in between is dropped. A Friday that is a holiday moves to the business day before.
  NOTE
  selection = "last business day of february, may, august, november"
  fixing    = "second friday of march, june, september, december, or the previous business day"
  effective = "third friday of march, june, september, december, or the previous business day"
}

monitor "disqualified" {
  clause = "3, 6"
  note   = "The month's last close and the next month's first open are the same moment."
  on     = "last business day of every month"
  remove = "flagged"
}

leavers {
  clause   = "6"
  proceeds = "index"
}

# Ongoing maintenance

action "merger_into_eligible" {
  clause   = "10"
  note     = "A non-member is tested on the previous business day's data. Any cash goes across the index."
  types    = ["merger"]
  when     = "of(other_id, member or earlier(eligible, business_days(1)))"
  received = "keep"
  proceeds = "index"
}

action "other_endings" {
  clause   = "6, 10"
  types    = ["merger", "acquisition", "delisting", "nationalisation", "bankruptcy"]
  proceeds = "index"
}

action "buybacks" {
  clause = "10"
  types  = ["buyback"]
  ignore = true
}

action "recommended_tender_offers" {
  clause   = "10"
  note     = "The stock ends at that open, at the offer's price."
  types    = ["tender_offer"]
  when     = "recommended"
  on       = "3 business days before until"
  proceeds = "index"
}

action "traded_rights" {
  clause   = "10, 12.4"
  note     = "Where the right is traded, section 10 applies and formula D does not: the index holds one right a share."
  types    = ["rights"]
  when     = "known(other_id)"
  received = "keep"
  release  = "3 business days before until"
}

# The level

calculation {
  clause   = "12.2, 12.5"
  note     = "The text gives no scale for the share weights; each review buys 10¹² dollars' worth."
  formula  = "divisor"
  notional = 1e12
  round    = { level = 2, divisor = 0, shares = 7, adjusted_price = 7 }
}

variant "PR" {
  clause      = "5, 11"
  identifiers = { ticker = "JBRI" }
  returns     = "price"
}

variant "TR" {
  clause      = "5, 11"
  identifiers = { ticker = "JBRITR" }
  returns     = "gross"
}

action "dividends" {
  clause   = "12.4 A, B"
  note     = "An ordinary dividend changes only the total-return divisor; a special one changes both."
  types    = ["dividend", "special_dividend"]
  proceeds = "index"
}

action "share_count_changes" {
  clause = "12.4 C, E"
  types  = ["split", "capital_reduction", "par_value_change", "stock_dividend"]
}

action "rights_taken_up" {
  clause   = "12.4 D, G, H"
  note     = "The divisor absorbs the new money. The last two share formulas lack a division by A, which we supply."
  types    = ["rights", "stock_then_rights", "rights_then_stock", "stock_and_rights"]
  received = "take_up"
  proceeds = "index"
}

action "other_stock_handed_out" {
  clause   = "10, 12.4 F"
  types    = ["distribution", "spin_off"]
  received = "sell"
  proceeds = "index"
}

# Operation

correction "recent_errors" {
  clause      = "13.2"
  within_days = 5
  then        = "fix_forward"
}

correction "older_errors" {
  clause = "13.2"
  then   = "ask"
}
