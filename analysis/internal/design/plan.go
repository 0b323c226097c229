package design

import (
	"math"
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A plan is a game that is won, as circuits.
type plan struct {
	order []circuit.Lit // in which its diagrams were small
	moves []circuit.Lit // a conjunction over x, e, v and u: the inputs that will do, which is all where nothing is asked

	// choices, if set, are the inputs to take. The moves are then left out if they are large.
	choices []plant.Wire
	exact   bool // they were found with the rule of every state that the region reads

	approach, startup way // to settling, and to the region
}

// mostMoveNodes is the largest diagram of moves that is left to the engine, which works
// much harder for a small controller.
const mostMoveNodes = 256

// mostStatedNodes is the largest that is written out just to look for a needless action.
const mostStatedNodes = 1 << 12

// mostLayerNodes, in the moves of all layers together, are joined as they stand.
const mostLayerNodes = 1 << 11

// plan writes the outcome out. If it has the inputs to itself, it may choose them.
func (g *Outcome) plan(alone bool) plan {
	p := plan{startup: wayThrough(g.Lits(g.Region)...)}
	moves, asked := bdd.False, bdd.True
	d := g.Designer
	chooses, many := alone && !d.preferring() && g.startup == nil && len(g.Inputs) > 0, math.MaxInt
	if chooses {
		many = mostLayerNodes
	}
	var fixed []circuit.Lit
	if g.Settling != nil {
		moves, fixed, p.approach = g.settlingPlan(many)
	} else {
		if d.preferring() {
			g.core = g.Region // to steer for less would leave out some winning moves
		}
		moves, p.approach = g.Keeping(g.Duty, game.Region{Set: g.Region, Core: g.core}), p.startup
		asked = g.And(g.Region, g.Possible())
	}
	if size := g.Size(moves, g.Region); chooses && (d.Terse || fixed != nil || size > mostMoveNodes) {
		if !d.Terse && fixed == nil && size <= mostStatedNodes {
			p.moves = g.Lits(moves)
		}
		p.choices, p.exact = g.Strategy(moves, fixed...), g.Settling != nil || g.core == g.Region
		p.order = slices.Clone(g.Order())
		return p
	}
	p.moves, p.order = g.Lits(g.Or(moves, asked.Not())), slices.Clone(g.Order())
	if g.startup != nil {
		p.moves, p.startup = []circuit.Lit{g.Circuit.And(p.moves[0], g.startup.moves())}, d.wayOf(g.startup.Arena, g.startup.ranking)
	}
	return p
}
