package sweep

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/rules"
)

const maxSettings = 10_000

// Param is a param with the values to try.
type Param struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Grid is the params that vary. Every combination of their values is a setting.
type Grid []Param

// Add reads "size=50,100". Values that have commas, as lists do, are parted by semicolons.
func (g *Grid) Add(text string) error {
	name, list, _ := strings.Cut(text, "=")
	separator := ","
	if strings.Contains(list, ";") {
		separator = ";"
	}
	p := Param{Name: name}
	for value := range strings.SplitSeq(list, separator) {
		if value = strings.TrimSpace(value); value != "" && !slices.Contains(p.Values, value) {
			p.Values = append(p.Values, value)
		}
	}
	count := len(p.Values)
	for _, other := range *g {
		if count *= len(other.Values); other.Name == name {
			return fmt.Errorf("%s is varied twice; give all its values at once", name)
		}
	}
	switch {
	case name == "" || count == 0:
		return errors.New("write it as NAME=VALUE,VALUE, like size=50,100")
	case count > maxSettings:
		return fmt.Errorf("that makes %d settings, and the limit is %d", count, maxSettings)
	}
	*g = append(*g, p)
	return nil
}

// settings returns the combinations, with the last param changing fastest.
func (g Grid) settings() []*Setting {
	all := []*Setting{{Params: map[string]string{}}}
	for _, p := range g {
		var longer []*Setting
		for _, s := range all {
			for _, value := range p.Values {
				params := maps.Clone(s.Params)
				params[p.Name] = value
				longer = append(longer, &Setting{Params: params})
			}
		}
		all = longer
	}
	return all
}

func (s *Setting) compile(path string, fixed map[string]string) {
	set := maps.Clone(s.Params)
	maps.Copy(set, fixed)
	s.plan, s.err = rules.Load(path, rules.Options{Set: set})
}
