package proof

import (
	"errors"
	"maps"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file checks that a game is lost, by the fixed points of docs/promises.md and with
// none of the search's shortcuts. Every set here holds the true one, so a state that is
// left out is surely lost. That is why the controller may set the next value of any state
// whose rule is not shown, and why a closed set can stand in for a least fixed point.

// A referee holds the game of a certificate. Its sets are pinned.
type referee struct {
	*refuter
	*bdd.Manager
	step    *bdd.Composer
	shown   map[circuit.Lit]bool
	hidden  []circuit.Lit // the states that were set by the controller, in the last attempt
	outputs int

	states, initial, requested, arrived     bdd.Ref
	stateBits, inputs, disturbances, random bdd.Ref // cubes
	commands                                bdd.Ref // a cube, which is True unless the promise is slow

	promised, starting stage
}

// A stage is the terms of a step: while the promise holds, or in the start-up.
type stage struct {
	choices bdd.Ref // the cube of what the world picks before the controller
	assumed bdd.Ref // over those choices, the disturbances and the random values
	counted bdd.Ref // the choices and disturbances that are assumed with some random value
	legal   bdd.Ref // the choices that are assumed with some disturbance
	duty    bdd.Ref // the inputs that do what is asked, for every disturbance
	exact   bool    // no rule is hidden
}

func (r *refuter) newReferee(outputs []delayed) *referee {
	p, slow := r.Plant, r.asked.Slow() && len(outputs) > 0
	n := r.newInfluence(ofStates, ofInputs, ofWorld, ofRequest)
	n.wanted[ofFlag] = slow
	var owed, arrived []circuit.Lit
	for _, y := range outputs {
		at := func(bits []circuit.Lit) circuit.Lit { return r.differ(bits, plant.Bits(y.Variable, r.V)).Not() }
		when, kept := p.Waiver(y.First), circuit.True
		if !slow {
			kept = at(y.last)
		} else if r.asked.Kind.StaysPut() {
			kept = r.c.Implies(at(y.sooner), at(y.last))
		}
		if owed = append(owed, r.c.Or(when, kept)); slow {
			arrived = append(arrived, r.c.Or(r.Flags[when], at(plant.Bits(y.Variable, p.Y))))
			n.addUpstream(arrived[len(arrived)-1])
		}
		n.addUpstream(owed[len(owed)-1])
	}
	n.addUpstream(r.Requirements...)
	n.addUpstream(slices.Sorted(maps.Values(r.Served))...)
	if r.Reached != nil {
		n.addUpstream(*r.Reached)
	}
	if slow {
		n.holdOtherWaivers()
	}
	n.addStart()

	g := &referee{refuter: r, shown: map[circuit.Lit]bool{}, outputs: len(outputs), initial: bdd.False, commands: bdd.True}
	if g.Manager = bdd.New(r.budget, portfolio.Following(r.Certificate.Order)(slices.Clone(n.vars))); len(r.Certificate.Order) > 0 {
		g.Trust(bdd.Tuned)
	}
	g.step = g.NewComposer()
	cube := func(lists ...[]circuit.Lit) bdd.Ref { return g.Pin(g.Cube(n.among(lists...)...)) }
	g.stateBits, g.inputs, g.disturbances, g.random = cube(p.X), cube(p.U), cube(p.W[:p.FirstRandom()]), cube(p.RandomBits())
	g.states, g.requested, g.arrived = g.all(n.holds[ofStates]), g.all(n.holds[ofRequest]), g.all(arrived)
	if len(p.Initial) > 0 {
		g.initial = g.all(n.holds[ofStart], n.holds[ofStates])
	}

	required, free := slices.Concat(n.holds[ofInputs], r.Requirements), g.all(n.holds[ofWorld], n.holds[ofRequest])
	if slow {
		g.commands = cube(r.V, slices.Collect(maps.Values(r.Flags)))
		g.promised = g.newStage(cube(p.E), g.all(n.holds[ofWorld], n.holds[ofFlag]), g.all(required, owed))
	} else {
		g.promised = g.newStage(cube(p.E, r.V), free, g.all(required, owed))
	}
	if len(p.Initial) > 0 && len(outputs) > 0 {
		g.starting = g.newStage(cube(p.E, r.V), free, g.all(required))
		g.starting.exact = true
	}
	return g
}

// all returns the conjunction of some lists, pinned.
func (g *referee) all(lists ...[]circuit.Lit) bdd.Ref {
	return g.Pin(g.AndAll(g.Build(g.solver.Cone(slices.Concat(lists...)...))...))
}

func (g *referee) newStage(choices, assumed, asked bdd.Ref) stage {
	s := stage{choices: choices, assumed: assumed, counted: g.Pin(g.Exists(assumed, g.random))}
	s.legal, s.duty = g.Pin(g.Exists(s.counted, g.disturbances)), g.Pin(g.surely(s, asked))
	return s
}

// surely returns where f holds for every assumed disturbance and random value.
func (g *referee) surely(s stage, f bdd.Ref) bdd.Ref {
	return g.AndExists(s.assumed, f.Not(), g.And(g.disturbances, g.random)).Not()
}

// perhaps returns where f holds for some random value, whatever the other disturbances are.
func (g *referee) perhaps(s stage, f bdd.Ref) bdd.Ref {
	return g.AndExists(s.counted, g.AndExists(s.assumed, f, g.random).Not(), g.disturbances).Not()
}

// ahead returns the steps that end in set. Only pinned sets outlive the call.
func (g *referee) ahead(s stage, set bdd.Ref) bdd.Ref {
	var hidden, missing []circuit.Lit
	for _, x := range g.Support(set) {
		if _, built := g.step.Image(x); g.isState(x) && !g.shown[x] && !s.exact {
			hidden = append(hidden, x)
		} else if g.isState(x) && !built {
			missing = append(missing, x)
		}
	}
	if len(missing) > 0 {
		for i, rule := range g.Build(g.solver.Cone(g.rules.All(missing)...), set) {
			g.step.Set(missing[i], rule)
		}
	}
	g.hidden = append(g.hidden, hidden...)
	return g.step.Apply(g.Exists(set, g.Cube(hidden...)))
}

// answered returns the states at which, for every choice of the world, some input keeps the
// duty and is one of moves.
func (g *referee) answered(s stage, moves bdd.Ref) bdd.Ref {
	return g.AndExists(s.legal, g.AndExists(s.duty, moves, g.inputs).Not(), s.choices).Not()
}

// iterate applies next until the set stays the same or is done, and returns it pinned.
func (g *referee) iterate(set bdd.Ref, done func(bdd.Ref) bool, next func(bdd.Ref) bdd.Ref) bdd.Ref {
	for mark := g.Mark(); ; {
		g.Release(mark)
		g.Tidy(set)
		g.budget.Spend(stepsPerRound)
		if done(g.Pin(set)) {
			return set
		}
		before := set
		if set = next(set); set == before {
			return set
		}
	}
}

// stepsPerRound is the effort of a round that the diagrams do not count.
const stepsPerRound = 16

func (g *referee) within(part, whole bdd.Ref) bool { return g.Disjoint(part, whole.Not()) }

// stay returns the largest part of set in which the controller can stay, or an earlier one that is done.
func (g *referee) stay(set bdd.Ref, done func(bdd.Ref) bool) bdd.Ref {
	return g.iterate(set, done, func(set bdd.Ref) bdd.Ref {
		return g.And(set, g.answered(g.promised, g.surely(g.promised, g.ahead(g.promised, set))))
	})
}

// widening returns a step of an attractor within a pinned set: it adds the states from which
// the controller can come closer. With chance, no random value may lead out of that set.
func (g *referee) widening(s stage, within bdd.Ref) func(bdd.Ref) bdd.Ref {
	if g.Plant.Chance() {
		s.duty = g.Pin(g.And(s.duty, g.surely(s, g.ahead(s, within))))
	}
	return func(set bdd.Ref) bdd.Ref {
		return g.Or(set, g.And(within, g.answered(s, g.perhaps(s, g.ahead(s, set)))))
	}
}

// reach returns the states of a pinned set from which the controller can force its way to target.
func (g *referee) reach(s stage, target, within bdd.Ref) bdd.Ref {
	g.Pin(target)
	return g.iterate(target, func(set bdd.Ref) bool { return g.within(within, set) }, g.widening(s, within))
}

// judge returns nil if the controller loses. Where it wins by setting hidden states, their
// rules are shown, and it must try again.
func (g *referee) judge() error {
	if !g.readsOnly(slices.Collect(maps.Values(g.Served)), g.Plant.X, g.V, slices.Collect(maps.Values(g.Flags))) ||
		g.Reached != nil && !g.readsOnly(one(*g.Reached), g.Plant.X) {
		return errors.New("a set of the certificate reads a signal")
	}
	lost, err := g.verdict()
	if err != nil {
		return err
	}
	for g.hidden = g.Shown; ; {
		for _, x := range g.hidden {
			g.shown[x] = true
		}
		g.hidden = nil
		if err := g.play(lost); err == nil || len(g.hidden) == 0 {
			return err
		}
	}
}

// verdict returns a test that tells, from a set which holds the region, that the answer is no.
func (g *referee) verdict() (func(region bdd.Ref) bool, error) {
	switch {
	case !g.partial:
		return func(region bdd.Ref) bool { return region != g.states }, nil
	case g.outputs == 0 || g.initial == bdd.False:
		return func(region bdd.Ref) bool { return region == bdd.False || !g.within(g.initial, region) }, nil
	case g.Reached == nil:
		return func(region bdd.Ref) bool { return region == bdd.False }, nil
	}
	reached := g.Pin(g.And(g.all(one(*g.Reached)), g.states))
	if g.widening(g.starting, g.states)(reached) != reached || g.within(g.initial, reached) {
		return nil, errors.New("the start-up can get further than the search found")
	}
	return func(region bdd.Ref) bool { return g.within(region, reached) }, nil
}

// play shrinks the region, and returns nil as soon as the game is lost.
func (g *referee) play(lost func(region bdd.Ref) bool) (err error) {
	region := g.states
	if g.commands == bdd.True {
		region = g.stay(region, lost)
	} else if region, err = g.settle(lost); err != nil {
		return err
	}
	if lost(region) {
		return nil
	}
	if g.initial != bdd.False && g.outputs > 0 && g.Reached == nil {
		// With chance, the start-up must keep to the states from which it can still succeed.
		stranded := func(set bdd.Ref) bool { return !g.within(g.initial, set) }
		if stranded(g.iterate(g.states, stranded, func(set bdd.Ref) bdd.Ref { return g.reach(g.starting, region, set) })) {
			return nil
		}
	}
	return errors.New("the controller can win the game")
}

// settle returns the region of a slow promise, or an earlier set that shows the loss.
func (g *referee) settle(lost func(region bdd.Ref) bool) (region bdd.Ref, err error) {
	round := -1
	region = g.iterate(g.states, lost, func(region bdd.Ref) bdd.Ref {
		round++
		var served bdd.Ref
		if hint, given := g.Served[round]; !given {
			within := g.Pin(g.And(region, g.requested))
			steady := g.stay(g.And(within, g.arrived), func(set bdd.Ref) bool { return set == bdd.False })
			served = g.reach(g.promised, steady, within)
		} else if served = g.all(one(hint)); !g.holdsAllServed(served, region, lost) {
			err = errors.New("the outputs can be settled from more states than the search found")
			return region
		}
		return g.And(region, g.AndExists(g.requested, served.Not(), g.commands).Not())
	})
	return region, err
}

// holdsAllServed reports whether served holds A(c) within a region: it holds S(c), and no
// further state can force its way into it. If one command alone shows the loss, it looks
// at no other. Both sets must be pinned.
func (g *referee) holdsAllServed(served, region bdd.Ref, lost func(region bdd.Ref) bool) bool {
	within := g.And(region, g.requested)
	if unserved := g.And(within, served.Not()); unserved != bdd.False {
		if hopeless := g.And(g.requested, g.AndExists(region, served, g.stateBits).Not()); hopeless != bdd.False {
			unserved = hopeless
		}
		if command := g.commandOf(unserved); lost(g.And(region, g.Restrict(served, command))) {
			within = g.And(region, command)
		}
	}
	served = g.Pin(g.And(served, g.Pin(within)))
	inside := func(set bdd.Ref) bool { return g.within(set, served) }
	return g.widening(g.promised, within)(served) == served && inside(g.stay(g.And(within, g.arrived), inside))
}

// commandOf returns the cube of one command in a set of states and commands.
func (g *referee) commandOf(set bdd.Ref) bdd.Ref {
	point, command := g.Pick(set), g.Support(g.commands)
	for i, v := range command {
		command[i] = v.Is(point[v])
	}
	return g.Cube(command...)
}
