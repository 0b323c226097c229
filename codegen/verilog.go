package codegen

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/bug"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A verilogPage is what the Verilog templates fill their text with.
type verilogPage struct {
	About string // the inside of the opening comment

	// The modules' names. Clocked is empty if the controller has no memory.
	Module, Clocked, Test string

	Ports []port
	Body  string

	Memory *verilogMemory
	Bench  *verilogBench
}

// A port is one of the controller's module. Verilog has no empty vector, so a
// vector without bits has no port.
type port struct{ Direction, Range, Name string }

// verilogMemory describes the registers of the clocked wrapper.
type verilogMemory struct {
	Range, Reset string
	Merged       string // x, with the registers in place of its memory bits
	Update       string // the statements that drive memory_next
}

// Verilog writes k as a synthesisable Verilog-2001 module named Options.Name, in
// combinational logic. Its ports x, v and u have the bit order of the header from
// [C]. A controller with memory also gets a clocked wrapper that holds it.
func Verilog(w io.Writer, k *analysis.Controller, opts Options) (err error) {
	defer bug.Catch(&err)
	page, f, err := newVerilogPage(k, opts)
	if err != nil {
		return err
	}
	gates, err := newPlan(f, Options{Form: Logic})
	if err != nil {
		return err
	}
	p := f.Plant
	page.About = verilogComment(aboutController(f, gates.size), bitOrder(f))

	body := newVerilogBody()
	body.read("x", slices.Concat(p.States, p.Externals), slices.Concat(p.X, p.E))
	body.read("v", f.References, f.V)
	body.drive("u", p.Inputs, gates.logic)
	if testsRegion(f) {
		body.driveFlag("in_region", gates.callable)
	}
	if testsReady(f) && gates.ready == gates.callable {
		body.statement("assign ready = in_region")
	} else if testsReady(f) {
		body.driveFlag("ready", gates.ready)
	}
	if err := body.proveController(f); err != nil {
		return err
	}
	page.Body = body.finish()
	if len(p.Memory) > 0 {
		if page.Memory, err = newVerilogMemory(p, gates.update); err != nil {
			return err
		}
	}
	return render(w, "controller.v", page)
}

func newVerilogPage(k *analysis.Controller, opts Options) (*verilogPage, *plant.Feedback, error) {
	f, err := open(k)
	if err != nil {
		return nil, nil, err
	}
	p := f.Plant
	chosen := opts.Name != ""
	if opts, err = opts.complete(p.Source); err != nil {
		return nil, nil, err
	}
	// Verilator refuses a module that has the name of one of its signals.
	if !chosen && slices.Contains([]string{"x", "v", "u", "in_region", "ready", "unused"}, opts.Name) {
		opts.Name += "_controller"
	}
	page := &verilogPage{Module: verilogName(opts.Name), Test: opts.Name + "_test"}
	if len(p.Memory) > 0 {
		page.Clocked = opts.Name + "_clocked"
	}
	add := func(present bool, direction, bits, name string) {
		if present {
			page.Ports = append(page.Ports, port{direction, bits, name})
		}
	}
	add(len(p.X)+len(p.E) > 0, "input ", bitRange(len(p.X)+len(p.E)), "x")
	add(len(f.V) > 0, "input ", bitRange(len(f.V)), "v")
	add(len(p.U) > 0, "output", bitRange(len(p.U)), "u")
	add(testsRegion(f), "output", "", "in_region")
	add(testsReady(f), "output", "", "ready")
	return page, f, nil
}

func newVerilogMemory(p *plant.Plant, update *circuit.Cone) (*verilogMemory, error) {
	zero := make([]bool, len(p.X))
	for _, v := range p.Variables(p.States) {
		v.Store(zero, v.Off())
	}
	var bitNames, parts []string
	var reset []bool
	for _, at := range p.Memory {
		bitNames, reset = append(bitNames, p.States[at]), append(reset, zero[at])
	}
	done := 0 // the bits of x that parts holds
	for _, at := range slices.Sorted(slices.Values(p.Memory)) {
		if at > done {
			parts = append(parts, slice("x", done, at-done))
		}
		parts, done = append(parts, slice("memory", slices.Index(p.Memory, at), 1)), at+1
	}
	if rest := len(p.X) + len(p.E) - done; rest > 0 {
		parts = append(parts, slice("x", done, rest))
	}

	body := newVerilogBody()
	body.read("whole", slices.Concat(p.States, p.Externals), slices.Concat(p.X, p.E))
	body.read("u", p.Inputs, p.U)
	body.drive("memory_next", bitNames, update)
	err := body.prove(map[string][]circuit.Lit{"whole": slices.Concat(p.X, p.E), "u": p.U}, map[string]*circuit.Cone{"memory_next": update})
	return &verilogMemory{Range: bitRange(len(reset)), Reset: verilogNumber(reset), Merged: concatenation(parts), Update: body.text.String()}, err
}

// bitOrder lists where each variable lies in the ports.
func bitOrder(f *plant.Feedback) []string {
	p, lines := f.Plant, []string{"The bits of the ports, in which 1 is true:"}
	list := func(port string, offset int, bitNames []string, role string) {
		for _, v := range p.Variables(bitNames) {
			line := fmt.Sprintf("  %-8s %s%s", slice(port, offset+v.First, v.Width()), role, names.Quote(v.Name))
			if v.Integer {
				line += fmt.Sprintf(", from %d to %d", v.Low, v.High)
			}
			if v.Low != 0 {
				line += fmt.Sprintf("; 0 stands for %d", v.Low)
			}
			lines = append(lines, line)
		}
	}
	list("x", 0, p.States, "")
	list("x", len(p.X), p.Externals, "the external ")
	list("v", 0, p.Outputs, "the reference for ")
	list("u", 0, p.Inputs, "")
	if testsRegion(f) {
		lines = append(lines, "in_region is 1 in each state that the controller may be used in.")
	}
	if testsReady(f) {
		lines = append(lines, "ready is 1 once the start-up is over, and the promise holds.")
	}
	return lines
}

// verilogComment returns paragraphs as the inside of a comment, which Verilog marks as C does.
func verilogComment(paragraphs ...[]string) string {
	texts := make([]string, len(paragraphs))
	for i, lines := range paragraphs {
		texts[i] = cLanguage().comment(lines)
	}
	return strings.Join(texts, "\n *\n")
}
