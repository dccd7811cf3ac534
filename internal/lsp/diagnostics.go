package lsp

import (
	"errors"
	"fmt"
	"path"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/rules"
)

const maxDiagnostics = 200

// problems returns what is wrong with a file, and whether it was checked as part of another.
func (w workspace) problems(f *file) (problems dsl.Diagnostics, isPart bool) {
	var err error
	if !f.isSpec() {
		_, err = dsl.Format(f.source())
	} else if family, whole := w.family(f); whole {
		_, err = rules.Load(family[0].path, rules.Options{Read: w.read})
		isPart = family[0] != f
	} else {
		// Its names may be defined by whatever spec comes to include it.
		_, problems = dsl.Load(f.path, w.read)
	}
	errors.As(err, &problems)
	return problems, isPart
}

func (w workspace) diagnostics(f *file) []protocol.Diagnostic {
	found := []protocol.Diagnostic{}
	problems, isPart := w.problems(f)
	for _, p := range problems[:min(len(problems), maxDiagnostics)] {
		lines, at := []string{p.Summary, p.Detail, p.Remedy}, span{p.Range.Start, p.Range.End}
		d := protocol.Diagnostic{Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional(serverName)}
		source := p.Range.Source
		isElsewhere := source != nil && source.Path != f.path
		if isPart && (source == nil || isElsewhere) {
			continue
		}
		if isElsewhere {
			line, _ := p.Range.Position()
			lines[0] = fmt.Sprintf("%s, in %s:%d", p.Summary, path.Base(source.Path), line)
			if other := w.file(source.Path); other != nil {
				d.RelatedInformation = []protocol.DiagnosticRelatedInformation{{Location: protocol.Location{URI: other.uri, Range: other.rangeOf(at)}, Message: p.Summary}}
			}
			at = w.linkTo(f, source.Path)
		}
		// Some editors show only the first line, so the detail goes on it.
		d.Range, d.Message = f.rangeOf(at), protocol.String(strings.TrimRight(fmt.Sprintf("%s: %s\n%s", lines[0], lines[1], lines[2]), ": \n"))
		found = append(found, d)
	}
	return found
}

// linkTo returns the place in a file that leads to another, or its start.
func (w workspace) linkTo(f *file, name string) span {
	for _, l := range f.links() {
		if next := w.file(l.path); next != nil && hasPath(w.reach(next, false), name) {
			return l.at
		}
	}
	return span{}
}
