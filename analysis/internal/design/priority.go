package design

import (
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file spares the joint game of parts that get in each other's way only briefly, such
// as machines of which one may start in a step. Each part makes its fastest move unless
// one before it is in the way, and else waits safely. No controller beats the bound that
// the parts have alone, nor the one that they have together under a single command. So if
// this one meets either, the bound and the region are exact.

const (
	// fewParts without a timer cost little more together than apart.
	fewParts = 3
	// Each part passes over the moves of all, so the attempt is quadratic, and not made beyond mostParts.
	mostParts = 256
	// The attempt may cost priorityShare times what the parts have, or as many times as there
	// are parts, and some 0.4 s besides.
	priorityShare, priorityEffort = 8, 1 << 22
)

// prioritize returns plans and inputs under which parts go in a fixed order, or nil if that
// may be slower than need be. Their own plans have cost the given effort.
func (d *Designer) prioritize(whole *Part, parts []*Part, own []plan, effort int64) (plans []plan, inputs circuit.Substitution) {
	startup, approach := waysOf(own)
	if !d.Asked.Slow() || d.preferring() || d.Chance() || startup.steps() > 0 || len(parts) > mostParts ||
		len(whole.Outputs) <= fewParts && d.timers(whole) == nil {
		return nil, nil
	}
	met := false
	outcome := d.Budget.Try(priorityEffort+int64(max(priorityShare, len(parts)))*effort, func() {
		g := d.newOutcome(whole)
		g.Region = g.Pin(g.And(g.States, g.All(startup.layer(0)...)))
		moves, always := g.movesInTurn(own)
		if !always {
			return
		}
		inputs, plans = g.Feedback(moves), slices.Clone(own)
		bound := d.stepsFrom(d.Circuit.AndAll(startup.layer(0)...), approach)
		loop := d.newClosedLoop(g, inputs, startup.layer(0))
		for i, p := range slices.Backward(parts) { // the last waits longest
			if plans[i].order, plans[i].moves = nil, nil; len(p.Outputs) == 0 {
				continue
			}
			slowest, arrives := loop.approach(p, own[i])
			if arrives && slowest.steps > bound {
				bound = max(bound, g.leastSteps(slowest, approach))
			}
			if plans[i].approach, met = slowest, arrives && slowest.steps <= bound; !met {
				return
			}
		}
		plans[0].order = slices.Clone(g.Order())
	})
	if outcome != limit.Done || !met {
		return nil, nil
	}
	d.Budget.Answered("a fixed priority")
	return plans, inputs
}

// movesInTurn returns the moves that stay in the region and in each part's S(c), and follow
// each plan unless that clashes with an earlier one. It reports whether there always is one.
func (g *Outcome) movesInTurn(plans []plan) (moves bdd.Ref, always bool) {
	d := g.Designer
	// With the first part lowest in the order, the inputs share the gates that ask whether
	// an earlier part is in the way.
	g.Arrange(lastFirst(g.Order(), plans))
	g.Trust(bdd.Tuned)
	var keeping []circuit.Lit
	for _, p := range plans {
		keeping = append(keeping, d.Circuit.Implies(p.approach.layers[0], d.Circuit.AndAll(p.moves...)))
	}
	asked, inputs := g.Pin(g.AndAll(g.Region, g.Settling.Requested, g.Possible())), g.Pin(g.Cube(g.Inputs...))
	steady := g.All(keeping...)
	moves = g.AndAll(g.Moves(g.Duty, g.Region), steady, asked)
	moves = g.Pin(g.Exists(moves, g.Cube(d.Having(g.Part.Vars, wiring.WaiverFlag)...)))
	if g.Region == bdd.False || !g.Subset(asked, g.Exists(moves, inputs)) {
		return bdd.False, false
	}
	for _, p := range plans {
		mark := g.Mark()
		fastest := g.And(moves, g.Build(d.Circuit.Cone(d.Circuit.AndAll(p.moves...)), moves)[0])
		moves = g.Mux(g.Exists(fastest, inputs), fastest, moves)
		g.Release(mark)
	}
	return moves, true
}

// leastSteps returns the steps that any controller needs for one command: one under which a
// way is slowest. That shows a queue of parts to be unavoidable, for far less than all commands cost.
func (g *Outcome) leastSteps(slowest way, own ways) int {
	d := g.Designer
	occurs := append(d.All(wiring.Request, wiring.Assumption), g.Lits(g.Region)...)
	point, found := d.Engine.Satisfy(d.Circuit.And(d.Circuit.AndAll(occurs...), slowest.at(d.Circuit, slowest.steps-1).Not()))
	if !found {
		return 0
	}
	command := d.Having(g.Part.Vars, wiring.Reference, wiring.WaiverFlag)
	for i, value := range d.Circuit.Eval(point, d.Engine.Substitute(d.FlagMeaning, command...)...) {
		command[i] = command[i].Is(value)
	}
	within := g.Pin(g.And(g.Region, g.Cube(command...)))
	steady := g.At(g.All(own.layer(0)...), point, d.Having(g.Part.Vars, wiring.Reference, wiring.External))
	return g.Attractor(g.Duty, g.Pin(g.And(within, steady)), within, within).Steps
}

// lastFirst returns the variables of order with those of each plan above those of the plans before it.
func lastFirst(order []circuit.Lit, plans []plan) []circuit.Lit {
	first := map[circuit.Lit]int{}
	for i, p := range slices.Backward(plans) {
		for _, v := range p.order {
			first[v] = i - len(plans)
		}
	}
	order = slices.Clone(order)
	slices.SortStableFunc(order, func(a, b circuit.Lit) int { return first[b] - first[a] })
	return order
}

// A closedLoop is the joint game once the inputs are chosen.
type closedLoop struct {
	*Outcome
	rules   circuit.Substitution
	regions []circuit.Lit // a conjunction that no step leaves
}

func (d *Designer) newClosedLoop(g *Outcome, inputs circuit.Substitution, regions []circuit.Lit) *closedLoop {
	states := d.Having(g.Part.Vars, wiring.State)
	next := d.Engine.Substitute(inputs, g.Rules.All(states)...)
	return &closedLoop{g, circuit.Substitution{}.Bind(states, next), slices.Concat(regions, g.Part.Conditions[wiring.StateRange])}
}

// approach returns the way of a part to its S(c), and whether it gets there from all of its
// region. The world sets the timers of the other parts, which keeps the time left simple.
func (l *closedLoop) approach(p *Part, own plan) (way, bool) {
	d, rules := l.Designer, l.Game
	isOwn, isTimer := portfolio.Member(p.Vars), portfolio.Member(l.Timers...)
	rules.Vars, rules.Inputs, rules.Timers, rules.Rules = slices.Clone(l.Order()), nil, d.timers(p), circuit.Substitution{}
	for queue := d.Having(p.Vars, wiring.State); len(queue) > 0; queue = queue[1:] {
		if _, known := rules.Rules[queue[0]]; !known && (isOwn(queue[0]) || !isTimer(queue[0])) {
			rules.Rules[queue[0]] = l.rules[queue[0]]
			queue = append(queue, d.Reading([]circuit.Lit{l.rules[queue[0]]}, wiring.State)...)
		}
	}
	unseen := slices.DeleteFunc(d.Having(rules.Vars, wiring.State), func(x circuit.Lit) bool { _, shown := rules.Rules[x]; return shown })
	rules.Disturbances, rules.Assume = slices.Concat(rules.Disturbances, unseen), slices.Concat(rules.Assume, l.regions)

	a := game.New(d.Budget, rules)
	within := a.All(slices.Concat(own.startup.layers, p.Conditions[wiring.StateRange], l.Part.Conditions[wiring.Request])...)
	steady := a.AndExists(a.All(p.Conditions[wiring.Waiver]...), a.All(own.approach.layers[0]), a.Cube(a.Externals...))
	r := a.Attractor(a.Duty(), a.Pin(a.And(within, steady)), within, within)
	return d.wayOf(a, r), a.Subset(within, r.Reached())
}
