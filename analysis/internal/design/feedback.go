package design

import (
	"math"
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// lastLayer is past the layers of any plan.
const lastLayer = math.MaxInt

func startupOf(p plan) []circuit.Lit  { return p.startup }
func approachOf(p plan) []circuit.Lit { return p.approach }

// layer returns layer k of each plan, or its last one.
func layer(plans []plan, of func(plan) []circuit.Lit, k int) []circuit.Lit {
	factors := make([]circuit.Lit, len(plans))
	for i, p := range plans {
		factors[i] = of(p)[min(k, len(of(p))-1)]
	}
	return factors
}

// layers returns each layer of all plans together.
func (d *Designer) layers(plans []plan, of func(plan) []circuit.Lit) []circuit.Lit {
	count := 1
	for _, p := range plans {
		count = max(count, len(of(p)))
	}
	joint := make([]circuit.Lit, count)
	for k := range joint {
		joint[k] = d.Circuit.AndAll(layer(plans, of, k)...)
	}
	return joint
}

// feedback states the guarantee of inputs that keep to plans. Without inputs, it has no K.
func (d *Designer) feedback(plans []plan, inputs circuit.Substitution) *plant.Feedback {
	startup := d.layers(plans, startupOf)
	f := &plant.Feedback{
		Plant: d.Plant, References: plant.BitNames(d.References()), V: d.Refs,
		Promise: d.Asked.Kind, Want: d.Refs, Delays: slices.Clone(d.Delays.Steps), Region: circuit.True, Callable: circuit.True,
	}
	if inputs != nil {
		f.K = inputs.All(d.U)
	}
	if d.Partial {
		f.HasRegion, f.Region, f.Callable, f.StartupSteps = true, startup[0], startup[len(startup)-1], len(startup)-1
		f.Example = d.example(layer(plans, startupOf, 0))
	}
	if d.Asked.Slow() {
		f.Hints.Approach = d.approach(plans, f.Region)
		f.SettleSteps = len(f.Hints.Approach) - 1
	}

	f.Hints.Startup, f.Hints.Derivations = startup, d.Engine.Derivations()
	for _, p := range plans {
		f.Hints.Order = append(f.Hints.Order, p.order...)
	}
	if f.Hints.Order == nil {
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
	return d.Engine.Member(d.SetOf(region)).Values(d.X)
}

// approach returns the layers of the settling, of which there are at least two. One
// part's slowest states may lie outside another's region, and then do not count.
func (d *Designer) approach(plans []plan, region circuit.Lit) []circuit.Lit {
	layers := d.layers(plans, approachOf)
	if len(layers) == 1 {
		return append(layers, layers[0])
	}
	asked := d.Circuit.AndAll(append(d.All(wiring.StateRange, wiring.Request, wiring.Assumption), region)...)
	for len(plans) > 1 && len(layers) > 2 && !d.Possible(asked, layers[len(layers)-2].Not()) {
		layers = layers[:len(layers)-1]
	}
	return layers
}
