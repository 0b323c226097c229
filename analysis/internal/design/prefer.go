package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// preferring reports whether the model's preferences have a choice to make.
func (d *Designer) preferring() bool { return len(d.Prefer) > 0 && !d.LeavesNoChoice(d.Asked.Kind) }

// winningMoves returns the conjunction that an input must meet to keep to all of plans.
func (d *Designer) winningMoves(plans []plan) []circuit.Lit {
	moves := d.All(wiring.InputRange)
	for _, r := range d.Conditions[wiring.Requirement] {
		if d.onInputsAlone(r) {
			moves = append(moves, r.Holds)
		}
	}
	stated := portfolio.Member(moves)
	for _, p := range plans {
		moves = append(moves, slices.DeleteFunc(slices.Clone(p.moves), stated)...)
	}
	return moves
}

// onInputsAlone reports whether a requirement reads nothing else, and so needs no game.
func (d *Designer) onInputsAlone(r *wiring.Condition) bool {
	return len(d.Having(r.Reads, wiring.Input)) == len(r.Reads)
}

// occurring returns a conjunction that holds wherever a controller that keeps to plans is called.
func (d *Designer) occurring(plans []plan) []circuit.Lit {
	care := d.All(wiring.StateRange, wiring.Request)
	for _, c := range d.Conditions[wiring.Assumption] {
		if len(d.Having(c.Reads, wiring.Disturbance)) == 0 {
			care = append(care, c.Holds)
		}
	}
	startup, _ := waysOf(plans)
	return append(care, d.Engine.Factors(startup.layer(lastLayer))...)
}

// choose returns a feedback that keeps to plans. It takes the moves that the model
// prefers or, if that has no preferences, those that give small code.
func (d *Designer) choose(plans []plan, smallCode func() circuit.Substitution) *plant.Feedback {
	if !d.preferring() {
		f := d.feedback(plans, smallCode())
		f.Needless = d.needless(f, plans)
		return f
	}
	d.Budget.Stage("choosing the best moves")
	ranking := engine.Ranking{Inputs: d.U, Allowed: d.winningMoves(plans), Costs: d.Costs(), Care: d.occurring(plans)}
	for _, p := range plans {
		ranking.Order = append(ranking.Order, p.order...)
	}
	inputs, hints := d.Engine.Best(ranking)
	f := d.feedback(plans, inputs)
	f.Moves, f.Hints.Order, f.Hints.ChoseApart = ranking.Allowed, append(f.Hints.Order, hints.Order...), hints.ChoseApart
	return f
}
