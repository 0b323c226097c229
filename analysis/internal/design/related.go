package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/model/circuit"
	"bcnc/internal/promise"
)

// This file lets designs on one plant, under other promises, outputs or statements, share
// the answers that those do not change.

// findings are such answers. All are functions on the one circuit.
type findings struct {
	compact map[int]circuit.Lit // by compactRule
	delays  []knownDelays
	misses  []knownMiss
}

// knownDelays are those of some outputs, under some assumptions.
type knownDelays struct {
	assume []circuit.Lit
	of     map[delayKey]delay
}

type delayKey struct {
	output string
	waiver circuit.Lit
}

// A knownMiss refutes Theorem 3 on all states, for the delayed outputs and the statements in question.
type knownMiss struct {
	question [4][]circuit.Lit
	miss     engine.Miss
}

// Related is New for a plant with the circuit and the rules of d, and some of its outputs. The
// longest delay must be the same.
func (d *Designer) Related(w *workspace.Workspace, asked promise.Spec) *Designer {
	other := New(w, asked)
	other.known = d.known
	return other
}

// delaysKnown returns the delays that have been found under the plant's assumptions, and takes more.
func (d *Designer) delaysKnown() map[delayKey]delay {
	for _, known := range d.known.delays {
		if slices.Equal(known.assume, d.Assume) {
			return known.of
		}
	}
	none := map[delayKey]delay{}
	d.known.delays = append(d.known.delays, knownDelays{d.Assume, none})
	return none
}

// solveEverywhere solves the problem of all outputs, unless it is known to miss.
func (d *Designer) solveEverywhere(problem engine.Problem) engine.Solution {
	question := [...][]circuit.Lit{d.Delays.Values, d.Waived, d.Require, d.Assume}
	for _, known := range d.known.misses {
		if slices.EqualFunc(known.question[:], question[:], slices.Equal) {
			return engine.Solution{Misses: []engine.Miss{known.miss}}
		}
	}
	solution := d.Engine.Solve(problem)
	if len(solution.Misses) > 0 {
		d.known.misses = append(d.known.misses, knownMiss{question, solution.Misses[0]})
	}
	return solution
}
