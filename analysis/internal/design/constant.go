package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file looks for constant inputs that keep the requirements. A game must hold them all
// in one diagram, over every state that any of them reads. Here the states are quantified from
// each requirement apart, which suits many parts on shared inputs.

const (
	// constantsEffort, some 100 ms, bounds that search.
	constantsEffort = 1 << 20
	// A part has at most mostPartStates, since a diagram tells all their values apart.
	mostPartStates = 12
)

// tryConstants returns nil unless a large plant with no outputs has such inputs, on all the
// states that its requirements allow. No region can be larger.
func (d *Designer) tryConstants() (f *plant.Feedback) {
	if len(d.Y) > 0 || len(d.X) <= workspace.LargePlant || len(d.Prefer) > 0 || d.Engine.Kind == engine.Table {
		return nil
	}
	var safe, duties []circuit.Lit
	for _, r := range d.Conditions[wiring.Requirement] {
		if len(d.Having(r.Reads, wiring.State)) == len(r.Reads) {
			safe = append(safe, r.Holds)
		} else {
			duties = append(duties, r.Holds)
		}
	}
	if len(safe) < 2 {
		return nil
	}
	region := d.Circuit.AndAll(safe...)
	var inputs circuit.Substitution
	d.Budget.Try(constantsEffort, func() {
		duties = append(duties, d.Advance(safe...)...)
		if slices.ContainsFunc(duties, func(duty circuit.Lit) bool {
			return len(d.Reading([]circuit.Lit{duty}, wiring.State)) > mostPartStates
		}) {
			return
		}
		ranges := d.All(wiring.StateRange)
		if !d.Possible(append(ranges, region)...) || len(d.Initial) > 0 && d.Possible(append(d.All(wiring.Start, wiring.StateRange), region.Not())...) {
			return
		}
		blind := engine.Problem{Inputs: slices.Clone(d.U), Allowed: d.All(wiring.InputRange)}
		for _, duty := range duties {
			kept := d.always(duty)
			if blind.Allowed = append(blind.Allowed, kept); kept == circuit.False {
				return
			}
		}
		if solution := d.Engine.Solve(blind); len(solution.Misses) == 0 {
			inputs = solution.Feedback()
		}
	})
	if inputs == nil {
		return nil
	}
	d.Budget.Answered("constant inputs")
	p := d.oneStepPlan(engine.Problem{}, safe)
	return d.choose([]plan{p}, func() circuit.Substitution { return inputs })
}

// always returns the inputs for which duty holds whatever the states and the outside signals
// are. It takes as given the ranges and requirements that read only states of its own.
func (d *Designer) always(duty circuit.Lit) circuit.Lit {
	unseen, broken := d.Reading([]circuit.Lit{duty}, wiring.State, wiring.External, wiring.Disturbance), duty.Not()
	isOwn := portfolio.Member(d.Having(unseen, wiring.State))
	for _, c := range slices.Concat(d.Conditions[wiring.Requirement], d.Conditions[wiring.StateRange]) {
		if !slices.ContainsFunc(c.Reads, func(v circuit.Lit) bool { return !isOwn(v) }) {
			broken = d.Circuit.And(broken, c.Holds)
		}
	}
	// With the states on top, the diagram falls into a small one for each of their values.
	m := bdd.New(d.Budget, append(d.Having(unseen, wiring.State), slices.DeleteFunc(d.Engine.Support(duty), d.IsState)...))
	m.Trust(constantsEffort)
	return m.Export(d.Circuit, m.Exists(m.Build(d.Engine.Cone(broken))[0], m.Cube(unseen...)))[0].Not()
}
