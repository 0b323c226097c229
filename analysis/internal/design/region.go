package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/internal/model/circuit"
)

// This file is the region of a plant with no outside world: the greatest set W of states
// from which, for every v, some allowed input both gives v and stays in W. Starting from
// all states, each round removes those that fail, until none does.

// narrow takes one round, and reports whether it removed any state.
func (d *Designer) narrow(problem engine.Problem, region engine.Set) (engine.Set, bool) {
	return d.Engine.Narrow(d.within(problem, region))
}

// within returns the problem posed on region, with the next state kept in it.
func (d *Designer) within(problem engine.Problem, region engine.Set) engine.Problem {
	problem.Allowed = slices.Concat(problem.Allowed, d.AdvanceBy(d.compactRule, region...))
	problem.Care = region
	return problem
}

// worthCompacting is the gates from which a rule is tried as a diagram.
const worthCompacting = 128

// compactRule returns the rule of state i, made smaller if that is easy. Some
// published rules are megabytes of normal form, which each round would read again.
func (d *Designer) compactRule(i int) circuit.Lit {
	if d.compact == nil {
		d.compact = map[int]circuit.Lit{}
	}
	if _, done := d.compact[i]; !done {
		d.compact[i] = d.Engine.Compact(d.Next[i], worthCompacting)
	}
	return d.compact[i]
}
