package explain

import (
	"maps"
	"math/rand/v2"
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file explains a no in which no enemy plays: the plant runs by itself, or by chance,
// into an attractor that lacks the target. A single run would say little of that, so the
// witness is the trap that holds the attractor.

// walkPerState is the random steps, for each state, after which a run is taken to have
// come to its attractor. If it has not, the trap that is shown is only larger.
const walkPerState = 32

// noDose explains that no dose works, by one that fails.
func noDose(w *Witness, loss *design.Loss) {
	dose := loss.Dose
	e := &explainer{dose.Treated}
	state := e.complete(maps.Clone(dose.State), e.All(wiring.Start, wiring.StateRange)).Values(e.X)
	w.Cause, w.Dose, w.Conflict, w.Minimal = Trapped, dose.Inputs, plant.Positions(loss.Outputs), len(loss.Outputs) < 2
	if w.State, w.Target = state, dose.Target; len(e.Initial) > 0 {
		w.Initial = state
	}
	if dose.Target == nil {
		w.Target = e.completeRequest(circuit.Assignment{})
	}
	held := circuit.Assignment{}.Set(e.Refs, w.Target).Set(e.U, dose.Inputs)
	e.startAt(w, state, held)
	if dose.Target == nil || e.Terse {
		return
	}
	w.Outputs = w.Conflict
	if dose.Later != nil {
		later := circuit.Assignment{}.Set(e.X, state)
		maps.Copy(later, dose.Later)
		e.startAt(w, later.Values(e.X), held)
	}
	e.Budget.Try(e.ExplainEffort(), func() {
		if len(e.Require) > 0 || len(e.E)+e.FirstRandom() > 0 {
			e.findTrap(w, loss.Outputs) // where a run goes is then no sign of why the dose fails
			return
		}
		e.showAttractor(w, loss.Outputs, held, dose.Safe.Not())
	})
}

// explainByAttractor is the end of explainUnsettled for a game in which only chance plays
// against the controller.
func (g *lostGame) explainByAttractor(w *Witness, point, command circuit.Assignment, outputs []plant.Variable) {
	e, served := g.explainer, g.Pin(g.at(command, g.Settling.Served))
	states := e.Having(g.Part.Vars, wiring.State)
	point = e.complete(point.Set(states, point.Values(states)), e.All(wiring.StateRange))
	e.startAt(w, point.Values(e.X), command)
	w.Target, w.Outputs = w.Run[0].References, plant.Positions(outputs)
	e.Budget.Try(e.ExplainEffort(), func() { e.showAttractor(w, outputs, command, g.Lits(served)[0].Not()) })
	if w.Trap != nil {
		w.Cause = Trapped // it speaks of one output, which other states may well keep
	} else if w.Cause == Trapped {
		w.States = plant.Positions(g.essential(w.State, served))
	}
}

// startAt makes the witness one step from a state.
func (e *explainer) startAt(w *Witness, state []bool, held circuit.Assignment) {
	step, _ := e.step(maps.Clone(held).Set(e.X, state))
	w.State, w.Externals, w.Run, w.Loop = state, step.Externals, []Step{step}, -1
}

// showAttractor moves a witness on to where a run from its state ends, with the values in
// held and within the failing states, unless it is in a trap already.
func (e *explainer) showAttractor(w *Witness, outputs []plant.Variable, held circuit.Assignment, failing circuit.Lit) {
	if e.findTrap(w, outputs); len(w.Trap) > 0 {
		return
	}
	if end := e.walk(w.State, held, failing); !slices.Equal(end, w.State) {
		w.After, w.States = nil, nil
		e.startAt(w, end, held)
		if e.findTrap(w, outputs); len(w.Trap) > 0 {
			return
		}
	}
	var near []circuit.Lit
	e.Upstream(func(v circuit.Lit) bool { near = append(near, v); return true }, plant.BitsOf(outputs, e.Y)...)
	point, states := circuit.Assignment{}.Set(e.X, w.State), e.VariablesAmong(e.States, e.X, near)
	fixed := e.trapWithin(point, states)
	w.Fixed = plant.Positions(fixed)
	w.Free = plant.Positions(slices.DeleteFunc(states, func(x plant.Variable) bool { return slices.Contains(fixed, x) }))
	if !e.Chance() {
		e.goRound(w, held, plant.BitsOf(e.VariablesAmong(e.States, e.X, near), e.X))
	}
}

// walk returns the end of a run with random inputs and signals, but for those in held. It
// leaves out each step that breaks an assumption or leaves the failing states.
func (e *explainer) walk(state []bool, held circuit.Assignment, failing circuit.Lit) []bool {
	lawful := e.Circuit.AndAll(append(e.All(wiring.Assumption, wiring.InputRange), e.Advance(failing)[0])...)
	cone := e.Engine.Cone(e.under(held, append(slices.Clip(e.Next), lawful)...)...)
	words, random, state := cone.NewWords(), rand.NewPCG(9, 9), slices.Clone(state)
	for range walkPerState * len(e.X) {
		e.Budget.Spend(int64(len(words))/16 + 1)
		for _, n := range cone.Leaves {
			if i, isState := e.IndexIn(e.X, cone.Source[n].Lit()); isState {
				words[n] = -uint64(circuit.Bit(state[i]))
			} else {
				words[n] = random.Uint64()
			}
		}
		cone.Eval(words)
		if lanes := words.Of(cone.Roots[len(state)]); lanes != 0 {
			for i := range state {
				state[i] = words.Of(cone.Roots[i])&lanes&-lanes != 0
			}
		}
	}
	return state
}

// goRound gives a witness the cycle that the only run from its state makes in some states,
// if that is short.
func (e *explainer) goRound(w *Witness, held circuit.Assignment, states []circuit.Lit) {
	var run []Step
	state := circuit.Assignment{}.Set(e.X, w.State)
	for first := state.Values(states); len(run) < longestRun; {
		point := maps.Clone(held)
		maps.Copy(point, state)
		var step Step
		step, state = e.step(point)
		if run = append(run, step); slices.Equal(state.Values(states), first) {
			w.Run, w.Loop = run, 0
			return
		}
	}
}
