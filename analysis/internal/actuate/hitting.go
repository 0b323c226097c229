package actuate

import (
	"slices"

	"bcnc/internal/limit"
)

// A Search lists sets by implicit hitting sets (Moreno-Centeno and Karp, 2013). A need
// is a set of which every passing set holds at least one member; needs are learnt from
// failures, and only sets that hit them all are tried.
type Search struct {
	budget *limit.Budget
	All    Set // the actuators to choose from
	needs  []Set
	passed []Set
}

// NewSearch returns a search among so many actuators.
func NewSearch(budget *limit.Budget, count int) *Search {
	all := NewSet(count)
	for a := range count {
		all.Add(a)
	}
	return &Search{budget: budget, All: all}
}

// Learn records a need.
func (s *Search) Learn(need Set) { s.needs = append(s.needs, need) }

// Pass records a set that passed, so that no set that holds it is tried.
func (s *Search) Pass(set Set) { s.passed = append(s.passed, set) }

// HoldsPassed reports whether a part of set has passed.
func (s *Search) HoldsPassed(set Set) bool {
	return slices.ContainsFunc(s.passed, func(smaller Set) bool { return smaller.countWithout(set) == 0 })
}

// Hopeless reports whether it has been learnt that no set passes.
func (s *Search) Hopeless() bool {
	return slices.ContainsFunc(s.needs, func(need Set) bool { return !need.meets(need) })
}

// Excludes reports whether set misses a need.
func (s *Search) Excludes(set Set) bool {
	return slices.ContainsFunc(s.needs, func(need Set) bool { return !need.meets(set) })
}

// Each calls try on every set of the size that hits all needs and holds no set that
// passed, until it returns false. try may learn and pass. All smaller sizes must have
// had their turn.
func (s *Search) Each(size int, try func(Set) bool) {
	none := s.All.Without(s.All)
	(&walk{s, try}).extend(none, none, size, nil, 0)
}

type walk struct {
	*Search
	try func(Set) bool
}

// extend adds room more actuators to set, none of them barred. Of the first known
// needs, set misses at most those in missed.
func (w *walk) extend(set, barred Set, room int, missed []Set, known int) (goOn bool) {
	w.budget.Spend(int64(len(missed)+len(w.needs)-known+len(w.passed))/8 + 1)
	if w.HoldsPassed(set) {
		return true
	}
	inherited := missed
	missed = nil
	update := func(needs []Set) {
		for _, need := range needs {
			if !need.meets(set) {
				missed = append(missed, need)
			}
		}
	}
	catchUp := func() {
		update(w.needs[known:])
		known = len(w.needs)
	}
	update(inherited)
	if catchUp(); room == 0 {
		return len(missed) > 0 || w.try(set)
	}

	// Every way on holds a member of each need, so the narrowest one is the choice.
	barred = slices.Clone(barred)
	for {
		choices := w.choices(set, barred, missed, room)
		first := slices.IndexFunc(choices, func(word uint64) bool { return word != 0 })
		if first < 0 {
			return true
		}
		for a := range choices.All() {
			if barred.Add(a); !w.extend(set.With(a), barred, room-1, missed, known) {
				return false
			}
			if known < len(w.needs) {
				break // what was learnt may narrow the choice
			}
		}
		catchUp()
	}
}

// choices returns actuators of which any extension of set within room must hold one.
func (w *walk) choices(set, barred Set, missed []Set, room int) Set {
	open := w.All.Without(set).Without(barred)
	if len(missed) == 0 {
		return open
	}
	w.budget.Spend(int64(len(missed)) / 4)
	if room == 1 {
		for _, need := range missed {
			for i := range open {
				open[i] &= need[i]
			}
		}
		return open
	}
	narrowest := slices.MinFunc(missed, func(a, b Set) int { return a.countWithout(barred) - b.countWithout(barred) }).Without(barred)

	// Needs that share no member take an actuator each.
	taken, apart := slices.Clone(narrowest), 1
	for _, need := range missed {
		if !need.meets(taken) {
			for i := range taken {
				taken[i] |= need[i] &^ barred[i]
			}
			if apart++; apart > room {
				return nil
			}
		}
	}
	return narrowest
}
