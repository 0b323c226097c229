package coordinates

import (
	"testing"

	"bcnc/analysis/internal/workspace"
	"bcnc/analysis/internal/workspace/workspacetest"
	"bcnc/internal/model/circuit"
)

func TestAWrongChangeIsAFault(t *testing.T) {
	// Each state is kept or negated, on the way there and on the way back.
	verify := func(right bool, there, back [2]bool) {
		workspacetest.Replay(t, right, func(w *workspace.Workspace) {
			var forward, backward []circuit.Lit
			for i, x := range w.X {
				forward, backward = append(forward, x.NotIf(there[i])), append(backward, x.NotIf(back[i]))
			}
			(&decomposer{Workspace: w}).verifyChange(forward, backward, w.Y)
		})
	}
	verify(true, [2]bool{false, true}, [2]bool{false, true})
	verify(false, [2]bool{false, true}, [2]bool{false, false})
	verify(false, [2]bool{true, false}, [2]bool{true, false}) // it changes the output
}
