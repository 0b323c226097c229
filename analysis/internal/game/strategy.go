package game

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// Keeping returns the moves that keep the duty and stay in a region. It is only right
// at the states of the region.
func (a *Arena) Keeping(duty Duty, region Region) bdd.Ref {
	if a.Async != nil {
		return a.Moves(duty, region.Core)
	}
	s := a.newStepper(duty)
	defer s.step.Discard()
	s.show(s.hidden(a.Support(region.Core)))
	a.TrustOwn()
	s.simplify(region.Set)
	return a.And(bdd.Ref(duty), a.Surely(s.step.Apply(region.Core)))
}

// Strategy chooses one of moves wherever there is any. It defines each input by the
// states, the externals and the inputs before it. fixed holds values of inputs that moves does not read.
//
// The inputs are quantified one at a time, and each gets a Skolem function as it goes. So
// no diagram ever has one input's function put into another's, here or in the proof.
func (a *Arena) Strategy(moves bdd.Ref, fixed ...circuit.Lit) []plant.Wire {
	defer a.Release(a.Mark())
	inputs := a.Support(a.inputs)
	choices := make([]bdd.Ref, len(inputs))
	isOn, isRead := portfolio.Member(fixed), portfolio.Member(a.Support(moves))
	for i, u := range slices.Backward(inputs) {
		if choices[i] = bdd.True.Is(isOn(u)); !isRead(u) {
			continue
		}
		if best := a.Harmless(moves, []circuit.Lit{u.Not(), u}); best != nil {
			choices[i], moves = bdd.True.Is(best[0] == u), a.Restrict(moves, a.Cube(best[0]))
		} else {
			low, high := a.Restrict(moves, a.Cube(u.Not())), a.Restrict(moves, a.Cube(u))
			choices[i], moves = a.Pin(a.choose(low, high)), a.Or(low, high)
		}
		a.Tidy(moves)
	}
	wires := make([]plant.Wire, len(inputs))
	for i, definition := range a.Lits(choices...) {
		wires[i] = plant.Wire{Var: inputs[i], Definition: definition}
	}
	return wires
}

// Feedback is Strategy with each input defined by the states and the externals alone. That
// suits moves which leave little choice: there an input that reads others only repeats their work.
func (a *Arena) Feedback(moves bdd.Ref) circuit.Substitution {
	defer a.Release(a.Mark())
	inputs := a.Support(a.inputs)
	choices := make([]bdd.Ref, len(inputs))
	for i, u := range inputs {
		a.Tidy(moves)
		on := a.Var(u)
		choices[i] = a.Pin(a.choose(a.AndExists(moves, on.Not(), a.inputs), a.AndExists(moves, on, a.inputs)))
		moves = a.Replace(moves, u, choices[i])
	}
	return circuit.Substitution{}.Bind(inputs, a.Lits(choices...))
}

// choose returns a small function for an input that may be off where low holds, and on where high does.
func (a *Arena) choose(low, high bdd.Ref) bdd.Ref {
	if low == high {
		return bdd.False
	}
	return a.smallest(high, low.Not(), a.Restrict(high, a.Xor(low, high)))
}

func (a *Arena) smallest(candidates ...bdd.Ref) (best bdd.Ref) {
	least := -1
	for _, f := range candidates {
		if size := a.Size(f); least < 0 || size < least {
			best, least = f, size
		}
	}
	return best
}
