//go:build !race

package mutation

// Why a change cannot alter any result.
const (
	restatesDefaults = "the block says only what holds without it"
	proportional     = "weights are in proportion to the number, so any constant gives equal ones"
	equalOnAnyDay    = "equal weights are the same on any day's data"
	saidTwice        = "the variant's net returns and the rule's amount each withhold the same tax"
	neverThatDay     = "on the SIFMA calendar no Selection Day falls on 24 or 25 December, or in November"
	shorterKeyword   = "another keyword, Aircraft or Missiles, matches wherever this one does"
)

// harmless has the changes that no case can catch, by index.
var harmless = map[string]map[string]string{
	"inspire-100": {
		`variant "TR" returns: net to gross`: saidTwice,
		`action "dividends" amount: removed`: saidTwice,
	},
	"large-cap-bri-factor": {
		`weight by: 1 to 2`:                     proportional,
		`review "annual" weighting: removed`:    equalOnAnyDay,
		`review "quarterly" weighting: removed`: equalOnAnyDay,
	},
	"jbri": {
		`weight by: 1 to 2`: proportional,
		`leavers: removed`:  restatesDefaults,
		`action "rights_taken_up" received: take_up to keep`: "the two differ only for a traded right, which an earlier rule takes",
	},
	"motif-national-defense": {
		`param "keywords" default: Missile Defense to nothing`:  shorterKeyword,
		`param "keywords" default: Aircraft Carrier to nothing`: shorterKeyword,
		`live: removed`: restatesDefaults,
	},
	"inspire-corporate-bond": {
		`weight by: 1 to 2`:                                  proportional,
		`leavers: removed`:                                   restatesDefaults,
		`review "quarterly" selection: 1 to 2`:               neverThatDay,
		`review "quarterly" selection: earlier to later`:     neverThatDay,
		`review "quarterly" selection: december to november`: neverThatDay,
		`review "quarterly" selection: 24 to 25`:             neverThatDay,
	},
}
