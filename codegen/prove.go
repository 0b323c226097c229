package codegen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/emit/readback"
	"bcnc/internal/emit/simplify"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file has the text of each generated function read back, and proved equal to the
// feedback. What a function should compute comes from the feedback, and not from the plan.

// proved returns functions of f as the simplifier has proved them.
func proved(f *plant.Feedback, roots ...circuit.Lit) *circuit.Cone {
	return simplify.Roots(f.Plant.Circuit, roots...)
}

// provedTest returns the test for a set of states.
func provedTest(f *plant.Feedback, states circuit.Lit) *circuit.Cone {
	return withinRanges(f.Plant, proved(f, states))
}

func (page *controllerPage) prove(f *plant.Feedback, l *language, form Form) error {
	p, state := f.Plant, slices.Concat(f.Plant.X, f.Plant.E)
	// check runs some code, and proves that the given bits of its result are want.
	check := func(c *code, result string, bits []int, want *circuit.Cone) error {
		program := readback.NewProgram(l.reader, len(state)+len(f.V)+len(p.U)+want.Size())
		program.Output(result, len(bits))
		program.Input("x", state)
		program.Input("v", f.V)
		if result != "u" {
			program.Input("u", p.U)
		}
		if err := cmp.Or(program.Run(c.Helpers...), program.Run(c.Body)); err != nil {
			return err
		}
		return program.Prove(result, bits, want, c.local)
	}

	control := page.Control
	if control.Helpers = append([]string{page.Tables}, control.Helpers...); form == Table {
		control.local = nil
	}
	err := check(&control, "u", upTo(len(f.K)), proved(f, f.K...))
	if page.InRegion != nil {
		err = cmp.Or(err, check(page.InRegion, "in", upTo(1), provedTest(f, f.CallableStates())))
	}
	if page.Ready != nil {
		err = cmp.Or(err, check(page.Ready, "is", upTo(1), provedTest(f, f.Region)))
	} else if page.NoStartup && f.CallableStates() != f.Region {
		err = cmp.Or(err, check(page.InRegion, "in", upTo(1), provedTest(f, f.Region)))
	}
	if page.Update != nil {
		err = cmp.Or(err, check(page.Update, "x", p.Memory, proved(f, nextMemory(p)...)))
	}
	if page.HasBits && l.reader == readback.C {
		err = cmp.Or(err, page.X.provePacking(), page.V.provePacking(), page.U.provePacking())
	}
	return err
}

// provePacking proves that Repack and Unpack keep each bit in its place.
func (v *vector) provePacking() error {
	if v.Count == 0 {
		return nil
	}
	c, program := circuit.New(), readback.NewProgram(readback.C, 8*v.Bytes)
	bits := c.NewVars(8 * v.Bytes)
	program.Input(v.param+"_bytes", bits)
	program.Output("again", len(bits))
	text := fmt.Sprintf("%s %s = %s;", v.Type, v.param, v.Repack)
	for i, value := range strings.Split(v.Unpack, ", ") {
		text += fmt.Sprintf("again[%d] = %s;", i, value)
	}
	places, same := upTo(len(bits)), c.Cone(bits...)
	return cmp.Or(program.Run(text), program.Prove(v.param, places, same, nil), program.Prove("again", places, same, nil))
}

// prove proves that the statements so far drive each output with its functions.
func (b *verilogBody) prove(inputs map[string][]circuit.Lit, outputs map[string]*circuit.Cone) error {
	program := readback.NewProgram(readback.Verilog, 0)
	for name, vars := range inputs {
		program.Input(name, vars)
	}
	for _, name := range b.driven {
		program.Output(name, len(outputs[name].Roots))
	}
	err := program.Run(b.text.String())
	for name, want := range outputs {
		err = cmp.Or(err, program.Prove(name, upTo(len(want.Roots)), want, b.locals[name]))
	}
	return err
}

func (b *verilogBody) proveController(f *plant.Feedback) error {
	outputs := map[string]*circuit.Cone{"u": proved(f, f.K...)}
	if testsRegion(f) {
		outputs["in_region"] = provedTest(f, f.CallableStates())
	}
	if testsReady(f) {
		if outputs["ready"] = provedTest(f, f.Region); b.locals["ready"] == nil { // it copies in_region
			b.locals["ready"] = b.locals["in_region"]
		}
	}
	return b.prove(map[string][]circuit.Lit{"x": slices.Concat(f.Plant.X, f.Plant.E), "v": f.V}, outputs)
}
