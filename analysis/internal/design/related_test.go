package design

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/workspace"
	"bcnc/analysis/internal/workspace/workspacetest"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// varied returns p with some of its statements or outputs changed at random.
func varied(p *plant.Plant, random *rand.Rand) *plant.Plant {
	p = new(*p)
	switch harm := p.E[0].Is(random.IntN(2) == 0); random.IntN(5) {
	case 0:
		p.Assume = []circuit.Lit{harm.Not()}
	case 1:
		p.Waived = []circuit.Lit{circuit.False, circuit.False}
		p.Waived[random.IntN(2)] = harm
	case 2:
		i := random.IntN(2)
		p.Outputs, p.Y = p.Outputs[i:i+1], p.Y[i:i+1]
	case 3:
		p.Require = []circuit.Lit{p.U[0].Not()}
	}
	return p
}

func TestRelatedDesignsAgreeWithFreshOnes(t *testing.T) {
	random, answers := rand.New(rand.NewPCG(1, 2)), map[string]bool{}
	answer := func(d *Designer) string {
		f, loss, err := d.Design()
		if f != nil {
			return fmt.Sprint(f.Delays)
		}
		return fmt.Sprint(loss != nil && loss.Reason == Unaffected, err)
	}
	for range 60 {
		one := func(options ...string) string { return options[random.IntN(len(options))] + "\n" }
		text := "input U1, U2\nexternal E\noutput A, B\n" + one("A' = U1", "A' = C", "A' = C & E", "A' = E ? U1 : C", "A' = A") +
			one("B' = U2", "B' = U2 | E", "B' = U2 & C", "B' = U1") + one("C' = U1", "C' = C", "C' = U1 & E")
		err := workspacetest.Run(t, text, engine.Auto, func(w *workspace.Workspace) {
			first := New(w, promise.Spec{})
			for range 16 {
				p, asked := varied(w.Plant, random), promise.Spec{Delay: random.IntN(2) == 0, Region: random.IntN(2) == 0, MaxDelay: 4}
				got, want := answer(first.Related(w.On(p), asked)), answer(New(w.On(p), asked))
				if answers[want] = true; got != want {
					t.Errorf("got %s, want %s, under %+v for a variant of:\n%s", got, want, asked, text)
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if len(answers) < 6 {
		t.Errorf("the plants give only the answers %v", answers)
	}
}
