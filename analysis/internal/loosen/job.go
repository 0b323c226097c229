package loosen

import (
	"slices"

	"bcnc/analysis/internal/workspace"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// This file tells statements that help from those that get their yes by asking for nothing.

// several stands for any count above one.
const several = 2

// values returns 0, 1 or several: how many values of bits meet all of conditions.
func (l *loosening) values(bits, conditions []circuit.Lit) int {
	point, found := l.Engine.Satisfy(l.Circuit.AndAll(conditions...))
	if !found {
		return 0
	}
	other := circuit.False
	for _, v := range bits {
		other = l.Circuit.Or(other, v.Is(!point[v]))
	}
	return 1 + circuit.Bit(l.Possible(append(conditions, other)...))
}

// vectors counts the vectors of references that p may be given, as values does.
func (l *loosening) vectors(p *plant.Plant) int {
	if len(p.Request)+len(p.Integers) == 0 && len(p.Y) > 0 {
		return several
	}
	return l.values(l.Refs, slices.Concat(p.Request, p.InRange(p.Outputs, l.Refs)))
}

// stills reports whether the assumptions of p leave a signal of harm only one value.
func (l *loosening) stills(p *plant.Plant, harm cube) bool {
	return slices.ContainsFunc(harm, func(t test) bool { return l.values(t.bits, slices.Concat(p.Assume, l.SignalRanges())) < several })
}

// vacuous reports whether the statements of p would be refused, as covering nothing.
func (l *loosening) vacuous(p *plant.Plant) bool {
	return workspace.Run(l.Budget.Context(), p, l.means, (*workspace.Workspace).RefuseVacuity) != nil
}

// leavesJob reports whether the controller of a trial that was won has something to do.
// With a choice of references it must steer. Without one, the plant must not get by at
// rest from wherever it may start, nor need a region that was not asked for.
func (l *loosening) leavesJob(won *trial) bool {
	if l.vectors(won.plant) == several {
		return true
	}
	if won.asked.Region && !l.asked.Region {
		return false
	}
	resting := atRest(won.plant)
	if len(resting.Initial) == 0 && won.feedback.HasRegion {
		resting.Initial = []circuit.Lit{won.feedback.Region}
	}
	idle := &trial{plant: resting, asked: promise.Spec{Kind: promise.SteadyState}, effort: l.effort.guess}
	l.run(idle, idle.asked)
	return idle.lost()
}

// atRest returns p with each input bound to be as near 0 as it can.
func atRest(p *plant.Plant) *plant.Plant {
	resting := *p
	resting.Require, resting.Prefer, resting.Rest = slices.Clip(p.Require), nil, false
	for _, u := range p.Variables(p.Inputs) {
		resting.Require = append(resting.Require, cube{{u, plant.Bits(u, p.U), u.Off(), true}}.lit(p.Circuit))
	}
	return &resting
}
