package proof

import (
	"errors"
	"maps"
	"slices"

	"bcnc/internal/model/circuit"
)

// This file hands claims to the solver in pieces that it can manage. Each step
// keeps their meaning, or only leaves out premises.

// batch is how many goals go to the solver at once, which spreads the cost of a call.
const batch = 8

// An obligation is one goal of a claim.
type obligation struct {
	failure              string
	goal                 circuit.Lit
	shared, local, facts *premises // those of all the claims, its own claim's, and the derived ones
}

// establish proves claims under some premises that they share.
func (k *checker) establish(given []circuit.Lit, claims []claim) error {
	if len(k.Hints.Cases) == 0 {
		return k.establishWith(k.controls, given, claims)
	}
	var known []circuit.Lit
	for _, c := range append(slices.Clip(k.Hints.Cases), circuit.True) {
		holding := append(slices.Clip(known), c)
		if err := k.establishWith(k.assuming(holding, k.controls), slices.Concat(given, holding), claims); err != nil {
			return err
		}
		known = append(known, c.Not())
	}
	return nil
}

// assuming returns functions with true in place of each of some conditions, which may be gates.
func (k *checker) assuming(conditions, functions []circuit.Lit) []circuit.Lit {
	values := circuit.Substitution{}
	for _, c := range conditions {
		if !c.IsConstant() {
			values[c.Positive()] = circuit.Constant(!c.Negated())
		}
	}
	return k.c.ConeAbove(func(n circuit.Node) bool { _, known := values[n.Lit()]; return known }, functions...).Build(k.c, values.Of)
}

// establishWith is establish for controls that equal the feedback under the premises.
func (k *checker) establishWith(controls, given []circuit.Lit, claims []claim) error {
	// A variable that the premises fix becomes a constant, in the controller too.
	given, units := k.solver.Factors(given), circuit.Substitution{}
	for _, premise := range given {
		if k.c.Gate(premise.Node()).Op == circuit.Var {
			units[premise.Positive()] = circuit.Constant(!premise.Negated())
		}
	}
	roots := slices.Concat(given, k.facts)
	if len(units) > 0 {
		controls = k.solver.Substitute(units, controls...)
	}
	for _, c := range claims {
		roots = append(append(roots, c.when...), c.goals...)
	}
	roots = k.solver.Sweep(k.solver.Substitute(maps.Clone(units).Bind(k.Plant.U, controls), roots...))
	take := func(count int) []circuit.Lit {
		taken := roots[:count]
		roots = roots[count:]
		return k.solver.Factors(taken)
	}

	shared := k.newPremises(take(len(given)))
	facts := k.newPremises(take(len(k.facts)))
	var open []obligation
	for _, c := range claims {
		local := k.newPremises(take(len(c.when)))
		for _, goal := range take(len(c.goals)) {
			if !shared.has(goal) && !local.has(goal) && !facts.has(goal) {
				open = append(open, obligation{c.failure, goal, shared, local, facts})
			}
		}
	}
	if len(open) == 0 {
		return nil
	}
	return k.discharge(open, units)
}

// discharge asks the solver for a case that breaks an obligation.
func (k *checker) discharge(open []obligation, units circuit.Substitution) error {
	goals, near := make([]circuit.Lit, len(open)), make([]circuit.Lit, len(open))
	for i, o := range open {
		goals[i], near[i] = o.goal, k.c.AndAll(o.shared.near(o.goal), o.local.near(o.goal), o.facts.near(o.goal))
	}
	// Obligations that share most of their gates are cheaper to prove together.
	size, middle := batch, len(open)/2
	if len(open) > batch && k.solver.Cone(slices.Concat(goals, near)...).Size() < batch*k.solver.Cone(goals[middle], near[middle]).Size() {
		size = len(open)
	}
	for first := 0; first < len(open); first += size {
		end := min(first+size, len(open))
		if _, found := k.solver.Satisfy(k.anyFault(near[first:end], goals[first:end])); !found {
			continue
		}
		// A case counts only under all the premises, and with the real controller.
		var faults []circuit.Lit
		for _, o := range open[first:end] {
			faults = append(faults, k.c.AndAll(o.shared.whole, o.local.whole, o.goal.Not()))
		}
		faults = k.solver.Substitute(units, k.solver.Substitute(k.values, faults...)...)
		if at, found := k.solver.Satisfy(k.c.OrAll(faults...)); found {
			return errors.New(open[first+slices.Index(k.c.Eval(at, faults...), true)].failure)
		}
	}
	return nil
}

// anyFault returns that some goal is false where its premise is true. A long run of
// goals with one premise meets it once. They are joined pairwise, since adding them to
// a diagram one by one can take quadratic time.
func (k *checker) anyFault(premises, goals []circuit.Lit) circuit.Lit {
	var all func(goals []circuit.Lit) circuit.Lit
	all = func(goals []circuit.Lit) circuit.Lit {
		if len(goals) == 1 {
			return goals[0]
		}
		return k.c.And(all(goals[:len(goals)/2]), all(goals[len(goals)/2:]))
	}
	fault := circuit.False
	for len(goals) > 0 {
		run := 1
		for run < len(goals) && premises[run] == premises[0] {
			run++
		}
		if run <= batch {
			run = 1
		}
		fault = k.c.Or(fault, k.c.And(premises[0], all(goals[:run]).Not()))
		premises, goals = premises[run:], goals[run:]
	}
	return fault
}
