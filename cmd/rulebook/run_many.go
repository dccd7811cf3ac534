package main

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/rulebook/rulebook/internal/backtest"
	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// specRun is what became of one of several specs.
type specRun struct {
	Spec string `json:"spec"`
	*backtest.Summary
	Error string `json:"error,omitempty"`

	plan *rules.Plan
	err  error
}

func (r *runCommand) runMany(command *cobra.Command, paths []string) error {
	if err := r.requireMarket(); err != nil {
		return err
	}
	runs, plans := r.compileAll(paths)
	var shared *market.Market
	if !r.sample && len(plans) > 0 {
		var err error
		if shared, err = r.market(plans...); err != nil {
			return err
		}
	}
	var workers errgroup.Group
	var finishing sync.Mutex
	workers.SetLimit(runtime.GOMAXPROCS(0))
	bar, done := newProgress("indices"), 0
	for _, run := range runs {
		workers.Go(func() error {
			data := shared
			if run.err == nil && r.sample { // Each is run on the market that it would have alone.
				data, run.err = r.market(run.plan)
			}
			if run.err == nil {
				run.Summary, run.err = r.run(command.Context(), r.job(run.plan, data, r.folderFor(run.plan)))
			}
			finishing.Lock()
			defer finishing.Unlock()
			done++
			bar.update(done, len(runs))
			return command.Context().Err()
		})
	}
	err := workers.Wait()
	if bar.clear(); err != nil {
		return err
	}
	return r.printAll(command, runs)
}

func (r *runCommand) compileAll(paths []string) (runs []*specRun, plans []*rules.Plan) {
	for _, path := range paths {
		run := &specRun{Spec: path}
		runs = append(runs, run)
		if run.plan, run.err = r.plan(path); run.err != nil {
			continue
		}
		id := run.plan.ID
		if slices.ContainsFunc(plans, func(p *rules.Plan) bool { return strings.EqualFold(p.ID, id) }) {
			run.err = fmt.Errorf("an earlier spec has the index id %q too; give each its own", id)
		} else if r.out != "" && (strings.ContainsAny(id, `/\`) || !filepath.IsLocal(id) || id == ".") {
			run.err = fmt.Errorf("the index id %q cannot name a folder; use letters, digits and hyphens", id)
		} else {
			plans = append(plans, run.plan)
		}
	}
	return runs, plans
}

func (r *runCommand) folderFor(plan *rules.Plan) string {
	if r.out == "" {
		return ""
	}
	return filepath.Join(r.out, plan.ID)
}

func (r *runCommand) printAll(command *cobra.Command, runs []*specRun) error {
	failed := 0
	for _, run := range runs {
		if run.err != nil {
			run.Summary, run.Error, failed = nil, run.err.Error(), failed+1
			fmt.Fprintf(command.ErrOrStderr(), "%s failed.\n", run.Spec)
			printError(command.ErrOrStderr(), run.err)
			fmt.Fprintln(command.ErrOrStderr())
		} else if r.format == textFormat {
			if err := run.WriteText(command.OutOrStdout()); err != nil {
				return err
			}
			fmt.Fprintln(command.OutOrStdout())
		}
	}
	if r.format == jsonFormat {
		if err := printJSON(command.OutOrStdout(), runs); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d specs failed", failed, len(runs))
	}
	return nil
}
