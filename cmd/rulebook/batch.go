package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/rulebook/rulebook/interpreter/market"
	"github.com/rulebook/rulebook/rules"
)

// batch is one piece of work on several specs, which share a reading of the data.
// One that fails does not stop the others.
type batch struct {
	*inputs
	items  []*batchItem
	shared *market.Market
}

type batchItem struct {
	path   string
	plan   *rules.Plan
	result result
	err    error
}

// newBatch compiles the specs and loads their data. If ids are to name folders, it checks that they can.
func (in *inputs) newBatch(paths []string, idsNameFolders bool) (_ *batch, err error) {
	if err := in.requireMarket(); err != nil {
		return nil, err
	}
	b := &batch{inputs: in}
	var plans []*rules.Plan
	for _, path := range paths {
		item := &batchItem{path: path}
		b.items = append(b.items, item)
		if item.plan, item.err = in.plan(path); item.err != nil {
			continue
		}
		switch id := item.plan.ID; {
		case slices.ContainsFunc(plans, func(p *rules.Plan) bool { return strings.EqualFold(p.ID, id) }):
			item.err = fmt.Errorf("an earlier spec has the index id %q too; give each its own", id)
		case idsNameFolders && (strings.ContainsAny(id, `/\`) || !filepath.IsLocal(id) || id == "."):
			item.err = fmt.Errorf("the index id %q cannot name a folder; use letters, digits and hyphens", id)
		default:
			plans = append(plans, item.plan)
		}
	}
	if !in.sample && len(plans) > 0 {
		b.shared, err = in.market(plans...)
	}
	return b, err
}

func (b *batch) hasWork() bool {
	return slices.ContainsFunc(b.items, func(item *batchItem) bool { return item.err == nil })
}

// do works on the specs side by side. It fails only if it is interrupted.
func (b *batch) do(command *cobra.Command, work func(*rules.Plan, *market.Market) (result, error)) error {
	var workers errgroup.Group
	var finishing sync.Mutex
	workers.SetLimit(runtime.GOMAXPROCS(0))
	bar, done := newProgress("indices"), 0
	defer bar.clear()
	for _, item := range b.items {
		workers.Go(func() error {
			data := b.shared
			if item.err == nil && b.sample { // Each gets the market that it would have alone.
				data, item.err = b.market(item.plan)
			}
			if item.err == nil {
				item.result, item.err = work(item.plan, data)
			}
			finishing.Lock()
			defer finishing.Unlock()
			if done++; len(b.items) > 1 {
				bar.update(done, len(b.items))
			}
			return command.Context().Err()
		})
	}
	return workers.Wait()
}

// MarshalJSON writes the spec's path, and then the error or the keys of the result.
func (item *batchItem) MarshalJSON() ([]byte, error) {
	if item.err != nil {
		return json.Marshal(struct {
			Spec  string `json:"spec"`
			Error string `json:"error"`
		}{item.path, item.err.Error()})
	}
	path, _ := json.Marshal(item.path) // Text always encodes.
	keys, err := json.Marshal(item.result)
	if err != nil {
		return nil, err
	}
	return slices.Concat([]byte(`{"spec":`), path, []byte(","), keys[1:]), nil
}

func (b *batch) print(command *cobra.Command, f format) error {
	if only := b.items[0]; len(b.items) == 1 && only.err != nil {
		return only.err
	} else if len(b.items) == 1 {
		return f.print(command, only.result)
	}
	failed := 0
	for _, item := range b.items {
		if item.err != nil {
			failed++
			fmt.Fprintf(command.ErrOrStderr(), "%s failed.\n", item.path)
			printError(command.ErrOrStderr(), item.err)
			fmt.Fprintln(command.ErrOrStderr())
		} else if f == textFormat {
			if err := item.result.WriteText(command.OutOrStdout()); err != nil {
				return err
			}
			fmt.Fprintln(command.OutOrStdout())
		}
	}
	if f == jsonFormat {
		if err := printJSON(command.OutOrStdout(), b.items); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d specs failed", failed, len(b.items))
	}
	return nil
}
