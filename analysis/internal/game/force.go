package game

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// A Duty is what the controller must keep true in every step. It holds for the
// states, externals and inputs at which no assumed disturbance can break it.
type Duty bdd.Ref

// Duty returns the duty to keep all of conjuncts true, pinned.
func (a *Arena) Duty(conjuncts ...circuit.Lit) Duty {
	a.conditions = append(a.conditions, conjuncts...)
	return Duty(a.Pin(a.Surely(a.All(conjuncts...))))
}

// Surely returns the choices under which f holds for every assumed disturbance.
// Where none is assumed, the result may be anything.
func (a *Arena) Surely(f bdd.Ref) bdd.Ref {
	if len(a.Disturbances) == 0 {
		return f
	}
	return a.AndExists(a.assumed, f.Not(), a.disturbances).Not()
}

// Moves returns the states, externals and inputs that keep the duty and surely
// lead into target.
func (a *Arena) Moves(duty Duty, target bdd.Ref, keep ...bdd.Ref) bdd.Ref {
	return a.And(bdd.Ref(duty), a.surelyAhead(target, keep))
}

func (a *Arena) surelyAhead(target bdd.Ref, keep []bdd.Ref) bdd.Ref {
	if a.Async != nil {
		return a.Surely(a.afterSome(target.Not(), keep).Not())
	}
	return a.Surely(a.Ahead(target, keep...))
}

// Force returns the states at which, for all externals, some input keeps the duty
// and leads into target for all disturbances: the controllable predecessor.
// Only pinned sets, target, and those in keep outlive the call.
func (a *Arena) Force(duty Duty, target bdd.Ref, keep ...bdd.Ref) bdd.Ref {
	if a.Enumerate {
		return a.forceByEnumeration(duty, target, nil)
	}
	if a.Async != nil {
		return a.answerable(duty, a.surelyAhead(target, keep))
	}
	a.prepare(target, keep)
	return a.answerable(duty, a.steerable(a.step, bdd.Ref(duty), target))
}

// steerable returns the choices after which step surely leads into target, with some value
// for the inputs that duty does not read. Leaving those out early keeps the diagrams small.
func (a *Arena) steerable(step *bdd.Composer, duty, target bdd.Ref) bdd.Ref {
	if !a.early {
		return a.Surely(step.Apply(target))
	}
	return step.Preimage(target, slices.DeleteFunc(slices.Clone(a.Inputs), portfolio.Member(a.Support(duty))), a.Disturbances)
}

// answerable returns the states at which, for all externals, one of moves keeps the duty.
func (a *Arena) answerable(duty Duty, moves bdd.Ref) bdd.Ref {
	answered := a.AndExists(bdd.Ref(duty), moves, a.inputs)
	return a.AndExists(a.possible, answered.Not(), a.externals).Not()
}

// Stuck returns the states and possible externals at which none of moves is left.
func (a *Arena) Stuck(moves bdd.Ref) bdd.Ref {
	return a.And(a.possible, a.Exists(moves, a.inputs).Not())
}

// At returns f with each of vars fixed to its value in point.
func (a *Arena) At(f bdd.Ref, point circuit.Assignment, vars []circuit.Lit) bdd.Ref {
	lits := make([]circuit.Lit, len(vars))
	for i, v := range vars {
		lits[i] = v.Is(point[v])
	}
	return a.Restrict(f, a.Cube(lits...))
}
