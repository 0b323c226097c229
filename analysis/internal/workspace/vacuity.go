package workspace

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// RefuseVacuity ends the analysis with an error at a statement that would let any
// controller keep its promise, because the promise would cover nothing.
func (w *Workspace) RefuseVacuity() {
	if len(w.Initial)+len(w.Request)+len(w.Assume)+len(w.Waived) == 0 {
		return
	}
	w.Budget.Stage("checking the statements")
	at := &w.Origins
	if i := w.firstImpossible(w.Initial, w.All(wiring.StateRange)); i >= 0 {
		w.Budget.Fail(at.Errorf(at.Initial.At(i), "no state meets this initial condition%s, so the plant has nowhere to start", withThoseBefore(w, w.Initial, i)))
	}
	if i := w.firstImpossible(w.Request, w.InRange(w.Outputs, w.Refs)); i >= 0 {
		w.Budget.Fail(at.Errorf(at.Request.At(i), "no vector of references meets this request%s, so nothing would ever be asked of the outputs", withThoseBefore(w, w.Request, i)))
	}

	assumed := w.All(wiring.Assumption)
	if state, found := w.StateWithout(assumed); found {
		there := w.Engine.Substitute(state.Fixing(w.X), w.Assume...)
		i := w.firstImpossible(there, w.SignalRanges())
		w.Budget.Fail(at.Errorf(at.Assume.At(i), "%s, nothing that the outside world can do meets this assumption%s, so nothing would be promised there",
			w.where(state, assumed), withThoseBefore(w, there, i)))
	}
	checked := map[circuit.Lit]bool{circuit.False: true}
	for _, y := range w.OutputVars {
		when := w.Waiver(y.First)
		if checked[when] {
			continue
		}
		checked[when] = true
		unwaived := append(w.Limits([]wiring.Kind{wiring.Assumption}, when), when.Not())
		if state, found := w.StateWithout(unwaived); found {
			w.Budget.Fail(at.Errorf(at.Waived.At(y.First), "%s, %s is waived whatever the outside world may do, so nothing would be promised of it there",
				w.where(state, unwaived), names.Quote(y.Name)))
		}
	}
}

// firstImpossible returns the first of statements that cannot hold together with
// those before it and with given, or -1.
func (w *Workspace) firstImpossible(statements, given []circuit.Lit) int {
	impossible := func(i int) bool { return !w.Possible(slices.Concat(given, statements[:i+1])...) }
	if len(statements) == 0 || !impossible(len(statements)-1) {
		return -1
	}
	return sort.Search(len(statements), impossible)
}

func withThoseBefore(w *Workspace, statements []circuit.Lit, i int) string {
	if i > 0 && w.Possible(statements[i]) {
		return " together with those before it"
	}
	return ""
}

// StateWithout looks for a state at which no outside signals meet all of conditions.
func (w *Workspace) StateWithout(conditions []circuit.Lit) (state circuit.Assignment, found bool) {
	if len(conditions) == 0 {
		return nil, false
	}
	ranges := w.Limits([]wiring.Kind{wiring.StateRange}, conditions...)
	misses := w.Engine.Solve(engine.Problem{Inputs: w.SignalsOf(conditions...), Allowed: conditions, Care: ranges}).Misses
	if len(misses) == 0 {
		return nil, false
	}
	return misses[0].State, true
}

// where words the fewest values of state under which conditions cannot hold.
func (w *Workspace) where(state circuit.Assignment, conditions []circuit.Lit) string {
	read := w.VariablesAmong(w.States, w.X, w.Engine.Support(conditions...))
	inRange := slices.Concat(conditions, w.Limits([]wiring.Kind{wiring.StateRange}, conditions...))
	needed := shrink.Minimal(read, func(some []plant.Variable) bool {
		return !w.Possible(w.Engine.Substitute(state.Fixing(plant.BitsOf(some, w.X)), inRange...)...)
	})
	if len(needed) == 0 {
		return "in every state"
	}
	values := state.Values(w.X)
	var words []string
	for _, x := range needed {
		words = append(words, fmt.Sprintf("%s = %d", names.Quote(x.Name), x.Value(values)))
	}
	return "in a state with " + strings.Join(words, ", ")
}
