package design

import (
	"maps"
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file is the design as a game against the outside world: for plants with
// outside signals, requests, initial states or integers, and for the slow promises.
//
// Each part is played as though it had the inputs to itself, which bounds the region
// from above and the numbers of steps from below. If one choice of inputs then serves
// all parts at once, those bounds are exact, and that choice is the controller.
// If none does, a fixed priority among them may still meet the bounds (priority.go).
// Failing that, the parts are played as one.

// solveByGames plays each component of the plant.
func (d *Designer) solveByGames() (*plant.Feedback, *Loss) {
	var plans []plan
	inputs := circuit.Substitution{}
	for _, whole := range d.Components() {
		some, rules, lost := d.solve(whole)
		if lost != nil {
			return nil, lostGame(lost)
		}
		plans = append(plans, some...)
		maps.Copy(inputs, rules)
	}
	return d.choose(plans, func() circuit.Substitution { return inputs }), nil
}

// solve returns plans for a component and the inputs that serve them all, or else a
// game that is lost. If preferences are to choose the inputs, it returns none.
func (d *Designer) solve(whole *Part) (plans []plan, feedback circuit.Substitution, lost *Outcome) {
	for _, parts := range [][]*Part{d.channels(whole), {whole}} {
		plans = nil
		start := d.Budget.Spent()
		for _, p := range parts {
			d.Budget.Stage("shrinking the region")
			g := d.Decide(p)
			if !g.Won {
				return nil, nil, g
			}
			d.Budget.Stage("choosing the inputs")
			plans = append(plans, g.plan(len(parts) == 1 && p == whole))
		}
		if len(plans) == 0 {
			continue
		}
		if len(plans) == 1 && d.preferring() {
			return plans, nil, nil
		}
		if len(plans) == 1 && len(whole.Vars) > anyOrderWillDo {
			d.Engine.PreferOrder(plans[0].order)
		} else if len(plans) > 1 && d.timers(whole) != nil {
			d.Engine.PreferOrder(jointOrder(plans))
		}
		if plans[0].choices != nil {
			return plans, d.writeOut(plans[0].choices), nil
		}
		problem := engine.Problem{Inputs: d.Having(whole.Vars, wiring.Input), Allowed: slices.Clone(whole.Conditions[wiring.InputRange])}
		for _, r := range whole.Requirements {
			if d.onInputsAlone(r) {
				problem.Allowed = append(problem.Allowed, r.Holds)
			}
		}
		for _, p := range plans {
			problem.Allowed = append(problem.Allowed, p.moves...)
		}
		startup, _ := waysOf(plans)
		if len(plans) > 1 {
			problem.Care = d.Engine.SetOf(slices.Concat(startup.layer(lastLayer), whole.Conditions[wiring.StateRange]))
		}
		if solution := d.Engine.Solve(problem); len(solution.Misses) == 0 &&
			(len(plans) == 1 || d.Possible(slices.Concat(startup.layer(0), whole.Conditions[wiring.StateRange])...)) {
			if d.preferring() {
				return plans, nil, nil
			}
			d.Budget.Stage("building the controller")
			return plans, solution.Feedback(), nil
		}
		if ordered, inputs := d.prioritize(whole, parts, plans, d.Budget.Spent()-start); ordered != nil {
			return ordered, inputs, nil
		}
	}
	panic("analysis: a game was won, yet no input keeps to its plan")
}

// writeOut returns the value of each wire, with the earlier ones that it reads put in.
func (d *Designer) writeOut(wires []plant.Wire) circuit.Substitution {
	values := make(circuit.Substitution, len(wires))
	for _, w := range wires {
		values[w.Var] = d.Engine.Substitute(values, w.Definition)[0]
	}
	return values
}

// anyOrderWillDo for diagrams of so few variables.
const anyOrderWillDo = 24
