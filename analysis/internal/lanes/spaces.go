package lanes

import "bcnc/internal/model/circuit"

// Spaces holds a subspace in each lane: some states are fixed, and the others free. For each
// state it has the lanes in which that may be 0, and those in which it may be 1.
type Spaces [][2]uint64

// Points returns the subspaces that hold just one of states each.
func Points(states []uint64) Spaces {
	s := make(Spaces, len(states))
	for i, word := range states {
		s[i] = [2]uint64{^word, word}
	}
	return s
}

// Value returns that of state i in a lane: False, True, or else free.
func (s Spaces) Value(i, lane int, free circuit.Lit) circuit.Lit {
	if (s[i][0]&s[i][1])>>lane&1 != 0 {
		return free
	}
	return circuit.Constant(s[i][1]>>lane&1 != 0)
}

// Alike returns the lanes that hold the same subspace as the given one.
func (s Spaces) Alike(lane int) uint64 {
	same := All
	for _, may := range s {
		same &^= may[0] ^ -(may[0] >> lane & 1) | (may[1] ^ -(may[1] >> lane & 1))
	}
	return same
}

// Evaluate leaves in May the values of the gates within some subspaces. The inputs are as they
// stand there.
func (s *Simulator) Evaluate(within Spaces) {
	s.budget.Spend(int64(len(s.May))/64 + 1)
	for i, x := range s.States {
		s.May[x.Not()], s.May[x] = within[i][0], within[i][1]
	}
	s.Cone.EvalTernary(s.May)
}

// Next returns the values that the rule of a state may have, after Evaluate.
func (s *Simulator) Next(state int) [2]uint64 {
	return [2]uint64{s.May[s.Rules[state].Not()], s.May[s.Rules[state]]}
}

// Trap frees states until each subspace is a trap space: the rule of each fixed state keeps
// it so, and then no way of updating leads out (Klarner, Bockmayr and Siebert, 2015).
func (s *Simulator) Trap(spaces Spaces) {
	for grown := true; grown; {
		s.Evaluate(spaces)
		grown = false
		for i, before := range spaces {
			next := s.Next(i)
			spaces[i] = [2]uint64{before[0] | next[0], before[1] | next[1]}
			grown = grown || spaces[i] != before
		}
	}
}
