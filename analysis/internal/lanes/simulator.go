// Package lanes simulates a plant 64 times at once, with one run in each bit, or lane, of a
// word. A lane holds a state or, in ternary simulation, a subspace. The searches for actuators
// and for doses both refute most of their candidates this way, before any game is played.
package lanes

import (
	"math/rand/v2"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
)

// All is the set of all lanes.
const All = ^uint64(0)

// Most draws a set of lanes that leaves out about one in 2ⁿ.
func Most(random rand.Source, n int) (lanes uint64) {
	for range n {
		lanes |= random.Uint64()
	}
	return lanes
}

// A Simulator evaluates the rules of some states, and some conditions on them. Any variable
// that is neither a state nor an input is 0 in a step, and unknown in ternary simulation.
type Simulator struct {
	Cone                              *circuit.Cone
	Conditions, Rules, States, Inputs []circuit.Lit // local to Cone

	Words circuit.Words   // the gates in the last Step
	May   circuit.Ternary // the gates in the last Evaluate

	// Pool has a word for each state. Its lanes take turns to hold the states that are
	// remembered, of which there have been Pooled.
	Pool   []uint64
	Pooled int

	budget *limit.Budget
}

// New returns a simulator for functions of c.
func New(budget *limit.Budget, c *circuit.Circuit, conditions, rules, states, inputs []circuit.Lit) *Simulator {
	cone := c.Cone(slices.Concat(conditions, rules, states, inputs)...)
	roots := cone.Roots
	take := func(some []circuit.Lit) (local []circuit.Lit) {
		local, roots = roots[:len(some)], roots[len(some):]
		return local
	}
	return &Simulator{
		Cone: cone, Conditions: take(conditions), Rules: take(rules), States: take(states), Inputs: take(inputs),
		Words: cone.NewWords(), May: cone.NewTernary(), Pool: make([]uint64, len(states)), budget: budget,
	}
}

// Step gives each of states the value of its rule, in the lanes that moves returns for it.
// The inputs are as they stand in Words.
func (s *Simulator) Step(states []uint64, moves func(state int) uint64) {
	s.budget.Spend(int64(len(s.Words))/48 + 1)
	for i, x := range s.States {
		s.Words[x.Node()] = states[i]
	}
	s.Cone.Eval(s.Words)
	for i, rule := range s.Rules {
		states[i] ^= (states[i] ^ s.Words.Of(rule)) & moves(i)
	}
}

// Together is the moves of a synchronous step.
func Together(int) uint64 { return All }

// Remember puts a state into one of the first lanes of the pool, in place of the oldest. A
// state that was hard to find, and that refutes one candidate, often refutes others.
func (s *Simulator) Remember(state []bool, lanes int) {
	lane := uint64(1) << (s.Pooled % lanes)
	for i, value := range state {
		if s.Pool[i] &^= lane; value {
			s.Pool[i] |= lane
		}
	}
	s.Pooled++
}

// State returns the state in one lane.
func State(states []uint64, lane int) []bool {
	values := make([]bool, len(states))
	for i, word := range states {
		values[i] = word>>lane&1 != 0
	}
	return values
}

// Drawer returns a source of random values of states that meet a condition. Each lane starts at
// first, which meets it, and takes those changes of one state after another that keep it true.
func Drawer(budget *limit.Budget, c *circuit.Circuit, condition circuit.Lit, first circuit.Assignment, states []circuit.Lit) func() []uint64 {
	cone, random, words := c.Cone(condition), rand.NewPCG(3, 3), map[circuit.Lit]uint64{}
	for x, value := range first {
		words[x] = -uint64(circuit.Bit(value))
	}
	return func() []uint64 {
		drawn := make([]uint64, len(states))
		for i, x := range states {
			flipped := random.Uint64()
			words[x] ^= flipped
			if condition != circuit.True {
				budget.Spend(int64(len(cone.Gates)) / 8)
				words[x] ^= flipped &^ cone.Values(func(v circuit.Lit) uint64 { return words[v] })[0]
			}
			drawn[i] = words[x]
		}
		return drawn
	}
}
