package codegen

import (
	"bytes"
	"cmp"
	"fmt"
	"hash/fnv"
	"io"
	"slices"
	"strings"
	"sync"

	"bcnc/analysis"
	"bcnc/internal/bug"
	"bcnc/internal/model/plant"
)

// A page is what every template of C and Go fills its text with.
type page struct {
	Options
	Macro string // Name, as macros begin with it
	About string // the inside of the opening comment

	Fingerprint string // tells this file from any other of the same name

	X, V, U *vector
	HasBits bool // each vector fits in an integer
}

func newPage(k *analysis.Controller, opts Options) (page, *plant.Feedback, error) {
	f, err := open(k)
	if err != nil {
		return page{}, nil, err
	}
	p := f.Plant
	if opts, err = opts.complete(p.Source); err != nil {
		return page{}, nil, err
	}
	x := newVector("x", slices.Concat(p.X, p.E), slices.Concat(p.States, p.Externals))
	v := newVector("v", f.V, p.Outputs)
	v.labels = f.References
	return page{
		Options:     opts,
		Fingerprint: unsigned,
		Macro:       strings.ToUpper(opts.Name),
		X:           x,
		V:           v,
		U:           newVector("u", p.U, p.Inputs),
		HasBits:     max(x.Count, len(p.U), len(p.Y)) <= 64,
	}, f, nil
}

// A controllerPage fills the template of a controller.
type controllerPage struct {
	page

	States, Externals, Inputs, Outputs *section
	HasIntegers                        bool
	Accessors                          []accessor
	Access                             string // their text, without its last line end

	Tables                  string
	Control, Expected       code
	InRegion, Ready, Update *code
	LenientExpected         string // lines of comment, if it is not exact
	NoStartup               bool   // Ready is InRegion
}

func writeController(w io.Writer, k *analysis.Controller, opts Options, l *language) (size Size, err error) {
	defer bug.Catch(&err)
	common, f, err := newPage(k, opts)
	if err != nil {
		return Size{}, err
	}
	if opts.Form == Structs {
		if size, err = Measure(k, opts); err != nil {
			return Size{}, err
		}
		return size, writeStructs(w, common, f, l)
	}
	// The test of a step holds the whole plant, so it is written while the rest is.
	page := &controllerPage{page: common}
	var beside sync.WaitGroup
	var expectedErr error
	defer beside.Wait()
	fork := f.Plant.Fork()
	beside.Go(func() { expectedErr = page.writeExpected(fork, l) })
	plan, err := newPlan(f, opts)
	if err != nil {
		return Size{}, err
	}
	page.About = l.comment(aboutController(f, plan.size))
	if err := page.nameVariables(f.Plant, l); err != nil {
		return Size{}, err
	}
	page.writeFunctions(f.Plant, plan, l)
	err = page.prove(f, l, plan.size.Form)
	if beside.Wait(); err != nil || expectedErr != nil {
		return Size{}, cmp.Or(err, expectedErr)
	}
	text, err := renderSigned(roomIn(w, page.logicBytes()), l.controller, page)
	if err == nil {
		_, err = w.Write(text)
	}
	return plan.size, err
}

// roomIn returns space for a file with so many bytes of logic. That is the spare space of w
// if it is a buffer, where writing the file then copies nothing.
func roomIn(w io.Writer, logic int) []byte {
	const besides = 4 << 10 // what even a small file has
	buffer, ok := w.(*bytes.Buffer)
	if !ok {
		buffer = new(bytes.Buffer)
	}
	buffer.Grow(logic + logic/2 + besides)
	return buffer.AvailableBuffer()
}

// logicBytes returns the length of the functions, which are most of a large file.
func (page *controllerPage) logicBytes() (total int) {
	for _, c := range [...]*code{&page.Control, &page.Expected, page.InRegion, page.Ready, page.Update} {
		if c != nil {
			total += len(c.Body)
			for _, helper := range c.Helpers {
				total += len(helper)
			}
		}
	}
	return total
}

// unsigned stands for the fingerprint until that is known. No name holds it.
const unsigned = "\x00"

// renderSigned returns a file whose fingerprint is a hash of the rest of its text. It
// uses room, which is empty, as far as that goes.
func renderSigned[Page any](room []byte, name string, data *Page) ([]byte, error) {
	buffer := bytes.NewBuffer(room)
	if err := render(buffer, name, data); err != nil {
		return nil, err
	}
	text, hash := buffer.Bytes(), fnv.New32a()
	hash.Write(text)
	fingerprint := fmt.Appendf(nil, "0x%08xUL", max(hash.Sum32(), 1))
	for at := bytes.Index(text, []byte(unsigned)); at >= 0; at = bytes.Index(text, []byte(unsigned)) {
		text = slices.Replace(text, at, at+len(unsigned), fingerprint...)
	}
	return text, nil
}

func (page *controllerPage) nameVariables(p *plant.Plant, l *language) error {
	page.States = newSection(p, "State", "state", page.X, 0, p.States)
	page.Externals = newSection(p, "External", "external", page.X, len(p.X), p.Externals)
	page.Inputs = newSection(p, "Input", "input", page.U, 0, p.Inputs)
	page.Outputs = newSection(p, "Output", "reference", page.V, 0, p.Outputs)
	page.HasIntegers = len(p.Integers) > 0
	accessible := wantsAccessors(p)
	for _, s := range [...]*section{page.States, page.Externals, page.Inputs, page.Outputs} {
		if s.number(l, page.Macro); accessible {
			page.Accessors = append(page.Accessors, s.accessors()...)
		}
	}
	if len(page.Accessors) == 0 {
		return nil // their template takes as long to parse as all the rest
	}
	var text strings.Builder
	err := render(&text, l.accessors, page)
	page.Access = strings.TrimSuffix(text.String(), "\n")
	return err
}

func (page *controllerPage) writeFunctions(p *plant.Plant, plan *plan, l *language) {
	control := newFunction(l, page.Name, "control", page.U, page.X, page.V)
	page.Tables = control.declare(plan.tables)
	page.Control = control.compute(plan.logic, plan.logicInputs, plan.tables)
	if plan.callable != nil {
		page.InRegion = new(newFunction(l, page.Name, "in_region", flag("in", "region"), page.X).computeAll(plan.callable))
	}
	if page.NoStartup = plan.ready != nil && plan.ready == plan.callable; plan.ready != nil && !page.NoStartup {
		page.Ready = new(newFunction(l, page.Name, "ready", flag("is", "ready"), page.X).computeAll(plan.ready))
	}
	if plan.update != nil {
		memory := make([]string, len(p.Memory))
		for i, bit := range p.Memory {
			memory[i] = p.States[bit]
		}
		page.Update = new(newFunction(l, page.Name, "update", newVector("next", nil, memory), page.X, page.U).replace(plan.update, p.Memory))
	}
}
