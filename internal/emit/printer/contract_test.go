package printer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// promised returns a feedback without rules, which claims to follow in one step.
func promised(t *testing.T, model string) *plant.Feedback {
	p := read(t, model).Fork()
	v := p.Circuit.NewVars(len(p.Y))
	return &plant.Feedback{Plant: p, References: plant.BitNames(p.References()), V: v, Want: v, Delays: slices.Repeat([]int{1}, len(v)), Region: circuit.True}
}

func checkContract(t *testing.T, f *plant.Feedback, maxItems int, want string) {
	t.Helper()
	if diff := cmp.Diff(want, strings.Join(printer.Guarantee(f, maxItems), "\n")); diff != "" {
		t.Error(diff)
	}
}

func TestContractStatesEveryTerm(t *testing.T) {
	f := promised(t, `input U; external Heat: 0..9, Door; disturbance Leak; state Level: 1..5, s7, s8; memory Timer
Level' = Level + U - Leak; s7' = s7; s8' = s8; Timer' = Door; output Level, s8
assume Heat < 9 | Door; request Level >= 2; waive Level when Heat > 6; require !(U & Door); initial Level == 1`)
	p := f.Plant
	p.Held, p.Labels = []int{3}, map[string]string{"s7": "Wind", "s8": "Growth"}
	f.Promise, f.SettleSteps, f.StartupSteps, f.HasRegion, f.Region, f.Delays[3] = promise.Settle, 4, 2, true, p.X[4], 3
	checkContract(t, f, 9, `From every state in the region, each output that is not waived reaches its
own reference within 4 steps, and then stays put while that reference does,
whatever the others do:
  Level = V1
  s8 = V2, with a delay of 3  # Growth
The steps count from the last change of any reference or of the set of
waived outputs. An output with a delay of d stays put once it is bound to
equal its reference d-1 steps later.
The plant stays in the region, and every requirement holds at every step.
Outside the region and the start-up nothing is promised.
The start-up takes at most 2 steps, and the promise begins when it has
reached the region. Requirements hold from the first step. The plant must
start in an initial state:
  Level == 1 & !Timer
The outside world drives Heat and Door, which the controller reads, and
Leak, which the controller cannot read.
Nothing is promised unless the outside world always keeps to what is
assumed:
  Door | Heat != 9
The held input s7 (Wind) is assumed never to change. The promise ends if it
does.
Nothing is promised unless the references always meet:
  V1 != 1
An output is waived while its condition holds; nothing else is:
  Level when Heat >= 7
The controller keeps Timer in its memory: it starts at 0, and must be
updated at every step.
Every integer must be in its range, and a reference in that of its output.`)
}

func TestContractOfOtherPromises(t *testing.T) {
	f := promised(t, "X' = U; output X")
	f.Promise, f.SettleSteps = promise.SteadyState, 1
	checkContract(t, f, 9, `From every state, each output reaches its own reference within 1 step, and
then stays there while all references are held:
  X = V1
The steps count from the last change of any reference. Until they have
passed, any output may swing.`)

	f = promised(t, "X' = U; require !X; initial !X")
	f.HasRegion, f.Region = true, f.Plant.X[0].Not()
	checkContract(t, f, 9, `From every state in the region, every requirement holds at every step.
The plant stays in the region. Outside the region nothing is promised.
There is no start-up: the promise holds from the first step, in any initial
state:
  !X`)
}

func TestARegionOfEveryStateGoesUnmentioned(t *testing.T) {
	f := promised(t, "input U: 0..2; state Level: 0..4; Level' = Level + U; Full = Level == 4; require U < 2")
	p := f.Plant
	f.HasRegion, f.Region = true, p.Circuit.AndAll(p.InRange(p.States, p.X)...)
	checkContract(t, f, 9, `From every state, each output takes the value of its own reference one step
later, whatever the other references do:
  Full(t+1) = V1(t)
Every requirement holds at every step.
Every integer must be in its range. The controller keeps each input in its
range.`)
}

func TestLongListsAreCutButNotTheHeldInputs(t *testing.T) {
	var tangle strings.Builder
	for i := range 300 {
		fmt.Fprintf(&tangle, "(E[%d] & E[%d]) ^ ", i, (7*i+1)%300)
	}
	f := promised(t, "external E[300]\nassume "+tangle.String()+"1\nassume E[0]; assume E[1]; A' = A; B' = B; C' = C; D' = D")
	f.Plant.Held = []int{0, 1, 2, 3}
	want := []printer.Clause{
		{Text: "Nothing is promised unless the outside world always keeps to what is assumed:", Items: []string{"... (see model.bcn:2)", "E[0]", "... and 1 more"}},
		{Text: "The held inputs A, B, C and D are assumed never to change. The promise ends if one does."},
	}
	if diff := cmp.Diff(want, printer.Assumptions(f.Plant, 2)); diff != "" {
		t.Error(diff)
	}
}
