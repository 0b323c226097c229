package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file chooses how a region is found. Three methods take turns under an effort that
// grows. Rounds on circuits have all the engine's reductions, and suit plants that peel or
// are affine. The arena suits sparse plants and long fixed points. Bounded model checking
// can only show that the region is empty, which it usually is.

const (
	// firstRegionEffort, some 6 ms, is enough for the rounds of most plants.
	firstRegionEffort = 1 << 16
	regionGrowth      = 4
	// Rounds on circuits that need more than peelingEffort for each gate have not come
	// apart, and seldom win. They then get one part in tangledShare of a turn.
	peelingEffort = 64
	tangledShare  = 4
	// The arena goes first on a step with at most fewRoots goals and conditions, and smallStep gates.
	fewRoots, smallStep = 8, 2048
)

// largestRegion returns the region of problem.
func (d *Designer) largestRegion(problem engine.Problem) engine.Set {
	d.Budget.Stage("shrinking the region")
	var region engine.Set
	rounds := func() {
		for changed := true; changed && !region.Empty(); {
			region, changed = d.narrow(problem, region)
		}
		d.Budget.Answered("rounds on circuits")
	}
	if d.Engine.Kind == portfolio.Table || !workspace.AsInPaper(d.Plant) { // the other methods know no outside world
		rounds()
		return region
	}

	var arena regionArena
	var bounded *engine.BoundedSearch
	onCircuits, onDiagrams := limit.OutOfEffort, limit.OutOfEffort
	turns := [...]func(effort int64){
		func(effort int64) {
			if onCircuits == limit.OutOfEffort {
				onCircuits = d.Budget.Try(max(effort/tangledShare, min(effort, firstRegionEffort+peelingEffort*int64(d.Circuit.Len()))), rounds)
			}
		},
		func(effort int64) {
			if onDiagrams == limit.OutOfEffort {
				onDiagrams = d.Budget.Try(effort, func() { arena.play(d, problem) })
			}
			if onDiagrams == limit.Done { // a region that is found is written out, however little is left of the turn
				onDiagrams = d.Budget.Try(limit.Unbounded, func() { region = arena.region(d, problem) })
			}
			if onDiagrams == limit.OutOfMemory {
				arena = regionArena{}
			}
		},
	}
	if d.littleToPeel(problem) {
		slices.Reverse(turns[:])
	}
	for effort := int64(firstRegionEffort); onCircuits != limit.OutOfMemory || onDiagrams != limit.OutOfMemory; effort *= regionGrowth {
		for _, turn := range turns {
			if turn(effort); onCircuits == limit.Done || onDiagrams == limit.Done {
				return region
			}
		}
		if bounded == nil {
			bounded = d.newBoundedSearch(problem)
		}
		if bounded.Refutes(region, effort) {
			d.Budget.Answered("bounded model checking")
			return engine.Set{circuit.False}
		}
	}
	d.Budget.ExhaustMemory()
	return nil
}

// littleToPeel reports whether one step of a problem is so small that no reduction can repay its cost.
func (d *Designer) littleToPeel(problem engine.Problem) bool {
	roots := slices.Clone(problem.Allowed)
	for _, goal := range problem.Goals {
		roots = append(roots, goal.Value)
	}
	_, nodes := d.Circuit.Survey(roots...)
	return len(roots) <= fewRoots && nodes <= smallStep
}

// A regionArena keeps its rules and its order from one turn to the next.
type regionArena struct {
	*game.Arena
	duty  game.Duty
	found bdd.Ref
}

func (a *regionArena) play(d *Designer, problem engine.Problem) {
	if a.Arena == nil {
		*a = d.newRegionArena(problem)
	}
	a.found = a.Region(game.Aim{Duty: a.duty, Within: bdd.True, Needed: bdd.False, Enough: bdd.False, InTurns: true}).Set
}

// region returns what play has found, as circuits.
func (a *regionArena) region(d *Designer, problem engine.Problem) engine.Set {
	if a.found == bdd.False {
		return engine.Set{circuit.False}
	}
	d.Engine.PreferOrder(a.Order())
	units := a.Implied(a.found)
	rest := a.Lits(a.Restrict(a.found, a.Cube(units...)))[0]
	if !d.Terse && len(problem.Goals) == len(d.Y) {
		rest = d.sifted(rest, a.Order())
	}
	return d.Engine.SetOf(append(units, rest))
}

// sifted returns the diagram of a region in an order of its own, if that is soon found. The
// controller will test the region, and the order of the arena also had to suit the rules.
func (d *Designer) sifted(region circuit.Lit, order portfolio.Ordering) circuit.Lit {
	d.Budget.Try(firstRegionEffort, func() {
		cone := d.Engine.Cone(region)
		m := bdd.New(d.Budget, order.Of(cone.Support()))
		set := m.Build(cone)[0]
		m.Tidy()
		m.Reorder()
		region = m.Export(d.Circuit, set)[0]
	})
	return region
}

// newRegionArena returns problem as a game in which the world picks the references.
func (d *Designer) newRegionArena(problem engine.Problem) regionArena {
	var duties []circuit.Lit
	for _, goal := range problem.Goals {
		duties = append(duties, d.Circuit.Iff(goal.Value, goal.Reference))
	}
	duties = append(duties, problem.Allowed...)
	rules := game.Game{Circuit: d.Circuit, Rules: circuit.Substitution{}, Externals: problem.References()}
	isInput := portfolio.Member(problem.Inputs)
	d.Upstream(func(v circuit.Lit) bool {
		rules.Vars = append(rules.Vars, v)
		if i, isState := d.IndexIn(d.X, v); isState {
			rules.Rules[v] = d.Next[i]
		} else if isInput(v) {
			rules.Inputs = append(rules.Inputs, v)
		}
		return true
	}, duties...)
	arena := game.New(d.Budget, rules)
	return regionArena{Arena: arena, duty: arena.Duty(duties...)}
}

func (d *Designer) newBoundedSearch(problem engine.Problem) *engine.BoundedSearch {
	roots := slices.Clone(problem.Allowed)
	problem.Goals = slices.Clone(problem.Goals)
	for i, goal := range problem.Goals {
		problem.Goals[i].Value = d.Engine.Compact(goal.Value, worthCompacting)
		roots = append(roots, problem.Goals[i].Value)
	}
	var states, next []circuit.Lit
	d.Upstream(func(v circuit.Lit) bool {
		if i, ok := d.IndexIn(d.X, v); ok {
			states, next = append(states, v), append(next, d.compactRule(i))
		}
		return true
	}, roots...)
	return d.Engine.NewBoundedSearch(problem, states, next)
}
