package engine

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"

	"bcnc/internal/bdd"
	"bcnc/internal/circuit"
	"bcnc/internal/limit"
	"bcnc/internal/table"
)

// A Set of states is a conjunction of factors that share no variable. The
// empty list is every state.
type Set []circuit.Lit

// Empty reports whether s has no state.
func (s Set) Empty() bool { return slices.Contains(s, circuit.False) }

// mostUnpeeled variables make a diagram that costs less than peeling does.
const mostUnpeeled = 14

// mostTabulated is the most variables of a function that is made from its table.
const mostTabulated = 28

// unitsOf separates the factors of s that fix one variable from the rest.
func (e *Engine) unitsOf(s Set) (units, rest []circuit.Lit) {
	for _, factor := range s {
		if e.c.Gate(factor.Node()).Op == circuit.Var {
			units = append(units, factor)
		} else {
			rest = append(rest, factor)
		}
	}
	return units, rest
}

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
		if e.kind != Table && len(t.Inputs) > 0 && len(t.cone.Leaves) > mostUnpeeled {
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

	group := groupRoots(e.cone(slices.Concat(care, passing)...), func(circuit.Lit) bool { return true })
	old, added := make([]Set, group.count), make([]Set, group.count)
	for i, g := range group.ofRoot {
		if i < len(care) {
			old[g] = append(old[g], care[i])
		} else {
			added[g] = append(added[g], passing[i-len(care)])
		}
	}
	for g := range group.count {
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
	methods := []method{
		{run: func() bool {
			d := e.diagram(t.Problem, t.cone)
			f = d.Export(e.c, d.failing().Not())[0]
			return true
		}},
		{handicap: 3, run: func() bool {
			d := e.cutDiagram(t.Problem, t.cone)
			if d != nil {
				f = e.Reduce(d.Export(e.c, d.failing().Not())[0])
			}
			return d != nil
		}},
	}
	if cost := unrolledCost(t); cost < limit.Unbounded {
		states := len(t.cone.Leaves) - len(t.Inputs) - len(t.Goals)
		methods = append(methods, tableMethod(tabulatedCost(cost, states), func() {
			f = e.tabulated(e.unroll(t.Problem).cone).Not()
		}))
	} else {
		cover := e.cover(t)
		methods = append(methods, tableMethod(tabulatedCost(cover.Cost(), len(cover.States)), func() {
			f = e.fromTable(cover.States, cover.Missed(e.budget)).Not()
		}))
	}
	e.race(t.cone, methods...)
	return f
}

// intersect returns old ∧ added as a set, and whether it is smaller than old.
func (e *Engine) intersect(old, added Set) (both Set, smaller bool) {
	if len(added) == 0 {
		return old, false
	}
	before := e.c.AndAll(old...)
	after := e.c.And(before, e.c.AndAll(added...))
	cone := e.cone(after, before)
	e.race(cone,
		method{run: func() bool {
			m := e.newManager(cone)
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
		tableMethod(tabulatedCost(2*table.Cost(len(cone.Gates), len(cone.Leaves)), len(cone.Leaves)), func() {
			both = Set{e.tabulated(cone)}
			_, smaller = table.Find(e.budget, e.cone(e.c.And(before, after.Not())))
		}),
	)
	return slices.DeleteFunc(both, func(f circuit.Lit) bool { return f == circuit.True }), smaller
}

// Exists returns ∃vars f.
func (e *Engine) Exists(f circuit.Lit, vars []circuit.Lit) circuit.Lit {
	set, _ := e.Narrow(Problem{Inputs: vars, Allowed: []circuit.Lit{f}})
	return e.c.AndAll(set...)
}

// Reduce returns f as a reduced diagram, which reads only the variables that f
// depends on.
func (e *Engine) Reduce(f circuit.Lit) (reduced circuit.Lit) {
	cone := e.cone(f)
	e.race(cone,
		method{run: func() bool {
			m := e.newManager(cone)
			root := m.Build(cone)[0]
			e.learnOrder(m)
			reduced = m.Export(e.c, root)[0]
			return true
		}},
		tableMethod(tabulatedCost(table.Cost(len(cone.Gates), len(cone.Leaves)), len(cone.Leaves)), func() {
			reduced = e.tabulated(cone)
		}),
	)
	return reduced
}

// Compact returns f, or its diagram if that is smaller and quickly built. It does
// not try for fewer than so many gates.
func (e *Engine) Compact(f circuit.Lit, gates int) circuit.Lit {
	if cone := e.cone(f); cone.Size() >= gates {
		e.budget.Try(1<<12+64*int64(cone.Size()), func() {
			m := bdd.New(e.budget, cone.Support())
			if root := m.Build(cone)[0]; m.Size(root) < cone.Size() {
				if reduced := m.Export(e.c, root)[0]; e.cone(reduced).Size() < cone.Size() {
					f = reduced
				}
			}
		})
	}
	return f
}

// tabulatedCost adds to the cost of a scan that of making a circuit of its table.
func tabulatedCost(scan int64, variables int) int64 {
	if variables > mostTabulated || scan >= limit.Unbounded {
		return limit.Unbounded
	}
	return scan + 1<<variables/8
}

// tabulated returns the first root of cone, rebuilt from its truth table.
func (e *Engine) tabulated(cone *circuit.Cone) circuit.Lit {
	vars := cone.Support()
	slices.Reverse(vars) // the first variable met goes on top
	return e.fromTable(vars, table.Tabulate(e.budget, cone, vars))
}

func (e *Engine) fromTable(vars []circuit.Lit, entries table.Bits) circuit.Lit {
	return e.c.FromTable(vars, func(i int) bool {
		if i%1024 == 0 {
			e.budget.Spend(int64(min(1024, 1<<len(vars))) / 8)
		}
		return entries.Get(i)
	})
}

// Count returns how many assignments to so many variables, which include all
// that s reads, lie in s.
func (e *Engine) Count(s Set, variables int) *big.Int {
	total := big.NewInt(1)
	for _, factor := range s {
		cone := e.cone(factor)
		var count *big.Int
		e.race(cone,
			method{run: func() bool {
				m := e.newManager(cone)
				count = m.Count(m.Build(cone)[0])
				return true
			}},
			tableMethod(tabulatedCost(table.Cost(len(cone.Gates), len(cone.Leaves)), len(cone.Leaves)), func() {
				ones := 0
				for _, word := range table.Tabulate(e.budget, cone, cone.Support()) {
					ones += bits.OnesCount64(word)
				}
				count = big.NewInt(int64(ones >> max(6-len(cone.Leaves), 0))) // a short table repeats
			}),
		)
		total.Mul(total, count)
		variables -= len(cone.Leaves)
	}
	return total.Lsh(total, uint(variables))
}

// Member returns a state of s, which must not be empty: the same on every run.
func (e *Engine) Member(s Set) circuit.Assignment {
	state := circuit.Assignment{}
	for _, factor := range s {
		cone := e.cone(factor)
		e.race(cone,
			method{run: func() bool {
				m := e.newManager(cone)
				maps.Copy(state, m.Pick(m.Build(cone)[0]))
				return true
			}},
			tableMethod(table.Cost(len(cone.Gates), len(cone.Leaves)), func() {
				first, _ := table.Find(e.budget, cone)
				maps.Copy(state, first)
			}),
		)
	}
	return state
}
