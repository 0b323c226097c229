package explain

import (
	"maps"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// longestRun is the most steps in a witness. A longer run would teach nothing.
const longestRun = 64

// runEffort is what a run to the loss may cost: some 50 ms, and a part of what the
// answer did. The search for the answer could leave out rules that a run must build.
func (e *explainer) runEffort() int64 { return 1<<19 + e.Budget.Spent()/8 }

// explainUnfollowed finds a state at which no input will do, at the end of a run from
// an initial state if there is one.
func (g *lostGame) explainUnfollowed(w *Witness) {
	e, point := g.explainer, circuit.Assignment{}
	switch {
	case g.Lost != bdd.False && (g.Region != bdd.False || len(g.Part.Outputs) == 0):
		w.Cause = NoStartup
	case e.Partial:
		w.Cause = NoRegion
	}

	// From layers[k] the controller can hold out for k steps.
	layers := []bdd.Ref{g.States}
	deepen := func() {
		last := layers[len(layers)-1]
		layers = append(layers, g.Pin(g.And(last, g.Force(g.Duty, last))))
	}
	deepen()
	e.Budget.Try(e.runEffort(), func() {
		for g.Lost != bdd.False && len(layers) <= longestRun && g.Subset(g.Lost, layers[len(layers)-1]) {
			deepen()
		}
	})
	doomed := g.And(g.Lost, layers[len(layers)-1].Not())
	if g.Lost != bdd.False {
		g.choose(point, g.prefer(g.Lost, doomed), wiring.State)
		w.Initial = g.wholeState(point)
	}
	if doomed == bdd.False {
		layers, point = layers[:2], circuit.Assignment{}
		g.choose(point, g.And(g.States, layers[1].Not()), wiring.State)
	}

	for k := len(layers) - 2; ; k-- {
		g.choose(point, g.Winning(g.Moves(g.Duty, layers[k])), wiring.External, wiring.Reference)
		if k == 0 {
			break
		}
		g.choose(point, g.Moves(g.Duty, layers[k-1]), wiring.Input)
		g.choose(point, g.And(g.Ahead(layers[k]).Not(), g.Assumed()), wiring.Disturbance)
		var step Step
		step, point = e.step(point)
		w.Run = append(w.Run, step)
	}
	last, _ := e.step(maps.Clone(point))
	if doomed != bdd.False {
		w.Run = append(w.Run, last)
	}
	w.Obstacle = e.replay(last, g.Part.Demands, 0)
}
