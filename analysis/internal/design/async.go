package design

import (
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// followWhenPicked asks Theorem 3 about the rules of an asynchronous plant, and may return nil.
// If each output takes its reference whenever its state is picked, it gets there with
// probability 1 and never leaves. That needs no game, however large the plant is.
func (d *Designer) followWhenPicked() *plant.Feedback {
	if !d.Asked.Slow() || len(d.Prefer) > 0 || !d.OnePickMovesEachOutput() {
		return nil
	}
	picked := *d
	picked.Delays.Values = d.Engine.Substitute(circuit.Substitution{}.Bind(d.X, d.Rules()), d.Y...)
	f, _ := picked.tryEverywhere()
	if f != nil {
		f.Hints.Chance.Approach, f.Hints.WhenPicked = nil, true
	}
	return f
}
