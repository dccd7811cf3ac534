package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress is a bar on standard error. It appears only on a terminal, and only once the work has lasted a moment.
type progress struct {
	label   string
	showsAt time.Time
	bar     *progressbar.ProgressBar
}

// newProgress returns nil, which shows nothing, if standard error is not a terminal.
func newProgress(label string) *progress {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	return &progress{label: label, showsAt: time.Now().Add(300 * time.Millisecond)}
}

func (p *progress) update(done, all int) {
	if p == nil || p.bar == nil && time.Now().Before(p.showsAt) {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(all, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(p.label),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionShowCount(), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(done)
}

func (p *progress) clear() {
	if p != nil && p.bar != nil {
		_ = p.bar.Finish()
	}
}
