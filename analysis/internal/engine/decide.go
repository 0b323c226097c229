package engine

import (
	"math/rand/v2"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/enumerate"
	"bcnc/internal/model/portfolio"
	"bcnc/internal/model/sat"
)

// This file races the methods that decide a part which no reduction can shrink.

// beforeSolver is the effort, some 100 ms, that a task gets before SAT joins in.
const beforeSolver = 1 << 20

// guessedWords is how many words of 64 random states are tried before SAT: too few
// to cost anything, and enough for any failure that is not rare.
const guessedWords = 48

// sampleStates names refuteBySample as a method.
const sampleStates = "sample states"

// decide sets the miss or the builder of t.
//
// The solver's effort is read off a clock, so it may win one run's race and lose
// the next. To keep the feedback the same, it never races against a method that
// would build another.
func (e *Engine) decide(t *task) {
	if t.direct() {
		goal := t.Goals[0]
		t.build = func() circuit.Substitution {
			return circuit.Substitution{t.Inputs[0]: goal.Reference.NotIf(goal.Value.Negated())}
		}
		return
	}

	if e.decideLocally(t) || e.decideByBuckets(t) {
		return
	}

	var above *diagram
	methods := []portfolio.Method{
		{Name: sampleStates, Run: func() bool { return e.refuteBySample(t, 0, 1, 0.5, 0.5) }},
		{Name: portfolio.Diagrams, Run: func() bool { e.decideByDiagram(t); return true }},
		{Name: portfolio.CutPoints, Run: func() bool { above = e.cutDiagram(t.Problem, t.cone); return above != nil }},
	}
	if unrolledCost(t) < limit.Unbounded {
		e.raceExpanded(t, methods)
	} else {
		e.Race(t.cone, append(methods, e.coverMethod(t))...)
	}
	if above != nil {
		e.concludeAboveCuts(t, above)
	}
}

// concludeAboveCuts decides t from its diagram over cut points. Values of those
// that fail count only if a real state gives them.
func (e *Engine) concludeAboveCuts(t *task, d *diagram) {
	build := t.build
	if build == nil {
		build = func() circuit.Substitution { return e.feedback(d) }
	}
	state, found := e.Satisfy(d.Export(e.c, d.failing())[0])
	e.conclude(t, state, found, build)
}

// raceExpanded adds to methods the searches of the circuit that has a copy of t
// for each value of the inputs.
func (e *Engine) raceExpanded(t *task, methods []portfolio.Method) {
	var copies *unrolling
	expanded := func() *unrolling {
		if copies == nil {
			copies = e.unroll(t.Problem)
		}
		return copies
	}
	selector := func() circuit.Substitution { return expanded().selector() }
	methods = append(methods, portfolio.TableMethod(unrolledCost(t), func() {
		state, found := enumerate.Find(e.budget, expanded().cone)
		t.scanned = unrolledCost(t)
		e.conclude(t, state, found, selector)
	}))
	if e.budget.Try(beforeSolver, func() { e.Race(t.cone, slices.Clone(methods)...) }) == limit.Done {
		return
	}

	search := sat.New(expanded().cone)
	e.Race(t.cone, append(methods, portfolio.Method{Name: portfolio.SAT, Handicap: 2, Run: func() bool {
		state, found := e.Guess(expanded().cone, guessedWords)
		if !found {
			state, found = search.Run(e.budget)
		}
		e.conclude(t, state, found, selector)
		return true
	}})...)
	t.build = selector
}

// coverMethod scans states and inputs together. It gives only the verdict.
func (e *Engine) coverMethod(t *task) portfolio.Method {
	cover := e.cover(t)
	return portfolio.TableMethod(cover.Cost(), func() {
		state, found := cover.Find(e.budget)
		t.scanned = cover.Cost()
		e.conclude(t, state, found, func() circuit.Substitution {
			return e.feedback(e.diagram(t.Problem, t.cone))
		})
	})
}

// conclude records a miss at state if one was found, and a yes otherwise.
func (e *Engine) conclude(t *task, state circuit.Assignment, found bool, build builder) {
	if !found {
		t.build = build
	} else if t.miss = e.missAt(t.Problem, state); t.miss == nil {
		panic("engine: two methods disagree about a state")
	}
}

func (e *Engine) decideByDiagram(t *task) {
	d := e.diagram(t.Problem, t.cone)
	var state circuit.Assignment
	missed := d.missed()
	if missed != bdd.False {
		state = d.Pick(missed)
	}
	e.conclude(t, state, missed != bdd.False, func() circuit.Substitution { return e.feedback(d) })
}

// refuteBySample looks for a miss at a few states, where t is far smaller. Each has about
// the given share of its bits set.
func (e *Engine) refuteBySample(t *task, densities ...float64) bool {
	random := rand.New(rand.NewPCG(5, 6))
	for _, density := range densities {
		state := circuit.Assignment{}
		for _, x := range t.cone.Support() {
			state[x] = random.Float64() < density
		}
		if t.miss = e.missAt(t.Problem, state); t.miss != nil {
			return true
		}
	}
	return false
}

// missAt returns a miss of p at state, or nil if it has none there.
func (e *Engine) missAt(p Problem, state circuit.Assignment) *Miss {
	p = e.at(p, state)
	cone := e.Cone(append(e.cuthillMcKee(p), p.roots()...)...)
	m := bdd.New(e.budget, cone.Support())
	m.Trust(portfolio.NarrowChain * len(cone.Leaves))
	d := newDiagram(m, p, cone)
	missed := d.missed()
	if missed == bdd.False {
		return nil
	}
	targets := d.PickMost(missed) // prefer targets of 1, so that the report says "cannot raise"

	// Drop each goal in turn if the rest stay out of reach without it.
	miss := &Miss{State: state}
	kept := bdd.True
	undecided := make([]bdd.Ref, len(p.Goals)+1) // the targets of goals i and later
	undecided[len(p.Goals)] = bdd.True
	for i, g := range slices.Backward(p.Goals) {
		undecided[i] = d.And(d.Var(g.Reference).Is(targets[g.Reference]), undecided[i+1])
	}
	for i, g := range p.Goals {
		if !d.Disjoint(d.And(kept, undecided[i+1]), d.reach) {
			kept = d.And(kept, d.Var(g.Reference).Is(targets[g.Reference]))
			miss.Goals, miss.Targets = append(miss.Goals, g.ID), append(miss.Targets, targets[g.Reference])
		}
	}
	return miss
}
