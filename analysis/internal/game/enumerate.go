package game

import (
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/enumerate"
)

// mostEnumerated variables make a truth table of 32 MiB.
const mostEnumerated = 28

// forceByEnumeration is Force on the truth table of one step. Diagrams only store
// the sets between steps. Of the disturbances in helping, some value is enough.
func (a *Arena) forceByEnumeration(duty Duty, target bdd.Ref, helping []circuit.Lit) bdd.Ref {
	c := a.Circuit
	lits := a.Lits(bdd.Ref(duty), target, a.assumed, a.possible, a.Exists(a.assumed, a.Cube(helping...)))
	good := c.And(lits[0], c.Implies(lits[4], c.And(lits[2], c.Substitute(a.Rules, lits[1])[0])))
	cone := c.Cone(c.Implies(lits[3], good))

	// The last to be picked take the lowest bits of a case's number.
	vars, ends := []circuit.Lit{}, [4]int{}
	read := cone.Support()
	for i, picked := range [][]circuit.Lit{helping, a.Disturbances, a.Inputs, a.Externals} {
		for _, v := range picked {
			if k := slices.Index(read, v); k >= 0 {
				vars, read = append(vars, v), slices.Delete(read, k, k+1)
			}
		}
		ends[i] = len(vars)
	}
	if vars = append(vars, read...); len(vars) > mostEnumerated {
		a.budget.Fail(limit.Errorf("a step of the plant reads %d variables, too many for the table engine (at most %d with outside signals or a slow promise); use Options.Engine Auto",
			len(vars), mostEnumerated))
	}
	table := enumerate.Tabulate(a.budget, cone, vars)

	all := func(first, bits, step int, holds func(int) bool) bool {
		for i := first; i < first+1<<bits; i += 1 << step {
			if !holds(i) {
				return false
			}
		}
		return true
	}
	helped := table.Get
	if ends[0] > 0 {
		helped = func(i int) bool { return !all(i, ends[0], 0, func(i int) bool { return !table.Get(i) }) }
	}
	fails := func(i int) bool { return !all(i, ends[1], ends[0], helped) }
	answered := func(i int) bool { return !all(i, ends[2], ends[1], fails) }
	var build func(k, first int) bdd.Ref
	build = func(k, first int) bdd.Ref {
		if k < ends[3] {
			a.budget.Spend(1 + 1<<ends[3]/32)
			return bdd.True.Is(all(first, ends[3], ends[2], answered))
		}
		return a.Mux(a.Var(vars[k]), build(k-1, first|1<<k), build(k-1, first))
	}
	return build(len(vars)-1, 0)
}
