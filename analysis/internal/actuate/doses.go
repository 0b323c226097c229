package actuate

import (
	"fmt"
	"slices"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/dose"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/promise"
)

// This file lists the sets that work as doses. Each request has a search of its own for its
// smallest doses, on the plant with all candidates fitted. A set works if it holds a dose
// for each request, so the smallest sets are unions of those.

// A union is a set of actuators, with a dose within it for each of the first requests.
type union struct {
	set   Set
	doses []design.Dose
}

// A doseFinder is such a search in progress.
type doseFinder struct {
	*finder
	whole   *design.Designer // with all candidates fitted
	doses   [][]design.Dose  // for each request, those found so far
	waiting []union          // they work, but smaller sets are still to come
	size    int
}

// searchDoses reports whether the plant suits this search. If so, it has been made.
func (f *finder) searchDoses() bool {
	if !f.opts.Asked.Doses || len(f.U) > 0 {
		return false
	}
	s := &doseFinder{finder: f, whole: design.New(f.On(f.fitted(f.sets.All)), f.opts.Asked)}
	vectors, ok := s.whole.DosesOneByOne()
	if !ok {
		return false
	}
	searches := make([]*dose.Search, len(vectors))
	for i, v := range vectors {
		searches[i] = s.whole.DoseSearch(v)
	}
	s.doses = make([][]design.Dose, len(vectors))
	for ; s.size <= min(f.opts.Max, len(f.candidates)) && !f.enough() && !f.result.Hopeless; s.size++ {
		f.Budget.Stage(fmt.Sprintf("trying sets of %d", s.size))
		s.report()
		for i := 0; i < len(searches) && !f.enough() && !f.result.Hopeless; i++ {
			for _, on := range searches[i].Next(firstSetEffort, lastSetEffort, func(on []int, how *dose.Success) bool {
				s.add(i, design.Dose{Request: vectors[i], On: on, Success: how})
				return !f.enough()
			}) {
				f.postponed = append(f.postponed, NewSet(len(f.candidates), on...))
			}
			f.result.Hopeless = len(s.doses[i]) == 0 && len(f.postponed) == 0 && searches[i].Exhausted()
		}
	}
	f.result.Complete = len(f.postponed) == 0 && !f.enough()
	return true
}

// add records a dose for one request, and reports the sets that it completes.
func (s *doseFinder) add(request int, found design.Dose) {
	s.doses[request] = append(s.doses[request], found)
	var extend func(u union)
	extend = func(u union) {
		s.Budget.Spend(1)
		switch next := len(u.doses); {
		case u.set.count() > s.opts.Max || s.sets.HoldsPassed(u.set):
		case next == len(s.doses):
			s.waiting = append(s.waiting, u)
		case next == request:
			extend(union{u.set, append(slices.Clip(u.doses), found)})
		default:
			// A dose that the set holds already is better than any that adds to it.
			choices := s.doses[next]
			if i := slices.IndexFunc(choices, func(d design.Dose) bool { return slices.Equal(u.set.With(d.On...), u.set) }); i >= 0 {
				choices = choices[i : i+1]
			}
			for _, d := range choices {
				extend(union{u.set.With(d.On...), append(slices.Clip(u.doses), d)})
			}
		}
	}
	extend(union{set: NewSet(len(s.candidates), found.On...)})
	s.report()
}

// report proves and passes on the waiting sets of the present size.
func (s *doseFinder) report() {
	s.waiting = slices.DeleteFunc(s.waiting, func(u union) bool {
		if u.set.count() == s.size && !s.sets.HoldsPassed(u.set) && !s.enough() {
			s.prove(u)
		}
		return u.set.count() == s.size
	})
}

// prove has the checker prove the doses of a set, on the plant with only that set fitted.
func (s *doseFinder) prove(u union) {
	p, members := s.fitted(u.set), slices.Collect(u.set.All())
	d := design.New(s.On(p), s.opts.Asked)
	doses := slices.Clone(u.doses)
	for i, given := range u.doses {
		how := *given.Success
		copied := s.whole.Circuit.Cone(append([]circuit.Lit{how.Unsafe}, how.Stages.Sets...)...).Build(p.Circuit, circuit.Substitution{}.Of)
		how.Unsafe, how.Stages.Sets = copied[0], copied[1:]
		doses[i].Success, doses[i].On = &how, nil
		for _, a := range given.On {
			doses[i].On = append(doses[i].On, slices.Index(members, a))
		}
	}
	var v *decide.Verdict
	if s.Budget.Try(lastSetEffort, func() { v = decide.Prove(d.Workspace, p, s.opts.Asked, d.FeedbackOf(doses), false) }) != limit.Done {
		s.postponed = append(s.postponed, u.set)
		return
	}
	s.pass(u.set, v, new(true))
}

// markEffort, a few seconds, bounds the question whether a set that works is also a dose.
const markEffort = 1 << 25

// isDose tells whether a set that works would do as doses. It returns nil if the promise
// that was asked for takes no doses, or if that is not decided soon.
func (f *finder) isDose(set Set) (works *bool) {
	switch {
	case f.opts.Asked.Doses:
		return new(true)
	case !f.marks:
		return nil
	}
	f.Budget.Try(markEffort, func() {
		p := f.fitted(set)
		p.Prefer, p.Rest = nil, false
		v, _ := decide.On(f.On(p), p, promise.Spec{Kind: promise.SteadyState, Doses: true}, false)
		works = new(v.Yes())
	})
	return works
}
