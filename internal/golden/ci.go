package golden

import (
	"cmp"
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []*junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitFailure `xml:"failure"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes JUnit XML, with a suite for each test file.
func (r *Report) WriteJUnit(w io.Writer) error {
	all := junitSuites{junitCounts: junitCounts{len(r.Cases), r.Failed}}
	var suite *junitSuite
	for _, result := range r.Cases {
		if suite == nil || suite.Name != result.File {
			suite = &junitSuite{Name: result.File}
			all.Suites = append(all.Suites, suite)
		}
		entry := junitCase{Name: cmp.Or(result.Name, result.File), Class: strings.TrimSuffix(result.File, suffix), File: result.File, Line: result.Line}
		if suite.Tests++; !result.Passed {
			headline, _, _ := strings.Cut(result.Failures[0].Message, "\n")
			entry.Failure = &junitFailure{headline, result.Explanation()}
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, entry)
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

// The escapes of GitHub Actions' workflow commands.
var (
	githubMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// WriteGitHub writes the text report, and an annotation for each failed case and idle rule.
func (r *Report) WriteGitHub(w io.Writer) error {
	var text, all strings.Builder
	annotate := func(level string, at Place, title, message string) {
		fmt.Fprintf(&all, "::%s file=%s,line=%d,title=%s::%s\n", level, githubProperty.Replace(at.File), max(at.Line, 1), githubProperty.Replace(title), githubMessage.Replace(message))
	}
	for _, result := range r.Cases {
		if !result.Passed {
			annotate("error", result.Failures[0].Place, result.title(), result.Explanation())
		}
	}
	if r.Cover != nil {
		for _, rule := range r.Cover.Idle {
			annotate("warning", rule.Place, "Idle rule", rule.String()+" decided nothing in any case.")
		}
	}
	if err := r.WriteText(&text); err != nil {
		return err
	}
	// The report quotes the data, which the runner must not take for commands. No text can hold its own digest.
	resume := sha256.Sum256([]byte(text.String()))
	fmt.Fprintf(&all, "::stop-commands::%x\n%s::%[1]x::\n", resume[:16], text.String())
	_, err := io.WriteString(w, printable(all.String()))
	return err
}
