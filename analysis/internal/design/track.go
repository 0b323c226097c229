package design

import (
	"maps"
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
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
	if d.papersJob() {
		return d.SolveByRounds()
	}
	f, missed := d.tryEverywhere()
	var loss *Loss
	if missed && d.missesRarely() {
		d.Budget.Try(d.oneStepEffort(), func() { f, loss = d.SolveByRounds() })
	}
	if f == nil && loss == nil {
		f = d.tryDoses()
	}
	if f == nil && loss == nil {
		f = d.tryConstants()
	}
	if f == nil && loss == nil {
		return d.solveByGames()
	}
	return f, loss
}

// papersJob reports whether the plant and the promise are of the paper's kind, which rounds always decide.
func (d *Designer) papersJob() bool {
	return workspace.AsInPaper(d.Plant) && len(d.Initial) == 0 && len(d.Y) > 0 && !d.Asked.Slow()
}

// followRegion returns the states from which some outputs can follow their references, given
// their problem and its misses on all states.
func (d *Designer) followRegion(outputs []plant.Variable, problem engine.Problem, misses []engine.Miss) (engine.Set, *Loss) {
	switch {
	case len(misses) == 0:
		return nil, nil
	case !d.Partial:
		return nil, d.missed(Missed, d.completed(misses[0], problem))
	}
	region := d.largestRegion(problem)
	if region.Empty() {
		return nil, &Loss{Reason: NoRegion, Outputs: outputs, Misses: []engine.Miss{d.completed(misses[0], problem)}}
	}
	return region, nil
}

// completed returns a miss with a state that also meets the factors of Care that do not bear on it.
func (d *Designer) completed(miss engine.Miss, problem engine.Problem) engine.Miss {
	miss.State = maps.Clone(miss.State) // related designs share it
	for i, holds := range d.Circuit.Eval(miss.State, problem.Care...) {
		if !holds {
			member := d.Engine.Member(problem.Care[i : i+1])
			maps.Copy(miss.State, member.Set(d.Engine.Support(problem.Care[i]), member.Values(d.Engine.Support(problem.Care[i]))))
		}
	}
	return miss
}

// oneStepEffort bounds each attempt to do without a game: some 100 ms, and enough to peel a
// large plant a few times.
func (d *Designer) oneStepEffort() int64 { return 1<<20 + 1<<10*int64(d.Circuit.Len()) }

// tryEverywhere asks the theorem for more than the promise does: to copy every reference
// from every state. The engine's methods for that reach far larger plants than a game
// can. It returns nil if that takes long, and reports whether it is known to fail.
func (d *Designer) tryEverywhere() (f *plant.Feedback, missed bool) {
	if d.Asked.Slow() && len(d.Y) > 0 && slices.Max(d.Delays.Steps) > 1 ||
		len(d.Reading(slices.Concat(d.Delays.Values, d.Require), wiring.Disturbance, wiring.Reference)) > 0 {
		return nil, false
	}
	problem := d.problem(d.OutputVars)
	var inputs circuit.Substitution
	outcome := d.Budget.Try(d.oneStepEffort(), func() {
		solution := d.solveEverywhere(problem)
		if missed = len(solution.Misses) > 0; !missed && !d.preferring() {
			inputs = solution.Feedback()
		}
	})
	if missed || outcome != limit.Done {
		return nil, missed
	}
	return d.choose([]plan{d.oneStepPlan(problem, nil)}, func() circuit.Substitution { return inputs }), false
}

// problem asks the inputs to give some outputs any vector, within the requirements.
func (d *Designer) problem(outputs []plant.Variable) engine.Problem {
	p := engine.Problem{Inputs: slices.Clone(d.U), Allowed: d.All(wiring.Requirement, wiring.InputRange), Care: d.careWithin(nil)}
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

// careWithin returns the states of a region, with the externals that can occur there.
func (d *Designer) careWithin(region engine.Set) engine.Set {
	given := d.All(wiring.StateRange)
	if len(d.W) == 0 {
		given = append(given, d.All(wiring.Assumption)...)
	}
	if len(given) == 0 {
		return region
	}
	return d.Engine.SetOf(append(given, region...))
}

// oneStepPlan returns the plan of a problem that has a solution on a region.
func (d *Designer) oneStepPlan(problem engine.Problem, region engine.Set) plan {
	p := plan{startup: wayThrough(d.Circuit.AndAll(region...)), order: d.Engine.Order()}
	if d.preferring() || d.seeksNeedless() { // nothing else reads the moves
		p.moves = slices.Clone(problem.Allowed)
		for i, value := range d.Delays.Values {
			p.moves = append(p.moves, d.Circuit.Or(d.Waiver(i), d.Circuit.Iff(value, d.Refs[i])))
		}
	}
	if d.Asked.Slow() {
		p.approach = wayThrough(d.Engine.Substitute(d.FlagMeaning, d.Circuit.AndAll(d.arrived(d.OutputVars)...))[0], circuit.True)
	}
	return p
}
