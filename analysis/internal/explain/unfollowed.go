package explain

import (
	"maps"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// longestRun is the most steps in a witness: enough to wait for a 17-bit timer, and few
// enough to hold in memory.
const longestRun = 1 << 17

// tickEffort is what each step of a run may cost beyond runEffort. It lets a run wait for
// a long timer, whose sets are small, and soon ends one whose sets are not.
const tickEffort = 1 << 10

// mostRunBits bounds the values in a run, and so its length on a very large plant.
const mostRunBits = 1 << 26

// affords reports whether a run may grow beyond so many steps, for which so much effort was spent.
func (e *explainer) affords(steps int, spent, allowed int64) bool {
	return steps < longestRun && steps*len(e.X) < mostRunBits && spent <= allowed+tickEffort*int64(steps)
}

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
	searched := g.Worked() // the layers take about as much
	deepen()
	allowed, start := e.runEffort(), e.Budget.Spent()
	for g.Lost != bdd.False && (searched < 2*allowed || len(e.Integers) > 0) && g.Subset(g.Lost, layers[len(layers)-1]) {
		if !e.affords(len(layers)-1, e.Budget.Spent()-start, allowed) || e.Budget.Try(allowed, deepen) != limit.Done {
			break
		}
	}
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
		g.choose(point, g.Stuck(g.Moves(g.Duty, layers[k])), wiring.External, wiring.Reference)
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
