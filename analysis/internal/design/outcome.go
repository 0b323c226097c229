package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// An Outcome is the game of one part, played to its end. Its sets are pinned.
type Outcome struct {
	*game.Arena
	Designer *Designer
	Part     *Part

	Duty            game.Duty // the requirements, and what the promise asks of each step
	States, Initial bdd.Ref   // those within their ranges, and those that the plant can start in

	Won    bool
	Region bdd.Ref // if the game is lost, a set that holds the region
	core   bdd.Ref // under Follow, the part of the region that the controller steers for
	Lost   bdd.Ref // the initial states from which it is lost

	Settling *Settling // nil under Follow, and if the part has no outputs
	startup  *startup  // nil if every initial state is in the region
}

// Play plays the game of a part as it stands, with no abstraction.
func (d *Designer) Play(p *Part) *Outcome {
	g := d.newOutcome(p)
	start := d.Budget.Spent()
	if g.Settling != nil {
		if g.Region = g.settlingRegion(); g.holdsTooLittle(d.Budget.Spent() - start) {
			g.Region = bdd.False
		}
	} else {
		found := g.Arena.Region(game.Aim{Duty: g.Duty, Within: g.States, Needed: g.needed(), Enough: g.enough()})
		g.Region, g.core = found.Set, found.Core
	}
	g.Lost = g.Pin(g.And(g.Initial, g.Region.Not()))
	switch {
	case !d.Partial:
		g.Won = g.Region == g.States
	case g.Lost == bdd.False:
		g.Won = g.Region != bdd.False
	case g.Region != bdd.False && len(p.Outputs) > 0:
		g.Won = g.startUp()
	}
	return g
}

// needed returns the states whose loss from the region is a no. An initial state
// outside the region may still get there, unless the region is merely the safe set.
func (g *Outcome) needed() bdd.Ref {
	switch {
	case !g.Designer.Partial:
		return g.States
	case len(g.Part.Outputs) == 0:
		return g.Initial
	}
	return bdd.False
}

// enough returns states that let any region which holds them stand for the largest,
// or False if only the largest will do.
func (g *Outcome) enough() bdd.Ref {
	// Outputs that settle may need more room than a requirement alone does.
	if d := g.Designer; d.largest || d.Asked.Slow() && len(d.Y) > 0 {
		return bdd.False
	}
	return g.Initial
}

func (d *Designer) newOutcome(p *Part) *Outcome {
	g := &Outcome{Designer: d, Part: p, Initial: bdd.False}
	rules := d.game(p)

	// The initial condition may read further states, which matter to nothing else.
	initial := d.Limits([]wiring.Kind{wiring.Start, wiring.StateRange}, d.Having(p.Vars, wiring.State)...)
	further := slices.DeleteFunc(d.Engine.Support(initial...), func(x circuit.Lit) bool { _, own := rules.Rules[x]; return own })
	rules.Vars = append(rules.Vars, slices.DeleteFunc(slices.Clone(further), portfolio.Member(p.Hidden))...)

	// Under Follow the world picks the references in each step. In the slow
	// promises they are parameters: a command, which is held.
	slow := d.Asked.Slow() && len(p.Outputs) > 0
	if rules.Assume = slices.Concat(rules.Assume, p.Conditions[wiring.Waiver]); !slow {
		rules.Externals = slices.Concat(rules.Externals, d.Having(p.Vars, wiring.Reference, wiring.WaiverFlag))
		rules.Assume = append(rules.Assume, p.Conditions[wiring.Request]...)
	}
	if slow {
		rules.Vars = d.slowOrder(rules.Vars)
	} else if len(rules.Vars) > anyOrderWillDo {
		rules.Vars = d.storesBesideSignals(p, rules.Rules, rules.Vars)
	}
	if rules.Async != nil { // on top, the pick costs nothing in the sets that do not read it
		pick := d.W[d.NamedW():]
		rules.Vars = slices.Concat(pick, slices.DeleteFunc(rules.Vars, portfolio.Member(pick)))
	}
	g.Arena = game.New(d.Budget, rules)
	g.States = g.All(p.Conditions[wiring.StateRange]...)
	if len(d.Initial) > 0 {
		g.Initial = g.Pin(g.Exists(g.All(initial...), g.Cube(further...)))
	}
	duties := p.always()
	for _, y := range p.Outputs {
		duties = append(duties, d.Circuit.Or(d.Waiver(y.First), d.stepOf(y)))
	}
	g.Duty = g.Arena.Duty(duties...)
	if slow {
		g.Settling = g.newSettling()
	}
	return g
}

// game returns the order of play in a part, with no word of references.
func (d *Designer) game(p *Part) game.Game {
	rules := circuit.Substitution{}
	for _, v := range p.Vars {
		if i, isState := d.IndexIn(d.X, v); isState {
			rules[v] = d.Next[i]
		}
	}
	for _, x := range p.Hidden {
		delete(rules, x)
	}
	g := game.Game{
		Circuit: d.Circuit, Vars: slices.Clone(p.Vars), Rules: rules, Assume: slices.Clip(p.Conditions[wiring.Assumption]),
		Externals: d.Having(p.Vars, wiring.External), Inputs: append(d.Having(p.Vars, wiring.Input), p.Hidden...), Disturbances: d.Having(p.Vars, wiring.Disturbance),
		Enumerate: d.Engine.Kind == engine.Table,
	}
	if p.dosed {
		g.Inputs = nil
	}
	if !d.Chance() {
		g.Timers = d.timers(p)
		return g
	}
	isRandom := portfolio.Member(d.RandomBits())
	g.Random = slices.DeleteFunc(slices.Clone(g.Disturbances), func(w circuit.Lit) bool { return !isRandom(w) })
	if pick := d.W[d.NamedW():]; slices.ContainsFunc(g.Random, portfolio.Member(pick)) {
		g.Async = game.AsyncOf(d.Plant)
		g.Async.Stepwise = len(d.Prefer) > 0 // the winning moves are defined by exact layers
	}
	return g
}

// timers returns the bits of each wide integer that the game of a part reads in full.
func (d *Designer) timers(p *Part) (timers [][]circuit.Lit) {
	if len(d.Integers) == 0 {
		return nil
	}
	held := portfolio.Member(p.Vars)
	for _, v := range p.Vars {
		if bits := d.IntegerFrom(v); len(bits) >= game.TimerBits && !slices.ContainsFunc(bits, func(bit circuit.Lit) bool { return !held(bit) }) {
			timers = append(timers, bits)
		}
	}
	return timers
}

// always returns what the inputs must keep true from the first step on.
func (p *Part) always() []circuit.Lit {
	return slices.Concat(p.Conditions[wiring.InputRange], p.Conditions[wiring.Requirement])
}

// stepOf returns what the promise asks of each step for an output that is not waived.
func (d *Designer) stepOf(y plant.Variable) circuit.Lit {
	switch kind := d.Asked.Kind; {
	case !kind.Slow():
		return d.AtReference(y, d.Delays.Values)
	case kind.StaysPut():
		return d.Circuit.Implies(d.AtReference(y, d.Delays.Early), d.AtReference(y, d.Delays.Values))
	}
	return circuit.True
}

// AtReference returns the condition that an output's bits among values equal its reference.
func (d *Designer) AtReference(y plant.Variable, values []circuit.Lit) circuit.Lit {
	equal := circuit.True
	for i := y.First; i < y.First+y.Width(); i++ {
		equal = d.Circuit.And(equal, d.Circuit.Iff(values[i], d.Refs[i]))
	}
	return equal
}
