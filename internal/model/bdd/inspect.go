package bdd

import (
	"math"
	"math/big"
	"slices"

	"bcnc/internal/model/circuit"
)

// Top returns the level of the topmost variable of f.
func (m *Manager) Top(f Ref) int { return int(min(m.level(f), uint32(len(m.order)))) }

// Size returns the number of inner nodes of the functions.
func (m *Manager) Size(functions ...Ref) int {
	return len(m.flattenBriefly(nil, functions...).nodes) - 1
}

// Support returns the variables that the functions depend on, topmost first.
func (m *Manager) Support(functions ...Ref) []circuit.Lit {
	nodes := m.flattenBriefly(nil, functions...).nodes[1:]
	var levels []uint32
	read := make([]uint64, len(m.order)/64+1)
	for _, n := range nodes {
		if bit := uint64(1) << (n.level % 64); read[n.level/64]&bit == 0 {
			read[n.level/64] |= bit
			levels = append(levels, n.level)
		}
	}
	slices.Sort(levels)
	var support []circuit.Lit
	for _, level := range levels {
		support = append(support, m.order[level])
	}
	return support
}

// Pick returns an assignment that satisfies f, which must not be False. It
// leaves variables false where it can.
func (m *Manager) Pick(f Ref) circuit.Assignment {
	picked := circuit.Assignment{}
	for !f.constant() {
		level := m.level(f)
		low, high := m.cofactors(f, level)
		if f = low; low == False {
			f, picked[m.order[level]] = high, true
		}
	}
	return picked
}

// PickMost returns an assignment that satisfies f, which must not be False,
// with as many variables true as can be.
func (m *Manager) PickMost(f Ref) circuit.Assignment {
	// The fewest false variables on a path from each function to True.
	fewest := map[Ref]int{True: 0, False: len(m.order) + 1}
	for _, copied := range m.flatten(nil, f).nodes[1:] {
		i, n := copied.next, m.nodes[copied.next]
		for negate := range Ref(2) {
			fewest[Ref(i<<1)|negate] = min(fewest[n.high^negate], fewest[n.low^negate]+1)
		}
	}
	picked := circuit.Assignment{}
	for _, v := range m.order {
		picked[v] = true
	}
	for !f.constant() {
		level := m.level(f)
		low, high := m.cofactors(f, level)
		if f = high; fewest[low]+1 < fewest[high] {
			f, picked[m.order[level]] = low, false
		}
	}
	return picked
}

// Count returns how many assignments to all the variables satisfy f.
func (m *Manager) Count(f Ref) *big.Int {
	d := m.flatten(nil, f)
	m.budget.Reserve(int64(len(d.nodes)) * int64(64+len(m.order)/8))
	counts := make([]*big.Int, len(d.nodes))
	counts[0] = new(big.Int).Lsh(big.NewInt(1), uint(len(m.order)))
	of := func(f Ref) *big.Int {
		if f&1 != 0 {
			return new(big.Int).Sub(counts[0], counts[f>>1])
		}
		return counts[f>>1]
	}
	for i, n := range d.nodes[1:] {
		m.budget.Spend(4)
		sum := new(big.Int).Add(of(n.low), of(n.high))
		counts[i+1] = sum.Rsh(sum, 1)
	}
	return of(d.roots[0])
}

// Implied returns the literals that hold wherever f does. f must not be False.
func (m *Manager) Implied(f Ref) []circuit.Lit {
	// takes[level][value] tells whether some path to True gives the variable
	// that value; skips counts, as differences, the edges that pass a level by.
	takes, skips := make([][2]bool, len(m.order)), make([]int32, len(m.order)+1)
	d := m.flatten(nil, f)
	reached := make([]bool, 2*len(d.nodes)) // by function
	follow := func(from uint32, g Ref) {
		skips[from]++
		skips[min(d.nodes[g>>1].level, uint32(len(m.order)))]--
		reached[g] = true
	}
	follow(0, d.roots[0])
	for g := Ref(len(reached) - 1); !g.constant(); g-- {
		n := d.nodes[g>>1]
		for value, child := range [2]Ref{n.low ^ g&1, n.high ^ g&1} {
			if reached[g] && child != False {
				takes[n.level][value] = true
				follow(n.level+1, child)
			}
		}
	}

	var implied []circuit.Lit
	skipping := int32(0)
	for level, v := range m.order {
		if skipping += skips[level]; skipping == 0 && takes[level][0] != takes[level][1] {
			implied = append(implied, v.Is(takes[level][1]))
		}
	}
	return implied
}

// CheapestPath returns the literals on a path from f to True whose costs have the
// least sum. f must not be False.
func (m *Manager) CheapestPath(f Ref, cost func(v circuit.Lit) int) []circuit.Lit {
	d := m.flatten(nil, f)
	least := make([]int, 2*len(d.nodes)) // by function
	least[False] = math.MaxInt / 2
	for i, n := range d.nodes[1:] {
		own := cost(m.order[n.level])
		for negate := range Ref(2) {
			least[Ref(i+1)<<1|negate] = own + min(least[n.low^negate], least[n.high^negate])
		}
	}
	var path []circuit.Lit
	for g := d.roots[0]; !g.constant(); {
		n := d.nodes[g>>1]
		low, high := n.low^g&1, n.high^g&1
		if g = low; least[high] < least[low] {
			g = high
		}
		path = append(path, m.order[n.level].Is(g == high))
	}
	return path
}
