package dose

import (
	"math/bits"
	"slices"

	"bcnc/internal/model/circuit"
)

// This file works on 64 subspaces at once, one in each lane of a word, by ternary
// simulation. In a subspace some states are fixed and the others free. It is a trap space
// if the rule of each fixed state keeps it so, and then no way of updating leads out.

const all = ^uint64(0)

// spaces holds, for each of a network's states, the lanes in which it may be 0 and may be 1.
type spaces [][2]uint64

func (n *Network) everywhere() spaces { return slices.Repeat(spaces{{all, all}}, len(n.states)) }

// value returns that of state i in a lane: False, True, or free.
func (s spaces) value(i, lane int, free circuit.Lit) circuit.Lit {
	if (s[i][0]&s[i][1])>>lane&1 != 0 {
		return free
	}
	return circuit.Constant(s[i][1]>>lane&1 != 0)
}

// evaluate leaves in n.may the values of the gates within s.
func (n *Network) evaluate(s spaces) {
	n.budget.Spend(int64(len(n.may))/64 + 1)
	for i, x := range n.states {
		n.may[x.leaf.Not()], n.may[x.leaf] = s[i][0], s[i][1]
	}
	n.cone.EvalTernary(n.may)
}

// spread fixes each state of trap spaces whose rule is constant there, until there is no
// more. The attractors within them stay so. It returns the states that each round has fixed
// in the first lane, and leaves the result evaluated.
func (n *Network) spread(s spaces) (rounds [][]int) {
	for {
		n.evaluate(s)
		var fixed []int
		var changed uint64
		for i, x := range n.states {
			next := [2]uint64{n.may[x.rule.Not()], n.may[x.rule]}
			lanes := s[i][0] ^ next[0] | (s[i][1] ^ next[1])
			if s[i], changed = next, changed|lanes; lanes&1 != 0 {
				fixed = append(fixed, i)
			}
		}
		if changed == 0 {
			return rounds
		}
		rounds = append(rounds, fixed)
	}
}

// trapsAround returns a trap space for each of 64 states, which holds the attractors that
// it can reach, and leaves them evaluated.
func (n *Network) trapsAround(states []uint64) spaces {
	s := make(spaces, len(states))
	for i, word := range states {
		s[i] = [2]uint64{^word, word}
	}
	for grown := true; grown; {
		n.evaluate(s)
		grown = false
		for i, x := range n.states {
			wider := [2]uint64{s[i][0] | n.may[x.rule.Not()], s[i][1] | n.may[x.rule]}
			s[i], grown = wider, grown || wider != s[i]
		}
	}
	n.spread(s)
	return s
}

// widestFailure returns, of a few of some lanes that miss the goal, the failure that
// holds for the most doses. The traps must be evaluated.
func (n *Network) widestFailure(traps spaces, lanes uint64) (widest *Failure) {
	const mostCompared = 3
	for tried := 0; lanes != 0 && tried < mostCompared; tried++ {
		lane := bits.TrailingZeros64(lanes)
		if f := n.failure(traps, lane, nil); widest == nil || len(f.Off) < len(widest.Off) {
			widest = f
		}
		lanes &^= traps.alike(lane)
	}
	return widest
}

// alike returns the lanes that hold the same space as the given one.
func (s spaces) alike(lane int) uint64 {
	same := all
	for _, may := range s {
		same &^= may[0] ^ -(may[0] >> lane & 1) | (may[1] ^ -(may[1] >> lane & 1))
	}
	return same
}

// failure returns the failure of a dose within an evaluated trap space. If not every state
// of it fails, free holds one that does. Any dose that agrees on the inputs which the goal
// rests on has the same trap, with the same rules in it, as far as the goal can tell.
func (n *Network) failure(trap spaces, lane int, free circuit.Assignment) *Failure {
	f := &Failure{State: circuit.Assignment{}}
	for i, x := range n.states {
		f.State[n.X[x.position]] = trap.value(i, lane, circuit.Constant(free[n.X[x.position]])) == circuit.True
	}
	traced := n.trace(lane)
	for a, u := range n.inputs {
		if traced[u.Node()] && n.may[u] == 0 {
			f.Off = append(f.Off, a)
		} else if traced[u.Node()] {
			f.On = append(f.On, a)
		}
	}
	return f
}

// trace marks the nodes that the goal rests on within an evaluated trap space. Of an AND
// that is false, one false operand is enough. A state rests on its rule.
func (n *Network) trace(lane int) []bool {
	traced := make([]bool, len(n.cone.Gates))
	// merit ranks the false operands by how little more they would bring in.
	merit := func(l circuit.Lit) int {
		switch {
		case n.may[l]>>lane&1 != 0:
			return 0
		case l.Negated() && n.cone.Gates[l.Node()].Op == circuit.Var && n.known[l] == 0 && slices.Contains(n.inputs, l.Not()):
			return 5
		case n.known[l] != 0:
			return 1 + circuit.Bit(traced[l.Node()])
		}
		return 3 + circuit.Bit(traced[l.Node()])
	}
	n.budget.Spend(int64(len(traced))/16 + 1)
	for pending := []circuit.Lit{n.cone.Roots[0]}; len(pending) > 0; {
		node := pending[len(pending)-1].Node()
		if pending = pending[:len(pending)-1]; traced[node] {
			continue
		}
		traced[node] = true
		switch g := n.cone.Gates[node]; {
		case g.Op == circuit.Var:
			if i, isState := n.stateAt[node]; isState {
				pending = append(pending, n.states[i].rule)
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
func (n *Network) within(s spaces, lane int) (goal circuit.Lit, rules []circuit.Lit) {
	values := make(circuit.Substitution, len(n.states)+len(n.inputs))
	for i, x := range n.states {
		values[n.X[x.position]] = s.value(i, lane, n.X[x.position])
	}
	for a, u := range n.inputs {
		values[n.U[a]] = circuit.Constant(n.words.Of(u) != 0)
	}
	n.budget.Spend(int64(len(n.cone.Gates)) / 2)
	roots := n.cone.Build(n.Circuit, values.Of)
	return roots[0], roots[1 : 1+len(n.states)]
}
