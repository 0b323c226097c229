package game

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/plant"
)

// A Ranking tells how many steps each state is from a target.
type Ranking struct {
	// Layers holds, pinned, the states that are at most 0, 1, 2, … steps away. If a countdown
	// stands for them, it holds only the first and the last.
	Layers []bdd.Ref
	Steps  int // the number of the last layer

	countdown *countdown
}

// Reached returns the last layer.
func (r Ranking) Reached() bdd.Ref { return r.Layers[len(r.Layers)-1] }

// Countdown returns all layers as one function of the circuit, or nil if Layers has them.
func (r Ranking) Countdown() *plant.Countdown {
	c := r.countdown
	if c == nil {
		return nil
	}
	return &plant.Countdown{Count: c.count, Layer: c.Lits(c.sure)[0], Order: slices.Clone(c.Order())}
}

// Attractor ranks the states from which the controller can force its way to target,
// while it keeps the duty and stays in within: a least fixed point of Force. It stops
// at the first layer that holds all of enough. All three sets must be pinned.
//
// With chance, each step surely stays in within and may go a layer down. The target is
// then reached with probability 1 if the layers cover within.
func (a *Arena) Attractor(duty Duty, target, within, enough bdd.Ref) Ranking {
	layers, duty := []bdd.Ref{target}, a.Staying(duty, within)
	turns, mark := a.newTurns(duty, target, within), a.Mark()
	for set := target; !a.Subset(enough, set); {
		if c := turns.take(len(layers)); c != nil {
			a.Release(mark)
			steps := c.depth(c.adopt(a, enough))
			return Ranking{[]bdd.Ref{target, a.Pin(a.takeBack(c.Manager, c.layer(steps)))}, steps, c}
		}
		larger := a.approach(duty, set, within)
		if larger == set {
			break
		}
		set, layers = larger, append(layers, a.Pin(larger))
	}
	return Ranking{Layers: layers, Steps: len(layers) - 1}
}

// Subset reports whether all of part lies in whole.
func (a *Arena) Subset(part, whole bdd.Ref) bool { return a.Disjoint(part, whole.Not()) }
