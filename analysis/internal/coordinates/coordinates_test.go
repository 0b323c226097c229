package coordinates

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/analysis/internal/engine"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/randlogic"
)

// randomOutputs returns part of an invertible map, which shares the states
// equally. Half the time, one or two of the outputs are then spoiled.
func randomOutputs(random *rand.Rand) *plant.Plant {
	c := circuit.New()
	p := &plant.Plant{Circuit: c, X: c.NewVars(3 + random.IntN(5))}
	z := slices.Clone(p.X)
	for range random.IntN(7) {
		k := random.Perm(len(z))
		a, b, other := z[k[0]], z[k[1]], z[k[2]]
		switch random.IntN(3) {
		case 0:
			z[k[0]] = c.Xor(a, b)
		case 1:
			z[k[0]] = c.Xor(a, c.And(b, other.Not()))
		case 2:
			z[k[0]], z[k[1]] = c.Mux(other, a, b), c.Mux(other, b, a)
		}
	}
	p.Y = z[:1+random.IntN(len(z))]
	for range random.IntN(4) - 1 {
		spoiled := randlogic.Build(random, c, p.X[random.IntN(len(p.X)):], 1, 4)[0]
		if at := random.IntN(len(p.Y) + 1); at < len(p.Y) {
			p.Y[at] = spoiled
		} else {
			p.Y = append(p.Y, spoiled)
		}
	}
	return p
}

// Small limits on ranking force the pivots and the search on small plants.
func TestAgainstEnumeration(t *testing.T) {
	outcomes := make(map[string]int)
	for seed := range uint64(3000) {
		p := randomOutputs(rand.New(rand.NewPCG(seed, 0)))
		err := limit.Run(t.Context(), 0, nil, func(budget *limit.Budget) {
			ch, all := newChange(p, engine.New(p.Circuit, p.X, engine.Kind(seed%3), budget), budget)
			ch.solve(all, []int{0, 3, 4, mostRanked}[seed%4])
			outcome, err := compare(p, ch)
			if outcomes[outcome]++; err != nil {
				budget.Fail(err)
			}
		})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
	for _, outcome := range []string{"unequal", "complete", "counted"} {
		if outcomes[outcome] < 20 {
			t.Errorf("too few cases were %s: %v", outcome, outcomes)
		}
	}
}

func compare(p *plant.Plant, ch *Change) (outcome string, err error) {
	n := len(p.X)
	eval := func(x []bool, roots []circuit.Lit) []bool {
		return p.Circuit.Eval(circuit.Assignment{}.Set(p.X, x), roots...)
	}
	forward, backward := ch.Maps()
	counts := make(map[string]int64)
	for index := range 1 << n {
		x := matrices.Values(index+1, n)
		y, z := eval(x, p.Y), eval(x, forward)
		if !slices.Equal(eval(z, backward), x) || !slices.Equal(eval(z, ch.Outputs()), y) {
			return "", fmt.Errorf("the change loses the state %v, or its outputs", x)
		}
		counts[fmt.Sprint(y)]++
	}
	equal := true
	for index := range 1 << len(p.Y) {
		y := matrices.Values(index+1, len(p.Y))
		want := counts[fmt.Sprint(y)]
		if got := ch.Count(y).Int64(); got != want {
			return "", fmt.Errorf("%v has %d states, not %d", y, want, got)
		}
		equal = equal && want<<len(p.Y) == 1<<n
	}
	switch scarce := ch.Scarce(); {
	case equal != (scarce == nil), !equal && (ch.Complete() || counts[fmt.Sprint(scarce)]<<len(p.Y) >= 1<<n):
		return "", fmt.Errorf("the counts are %v, but the scarce vector is %v", counts, scarce)
	case !equal:
		return "unequal", nil
	case ch.Complete():
		return "complete", nil
	}
	return "counted", nil
}
