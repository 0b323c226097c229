package compile

import (
	"slices"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/resolve"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A note is a courtesy, so the search for it is bounded: it tries every case
// of a rule that reads at most maxTriedVars variables, and evaluates about
// maxTriedGates gates in all. Past that, an input counts as having an effect.
const (
	maxTriedVars  = 12
	maxTriedGates = 30_000
)

func noteIdleInputs(model *resolve.Model, p *plant.Plant, sink diag.Sink) {
	notes := model.Diags()
	effective := effectiveInputs(p)
	for i, v := range p.Variables(p.Inputs) {
		if input := model.Inputs[i]; !slices.ContainsFunc(plant.Bits(v, p.U), func(u circuit.Lit) bool { return effective[u.Node()] }) {
			notes.Remark(diagnostic.Note, model.Pos(input), func() string {
				return "input " + model.Show(input) + " has no effect: no next state depends on it"
			})
		}
	}
	notes.Deliver(sink)
}

// effectiveInputs marks the node of every input that may change a next state.
// An input left unmarked is proved to change none.
func effectiveInputs(p *plant.Plant) []bool {
	c := p.Circuit
	effective, readsInput := make([]bool, c.Len()), make([]bool, c.Len())
	for _, u := range p.U {
		readsInput[u.Node()] = true
	}
	for n := range readsInput {
		if g := c.Gate(circuit.Node(n)); g.Op >= circuit.And {
			readsInput[n] = readsInput[g.A.Node()] || readsInput[g.B.Node()]
		}
	}

	budget := maxTriedGates
	if c.Len() > budget {
		budget = 0 // even one cone could be too much
	}
	for _, next := range p.Rules() {
		if !readsInput[next.Node()] {
			continue
		}
		if budget > 0 {
			cone := c.Cone(next)
			budget -= len(cone.Gates)
			if len(cone.Leaves) <= maxTriedVars {
				for _, leaf := range cone.Leaves {
					if n := cone.Source[leaf]; readsInput[n] && !effective[n] {
						effective[n] = mayChange(cone, leaf, &budget)
					}
				}
				continue
			}
		}
		effective[next.Node()] = true
	}

	// Whatever an untried rule or a requirement reads may have an effect.
	for _, requirement := range p.Require {
		effective[requirement.Node()] = true
	}
	for n, marked := range slices.Backward(effective) {
		if g := c.Gate(circuit.Node(n)); marked && g.Op >= circuit.And {
			effective[g.A.Node()], effective[g.B.Node()] = true, true
		}
	}
	return effective
}

// mayChange is false only if flipping leaf changes the cone's root in no case.
func mayChange(cone *circuit.Cone, leaf circuit.Node, budget *int) bool {
	words := cone.NewWords()
	for index := range max(1, uint64(1)<<len(cone.Leaves)/64) {
		if *budget -= 2 * len(words); *budget < 0 {
			return true
		}
		for k, n := range cone.Leaves {
			words[n] = circuit.Counting(k, index)
		}
		cone.Eval(words)
		before := words.Of(cone.Roots[0])
		words[leaf] = ^words[leaf]
		cone.Eval(words)
		if words.Of(cone.Roots[0]) != before {
			return true
		}
	}
	return false
}
