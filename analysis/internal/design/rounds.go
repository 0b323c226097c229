package design

import (
	"maps"
	"math/rand/v2"
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file designs by the rounds of region.go: for the paper's plants, and for others that can
// follow their references from nearly every state. Rounds keep all the engine's reductions, so
// they answer at once where a game's diagrams of the whole plant would not fit.
//
// The start-up is an attractor of the same rounds. A slow promise holds wherever Follow does,
// and that settles it if each other state either gets there in one step or is plainly lost.

// missesRarely reports whether a plant is large, and can reach every vector from a few random states.
func (d *Designer) missesRarely() bool {
	const samples = 2
	if len(d.X) <= workspace.LargePlant || len(d.Y) == 0 || len(d.W)+len(d.Conditions[wiring.Request]) > 0 {
		return false
	}
	problem, random, passed := d.problem(d.OutputVars), rand.NewPCG(8, 9), 0
	read := d.Reading(slices.Concat(d.Delays.Values, d.Require, d.Waived), wiring.State, wiring.External)
	d.Budget.Try(d.oneStepEffort()/samples, func() {
		for ; passed < samples; passed++ {
			problem.Care = nil
			for _, v := range read {
				problem.Care = append(problem.Care, v.NotIf(random.Uint64()&1 == 0))
			}
			if len(d.Engine.Solve(problem).Misses) > 0 {
				return
			}
		}
	})
	return passed == samples
}

// SolveByRounds returns a feedback or a loss, or neither if it takes a game to tell. The plant
// must have outputs, and no disturbance, request or requirement on a reference.
func (d *Designer) SolveByRounds() (*plant.Feedback, *Loss) {
	if d.Asked.Slow() && (len(d.E) > 0 || slices.Max(d.Delays.Steps) > 1) {
		return nil, nil
	}
	r := &rounds{Designer: d, whole: d.problem(d.OutputVars)}
	var region engine.Set
	var loss *Loss
	if r.everywhere = d.solveEverywhere(r.whole); !d.Asked.Slow() {
		region, loss = d.followRegion(d.OutputVars, r.whole, r.everywhere.Misses)
	} else if len(r.everywhere.Misses) > 0 {
		region = d.largestRegion(r.whole)
	}
	if loss != nil || region.Empty() {
		return nil, loss
	}

	problem := d.within(r.whole, region)
	r.plan = d.oneStepPlan(problem, region)
	if r.cases = []piece{{where: r.plan.startup.layers[0], problem: problem}}; len(r.everywhere.Misses) == 0 {
		r.cases[0].solution = &r.everywhere
	}
	decided := true
	if d.Asked.Slow() {
		loss, decided = r.settle()
	}
	if decided && loss == nil && len(d.Initial) > 0 {
		loss = r.startUp()
	}
	switch {
	case !decided || loss != nil:
		return nil, loss
	case len(r.cases) > 1 && d.preferring():
		return nil, nil // the plan does not have all the winning moves
	}
	d.Budget.Stage("building the controller")
	if d.VerdictOnly && d.papersJob() && !d.preferring() && r.solved(0).Exhaustive {
		return d.feedback([]plan{r.plan}, nil), nil
	}
	f := d.choose([]plan{r.plan}, r.inputs)
	for _, c := range r.cases[:len(r.cases)-1] {
		f.Hints.Cases = append(f.Hints.Cases, c.where)
	}
	return f, nil
}

// rounds hold a controller in the making, which solves the problem of the first case that applies.
type rounds struct {
	*Designer
	whole      engine.Problem  // of all outputs
	everywhere engine.Solution // of whole
	plan       plan
	cases      []piece
}

type piece struct {
	where    circuit.Lit // it holds those of the cases before
	problem  engine.Problem
	solution *engine.Solution // nil until it is needed
}

// covered returns the states that have a case.
func (r *rounds) covered() circuit.Lit { return r.cases[len(r.cases)-1].where }

// exists reports whether some state within the ranges meets all of conditions.
func (r *rounds) exists(conditions ...circuit.Lit) bool {
	return r.Possible(append(r.All(wiring.StateRange), conditions...)...)
}

// on returns a problem posed on the states that meet all of conditions.
func (r *rounds) on(problem engine.Problem, conditions ...circuit.Lit) engine.Problem {
	problem.Care = r.careWithin(r.Engine.SetOf([]circuit.Lit{r.Engine.Reduce(r.Circuit.AndAll(conditions...))}))
	return problem
}

// extend adds a case for the states from which step, a problem without goals, can lead to those
// that are covered. It reports whether there are any.
func (r *rounds) extend(step engine.Problem) bool {
	covered := r.covered()
	step = r.into(step, covered)
	added := r.Engine.Reduce(r.Circuit.And(covered.Not(), r.force(step)))
	if !r.exists(added) {
		return false
	}
	r.Budget.Answered("rounds on circuits")
	r.cases, r.plan.moves = append(r.cases, piece{where: r.Engine.Reduce(r.Circuit.Or(covered, added)), problem: r.on(step, added)}), nil
	return true
}

// solved returns the solution of case i.
func (r *rounds) solved(i int) *engine.Solution {
	c := &r.cases[i]
	if c.solution == nil {
		c.solution = new(r.Engine.Solve(c.problem))
		r.Must(len(c.solution.Misses) == 0, "a case of the controller")
	}
	return c.solution
}

// inputs returns the controller.
func (r *rounds) inputs() circuit.Substitution {
	var inputs circuit.Substitution
	for i, c := range slices.Backward(r.cases) {
		own := r.solved(i).Feedback()
		if inputs != nil {
			for _, u := range r.U {
				own[u] = r.Circuit.Mux(c.where, own[u], inputs[u])
			}
		}
		inputs = own
	}
	return inputs
}

// startUp adds a case for each step of the start-up, or returns why none is enough.
func (r *rounds) startUp() *Loss {
	r.Budget.Stage("planning the start-up")
	initial, layers := r.Circuit.AndAll(r.All(wiring.Start)...), []circuit.Lit{r.covered()}
	for r.exists(initial, r.covered().Not()) {
		if !r.extend(r.problem(nil)) {
			return r.stranded(initial)
		}
		layers = append(layers, r.covered())
	}
	r.plan.startup = wayThrough(layers...)
	return nil
}

// stranded returns an initial state that no case covers. If it can, it is one that misses at once.
func (r *rounds) stranded(initial circuit.Lit) *Loss {
	lost := r.on(r.whole, initial, r.covered().Not())
	first := r.Engine.Member(lost.Care)
	misses := r.Engine.Solve(lost).Misses
	if len(misses) > 0 {
		first = r.completed(misses[0], lost).State
	} else {
		misses = []engine.Miss{r.completed(r.everywhere.Misses[0], r.whole)}
	}
	return &Loss{Reason: Stranded, Outputs: r.OutputVars, Misses: misses, Initial: first.Values(r.X)}
}

// settle takes the region of Follow to that of a slow promise, and reports whether it could.
func (r *rounds) settle() (loss *Loss, decided bool) {
	r.Budget.Stage("shrinking the region")
	follows, step, hold := r.covered(), r.problem(nil), r.problem(nil)
	for i, y := range r.Y {
		hold.Allowed = append(hold.Allowed, r.Circuit.Iff(r.Delays.Values[i], y))
	}
	if r.Asked.Kind.StaysPut() {
		step = hold // any of the outputs may have arrived
	}
	if r.extend(step) {
		// Two steps are enough, and they are the fewest if one is not.
		if len(r.Engine.Solve(r.on(r.whole, r.covered(), follows.Not())).Misses) == 0 {
			return nil, false
		}
		r.plan.startup = wayThrough(r.covered())
		r.plan.approach = wayThrough(r.plan.approach.layers[0], follows, circuit.True)
	}
	rest := r.covered().Not()
	if !r.exists(rest) {
		return nil, true
	}
	if loss = r.unheld(rest, hold); loss == nil || r.Partial {
		// Only a game can explain why a start-up does not reach the region of a slow promise.
		return nil, loss != nil && (len(r.Initial) == 0 || !r.exists(append(r.All(wiring.Start), rest)...))
	}
	return loss, true
}

// unheld returns a loss if it can show that every state of a set is lost. hold is the
// problem of keeping the outputs as they are.
func (r *rounds) unheld(set circuit.Lit, hold engine.Problem) *Loss {
	held := r.Circuit.AndAll(hold.Allowed...)
	loss := func(state circuit.Assignment, trap circuit.Lit) *Loss {
		return &Loss{Reason: Unheld, Outputs: r.OutputVars, Misses: []engine.Miss{{State: state}}, Trap: trap}
	}
	problem := r.on(r.whole, set)
	if r.Asked.Kind.StaysPut() && !r.exists(set, held) {
		return loss(r.Engine.Member(problem.Care), circuit.False)
	}
	// Otherwise the set must be a trap, with a vector that none of its states can keep.
	if r.exists(append(r.All(wiring.Requirement, wiring.InputRange), set, r.Advance(set.Not())[0])...) {
		return nil
	}
	if state := r.unholdable(r.Engine.Member(problem.Care), set, held); state != nil {
		return loss(state, set)
	}
	return nil
}

// mostNearbyStates bounds the search for a vector that a trap cannot keep.
const mostNearbyStates = 8

// unholdable looks, near a state of a trap, for one whose outputs no state of the trap can keep.
func (r *rounds) unholdable(near circuit.Assignment, trap, held circuit.Lit) circuit.Assignment {
	shown, random := r.Reading(r.Y, wiring.State), rand.New(rand.NewPCG(4, 5))
	for range mostNearbyStates {
		same := []circuit.Lit{trap, held}
		for i, value := range r.Circuit.Eval(near, r.Y...) {
			same = append(same, r.Y[i].Is(value))
		}
		if !r.exists(same...) {
			return near
		}
		other := maps.Clone(near)
		for _, x := range shown {
			other[x] = random.IntN(2) == 0
		}
		if !slices.Contains(r.Circuit.Eval(other, append(r.All(wiring.StateRange), trap)...), false) {
			near = other
		}
	}
	return nil
}
