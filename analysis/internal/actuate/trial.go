package actuate

import (
	"slices"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/dose"
	"bcnc/analysis/internal/explain"
	"bcnc/analysis/internal/lanes"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
	"bcnc/internal/promise"
)

// This file tests one set of actuators, and draws from a failure what other sets fail
// too. Every promise implies steady state, and under steady state more actuators never
// hurt. So a set that fails there rules out all its subsets, whatever is asked.

// A finder is a search for actuators in progress.
type finder struct {
	*workspace.Workspace
	opts       Options
	marks      bool // each set is also to be tried as doses
	candidates []candidate
	bears      func(circuit.Lit) bool // a variable bears on an output or a requirement

	sets      *Search
	refuter   *Refuter // nil if no one state can refute a set
	postponed []Set
	result    Result
	found     int
}

// begin keeps the candidates that bear on an output or a requirement.
func (f *finder) begin(s *workspace.Workspace, candidates []candidate) {
	d := design.New(s, promise.Spec{Kind: promise.SteadyState})
	f.Workspace, f.bears = s, portfolio.Member(d.Part(d.AllDemands()).Vars)
	f.candidates = slices.DeleteFunc(candidates, func(a candidate) bool { return !slices.ContainsFunc(plant.Bits(a.state, s.X), f.bears) })
	f.sets = NewSearch(s.Budget, len(f.candidates))
}

// newRefuter returns a refuter, or nil if no one state can refute a set.
func (f *finder) newRefuter() *Refuter {
	// With a region and no initial state, the controller may avoid any one state.
	avoidable := f.opts.Asked.Region && len(f.Initial) == 0
	if avoidable || len(f.Y) == 0 || !design.New(f.Workspace, promise.Spec{Kind: promise.SteadyState}).Divisible() {
		return nil
	}
	fitted := f.fitted(f.sets.All)
	rules := dose.TernaryRules(fitted)
	m := Model{
		Circuit: fitted.Circuit, Controls: fitted.U[len(f.U):],
		Anywhere: len(f.Initial) == 0, Async: f.Async != nil, Boolean: len(f.Variables(f.States)) == len(f.X),
	}
	for i, x := range f.X {
		if f.bears(x) {
			m.States, m.Next = append(m.States, x), append(m.Next, rules[i])
		}
	}
	const mostRequests = 16
	vectors, _ := f.Vectors(f.Refs, f.All(wiring.Request), mostRequests)
	for _, v := range vectors {
		missed := circuit.False
		for i, y := range f.Y {
			if f.Waiver(i) == circuit.False {
				missed = m.Circuit.Or(missed, y.Is(!v[i]))
			}
		}
		m.Missed = append(m.Missed, missed)
	}
	start := f.Circuit.AndAll(f.All(wiring.Start, wiring.StateRange)...)
	first, _ := f.Engine.Satisfy(start)
	m.Draw = lanes.Drawer(f.Budget, f.Circuit, start, first, m.States)
	return NewRefuter(f.Budget, m)
}

func (f *finder) actuators(set Set) []Actuator {
	actuators := []Actuator{}
	for a := range set.All() {
		actuators = append(actuators, f.candidates[a].actuator())
	}
	return actuators
}

// fitted returns the plant with an input for each actuator of set, after its own.
func (f *finder) fitted(set Set) *plant.Plant {
	p := f.Fork()
	f.Budget.Spend(int64(p.Circuit.Len()) / 8)
	p.Inputs, p.U = slices.Clone(p.Inputs), slices.Clone(p.U)
	controls := map[int][2]circuit.Lit{}
	for a := range set.All() {
		pair := controls[f.candidates[a].state.First]
		pair[circuit.Bit(f.candidates[a].value)] = p.Circuit.NewVar()
		controls[f.candidates[a].state.First], p.U = pair, append(p.U, pair[circuit.Bit(f.candidates[a].value)])
	}
	p.Inputs = append(p.Inputs, p.FreshNames("Actuator", len(p.U)-len(p.Inputs))...)
	next := slices.Clone(p.Rules())
	for _, x := range p.Variables(p.States) {
		if pair, fitted := controls[x.First]; fitted {
			copy(plant.Bits(x, next), p.Actuated(x, pair[0], pair[1]))
		}
	}
	p.SetRules(next)
	return p
}

// refuted reports whether simulation shows that set fails, and learns from that.
func (f *finder) refuted(set Set) bool {
	if f.refuter == nil {
		return false
	}
	needs := f.refuter.Refute(set)
	for _, need := range needs {
		f.Budget.Answered("simulation")
		f.sets.Learn(need)
	}
	return len(needs) > 0
}

// decide returns the verdict on set, or nil if a delay is past its limit. A no has only
// a state at which the set fails.
func (f *finder) decide(set Set) *decide.Verdict {
	p := f.fitted(set)
	v, _ := decide.On(f.On(p), p, f.opts.Asked, false)
	return v
}

// failsWithin reports whether a game of so much effort shows that set and all its parts fail.
func (f *finder) failsWithin(set Set, effort int64) (fails bool) {
	outcome := f.Budget.Try(effort, func() {
		asked := f.opts.Asked
		if asked.AllowsDelays() { // more actuators may shorten a delay, and so hurt
			asked.Kind = promise.SteadyState
		}
		d := design.New(f.On(f.fitted(set)), asked)
		fails = slices.ContainsFunc(d.Components(), func(p *design.Part) bool { return !d.Decide(p).Won })
	})
	return fails && outcome == limit.Done
}

// learnFrom widens a failure that took so much effort to find.
func (f *finder) learnFrom(set Set, w *explain.Witness, effort int64) {
	if f.refuter != nil && w != nil && w.State != nil {
		// A witness may show any state, but only one that the plant can start in refutes other sets.
		state := circuit.Assignment{}.Set(f.X, w.State)
		if !slices.Contains(f.Circuit.Eval(state, f.All(wiring.Start, wiring.StateRange)...), false) {
			f.refuter.Remember(state.Values(f.refuter.States))
		}
		if f.refuted(set) {
			return
		}
	}
	const leastEffort = 1 << 14 // a millisecond or two
	effort = max(2*effort, leastEffort)
	if f.opts.Asked.AllowsDelays() && !f.failsWithin(set, effort) {
		return
	}
	// Add the other actuators by halves, for as long as the set still fails.
	var add func(some []int)
	add = func(some []int) {
		if more := set.With(some...); f.sets.Excludes(more) || !f.sets.HoldsPassed(more) && f.failsWithin(more, effort) {
			set = more
		} else if len(some) > 1 {
			add(some[:len(some)/2])
			add(some[len(some)/2:])
		}
	}
	others := slices.Collect(f.sets.All.Without(set).All())
	switch {
	case f.refuter == nil:
		add(others)
	case set.count() < f.opts.Max:
		// Simulation refutes most sets for far less, so a hard game earns only a few more like it.
		f.Budget.Try(max(effort, firstSetEffort), func() { add(others) })
	}
	f.sets.Learn(f.sets.All.Without(set))
}
