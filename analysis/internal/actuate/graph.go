package actuate

import (
	"slices"

	"bcnc/analysis/internal/lanes"
	"bcnc/internal/model/circuit"
)

// This file follows every choice of the controls from one state, state by state. It
// finds the failures that cubes blur, as long as few states are within reach.

const (
	// At first a graph may have firstReach states, which take about a millisecond. Once games
	// prove hard it may grow, up to lastReach.
	firstReach, lastReach = 1 << 12, 1 << 18
	// mostMoves is the most controls whose every combination is followed.
	mostMoves = 6
	// mostRoots is the states to set out from, for each word of starts.
	mostRoots = 16
)

// A key is a state, as bits.
type key [4]uint64

// A graph holds the states that can be reached from a root.
type graph struct {
	states []key
	slots  []int32   // a hash table of their numbers plus 1, which is several times as quick as a map
	next   [][]int32 // for each state that has been followed
	missed []uint64  // likewise: the requests that it misses
}

// slot returns the place of a state in the table, which holds 0 if it is not there.
func (g *graph) slot(state key) *int32 {
	hash := uint64(0)
	for _, word := range state {
		hash = (hash ^ word) * 0x9e3779b97f4a7c15
	}
	for i := int(hash >> 40); ; i++ {
		if slot := &g.slots[i&(len(g.slots)-1)]; *slot == 0 || g.states[*slot-1] == state {
			return slot
		}
	}
}

// add appends a new state, and returns its number.
func (g *graph) add(state key) int32 {
	if 2*len(g.states) >= len(g.slots) {
		g.slots = make([]int32, max(4*len(g.slots), 64))
		for i, old := range g.states {
			*g.slot(old) = int32(i + 1)
		}
	}
	*g.slot(state) = int32(len(g.states) + 1)
	g.states = append(g.states, state)
	return int32(len(g.states) - 1)
}

// toCleared stands in next for a state in which an earlier root found no fault.
const toCleared = -1

// TryHarder lets later refutations take several times as long.
func (r *Refuter) TryHarder() { r.reach = min(8*r.reach, lastReach) }

// refuteByGraph is Refute from a few of the starts.
func (r *Refuter) refuteByGraph(set Set, tries [][]uint64) []Set {
	chosen, granted := slices.Collect(set.All()), len(r.sim.Cone.Leaves) > len(r.States)+len(r.Controls)
	if granted || len(chosen) > mostMoves || len(r.States) > 64*len(key{}) || len(r.Missed) > 64 {
		return nil
	}
	cleared := map[key]bool{}
	for _, starts := range tries {
		roots, keys := 0, keysOf(starts)
		for k := 0; k < 64 && roots < mostRoots; k++ {
			root := keys[(k+r.sim.Pooled+63)%64]
			if cleared[root] {
				continue
			}
			g := r.explore(root, chosen, cleared)
			if last := g.lastDoomed(len(r.Missed), r.Anywhere); last >= 0 {
				root = g.states[last]
				r.Remember(lanes.State(wordsOf([]key{root}, len(r.States)), 0))
				return []Set{r.effective(r.explore(root, chosen, nil).states, set)}
			}
			if roots++; len(g.next) < len(g.states) {
				return nil // other roots would reach as far
			}
			for _, state := range g.states {
				cleared[state] = true
			}
		}
	}
	return nil
}

// keysOf returns the 64 states of which words has a word for each bit.
func keysOf(words []uint64) (keys [64]key) {
	for i := 0; 64*i < len(words); i++ {
		var block [64]uint64
		copy(block[:], words[64*i:])
		transpose(&block)
		for lane := range keys {
			keys[lane][i] = block[lane]
		}
	}
	return keys
}

// wordsOf returns up to 64 states as a word for each of their bits.
func wordsOf(keys []key, count int) []uint64 {
	words := make([]uint64, count)
	for i := 0; 64*i < count; i++ {
		var block [64]uint64
		for lane, k := range keys {
			block[lane] = k[i]
		}
		transpose(&block)
		copy(words[64*i:], block[:])
	}
	return words
}

// transpose mirrors a matrix of bits, by swapping ever smaller blocks.
func transpose(rows *[64]uint64) {
	for size, low := 32, uint64(1)<<32-1; size > 0; size, low = size/2, low^low<<(size/2) {
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			differ := (rows[i&63]>>size ^ rows[(i+size)&63]) & low
			rows[i&63] ^= differ << size
			rows[(i+size)&63] ^= differ
		}
	}
}

// explore follows the chosen controls from root, breadth first, up to the states that
// are cleared.
func (r *Refuter) explore(root key, chosen []int, cleared map[key]bool) *graph {
	g := new(graph)
	g.add(root)
	controls := make([]uint64, len(r.Controls))
	for j, a := range chosen {
		controls[a] = circuit.Counting(j, 0)
	}
	// Each state takes a lane for each combination of the controls.
	moves := 1 << len(chosen)
	for len(g.next) < len(g.states) && len(g.states) < r.reach {
		some := g.states[len(g.next):min(len(g.states), len(g.next)+64/moves)]
		r.budget.Spend(int64(len(some) * moves))
		var keys [64]key
		for lane := range len(some) * moves {
			keys[lane] = some[lane/moves]
		}
		words := wordsOf(keys[:], len(r.States))
		r.step(words, controls, lanes.Together)
		keys = keysOf(words)
		for s := range some {
			next := make([]int32, 0, moves)
			for lane := s * moves; lane < (s+1)*moves; lane++ {
				state := keys[lane]
				if slices.Contains(keys[s*moves:lane], state) {
					continue
				}
				number := *g.slot(state) - 1
				if number < 0 && cleared[state] {
					number = toCleared
				} else if number < 0 {
					number = g.add(state)
				}
				next = append(next, number)
			}
			var missed uint64
			for c, root := range r.sim.Conditions {
				missed |= r.sim.Words.Of(root) >> (s * moves) & 1 << c
			}
			g.next, g.missed = append(g.next, next), append(g.missed, missed)
		}
	}
	return g
}

// lastDoomed returns the last state from which some request cannot be met for good, or
// -1. Unless any state will do, only the root counts. A state that was cleared or not
// followed is taken to meet all requests.
func (g *graph) lastDoomed(requests int, anyState bool) int {
	all := uint64(1)<<requests - 1
	met := slices.Repeat([]uint64{all}, len(g.states))
	for s, missed := range g.missed {
		met[s] &^= missed
	}
	// First where each can be kept, and then where that can be reached.
	for _, keeping := range []bool{true, false} {
		for changed := true; changed; {
			changed = false
			for s, next := range slices.Backward(g.next) {
				var ahead uint64
				for _, t := range next {
					if t == toCleared {
						ahead = all
						break
					}
					ahead |= met[t]
				}
				now := met[s] | ahead
				if keeping {
					now = met[s] & ahead
				}
				met[s], changed = now, changed || now != met[s]
			}
		}
	}
	for s := len(met) - 1; s >= 0; s-- {
		if met[s] != all && (anyState || s == 0) {
			return s
		}
	}
	return -1
}

// effective returns the actuators outside set that could add a move at one of states,
// which are closed under the moves of set. The others cannot lead out of them.
func (r *Refuter) effective(states []key, set Set) Set {
	need, controls := NewSet(len(r.Controls)), make([]uint64, len(r.Controls))
	for some := range slices.Chunk(states, 64) {
		used := uint64(1)<<len(some) - 1
		now := wordsOf(some, len(r.States))
		idle := slices.Clone(now)
		r.step(idle, controls, lanes.Together)
		for a := range controls {
			if !set.Has(a) && !need.Has(a) {
				pushed := slices.Clone(now)
				controls[a] = used
				r.step(pushed, controls, lanes.Together)
				if controls[a] = 0; !slices.Equal(pushed, idle) {
					need.Add(a)
				}
			}
		}
	}
	return need
}
