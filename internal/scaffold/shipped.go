package scaffold

import (
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
	"github.com/rulebook/rulebook/specs"
)

// Shipped returns the names of the specs that a folder can start from, sorted.
func Shipped() []string { return slices.Sorted(maps.Keys(shippedPaths())) }

// shippedPaths leaves out the files that are only parts of other specs.
func shippedPaths() map[string]string {
	paths := map[string]string{}
	_ = fs.WalkDir(specs.Files, ".", func(file string, _ fs.DirEntry, _ error) error { // embedded files cannot fail
		if path.Ext(file) == specExtension {
			if spec, _ := dsl.Load(file, specs.Files.ReadFile); spec != nil && len(dsl.OfType(spec.Blocks, "index")) > 0 {
				paths[nameOf(file)] = file
			}
		}
		return nil
	})
	return paths
}

const specExtension = ".hcl"

func nameOf(file string) string { return strings.TrimSuffix(path.Base(file), specExtension) }

// UnknownSpecError is for a name that is not among [Shipped].
type UnknownSpecError struct{ Name string }

func (e UnknownSpecError) Error() string {
	return fmt.Sprintf("no shipped spec is called %q. %s", e.Name, dsl.Suggest(e.Name, Shipped()))
}

// startingPlan loads a shipped spec, given by name or by path, or else the starter.
func startingPlan(from string) (*rules.Plan, error) {
	if from == "" {
		return rules.Load("templates/my-index.hcl", rules.Options{Read: templates.ReadFile})
	}
	file, known := shippedPaths()[nameOf(from)]
	if !known {
		return nil, UnknownSpecError{from}
	}
	return rules.Load(file, rules.Options{Read: specs.Files.ReadFile})
}

// commonFolder returns what the paths of all a plan's files start with. Without it, they still find each other.
func commonFolder(plan *rules.Plan) string {
	folder := path.Dir(plan.Sources[0].Path)
	for folder != "." && slices.ContainsFunc(plan.Sources, func(s *dsl.Source) bool { return !strings.HasPrefix(s.Path, folder+"/") }) {
		folder = path.Dir(folder)
	}
	return folder + "/"
}
