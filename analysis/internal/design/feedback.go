package design

import (
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// feedback states the guarantee of inputs that keep to plans. Without inputs, it has no K.
func (d *Designer) feedback(plans []plan, inputs circuit.Substitution) *plant.Feedback {
	startup, approach := waysOf(plans)
	f := &plant.Feedback{
		Plant: d.Plant, References: plant.BitNames(d.References()), V: d.Refs,
		Promise: d.Asked.Kind, Want: d.Refs, Delays: slices.Clone(d.Delays.Steps), Region: circuit.True, Callable: circuit.True,
	}
	if inputs != nil {
		f.K = inputs.All(d.U)
	}
	if d.Partial {
		f.Region, f.Callable = d.Circuit.AndAll(startup.layer(0)...), d.Circuit.AndAll(startup.layer(lastLayer)...)
		f.HasRegion, f.StartupSteps, f.Example = true, startup.steps(), d.example(startup.layer(0))
	}
	if d.Chance() {
		// There is no bound to state, only whether there is a wait.
		f.StartupSteps, f.SettleSteps = min(f.StartupSteps, 1), circuit.Bit(d.Asked.Slow())
		if f.Hints.Chance.Startup = startup.stages(); d.Asked.Slow() {
			f.Hints.Chance.Approach = approach.stages()
		}
	} else if d.Asked.Slow() {
		f.SettleSteps = d.stepsFrom(f.Region, approach)
		f.Hints.Approach, f.Hints.Countdowns.Approach = approach.hints(d.Circuit, f.SettleSteps)
	}

	f.Hints.Startup, f.Hints.Countdowns.Startup = startup.hints(d.Circuit, f.StartupSteps)
	f.Hints.Derivations = d.Engine.Derivations()
	if f.Hints.Order = jointOrder(plans); f.Hints.Order == nil {
		f.Hints.Order = d.Engine.Order()
	}
	if len(plans) == 1 && plans[0].choices != nil && plans[0].exact {
		f.Hints.Sequence = plans[0].choices
		for _, u := range d.U {
			if _, chosen := inputs[u]; !chosen {
				f.Hints.Sequence = append(f.Hints.Sequence, plant.Wire{Var: u, Definition: circuit.False})
			}
		}
	}
	return f
}

// example returns a state of a region, and an initial one if it has any.
func (d *Designer) example(region []circuit.Lit) []bool {
	region = append(region, d.All(wiring.StateRange)...)
	if first := slices.Concat(region, d.All(wiring.Start)); len(d.Initial) > 0 && d.Possible(first...) {
		region = first
	}
	return d.Engine.Member(d.Engine.SetOf(region)).Values(d.X)
}
