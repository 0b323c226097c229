package portfolio

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/sat"
	"bcnc/internal/testkit/randlogic"
)

// A race on a small circuit is always won by its first method, so each is called by itself.
func TestEachMethodSatisfies(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		c := circuit.New()
		vars := c.NewVars(11)
		s := New(c, vars[:7], Symbolic, budget)
		terms := randlogic.Functions(t, c, slices.Concat(vars[7:], randlogic.Functions(t, c, vars[:7], 4, 20)), 6, 40)
		root := c.AndAll(terms...)
		cone := c.Cone(root)
		want := strings.Contains(randlogic.TruthTables(cone, vars)[0], "1")
		require := func(model circuit.Assignment, found bool) {
			if found != want || found && !c.Eval(model, root)[0] {
				t.Fatalf("got %v, %v", model, found)
			}
		}
		require(s.Satisfy(root))
		require(sat.New(cone).Run(budget))
		if !slices.Equal(randlogic.TruthTables(c.Cone(s.Sweep(terms)...), vars), randlogic.TruthTables(c.Cone(terms...), vars)) {
			t.Fatal("sweeping changed a function")
		}
	})
}
