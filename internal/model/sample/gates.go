package sample

import (
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// Gates returns a value for each of vars that together meet the conditions, however
// few do. The values are functions of noise, which has a random bit for each of vars,
// and of the other variables of the conditions. Noise that meets them comes back as
// it is, so every solution can be drawn.
//
// This is the parametric form of a relation (Aagaard, Jones and Seger): each variable
// in turn takes its noise, unless that would leave the later ones no solution.
func Gates(budget *limit.Budget, c *circuit.Circuit, conditions, vars, noise []circuit.Lit) []circuit.Lit {
	noiseOf := circuit.Substitution{}.Bind(vars, noise)
	isGiven := func(v circuit.Lit) bool { return noiseOf.Of(v) == v }

	// One relation for all would take time and memory as the square of their number.
	groups := c.Components(conditions, func(v circuit.Lit) bool { return !isGiven(v) })
	if len(groups) == 0 {
		return noise
	}
	cone := c.Cone(slices.Concat(groups...)...)
	order := cone.Support()
	bound := slices.DeleteFunc(slices.Clone(order), isGiven)
	m := bdd.New(budget, slices.Concat(noiseOf.All(bound), order))

	relations, groupOf := make([]bdd.Ref, len(groups)), make(map[circuit.Lit]int, len(order))
	built := m.Build(cone)
	for i, group := range groups {
		relations[i] = bdd.True
		for _, condition := range slices.Backward(built[:len(group)]) {
			relations[i] = m.And(condition, relations[i])
		}
		built = built[len(group):]
		for _, v := range c.Cone(group...).Support() {
			groupOf[v] = i
		}
	}

	// The variable that is drawn last goes first.
	choices, chosen := make(map[circuit.Lit]bdd.Ref, len(bound)), make([]bdd.Ref, len(bound))
	for i, v := range bound {
		relation := &relations[groupOf[v]]
		canRise, canFall := m.Restrict(*relation, m.Var(v)), m.Restrict(*relation, m.Var(v).Not())
		*relation = m.Or(canRise, canFall)
		choices[v], chosen[i] = m.Var(noiseOf[v]), m.Var(v)
		if *relation != bdd.False {
			choices[v] = m.Mux(choices[v], m.Restrict(canRise, *relation), m.Restrict(canFall, *relation).Not())
		}
	}
	return noiseOf.Bind(bound, m.ExportDefined(c, choices, chosen...)).All(vars)
}
