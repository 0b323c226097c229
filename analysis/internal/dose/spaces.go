package dose

import (
	"math/bits"
	"slices"

	"bcnc/analysis/internal/lanes"
	"bcnc/internal/model/circuit"
)

// This file finds the trap spaces of a treated plant, and the inputs that one of them rests on.

func (n *Network) everywhere() lanes.Spaces {
	return slices.Repeat(lanes.Spaces{{lanes.All, lanes.All}}, len(n.states))
}

// missing returns the lanes in which no state of the evaluated subspace has the goal, and
// meeting those in which all have.
func (n *Network) missing() uint64 { return ^n.sim.May[n.sim.Conditions[0]] }
func (n *Network) meeting() uint64 { return ^n.sim.May[n.sim.Conditions[0].Not()] }

// spread fixes each state of trap spaces whose rule is constant there, until there is no
// more. The attractors within them stay so. It returns the states that each round has fixed
// in the first lane, and leaves the result evaluated.
func (n *Network) spread(s lanes.Spaces) (rounds [][]int) {
	for {
		n.sim.Evaluate(s)
		var fixed []int
		var changed uint64
		for i := range s {
			next := n.sim.Next(i)
			differing := s[i][0] ^ next[0] | (s[i][1] ^ next[1])
			if differing&1 != 0 {
				fixed = append(fixed, i)
			}
			s[i], changed = next, changed|differing
		}
		if changed == 0 {
			return rounds
		}
		rounds = append(rounds, fixed)
	}
}

// trapsAround returns a trap space for each of 64 states, which holds the attractors that
// it can reach, and leaves them evaluated.
func (n *Network) trapsAround(states []uint64) lanes.Spaces {
	s := lanes.Points(states)
	n.sim.Trap(s)
	n.spread(s)
	return s
}

// widestFailure compares a few of the evaluated traps that miss the goal, and returns the
// failure that holds for the most doses.
func (n *Network) widestFailure(traps lanes.Spaces) (widest *Failure) {
	const mostCompared = 3
	for tried, left := 0, n.missing(); left != 0 && tried < mostCompared; tried++ {
		lane := bits.TrailingZeros64(left)
		if f := n.failure(traps, lane, nil); widest == nil || len(f.Off) < len(widest.Off) {
			widest = f
		}
		left &^= traps.Alike(lane)
	}
	return widest
}

// failure returns the failure of a dose within an evaluated trap space. If not every state
// of it fails, free holds one that does. Any dose that agrees on the inputs which the goal
// rests on has the same trap, with the same rules in it, as far as the goal can tell.
func (n *Network) failure(trap lanes.Spaces, lane int, free circuit.Assignment) *Failure {
	f := &Failure{State: circuit.Assignment{}}
	for i, x := range n.states {
		f.State[x] = trap.Value(i, lane, circuit.Constant(free[x])) == circuit.True
	}
	traced := n.trace(lane)
	var inputs []int
	for a, u := range n.sim.Inputs {
		if traced[u.Node()] {
			inputs = append(inputs, a)
		}
	}
	n.restOn(f, inputs)
	return f
}

// restOn adds to a failure that it needs some inputs as the dose has them.
func (n *Network) restOn(f *Failure, inputs []int) {
	inputs = slices.Concat(inputs, f.On, f.Off)
	slices.Sort(inputs)
	f.On, f.Off = nil, nil
	for _, a := range slices.Compact(inputs) {
		if n.sim.Words.Of(n.sim.Inputs[a]) != 0 {
			f.On = append(f.On, a)
		} else {
			f.Off = append(f.Off, a)
		}
	}
}

// trace marks the nodes that the goal rests on within an evaluated trap space. Of an AND
// that is false, one false operand is enough. A state rests on its rule.
func (n *Network) trace(lane int) []bool {
	traced := make([]bool, len(n.sim.Cone.Gates))
	// merit ranks the false operands, so that the failure holds for many doses. Best is an input
	// that the dose sets, then a constant of the dose, and of two alike one that is traced already.
	merit := func(l circuit.Lit) int {
		switch {
		case n.sim.May[l]>>lane&1 != 0:
			return 0
		case l.Negated() && n.sim.Cone.Gates[l.Node()].Op == circuit.Var && n.known[l] == 0 && slices.Contains(n.sim.Inputs, l.Not()):
			return 5
		case n.known[l] != 0:
			return 1 + circuit.Bit(traced[l.Node()])
		}
		return 3 + circuit.Bit(traced[l.Node()])
	}
	n.budget.Spend(int64(len(traced))/16 + 1)
	for pending := []circuit.Lit{n.sim.Conditions[0]}; len(pending) > 0; {
		node := pending[len(pending)-1].Node()
		if pending = pending[:len(pending)-1]; traced[node] {
			continue
		}
		traced[node] = true
		switch g := n.sim.Cone.Gates[node]; {
		case g.Op == circuit.Var:
			if i, isState := n.stateAt[node]; isState {
				pending = append(pending, n.sim.Rules[i])
			}
		case g.Op == circuit.And && merit(g.B) > merit(g.A):
			pending = append(pending, g.B)
		case g.Op == circuit.And && merit(g.A) > 0:
			pending = append(pending, g.A)
		case g.Op != circuit.Const:
			pending = append(pending, g.A, g.B)
		}
	}
	return traced
}

// within returns the goal and the rule of each state, under the dose and with the fixed
// states of one lane put in.
func (n *Network) within(s lanes.Spaces, lane int) (goal circuit.Lit, rules []circuit.Lit) {
	values := make(circuit.Substitution, len(n.states)+len(n.sim.Inputs))
	for i, x := range n.states {
		values[x] = s.Value(i, lane, x)
	}
	for a, u := range n.sim.Inputs {
		values[n.U[a]] = circuit.Constant(n.sim.Words.Of(u) != 0)
	}
	n.budget.Spend(int64(len(n.sim.Cone.Gates)) / 2)
	roots := n.sim.Cone.Build(n.Circuit, values.Of)
	return roots[0], roots[1 : 1+len(n.states)]
}
