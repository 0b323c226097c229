package codegen

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/circuit"
	"bcnc/internal/ident"
	"bcnc/internal/names"
	"bcnc/internal/plant"
)

// A page is what a template fills its text with.
type page struct {
	Options
	Macro string // Name, as macros begin with it
	About string // the inside of the opening comment

	X, V, U  *vector
	HasBits  bool // each vector fits in an integer
	Tables   string
	Control  code
	InRegion *code

	Plant                        string // in a test: the functions that model it
	Delays, Example              string // as lists of numbers
	MaxDelay, Trials, SweptCases int
}

// A vector is a row of variables, as generated code stores it.
type vector struct {
	param    string // the parameter that holds it
	vars     []circuit.Lit
	names    []string
	labels   []string // what rules call the variables
	suffixes []string // the names, as identifiers end with them

	Count, Bytes int
	Room         int // Bytes, but at least 1, as C demands of an array
	PadMask      int // the unused bits of the last byte

	Constants      string // a bit number for each name
	Type           string // the narrowest C integer that holds it
	Unpack, Repack string // C for the bytes of that integer, and for the reverse
}

func newVector(param string, vars []circuit.Lit, list []string) *vector {
	v := &vector{param: param, vars: vars, names: list, labels: list, suffixes: ident.Suffixes(list, "BYTES"), Count: len(list)}
	v.Bytes = (v.Count + 7) / 8
	v.Room = max(v.Bytes, 1)
	if v.Count%8 != 0 {
		v.PadMask = 0xff << (v.Count % 8) & 0xff
	}
	if v.Count <= 64 {
		v.describeInteger()
	}
	return v
}

func (v *vector) describeInteger() {
	width := 8
	for width < v.Count {
		width *= 2
	}
	v.Type = fmt.Sprintf("uint%d_t", width)
	v.Unpack, v.Repack = "(uint8_t)"+v.param, v.param+"_bytes[0]"
	for i := 1; i < v.Bytes; i++ {
		v.Unpack += fmt.Sprintf(", (uint8_t)(%s >> %d)", v.param, 8*i)
		v.Repack += fmt.Sprintf(" | (%s)%s_bytes[%d] << %d", v.Type, v.param, i, 8*i)
	}
}

// local returns the name of the local that holds variable i.
func (v *vector) local(i int) string { return v.param + "_" + v.suffixes[i] }

// number fills in Constants, with a line for each variable.
func (v *vector) number(l *language, kind, macro string) {
	text := make([]byte, 0, v.Count*(len(macro)+32))
	for i, suffix := range v.suffixes {
		if suffix != v.names[i] {
			text = fmt.Appendf(append(text, l.constantIndent...), l.lineComment+"\n", inert(names.Quote(v.names[i])))
		}
		text = append(l.constant(text, macro, kind, suffix, i), '\n')
	}
	v.Constants = string(text)
}

func newPage(k *analysis.Controller, opts Options) (*page, *plant.Feedback, error) {
	f, err := open(k)
	if err != nil {
		return nil, nil, err
	}
	p := f.Plant
	if opts, err = opts.complete(p.Source); err != nil {
		return nil, nil, err
	}
	v := newVector("v", f.V, p.Outputs)
	v.labels = f.References
	return &page{
		Options: opts,
		Macro:   strings.ToUpper(opts.Name),
		X:       newVector("x", p.X, p.States),
		V:       v,
		U:       newVector("u", p.U, p.Inputs),
		HasBits: max(len(p.X), len(p.U), len(p.Y)) <= 64,
	}, f, nil
}

func writeController(w io.Writer, k *analysis.Controller, opts Options, l *language) (Size, error) {
	page, f, err := newPage(k, opts)
	if err != nil {
		return Size{}, err
	}
	plan, err := newPlan(f, opts)
	if err != nil {
		return Size{}, err
	}
	page.About = l.comment(aboutController(f, plan.size))
	page.X.number(l, "State", page.Macro)
	page.U.number(l, "Input", page.Macro)
	page.V.number(l, "Output", page.Macro)

	control := newFunction(l, page.Name, "control", page.U, page.X, page.V)
	page.Tables = control.declare(plan.tables)
	page.Control = control.compute(plan.logic, plan.logicInputs, plan.tables)
	if f.HasRegion {
		region := newFunction(l, page.Name, "in_region", flag("in", "region"), page.X).computeAll(plan.region)
		page.InRegion = &region
	}
	return plan.size, render(w, l.controller, page)
}

// flag returns a vector of one bit.
func flag(param, name string) *vector { return newVector(param, nil, []string{name}) }

const (
	// maxSweptBits is the most states and references whose every case is tested.
	maxSweptBits = 16

	randomTrials = 2000
)

// writeTest models the plant from its rules as they are, unsimplified.
func writeTest(w io.Writer, k *analysis.Controller, opts Options, l *language) error {
	page, f, err := newPage(k, opts)
	if err != nil {
		return err
	}
	p := f.Plant.Fork()
	page.About = l.comment(append([]string{"This test runs the controller for " + modelName(f) + " in closed loop with a model", "of the plant, and checks its guarantee.", ""}, guarantee(f)...))
	model := func(name string, out *vector, roots []circuit.Lit, in ...*vector) {
		fn := newFunction(l, page.Name, name, out, in...)
		page.Plant += fn.private(fn.computeAll(p.Circuit.Cone(roots...)))
	}
	y := newVector("y", nil, p.Outputs)
	model("step", newVector("next", nil, p.States), p.Next, page.X, page.U)
	model("observe", y, p.Y, page.X)
	model("promise", y, f.Want, page.X, page.V)
	model("allow", flag("ok", "all"), []circuit.Lit{p.Circuit.AndAll(p.Require...)}, page.X, page.U)
	model("contain", flag("in", "region"), []circuit.Lit{f.Region}, page.X)
	if f.HasRegion {
		page.InRegion = new(code)
	}

	example := make([]int, page.X.Room)
	for i, value := range f.Example {
		if value {
			example[i/8] |= 1 << (i % 8)
		}
	}
	page.Delays, page.Example = numbers(f.Delays, l.indent), numbers(example, l.indent)
	page.MaxDelay, page.Trials = slices.Max(f.Delays), randomTrials
	if bits := page.X.Count + page.V.Count; bits <= maxSweptBits {
		page.SweptCases = 1 << bits
	}
	return render(w, l.test, page)
}

// numbers returns the lines inside the braces of an array.
func numbers(values []int, indent string) string {
	return arrayLines(values, indent, func(text []byte, value int) []byte { return strconv.AppendInt(text, int64(value), 10) })
}

func arrayLines[T int | byte](values []T, indent string, format func([]byte, T) []byte) string {
	const perLine = 8
	var text []byte
	for line := range slices.Chunk(values, perLine) {
		text = append(text, indent...)
		for _, value := range line {
			text = append(format(text, value), ", "...)
		}
		text[len(text)-1] = '\n'
	}
	return string(text)
}
