package portfolio

import (
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/enumerate"
)

// Without a time limit from the user, a race still has to end.
const (
	mostEffort      = 1 << 28 // half a minute for each open-ended method
	mostTableEffort = 1 << 32
)

// MostTabulated is the most variables of a function that is made from its table.
const MostTabulated = 28

const (
	// growth multiplies the effort from round to round. A diagram starts afresh
	// in each, so a large factor wastes less.
	growth = 8
	// A table scan is sure to answer, so the other methods get only its cost
	// divided by scanShare.
	scanShare = 16
)

// A Method is one way to answer a question.
type Method struct {
	Name     string      // for Budget.Answered
	Run      func() bool // reports whether it answered; if not, it has no more to offer
	Cost     int64       // the effort of a table scan, known in advance; zero if symbolic
	Handicap int         // it gets the round's effort, halved so many times
}

// The names of the methods that many questions share.
const (
	Diagrams    = "decision diagrams"
	CutPoints   = "diagrams over cut points"
	Enumeration = "enumeration"
	SAT         = "SAT"
	Simulation  = "random simulation"
)

// TableMethod returns a scan, which always answers.
func TableMethod(cost int64, run func()) Method {
	return Method{Name: Enumeration, Cost: cost, Run: func() bool { run(); return true }}
}

// FirstEffort is enough to take a cone through a method on which it is easy.
func FirstEffort(cone *circuit.Cone) int64 {
	const setup, perGate = 1 << 14, 16
	return setup + perGate*int64(len(cone.Gates))
}

// Race gives each method an effort that grows round by round, until one
// answers. No method can be told in advance to suit a question, and this way
// the best one is found at a constant factor's cost.
func (s *Solver) Race(cone *circuit.Cone, methods ...Method) {
	timed := s.budget.Patient()
	methods = slices.DeleteFunc(methods, func(m Method) bool {
		if m.Cost == 0 {
			return s.Kind == Table
		}
		return s.Kind == Symbolic || m.Cost >= limit.Unbounded || m.Cost > mostTableEffort && !timed && s.Kind == Auto
	})
	most := int64(mostEffort)
	if timed {
		most = limit.Unbounded
	}
	if scan := slices.IndexFunc(methods, func(m Method) bool { return m.Cost > 0 }); scan >= 0 {
		most = min(most, max(methods[scan].Cost/scanShare, FirstEffort(cone)))
	}

	shortOfMemory := false
	for effort := FirstEffort(cone); len(methods) > 0; effort = min(growth*effort, most) {
		if len(methods) == 1 {
			effort = most
		}
		var left []Method
		for _, m := range methods {
			allowed := effort >> m.Handicap
			if m.Cost > effort && effort < most {
				left = append(left, m)
				continue
			} else if m.Cost > 0 {
				allowed = limit.Unbounded
			}
			answered := false
			switch outcome := s.budget.Try(allowed, func() { answered = m.Run() }); {
			case answered:
				s.budget.Answered(m.Name)
				return
			case outcome == limit.OutOfMemory:
				shortOfMemory = true
			case outcome == limit.OutOfEffort && effort < most:
				left = append(left, m)
			}
		}
		methods = left
	}
	s.giveUp(len(cone.Leaves), shortOfMemory)
}

func (s *Solver) giveUp(variables int, shortOfMemory bool) {
	if s.budget.Left() < limit.Unbounded/2 {
		s.budget.Spend(s.budget.Left() + 1) // the caller set a bound, and has a way on
	}
	switch {
	case shortOfMemory:
		s.budget.ExhaustMemory()
	case s.Kind == Table:
		s.budget.Fail(limit.Errorf("a part of the plant reads %d variables, too many for the table engine (at most %d, and %d for a set of states); use Options.Engine Auto",
			variables, enumerate.MostVariables, MostTabulated))
	}
	s.budget.GiveUp()
}
