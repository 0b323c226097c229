package engine

import (
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/enumerate"
	"bcnc/internal/model/portfolio"
)

// mostUnpeeled variables make a diagram that costs less than peeling does.
const mostUnpeeled = 14

// Narrow returns the states of p.Care at which p has no miss, and whether that
// leaves any out.
func (e *Engine) Narrow(p Problem) (narrowed Set, changed bool) {
	if e.order == nil {
		e.PreferOrder(nil)
	}
	p, narrowed = e.assumingUnits(p)
	care := p.Care
	p.Care = nil
	var passing []circuit.Lit
	for _, t := range e.tasks(p) {
		rest := []*task{t}
		if e.Kind != Table && len(t.Inputs) > 0 && len(t.cone.Leaves) > mostUnpeeled {
			rest, _ = e.peelTask(t)
		}
		for _, part := range rest {
			switch f := e.passing(part); f {
			case circuit.False:
				return Set{circuit.False}, true
			case circuit.True:
			default:
				passing = append(passing, f)
			}
		}
	}

	group := e.Cone(slices.Concat(care, passing)...).GroupRoots(func(circuit.Lit) bool { return true })
	old, added := make([]Set, group.Count), make([]Set, group.Count)
	for i, g := range group.OfRoot {
		if i < len(care) {
			old[g] = append(old[g], care[i])
		} else {
			added[g] = append(added[g], passing[i-len(care)])
		}
	}
	for g := range group.Count {
		factors, smaller := e.intersect(old[g], added[g])
		narrowed, changed = append(narrowed, factors...), changed || smaller
		if factors.Empty() {
			break
		}
	}
	return narrowed, changed
}

// passing returns the states at which t has no miss.
func (e *Engine) passing(t *task) (f circuit.Lit) {
	switch {
	case t.direct():
		return circuit.True
	case len(t.Inputs) == 0 && len(t.Goals) == 0:
		return e.c.AndAll(t.Allowed...)
	}
	if f, ok := e.passingByBuckets(t); ok {
		return f
	}
	methods := []portfolio.Method{
		{Name: portfolio.Diagrams, Run: func() bool {
			d := e.diagram(t.Problem, t.cone)
			f = d.Export(e.c, d.failing().Not())[0]
			return true
		}},
		{Name: portfolio.CutPoints, Handicap: 3, Run: func() bool {
			d := e.cutDiagram(t.Problem, t.cone)
			if d != nil {
				f = e.Reduce(d.Export(e.c, d.failing().Not())[0])
			}
			return d != nil
		}},
	}
	if cost := unrolledCost(t); cost < limit.Unbounded {
		states := len(t.cone.Leaves) - len(t.Inputs) - len(t.Goals)
		methods = append(methods, portfolio.TableMethod(tabulatedCost(cost, states), func() {
			f = e.tabulated(e.unroll(t.Problem).cone).Not()
		}))
	} else {
		cover := e.cover(t)
		methods = append(methods, portfolio.TableMethod(tabulatedCost(cover.Cost(), len(cover.States)), func() {
			f = e.fromTable(cover.States, cover.Missed(e.budget)).Not()
		}))
	}
	e.Race(t.cone, methods...)
	return f
}

// intersect returns old ∧ added as a set, and whether it is smaller than old.
func (e *Engine) intersect(old, added Set) (both Set, smaller bool) {
	if len(added) == 0 {
		return old, false
	}
	before := e.c.AndAll(old...)
	after := e.c.And(before, e.c.AndAll(added...))
	cone := e.Cone(after, before)
	e.Race(cone,
		portfolio.Method{Name: portfolio.Diagrams, Run: func() bool {
			m := e.NewManager(cone)
			roots := m.Build(cone)
			e.learnOrder(m)
			if both, smaller = old, roots[0] != roots[1]; roots[0] == bdd.False {
				both = Set{circuit.False}
			} else if smaller {
				both = m.Implied(roots[0])
				both = append(both, m.Export(e.c, m.Restrict(roots[0], m.Cube(both...)))...)
			}
			return true
		}},
		portfolio.TableMethod(tabulatedCost(2*enumerate.Cost(len(cone.Gates), len(cone.Leaves)), len(cone.Leaves)), func() {
			both = Set{e.tabulated(cone)}
			_, smaller = enumerate.Find(e.budget, e.Cone(e.c.And(before, after.Not())))
		}),
	)
	return slices.DeleteFunc(both, func(f circuit.Lit) bool { return f == circuit.True }), smaller
}

// Exists returns ∃vars f.
func (e *Engine) Exists(f circuit.Lit, vars []circuit.Lit) circuit.Lit {
	set, _ := e.Narrow(Problem{Inputs: vars, Allowed: []circuit.Lit{f}})
	return e.c.AndAll(set...)
}
