package proof

import (
	"errors"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file proves arrival with probability 1. No step leaves a finite set of states, and
// from each of them chance can lead to the target, whatever the rest of the world does.
// So the chance to arrive within a fixed number of steps is bounded away from 0, at every
// state that a run can come to. Every part of the plant keeps its target once it is there,
// so all have arrived together in the end.

// staysIn claims that the next state is in set. An asynchronous plant has that shown a
// transition at a time, by proveChance.
func (k *checker) staysIn(failure string, set circuit.Lit) claim {
	if k.Plant.Async != nil {
		return claim{}
	}
	return claim{failure, nil, k.advance(set)}
}

// whenPicked claims that the rules give each output its reference. A step then leaves an output
// as it is or settles it, and has a chance to settle it: that is either slow promise.
func (k *checker) whenPicked() claim {
	p := k.Plant
	goals := k.solver.Substitute(circuit.Substitution{}.Bind(p.X, p.Rules()), p.Y...)
	for i, y := range goals {
		goals[i] = k.c.Or(p.Waiver(i), k.c.Iff(y, k.V[i]))
	}
	return claim{"an output may never settle, as its rule misses its reference", nil, goals}
}

const (
	leavesRegion   = "the next state is outside the region"
	leavesCallable = "the next state is not callable"
)

// proveChance shows what the claims about one step leave out if the plant has chance.
func (k *checker) proveChance() error {
	p := k.Plant
	if !p.Chance() {
		return nil
	}
	slow := k.Promise.Slow() && len(p.Y) > 0 && !k.Hints.WhenPicked
	if !slow && k.StartupSteps == 0 && (p.Async == nil || k.Region == circuit.True) {
		return nil
	}
	m := k.newChain()
	exists := m.build(p.InRange(p.States, p.X)...)
	requested := m.build(slices.Concat(p.InRange(p.Outputs, k.V), p.Requested(k.V))...)
	region, callable := m.Pin(m.And(exists, m.build(k.Region))), m.Pin(m.And(exists, m.build(k.Callable)))

	// Before the promise begins, and for the sets to be kept, the references change at will.
	m.setWorld(requested, slices.Concat(p.E, k.V))
	if p.Async != nil && !m.keeps(region, m.build(k.Region)) {
		return errors.New(leavesRegion)
	}
	if k.StartupSteps > 0 {
		if p.Async != nil && !m.keeps(callable, m.build(k.Callable)) {
			return errors.New(leavesCallable)
		}
		if !m.arrives(callable, region, k.Hints.Chance.Startup, func(set circuit.Lit) bdd.Ref { return m.build(set) }) {
			return errors.New("the start-up may never end")
		}
	}
	if !slow {
		return nil
	}

	// While a command is held, the externals may be any that waive the same outputs.
	var same, reached []circuit.Lit
	for i, y := range p.Y {
		same = append(same, k.c.Iff(m.waived[p.Waiver(i)], p.Waiver(i)))
		reached = append(reached, k.c.Or(m.waived[p.Waiver(i)], k.c.Iff(y, k.V[i])))
	}
	held := m.build(append(same, p.InRange(p.Externals, p.E)...)...)
	m.setWorld(held, p.E)
	underCommand := func(set circuit.Lit) bdd.Ref { return m.Pin(m.AndExists(held, m.build(set), m.picked)) }
	asked := m.Pin(m.And(m.And(region, requested), m.Exists(held, m.picked)))
	if !m.arrives(asked, m.build(reached...), k.Hints.Chance.Approach, underCommand) {
		return errors.New("the outputs may never settle")
	}
	return nil
}

// arrives reports whether each run within care, which no step leaves, comes to stay in
// target with probability 1. Any sets will do as stages, as nothing is assumed of them.
func (m *chain) arrives(care, target bdd.Ref, parts []plant.Stages, build func(circuit.Lit) bdd.Ref) bool {
	var goals []bdd.Ref
	for _, stages := range parts {
		if len(stages.Sets) == 0 {
			return false
		}
		elsewhere := m.c.AndAll(stages.Given...).Not()
		lower := build(m.c.Or(elsewhere, stages.Sets[0]))
		if goals = append(goals, lower); !m.keeps(m.Pin(m.And(care, lower)), lower) {
			return false
		}
		if stages.Picks != nil {
			if !m.resets(stages) {
				return false
			}
			continue
		}
		mark := m.Mark()
		for _, stage := range slices.Concat(stages.Sets[1:], one(circuit.True)) {
			upper := build(m.c.Or(elsewhere, stage))
			if !m.leads(m.Pin(m.And(care, upper)), lower) {
				return false
			}
			m.Release(mark)
			lower = m.Pin(upper)
		}
	}
	return m.Disjoint(m.AndAll(append(goals, care)...), target.Not())
}

// keeps reports whether every step from start, which lies within set, leads into set.
func (m *chain) keeps(start, set bdd.Ref) bool {
	for _, t := range m.transitions {
		m.Tidy()
		if stays := m.after(t, set); stays != set && !m.Disjoint(start, m.underFeedback(m.AndExists(m.world, stays.Not(), m.unseen))) {
			return false
		}
	}
	return true
}

// leads reports whether chance can lead from every state of start into set. That takes
// one step, unless the plant is asynchronous.
func (m *chain) leads(start, set bdd.Ref) bool {
	for !m.Disjoint(start, set.Not()) {
		if m.Plant.Async != nil {
			if set = m.saturate(start, set); m.Disjoint(start, set.Not()) {
				break
			}
		}
		into := bdd.False
		for _, t := range m.transitions {
			into = m.Or(into, m.after(t, set))
			m.Tidy(set, into)
		}
		larger := m.Or(set, m.And(start, m.perhaps(into)))
		if larger == set {
			return false
		}
		set = larger
	}
	return true
}

// perhaps returns the states at which some random value makes f true, whatever else the
// world may pick.
func (m *chain) perhaps(f bdd.Ref) bdd.Ref {
	spoilt := m.AndExists(m.Exists(m.world, m.random), m.AndExists(m.world, f, m.random).Not(), m.unseen)
	return m.Exists(m.underFeedback(spoilt), m.picked).Not()
}

// saturate adds to set states of start from which single transitions lead into it, until
// it covers start. After a transition adds some, only those that it reads or that read it
// are tried again, the lowest in the order first.
func (m *chain) saturate(start, set bdd.Ref) bdd.Ref {
	defer m.Release(m.Mark())
	whole := m.Pin(m.Or(start, set))
	due := map[*transition]bool{}
	active := slices.DeleteFunc(slices.Clone(m.transitions), func(t *transition) bool {
		due[t] = true
		return len(t.states) == 1 && m.Disjoint(start, m.Xor(t.first, m.after(t, t.first)))
	})
	for set != whole {
		var t *transition
		for _, other := range active {
			if due[other] && (t == nil || m.Top(other.first) > m.Top(t.first)) {
				t = other
			}
		}
		if t == nil {
			break
		}
		m.Tidy(set)
		into := m.after(t, set)
		if due[t] = false; into == set {
			continue
		}
		if !t.closed {
			into = m.perhaps(into)
		}
		larger := m.Or(set, m.And(start, into))
		if larger != set {
			for _, other := range t.neighbours {
				due[other] = true
			}
		}
		set = larger
	}
	return set
}
