package actuate

import (
	"math/rand/v2"
	"slices"

	"bcnc/analysis/internal/lanes"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
)

// A Model is a plant with every candidate actuator fitted.
type Model struct {
	Circuit      *circuit.Circuit
	States, Next []circuit.Lit

	// Controls has the input of each actuator, which is 0 where it is not chosen. The
	// controller is granted any other variable that Next reads.
	Controls []circuit.Lit

	// Missed has, for some requests, the condition on the states that an output is off
	// its reference. Under every promise, that must end and never come again.
	Missed []circuit.Lit

	// Draw returns states from which the promise must be kept: 64 values of each state.
	// Anywhere tells that it must be kept from all states.
	Draw     func() []uint64
	Anywhere bool

	// Async tells that Next holds the rules of states that move one at a time, and Boolean
	// that each state has one bit.
	Async, Boolean bool
}

// A Refuter shows by simulation that sets of actuators fail.
type Refuter struct {
	Model
	budget *limit.Budget
	random *rand.PCG

	sim   *lanes.Simulator // its pool holds states that have refuted sets before
	reach int              // the most states in a graph
}

// NewRefuter returns a refuter for m.
func NewRefuter(budget *limit.Budget, m Model) *Refuter {
	r := &Refuter{Model: m, budget: budget, random: rand.NewPCG(7, 7), reach: firstReach}
	r.sim = lanes.New(budget, m.Circuit, m.Missed, m.Next, m.States, m.Controls)
	r.sim.Pool = m.Draw()
	return r
}

// Remember adds a state from which some set failed, as others may fail there too.
func (r *Refuter) Remember(state []bool) { r.sim.Remember(state, 64) }

// Refute returns needs that set misses, or none if it finds no fault with set.
func (r *Refuter) Refute(set Set) []Set {
	tries := [][]uint64{r.sim.Pool, r.Draw()}
	if r.Anywhere {
		tries = [][]uint64{r.drift(r.sim.Pool, set), r.drift(r.Draw(), set)}
	}
	for _, starts := range tries {
		if needs := r.refuteByCubes(set, starts); needs != nil {
			return needs
		}
	}
	if r.Async {
		return nil
	}
	return r.refuteByGraph(set, tries)
}

// drift returns the states that starts come to after a while, under controls that are
// mostly held. Failures are plainest in the attractors.
func (r *Refuter) drift(starts []uint64, set Set) []uint64 {
	const steps = 24
	now, held := slices.Clone(starts), make([]uint64, len(r.Controls))
	for a := range set.All() {
		held[a] = r.random.Uint64()
	}
	moves := lanes.Together
	if r.Async && r.Boolean {
		// States that move together can go round in cycles which single moves would leave.
		moves = func(int) uint64 { return lanes.Most(r.random, 2) }
	}
	for range steps {
		r.step(now, held, moves)
	}
	return now
}

// step is the simulator's Step under some controls.
func (r *Refuter) step(states, controls []uint64, moves func(int) uint64) {
	for a, u := range r.sim.Inputs {
		r.sim.Words[u.Node()] = controls[a]
	}
	r.sim.Step(states, moves)
}
