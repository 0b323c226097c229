package game

import (
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// paths relates states to later ones. Each state has three variables, for the start, the
// middle and the end of a path; a relation reads those for the start and the end.
type paths struct {
	m             *bdd.Manager
	states        [][3]circuit.Lit
	middles, ends bdd.Ref // cubes

	toEnds                *bdd.Composer // renames the starts
	firstHalf, secondHalf *bdd.Composer
}

// tripled returns order with two new variables after each state, and the three of each.
func tripled(order []circuit.Lit, isState func(circuit.Lit) bool, newVar func() circuit.Lit) (all []circuit.Lit, states [][3]circuit.Lit) {
	for _, v := range order {
		if all = append(all, v); isState(v) {
			x := [3]circuit.Lit{v, newVar(), newVar()}
			all, states = append(all, x[1:]...), append(states, x)
		}
	}
	return all, states
}

func newPaths(m *bdd.Manager, states [][3]circuit.Lit) *paths {
	p := &paths{m: m, states: states, toEnds: m.NewComposer(), firstHalf: m.NewComposer(), secondHalf: m.NewComposer()}
	var middles, ends []circuit.Lit
	for _, x := range states {
		p.toEnds.Set(x[0], m.Var(x[2]))
		p.firstHalf.Set(x[2], m.Var(x[1]))
		p.secondHalf.Set(x[0], m.Var(x[1]))
		middles, ends = append(middles, x[1]), append(ends, x[2])
	}
	p.middles, p.ends = m.Pin(m.Cube(middles...)), m.Pin(m.Cube(ends...))
	return p
}

// squared returns the paths that are two of the given ones, end to end.
func (p *paths) squared(relation bdd.Ref) bdd.Ref {
	return p.m.AndExists(p.firstHalf.Apply(relation), p.secondHalf.Apply(relation), p.middles)
}
