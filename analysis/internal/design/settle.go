package design

import (
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file is the two slow promises. A command c is a requested vector of
// references, with a set of waived outputs. Within a set W,
//
//	S(c) is the largest set with y = v in which the controller can stay, and
//	A(c) is the set from which it can force its way to S(c),
//
// both while c is held. The region is the largest W that lies in every A(c).
// Commands are parameters of the diagrams, so one fixed point serves them all.

// A Settling holds sets of pairs of a state and a command.
type Settling struct {
	Commands  bdd.Ref // the cube of their variables
	Requested bdd.Ref
	Arrived   bdd.Ref // y = v, for each output that is not waived

	ranking game.Ranking // the steps to S(c), in the last round

	// S(c) and A(c) within all states. What fails there fails under any region, so
	// a no is explained by them.
	Steady, Served bdd.Ref

	// farServed holds A(c) for each round in which that took many steps, to spare the check of a no those steps.
	// An abstraction keeps every round, since the check may need rules that the abstraction hid.
	farServed map[int]circuit.Lit
	farShown  []circuit.Lit // the states whose rules holdsTooLittle needed
	lastRound int           // the round that found the region
}

func (g *Outcome) newSettling() *Settling {
	d := g.Designer
	return &Settling{
		farServed: map[int]circuit.Lit{},
		Commands:  g.Pin(g.Cube(d.Having(g.Part.Vars, wiring.Reference, wiring.WaiverFlag)...)),
		Requested: g.All(g.Part.Conditions[wiring.Request]...), Arrived: g.All(d.arrived(g.Part.Outputs)...),
	}
}

// arrived returns, for each of outputs, that it is waived or has its reference.
func (d *Designer) arrived(outputs []plant.Variable) []circuit.Lit {
	arrived := make([]circuit.Lit, len(outputs))
	for i, y := range outputs {
		arrived[i] = d.Circuit.Or(d.FlagOf[d.Waiver(y.First)], d.AtReference(y, d.Y))
	}
	return arrived
}

// settlingRegion returns the region, or a set that holds it once a state that is
// needed has been lost.
func (g *Outcome) settlingRegion() bdd.Ref {
	defer g.passOrderOn(slices.Clone(g.Order()))
	s, region, needed := g.Settling, g.States, g.needed()
	steady, mark := s.Arrived, -1
	for ; ; s.lastRound++ {
		within := g.Pin(g.And(region, s.Requested))
		steady = g.Invariant(g.Duty, g.Pin(g.And(within, steady)), bdd.False)
		if hopeless := g.unsteady(steady); hopeless != bdd.False {
			if mark < 0 {
				s.Steady, s.Served = steady, g.Pin(hopeless.Not())
			}
			return bdd.False
		}
		s.ranking = g.Attractor(g.Duty, steady, within, within)
		served := s.ranking.Reached()
		if mark < 0 {
			s.Steady, s.Served, mark = steady, served, g.Mark()
		} else if s.ranking.Steps > manySteps || g.Part.Whole != nil {
			s.farServed[s.lastRound] = g.Lits(served)[0]
		}
		smaller := g.AndExists(s.Requested, served.Not(), s.Commands).Not()
		if smaller == region || smaller == bdd.False || !g.Subset(needed, smaller) {
			return g.Pin(smaller)
		}
		g.Release(mark)
		region, steady = g.Pin(smaller), g.Pin(steady)
	}
}

// unsteady returns the commands whose S(c) is empty. No state can serve one, unless
// its waivers cannot hold there.
func (g *Outcome) unsteady(steady bdd.Ref) bdd.Ref {
	d := g.Designer
	if len(g.Part.Conditions[wiring.Waiver]) > 0 {
		return bdd.False
	}
	return g.And(g.Settling.Requested, g.Exists(steady, g.Cube(d.Having(g.Part.Vars, wiring.State)...)).Not())
}

// settlingPlan returns the moves that stay in S(c) or come a step closer to it, and
// the layers. The command is read off the references and the externals, so the
// controller needs no memory. many and fixed are as in game.Arena.Steering.
func (g *Outcome) settlingPlan(many int) (moves bdd.Ref, fixed []circuit.Lit, approach way) {
	d, r := g.Designer, g.Settling.ranking
	commands := d.Having(g.Part.Vars, wiring.Reference)
	if len(commands) > fewCommands {
		commands = nil
	}
	wanted, fixed := g.Steering(g.Duty, r, many, commands...)
	wanted = g.AndExists(g.Possible(), wanted.Not(), g.Cube(d.Having(g.Part.Vars, wiring.WaiverFlag)...)).Not()
	return wanted, fixed, d.wayOf(g.Arena, r)
}
