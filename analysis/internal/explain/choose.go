package explain

import (
	"maps"
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// This file picks the single states and moves that a witness is made of.

// prefer returns the part of set that meets each of wishes in turn, leaving out any
// wish that would empty it.
func (g *lostGame) prefer(set bdd.Ref, wishes ...bdd.Ref) bdd.Ref {
	for _, wish := range wishes {
		if both := g.And(set, wish); both != bdd.False {
			set = both
		}
	}
	return set
}

// at returns set with the values of point put in.
func (g *lostGame) at(point circuit.Assignment, set bdd.Ref) bdd.Ref {
	return g.Restrict(set, g.cube(point))
}

// cube returns the values that point gives to the part's variables.
func (g *lostGame) cube(point circuit.Assignment) bdd.Ref {
	values := make([]circuit.Lit, 0, len(g.Part.Vars))
	for _, v := range g.Part.Vars {
		if value, chosen := point[v]; chosen {
			values = append(values, v.Is(value))
		}
	}
	return g.Cube(values...)
}

// choose extends point to the part's variables of some roles, so that it can lie in set.
func (g *lostGame) choose(point circuit.Assignment, set bdd.Ref, wanted ...wiring.Role) {
	set = g.at(point, set)
	g.explainer.Must(set != bdd.False, "a move in a witness")
	picked := g.Pick(set)
	for _, v := range g.explainer.Having(g.Part.Vars, wanted...) {
		if _, chosen := point[v]; !chosen {
			point[v] = picked[v]
		}
	}
}

// wholeState extends a state of the part to one of the plant, and to an initial one if there
// are any. A hidden state has played no part in the choice, and is chosen again.
func (g *lostGame) wholeState(point circuit.Assignment) []bool {
	e := g.explainer
	for _, x := range g.Part.Hidden {
		delete(point, x)
	}
	state := e.complete(point, e.All(wiring.Start, wiring.StateRange)).Values(e.X)
	e.Must(!slices.Contains(e.Circuit.Eval(point.Set(e.X, state), e.All(wiring.Start, wiring.StateRange)...), false), "a first state")
	return state
}

// under returns functions with all the values of point put in.
func (e *explainer) under(point circuit.Assignment, functions ...circuit.Lit) []circuit.Lit {
	return e.Engine.Cone(functions...).Build(e.Circuit, func(v circuit.Lit) circuit.Lit {
		if value, chosen := point[v]; chosen {
			return circuit.Constant(value)
		}
		return v
	})
}

// complete extends point so that it meets conditions, if it can, and returns it.
func (e *explainer) complete(point circuit.Assignment, conditions []circuit.Lit) circuit.Assignment {
	rest := e.Circuit.AndAll(e.under(point, conditions...)...)
	if !e.Circuit.Eval(nil, rest)[0] {
		if more, found := e.Engine.Satisfy(rest); found {
			maps.Copy(point, more)
		}
	}
	return point
}

// step completes a part's choices to a step of the whole plant, and takes that step
// by the plant's own rules. It returns the next state.
func (e *explainer) step(point circuit.Assignment) (Step, circuit.Assignment) {
	fix := func(vars ...[]circuit.Lit) {
		all := slices.Concat(vars...)
		point.Set(all, point.Values(all))
	}
	e.complete(point, e.All(wiring.StateRange))
	fix(e.X)
	// The rest of the world waives nothing if it can, since that command can be held.
	calm := e.All(wiring.Request, wiring.Assumption)
	for _, when := range e.under(point, e.Waived...) {
		if when != circuit.True {
			calm = append(calm, when.Not())
		}
	}
	e.complete(e.complete(point, calm), e.All(wiring.Request, wiring.Assumption))
	fix(e.Refs, e.E, e.W)
	e.complete(point, e.All(wiring.InputRange, wiring.Requirement))
	e.Must(!slices.Contains(e.Circuit.Eval(point, e.All(wiring.StateRange, wiring.Request, wiring.Assumption)...), false), "a step of a witness")
	step := Step{point.Values(e.X), point.Values(e.Refs), point.Values(e.E), point.Values(e.U), point.Values(e.W)}
	return step, make(circuit.Assignment, len(point)).Set(e.X, e.NextState(point))
}
