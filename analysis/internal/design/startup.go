package design

import (
	"slices"

	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// A startup is the game before the promise begins: to force a way from every
// initial state into the region, keeping only the requirements.
type startup struct {
	*game.Arena
	duty    game.Duty
	ranking game.Ranking // the steps to the region
}

// startUp plays that game, and reports whether it is won.
func (g *Outcome) startUp() bool {
	g.Designer.Budget.Stage("planning the start-up")
	rules := g.Designer.game(g.Part)
	rules.Vars = slices.Clone(g.Order())
	// A requirement that reads a reference must hold for every requested one.
	rules.Externals = append(rules.Externals, g.Designer.Having(g.Part.Vars, wiring.Reference)...)
	rules.Assume = append(rules.Assume, g.Part.Conditions[wiring.Request]...)
	s := &startup{Arena: game.New(g.Designer.Budget, rules)}
	s.duty = s.Duty(g.Part.always()...)
	adopt := func(set bdd.Ref) bdd.Ref { return s.All(g.Lits(set)...) }
	initial := adopt(g.Initial)
	s.ranking = s.Reach(s.duty, adopt(g.Region), adopt(g.States), initial)
	g.startup, g.Lost = s, g.All(s.Lits(s.And(initial, s.ranking.Reached().Not()))...)
	return g.Lost == bdd.False
}

// moves returns the inputs that bring a state outside the region a step closer.
func (s *startup) moves() circuit.Lit {
	return s.Lits(s.Or(s.Descent(s.duty, s.ranking), s.Possible().Not()))[0]
}
