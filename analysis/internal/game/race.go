package game

import (
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/portfolio"
)

// This file races three searches for one region. Each is many times quicker than the
// others on some kind of plant, and nothing short of trying tells which.

// An entrant is one way to search.
type entrant struct {
	name string

	// frugal shows only the rules that explain one doubtful state, which suits plants where
	// little matters. Otherwise all that the set reads are shown.
	frugal bool
	// linked starts from portfolio.Linked, which suits many like parts. The order of the
	// wiring is better for arithmetic.
	linked bool
}

var entrants = [...]entrant{
	{name: "backward fixed point"},
	{name: "abstraction refinement", frugal: true},
	{name: "backward fixed point in a clustered order", linked: true},
}

// shortTurn is less than the head start in a race, so no rival could win within it. The first
// turn of a search that takes turns is no longer.
const shortTurn = 1 << 16

// Region is Invariant for the main question of a game.
func (a *Arena) Region(aim Aim) Region {
	if a.Enumerate || a.Async != nil || len(a.Rules) <= fewRules || a.budget.Left() <= shortTurn && aim.Enough == bdd.False {
		set := a.Invariant(aim.Duty, aim.Within, aim.Needed)
		a.budget.Answered(entrants[0].name)
		return Region{set, set}
	}
	// Quantifying early forgets the composition of the round before. In a long fixed point,
	// whose duty mostly reads the inputs anyway, that loses more than it gains.
	defer func(early bool) { a.early = early }(a.early)
	a.early = false

	own, start := a.budget, a.fork(a.budget) // the rivals copy start, since the first entrant changes a
	arenas, found := [len(entrants)]*Arena{a}, [len(entrants)]Region{}
	var runs []func(*limit.Budget) bool
	for i, e := range entrants {
		runs = append(runs, func(budget *limit.Budget) (answered bool) {
			if e.linked && (len(start.Timers) > 0 || aim.InTurns) {
				return false
			}
			if i > 0 {
				arenas[i] = start.fork(budget)
			}
			found[i], answered = e.search(arenas[i], aim)
			return answered
		})
	}
	winner := own.Race(runs...)
	*a = *arenas[winner]
	a.charge(own)
	own.Answered(entrants[winner].name)
	return found[winner]
}

// search returns the region, pinned, unless the entrant gives up.
func (e entrant) search(a *Arena, aim Aim) (region Region, answered bool) {
	if e.linked {
		a.Arrange(portfolio.Linked(a.budget, a.Circuit, a.Vars, a.Rules, a.conditions))
	}
	return a.search(aim, e.frugal)
}
