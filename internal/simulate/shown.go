package simulate

import (
	"context"
	"fmt"
	"slices"

	"bcnc/internal/front/names"
	"bcnc/internal/simulate/wave"
)

// mostStatesDrawn keeps a large plant's states from burying its outputs.
const mostStatesDrawn = 16

// A selection tells, for each probe of a system, whether --show picks it. It is
// nil without that flag.
type selection []bool

func (r *Run) chooseShown(items []string) error {
	if len(items) == 0 {
		return nil
	}
	var known []string
	groups := map[string]bool{"all": false}
	for kind := range wave.Output + 1 {
		groups[kind.String()] = false
	}
	for _, probe := range r.Probes {
		known = append(known, probe.ID())
	}
	r.shown = make(selection, len(r.Probes))
	directory := newDirectory(known, r.Plant)
	for _, item := range items {
		for _, i := range directory[item] {
			r.shown[i] = true
		}
		if directory[item] != nil {
			continue
		}
		if _, ok := groups[item]; !ok {
			return fmt.Errorf("--show: no signal is named %s%s", names.Quote(item), hint(item, known))
		}
		groups[item] = true
	}
	for i, probe := range r.Probes {
		r.shown[i] = r.shown[i] || groups["all"] || groups[probe.Kind.String()]
	}
	return nil
}

// isTerm reports whether kind marks a broken request or assumption.
func isTerm(kind wave.Kind) bool { return kind == wave.BrokenRequest || kind == wave.BrokenAssumption }

// findBrokenTerms makes a first pass over the run, unless it can break no term:
// where there is a feedback, every state has values that keep them all.
func (r *Run) findBrokenTerms(ctx context.Context) error {
	if len(r.terms) == 0 || r.feedback != nil && len(r.randomDrivers()) == len(r.drivers) {
		return nil
	}
	marks := slices.DeleteFunc(slices.Clone(r.Probes), func(p Probe) bool { return !isTerm(p.Kind) })
	err := r.Trace(ctx, marks).Run(func(int64, []int64) error { return nil })
	r.broken = r.marked
	return err
}

// shownProbes returns the probes to write: those picked, but a term only if the run breaks it.
func (r *Run) shownProbes(figure bool) []Probe {
	return slices.DeleteFunc(r.pickedProbes(figure), func(p Probe) bool { return isTerm(p.Kind) && r.broken[p.Kind].count == 0 })
}

// pickedProbes follows the selection. Marks show unasked, but a waiver only with its output. A
// figure has a state that is also an output once, as the output, and no means of random signals.
func (r *Run) pickedProbes(figure bool) []Probe {
	crowded := figure && len(r.states) > mostStatesDrawn && len(r.Plant.Outputs) > 0
	var probes []Probe
	outputs := make(map[string]bool)
	for i, probe := range r.Probes {
		picked := !crowded || probe.Kind != wave.State
		if probe.Kind == wave.Random {
			picked = !crowded && (!figure || r.options.Runs == 0)
		}
		if r.shown != nil {
			picked = r.shown[i]
		}
		if picked || probe.Kind.IsMark() && (probe.Kind != wave.Waiver || outputs[probe.Name]) {
			probes = append(probes, probe)
			outputs[probe.Name] = outputs[probe.Name] || probe.Kind == wave.Output
		}
	}
	return slices.DeleteFunc(probes, func(p Probe) bool { return figure && p.Kind == wave.State && outputs[p.Name] })
}
