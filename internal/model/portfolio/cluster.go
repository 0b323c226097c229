package portfolio

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// This file splits a choice of inputs, under conditions and costs, into pieces that can be
// looked at apart. It only suggests a split; whoever uses one must show that it is enough.

// Narrow is the most inputs of a condition that does not tie many parts together, and the
// most readers of an input that does not.
const Narrow = 16

// A Choice is some conditions and some bits of cost, with the inputs that they read.
type Choice struct {
	Inputs     []circuit.Lit
	Conditions []circuit.Lit
	Costs      []int // positions in the list of all cost bits, ascending
}

// Independent splits conditions and costs into choices that share no input. It leaves out
// whatever reads none.
func (s *Solver) Independent(inputs, conditions, costs []circuit.Lit) []Choice {
	cone := s.Cone(slices.Concat(conditions, costs)...)
	group := cone.GroupRoots(Member(inputs))
	choices := make([]Choice, group.Count)
	for i, g := range group.OfRoot {
		if i < len(conditions) {
			choices[g].Conditions = append(choices[g].Conditions, conditions[i])
		} else {
			choices[g].Costs = append(choices[g].Costs, i-len(conditions))
		}
	}
	for _, u := range inputs {
		if g, read := group.OfLeaf[u]; read {
			choices[g].Inputs = append(choices[g].Inputs, u)
		}
	}
	return slices.DeleteFunc(choices, func(c Choice) bool { return len(c.Inputs) == 0 })
}

// Tight reports whether a choice is best taken as a whole: it has few inputs, or a bit of
// cost, such as one of a sum, that reads many.
func (s *Solver) Tight(c Choice, costs []circuit.Lit) bool {
	isInput := Member(c.Inputs)
	return len(c.Inputs) <= Narrow || slices.ContainsFunc(c.Costs, func(j int) bool {
		return len(slices.DeleteFunc(s.Support(costs[j]), func(v circuit.Lit) bool { return !isInput(v) })) > Narrow
	})
}

// A Star is a choice of many like parts that only a few things tie together, such as tanks
// on one pump.
type Star struct {
	Parts []Choice      // their Inputs leave out the hubs
	Hubs  []circuit.Lit // inputs that many conditions read
	Ties  []circuit.Lit // conditions that read many inputs, or only hubs

	HubCosts []int // the cost bits that read only hubs
}

// Star returns the parts that are left of a choice without its hubs and ties.
func (s *Solver) Star(c Choice, costs []circuit.Lit) Star {
	var star Star
	isInput, readers := Member(c.Inputs), map[circuit.Lit]int{}
	inputsOf := func(f circuit.Lit) []circuit.Lit {
		return slices.DeleteFunc(s.Support(f), func(v circuit.Lit) bool { return !isInput(v) })
	}
	reads := make([][]circuit.Lit, len(c.Conditions))
	for i, f := range c.Conditions {
		reads[i] = inputsOf(f)
		for _, u := range reads[i] {
			readers[u]++
		}
	}
	isOwn := func(u circuit.Lit) bool { return readers[u] <= Narrow }
	var narrow, own, bits []circuit.Lit
	for _, u := range c.Inputs {
		if isOwn(u) {
			own = append(own, u)
		} else {
			star.Hubs = append(star.Hubs, u)
		}
	}
	for i, f := range c.Conditions {
		if len(reads[i]) <= Narrow && slices.ContainsFunc(reads[i], isOwn) {
			narrow = append(narrow, f)
		} else {
			star.Ties = append(star.Ties, f)
		}
	}
	for _, j := range c.Costs {
		if bits = append(bits, costs[j]); !slices.ContainsFunc(inputsOf(costs[j]), isOwn) {
			star.HubCosts = append(star.HubCosts, j)
		}
	}
	star.Parts = s.Independent(own, narrow, bits)
	for _, part := range star.Parts {
		for k, j := range part.Costs {
			part.Costs[k] = c.Costs[j]
		}
	}
	return star
}
