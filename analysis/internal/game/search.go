package game

import (
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// This file is the greatest fixed point of Force, by abstraction refinement. A state
// is hidden until its rule is shown. The next value of a hidden state is left to the
// controller, which only ever removes states that are truly lost, or to the world,
// which only ever keeps a set that is truly safe. Rules are shown until the two meet,
// so the sets stay small for as long as they can, and many rules are never built.

// An Aim says which set a search is to find. Its sets must be pinned.
type Aim struct {
	Duty   Duty
	Within bdd.Ref

	// Needed holds the states whose loss ends the search, with a set that holds the largest.
	Needed bdd.Ref
	// Enough, unless it is False, lets any set that holds it stand for the largest.
	Enough bdd.Ref

	// InTurns tells that the search takes turns with other methods. A new order is then not
	// tried, as each turn would have to tune it again.
	InTurns bool
}

// A Region is a set in which the controller can stay while it keeps a duty.
type Region struct {
	Set bdd.Ref
	// Core is a part of Set that it can force its way to in one step from all of Set.
	// It may read far fewer states.
	Core bdd.Ref
}

// fewRules are all shown at once, and are not worth a race.
const fewRules = 12

// Invariant returns, pinned, the largest part of within in which the controller
// can stay while it keeps the duty: a greatest fixed point of Force. It stops
// early, with a set that holds that part, once some state of needed is left out.
// Both sets must be pinned.
func (a *Arena) Invariant(duty Duty, within, needed bdd.Ref) bdd.Ref {
	if a.Enumerate || a.Async != nil {
		for set := within; ; {
			if !a.Enumerate {
				set = a.shrinkByTransitions(duty, set, needed)
			}
			smaller := a.And(set, a.Force(duty, set))
			if smaller == set || !a.Subset(needed, smaller) {
				return a.Pin(smaller)
			}
			set = smaller
		}
	}
	region, _ := a.search(Aim{Duty: duty, Within: within, Needed: needed, Enough: bdd.False}, false)
	return region.Set
}

// A search is the state of one such fixed point.
type search struct {
	*stepper
	aim    Aim
	frugal bool    // it shows as few rules as it can
	set    bdd.Ref // it holds the largest set, and only shrinks
}

// search returns the region, pinned. A frugal search gives up once it has shown half
// of the rules, since it can then gain little over the other kind.
func (a *Arena) search(aim Aim, frugal bool) (region Region, answered bool) {
	s := &search{a.newStepper(aim.Duty), aim, frugal, aim.Within}
	defer s.step.Discard()
	if len(a.Rules) <= fewRules {
		s.show(s.hidden(a.Order()), s.set)
	}
	leaps := a.newLeaps()
	for last := bdd.False; s.set != bdd.False && a.Subset(aim.Needed, s.set); {
		hidden := s.hidden(a.Support(s.set))
		if target := a.Exists(s.set, a.Cube(hidden...)); target != last {
			before := s.set
			s.simplify(s.set)
			s.set, last = s.force(target, s.set), target
			if s.set != before && leaps.due() {
				s.set = s.leap(leaps.effort(), a.And(before, s.set.Not()), target, s.set)
			}
			continue
		}
		if len(hidden) == 0 {
			break
		}
		if safe, ok := s.safeSet(); ok {
			return Region{a.Pin(safe.Set), a.Pin(safe.Core)}, true
		}
		if s.show(s.refinement(hidden), s.set); frugal && 2*len(s.shown) > len(a.Rules) {
			return Region{}, false
		}
		last = bdd.False
	}
	return Region{a.Pin(s.set), s.set}, true
}

// safeSet looks for a set that will do even if the world sets the hidden states. Only a
// frugal search tries any but the present one.
func (s *search) safeSet() (Region, bool) {
	for set := s.set; ; {
		core := s.ForAll(set, s.Cube(s.hidden(s.Support(set))...))
		smaller := s.force(core, set, s.set)
		if smaller == set {
			return Region{set, core}, true
		}
		if !s.frugal || s.aim.Enough == bdd.False || !s.Subset(s.aim.Enough, smaller) {
			return Region{}, false
		}
		set = smaller
	}
}

// refinement chooses which of the hidden states that the set reads to show next.
func (s *search) refinement(hidden []circuit.Lit) []circuit.Lit {
	if s.frugal {
		// These are the fewest that put some state outside the set.
		doubtful := s.And(s.Exists(s.set, s.Cube(hidden...)), s.set.Not())
		hidden = s.hidden(s.CheapestPath(doubtful, func(v circuit.Lit) int {
			if s.isHidden(v) {
				return 1
			}
			return 0
		}))
	}
	return s.simplest(hidden)
}
