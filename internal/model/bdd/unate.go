package bdd

import "bcnc/internal/model/circuit"

// Harmless returns those of lits that can be made true without making f false anywhere. That
// is so if it is at each node of their variable, so no cofactor is built.
func (m *Manager) Harmless(f Ref, lits []circuit.Lit) (harmless []circuit.Lit) {
	open := make(map[circuit.Lit]bool, len(lits))
	for _, l := range lits {
		open[l] = true
	}
	m.run(func() Ref { // it makes no node, so no sift can interrupt it
		d := m.flatten(nil, f)
		reached := make([]bool, 2*len(d.nodes)) // by function
		reached[d.roots[0]] = true
		for g := Ref(len(reached) - 1); !g.constant(); g-- {
			if !reached[g] {
				continue
			}
			n := d.nodes[g>>1]
			reached[n.low^g&1], reached[n.high^g&1] = true, true
			v := m.order[n.level]
			low, high := m.cofactors(Ref(n.next<<1)|g&1, n.level)
			if open[v] && !m.disjoint(low, high.Not()) {
				delete(open, v)
			}
			if open[v.Not()] && !m.disjoint(high, low.Not()) {
				delete(open, v.Not())
			}
		}
		return True
	})
	for _, l := range lits {
		if open[l] {
			harmless = append(harmless, l)
		}
	}
	return harmless
}
