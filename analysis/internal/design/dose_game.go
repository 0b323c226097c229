package design

import (
	"maps"
	"slices"

	"bcnc/analysis/internal/dose"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// This file finds doses by the game of the steady state, with the inputs as parameters
// beside the command. One fixed point then decides all doses for all requests.

// playDoses returns each input as a function of the references.
func (d *Designer) playDoses() (circuit.Substitution, *Loss) {
	inputs := circuit.Assignment{}.Fixing(d.U)
	for _, whole := range d.Components() {
		some, loss := d.playDosesIn(whole)
		if loss != nil {
			return nil, loss
		}
		maps.Copy(inputs, some)
	}
	return inputs, nil
}

// A doseGame is the game of a part in which the controller has no move.
type doseGame struct {
	*Outcome
	inputs, refs []circuit.Lit
	states       bdd.Ref // their cube
	requested    bdd.Ref
	start        bdd.Ref // the states from which the promise must hold
	served       bdd.Ref // the last call of region found the promise kept from these in its first round
}

func (d *Designer) newDoseGame(whole *Part, table []circuit.Lit) *doseGame {
	part := *whole
	part.Vars, part.dosed = slices.Concat(whole.Vars, table), true
	g := &doseGame{Outcome: d.newOutcome(&part), inputs: d.Having(whole.Vars, wiring.Input), requested: bdd.True}
	g.states, g.start = g.Pin(g.Cube(d.Having(whole.Vars, wiring.State)...)), g.States
	if g.Settling != nil {
		g.refs, g.requested = d.Having(whole.Vars, wiring.Reference), g.Settling.Requested
	}
	if len(d.Initial) > 0 {
		g.start = g.Initial
	}
	return g
}

func (d *Designer) playDosesIn(whole *Part) (circuit.Substitution, *Loss) {
	g := d.newDoseGame(whole, nil)
	region := g.region(g.requested, nil)
	working := g.holdingAll(g.start, region)
	if unmet := g.unmet(working); unmet != bdd.False {
		return nil, g.loss(unmet, region, true)
	}
	if _, single := d.Vectors(g.refs, whole.Conditions[wiring.Request], 1); single || g.start == g.States {
		return g.lowest(working, g.inputs), nil
	}
	if everywhere := g.holdingAll(g.States, region); g.unmet(everywhere) == bdd.False {
		return g.lowest(everywhere, g.inputs), nil
	}

	// One dose may lead to states from which another fails, so they are chosen together.
	vectors, all := d.Vectors(g.refs, whole.Conditions[wiring.Request], mostVectors)
	if !all {
		d.Budget.Fail(limit.Errorf("no doses work from every state, and more than %d requested vectors are too many to choose them together; request fewer", mostVectors))
	}
	var table []circuit.Lit
	inputs := circuit.Assignment{}.Fixing(g.inputs)
	for _, v := range vectors {
		row, requested := d.Circuit.NewVars(len(g.inputs)), d.Circuit.AndAll(holding(g.refs, v)...)
		for i, u := range g.inputs {
			inputs[u] = d.Circuit.Mux(requested, row[i], inputs[u])
		}
		table = append(table, row...)
	}
	together := d.newDoseGame(whole, table)
	given := together.All(d.Differ(g.inputs, inputs.All(g.inputs)).Not(), g.Lits(g.And(g.requested, working))[0])
	complete := together.Pin(together.unmet(given).Not())
	complete = together.Pin(together.ForAll(complete, together.Cube(g.refs...)))
	working = together.And(together.holdingAll(together.start, together.region(given, slices.Concat(g.refs, g.inputs))), complete)
	if working == bdd.False {
		return nil, g.loss(g.requested, bdd.False, false)
	}
	entries := together.Pick(working).Fixing(table)
	return inputs.Bind(g.inputs, d.Engine.Substitute(entries, inputs.All(g.inputs)...)), nil
}

// region returns, pinned, the largest set of states from which the promise is kept under
// each command that is given. The waivers and the varying parameters may change at any step.
func (g *doseGame) region(given bdd.Ref, varying []circuit.Lit) bdd.Ref {
	changes := g.Pin(g.Cube(slices.Concat(varying, g.Designer.Having(g.Part.Vars, wiring.WaiverFlag))...))
	for region, first := g.States, true; ; first = false {
		within := g.Pin(g.And(region, given))
		var served bdd.Ref
		if g.Settling == nil {
			served = g.Invariant(g.Duty, within, bdd.False)
		} else {
			steady := g.Invariant(g.Duty, g.Pin(g.And(within, g.Settling.Arrived)), bdd.False)
			served = g.Attractor(g.Duty, steady, within, within).Reached()
		}
		smaller := g.Pin(g.And(region, g.AndExists(given, served.Not(), changes).Not()))
		if first {
			g.served = smaller
		}
		if g.start == g.States { // a dose that loses any state is of no use
			return smaller
		}
		if smaller == region {
			return region
		}
		region = smaller
	}
}

// holdingAll returns, pinned, the parameters under which region holds all of some states.
func (g *doseGame) holdingAll(states, region bdd.Ref) bdd.Ref {
	return g.Pin(g.AndExists(states, region.Not(), g.states).Not())
}

// unmet returns the requests for which no inputs are among the working ones.
func (g *doseGame) unmet(working bdd.Ref) bdd.Ref {
	return g.And(g.requested, g.Exists(working, g.Cube(g.inputs...)).Not())
}

// lowest chooses working inputs for each request, and clears each that it can.
func (g *doseGame) lowest(working bdd.Ref, inputs []circuit.Lit) circuit.Substitution {
	choices := make([]bdd.Ref, len(inputs))
	for i, u := range slices.Backward(inputs) {
		needed := g.Exists(g.Restrict(working, g.Cube(u.Not())), g.Cube(inputs...)).Not()
		choices[i], working = g.Restrict(needed, g.requested), g.Replace(working, u, needed)
	}
	return circuit.Substitution{}.Bind(inputs, g.Lits(choices...))
}

// loss shows one of some requests under the highest inputs, from a state outside the region.
// Unless alone is set, the request is not to blame by itself.
func (g *doseGame) loss(requests, region bdd.Ref, alone bool) *Loss {
	d := g.Designer
	g.Pin(requests)
	point := circuit.Assignment{}.Set(g.refs, g.Pick(requests).Values(g.refs))
	point.Set(g.inputs, g.PickMost(g.All(g.Part.Conditions[wiring.InputRange]...)).Values(g.inputs))
	under := func(set bdd.Ref) bdd.Ref { return g.At(set, point, slices.Concat(g.refs, g.inputs)) }
	safe := under(g.served)
	if g.Subset(g.start, safe) || !alone {
		safe = under(region)
	}
	states := d.Having(g.Part.Vars, wiring.State)
	point.Set(states, g.Pick(g.And(g.start, safe.Not())).Values(states))
	failure := &dose.Failure{State: circuit.Assignment{}.Set(states, point.Values(states)), Safe: g.Lits(safe)[0]}
	var target []bool
	if alone {
		whole, _ := d.Engine.Satisfy(d.Engine.Substitute(point.Fixing(g.refs), d.Circuit.AndAll(d.All(wiring.Request)...))[0])
		target = whole.Set(g.refs, point.Values(g.refs)).Values(d.Refs)
	}
	return d.noDose(g.Part.Outputs, point.Values(d.U), target, failure)
}
