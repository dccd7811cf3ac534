package doctest

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// runPage runs Markdown whose fences are written as ~~~, and returns the page afterwards.
func runPage(t *testing.T, markdown string, update bool) (string, error) {
	t.Helper()
	skipWithoutUnixTools(t)
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, []byte(markdown), 0o644); err != nil {
		t.Fatal(err)
	}
	page, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	problems := errors.Join(page.CheckLinks(), page.Run(t.Context(), Options{Dir: t.TempDir(), Update: update}))
	after, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(after), problems
}

const (
	letters = "~~~text title=\"in/letters\"\na 1\nb 2\nc 3\nd 4\ne 5\n~~~\n"
	index   = "index \"x\" {\ncurrency = \"USD\"\ncalendar = \"NYSE\"\nbase_date = \"2020-01-02\"\nbase_level = 1\n}\nvariant \"TR\" { returns = \"gross\" }\n"
)

func console(lines string) string { return letters + "~~~console\n" + lines + "\n~~~\n" }

func TestPagesAreHeldToTheTruth(t *testing.T) {
	for _, c := range []struct{ name, page, fault string }{
		{"whole output", console("$ cd in\n\n$ head -2 \\\n letters\na 1\nb 2"), ""},
		{"gaps", console("$ cat in/letters\na 1\n…\nc 3\n…\ne 5\n…"), ""},
		{"changed line", console("$ cat in/letters\n…\nc 4\n…"), "page.md:9: $ cat"},
		{"lines out of order", console("$ cat in/letters\n…\nd 4\n…\nb 2\n…"), "-b 2"},
		{"more output than shown", console("$ cat in/letters\na 1"), "+b 2"},
		{"hidden failure", console("$ cat nothing\n…"), "which the page leaves out"},
		{"hidden error", console("$ echo a; echo Error: b\na\n…"), "which the page leaves out"},
		{"other program", console("$ python3 x.py"), "in an sh block"},
		{"no prompt", console("cat in/letters"), "starts with"},
		{"edit", letters + "~~~diff title=\"in/letters\"\n a 1\n-b 2\n+x\n~~~\n~~~console\n$ head -3 in/letters\na 1\nx\nc 3\n~~~\n", ""},
		{"edit that does not fit", letters + "~~~diff title=\"in/letters\"\n-b\n~~~\n", "fits 0 places"},
		{"title outside", "~~~csv title=\"../x\"\n~~~\n", "outside"},
		{"whole spec", "~~~hcl\n" + index + "weight { by = 1 }\n~~~\n", ""},
		{"spec with a fault", "~~~hcl\n" + index + "weight { by = \"cap\" }\n~~~\n", "Unknown name"},
		{"marked fragment", "~~~hcl fragment\n" + index + "~~~\n", ""},
		{"deliberate mistake", "~~~hcl invalid\n" + index + "~~~\n", ""},
		{"no mistake after all", "~~~hcl invalid\nweight { by = 1 }\n~~~\n", "no fault"},
		{"bad syntax", "~~~hcl\nby = \n~~~\n", "Invalid expression"},
		{"unknown attribute", "~~~hcl\nweight { buy = 1 }\n~~~\n", "Unknown attribute"},
		{"unknown data setting", "~~~hcl\ntable \"prices\" { fil = \"x\" }\n~~~\n", "fil"},
		{"links", "# `data.hcl` and you\n# A\n# A\n[a](#datahcl-and-you) [b](page.md#a-1) [c](https://example.com/x)", ""},
		{"link to no file", "\n| a |\n|---|\n| [a](other.md) |", "page.md:4: the link other.md"},
		{"link to no heading", "# Limits\n[a](#limit)", `Did you mean "limits"?`},
	} {
		t.Run(c.name, func(t *testing.T) {
			after, err := runPage(t, c.page, false)
			if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
				t.Errorf("got %v, want the fault %q", err, c.fault)
			}
			if after != c.page {
				t.Errorf("the page changed to\n%s", after)
			}
		})
	}
}

func TestUpdateKeepsGapsAndLayout(t *testing.T) {
	const item = "1. Then:\n\n   ~~~console\n   $ echo x\n%s   ~~~\n"
	before := console("$ head -2 in/letters\n\n$ cat in/letters\nz\n…\nc 9\n…\nz") + strings.Replace(item, "%s", "", 1)
	want := console("$ head -2 in/letters\na 1\nb 2\n\n$ cat in/letters\na 1\n…\nc 3\n…\ne 5") + strings.Replace(item, "%s", "   x\n", 1)
	if got, err := runPage(t, before, true); err != nil || got != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, got, want)
	}
}
