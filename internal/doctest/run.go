package doctest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
)

const prompt = "$ "

// Options say how to run a page.
type Options struct {
	// Binary is the rulebook program, and Dir the folder in which the page starts.
	Binary, Dir string
	// Update rewrites the output that the page shows, instead of reporting a difference.
	Update bool
}

// HasExamples reports whether there is anything for Run to do.
func (p *Page) HasExamples() bool {
	return slices.ContainsFunc(p.blocks, func(b block) bool { return b.has("console") || b.has("hcl") })
}

// Run takes the page's blocks in order, and reports every one that is untrue.
func (p *Page) Run(ctx context.Context, options Options) error {
	sh, err := newShell(options.Dir, options.Binary)
	if err != nil {
		return err
	}
	var problems []error
	lines, added := strings.Split(string(p.source), "\n"), 0
	for _, b := range p.blocks {
		path := filepath.Join(sh.runner.Dir, "example.hcl")
		if b.title != "" {
			path = filepath.Join(sh.runner.Dir, filepath.FromSlash(b.title))
			problems = append(problems, p.errorAt(b.line, write(b, path)))
		}
		switch {
		case b.has("hcl"):
			problems = append(problems, p.errorAt(b.line, checkHCL(b, path)))
		case b.has("console"):
			truth, err := p.console(ctx, sh, b, options.Update)
			problems = append(problems, err)
			lines = slices.Replace(lines, b.line+added, b.line+added+len(b.lines), indented(b.indent, truth)...)
			added += len(truth) - len(b.lines)
		}
	}
	if updated := strings.Join(lines, "\n"); options.Update && updated != string(p.source) {
		problems = append(problems, os.WriteFile(p.path, []byte(updated), 0o644))
	}
	return errors.Join(problems...)
}

func write(b block, path string) error {
	if !filepath.IsLocal(b.title) {
		return fmt.Errorf("the title %q is outside the working folder", b.title)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if b.has("diff") {
		return edit(path, b.lines)
	}
	return os.WriteFile(path, b.text(), 0o644)
}

// edit applies lines that start with +, - or a space to the one place in a file that they fit.
func edit(path string, lines []string) error {
	before, after := "\n", "\n"
	for _, line := range lines {
		mark, text := line[:min(1, len(line))], line[min(1, len(line)):]+"\n"
		if mark != "+" {
			before += text
		}
		if mark != "-" {
			after += text
		}
	}
	file, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text := "\n" + string(file)
	if places := strings.Count(text, before); places != 1 {
		return fmt.Errorf("the edit fits %d places in %s", places, filepath.Base(path))
	}
	return os.WriteFile(path, []byte(strings.Replace(text, before, after, 1)[1:]), 0o644)
}

func indented(indent string, lines []string) []string {
	all := make([]string, len(lines))
	for i, line := range lines {
		all[i] = strings.TrimRight(indent+line, " ")
	}
	return all
}

// console runs a block's commands, and returns its lines as they should be.
func (p *Page) console(ctx context.Context, sh *shell, b block, update bool) ([]string, error) {
	isCommand := func(line string) bool { return strings.HasPrefix(line, prompt) }
	if len(b.lines) == 0 || !isCommand(b.lines[0]) {
		return b.lines, p.errorAt(b.line, fmt.Errorf("a console block starts with %q and a command", prompt))
	}
	var truth []string
	var problems []error
	for start := 0; start < len(b.lines); {
		output := start + 1
		for output < len(b.lines) && strings.HasSuffix(b.lines[output-1], `\`) {
			output++
		}
		end := output
		for end < len(b.lines) && !isCommand(b.lines[end]) {
			end++
		}
		command, shown := strings.Join(b.lines[start:output], "\n"), tidy(b.lines[output:end])
		fitted, err := try(ctx, sh, strings.TrimPrefix(command, prompt), shown)
		if err == nil && !update && !slices.Equal(shown, fitted) {
			err = fmt.Errorf("%s\n%s", command, diff.Diff("shown", block{lines: shown}.text(), "printed", block{lines: fitted}.text()))
		}
		problems = append(problems, p.errorAt(b.line+1+start, err))
		truth = slices.Concat(truth, b.lines[start:output], fitted, b.lines[output+len(shown):end])
		start = end
	}
	return truth, errors.Join(problems...)
}

// try runs a command and returns what the page should show for it.
func try(ctx context.Context, sh *shell, command string, shown []string) ([]string, error) {
	printed, failed, err := sh.run(ctx, command)
	if err != nil {
		return shown, err
	}
	fitted := refit(shown, printed)
	isError := func(line string) bool { return strings.HasPrefix(line, "Error: ") }
	allLeftOut := len(printed) > 0 && !slices.ContainsFunc(fitted, func(line string) bool { return !isGap(line) })
	if failed && allLeftOut || slices.ContainsFunc(printed, isError) && !slices.ContainsFunc(fitted, isError) {
		return shown, fmt.Errorf("%s fails, which the page leaves out:\n%s", command, strings.Join(printed, "\n"))
	}
	return fitted, nil
}
