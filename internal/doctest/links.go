package doctest

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/rulebook/rulebook/dsl"
)

type link struct {
	line   int
	target string
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)

// addAnchor names a heading as GitHub does.
func (p *Page) addAnchor(heading string) {
	first := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
	anchor := first
	for n := 1; slices.Contains(p.anchors, anchor); n++ {
		anchor = fmt.Sprintf("%s-%d", first, n)
	}
	p.anchors = append(p.anchors, anchor)
}

// CheckLinks reports each relative link that leads nowhere.
func (p *Page) CheckLinks() error {
	var problems []error
	for _, l := range p.links {
		problems = append(problems, p.errorAt(l.line, p.follow(l.target)))
	}
	return errors.Join(problems...)
}

func (p *Page) follow(target string) error {
	address, err := url.Parse(target)
	if err != nil || address.IsAbs() {
		return err
	}
	path := p.path
	if address.Path != "" {
		path = filepath.Join(filepath.Dir(p.path), filepath.FromSlash(address.Path))
	}
	if _, err := os.Stat(path); err != nil {
		return fmt.Errorf("the link %s leads to no file", target)
	}
	if address.Fragment == "" || filepath.Ext(path) != ".md" {
		return nil
	}
	other, err := Read(path)
	if err == nil && !slices.Contains(other.anchors, address.Fragment) {
		err = fmt.Errorf("the link %s leads to no heading. %s", target, dsl.Suggest(address.Fragment, other.anchors))
	}
	return err
}
