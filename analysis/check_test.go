package analysis_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bcnc/analysis"
	_ "bcnc/internal/testkit/seeded"
)

func (e *explicit) meets(definition analysis.Definition, i, j int) bool {
	if definition == analysis.Trajectory {
		return e.trajectory(i, j)
	}
	return e.oneStep(i, j, definition == analysis.Weak)
}

// pairable reports whether outputs i and later can each have an unused input.
func (e *explicit) pairable(definition analysis.Definition, i, used int) bool {
	for j := 0; j < e.m && i < e.p; j++ {
		if used>>j&1 == 0 && e.meets(definition, i, j) && e.pairable(definition, i+1, used|1<<j) {
			return true
		}
	}
	return i == e.p
}

func (e *explicit) xi(i int) (xi [4][2]bool) {
	for x, row := range e.next {
		for u, next := range row {
			xi[2*(1-e.y[x]>>i&1)+1-e.y[next]>>i&1][1-u>>i&1] = true
		}
	}
	return xi
}

func (e *explicit) requireCounterexample(t tester, definition analysis.Definition, c *analysis.Counterexample) {
	i, a, b := c.Channel, c.Runs[0], c.Runs[1]
	for _, r := range c.Runs {
		x := pack(r.State)
		for _, u := range r.Inputs {
			x = e.next[x][pack(u)]
		}
		if r.Before != unpack(e.y[pack(r.State)], e.p)[i] || r.After != unpack(e.y[x], e.p)[i] {
			t.Fatalf("the plant does not make the run %+v", r)
		}
	}
	agree := slices.EqualFunc(a.Inputs, b.Inputs, func(u, w []bool) bool { return u[i] == w[i] })
	valid := a.Before == b.Before && len(a.Inputs) == 1 && (agree || definition == analysis.OneStep)
	if definition == analysis.Trajectory {
		valid = agree && slices.Equal(a.State, b.State)
	}
	if !valid || agree == (a.After == b.After) {
		t.Fatalf("%+v does not break definition %d", c, definition)
	}
}

func requireCheck(t tester, text string, definition analysis.Definition) (decoupled bool) {
	net := fromText(t, text)
	e := tabulate(net)
	for name, engine := range engines {
		v, err := analysis.Check(context.Background(), net, analysis.CheckOptions{Options: analysis.Options{Engine: engine}, Definition: definition})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		decoupled = true
		for i, channel := range v.Channels {
			want := analysis.Channel{Decoupled: e.meets(definition, i, i), Xi: e.xi(i)}
			if decoupled = decoupled && want.Decoupled; channel != want {
				t.Fatalf("%s: channel %d is %v, want %v", name, i, channel, want)
			}
		}
		if v.Decoupled != decoupled || (v.Pairing != nil) != (!decoupled && e.pairable(definition, 0, 0)) {
			t.Fatalf("%s: wrong verdict or pairing in %+v", name, v)
		}
		if !decoupled {
			e.requireCounterexample(t, definition, v.Counterexample)
		}
		for i, j := range v.Pairing {
			if !e.meets(definition, i, j) || slices.Index(v.Pairing, j) != i {
				t.Fatalf("%s: the pairing %v fails", name, v.Pairing)
			}
		}
	}
	return decoupled
}

func TestCheckAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := drawModel(t, true, false)
		for _, definition := range []analysis.Definition{analysis.OneStep, analysis.Weak, analysis.Trajectory} {
			requireCheck(t, text, definition)
		}
	})
}

// A leak that takes longer to show than induction looks.
func TestLateLeak(t *testing.T) {
	text := "A' = U1 ^ D40\nB' = U2\nD1' = U2\noutput A, B\n"
	for k := 2; k <= 40; k++ {
		text += fmt.Sprintf("D%d' = D%d\n", k, k-1)
	}
	v, err := analysis.Check(t.Context(), fromText(t, text), analysis.CheckOptions{Definition: analysis.Trajectory})
	if err != nil || v.Decoupled || len(v.Counterexample.Runs[0].Inputs) != 41 {
		t.Errorf("got %+v, %v; want runs of 41 steps", v, err)
	}
}

// Proposition 1 as printed rejects a constant output.
func TestConstantOutputIsWeaklyDecoupled(t *testing.T) {
	const text = "X' = U\nY = X & !X"
	if !requireCheck(t, text, analysis.Weak) || requireCheck(t, text, analysis.OneStep) {
		t.Error("a constant output meets Definition 2 and not Definition 1")
	}
}
