package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file is Theorem 3 and Algorithm 1. A decoupling feedback exists if and
// only if, from every state, the inputs reach every vector of next outputs:
// K̂ has no zero column. Any choice of one such input for each x and v is a
// feedback, and gives yᵢ' = vᵢ. With m < p some vector is always missed; with
// m = p the choice is unique.

// track applies the theorem to the outputs as they are after their delays, and goes
// on to a region if it fails.
func (d *Designer) track() (*plant.Feedback, *Loss) {
	d.Budget.Stage("searching the states")
	if !workspace.AsInPaper(d.Plant) || len(d.Initial) > 0 || len(d.Y) == 0 || d.Asked.Slow() {
		if f := d.tryEverywhere(); f != nil {
			return f, nil
		}
		if f := d.tryDoses(); f != nil {
			return f, nil
		}
		return d.solveByGames()
	}
	problem, solution, loss := d.solveByRounds(d.OutputVars)
	if loss != nil {
		return nil, loss
	}
	d.Budget.Stage("building the controller")
	if len(solution.Misses) > 0 {
		solution = d.Engine.Solve(problem)
		d.Must(len(solution.Misses) == 0, "the region")
	}
	plans := []plan{d.oneStepPlan(problem)}
	if d.VerdictOnly && solution.Exhaustive && !d.preferring() {
		return d.feedback(plans, nil), nil
	}
	return d.choose(plans, solution.Feedback), nil
}

// solveByRounds decides some outputs of a plant of the paper's kind. It returns their
// solution on all states and, if that has misses, the problem posed on the region.
func (d *Designer) solveByRounds(outputs []plant.Variable) (engine.Problem, engine.Solution, *Loss) {
	problem := d.problem(outputs)
	everywhere := d.Engine.Solve(problem)
	switch {
	case len(everywhere.Misses) == 0:
		return problem, everywhere, nil
	case !d.Partial:
		return problem, everywhere, d.missed(Missed, everywhere.Misses[0])
	}
	region := d.largestRegion(problem)
	if region.Empty() {
		return problem, everywhere, &Loss{Reason: NoRegion, Outputs: outputs, Misses: everywhere.Misses}
	}
	return d.within(problem, region), everywhere, nil
}

// The effort for tryEverywhere: some 100 ms, and enough to peel a large plant.
const (
	everywhereEffort        = 1 << 20
	everywhereEffortPerGate = 1 << 10
)

// tryEverywhere asks the theorem for more than the promise does: to copy every reference
// from every state. The engine's methods for that reach far larger plants than a game
// can. It returns nil if that fails, or takes long.
func (d *Designer) tryEverywhere() *plant.Feedback {
	if d.Asked.Slow() && len(d.Y) > 0 && slices.Max(d.Delays.Steps) > 1 ||
		len(d.Reading(slices.Concat(d.Delays.Values, d.Require), wiring.Disturbance, wiring.Reference)) > 0 {
		return nil
	}
	problem := d.problem(d.OutputVars)
	var inputs circuit.Substitution
	d.Budget.Try(everywhereEffort+everywhereEffortPerGate*int64(d.Circuit.Len()), func() {
		if solution := d.Engine.Solve(problem); len(solution.Misses) == 0 {
			inputs = solution.Feedback()
		}
	})
	if inputs == nil {
		return nil
	}
	return d.choose([]plan{d.oneStepPlan(problem)}, func() circuit.Substitution { return inputs })
}

// problem asks the inputs to give some outputs any vector, within the requirements.
func (d *Designer) problem(outputs []plant.Variable) engine.Problem {
	p := engine.Problem{Inputs: slices.Clone(d.U), Allowed: d.All(wiring.Requirement, wiring.InputRange), Care: d.All(wiring.StateRange)}
	for _, i := range plant.Positions(outputs) {
		value := d.Delays.Values[i]
		if when := d.Waiver(i); when != circuit.False {
			excuse := d.Circuit.NewVar() // an input that meets the goal while it is waived
			p.Inputs, value = append(p.Inputs, excuse), d.Circuit.Mux(when, excuse, value)
		}
		p.Goals = append(p.Goals, engine.Goal{ID: i, Value: value, Reference: d.Refs[i], Asked: engine.Always})
	}
	return p
}

// oneStepPlan returns the plan of a problem that has a solution.
func (d *Designer) oneStepPlan(problem engine.Problem) plan {
	region := slices.DeleteFunc(slices.Clone(problem.Care), portfolio.Member(d.All(wiring.StateRange)))
	p := plan{startup: wayThrough(d.Circuit.AndAll(region...)), moves: slices.Clone(problem.Allowed), order: d.Engine.Order()}
	for i, value := range d.Delays.Values {
		p.moves = append(p.moves, d.Circuit.Or(d.Waiver(i), d.Circuit.Iff(value, d.Refs[i])))
	}
	if d.Asked.Slow() {
		p.approach = wayThrough(d.Engine.Substitute(d.FlagMeaning, d.Circuit.AndAll(d.arrived(d.OutputVars)...))[0], circuit.True)
	}
	return p
}
