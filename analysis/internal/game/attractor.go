package game

import "bcnc/internal/model/bdd"

// Attractor returns, pinned, the sets from which the controller can force its way
// to target in at most 0, 1, 2, … steps, while it keeps the duty and stays in
// within: a least fixed point of Force. It stops at the first that holds all of
// enough. All three sets must be pinned.
//
// With chance, each step surely stays in within and may go a layer down. The target is
// then reached with probability 1 if the layers cover within.
func (a *Arena) Attractor(duty Duty, target, within, enough bdd.Ref) []bdd.Ref {
	layers, duty := []bdd.Ref{target}, a.Staying(duty, within)
	for set := target; !a.Subset(enough, set); {
		larger := a.approach(duty, set, within)
		if larger == set {
			break
		}
		set, layers = larger, append(layers, a.Pin(larger))
	}
	return layers
}

// Descent returns the moves that lead from each layer to the one before it. It
// leaves the controller free in the first layer, and outside the last.
func (a *Arena) Descent(duty Duty, layers []bdd.Ref) bdd.Ref {
	a.TrustOwn()
	moves, duty := bdd.True, a.Staying(duty, layers[len(layers)-1])
	for k := 1; k < len(layers); k++ {
		closer := a.descending(duty, layers[k-1], moves)
		moves = a.Mux(a.And(layers[k], layers[k-1].Not()), closer, moves)
	}
	return a.Pin(moves)
}

// Subset reports whether all of part lies in whole.
func (a *Arena) Subset(part, whole bdd.Ref) bool { return a.Disjoint(part, whole.Not()) }
