package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rulebook/rulebook/dsl"
	"github.com/rulebook/rulebook/internal/ledger"
	"github.com/rulebook/rulebook/internal/operate"
	"github.com/rulebook/rulebook/rules"
)

// operation is the flags that the commands on a ledger share.
type operation struct {
	inputs
	ledger string
	format format
}

func (o *operation) addLedgerFlag(command *cobra.Command) {
	command.Flags().StringVar(&o.ledger, "ledger", "", "the ledger's `FILE`")
	_ = command.MarkFlagRequired("ledger")
}

// addJobFlags adds those of a command that calculates.
func (o *operation) addJobFlags(command *cobra.Command) {
	o.addMarketFlags(command)
	o.addSetFlag(command)
	o.addLedgerFlag(command)
}

func (o *operation) job(plan *rules.Plan, data *operate.Data, l *ledger.Ledger) *operate.Job {
	return &operate.Job{Plan: plan, Data: data, Ledger: l, Set: o.set, Start: o.start, BaseLevel: o.baseLevel, Program: version()}
}

// withJob does some work on one spec's index.
func (o *operation) withJob(path string, access ledger.Access, work func(*operate.Job) error) error {
	plan, data, err := o.load(path)
	if err != nil {
		return err
	}
	l, err := ledger.Open(o.ledger, access)
	if err != nil {
		return err
	}
	defer l.Close()
	return work(o.job(plan, operate.NewData(data), l))
}

// withIndex reads from the ledger alone. The index is named by its id or its spec, or is the only one.
func (o *operation) withIndex(args []string, work func(*ledger.Ledger, string) error) error {
	l, err := ledger.Open(o.ledger, ledger.Read)
	if err != nil {
		return err
	}
	defer l.Close()
	ids, err := l.Indices()
	switch {
	case err != nil:
		return err
	case len(ids) == 0:
		return fmt.Errorf("the ledger %s has no closed day yet", o.ledger)
	case len(args) == 0 && len(ids) == 1:
		return work(l, ids[0])
	case len(args) == 0:
		return usagef("the ledger has several indices; name one of %s", strings.Join(ids, ", "))
	case strings.HasSuffix(args[0], ".hcl"):
		plan, err := o.plan(args[0])
		if err != nil {
			return err
		}
		return work(l, plan.ID)
	}
	for _, id := range ids {
		if id == args[0] {
			return work(l, id)
		}
	}
	return errors.New(strings.TrimSpace(fmt.Sprintf("the ledger %s has no index %q. %s", o.ledger, args[0], dsl.Suggest(args[0], ids))))
}

// requireWords refuses a reason that is given and says nothing.
func requireWords(command *cobra.Command, flag, reason string) error {
	if command.Flags().Changed(flag) && strings.TrimSpace(reason) == "" {
		return usagef("--%s needs a reason, which the ledger records", flag)
	}
	return nil
}
