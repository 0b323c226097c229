package bdd

import (
	"slices"

	"bcnc/internal/circuit"
)

// Choose returns a circuit for each of vars, over the other variables, that
// satisfies relation wherever some value of vars does. All of them share one
// circuit of the relation's own size (Kukula and Shiple, 2000): a pass upwards
// finds the nodes from which True can be reached, and a pass downwards walks
// one path through them.
func (m *Manager) Choose(c *circuit.Circuit, relation Ref, vars []circuit.Lit) []circuit.Lit {
	chosen := make(circuit.Substitution, len(vars))
	for _, v := range vars {
		chosen[v] = circuit.False
	}

	viable := map[Ref]circuit.Lit{True: circuit.True, False: circuit.False}
	var upwards []Ref
	var visit func(f Ref) circuit.Lit
	visit = func(f Ref) circuit.Lit {
		if _, done := viable[f]; !done {
			m.budget.Spend(8)
			m.budget.Reserve(64)
			low, high := m.cofactors(f, m.level(f))
			v := m.order[m.level(f)]
			if _, ours := chosen[v]; ours {
				viable[f] = c.Or(visit(low), visit(high))
			} else {
				viable[f] = c.Mux(v, visit(high), visit(low))
			}
			upwards = append(upwards, f)
		}
		return viable[f]
	}
	visit(relation)

	onPath := map[Ref]circuit.Lit{relation: circuit.True}
	for _, f := range slices.Backward(upwards) {
		m.budget.Spend(8)
		low, high := m.cofactors(f, m.level(f))
		v := m.order[m.level(f)]
		goHigh := v
		if sofar, ours := chosen[v]; ours {
			goHigh = viable[low].Not()
			chosen[v] = c.Or(sofar, c.And(onPath[f], goHigh))
		}
		if !high.constant() {
			onPath[high] = c.Or(onPath[high], c.And(onPath[f], goHigh))
		}
		if !low.constant() {
			onPath[low] = c.Or(onPath[low], c.And(onPath[f], goHigh.Not()))
		}
	}

	values := make([]circuit.Lit, len(vars))
	for i, v := range vars {
		values[i] = chosen[v]
	}
	return values
}
