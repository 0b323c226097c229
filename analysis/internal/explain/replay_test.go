package explain

import (
	"testing"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/workspace"
	"bcnc/analysis/internal/workspace/workspacetest"
	"bcnc/internal/model/circuit"
	"bcnc/internal/promise"
)

func TestAWrongWitnessIsAFault(t *testing.T) {
	for _, open := range []bool{false, true} {
		workspacetest.Replay(t, !open, func(w *workspace.Workspace) {
			e := &explainer{design.New(w, promise.Spec{})}
			e.replayMiss(engine.Miss{State: circuit.Assignment{w.X[1]: open}, Goals: []int{0}, Targets: []bool{true}})
		})
	}
}
