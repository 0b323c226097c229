package portfolio

import (
	"math/rand/v2"
	"testing"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
)

func TestSweepCancelsADenseLayerOfSums(t *testing.T) {
	random, c := rand.New(rand.NewPCG(1, 2)), circuit.New()
	vars := c.NewVars(100)
	// The same sums are made twice: by row operations, and from the variables in order.
	sums, rows := append([]circuit.Lit(nil), vars...), make([][100]bool, len(vars))
	for i := range rows {
		rows[i][i] = true
	}
	for range 2000 {
		i, j := random.IntN(len(vars)), random.IntN(len(vars))
		if i != j {
			sums[i] = c.Xor(sums[i], sums[j])
			for k := range rows[i] {
				rows[i][k] = rows[i][k] != rows[j][k]
			}
		}
	}
	var differences []circuit.Lit
	for i, row := range rows {
		direct := circuit.False
		for k, has := range row {
			if has {
				direct = c.Xor(direct, vars[k])
			}
		}
		differences = append(differences, c.Xor(sums[i], direct))
	}
	// No sample tells this from false, so only the algebra keeps them apart.
	rare := c.Xor(c.Xor(sums[0], c.AndAll(vars...)), c.Xor(sums[0], differences[0]))
	err := limit.Run(t.Context(), 0, nil, func(b *limit.Budget) {
		swept := New(c, nil, Auto, b).Sweep(append(differences, rare))
		for i, l := range swept {
			if (l == circuit.False) != (i < len(differences)) {
				t.Errorf("root %d became %d", i, l)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
