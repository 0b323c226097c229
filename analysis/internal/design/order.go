package design

import (
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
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

// storesBesideSignals returns vars with each state that only stores a signal right after it,
// if the requirements read both. They then mostly compare the two, and a step renames such
// states without changing their order, which takes linear time. An order that already suits
// the requirements is better left as it is.
func (d *Designer) storesBesideSignals(p *Part, rules circuit.Substitution, vars []circuit.Lit) (order []circuit.Lit) {
	read := d.Engine.Support(p.Conditions[wiring.Requirement]...)
	isRead, isSignal := portfolio.Member(read), portfolio.Member(d.Having(read, wiring.Input, wiring.External, wiring.Disturbance))
	stores, others := map[circuit.Lit][]circuit.Lit{}, []circuit.Lit{}
	for _, v := range vars {
		if rule, isState := rules[v]; isState && isRead(v) && isSignal(rule.Positive()) {
			stores[rule.Positive()] = append(stores[rule.Positive()], v)
		} else {
			others = append(others, v)
		}
	}
	if len(stores) == 0 || d.buildsQuickly(p.Conditions[wiring.Requirement], vars) {
		return vars
	}
	for _, v := range others {
		order = append(append(order, v), stores[v]...)
	}
	return order
}

// quickBuild, some 3 ms, is enough for the requirements of most games in a good order.
const quickBuild = 1 << 15

// buildsQuickly reports whether the diagram of a conjunction is small in an order.
func (d *Designer) buildsQuickly(conjuncts, order []circuit.Lit) bool {
	return d.Budget.Try(quickBuild, func() {
		m := bdd.New(d.Budget, order)
		m.Trust(quickBuild)
		m.AndAll(m.Build(d.Circuit.Cone(conjuncts...))...)
	}) == limit.Done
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
