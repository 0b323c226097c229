package loosen

import (
	"slices"

	"bcnc/analysis/internal/explain"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// mostDropped outputs keep the task close to the one that was asked.
const mostDropped = 4

// fewerOutputs drops one output of each conflict in turn, until the rest can be decoupled.
func (l *loosening) fewerOutputs() *Alternative {
	p, conflict := l.plant, l.no.Conflict
	if p.V != nil {
		return nil // a statement may name the output that would go
	}
	effort := l.effort.direct
	if l.asked.Region || l.asked.Slow() {
		effort = l.effort.guess
	}
	for range mostDropped {
		outputs := p.Variables(p.Outputs)
		if len(conflict) == 0 || len(outputs) == 1 {
			break
		}
		p = withoutOutput(p, owner(outputs, slices.Max(conflict)))
		t := l.try(p, l.asked, effort)
		if a := l.proved(t); a != nil {
			return keeping(a, p)
		}
		if conflict = nil; t.lost() && len(outputs) > 2 {
			conflict = plant.Positions(explain.Conflict(t.designer, t.loss, max(min(effort, l.left()), 0)))
		}
	}
	return nil
}

// oneOutput returns an output that can be steered alone, if need be with a delay and on a region.
// Dropping others in turn misses it if the wrong one of a conflict goes.
func (l *loosening) oneOutput() *Alternative {
	if l.plant.V != nil || len(l.OutputVars) < 2 {
		return nil
	}
	rung := l.rung(l.asked.Kind, true, true)
	for _, y := range l.OutputVars[:min(len(l.OutputVars), mostDropped)] {
		p := new(*l.plant)
		p.Outputs, p.Y, p.Origins = plant.Bits(y, p.Outputs), plant.Bits(y, p.Y), plant.Origins{}
		if p.Waived != nil {
			p.Waived = plant.Bits(y, p.Waived)
		}
		if a := l.proved(l.try(p, rung, l.effort.guess/2)); a != nil {
			a.Asked.Region = l.asked.Region || rung.Region && a.Verdict.Feedback.Region != circuit.True
			a.Asked.Delay = a.Asked.Delay && (l.asked.Delay || a.Verdict.Feedback.Delays[0] > 1)
			return keeping(a, p)
		}
	}
	return nil
}

func keeping(a *Alternative, p *plant.Plant) *Alternative {
	a.Outputs = plant.NamesOf(p.Variables(p.Outputs))
	return a
}

func withoutOutput(p *plant.Plant, v plant.Variable) *plant.Plant {
	fewer := *p
	fewer.Outputs, fewer.Y, fewer.Waived = withoutBits(p.Outputs, v), withoutBits(p.Y, v), withoutBits(p.Waived, v)
	fewer.Origins = plant.Origins{}
	return &fewer
}

func withoutBits[T any](list []T, v plant.Variable) []T {
	if list == nil {
		return nil
	}
	return slices.Concat(list[:v.First], list[v.First+v.Width():])
}

// owner returns the one of variables that has the bit at a position.
func owner(variables []plant.Variable, position int) plant.Variable {
	return variables[slices.IndexFunc(variables, func(v plant.Variable) bool { return position < v.First+v.Width() })]
}
