package actuate

import (
	"math/rand/v2"
	"slices"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/dose"
	"bcnc/analysis/internal/explain"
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
	all        Set // of them

	sets      *Search
	refuter   *Refuter // nil if no one state can refute a set
	postponed []Set
	result    Result
	found     int
}

// begin keeps the candidates that bear on an output or a requirement.
func (f *finder) begin(s *workspace.Workspace, candidates []candidate) {
	d := design.New(s, promise.Spec{Kind: promise.SteadyState})
	bears := portfolio.Member(d.Part(d.AllDemands()).Vars)
	f.Workspace, f.candidates = s, slices.DeleteFunc(candidates, func(a candidate) bool { return !slices.ContainsFunc(plant.Bits(a.state, s.X), bears) })
	f.sets, f.all = NewSearch(s.Budget, len(f.candidates)), NewSet(len(f.candidates))
	for a := range f.candidates {
		f.all.Add(a)
	}
}

// prepareRefuter gives the finder a refuter, if one state can refute a set.
func (f *finder) prepareRefuter() {
	s, d := f.Workspace, design.New(f.Workspace, promise.Spec{Kind: promise.SteadyState})
	bears := portfolio.Member(d.Part(d.AllDemands()).Vars)
	// With a region and no initial state, the controller may avoid any one state.
	if (!f.opts.Asked.Region || len(s.Initial) > 0) && d.Divisible() && len(s.Y) > 0 {
		fitted := f.fitted(f.all)
		rules := dose.TernaryRules(fitted)
		m := Model{Circuit: fitted.Circuit, Controls: fitted.U[len(s.U):], Anywhere: len(s.Initial) == 0, Async: s.Async != nil, Boolean: len(s.Variables(s.States)) == len(s.X)}
		for i, x := range s.X {
			if bears(x) {
				m.States, m.Next = append(m.States, x), append(m.Next, rules[i])
			}
		}
		const mostRequests = 16
		vectors, _ := f.Vectors(f.Refs, f.All(wiring.Request), mostRequests)
		for _, v := range vectors {
			missed := circuit.False
			for i, y := range s.Y {
				if s.Waiver(i) == circuit.False {
					missed = m.Circuit.Or(missed, y.Is(!v[i]))
				}
			}
			m.Missed = append(m.Missed, missed)
		}
		m.Draw = f.drawer(m.States)
		f.refuter = NewRefuter(s.Budget, m)
	}
}

// drawer returns a source of random states from which the promise must be kept.
func (f *finder) drawer(states []circuit.Lit) func() []uint64 {
	must := f.Circuit.AndAll(f.All(wiring.Start, wiring.StateRange)...)
	cone, random := f.Circuit.Cone(must), rand.NewPCG(3, 3)
	first, _ := f.Engine.Satisfy(must)
	words := map[circuit.Lit]uint64{}
	for _, x := range f.X {
		words[x] = -uint64(circuit.Bit(first[x]))
	}
	flip := func(x circuit.Lit) {
		lanes := random.Uint64()
		words[x] ^= lanes
		if must != circuit.True {
			f.Budget.Spend(int64(len(cone.Gates)) / 8)
			words[x] ^= lanes &^ cone.Values(func(v circuit.Lit) uint64 { return words[v] })[0]
		}
	}
	return func() []uint64 {
		drawn := make([]uint64, len(states))
		for _, x := range states {
			flip(x)
		}
		for i, x := range states {
			drawn[i] = words[x]
		}
		return drawn
	}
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
		f.refuter.Remember(circuit.Assignment{}.Set(f.X, w.State).Values(f.refuter.States))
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
	others := slices.Collect(f.all.Without(set).All())
	switch {
	case f.refuter == nil:
		add(others)
	case set.count() < f.opts.Max:
		// Simulation refutes most sets for far less, so a hard game earns only a few more like it.
		f.Budget.Try(max(effort, firstSetEffort), func() { add(others) })
	}
	f.sets.Learn(f.all.Without(set))
}
