package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/urfave/cli/v3"

	"bcnc/analysis"
	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/cmd/internal/report"
)

func actuatorsCommand() *cli.Command {
	return &cli.Command{
		Name:      "actuators",
		Usage:     "find the smallest sets of states to inhibit or activate for a design to work",
		ArgsUsage: "MODEL",
		Description: `An actuator is a state with a direction: A=0 inhibits A, and A=1 activates it.
Each set that is listed gets a yes from decouple, while no part of it does. The
model's own inputs are held, unless a flag names them.

Examples:
  bcnc actuators cell.bnet --outputs Apoptosis,Growth --steady-state
  bcnc actuators cell.bnet --outputs Apoptosis --request Apoptosis --steady-state --async --doses
  bcnc actuators cell.bnet --outputs Apoptosis --request Apoptosis --steady-state --only inhibit --first 5`,
		Flags: slices.Concat([]cli.Flag{
			&cli.Int64Flag{Name: "max", Usage: "the most actuators in a set, as a `NUMBER`", Value: 3},
			&cli.Int64Flag{Name: "first", Usage: "stop after this `NUMBER` of sets, the smallest first", DefaultText: "all"},
			cmdline.List("candidates", "the `NAMES` of the states to consider (default: all but the outputs)"),
			cmdline.List("exclude", "the `NAMES` of states to leave alone"),
			cmdline.Choice("only", "consider one direction", "", "inhibit", "activate"),
			job.JSONFlag(),
		}, job.LoadFlags(), job.PromiseFlags(), job.AnalysisFlags()),
		Action: action(runActuators),
	}
}

func (j *process) actuatorOptions() (opts analysis.ActuatorOptions, err error) {
	opts = analysis.ActuatorOptions{
		Max: int(j.Int64("max")), First: int(j.Int64("first")),
		NoInhibitors: j.String("only") == "activate", NoActivators: j.String("only") == "inhibit",
	}
	for _, flag := range []string{"max", "first"} {
		if j.IsSet(flag) && j.Int64(flag) < 1 {
			return opts, j.UsageError("--%s must be at least 1", flag)
		}
	}
	var errs [3]error
	opts.DecoupleOptions, errs[0] = j.DesignOptions()
	opts.Candidates, errs[1] = j.Items("candidates")
	opts.Exclude, errs[2] = j.Items("exclude")
	return opts, cmp.Or(errs[:]...)
}

func runActuators(j *process) error {
	opts, err := j.actuatorOptions()
	if err != nil {
		return err
	}
	m, err := j.LoadDesignable()
	if err != nil {
		return err
	}
	r := &report.Actuators{Plant: m.Plant, Options: opts}

	// A limit may cut the search off from another goroutine, and the sets that were
	// found must then still be reported, once.
	var mu sync.Mutex
	var sofar analysis.ActuatorSearch
	opts.Found = func(set analysis.ActuatorSet) {
		mu.Lock()
		defer mu.Unlock()
		if sofar.Sets = append(sofar.Sets, set); !j.Bool("json") {
			j.Text(terminal.Interim).ActuatorSet(r, set, len(sofar.Sets) == 1)
		}
	}
	j.salvage.Store(new(func(reached error) error {
		mu.Lock() // never unlocked, so that no set is printed after the summary
		return j.concludeSearch(r, &sofar, reached)
	}))
	search, err := analysis.Actuators(j.Ctx, m.Net, opts)
	if j.salvage.Swap(nil) == nil {
		select {} // cutOff is reporting, and will end the process
	}
	if err != nil && !errors.Is(err, analysis.ErrUndecided) {
		return err
	}
	return j.concludeSearch(r, cmp.Or(search, &sofar), err)
}

// concludeSearch ends the report on a search, which a limit may have stopped.
func (j *process) concludeSearch(r *report.Actuators, search *analysis.ActuatorSearch, reached error) (err error) {
	if j.Bool("json") {
		err = report.ActuatorsJSON(j.Out, r, search, j.Respell)
	} else {
		j.Text(j.Out).Actuators(r, search)
	}
	switch err = cmp.Or(err, j.Out.Flush()); {
	case err != nil:
		return err
	case len(search.Sets) > 0:
		if reached != nil {
			j.Warnf("the search is not complete: %v", cmp.Or(context.Cause(j.Ctx), reached))
		}
		return nil
	case search.Complete:
		return job.ErrNo
	}
	return cmp.Or(reached, error(exitStatus(exitUndecided)))
}
