package portfolio

import (
	"math"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
)

// This file orders variables by average-linkage clustering (Sokal and Michener, 1958). In a
// plant of like parts, the wiring lists one kind of signal for all parts, and then the next.
// Sifting moves one variable at a time, and seldom gathers each part's signals from there.

// widestTie is the most variables under a gate that still ties them to each other.
const widestTie = 7

// Linked returns order with the variables side by side that small gates of the rules and
// conditions read together. order must hold all variables of both.
func Linked(budget *limit.Budget, c *circuit.Circuit, order []circuit.Lit, rules circuit.Substitution, conditions []circuit.Lit) []circuit.Lit {
	groups := make(linkage, len(order))
	for i, v := range order {
		groups[i] = group{[]circuit.Lit{v}, map[int]float64{}}
	}
	groups.weigh(budget, ties(budget, c, order, rules, conditions))
	var linked []circuit.Lit
	for first := range groups {
		for len(groups[first].links) > 0 {
			// Two groups that are each other's nearest would be joined by any greedy order.
			a, b := first, groups.nearest(budget, first)
			for next := groups.nearest(budget, b); next != a; next = groups.nearest(budget, b) {
				a, b = b, next
			}
			budget.Spend(int64(len(groups[max(a, b)].links)))
			groups.join(min(a, b), max(a, b))
		}
		linked = append(linked, groups[first].vars...)
	}
	return linked
}

// ties returns, as positions in order, what each small gate reads, and each state with what
// its rule reads if that is small.
func ties(budget *limit.Budget, c *circuit.Circuit, order []circuit.Lit, rules circuit.Substitution, conditions []circuit.Lit) [][]int {
	cone, position := c.Cone(append(rules.All(order), conditions...)...), make(map[circuit.Lit]int, len(order))
	for i, v := range order {
		position[v] = i
	}
	reads := make([][]int, len(cone.Gates)) // nil if they are too many
	for n, g := range cone.Gates {
		budget.Spend(1)
		if a, b := reads[g.A.Node()], reads[g.B.Node()]; n > 0 && g.Op == circuit.Var {
			reads[n] = []int{position[cone.Source[n].Lit()]}
		} else if a != nil && b != nil {
			if both := slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b)))); len(both) <= widestTie {
				reads[n] = both
			}
		}
	}
	for i := range order {
		reads = append(reads, append(slices.Clip(reads[cone.Roots[i].Node()]), i))
	}
	return reads
}

// A linkage holds a group at the position of each variable, until that joins an earlier one.
type linkage []group

type group struct {
	vars  []circuit.Lit
	links map[int]float64 // to other groups, summed over the pairs of their variables
}

// weigh links two variables by their narrowest tie. A variable with many links, such as a
// clock, belongs to no one part, so its links count for less.
func (groups linkage) weigh(budget *limit.Budget, ties [][]int) {
	strength := make([]float64, len(groups))
	for _, tie := range ties {
		budget.Spend(int64(len(tie)*len(tie)) / 4)
		for _, a := range tie {
			for _, b := range tie {
				if weight, old := 1/float64(len(tie)-1), groups[a].links[b]; a != b && weight > old {
					groups[a].links[b], strength[a] = weight, strength[a]+(weight-old)
				}
			}
		}
	}
	for a, g := range groups {
		for b := range g.links {
			g.links[b] /= math.Sqrt(strength[a] * strength[b])
		}
	}
}

// nearest returns the group with the strongest mean link to group a, and the first of equals.
func (groups linkage) nearest(budget *limit.Budget, a int) (nearest int) {
	budget.Spend(int64(len(groups[a].links))/4 + 1)
	strongest := 0.0
	for b, sum := range groups[a].links {
		if mean := sum / float64(len(groups[a].vars)*len(groups[b].vars)); mean > strongest || mean == strongest && b < nearest {
			strongest, nearest = mean, b
		}
	}
	return nearest
}

// join moves group b to the end of group a.
func (groups linkage) join(a, b int) {
	for other, sum := range groups[b].links {
		if delete(groups[other].links, b); other != a {
			groups[a].links[other] += sum
			groups[other].links[a] += sum
		}
	}
	groups[a].vars, groups[b] = append(groups[a].vars, groups[b].vars...), group{}
}
