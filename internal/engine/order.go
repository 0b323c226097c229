package engine

import (
	"slices"

	"bcnc/internal/bdd"
	"bcnc/internal/circuit"
)

// PreferOrder makes later diagrams keep vars in this order, until they find a
// better one. From then on each diagram passes its order to the next, so that
// a set which was small in one is small in the other.
func (e *Engine) PreferOrder(vars []circuit.Lit) {
	e.order = append([]circuit.Lit{circuit.False}, vars...)
}

// newManager returns a manager for the leaves of cone. Their depth-first order
// keeps those that meet in a gate close together.
func (e *Engine) newManager(cone *circuit.Cone) *bdd.Manager {
	support := cone.Support()
	if e.order == nil {
		return bdd.New(e.budget, support)
	}
	e.budget.Spend(int64(len(e.order)))

	// A new variable follows the known one that the walk met last before it.
	known, followers := member(e.order), map[circuit.Lit][]circuit.Lit{}
	leader := e.order[0]
	for _, v := range support {
		if known(v) {
			leader = v
		} else {
			followers[leader] = append(followers[leader], v)
		}
	}
	var merged []circuit.Lit
	for _, v := range e.order {
		merged = append(append(merged, v), followers[v]...)
	}
	e.order = merged
	read := member(support)
	return bdd.New(e.budget, slices.DeleteFunc(slices.Clone(merged), func(v circuit.Lit) bool { return !read(v) }))
}

// learnOrder passes on the order of m, within the places that its variables hold.
func (e *Engine) learnOrder(m *bdd.Manager) {
	if e.order == nil {
		return
	}
	learnt := m.Order()
	held := member(learnt)
	for i, v := range e.order {
		if held(v) {
			e.order[i], learnt = learnt[0], learnt[1:]
		}
	}
}
