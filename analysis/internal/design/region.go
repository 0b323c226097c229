package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
)

// This file is the region under Follow, on circuits: the greatest set W of states from which,
// for every v and all externals, some allowed input both gives v and stays in W. Starting
// from all states, each round removes those that fail, until none does.

// narrow takes one round, and reports whether it removed any state.
func (d *Designer) narrow(problem engine.Problem, region engine.Set) (engine.Set, bool) {
	if len(d.E) == 0 {
		return d.Engine.Narrow(d.within(problem, region))
	}
	passing := d.force(d.within(problem, region))
	if !d.Possible(append(d.careWithin(region), passing.Not())...) {
		return region, false
	}
	// Without the ranges, codes that no state has could keep a region from being empty.
	return d.Engine.Narrow(engine.Problem{Allowed: append(d.All(wiring.StateRange), passing), Care: region})
}

// force returns the states at which a problem has no miss, whatever the externals are.
func (d *Designer) force(problem engine.Problem) circuit.Lit {
	problem.Care = nil
	passing, _ := d.Engine.Narrow(problem)
	for i, f := range passing {
		if len(d.Reading([]circuit.Lit{f}, wiring.External)) > 0 {
			failing := d.Circuit.AndAll(append(d.Limits([]wiring.Kind{wiring.Assumption}, f), f.Not())...)
			passing[i] = d.Engine.Exists(failing, d.Reading([]circuit.Lit{failing}, wiring.External)).Not()
		}
	}
	return d.Circuit.AndAll(passing...)
}

// within returns the problem posed on region, with the next state kept in it.
func (d *Designer) within(problem engine.Problem, region engine.Set) engine.Problem {
	problem = d.into(problem, region...)
	problem.Care = d.careWithin(region)
	return problem
}

// into returns the problem with the next state kept in a conjunction of sets.
func (d *Designer) into(problem engine.Problem, sets ...circuit.Lit) engine.Problem {
	problem.Allowed = slices.Concat(problem.Allowed, d.AdvanceBy(d.compactRule, sets...))
	return problem
}

// worthCompacting is the gates from which a rule is tried as a diagram.
const worthCompacting = 128

// compactRule returns the rule of state i, made smaller if that is easy. Some
// published rules are megabytes of normal form, which each round would read again.
func (d *Designer) compactRule(i int) circuit.Lit {
	rule, done := d.known.compact[i]
	if !done {
		rule = d.Engine.Compact(d.Next[i], worthCompacting)
		d.known.compact[i] = rule
	}
	return rule
}
