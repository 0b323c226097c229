package paper

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/randlogic"
)

func TestProposition2IsFalse(t *testing.T) {
	for _, text := range []string{
		"X1' = X2 & U; X2' = X2; Y = X1",
		"input U; X1' = X2; X2' = X2; Y = X1",
		"input U1, U2; X1' = X2; X2' = U2; Y1 = X1; Y2 = X2",
	} {
		if m := ok(Compute(t.Context(), sealed.Open(load(text)))); HasZeroColumn(m.Bar) || m.Clash == nil {
			t.Errorf("%s: K̄ is %v, and the clash %v", text, m.Bar, m.Clash)
		}
	}
}

// TestClashAgainstDefinition2 draws a feedback from K̄ and tries it.
func TestClashAgainstDefinition2(t *testing.T) {
	seen := make(map[bool]int)
	for seed := range uint64(500) {
		random, c := rand.New(rand.NewPCG(seed, 0)), circuit.New()
		p := &plant.Plant{Circuit: c, U: c.NewVars(random.IntN(4)), X: c.NewVars(1 + random.IntN(3))}
		p.Next = randlogic.Build(random, c, slices.Concat(p.U, p.X), len(p.X), 6)
		p.Y = randlogic.Build(random, c, p.X, 1+random.IntN(2), 2)
		p.Inputs, p.States, p.Outputs = p.FreshNames("U", len(p.U)), p.FreshNames("X", len(p.X)), p.FreshNames("Y", len(p.Y))
		m := ok(Compute(t.Context(), p))
		if HasZeroColumn(m.Bar) {
			continue
		}
		decoupled, next := true, make(map[[3]int]int) // by output, its value and its reference
		for column, inputs := range Ones(m.Bar...) {
			x, v, u := column>>len(p.Y)+1, matrices.Values(column%(1<<len(p.Y))+1, len(p.Y)), inputs[random.IntN(len(inputs))]
			for i, h := range m.H {
				key, value := [3]int{i, h.Col(x), map[bool]int{true: 1}[v[i]]}, h.Col(m.L.Col((u-1)<<len(p.X)+x))
				decoupled = decoupled && (next[key] == 0 || next[key] == value)
				next[key] = value
			}
		}
		if seen[decoupled]++; decoupled != (m.Clash == nil) {
			t.Fatalf("seed %d: decoupled is %v, but the clash is %v", seed, decoupled, m.Clash)
		}
	}
	if seen[true] < 20 || seen[false] < 20 {
		t.Errorf("too few cases of one kind: %v", seen)
	}
}
