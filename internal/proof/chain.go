package proof

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// A chain is the closed loop of a plant with chance, as decision diagrams. A step of an
// asynchronous plant is one of its transitions, so no diagram reads the pick.
type chain struct {
	*checker
	*bdd.Manager
	waived map[circuit.Lit]circuit.Lit // a variable for the condition of each waiver

	transitions []*transition
	inputs      []circuit.Lit // each after those that its choice reads
	choices     []bdd.Ref

	assumed        bdd.Ref
	world          bdd.Ref // that, and whatever else limits the world
	picked         bdd.Ref // the cube of what the world picks before the controller
	unseen, random bdd.Ref // the cubes of W, and of its random part
}

// A transition moves some states by their rules.
type transition struct {
	*bdd.Composer
	states     []circuit.Lit
	first      bdd.Ref // the first of them
	closed     bool    // it reads nothing but states
	neighbours []*transition
}

// newChain returns the chain of the states that bear on the outputs, or on a set of the
// guarantee or its hints.
func (k *checker) newChain() *chain {
	p := k.Plant
	m := &chain{checker: k, waived: map[circuit.Lit]circuit.Lit{circuit.False: circuit.False}}
	w := p.W[:p.NamedW()]
	vars := k.solver.Support(slices.Concat(p.Y, p.Rules(), p.X, p.E, p.U, w, k.V)...)
	if k.solver.Arrange != nil {
		vars = k.solver.Arrange(vars)
	}
	for _, when := range p.Waived {
		if _, known := m.waived[when]; !known {
			m.waived[when] = k.c.NewVar()
			beside := slices.IndexFunc(vars, portfolio.Member(k.solver.Support(when)))
			vars = slices.Insert(vars, beside+1, m.waived[when])
		}
	}
	m.Manager = bdd.New(k.budget, vars)
	m.Trust(trustedNodes)
	m.unseen, m.random = m.Pin(m.Cube(w...)), m.Pin(m.Cube(w[min(p.FirstRandom(), len(w)):]...))
	m.assumed = m.build(slices.Concat(p.Assume, p.InRange(p.Externals, p.E), p.InRange(p.Disturbances[:len(w)], w))...)
	m.buildRules()
	return m
}

// trustedNodes is the size up to which the designer's order is not sifted again.
const trustedNodes = 1 << 17

func (m *chain) buildRules() {
	p := m.Plant
	// An input that is a constant goes straight into the rules.
	constant, definitions := circuit.Substitution{}, circuit.Substitution{}.Bind(p.U, m.K)
	for i, u := range p.U {
		if m.K[i].IsConstant() {
			constant[u] = m.K[i]
		}
	}
	definitions.Bind(p.X, m.solver.Substitute(constant, p.Rules()...))
	inputs := p.U
	if m.sequenced() {
		inputs = nil
		for _, w := range m.Hints.Sequence {
			inputs, definitions[w.Var] = append(inputs, w.Var), w.Definition
		}
	}

	needed := map[circuit.Lit]bool{}
	roots := slices.Concat(p.Y, one(m.Region), one(m.Callable), setsOf(m.Hints.Chance.Approach), setsOf(m.Hints.Chance.Startup))
	for len(roots) > 0 {
		read := m.solver.Support(roots...)
		roots = nil
		for _, v := range read {
			if definition, defined := definitions[v]; defined && !needed[v] {
				needed[v], roots = true, append(roots, definition)
			}
		}
	}
	among := func(vars []circuit.Lit) []circuit.Lit {
		return slices.DeleteFunc(slices.Clone(vars), func(v circuit.Lit) bool { return !needed[v] })
	}
	m.inputs = among(inputs)
	m.choices = m.Build(m.solver.Cone(definitions.All(m.inputs)...))
	states, rules := among(p.X), map[circuit.Lit]bdd.Ref{}
	for i, rule := range m.Build(m.solver.Cone(definitions.All(states)...)) {
		rules[states[i]] = rule
	}
	if p.Async == nil {
		m.addTransitions([][]circuit.Lit{states}, rules)
		return
	}

	// Memory moves with each state, and alone if a state is picked that does not matter.
	var memory []circuit.Lit
	for _, i := range p.Memory {
		memory = append(memory, among(p.X[i:i+1])...)
	}
	var groups [][]circuit.Lit
	for _, x := range p.Async.Moves {
		if own := among(plant.Bits(x, p.X)); len(own) > 0 {
			groups = append(groups, append(own, memory...))
		}
	}
	if len(groups) < len(p.Async.Moves) || len(groups) == 0 {
		groups = append(groups, memory)
	}
	m.addTransitions(groups, rules)
}

// addTransitions adds one for each group of states. A group that is empty changes nothing.
func (m *chain) addTransitions(groups [][]circuit.Lit, rules map[circuit.Lit]bdd.Ref) {
	movers := map[circuit.Lit][]*transition{}
	for _, states := range groups {
		if len(states) == 0 {
			continue
		}
		t := &transition{Composer: m.NewComposer(), states: states, first: m.Pin(m.Var(states[0])), closed: true}
		for _, x := range states {
			t.Set(x, rules[x])
			movers[x] = append(movers[x], t)
		}
		m.transitions = append(m.transitions, t)
	}
	for _, t := range m.transitions {
		var functions []bdd.Ref
		for _, x := range t.states {
			functions = append(functions, rules[x], m.Var(x))
		}
		for _, v := range m.Support(functions...) {
			t.closed = t.closed && movers[v] != nil
			for _, other := range movers[v] {
				t.neighbours, other.neighbours = append(t.neighbours, other), append(other.neighbours, t)
			}
		}
	}
}

// after returns the choices with which a transition leads into set.
func (m *chain) after(t *transition, set bdd.Ref) bdd.Ref {
	if len(t.states) > 1 {
		return t.Apply(set)
	}
	rule, _ := t.Image(t.states[0])
	return m.Replace(set, t.states[0], rule)
}

// underFeedback returns f with the controller's choice in place of each input.
func (m *chain) underFeedback(f bdd.Ref) bdd.Ref {
	for i, u := range slices.Backward(m.inputs) {
		f = m.Replace(f, u, m.choices[i])
	}
	return f
}

// build returns a conjunction, pinned. Only pinned diagrams outlive it.
func (m *chain) build(conjuncts ...circuit.Lit) bdd.Ref {
	mark := m.Mark()
	all := m.AndAll(m.Build(m.solver.Cone(conjuncts...))...)
	m.Release(mark)
	return m.Pin(all)
}

// setWorld lets the world pick some variables in each step, within a limit and the assumptions.
func (m *chain) setWorld(limit bdd.Ref, picked []circuit.Lit) {
	m.world, m.picked = m.Pin(m.And(m.assumed, limit)), m.Pin(m.Cube(picked...))
}
