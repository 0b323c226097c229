package check_test

import (
	"testing"

	"bcnc/analysis/internal/check"
	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/workspace"
	"bcnc/analysis/internal/workspace/workspacetest"
	"bcnc/internal/testkit/cases"
)

func TestExactTrajectorySearch(t *testing.T) {
	listed := map[bool]int{}
	for _, c := range cases.Models(t, "small") {
		want, known := c.Check["trajectory"]
		if !known {
			continue
		}
		listed[want]++
		for _, kind := range []engine.Kind{engine.Auto, engine.Table, engine.Symbolic} {
			decoupled := true
			err := workspacetest.Run(t, c.Model, kind, func(w *workspace.Workspace) {
				for channel := range w.Y {
					decoupled = !check.DivergesExactly(w, channel) && decoupled
				}
			})
			if err != nil || decoupled != want {
				t.Fatalf("engine %d gives %v, %v for\n%s", kind, decoupled, err, c.Model)
			}
		}
	}
	if listed[true] == 0 || listed[false] == 0 {
		t.Errorf("the verdicts tried are %v", listed)
	}
}

func TestAWrongCounterexampleIsAFault(t *testing.T) {
	for _, open := range []bool{false, true} {
		workspacetest.Replay(t, !open, func(w *workspace.Workspace) {
			check.Replay(w, [2]check.Run{{State: []bool{false, true}, Inputs: [][]bool{{true}}}, {State: []bool{false, open}, Inputs: [][]bool{{true}}}})
		})
	}
}
