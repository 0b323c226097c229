package explain

import (
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// replay shows on the plant's own circuit that no input meets some demands at the state,
// externals and references of step, and finds the few of those values that cause it.
// At least fewest outputs stay in the obstacle.
func (e *explainer) replay(step Step, demands design.Demands, fewest int) Obstacle {
	e.Budget.Stage("replaying the witness")
	point := circuit.Assignment{}.Set(e.X, step.State).Set(e.E, step.Externals)
	target := circuit.Assignment{}.Set(e.Refs, step.References).Fixing(e.Refs)

	// met holds if the outputs have their targets and the requirements hold.
	met := func(outputs []plant.Variable) circuit.Lit {
		all := circuit.True
		for _, y := range outputs {
			all = e.Circuit.And(all, e.Circuit.Or(e.Waiver(y.First), e.AtReference(y, e.Delays.Values)))
		}
		for _, r := range demands.Requirements {
			all = e.Circuit.And(all, r.Holds)
		}
		all = e.Engine.Substitute(target, all)[0]
		return e.Circuit.AndAll(append(e.Limits([]wiring.Kind{wiring.InputRange}, all), all)...)
	}
	// blocks reports whether the values of some bits alone put that out of reach.
	blocks := func(met circuit.Lit, bits []circuit.Lit) bool {
		assumed := e.Circuit.AndAll(e.Limits([]wiring.Kind{wiring.Assumption}, met)...)
		ranges := e.Circuit.AndAll(e.Limits([]wiring.Kind{wiring.StateRange}, met, assumed)...)
		there := e.Engine.Substitute(point.Fixing(bits), met, assumed, ranges)
		if w := e.Having(e.Engine.Support(there[0]), wiring.Disturbance); len(w) > 0 {
			spoilt := e.Circuit.And(there[1], there[0].Not())
			there[0] = e.Engine.Exists(spoilt, e.Having(e.Engine.Support(spoilt), wiring.Disturbance)).Not()
		}
		return !e.Possible(there...)
	}

	outputs, everything := demands.Outputs, slices.Concat(e.X, e.E)
	e.Must(blocks(met(outputs), everything), "a witness")
	e.Budget.Try(e.ExplainEffort(), func() {
		shrink.InPlace(&outputs, func(some []plant.Variable) bool { return len(some) >= fewest && blocks(met(some), everything) })
	})
	all := met(outputs)
	read := e.Engine.Support(append(e.Limits([]wiring.Kind{wiring.Assumption}, all), all)...)
	states, externals := e.VariablesAmong(e.States, e.X, read), e.VariablesAmong(e.Externals, e.E, read)
	e.Budget.Try(e.ExplainEffort(), func() {
		shrink.InPlace(&states, func(some []plant.Variable) bool { return blocks(all, slices.Concat(plant.BitsOf(some, e.X), e.E)) })
		shrink.InPlace(&externals, func(some []plant.Variable) bool {
			return blocks(all, slices.Concat(plant.BitsOf(states, e.X), plant.BitsOf(some, e.E)))
		})
	})
	return Obstacle{
		State: step.State, Target: step.References, Externals: step.Externals,
		States: plant.Positions(states), Outputs: plant.Positions(outputs), Outside: plant.Positions(externals),
	}
}

// replayMiss replays a miss of the engine, none of whose outputs can be left out.
func (e *explainer) replayMiss(miss engine.Miss) Obstacle {
	step := Step{State: miss.State.Values(e.X), Externals: miss.State.Values(e.E), References: make([]bool, len(e.Y))}
	var missed []circuit.Lit
	for k, i := range miss.Goals {
		step.References[i], missed = miss.Targets[k], append(missed, e.Refs[i])
	}
	demands := e.AllDemands()
	demands.Outputs = e.VariablesAmong(e.Outputs, e.Refs, missed)
	return e.replay(step, demands, len(demands.Outputs))
}

// unheld replays that no input keeps the outputs as they are at a state. If that alone loses,
// a few outputs and states are enough to show it. If it takes a trap, all outputs count.
func (e *explainer) unheld(state circuit.Assignment, trap circuit.Lit) Obstacle {
	step := Step{State: state.Values(e.X), References: e.Circuit.Eval(state, e.Y...)}
	if trap != circuit.False {
		o := e.replay(step, e.AllDemands(), len(e.OutputVars))
		o.States = plant.Positions(e.VariablesAmong(e.States, e.X, e.Engine.Support(trap)))
		return o
	}
	o := e.replay(step, e.AllDemands(), 1)
	var causes []circuit.Lit
	for _, i := range o.Outputs {
		causes = append(causes, e.Y[i])
	}
	for _, i := range o.States {
		causes = append(causes, e.X[i])
	}
	o.States = plant.Positions(e.VariablesAmong(e.States, e.X, e.Engine.Support(causes...)))
	return o
}
