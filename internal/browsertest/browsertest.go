// Package browsertest opens the program's pages in headless Chromium, for tests.
package browsertest

import (
	"context"
	"net/url"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// Page is a local file in a browser of its own.
type Page struct {
	t   *testing.T
	ctx context.Context
}

// Open loads a file, or skips the test if there is no browser.
func Open(t *testing.T, path string) *Page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser(t)), chromedp.NoSandbox, chromedp.WSURLReadTimeout(time.Minute))
	ctx, stopClock := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopBrowser(); stopClock() })
	p := &Page{t, ctx}
	p.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
	return p
}

func findBrowser(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("no browser: install chromium to test the page in one")
	return ""
}

func (p *Page) do(step chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, step); err != nil {
		p.t.Fatal(err)
	}
}

// Click clicks on an element.
func (p *Page) Click(selector string) { p.t.Helper(); p.do(chromedp.Click(selector)) }

// Type presses keys in an element.
func (p *Page) Type(selector, keys string) { p.t.Helper(); p.do(chromedp.SendKeys(selector, keys)) }

// Expect waits for a JavaScript expression to give a text.
func (p *Page) Expect(expression, want string) {
	p.t.Helper()
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(20 * time.Millisecond) {
		got, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+expression+")"))
		if err == nil && got == want {
			return
		} else if err != nil || time.Now().After(deadline) {
			p.t.Fatalf("%s is %q (%v), want %q", expression, got, err, want)
		}
	}
}

// ExpectRows is Expect for the visible rows that a selector finds, with "|" between cells and a line for each row.
func (p *Page) ExpectRows(selector, want string) {
	p.t.Helper()
	p.Expect("[...document.querySelectorAll(`"+selector+"`)].filter(row => row.checkVisibility())"+
		`.map(row => [...row.children].map(cell => cell.textContent.trim()).join("|")).join("\n")`, want)
}

// ExpectSelfContained fails if the page names or has fetched any other file, or is wider than the window.
func (p *Page) ExpectSelfContained() {
	p.t.Helper()
	p.Expect(`document.querySelectorAll("[src], [href]:not([href^='#'])").length + performance.getEntriesByType("resource").length`, "0")
	p.Expect(`document.documentElement.scrollWidth <= window.innerWidth`, "true")
}
