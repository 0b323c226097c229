package codegen_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"bcnc/codegen"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

func TestLongBoundsKeepTestsShort(t *testing.T) {
	f := machine(t, "mixer", "--steady-state", "--rest")
	var test, proof, bench strings.Builder
	if err := cmp.Or(codegen.CTest(&test, controller(f), codegen.Options{}), codegen.AIGERProof(&proof, controller(f), true), codegen.VerilogTest(&bench, controller(f), codegen.Options{})); err != nil {
		t.Fatal(err)
	}
	if most := max(test.Len(), proof.Len(), bench.Len()); f.SettleSteps != 39007 || most > 200_000 {
		t.Errorf("for %d steps the test takes %d bytes, the proof %d and the bench %d", f.SettleSteps, test.Len(), proof.Len(), bench.Len())
	}
}

// Past 64 steps the monitor counts in binary, and past 256 the test bench folds its steps.
func TestLongWaitsAreWatchedExactly(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	f := designed(t, compiled(t, "slow.bcn", []byte("input Up; state At: 0..300; At' = Up ? At + 1 : 0; Top = At == 300; initial At == 0")), "--settle")
	hasty := altered(f, func(f *plant.Feedback, _ *plant.Plant) { f.SettleSteps-- })
	for f, holds := range map[*plant.Feedback]bool{f: true, hasty: false} {
		if output, passed := w.icarus(verilogOf(t, codegen.Verilog, f, ""), verilogOf(t, codegen.VerilogTest, f, "")); passed != holds {
			t.Errorf("with %d steps: %s", f.SettleSteps, output)
		}
	}
	w.writeCTests([]*plant.Feedback{f, hasty}, nil)
	if got := w.runCTests("-DK0_TEST_TRIALS=50", "-DK1_TEST_TRIALS=50"); !slices.Equal(got, []string{"ok", "an output has not settled in time"}) {
		t.Errorf("the C tests give %q", got)
	}
}

func TestMonitorsWatchRequirementsOnReferences(t *testing.T) {
	w, f := newWorkshop(t), tricky(t, 9)[0]
	eager := altered(f, func(f *plant.Feedback, p *plant.Plant) {
		f.K = []circuit.Lit{p.Circuit.Or(f.K[0], p.X[0].Not()), f.K[1], f.K[2]} // it heats while that has no effect
	})
	w.writeCTests([]*plant.Feedback{f, eager}, nil)
	if got := w.runCTests(); !slices.Equal(got, []string{"ok", "a requirement is broken"}) {
		t.Errorf("the C tests give %q", got)
	}
	for f, holds := range map[*plant.Feedback]bool{f: true, eager: false} {
		if output, passed := w.icarus(verilogOf(t, codegen.Verilog, f, ""), verilogOf(t, codegen.VerilogTest, f, "")); passed != holds {
			t.Errorf("the bench gives: %s", output)
		}
	}
	modelCheck(t, []claim{proofClaim(t, "verified", f, true), proofClaim(t, "eager", eager, false)})
}

func TestABCProvesWhatHoldsAtEveryStepUnderChance(t *testing.T) {
	var claims []claim
	for _, f := range tricky(t, 7, 8) {
		claims = append(claims, proofClaim(t, f.Plant.Source, f, true))
		if comment := strings.Join(words(graphOf(t, codegen.AIGERProof, f).Comment), " "); !strings.Contains(comment, "leaves out arrival") {
			t.Errorf("the comment is: %s", comment)
		}
	}
	drifting := altered(tricky(t, 7)[0], func(f *plant.Feedback, _ *plant.Plant) { f.K = []circuit.Lit{circuit.False} })
	modelCheck(t, append(claims, proofClaim(t, "drifting", drifting, false)))
}
