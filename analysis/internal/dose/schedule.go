package dose

import (
	"math/bits"
	"slices"

	"bcnc/analysis/internal/lanes"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file looks for one sequence of picks that leads an asynchronous plant from every
// state into trap spaces that have the goal: a reset word. Chance makes those picks sooner or
// later, so the dose works. The word starts with a pass in the order of the wiring, after
// which all states depend on just a feedback vertex set. So it is checked on the few values
// of that set, where a game would work on sets of all the states.

const (
	// A schedule grows by a spell of random picks at a time, picksPerState for each state.
	picksPerState = 4
	// patience is the spells after which runs that are not yet trapped are given up.
	patience = 24
	// mostRounds bounds the states that a solver may find for a schedule to miss.
	mostRounds = 48
)

// A mover is a variable of a reduced network.
type mover struct {
	pick  int           // in Async.Moves
	bits  []circuit.Lit // those that are free
	rules *circuit.Cone
}

// A schedule is a sequence of picks in the making.
type schedule struct {
	*Network
	reduced
	whole  lanes.Spaces
	movers []mover

	picks  []int
	made   []*mover             // those after the spreading of constants
	now    circuit.Substitution // each state after them, over the states before
	runs   []uint64             // 64 of their results
	target circuit.Lit          // trap spaces that have the goal
}

// newSchedule starts with the picks that spread the constants, and a pass along the wiring.
func (n *Network) newSchedule(r reduced, whole lanes.Spaces, rounds [][]int) *schedule {
	s := &schedule{Network: n, reduced: r, whole: whole, now: circuit.Substitution{}, runs: n.draw(whole), target: circuit.False}
	pickOf := map[circuit.Lit]int{}
	for k, bits := range n.async.Moves {
		own := slices.DeleteFunc(slices.Clone(bits), func(x circuit.Lit) bool { pickOf[x] = k; _, free := r.rules[x]; return !free })
		if len(own) > 0 {
			s.movers = append(s.movers, mover{k, own, n.solver.Cone(r.rules.All(own)...)})
		}
	}
	for _, i := range slices.Concat(rounds...) {
		s.picks = append(s.picks, pickOf[n.states[i]])
	}
	for _, m := range s.alongWiring() {
		s.add(m)
	}
	return s
}

// alongWiring returns the movers outside a feedback vertex set, each after those that it reads.
func (s *schedule) alongWiring() (order []*mover) {
	owner := map[circuit.Lit]int{}
	for k, m := range s.movers {
		for _, x := range m.bits {
			owner[x] = k
		}
	}
	waits, readers := make([]int, len(s.movers)), make([][]int, len(s.movers))
	for k, m := range s.movers {
		for _, x := range m.rules.Support() {
			waits[k], readers[owner[x]] = waits[k]+1, append(readers[owner[x]], k)
		}
	}
	done := make([]bool, len(s.movers))
	s.budget.Spend(int64(len(done) * len(done) / 8))
	for range s.movers {
		// If each waits for another, one joins the feedback vertex set: first one that reads
		// itself, and else the one on the most paths.
		best, most := -1, -1
		for k := range s.movers {
			if done[k] {
				continue
			}
			if waits[k] == 0 {
				best, order = k, append(order, &s.movers[k])
				break
			}
			paths := 0
			for _, reader := range readers[k] {
				if !done[reader] {
					paths += waits[k] + len(done)*len(done)*circuit.Bit(reader == k)
				}
			}
			if paths > most {
				best, most = k, paths
			}
		}
		done[best] = true
		for _, reader := range readers[best] {
			waits[reader]--
		}
	}
	return order
}

// add appends a pick, unless it would change nothing.
func (s *schedule) add(m *mover) {
	s.budget.Spend(int64(len(m.rules.Gates)))
	if next := m.rules.Build(s.Circuit, s.now.Of); slices.ContainsFunc(m.bits, func(x circuit.Lit) bool { return s.now.Of(x) != next[slices.Index(m.bits, x)] }) {
		s.now.Bind(m.bits, next)
		s.picks, s.made = append(s.picks, m.pick), append(s.made, m)
		s.move(m)
	}
}

func (s *schedule) move(m *mover) {
	for i, word := range m.rules.Values(s.valueInRuns) {
		s.runs[s.index[m.bits[i]]] = word
	}
}

func (s *schedule) valueInRuns(x circuit.Lit) uint64 { return s.runs[s.index[x]] }

// decide lengthens the schedule until it leads every state into the target, or some run into
// a trap that misses the goal. It returns two nils if it gives up.
func (s *schedule) decide() (*Success, *Failure) {
	for round := range mostRounds {
		for spells := 0; s.solver.Cone(s.target).Values(s.valueInRuns)[0] != lanes.All; spells++ {
			if spells == patience {
				return nil, nil
			}
			for range picksPerState * len(s.movers) {
				s.add(&s.movers[s.random.Uint64()%uint64(len(s.movers))])
			}
			traps := s.trapsAround(s.runs)
			if s.missing() != 0 {
				failure := s.widestFailure(traps)
				if round > 0 {
					s.remember(failure.State)
				}
				return nil, failure
			}
			s.aimAt(traps)
		}
		missed := s.solver.Substitute(s.now, s.solver.Substitute(s.fixed, s.target)...)[0].Not()
		start, found := s.solver.Satisfy(s.Circuit.AndAll(append(slices.Clip(s.exists), missed)...))
		if !found {
			s.budget.Answered("reset word")
			return &Success{Stages: plant.Stages{Sets: []circuit.Lit{s.target}, Picks: s.picks}}, nil
		}
		s.runs = s.around(start, s.whole)
		for _, m := range s.made {
			s.move(m)
		}
	}
	return nil, nil
}

// aimAt adds to the target the evaluated traps that have the goal, each with no more states
// fixed than the goal rests on.
func (s *schedule) aimAt(traps lanes.Spaces) {
	inside := func() uint64 {
		return s.solver.Cone(s.target).Values(func(x circuit.Lit) uint64 { return ^traps[s.index[x]][0] })[0]
	}
	for left := s.meeting() &^ inside(); left != 0; left &^= inside() {
		lane, cube := bits.TrailingZeros64(left), circuit.True
		traced := s.trace(lane)
		for i, x := range s.Network.states {
			if traced[s.sim.States[i].Node()] {
				cube = s.Circuit.And(cube, x.Is(traps.Value(i, lane, circuit.False) == circuit.True))
			}
		}
		s.target, left = s.Circuit.Or(s.target, cube), left&^(1<<lane)
	}
}
