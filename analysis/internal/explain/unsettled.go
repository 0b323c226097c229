package explain

import (
	"slices"

	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// mostRequestsTried bounds the search for a request that leads only to failure.
const mostRequestsTried = 16

// explainUnsettled finds a state and a command that cannot be carried out from it,
// and the trap or the cycle that is in the way.
func (g *lostGame) explainUnsettled(w *Witness) {
	e, s := g.explainer, g.Settling
	if g.Lost != bdd.False {
		first := circuit.Assignment{}
		g.choose(first, g.prefer(g.Lost, g.Exists(g.unserved(), s.Commands)), wiring.State)
		w.Initial = g.wholeState(first)
	}

	point, failing := circuit.Assignment{}, g.telling(w)
	if w.Initial != nil && g.at(circuit.Assignment{}.Set(e.X, w.Initial), failing) != bdd.False {
		point.Set(e.X, w.Initial)
	}
	g.choose(point, g.calmest(g.at(point, failing)), wiring.State, wiring.Reference, wiring.WaiverFlag)
	if w.Initial != nil && g.at(point, g.Lost) == bdd.True {
		w.Initial = g.wholeState(point)
	}
	command := circuit.Assignment{}
	for _, v := range e.Having(g.Part.Vars, wiring.Reference, wiring.WaiverFlag) {
		command[v] = point[v]
	}
	e.complete(command, e.All(wiring.Request))
	outputs := slices.DeleteFunc(slices.Clone(g.Part.Outputs), func(y plant.Variable) bool { return command[e.FlagOf[e.Waiver(y.First)]] })

	if len(g.Random) > 0 && len(g.Random) == len(g.Externals)+len(g.Disturbances) {
		g.explainByAttractor(w, point, command, outputs)
		return
	}
	g.counterRun(w, point, command)
	w.Obstacle = Obstacle{State: w.Run[0].State, Target: w.Run[0].References, Externals: w.Run[0].Externals, Outputs: plant.Positions(outputs)}
	if w.Cause == Trapped {
		w.States = plant.Positions(g.essential(w.State, g.at(command, s.Served)))
		e.Budget.Try(e.ExplainEffort(), func() { e.findTrap(w, outputs) })
	}
	// A run that ends up on target would only puzzle: it fails by the time that it takes.
	if w.Loop >= 0 && !slices.ContainsFunc(w.Run[w.Loop:], func(step Step) bool {
		return g.at(circuit.Assignment{}.Set(e.X, step.State), g.at(command, s.Arrived)) == bdd.False
	}) {
		w.Run, w.Loop = nil, -1
	}
}

// unserved returns the states with a command that cannot be carried out from them.
func (g *lostGame) unserved() bdd.Ref {
	return g.Pin(g.And(g.And(g.States, g.Settling.Requested), g.Settling.Served.Not()))
}

// telling returns those of the unserved that explain most, and sets the Cause and After of w.
func (g *lostGame) telling(w *Witness) (failing bdd.Ref) {
	failing, states := g.unserved(), g.Pin(g.Cube(g.explainer.Having(g.Part.Vars, wiring.State)...))
	if unsteady := g.And(failing, g.Exists(g.Settling.Steady, states).Not()); unsteady != bdd.False {
		w.Cause = Unsteady
		return g.prefer(unsteady, g.Lost)
	}
	w.Cause = Trapped
	if doomed := g.And(failing, g.Lost); doomed != bdd.False {
		return doomed
	}
	g.explainer.Budget.Try(g.explainer.runEffort(), func() { failing, w.After = g.afterSuccess(failing, states) })
	return failing
}

// calmest returns the part of a set of states and commands with the fewest waivers
// that a greedy choice gives.
func (g *lostGame) calmest(set bdd.Ref) bdd.Ref {
	for _, flag := range g.explainer.Having(g.Part.Vars, wiring.WaiverFlag) {
		set = g.prefer(set, g.Var(flag).Not())
	}
	return set
}

// afterSuccess narrows failing to states in which another request has been met, and
// returns that request. Best is one that leaves the plant in no other kind of state.
func (g *lostGame) afterSuccess(failing, states bdd.Ref) (narrowed bdd.Ref, request []bool) {
	e, s := g.explainer, g.Settling
	narrowed = failing
	untried := g.AndExists(s.Steady, g.Exists(failing, s.Commands), states)
	for _, flag := range e.Having(g.Part.Vars, wiring.WaiverFlag) {
		untried = g.And(untried, g.Var(flag).Not()) // an output that is waived need not have met its reference
	}
	for try := 0; try < mostRequestsTried && untried != bdd.False; try++ {
		command := circuit.Assignment{}
		g.choose(command, untried, wiring.Reference, wiring.WaiverFlag)
		untried = g.And(untried, g.cube(command).Not())
		settled := g.at(command, s.Steady)
		always := g.AndExists(settled, failing.Not(), states).Not()
		if request == nil || always != bdd.False {
			narrowed, request = g.prefer(g.And(failing, settled), always), e.completeRequest(command)
		}
		if always != bdd.False {
			break
		}
	}
	return narrowed, request
}

func (e *explainer) completeRequest(command circuit.Assignment) []bool {
	return e.complete(command, e.All(wiring.Request)).Values(e.Refs)
}

// essential returns state variables whose values in state are enough to lie outside set.
func (g *lostGame) essential(state []bool, set bdd.Ref) []plant.Variable {
	e := g.explainer
	kept := e.VariablesAmong(e.States, e.X, g.Support(set))
	return shrink.Minimal(kept, func(some []plant.Variable) bool {
		point := circuit.Assignment{}
		for _, x := range some {
			point.Set(plant.Bits(x, e.X), plant.Bits(x, state))
		}
		return g.at(point, set) == bdd.False
	})
}
