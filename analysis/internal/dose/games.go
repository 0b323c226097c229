package dose

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/lanes"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file plays the game of the steady state, with no inputs left, on what remains of a
// plant within a trap space. Many doses leave the same, so the outcomes are kept.

// A reduced network holds the free states that the goal still reads, the nearest first.
type reduced struct {
	goal   circuit.Lit
	states []circuit.Lit
	rules  circuit.Substitution
	start  circuit.Lit   // the states from which the goal must be reached
	exists []circuit.Lit // they are within their ranges
	closed bool          // the rules read no outside signal

	lane  int                  // of the trap space
	fixed circuit.Substitution // its values
}

// An outcome is that of the game on a reduced network.
type outcome struct {
	layers []circuit.Lit
	order  []circuit.Lit
	safe   circuit.Lit        // the states from which it is won, unless all are to start from
	lost   circuit.Assignment // a start from which the game is lost, if there is one
}

func (n *Network) reduce(s lanes.Spaces, lane int) reduced {
	goal, rules := n.within(s, lane)
	r := reduced{goal: goal, start: circuit.True, rules: circuit.Substitution{}, fixed: circuit.Substitution{}, lane: lane, closed: true}
	for i, x := range n.states {
		r.fixed[x] = s.Value(i, lane, x)
	}
	for layer := []circuit.Lit{goal}; len(layer) > 0; {
		read := n.solver.Support(layer...)
		layer = nil
		for _, v := range read {
			k, isState := n.index[v]
			r.closed = r.closed && isState
			for i := n.spans[k].first; isState && i < n.spans[k].end; i++ {
				x := n.states[i]
				if _, known := r.rules[x]; !known && r.fixed[x] == x {
					r.states, r.rules[x], layer = append(r.states, x), rules[i], append(layer, rules[i])
				}
			}
		}
	}
	for _, inRange := range n.ranges {
		if slices.ContainsFunc(inRange.Support(), func(bit circuit.Lit) bool { _, held := r.rules[bit]; return held }) {
			r.exists = append(r.exists, inRange.Build(n.Circuit, r.fixed.Of)...)
		}
	}
	return r
}

func (r reduced) key() string {
	key := binary.LittleEndian.AppendUint64(nil, uint64(r.goal)<<32|uint64(r.start))
	for _, x := range r.states {
		key = binary.LittleEndian.AppendUint64(key, uint64(x)<<32|uint64(r.rules[x]))
	}
	for _, inRange := range r.exists {
		key = binary.LittleEndian.AppendUint32(key, uint32(inRange))
	}
	return string(key)
}

// byGames is the end of fromAnywhere, with largest for the network within whole. Traps may be nil,
// and else are evaluated. The games within them are smaller, and come first, as one loss is enough.
func (n *Network) byGames(largest reduced, whole lanes.Spaces, rounds [][]int, traps lanes.Spaces) (*Success, *Failure) {
	var smaller []reduced
	for open := ^n.meeting(); traps != nil && open != 0; {
		lane := bits.TrailingZeros64(open)
		if open &^= traps.Alike(lane); len(smaller) < mostTrapsPlayed {
			smaller = append(smaller, n.reduce(traps, lane))
		}
	}
	slices.SortStableFunc(smaller, func(a, b reduced) int { return len(a.states) - len(b.states) })
	for _, r := range smaller {
		if o := n.play(r); o.lost != nil {
			return nil, n.failure(traps, r.lane, o.lost)
		}
	}
	o := n.play(largest)
	if o.lost != nil {
		n.sim.Evaluate(whole)
		f := n.failure(whole, 0, o.lost)
		n.remember(f.State)
		return nil, f
	}

	// Each round of spreading is a stage, from which its states have a chance to be fixed.
	stages, fixed := []circuit.Lit{circuit.True}, circuit.True
	for _, round := range rounds {
		for _, i := range round {
			fixed = n.Circuit.And(fixed, n.states[i].Is(whole[i][1] != 0))
		}
		stages = append(stages, fixed)
	}
	for _, layer := range slices.Backward(o.layers[:len(o.layers)-1]) {
		stages = append(stages, n.Circuit.And(fixed, layer))
	}
	slices.Reverse(stages)
	return &Success{Steps: len(o.layers) - 1, Stages: plant.Stages{Sets: stages}, Order: o.order}, nil
}

// mostTrapsPlayed bounds the games that a dose which works pays for in vain.
const mostTrapsPlayed = 4

// play returns the outcome for a network that has been reduced.
func (n *Network) play(r reduced) *outcome {
	if r.goal == circuit.True {
		return &outcome{layers: []circuit.Lit{circuit.True}}
	}
	key := r.key()
	if o, known := n.decided[key]; known {
		return o
	}

	g := game.Game{
		Circuit: n.Circuit, Rules: r.rules, Externals: n.E, Disturbances: n.W, Random: n.RandomBits(),
		Assume: slices.Concat(n.InRange(n.Externals, n.E), n.InRange(n.Disturbances, n.W)),
	}
	if n.async != nil {
		g.Async = &game.Async{Moves: n.async.Moves, Picked: n.async.Picked, Rules: r.rules}
	}
	var roots []circuit.Lit
	for _, x := range r.states {
		roots = append(roots, x, r.rules[x])
	}
	g.Vars = n.solver.Support(slices.Concat(n.W[n.NamedW():], roots, n.E, n.W, []circuit.Lit{r.start})...)
	g.Vars = n.order.With(g.Vars).Of(g.Vars)
	a := game.New(n.budget, g)
	states, free := a.All(r.exists...), game.Duty(bdd.True)
	steady := a.Invariant(free, a.All(append(slices.Clip(r.exists), r.goal)...), bdd.False)
	layers := a.Attractor(free, steady, states, states).Layers

	o, won, start := &outcome{}, layers[len(layers)-1], a.All(r.start)
	if r.start != circuit.True {
		won = a.Invariant(free, won, bdd.False)
		o.safe = a.Lits(won)[0]
	}
	o.order = slices.Clone(a.Order())
	if lost := a.And(a.And(states, start), won.Not()); lost != bdd.False {
		o.lost = a.Pick(lost)
	} else {
		o.layers = a.Lits(layers...)
	}
	n.order = n.order.With(o.order)
	n.order.Learn(o.order)
	n.decided[key] = o
	return o
}
