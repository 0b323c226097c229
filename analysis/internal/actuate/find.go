package actuate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// Package analysis exports the types that follow, and documents each field there.

// An Actuator is a new control on a state, which keeps its rule.
type Actuator struct {
	State string
	Value bool
}

// A Fit is a set of actuators, with the feedback that was proved for it.
type Fit struct {
	Actuators []Actuator
	Feedback  *plant.Feedback
	Dose      *bool
}

// Options configure Find.
type Options struct {
	Asked promise.Spec

	Candidates, Exclude        []string
	NoInhibitors, NoActivators bool
	Max, First                 int

	Found func(Fit) // is given each set as it is found, the smallest first
}

// A Result tells what Find could not decide, and whether more can be found.
type Result struct {
	Undecided          [][]Actuator
	Complete, Hopeless bool
}

// defaultMaxActuators is about as many as an experiment can apply together.
const defaultMaxActuators = 3

// Find reports each set of actuators under which p gets a yes, while no smaller part of
// it does. If a limit is reached, the result comes with the error.
func Find(ctx context.Context, p *plant.Plant, opts Options, means workspace.Options) (*Result, error) {
	var err error
	marks := opts.Asked.Kind == promise.SteadyState && !opts.Asked.Region && len(p.Y) > 0
	switch opts.Asked, err = decide.Admit(p, opts.Asked); {
	case err != nil:
		return nil, err
	case opts.Asked.Definition != promise.OneStep:
		return nil, errors.New("the search for actuators takes no Options.Definition; choose a promise with Options.Delay, Options.Promise Settle or Options.Promise SteadyState")
	case opts.Max < 0 || opts.First < 0:
		return nil, errors.New("a count of actuators or of sets is negative")
	}
	opts.Max = cmp.Or(opts.Max, defaultMaxActuators)
	candidates, err := opts.candidates(p)
	if err != nil {
		return nil, err
	}
	f := &finder{opts: opts, marks: marks}
	means.Terse = true
	err = workspace.Run(ctx, p, means, func(s *workspace.Workspace) {
		s.RefuseVacuity()
		if f.begin(s, candidates); !f.searchDoses() {
			f.search()
		}
	})
	for _, set := range f.postponed {
		f.result.Undecided = append(f.result.Undecided, f.actuators(set))
	}
	if err != nil && !errors.Is(err, limit.ErrReached) && ctx.Err() == nil {
		return nil, err
	}
	return &f.result, err
}

// Compare orders actuators by name, with an inhibitor before an activator.
func Compare(a, b Actuator) int {
	return cmp.Or(cmp.Compare(a.State, b.State), circuit.Bit(a.Value)-circuit.Bit(b.Value))
}

// The efforts for one set. A set that needs more than the first waits until the others
// of its size have had their turn, and one that needs more than the last is undecided.
const (
	firstSetEffort = 1 << 20 // some 0.1 s
	lastSetEffort  = 1 << 29 // a minute
)

func (f *finder) search() {
	f.refuter = f.newRefuter()
	f.Budget.Stage("trying all candidates together")
	// That game is seldom won quickly, so it gets little effort if simulation has had a try.
	effort := int64(firstSetEffort)
	if f.refuter != nil {
		effort /= 8
	}
	if !f.refuted(f.sets.All) && f.failsWithin(f.sets.All, effort) {
		f.sets.Learn(NewSet(len(f.candidates)))
	}
	for size := 0; size <= min(f.opts.Max, len(f.candidates)) && !f.sets.Hopeless(); size++ {
		if f.searchSize(size); f.enough() {
			return
		}
	}
	f.result.Hopeless = f.sets.Hopeless()
	if f.result.Hopeless {
		f.postponed = nil
	}
	f.result.Complete = len(f.postponed) == 0
}

// searchSize tries the sets of one size. Those left in f.postponed are undecided.
func (f *finder) searchSize(size int) {
	f.Budget.Stage(fmt.Sprintf("trying sets of %d", size))
	givenUp, effort := len(f.postponed), int64(firstSetEffort)
	f.sets.Each(size, func(set Set) bool {
		// Hard sets tend to be alike, and deciding one often rules out the rest.
		if !f.refuted(set) && !f.try(set, effort) {
			f.postponed, effort = append(f.postponed, set), min(effort+effort/3, lastSetEffort)
			if f.refuter != nil {
				f.refuter.TryHarder()
			}
		}
		return !f.enough()
	})
	for effort < lastSetEffort && len(f.postponed) > givenUp && !f.enough() {
		effort = min(8*effort, lastSetEffort)
		for i := givenUp; i < len(f.postponed) && !f.enough(); {
			if set := f.postponed[i]; f.sets.Excludes(set) || f.refuted(set) || f.try(set, effort) {
				f.postponed = slices.Delete(f.postponed, i, i+1)
			} else {
				i++
			}
		}
	}
	if f.enough() {
		f.postponed = f.postponed[:givenUp] // they are no smaller than the sets found
	}
}

func (f *finder) enough() bool { return f.opts.First > 0 && f.found == f.opts.First }

// try decides a set, and reports whether that took no more than effort.
func (f *finder) try(set Set, effort int64) (decided bool) {
	var v *decide.Verdict
	before := f.Budget.Spent()
	if f.Budget.Try(effort, func() { v = f.decide(set) }) != limit.Done || v == nil {
		return false
	}
	if !v.Yes() {
		f.learnFrom(set, v.Witness, f.Budget.Spent()-before)
		return true
	}
	f.pass(set, v, f.isDose(set))
	return true
}

// pass reports a set that has been proved to work.
func (f *finder) pass(set Set, v *decide.Verdict, dose *bool) {
	f.sets.Pass(set)
	f.found++
	f.opts.Found(Fit{f.actuators(set), v.Feedback, dose})
}
