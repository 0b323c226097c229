package codegen

import (
	"errors"
	"slices"

	"bcnc/internal/bug"
	"bcnc/internal/emit/monitor"
	"bcnc/internal/emit/readback"
	"bcnc/internal/emit/simplify"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// maxSimplifiedStep is the most gates of a test of a step that are simplified. It holds
// the whole plant, and most firmware for a larger one will not have the room to call it.
const maxSimplifiedStep = 2000

// allowedStep returns new variables for the next state, and when the model allows the step
// to it with every variable in its range. It adds gates to p. The literal is meaningless
// unless known is set.
func allowedStep(p *plant.Plant) (next []circuit.Lit, allowed circuit.Lit, known bool, err error) {
	next = p.Circuit.NewVars(len(p.X))
	allowed, err = monitor.Expected(p, next)
	if errors.Is(err, limit.ErrReached) {
		return next, circuit.False, false, nil
	}
	sensed := slices.Clone(next)
	for _, bit := range p.Memory {
		sensed[bit] = circuit.False
	}
	ranges := slices.Concat(p.InRange(p.States, p.X), p.InRange(p.Externals, p.E), p.InRange(p.Inputs, p.U), p.InRange(p.States, sensed))
	return next, p.Circuit.And(p.Circuit.AndAll(ranges...), allowed), err == nil, err
}

// expected returns the test of a step against the model once its text is proved, or nil
// if it is too hard to work out. It adds gates to p.
func (page page) expected(p *plant.Plant, l *language) (written *code, err error) {
	defer bug.Catch(&err)
	next, allowed, known, err := allowedStep(p)
	if !known {
		return nil, err
	}
	cone := p.Circuit.Cone(allowed)
	if cone.Size() <= maxSimplifiedStep {
		cone = simplify.Cone(cone)
	}
	in := []*vector{page.X, page.U, newVector("next", next, p.States)}
	f := newFunction(l, page.Name, "expected", flag("is", "expected"), in...)
	f.direct = true
	written = new(f.computeAll(cone))

	program := readback.NewProgram(l.reader)
	program.Output("is", 1)
	for _, v := range in {
		program.Input(v.param, v.vars)
	}
	if err := program.Run(written.Helpers + written.Body); err != nil {
		return nil, err
	}
	return written, program.Prove("is", upTo(1), cone, written.local)
}
