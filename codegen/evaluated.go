package codegen

import (
	"math/rand/v2"
	"slices"

	"bcnc/internal/emit/monitor"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// The plant in a generated test is printed by the code that prints the controller, so a
// fault in that code could cancel out. This file gives the test steps that are evaluated
// on the verified gates instead, and printed as data.

const (
	// A test has as many random steps as fit in caseBytes, since a small part copies
	// them to its RAM, but from leastCases to mostCases.
	caseBytes  = 320
	leastCases = 6
	mostCases  = 32

	// statusEffort bounds the search for a step with each status, to a tenth of a second.
	statusEffort = 1 << 20
)

// The statuses, with their values in generated code.
const (
	statusOK byte = iota
	statusOutOfRegion
	statusBadRequest
	statusBrokenAssumption
	statusStarting
)

// evaluated is the steps of one test. Each is x, v, u, x with its memory stepped, a next
// state, a status, and a byte with the facts InRange and Expected.
type evaluated struct {
	Bytes       string
	Count, Size int

	OutOfRegion, InRange, Expected byte
}

// An evaluator steps a plant under its feedback.
type evaluator struct {
	*page
	*evaluated
	p *plant.Plant
	f *plant.Feedback

	next    []circuit.Lit
	allowed monitor.Test
	inRange circuit.Lit
	passes  [statusStarting + 1]circuit.Lit // by status: when it does not apply
	data    []byte
}

func evaluate(common *page, l *language, p *plant.Plant, f *plant.Feedback, outside *world, start []bool) *evaluated {
	c := p.Circuit
	e := &evaluator{page: common, p: p, f: f, evaluated: &evaluated{OutOfRegion: statusOutOfRegion, InRange: 1, Expected: 2}}
	e.Size = 3*e.X.Room + e.V.Room + e.U.Room + 2
	e.next, e.allowed = allowedStep(p)
	e.inRange = c.AndAll(slices.Concat(p.InRange(p.States, p.X), p.InRange(p.Externals, p.E))...)
	e.passes = [...]circuit.Lit{circuit.True, c.And(e.inRange, f.CallableStates()), circuit.True, circuit.True, f.Region}
	if e.Form == Structs {
		e.provoke()
	}

	random, state := rand.New(rand.NewPCG(1, 2)), start
	for i := range min(max(caseBytes/e.Size, leastCases), mostCases) {
		at := circuit.Assignment{}
		for _, bit := range outside.noise {
			at[bit] = random.IntN(2) == 0
		}
		// The noise begins with a state. If that is outside the region, one step in
		// four stays there, and the others go on from the last.
		callable := c.Eval(at.Set(p.X, at.Values(outside.noise[:len(p.X)])), e.passes[statusOutOfRegion])[0]
		if !callable && (i%4 != 3 || !c.Eval(at, e.inRange)[0]) {
			callable = true
			at.Set(p.X, state)
		}
		at.Set(slices.Concat(p.E, f.V, p.W), c.Eval(at, slices.Concat(outside.e, outside.v, outside.w)...))
		flip := -1
		if i%2 == 1 && len(p.X) > 0 {
			flip = random.IntN(len(p.X))
		}
		if next := e.add(at, flip); callable {
			state = next
		}
	}
	e.Bytes = l.arrayLines(e.data)
	return e.evaluated
}

// provoke adds a step with each status that can occur, if one is soon found.
func (e *evaluator) provoke() {
	p, c := e.p, e.p.Circuit
	e.passes[statusBadRequest] = c.AndAll(slices.Concat(p.Requested(e.f.V), p.InRange(p.Outputs, e.f.V))...)
	e.passes[statusBrokenAssumption] = monitor.Assumed(p).Holds
	var goals []circuit.Lit
	reached := e.inRange
	for _, passes := range e.passes[statusOutOfRegion:] {
		goals, reached = append(goals, c.And(reached, passes.Not())), c.And(reached, passes)
	}
	for _, goal := range append(goals, e.inRange.Not()) {
		limit.Within(statusEffort, func(budget *limit.Budget) {
			// A diagram gives the same step on every run, which a race of methods might not.
			cone := c.Cone(goal)
			m := bdd.New(budget, cone.Support())
			if set := m.Build(cone)[0]; set != bdd.False {
				e.add(m.Pick(set), -1)
			}
		})
	}
}

// add records the step at the given X, E, V and W, and returns its next state. The record
// has that state with one bit flipped, unless flip is negative.
func (e *evaluator) add(at circuit.Assignment, flip int) (next []bool) {
	p, c := e.p, e.p.Circuit
	status := byte(max(slices.Index(c.Eval(at, e.passes[:]...), false), 0))
	u := c.Eval(at, e.f.K...)
	if status != statusOK && status != statusStarting {
		for _, input := range p.Variables(p.Inputs) {
			input.Store(u, input.Off())
		}
	}
	next = c.Eval(at.Set(p.U, u), p.Next...)
	x, shown := at.Values(e.X.vars), slices.Clone(next)
	stepped := slices.Clone(x)
	for _, bit := range p.Memory {
		stepped[bit] = next[bit]
	}
	if flip >= 0 {
		shown[flip] = !shown[flip]
	}
	var facts byte
	for i, holds := range c.Eval(at.Set(e.next, shown), e.inRange, e.allowed.Holds) {
		if holds {
			facts |= [...]byte{e.InRange, e.Expected}[i]
		}
	}
	e.data = slices.Concat(e.data, e.X.pack(x), e.V.pack(at.Values(e.f.V)), e.U.pack(u), e.X.pack(stepped), e.X.pack(shown), []byte{status, facts})
	e.Count++
	return next
}
