// Package proof checks a feedback against its plant and its stated guarantee.
//
// It trusts the plant's rules, the circuit type and the satisfiability back ends.
// It takes no formula from the search that found the feedback: it steps the plant
// itself, and proves each hint before it leans on it.
package proof

import (
	"errors"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
	"bcnc/internal/promise"
)

// Check returns nil if f keeps its guarantee on the plant p, and that guarantee gives
// what was asked. Otherwise it says which part fails. Of f.Plant it reads only the
// circuit. If a limit is reached, it unwinds through budget and does not return.
func Check(budget *limit.Budget, p *plant.Plant, asked promise.Spec, f *plant.Feedback) error {
	if err := answers(p, asked, f); err != nil {
		return err
	}
	stated := *f
	stated.Plant = new(*p)
	stated.Plant.Circuit = f.Plant.Circuit
	return newChecker(budget, &stated).check()
}

// answers checks that f is about the plant p, and promises no less than was asked.
func answers(p *plant.Plant, asked promise.Spec, f *plant.Feedback) error {
	switch {
	case !f.Plant.Circuit.Extends(p.Circuit) || p.V != nil && !slices.Equal(f.V, p.V):
		return errors.New("the feedback is for another plant")
	case f.Promise != asked.Kind || f.Weak && !asked.AllowsWeak() || asked.Doses && !f.Doses:
		return errors.New("the promise is not the one that was asked for")
	case f.HasRegion && !asked.Region && len(p.Require)+len(p.Initial) == 0:
		return errors.New("the promise holds only on a region, and none was asked for")
	case !asked.AllowsDelays() && slices.ContainsFunc(f.Delays, func(steps int) bool { return steps > 1 }):
		return errors.New("an output has a delay, and none was asked for")
	}
	return nil
}

// check proves the guarantee, and then tries it.
func (k *checker) check() error {
	if err := k.prove(); err != nil {
		return err
	}
	if err := k.proveUnrolled(); err != nil {
		return err
	}
	if err := k.proveChance(); err != nil {
		return err
	}
	k.budget.Answered("rewriting and sweeping")
	return k.runAtRandom()
}

// A checker holds a feedback over a circuit of its own, so that a proof leaves
// no trace in the controller.
type checker struct {
	plant.Feedback
	c      *circuit.Circuit
	solver *portfolio.Solver
	budget *limit.Budget
	rules  circuit.Substitution // each state, one step later
	derived

	isSeen, isUnseen func(circuit.Lit) bool // the plant's variables that the controller may and may not read
}

func newChecker(budget *limit.Budget, f *plant.Feedback) *checker {
	p := f.Plant.Fork()
	k := &checker{Feedback: *f, c: p.Circuit, budget: budget, solver: portfolio.New(p.Circuit, p.X, portfolio.Auto, budget)}
	k.Plant, k.rules = p, make(circuit.Substitution, len(p.X)).Bind(p.X, p.Next)
	k.controls = f.K
	if len(f.Hints.Order) > 0 {
		k.solver.Arrange = portfolio.Following(f.Hints.Order)
	}
	return k
}

// A claim says that its goals hold wherever its premises do. Both may read the
// inputs, which have the values that the feedback gives them.
type claim struct {
	failure     string // what it means if the claim is false
	when, goals []circuit.Lit
}

// prove shows by induction that every run from a callable state keeps the guarantee.
func (k *checker) prove() error {
	if err := k.wellFormed(); err != nil {
		return err
	}
	p := k.Plant
	exists := p.InRange(p.States, p.X)
	if k.HasRegion && slices.Contains(k.c.Eval(circuit.Assignment{}.Set(p.X, k.Example), append(exists, k.Region)...), false) {
		return errors.New("the example is no state of the region")
	}
	sets := []claim{{"the region has a state that is not callable", one(k.Region), one(k.Callable)}}
	if len(p.Initial) > 0 {
		sets = append(sets, claim{"an initial state is not callable", p.Initial, one(k.Callable)})
	}
	if !k.HasRegion {
		sets = append(sets, claim{"the guarantee names no region, yet has one", nil, one(k.Region)})
	}
	if k.StartupSteps == 0 {
		sets = append(sets, claim{"a callable state is outside the region, with no start-up", one(k.Callable), one(k.Region)})
	}
	if err := k.establish(exists, sets); err != nil {
		return err
	}

	// One step from a callable state, with only such signals as can be given.
	step := slices.Concat(exists, k.outside(), p.InRange(p.Outputs, k.V), p.Requested(k.V))
	if err := k.countDown(step); err != nil {
		return err
	}
	k.learn(append(slices.Clip(step), k.Callable))
	if err := k.proveBest(append(slices.Clip(step), k.Callable)); err != nil {
		return err
	}
	safety := []claim{
		{"the controller gives an input beyond its range", nil, p.InRange(p.Inputs, p.U)},
		{"a state leaves its range", nil, p.InRange(p.States, p.Next)},
		{"a requirement is broken", nil, p.Require},
	}
	kept := slices.Concat([]claim{k.staysIn(leavesRegion, k.Region)}, k.promise())
	if k.StartupSteps == 0 && k.sequenced() {
		return k.establishInSequence(append(step, k.Region), append(safety, kept...))
	}
	if k.StartupSteps == 0 {
		return k.establish(append(step, k.Region), append(safety, kept...))
	}
	if err := k.establish(append(slices.Clip(step), k.Callable), append(safety, k.startup()...)); err != nil {
		return err
	}
	return k.establish(append(step, k.Region), kept)
}

func one(l circuit.Lit) []circuit.Lit { return []circuit.Lit{l} }

// outside returns what the outside signals of one step keep to.
func (k *checker) outside() []circuit.Lit {
	p := k.Plant
	return slices.Concat(p.Assume, p.InRange(p.Externals, p.E), p.InRange(p.Disturbances, p.W))
}

// advance returns functions of the state as they are one step later.
func (k *checker) advance(functions ...circuit.Lit) []circuit.Lit {
	return k.solver.Substitute(k.rules, functions...)
}

// startup claims that each step from a callable state comes one layer nearer to the region.
func (k *checker) startup() []claim {
	claims := []claim{k.staysIn(leavesCallable, k.Callable)}
	if k.Plant.Chance() {
		return claims
	}
	return append(claims, k.layerClaims(k.wayIn())...)
}

// wayIn is the way from a callable state to the region.
func (k *checker) wayIn() descent {
	return descent{
		failure: "the start-up takes longer than stated", from: k.Callable, goal: k.Region, steps: k.StartupSteps,
		layers: k.Hints.Startup, countdowns: k.Hints.Countdowns.Startup,
	}
}
