package main

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rulebook/rulebook/builtins/date"
)

// evenings runs the program itself on an invented market, whose first day is closed.
type evenings struct {
	*testing.T
	ledger string
	flags  []string
}

var firstEvening = date.New(2020, 1, 2)

func newEvenings(t *testing.T) *evenings {
	t.Parallel()
	const spec = "../../specs/examples/price-weighted.hcl"
	dir := t.TempDir()
	data := filepath.Join(dir, "data")
	e := &evenings{T: t, ledger: filepath.Join(dir, "ledger.db"), flags: []string{spec, "--data", data, "--start", firstEvening.String()}}
	e.succeed(exec.Command("rulebook", "sample", spec, "--out", data, "--start", firstEvening.String(), "--to", firstEvening.AddDays(400).String()))
	e.succeed(e.close(0))
	return e
}

func (e *evenings) command(name string, more ...string) *exec.Cmd {
	return exec.Command("rulebook", append(append([]string{name}, e.flags...), more...)...)
}

func (e *evenings) close(days int) *exec.Cmd {
	return e.command("close", "--ledger", e.ledger, "--accept", "invented", "--date", firstEvening.AddDays(days).String())
}

func (e *evenings) succeed(command *exec.Cmd) string {
	e.Helper()
	printed, err := command.CombinedOutput()
	if err != nil {
		e.Fatalf("%s: %v\n%s", command, err, printed)
	}
	return string(printed)
}

func (e *evenings) verify() {
	e.Helper()
	e.succeed(e.command("verify", "--ledger", e.ledger))
}

// goOn closes some more, and requires the levels of a run.
func (e *evenings) goOn(days int) {
	e.Helper()
	e.succeed(e.close(days))
	e.verify()
	out := e.TempDir()
	e.succeed(e.command("run", "--out", out, "--to", firstEvening.AddDays(days).String()))
	want, err := os.ReadFile(filepath.Join(out, "levels.csv"))
	if got := e.succeed(exec.Command("rulebook", "history", "--ledger", e.ledger, "--format", "csv")); err != nil || got != string(want) {
		e.Errorf("the ledger's levels are not the run's: %v", err)
	}
}

func TestCloseSurvivesBeingKilled(t *testing.T) {
	const rounds, daysARound = 12, 15
	e, random := newEvenings(t), rand.New(rand.NewPCG(1, 2))
	begun := time.Now()
	e.succeed(e.close(daysARound))
	usual, cutShort := time.Since(begun), 0
	isWriting := func() bool {
		_, err := os.Stat(e.ledger + "-journal")
		return err == nil
	}
	for round := 2; round <= rounds; round++ {
		victim, ended := e.close(round*daysARound), make(chan error, 1)
		if err := victim.Start(); err != nil {
			t.Fatal(err)
		}
		go func() { ended <- victim.Wait() }()
		// Every other round aims at the write itself.
		if round%2 == 0 {
			time.Sleep(time.Duration(random.Int64N(int64(usual))))
		} else {
			for !isWriting() && len(ended) == 0 {
				time.Sleep(50 * time.Microsecond)
			}
			time.Sleep(time.Duration(random.Int64N(int64(usual / 20))))
		}
		_ = victim.Process.Kill() // It may have finished.
		if <-ended != nil {
			cutShort++
		}
		e.verify()
	}
	if cutShort == 0 {
		t.Error("no close was cut short")
	}
	e.goOn(rounds*daysARound + 10)
}

func TestClosesAtOnceDoNoHarm(t *testing.T) {
	e := newEvenings(t)
	if err := os.Remove(e.ledger); err != nil {
		t.Fatal(err)
	}
	failures := make(chan string)
	for _, days := range []int{300, 300, 200} {
		go func() {
			printed, err := e.close(days).CombinedOutput()
			if err == nil {
				printed = nil
			}
			failures <- string(printed)
		}()
	}
	if printed := <-failures + <-failures + <-failures; printed != "" {
		t.Error(printed)
	}
	e.verify()
	e.goOn(310)
}

func TestCloseSurvivesAFullDisk(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell to limit the size of files")
	}
	e := newEvenings(t)
	info, err := os.Stat(e.ledger)
	if err != nil {
		t.Fatal(err)
	}
	const block = 512
	// The first limit stops the journal, and the others the ledger.
	for _, limit := range []int64{block, info.Size(), info.Size() + 100_000} {
		limited := exec.Command("sh", append([]string{"-c", `ulimit -f "$0" && exec "$@"`, strconv.FormatInt(limit/block, 10)}, e.close(300).Args...)...)
		if printed, err := limited.CombinedOutput(); err == nil || !strings.Contains(string(printed), "cannot write to the ledger") {
			t.Fatalf("with room for %d bytes: %v\n%s", limit, err, printed)
		}
		e.verify()
	}
	e.goOn(120)
}
