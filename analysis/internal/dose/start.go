package dose

import (
	"math/bits"
	"slices"

	"bcnc/analysis/internal/lanes"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file decides a dose for an asynchronous plant with initial states. A trap then counts
// only if a run leads into it, so the runs here are the plant's own.

// mostSpells of picksPerState picks for each state bring most runs to their attractors.
const mostSpells = 6

// A start holds the initial states of a network.
type start struct {
	condition circuit.Lit
	drawn     []uint64 // 64 of them
	reads     [][]int  // for each state, the inputs that the rule of its variable reads
}

func (n *Network) newStart(rules []circuit.Lit) *start {
	s := &start{condition: n.Circuit.AndAll(slices.Concat(n.Initial, n.InRange(n.States, n.X))...)}
	first, _ := n.solver.Satisfy(s.condition)
	s.drawn = lanes.Drawer(n.budget, n.Circuit, s.condition, first, n.states)()
	for _, x := range n.spans {
		var inputs []int
		for _, v := range n.solver.Support(rules[x.first:x.end]...) {
			if a := slices.Index(n.U, v); a >= 0 {
				inputs = append(inputs, a)
			}
		}
		s.reads = append(s.reads, inputs)
	}
	return s
}

// fromStart is fromAnywhere for the states that can be reached. Most doses soon lead a run into
// a trap, or else work from every state. Only the rest take a game on the whole network.
func (n *Network) fromStart(whole lanes.Spaces, rounds [][]int) (*Success, *Failure) {
	if failure := n.runIntoTrap(); failure != nil {
		n.budget.Answered("trap spaces")
		return nil, failure
	}
	n.sim.Evaluate(whole)
	if success, _ := n.fromAnywhere(whole, rounds); success != nil {
		return success, nil
	}
	r := n.reduce(n.everywhere(), 0)
	r.start = n.start.condition
	o := n.play(r)
	if o.lost == nil {
		return &Success{Stages: plant.Stages{Sets: o.layers}, Order: o.order, Unsafe: o.safe.Not()}, nil
	}
	f := &Failure{State: o.lost, Safe: o.safe}
	n.restOn(f, slices.Concat(n.start.reads...))
	return nil, f
}

// runIntoTrap returns the failure of a run from an initial state, or nil if it finds none.
// Outside signals stay at their lowest values.
func (n *Network) runIntoTrap() *Failure {
	states, changed := slices.Clone(n.start.drawn), make([]uint64, len(n.states))
	for range mostSpells {
		traps := n.trapsAround(states)
		trapped := n.missing()
		for i, word := range states {
			trapped &= traps[i][0]&^word | traps[i][1]&word
		}
		if trapped != 0 {
			return n.failureOfRun(traps, trapped, states, changed)
		}
		for range picksPerState * len(states) {
			n.pickOne(states, changed)
		}
	}
	return nil
}

// pickOne moves one variable in each lane, and notes the states that change.
func (n *Network) pickOne(states, changed []uint64) {
	picked, random := make([]uint64, len(states)), n.random.Uint64()
	for lane := range 64 {
		random = random*6364136223846793005 + 1 // 64 draws from n.random would cost more than the step
		picked[n.spans[(random>>32)*uint64(len(states))>>32].first] |= 1 << lane
	}
	n.sim.Step(states, func(i int) uint64 {
		moves := picked[n.spans[i].first]
		changed[i] |= moves & (states[i] ^ n.sim.Words.Of(n.sim.Rules[i]))
		return moves
	})
}

// failureOfRun returns that of the trapped lane in which the fewest states have changed. Another
// dose allows the same run if it agrees on the inputs that those states read.
func (n *Network) failureOfRun(traps lanes.Spaces, trapped uint64, states, changed []uint64) *Failure {
	var best int
	var fewest []int
	for left := trapped; left != 0; left &= left - 1 {
		var read []int
		lane := bits.TrailingZeros64(left)
		for i, word := range changed {
			if word>>lane&1 != 0 {
				read = append(read, n.start.reads[i]...)
			}
		}
		if left == trapped || len(read) < len(fewest) {
			best, fewest = lane, read
		}
	}
	f := n.failure(traps, best, nil)
	f.State, f.Later = n.stateIn(n.start.drawn, best), n.stateIn(states, best)
	n.restOn(f, fewest)
	return f
}
