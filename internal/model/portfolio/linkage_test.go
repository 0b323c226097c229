package portfolio

import (
	"slices"
	"testing"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
)

// The given order lists all requests, then all grants, then all flags. Every part reads the clock.
func TestLinkedPutsEachPartTogether(t *testing.T) {
	const parts = 9
	c := circuit.New()
	clock, idle, requests, grants, flags := c.NewVar(), c.NewVar(), c.NewVars(parts), c.NewVars(parts), c.NewVars(parts)
	rules, conditions := circuit.Substitution{}, []circuit.Lit{}
	for i := range parts {
		rules[flags[i]] = c.Mux(clock, requests[i], flags[i])
		conditions = append(conditions, c.Implies(grants[i], c.Or(requests[i], flags[i])))
	}
	order := slices.Concat([]circuit.Lit{clock, idle}, requests, grants, flags)
	var linked []circuit.Lit
	limit.Within(limit.Unbounded, func(budget *limit.Budget) { linked = Linked(budget, c, order, rules, conditions) })

	if !slices.Equal(slices.Sorted(slices.Values(linked)), order) {
		t.Fatalf("%v is no order of %v", linked, order)
	}
	for i := range parts {
		at := []int{slices.Index(linked, requests[i]), slices.Index(linked, grants[i]), slices.Index(linked, flags[i])}
		if slices.Max(at)-slices.Min(at) != 2 {
			t.Errorf("part %d is at %v", i, at)
		}
	}
}
