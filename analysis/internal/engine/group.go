package engine

import "bcnc/internal/model/circuit"

// Groups returns the positions of roots, in groups that share no variable.
func (e *Engine) Groups(roots []circuit.Lit) [][]int {
	group := e.Cone(roots...).GroupRoots(func(circuit.Lit) bool { return true })
	groups := make([][]int, group.Count)
	for i, g := range group.OfRoot {
		groups[g] = append(groups[g], i)
	}
	return groups
}

// SetOf returns a conjunction as factors that share no variable.
func (e *Engine) SetOf(conjuncts []circuit.Lit) Set {
	conjuncts = e.Factors(conjuncts)
	var set Set
	for _, group := range e.Groups(conjuncts) {
		factor := circuit.True
		for _, i := range group {
			factor = e.c.And(factor, conjuncts[i])
		}
		set = append(set, factor)
	}
	return set
}
