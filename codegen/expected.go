package codegen

import (
	"cmp"
	"slices"

	"bcnc/internal/bug"
	"bcnc/internal/emit/monitor"
	"bcnc/internal/emit/readback"
	"bcnc/internal/emit/simplify"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// maxSimplifiedStep is the most gates of a test of a step that are simplified. It holds
// the whole plant, and most firmware for a larger one will not have the room to call it.
const maxSimplifiedStep = 2000

// allowedStep returns new variables for the next state, and when the model allows the step
// to it with every variable in its range. It adds gates to p.
func allowedStep(p *plant.Plant) (next []circuit.Lit, allowed monitor.Test) {
	next = p.Circuit.NewVars(len(p.X))
	allowed = monitor.Expected(p, next)
	sensed := slices.Clone(next)
	for _, bit := range p.Memory {
		sensed[bit] = circuit.False
	}
	ranges := slices.Concat(p.InRange(p.States, p.X), p.InRange(p.Externals, p.E), p.InRange(p.Inputs, p.U), p.InRange(p.States, sensed))
	allowed.Holds = p.Circuit.And(p.Circuit.AndAll(ranges...), allowed.Holds)
	return next, allowed
}

// writeExpected writes the test of a step against the model, and proves its text. It adds gates to p.
func (page *controllerPage) writeExpected(p *plant.Plant, l *language) (err error) {
	defer bug.Catch(&err)
	next, allowed := allowedStep(p)
	cone := p.Circuit.Cone(allowed.Holds)
	if cone.Size() <= maxSimplifiedStep {
		cone = simplify.Cone(cone)
	}
	in := []*vector{page.X, page.U, {param: "next", vars: next}} // none of its bits gets a local
	f := newFunction(l, page.Name, "expected", flag("is", "expected"), in...)
	f.direct = true
	page.Expected, page.LenientExpected = f.computeAll(cone), l.comment(aboutLeniency(allowed.Lenient))

	program := readback.NewProgram(l.reader, page.X.Count+page.U.Count+len(next)+cone.Size())
	program.Output("is", 1)
	for _, v := range in {
		program.Input(v.param, v.vars)
	}
	if err := cmp.Or(program.Run(page.Expected.Helpers...), program.Run(page.Expected.Body)); err != nil {
		return err
	}
	return program.Prove("is", upTo(1), cone, page.Expected.local)
}
