package engine

import (
	"maps"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// A Miss is a state at which no allowed input gives some goals their targets.
// None of those goals can be left out. The state meets the factors of Care that
// bear on those goals, and may break others.
type Miss struct {
	State   circuit.Assignment
	Goals   []int // their IDs
	Targets []bool
}

// A Solution is the answer to a problem: yes if it has no misses.
type Solution struct {
	Misses []Miss

	// Exhaustive is set if long table scans alone gave the yes. It then needs
	// no further proof, and a feedback would cost more than the answer did.
	Exhaustive bool

	parts []builder
}

// A builder makes the feedback for a part that has one.
type builder func() circuit.Substitution

// Feedback returns, on a yes, a circuit over states and references for each
// input that matters. The others may take any value.
func (s Solution) Feedback() circuit.Substitution {
	feedback := circuit.Substitution{}
	for _, build := range s.parts {
		maps.Copy(feedback, build())
	}
	return feedback
}

// longScan is the effort, some 30 ms, from which a table scan counts as long.
const longScan = 1 << 18

// mostDirect is the most variables of a part that is tried whole before peeling.
const mostDirect = 48

// That attempt gets a first effort divided by directShare, since peeling may make it needless.
const directShare = 2

// A task is a part of a problem, and what becomes of it.
type task struct {
	Problem
	cone    *circuit.Cone // its last roots are those of the problem
	miss    *Miss
	build   builder
	scanned int64 // the effort of the table scan that gave a yes

	restate func(circuit.Assignment) *Miss // as in the reduction that left t, if any
}

// direct reports whether t is one goal that is an input: what peeling leaves of
// an invertible channel.
func (t *task) direct() bool {
	return len(t.Goals) == 1 && len(t.Allowed) == 0 && len(t.Inputs) == 1 && t.Goals[0].Value.Positive() == t.Inputs[0]
}

func (e *Engine) tasks(p Problem) []*task {
	var tasks []*task
	for _, whole := range e.split(p) {
		for _, part := range e.pigeonhole(whole) {
			t := &task{Problem: part, cone: e.Cone(part.roots()...)}
			if tasks = append(tasks, t); len(t.cone.Leaves) <= mostDirect {
				e.lineUp(t) // a larger one waits until no reduction applies
			}
		}
	}
	// A no from a small part spares the large ones.
	slices.SortStableFunc(tasks, func(a, b *task) int { return len(a.cone.Gates) - len(b.cone.Gates) })
	return tasks
}

// MostSurplus is the most goals beyond its inputs with which a part is worth solving whole.
const MostSurplus = 16

// pigeonhole returns p or, if it has far more goals than inputs, some of it that
// fails at every state as well: m inputs cannot give m+1 goals every vector.
func (e *Engine) pigeonhole(p Problem) []Problem {
	if len(p.Goals) > len(p.Inputs)+MostSurplus {
		if free := slices.DeleteFunc(slices.Clone(p.Goals), func(g Goal) bool { return g.Asked != Always }); len(free) > len(p.Inputs) {
			p.Goals = free[:len(p.Inputs)+1]
			return e.split(p)
		}
	}
	return []Problem{p}
}

// Solve decides p. It stops at the first miss.
func (e *Engine) Solve(p Problem) Solution { return e.solve(p, false) }

// SolveAll is Solve, but finds a miss in every independent part that has one.
func (e *Engine) SolveAll(p Problem) Solution { return e.solve(p, true) }

func (e *Engine) solve(p Problem, all bool) Solution {
	p, units := e.assumingUnits(p)
	var s Solution
	// note records a decided task, and reports whether to go on.
	note := func(t *task) bool {
		if t.miss != nil {
			if t.restate != nil {
				t.miss = t.restate(t.miss.State)
			}
			for _, unit := range units {
				t.miss.State[unit.Positive()] = !unit.Negated()
			}
			s.Misses = append(s.Misses, *t.miss)
		}
		return all || t.miss == nil
	}

	var open []*task
	peeled := false
	for _, t := range e.tasks(p) {
		if e.Kind == Table {
			open = append(open, t)
			s.parts = append(s.parts, func() circuit.Substitution { return e.buildScanned(t) })
		} else if e.failsAtOnce(t) || e.decideDirectly(t) {
			if !note(t) {
				return s
			}
			s.parts = append(s.parts, func() circuit.Substitution { return e.smallerOfBoth(t) })
		} else {
			rest, build := e.peelTask(t)
			open, s.parts = append(open, rest...), append(s.parts, build)
			peeled = peeled || len(rest) != 1 || rest[0] != t
		}
	}
	s.Exhaustive = len(open) == len(s.parts) && !peeled
	var scanned int64
	for _, t := range open {
		if e.decide(t); !note(t) {
			break
		}
		s.Exhaustive, scanned = s.Exhaustive && t.scanned > 0, scanned+t.scanned
	}
	s.Exhaustive = s.Exhaustive && scanned >= longScan && len(s.Misses) == 0
	return s
}

// A part with at most fewGoals, and more than fewGates, is far smaller at one state than it is whole.
const fewGoals, fewGates = 8, 64

// failsAtOnce looks for a miss of such a task at two states, and reports whether it found one.
// Most tasks that fail do so nearly everywhere.
func (e *Engine) failsAtOnce(t *task) bool {
	if len(t.Goals) > 0 && len(t.Goals) <= fewGoals && t.cone.Size() > fewGates {
		e.budget.Try(portfolio.FirstEffort(t.cone)/directShare, func() {
			if e.refuteBySample(t, 0, 1) {
				e.budget.Answered(sampleStates)
			}
		})
	}
	return t.miss != nil
}

// decideDirectly tries a small task as one diagram, and reports whether that worked.
func (e *Engine) decideDirectly(t *task) bool {
	return len(t.cone.Leaves) <= mostDirect && e.budget.Try(portfolio.FirstEffort(t.cone)/directShare, func() {
		e.decideByDiagram(t)
		e.budget.Answered(portfolio.Diagrams)
	}) == limit.Done
}
