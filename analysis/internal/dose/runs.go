package dose

import (
	"math/bits"
	"slices"

	"bcnc/analysis/internal/lanes"
	"bcnc/internal/model/circuit"
)

// This file runs the treated plant from 64 states at once. Without chance it has just one
// run from each state, so a run that goes round decides that state, and a solver only has
// to find the states that are slowest (Dubrova and Teslenko, 2011).

const (
	// wanderingSteps bring most runs of a published model near an attractor.
	wanderingSteps = 24
	// pooledLanes start from states in which earlier doses have failed.
	pooledLanes = 32
	// longestRun is the most steps that are unrolled. A plant that needs more is a timer,
	// which diagrams suit better.
	longestRun = 256
	// staleClimbs without a slower start end the search for one, after some 2 ms.
	staleClimbs = 30
)

// draw returns 64 states of the subspace s, which is the same in all lanes.
func (n *Network) draw(s lanes.Spaces) []uint64 {
	kept := uint64(1)<<min(n.sim.Pooled, pooledLanes) - 1
	states := make([]uint64, len(n.states))
	for i := range states {
		states[i] = n.sim.Pool[i]&kept | n.random.Uint64()&^kept
		states[i] = states[i]&s[i][1] | ^s[i][0]
	}
	// A code beyond a range becomes the lowest that the subspace has.
	for _, inRange := range n.ranges {
		valid := inRange.Values(func(bit circuit.Lit) uint64 { return states[n.index[bit]] })[0]
		for _, bit := range inRange.Support() {
			states[n.index[bit]] &= valid | ^s[n.index[bit]][0]
		}
	}
	return states
}

// remember keeps a state that was hard to find, as other doses may fail there too.
func (n *Network) remember(state circuit.Assignment) {
	n.sim.Remember(state.Values(n.states), pooledLanes)
}

// wander moves states on, with a random half of them or more at a time. Any trap space
// that they come to will do, so these need not be runs of the plant. Outside signals stay at
// their lowest values.
func (n *Network) wander(states []uint64) []uint64 {
	var moving uint64
	for range wanderingSteps {
		n.sim.Step(states, func(i int) uint64 {
			if i == n.spans[i].first {
				moving = lanes.Most(n.random, 2)
			}
			return moving
		})
	}
	return states
}

// follow runs states, all of whose variables move at once, until they go round. It returns
// the lanes that then miss the goal, if there are any. Otherwise it returns the step from which
// none has missed it, and the lanes that did just before.
func (n *Network) follow(states []uint64) (missing uint64, steps int, slowest uint64) {
	// Brent's cycle detection: compare with the states at the last power of two.
	seen := make([]uint64, len(states))
	var missed, closed uint64
	for t := 0; t < 2*longestRun && closed != lanes.All; t++ {
		if t&(t-1) == 0 {
			copy(seen, states)
			missed = 0
		}
		n.sim.Step(states, lanes.Together)
		if now := ^n.sim.Words.Of(n.sim.Conditions[0]); now != 0 {
			missed, steps, slowest = missed|now, t+1, now
		}
		same := lanes.All
		for i, word := range states {
			same &^= word ^ seen[i]
		}
		if same&missed != 0 {
			return same & missed, 0, 0
		}
		closed |= same
	}
	return 0, steps, slowest
}

// climb looks for a slow start by local search: it calls follow on the neighbours of the slowest
// so far, until so many tries in a row find no slower one. Each spares the solver a far longer search.
func (n *Network) climb(states []uint64, tries int) (missing uint64, steps int) {
	free := n.everywhere()
	for stale := 0; ; stale++ {
		starts := slices.Clone(states)
		missing, more, slowest := n.follow(states)
		if more > steps {
			steps, stale = more, 0
		}
		if missing != 0 || slowest == 0 || stale >= tries || steps > longestRun {
			return missing, steps
		}
		// Lane 0 repeats the last start, so the highest of the slowest lanes is likeliest to be new.
		copy(states, n.around(n.stateIn(starts, bits.Len64(slowest)-1), free))
	}
}

// stateIn returns one of 64 states.
func (n *Network) stateIn(states []uint64, lane int) circuit.Assignment {
	return circuit.Assignment{}.Set(n.states, lanes.State(states, lane))
}

// byRuns decides a dose for a plant without chance.
func (n *Network) byRuns() (*Success, *Failure) {
	free := n.everywhere()
	goal, rules := n.within(free, 0)
	var exists []circuit.Lit
	for _, inRange := range n.ranges {
		exists = append(exists, inRange.Build(n.Circuit, circuit.Substitution{}.Of)...)
	}
	step, later, unrolled := n.Circuit.Cone(rules...), circuit.Substitution{}, 0

	states, solved := n.draw(free), false
	for {
		missing, steps := n.climb(states, circuit.Bit(solved)*staleClimbs)
		if missing != 0 {
			return nil, n.failureInCycle(states, bits.TrailingZeros64(missing), solved)
		}
		if steps > longestRun || solved && steps <= unrolled {
			return n.byGames(n.reduce(free, 0), free, nil, nil)
		}
		for ; unrolled < steps; unrolled++ {
			n.budget.Spend(int64(len(step.Gates)) / 2)
			later.Bind(n.states, step.Build(n.Circuit, later.Of))
		}
		met := n.solver.Substitute(later, goal)[0]
		// If the goal holds after so many steps from every state, it holds after any more.
		slow, found := n.solver.SatisfyRun(n.Circuit.AndAll(append(slices.Clip(exists), met.Not())...))
		if !found {
			return &Success{Steps: unrolled}, nil
		}
		states, solved = n.around(slow, free), true
	}
}

// around returns 64 states of a subspace that is the same in all lanes. The first is the given
// one, and the others differ from it in a few variables, as they tend to behave much like it.
func (n *Network) around(state circuit.Assignment, s lanes.Spaces) []uint64 {
	states := n.draw(s)
	var kept uint64
	for i, x := range n.states {
		if i == n.spans[i].first {
			kept = lanes.Most(n.random, 3) | 1
		}
		value := s.Value(i, 0, circuit.Constant(state[x]))
		states[i] = states[i]&^kept | -uint64(circuit.Bit(value == circuit.True))&kept
	}
	return states
}

// failureInCycle returns the failure in a cycle through the state of one lane.
func (n *Network) failureInCycle(states []uint64, lane int, hard bool) *Failure {
	state := n.stateIn(states, lane)
	if hard {
		n.remember(state)
	}
	n.budget.Answered("simulation")
	return n.failure(n.trapsAround(states), lane, state)
}
