package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/rulebook/rulebook/"

// mayImport lists what the engine's layers are built on. The first prefix that fits a package applies.
var mayImport = []struct {
	layer string
	below []string
}{
	{"builtins", []string{"builtins"}},
	{"dsl", []string{"builtins", "internal/table"}},
	{"internal/table", []string{"builtins"}},
	{"internal/datamap", []string{"builtins", "dsl", "internal/table"}},
	{"interpreter/market", []string{"builtins", "dsl", "internal/table", "internal/datamap"}},
	{"rules", []string{"builtins", "dsl", "internal/table", "interpreter/market", "rules/internal"}},
	{"interpreter", []string{"builtins", "dsl", "interpreter/market", "rules"}},
	{"specs", nil},
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		for _, rule := range mayImport {
			if !strings.HasPrefix(paths[0], module+rule.layer) {
				continue
			}
			for _, path := range paths[1:] {
				own, ours := strings.CutPrefix(path, module)
				if ours && !slices.ContainsFunc(rule.below, func(layer string) bool { return strings.HasPrefix(own, layer) }) {
					t.Errorf("%s imports %s", paths[0], own)
				}
			}
			checked++
			break
		}
	}
	if checked < len(mayImport) {
		t.Errorf("only %d packages were checked", checked)
	}
}
