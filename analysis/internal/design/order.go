package design

import (
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file chooses the order that the diagrams of a game start with. Sifting is most of a
// game's cost, and games on one plant need much the same order, so one slow game passes on to
// the next what it has found for the states.

// fewCommands is the most bits of references that go on top of a diagram, which then
// falls into one small diagram for each vector.
const fewCommands = 4

// slowOrder returns the order that the game of a slow promise starts with.
func (d *Designer) slowOrder(vars []circuit.Lit) []circuit.Lit {
	if len(*d.StateOrder) > 0 {
		vars = d.StateOrder.With(vars).Of(vars)
	}
	if references := d.Having(vars, wiring.Reference); len(references) <= fewCommands && len(vars) > anyOrderWillDo {
		return append(references, slices.DeleteFunc(vars, portfolio.Member(references))...)
	}
	return vars
}

// storesBesideSignals returns vars with each state that only stores a signal right after it.
// A step then renames such states without changing their order, which takes linear time.
func (d *Designer) storesBesideSignals(vars []circuit.Lit, rules circuit.Substitution) (order []circuit.Lit) {
	isSignal := portfolio.Member(d.Having(vars, wiring.Input, wiring.External, wiring.Disturbance))
	stores, others := map[circuit.Lit][]circuit.Lit{}, []circuit.Lit{}
	for _, v := range vars {
		if rule, isState := rules[v]; isState && isSignal(rule.Positive()) {
			stores[rule.Positive()] = append(stores[rule.Positive()], v)
		} else {
			others = append(others, v)
		}
	}
	for _, v := range others {
		order = append(append(order, v), stores[v]...)
	}
	return order
}

// passOrderOn is deferred by a game that began with the order first, and may be cut short.
func (g *Outcome) passOrderOn(first []circuit.Lit) {
	if !slices.Equal(first, g.Order()) {
		states, order := g.Designer.Having(g.Order(), wiring.State), g.Designer.StateOrder
		*order = order.With(states)
		order.Learn(states)
	}
}

// jointOrder returns the orders of plans one after the other. A variable that several have
// stays with the first, so a wide requirement does not tear the outputs' parts apart.
func jointOrder(plans []plan) (order []circuit.Lit) {
	seen := map[circuit.Lit]bool{}
	for _, p := range plans {
		for _, v := range p.order {
			if !seen[v] {
				seen[v], order = true, append(order, v)
			}
		}
	}
	return order
}
