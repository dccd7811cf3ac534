package daycount

import (
	"fmt"
	"strings"
)

// spellings lists each convention's own name, then its aliases.
var spellings = [...][]string{
	ActActICMA:  {"ACT/ACT ICMA", "ACT/ACT", "ACT/ACT ISMA", "ACT/ACT Bond", "ISMA-99"},
	ActActISDA:  {"ACT/ACT ISDA", "ACT/ACT Historical", "ACT/365 ISDA"},
	Act360:      {"ACT/360", "A/360", "French"},
	Act365F:     {"ACT/365F", "ACT/365", "ACT/365 Fixed", "A/365F", "A/365 Fixed", "English"},
	Thirty360:   {"30/360", "360/360", "Bond Basis", "30/360 Bond Basis", "30/360 ISDA", "30A/360"},
	Thirty360US: {"30/360 US", "30U/360", "30US/360", "30/360 SIA"},
	ThirtyE360:  {"30E/360", "ISMA 30/360", "30/360 ISMA", "30/360 ICMA", "30/360 European", "Eurobond Basis", "30S/360"},
}

var simplifier = strings.NewReplacer("ACTUAL", "ACT", " ", "", "(", "", ")", "", "-", "", "_", "", ".", "")

func simplify(name string) string { return simplifier.Replace(strings.ToUpper(name)) }

var byName = func() map[string]Convention {
	names := map[string]Convention{}
	for c, spelt := range spellings {
		for _, name := range spelt {
			names[simplify(name)] = Convention(c)
		}
	}
	return names
}()

// Parse returns the convention with a name or a usual market alias. Case,
// spaces, brackets and hyphens do not matter, and "Actual" is "ACT".
//
// Two names mean different things in different markets, and are read as a
// bond's terms use them: "ACT/ACT" is [ActActICMA] and "ACT/365" is [Act365F].
func Parse(name string) (Convention, error) {
	if c, ok := byName[simplify(name)]; ok {
		return c, nil
	}
	return 0, unknown(name)
}

func unknown(name string) error {
	return fmt.Errorf("%q is not a day count; the day counts are %s", name, strings.Join(Names(), ", "))
}

// Names returns every convention's own name.
func Names() []string {
	var names []string
	for _, spelt := range spellings[ActActICMA:] {
		names = append(names, spelt[0])
	}
	return names
}

// String returns the convention's own name, and "" if c is not a convention.
func (c Convention) String() string {
	if c == 0 || int(c) >= len(spellings) {
		return ""
	}
	return spellings[c][0]
}
