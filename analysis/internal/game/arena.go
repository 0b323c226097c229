// Package game plays a controller against the outside world on a plant's states.
// Its one question is Force: from which states can the controller make a
// condition true one step later, whatever the world does? Regions, start-up and
// settling are fixed points of that question.
//
// Sets are decision diagrams in one manager, whose order and caches last for the
// whole game. When a limit is reached, a call unwinds through its limit.Budget.
package game

import (
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// A Game is the order of play. In each step the world picks the Externals, the
// controller picks the Inputs, and the world then picks the Disturbances. Every
// other variable is a state if it has a rule, and else a parameter, which never
// changes.
type Game struct {
	Circuit *circuit.Circuit
	Vars    []circuit.Lit // every variable, in the order that diagrams start with

	Rules                           circuit.Substitution // the next value of each state
	Externals, Inputs, Disturbances []circuit.Lit

	// Random holds those of the Disturbances that chance draws, after the world has
	// picked the others. What must hold at every step holds for all their values,
	// but on the way to a target it is enough that some value leads closer.
	Random []circuit.Lit
	Async  *Async // nil if all states move at once

	// Assume is a conjunction that reads no input. Only choices of the world that
	// make it true count.
	Assume []circuit.Lit

	// Timers holds the integers among Vars that have TimerBits or more, each from its least
	// significant bit. They need not be states, nor count time.
	Timers [][]circuit.Lit

	// Enumerate makes Force visit every case, in place of working on diagrams.
	Enumerate bool
}

// An Arena is a game in play. A set that it returns lasts until the next call
// that takes a step or reads the circuit, unless it is pinned.
type Arena struct {
	*bdd.Manager
	Game
	budget *limit.Budget

	step  *bdd.Composer
	built []circuit.Lit       // the states whose rules are in step
	sizes map[circuit.Lit]int // the gates in the rules of some states

	conditions []circuit.Lit // the assumptions, and the conjuncts of each duty

	externals, inputs, disturbances bdd.Ref // cubes
	assumed                         bdd.Ref
	possible                        bdd.Ref // some disturbance meets the assumptions

	// early lets a step quantify within its composition, which an assumption on a disturbance rules out.
	early bool

	solved *countdown // the last, if any

	random      bdd.Ref       // a cube
	counted     bdd.Ref       // some random value meets the assumptions
	transitions []*transition // of Async, once they are built
}

// New returns an arena for g.
func New(budget *limit.Budget, g Game) *Arena {
	a := &Arena{Manager: bdd.New(budget, g.Vars), Game: g, budget: budget, conditions: slices.Clip(g.Assume), sizes: map[circuit.Lit]int{}}
	a.step = a.NewComposer()
	a.externals, a.inputs, a.disturbances = a.Pin(a.Cube(g.Externals...)), a.Pin(a.Cube(g.Inputs...)), a.Pin(a.Cube(g.Disturbances...))
	a.assumed = a.All(g.Assume...)
	a.possible = a.Pin(a.Exists(a.assumed, a.disturbances))
	a.early = a.possible == a.assumed
	a.random = a.Pin(a.Cube(g.Random...))
	a.counted = a.Pin(a.Exists(a.assumed, a.random))
	return a
}

// fork returns a copy in which each pinned set has the same meaning. It changes nothing in a.
func (a *Arena) fork(budget *limit.Budget) *Arena {
	fork := *a
	fork.Manager, fork.budget, fork.built, fork.sizes = a.Fork(budget), budget, nil, map[circuit.Lit]int{}
	fork.step, fork.solved = fork.NewComposer(), nil
	return &fork
}

func (a *Arena) charge(budget *limit.Budget) {
	a.budget = budget
	a.Charge(budget)
}

// All returns the conjunction of functions of the circuit, pinned.
func (a *Arena) All(conjuncts ...circuit.Lit) bdd.Ref {
	if len(conjuncts) == 0 {
		return bdd.True
	}
	mark := a.Mark()
	all := a.AndAll(a.Build(a.Circuit.Cone(conjuncts...))...)
	a.Release(mark)
	return a.Pin(all)
}

// Lits returns sets as functions of the circuit.
func (a *Arena) Lits(sets ...bdd.Ref) []circuit.Lit { return a.Export(a.Circuit, sets...) }

// Possible returns the states and externals at which the assumptions can be met.
func (a *Arena) Possible() bdd.Ref { return a.possible }

// Shown returns the states whose rules the game has needed so far.
func (a *Arena) Shown() []circuit.Lit { return a.built }

// Assumed returns the assumptions.
func (a *Arena) Assumed() bdd.Ref { return a.assumed }

// Ahead returns the choices after which the next state is in set. A rule is built
// when a set first reads its state, so a short game never pays for distant ones.
// Only pinned sets, and those in keep, outlive the call.
func (a *Arena) Ahead(set bdd.Ref, keep ...bdd.Ref) bdd.Ref {
	if a.Async != nil {
		return a.aheadByPick(set, keep)
	}
	a.prepare(set, keep)
	return a.step.Apply(set)
}

// prepare tidies, and builds the rules that set reads.
func (a *Arena) prepare(set bdd.Ref, keep []bdd.Ref) {
	keep = append(keep, set)
	if a.Tidy(keep...); len(a.built) < len(a.Rules) {
		a.build(a.Support(set), keep)
	}
}

// build adds to step the rules of those of vars that are states, unless it has them.
func (a *Arena) build(vars []circuit.Lit, keep []bdd.Ref) {
	var states, rules []circuit.Lit
	for _, x := range vars {
		rule, isState := a.Rules[x]
		if _, built := a.step.Image(x); isState && !built {
			states, rules = append(states, x), append(rules, rule)
		}
	}
	if len(states) == 0 {
		return
	}
	mark := a.Mark()
	for i, rule := range a.Build(a.Circuit.Cone(rules...), keep...) {
		a.step.Set(states[i], rule)
	}
	a.Release(mark)
	a.built = append(a.built, states...)
}

// gates returns the size of the rule of x.
func (a *Arena) gates(x circuit.Lit) int {
	size, known := a.sizes[x]
	if !known {
		size = a.Circuit.Cone(a.Rules[x]).Size()
		a.sizes[x] = size
		a.budget.Spend(int64(size) / 2)
	}
	return size
}
