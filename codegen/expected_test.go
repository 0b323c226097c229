package codegen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

func plantOf(t *testing.T, model string) *plant.Plant {
	t.Helper()
	file, err := parser.Parse("k.bcn", []byte(model), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return sealed.Open(net).Fork()
}

func withCode(at circuit.Assignment, vars []circuit.Lit, code int) circuit.Assignment {
	for k, v := range vars {
		at[v] = code>>k&1 != 0
	}
	return at
}

// The next states that are allowed must be just those that some assumed disturbance leads to.
func TestAllowedStepsAreThoseOfSomeDisturbance(t *testing.T) {
	const rules = `input U: 0..2; external E; state A: 1..5, B, C; memory M: 0..2
A' = A + W - U; B' = (B ^ N) & M > 0; C' = E | A == 3; M' = M + U; assume W + N <= A + E
`
	random := rand.New(rand.NewPCG(4, 4))
	for _, more := range []string{"disturbance W, N", "disturbance W: 0..9; random N", "disturbance W: 0..2, N; asynchronous"} {
		p := plantOf(t, rules+more)
		next, allowed := allowedStep(p)
		if allowed.Lenient != nil {
			t.Fatalf("with %s, the test is lenient about %v", more, allowed.Lenient)
		}
		c, now := p.Circuit, slices.Concat(p.X, p.E, p.U)
		possible := c.AndAll(slices.Concat(p.Assume, p.InRange(p.States, p.X), p.InRange(p.Inputs, p.U), p.InRange(p.Disturbances, p.W))...)
		sensed := func(state []bool) string {
			for _, bit := range p.Memory {
				state[bit] = false
			}
			return fmt.Sprint(state)
		}
		for range 40 {
			at, reached := withCode(circuit.Assignment{}, now, random.Int()), make(map[string]bool)
			for w := range 1 << len(p.W) {
				if c.Eval(withCode(at, p.W, w), possible)[0] {
					reached[sensed(c.Eval(at, p.Next...))] = true
				}
			}
			for code := range 1 << len(next) {
				if got := c.Eval(withCode(at, next, code), allowed.Holds)[0]; got != reached[sensed(at.Values(next))] {
					t.Fatalf("with %s, the step from %v to %v is allowed: %v", more, at.Values(now), at.Values(next), got)
				}
			}
		}
	}
}

func TestRandomSignalsAreDrawnByTheirWeights(t *testing.T) {
	p := plantOf(t, "input U; random R: 0..2 with 0.7, 0.2999999, 0.0000001; state X: 0..2; X' = R + U")
	drawn, noise := weighted(p, p.Circuit.NewVars(len(p.W)))
	var counts [4]float64
	for code := range 1 << len(noise) {
		counts[p.Random[0].Value(p.Circuit.Eval(withCode(circuit.Assignment{}, noise, code), drawn...))]++
	}
	if math.Abs(counts[0]/1024-0.7) > 0.002 || counts[2] != 1 || counts[3] != 0 {
		t.Errorf("the values are drawn %v times", counts)
	}
}
