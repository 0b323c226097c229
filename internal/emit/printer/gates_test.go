package printer_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/randlogic"
)

func TestRulesThatFailTheirProofGiveWayToGates(t *testing.T) {
	const states = "state X: -3..4, T: 2..5, t1, B; X' = 0; T' = 2; t1' = 0; B' = 0\n"
	for seed := range uint64(20) {
		p := read(t, "input U: -2..1, On, Twin\n"+states).Fork()
		f := &plant.Feedback{Plant: p, Region: circuit.True, Callable: circuit.True}
		f.K = randlogic.Build(rand.New(rand.NewPCG(seed, 0)), p.Circuit, p.X, len(p.U), 12)
		f.K[len(f.K)-2] = circuit.Constant(seed%2 == 0)
		// No text in which two inputs have one name can be read back.
		p.Inputs = append(slices.Clone(p.Inputs[:len(p.U)-1]), "On")

		lines := printer.FeedbackOrGates(f)
		last := len(lines) - 1
		lines[last] = strings.Replace(lines[last], "On", "Twin", 1)
		got := read(t, fmt.Sprintln(states, "output U: -2..1, On, Twin\n", strings.Join(lines, "\n")))
		if !slices.Equal(randlogic.TruthTables(got.Circuit.Cone(got.Y...), got.X), randlogic.TruthTables(p.Circuit.Cone(f.K...), p.X)) {
			t.Fatalf("seed %d: these are not the feedback:\n%s", seed, strings.Join(lines, "\n"))
		}
	}
}
