package proof

import (
	"errors"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file proves arrival by writing a whole run out as one circuit. Under a dose, constants
// spread through such a circuit as it is built, so it stays small where sets of states do not.

// unrolled reports whether a bound on the steps to settle comes with nothing to step through.
func (k *checker) unrolled() bool {
	return k.Doses && !k.Plant.Chance() && k.Plant.Waived == nil && len(k.Hints.Approach)+len(k.Hints.Countdowns.Approach) == 0
}

// proveUnrolled shows for such a bound that y = v after the stated steps, whatever the signals are.
func (k *checker) proveUnrolled() error {
	if !k.unrolled() {
		return nil
	}
	p, reached := k.Plant, circuit.True
	for i, y := range p.Y {
		reached = k.c.And(reached, k.c.Iff(y, k.V[i]))
	}
	everything := make([]int, len(p.X))
	for i := range everything {
		everything[i] = i
	}
	after := k.after(nil, [][]int{everything}, make([]int, k.SettleSteps), reached)
	late := slices.Concat(p.InRange(p.States, p.X), p.InRange(p.Outputs, k.V), p.Requested(k.V), one(k.Region), one(after.Not()))
	if _, found := k.solver.SatisfyRun(k.c.AndAll(late...)); found {
		return errors.New("the outputs take longer to settle than stated")
	}
	return nil
}

// resets reports whether the picks of stages lead from every state into their first set.
func (k *checker) resets(stages plant.Stages) bool {
	p := k.Plant
	groups := make([][]int, len(p.Async.Moves))
	for i, x := range p.Async.Moves {
		groups[i] = append(plant.Positions([]plant.Variable{x}), p.Memory...)
	}
	missed := k.after(stages.Given, groups, stages.Picks, stages.Sets[0]).Not()
	_, found := k.solver.Satisfy(k.c.AndAll(append(p.InRange(p.States, p.X), missed)...))
	return !found
}

// after returns that a set holds once the closed loop has moved some groups of states, one
// group a step, under references that have the given literals. The outside signals of each
// step are new variables.
func (k *checker) after(given []circuit.Lit, groups [][]int, steps []int, set circuit.Lit) circuit.Lit {
	p, now := k.Plant, circuit.Substitution{}
	for _, v := range given {
		now[v.Positive()] = circuit.Constant(!v.Negated())
	}
	rules := k.solver.Substitute(circuit.Substitution{}.Bind(p.U, k.solver.Substitute(now, k.K...)), p.Rules()...)
	signals, cones := slices.Concat(p.E, p.W[:p.NamedW()]), make([]*circuit.Cone, len(groups))
	for _, g := range steps {
		if cones[g] == nil {
			var own []circuit.Lit
			for _, i := range groups[g] {
				own = append(own, rules[i])
			}
			cones[g] = k.solver.Cone(own...)
		}
		k.budget.Spend(int64(len(cones[g].Gates)))
		for j, next := range cones[g].Build(k.c, now.Bind(signals, k.c.NewVars(len(signals))).Of) {
			now[p.X[groups[g][j]]] = next
		}
	}
	return k.solver.Substitute(now.Bind(signals, k.c.NewVars(len(signals))), set)[0]
}

// setsOf returns the sets of all stages.
func setsOf(parts []plant.Stages) (sets []circuit.Lit) {
	for _, stages := range parts {
		sets = append(sets, stages.Sets...)
	}
	return sets
}

// stagesAreSound reports whether picks can be made, and literals are given only where they
// are references that are held.
func (k *checker) stagesAreSound() bool {
	async := k.Plant.Async
	return !slices.ContainsFunc(k.Hints.Chance.Startup, func(s plant.Stages) bool { return s.Given != nil || s.Picks != nil }) &&
		!slices.ContainsFunc(k.Hints.Chance.Approach, func(s plant.Stages) bool {
			return slices.ContainsFunc(s.Given, func(v circuit.Lit) bool { return !slices.Contains(k.V, v.Positive()) }) ||
				s.Picks != nil && (async == nil || slices.ContainsFunc(s.Picks, func(i int) bool { return i < 0 || i >= len(async.Moves) }))
		})
}
