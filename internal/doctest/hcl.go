package doctest

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/datamap"
	"github.com/rulebook/rulebook/rules"
)

// checkHCL holds an hcl block to as much as its kind allows. The files that it names are relative to path.
func checkHCL(b block, path string) error {
	err := faultsIn(b.text(), filepath.ToSlash(path), b.has("fragment"))
	switch {
	case !b.has("invalid"):
		return err
	case err == nil:
		return errors.New("the block is marked invalid, but has no fault")
	}
	return nil
}

func faultsIn(text []byte, path string, fragment bool) error {
	file, problems := hclsyntax.ParseConfig(text, path, hcl.InitialPos)
	if problems.HasErrors() {
		return problems
	}
	body, _ := file.Body.(*hclsyntax.Body)
	has := func(types ...string) bool {
		return slices.ContainsFunc(body.Blocks, func(b *hclsyntax.Block) bool { return slices.Contains(types, b.Type) })
	}
	notOfASpec := func(b *hclsyntax.Block) bool { return dsl.Language().Block(b.Type) == nil }
	switch {
	case has("index") && has("variant", "include") && !fragment:
		_, err := rules.Compile(path, text, rules.Options{})
		return err
	case has("table", "rename"):
		return datamap.CheckSettings(text)
	case len(body.Attributes) > 0 || slices.ContainsFunc(body.Blocks, notOfASpec):
		return nil
	}
	return faultsInBlocks(text, path)
}

// faultsInBlocks checks the names and forms in some of a spec's blocks, which may leave attributes out.
func faultsInBlocks(text []byte, path string) error {
	_, problems := dsl.Load(path, func(name string) ([]byte, error) {
		if name != path {
			return nil, nil
		}
		return text, nil
	})
	return slices.DeleteFunc(problems, func(d *dsl.Diagnostic) bool { return d.Summary == "Attribute is missing" }).Err()
}
