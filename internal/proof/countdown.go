package proof

import (
	"errors"
	"maps"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file proves a bound on steps whose layers come as one function of their number.
// The claim that a step goes from layer k to layer k-1 then has k as a free variable, so
// its cost follows the bits of the bound and not its size.

// A descent is a bound on steps: so many of them lead from any state of a set into goal.
// No step may leave that set, which other claims show.
type descent struct {
	failure    string
	from, goal circuit.Lit
	steps      int
	layers     []circuit.Lit
	countdowns []plant.Countdown

	// The goal and the layers may read the externals. Those of the next step are renamed
	// by later, and keep to held.
	later circuit.Substitution
	held  []circuit.Lit
}

// layerClaims claims that each step comes one layer nearer to the goal, so far as the
// countdowns do not see to that. The layers may take fewer steps than the bound: what holds
// after some steps from any state of the set holds after more steps too.
func (k *checker) layerClaims(d descent) []claim {
	ended := circuit.True
	for _, countdown := range d.countdowns {
		ended = k.c.And(ended, countdown.At(k.c, 0))
	}
	inner := d.layers[min(1, len(d.layers)):min(d.steps, len(d.layers))]
	layers := slices.Concat(one(k.c.Implies(ended, d.goal)), inner, one(circuit.True))
	var claims []claim
	for n := 1; n < len(layers); n++ {
		nearer := k.advance(k.solver.Substitute(d.later, layers[n-1])...)
		claims = append(claims, claim{d.failure, append(one(layers[n]), d.held...), nearer})
	}
	return claims
}

// countDown proves that the stated steps lead into layer 0 of each countdown.
func (k *checker) countDown(step []circuit.Lit) error {
	var descents []descent
	if len(k.Hints.Countdowns.Startup) > 0 {
		descents = append(descents, k.wayIn())
	}
	if len(k.Hints.Countdowns.Approach) > 0 {
		descents = append(descents, k.approach())
	}
	for _, d := range descents {
		given := k.newPremises(k.solver.Factors(slices.Concat(step, one(d.from), d.held)))
		for _, countdown := range d.countdowns {
			if !k.countsDown(given, d, countdown) {
				return errors.New(d.failure)
			}
			k.budget.Answered(portfolio.Diagrams)
		}
	}
	return nil
}

// countsDown reports whether the set lies in the layer for the bound, and each step from
// a layer but the first goes to the one before it.
func (k *checker) countsDown(given *premises, d descent, countdown plant.Countdown) bool {
	// The values after the step get variables of their own. Putting the rules into the
	// layers instead would repeat the controller at every node.
	later, isRead := circuit.Substitution{}, portfolio.Member(k.solver.Support(countdown.Layer))
	maps.Copy(later, d.later)
	becomes := func(bits, next []circuit.Lit) circuit.Lit {
		all := circuit.True
		for i, bit := range bits {
			if isRead(bit) {
				later[bit] = k.c.NewVar()
				all = k.c.And(all, k.c.Iff(later[bit], next[i]))
			}
		}
		return all
	}
	zero, lessOne := circuit.True, []circuit.Lit{}
	for _, bit := range countdown.Count {
		lessOne, zero = append(lessOne, k.c.Xor(bit, zero)), k.c.And(zero, bit.Not())
	}
	var stepping []circuit.Lit
	for _, x := range k.Plant.Variables(k.Plant.States) {
		if rule := becomes(plant.Bits(x, k.Plant.X), plant.Bits(x, k.Plant.Next)); rule != circuit.True {
			stepping = append(stepping, rule)
		}
	}
	stepping = append(stepping, k.c.And(zero.Not(), becomes(countdown.Count, lessOne)))
	stepping = k.solver.Substitute(circuit.Substitution{}.Bind(k.Plant.U, k.K), stepping...)
	sets := []circuit.Lit{countdown.At(k.c, d.steps), countdown.Layer, k.solver.Substitute(later, countdown.Layer)[0]}

	var order []circuit.Lit
	for _, v := range countdown.Order {
		if order = append(order, v); later.Of(v) != v {
			order = append(order, later[v])
		}
	}
	holdsUnder := func(premise circuit.Lit) bool {
		cone := k.solver.Cone(slices.Concat(sets, one(premise), stepping)...)
		m := bdd.New(k.budget, k.beneath(order, cone.Support()))
		m.Trust(bdd.Tuned)
		built := m.Build(cone)
		first, now, next, premises := built[0], built[1], built[2], built[3]
		steps := premises
		for _, rule := range built[4:] {
			m.Tidy(steps)
			steps = m.And(steps, rule)
		}
		return m.Disjoint(premises, first.Not()) && m.Disjoint(m.And(steps, now), next.Not())
	}
	near := given.near(k.c.And(countdown.Layer, k.c.AndAll(stepping...)))
	return holdsUnder(near) || near != given.whole && holdsUnder(given.whole)
}

// beneath returns vars with those that order lists at the bottom, in that order.
func (k *checker) beneath(order, vars []circuit.Lit) []circuit.Lit {
	position := make(map[circuit.Lit]int, len(order))
	for i, v := range order {
		position[v] = i + 1
	}
	if k.solver.Arrange != nil {
		vars = k.solver.Arrange(vars)
	}
	slices.SortStableFunc(vars, func(a, b circuit.Lit) int { return position[a] - position[b] })
	return vars
}

// countsAreOwn reports whether each countdown reads only the given variables, and a
// count that is no variable of the plant.
func (k *checker) countsAreOwn(countdowns []plant.Countdown, readable ...[]circuit.Lit) bool {
	return !slices.ContainsFunc(countdowns, func(c plant.Countdown) bool {
		return !k.areFree(k.V, c.Count) || !k.readsOnly(one(c.Layer), slices.Concat(readable...), c.Count)
	})
}
