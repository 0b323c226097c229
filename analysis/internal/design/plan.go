package design

import (
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A plan is a game that is won, as circuits.
type plan struct {
	order []circuit.Lit // in which its diagrams were small
	moves circuit.Lit   // over x, e, v and u: the inputs that will do, which is all of them where nothing is asked

	// choices, if set, are the inputs to take, and stand in for moves.
	choices []plant.Wire
	exact   bool // they were found with the rule of every state that the region reads

	approach, startup way // to settling, and to the region
}

// mostMoveNodes is the largest diagram of moves that is left to the engine, which works
// much harder for a small controller.
const mostMoveNodes = 256

// plan writes the outcome out. If it has the inputs to itself, it may choose them.
func (g *Outcome) plan(alone bool) plan {
	p := plan{startup: wayThrough(g.Lits(g.Region)...)}
	moves, asked := bdd.False, bdd.True
	if g.Settling != nil {
		moves, p.approach = g.settlingPlan()
	} else {
		moves, p.approach = g.Keeping(g.Duty, game.Region{Set: g.Region, Core: g.core}), p.startup
		asked = g.And(g.Region, g.Possible())
	}
	if alone && g.startup == nil && len(g.Inputs) > 0 && (g.Designer.Terse || g.Size(moves, g.Region) > mostMoveNodes) {
		p.choices, p.exact = g.Strategy(moves), g.Settling != nil || g.core == g.Region
		p.order = slices.Clone(g.Order())
		return p
	}
	p.moves, p.order = g.Lits(g.Or(moves, asked.Not()))[0], slices.Clone(g.Order())
	if g.startup != nil {
		p.moves, p.startup = g.Circuit.And(p.moves, g.startup.moves()), g.Designer.wayOf(g.startup.Arena, g.startup.ranking)
	}
	return p
}
