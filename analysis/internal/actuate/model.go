package actuate

import (
	"math/rand/v2"
	"slices"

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

	cone           *circuit.Cone  // of Next, then Missed
	state, control []circuit.Node // the leaf of each, or 0 if it is not read
	granted        []circuit.Node
	words          circuit.Words
	may            circuit.Ternary

	pool   []uint64 // 64 states that have refuted sets before
	pooled int

	reach int // the most states in a graph
}

// NewRefuter returns a refuter for m.
func NewRefuter(budget *limit.Budget, m Model) *Refuter {
	cone := m.Circuit.Cone(slices.Concat(m.Next, m.Missed)...)
	r := &Refuter{Model: m, budget: budget, random: rand.NewPCG(7, 7), cone: cone, words: cone.NewWords(), may: cone.NewTernary(), pool: m.Draw(), reach: firstReach}
	leaf := map[circuit.Lit]circuit.Node{}
	for _, n := range cone.Leaves {
		leaf[cone.Source[n].Lit()] = n
	}
	take := func(vars []circuit.Lit) (nodes []circuit.Node) {
		for _, v := range vars {
			nodes = append(nodes, leaf[v])
			delete(leaf, v)
		}
		return nodes
	}
	r.state, r.control = take(m.States), take(m.Controls)
	r.granted = take(slices.DeleteFunc(cone.Support(), func(v circuit.Lit) bool { return leaf[v] == 0 }))
	return r
}

// Remember adds a state from which some set failed, as others may fail there too.
func (r *Refuter) Remember(state []bool) {
	lane := uint64(1) << (r.pooled % 64)
	for i, value := range state {
		if r.pool[i] &^= lane; value {
			r.pool[i] |= lane
		}
	}
	r.pooled++
}

// Refute returns needs that set misses, or none if it finds no fault with set.
func (r *Refuter) Refute(set Set) []Set {
	tries := [][]uint64{r.pool, r.Draw()}
	if r.Anywhere {
		tries = [][]uint64{r.drift(r.pool, set), r.drift(r.Draw(), set)}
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
	now, held := slices.Clone(starts), make([]uint64, len(r.control))
	for a := range set.All() {
		held[a] = r.random.Uint64()
	}
	for range steps {
		before := slices.Clone(now)
		r.step(now, held)
		// States that move together can go round in cycles which single moves would leave.
		for i := 0; r.Async && r.Boolean && i < len(now); i++ {
			now[i] ^= (now[i] ^ before[i]) & r.random.Uint64() & r.random.Uint64()
		}
	}
	return now
}

// step moves 64 states on, in place. It leaves the gates' values in r.words.
func (r *Refuter) step(states, controls []uint64) {
	r.budget.Spend(int64(len(r.words))/32 + 1)
	for i, n := range r.state {
		r.words[n] = states[i]
	}
	for a, n := range r.control {
		r.words[n] = controls[a]
	}
	for _, n := range r.granted {
		r.words[n] = 0
	}
	r.words[0] = 0
	r.cone.Eval(r.words)
	for i := range states {
		states[i] = r.words.Of(r.cone.Roots[i])
	}
}

// lane returns one of 64 states.
func lane(states []uint64, k int) []bool {
	values := make([]bool, len(states))
	for i, word := range states {
		values[i] = word>>k&1 != 0
	}
	return values
}
