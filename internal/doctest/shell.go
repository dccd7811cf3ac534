package doctest

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"mvdan.cc/sh/v3/expand"
	"mvdan.cc/sh/v3/interp"
	"mvdan.cc/sh/v3/syntax"
)

// programs are those that a page may run, besides the shell's own cd and echo.
var programs = []string{"rulebook", "cat", "cp", "cut", "grep", "head", "ls", "mkdir", "mv", "rm", "sed", "sort", "tail"}

// shell runs one page's commands, and keeps the working folder between them.
type shell struct {
	runner *interp.Runner
	screen screen
}

// screen takes both outputs of every program in a pipeline.
type screen struct {
	sync.Mutex
	text bytes.Buffer
}

func (s *screen) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	return s.text.Write(p)
}

func newShell(dir, binary string) (*shell, error) {
	s := new(shell)
	env := expand.ListEnviron("PATH="+filepath.Dir(binary)+string(os.PathListSeparator)+os.Getenv("PATH"), "HOME="+dir, "LC_ALL=C", "TZ=UTC")
	var err error
	s.runner, err = interp.New(interp.Dir(dir), interp.Env(env), interp.StdIO(nil, &s.screen, &s.screen), interp.ExecHandlers(onlyKnownPrograms))
	return s, err
}

func onlyKnownPrograms(next interp.ExecHandlerFunc) interp.ExecHandlerFunc {
	return func(ctx context.Context, args []string) error {
		if !slices.Contains(programs, args[0]) {
			return fmt.Errorf("a console block may run only %s; put %s in an sh block", strings.Join(programs, ", "), args[0])
		}
		return next(ctx, args)
	}
}

// run returns the lines that a command printed, and whether its exit status says that it failed.
func (s *shell) run(ctx context.Context, command string) (printed []string, failed bool, err error) {
	parsed, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	if err != nil {
		return nil, false, err
	}
	s.screen.text.Reset()
	err = s.runner.Run(ctx, parsed)
	if _, failed = errors.AsType[interp.ExitStatus](err); failed {
		err = nil
	}
	return tidy([]string{s.screen.text.String()}), failed, err
}
