package sample

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/testkit/randlogic"
)

func TestDrawsMeetTheirConditionsAndMissNoSolution(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		c := circuit.New()
		vars, states, noise := c.NewVars(4), c.NewVars(2), c.NewVars(4)
		conditions := randlogic.Functions(t, c, slices.Concat(vars, states), 3, 20)
		drawn := c.Cone(Gates(budget, c, conditions, vars, noise)...)
		values := randlogic.TruthTables(drawn, slices.Concat(noise, states))
		meets := randlogic.TruthTables(c.Cone(c.AndAll(conditions...)), slices.Concat(vars, states))[0]
		for given := range len(meets) {
			state := given &^ 15
			got := state
			for k, table := range values {
				got |= int(table[given]-'0') << k
			}
			possible := slices.Contains([]byte(meets[state:state+16]), '1')
			if possible && meets[got] != '1' || meets[given] == '1' && got != given {
				t.Fatalf("case %06b gives %06b, where the solutions are %s", given, got, meets)
			}
		}
	})
}

func TestUnrelatedConditionsAreDrawnInLinearEffort(t *testing.T) {
	effort := func(count int) (spent int64) {
		c := circuit.New()
		vars := c.NewVars(2 * count)
		var requests, ranges []circuit.Lit // of integers in 0..2
		for bits := range slices.Chunk(vars, 2) {
			requests, ranges = append(requests, c.Or(bits[0], bits[1])), append(ranges, c.And(bits[0], bits[1]).Not())
		}
		if err := limit.Run(t.Context(), 0, nil, func(budget *limit.Budget) {
			Gates(budget, c, slices.Concat(requests, ranges), vars, c.NewVars(len(vars)))
			spent = budget.Spent()
		}); err != nil {
			t.Fatal(err)
		}
		return spent
	}
	if few, many := effort(200), effort(2000); many > 15*few {
		t.Errorf("200 integers take %d steps, and 2000 take %d", few, many)
	}
}
