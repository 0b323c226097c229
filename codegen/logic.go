package codegen

import (
	"fmt"
	"strconv"
	"strings"

	"bcnc/internal/emit/infix"
	"bcnc/internal/model/circuit"
)

// Long logic is cut into parts, each a function: compilers take more than linear
// time on one long function, and keep all that it has read on the stack. A part
// ends with a byte of the result once it has read minPartReads values, and in
// any case at maxPartReads.
const (
	minPartReads = 100
	maxPartReads = 500
)

// kept is the array in which values wait for a later part.
const kept = "kept"

// A schedule orders the expressions of a cone, and cuts them into parts.
type schedule struct {
	printer  *infix.Printer
	parts    [][]infix.Step
	lastPart []int32 // of those that read each node

	slots []int32 // where each node waits in kept
	free  []int32
	size  int // of kept
}

func newSchedule(k *circuit.Cone, bits []int, printer *infix.Printer) *schedule {
	s := &schedule{printer: printer, lastPart: make([]int32, len(k.Gates)), slots: make([]int32, len(k.Gates))}
	steps := printer.Steps(func(int) bool { return true })
	first, reads := 0, 0
	var read []circuit.Node
	for i, step := range steps {
		read = printer.Reads(read[:0], step)
		for _, n := range read {
			s.lastPart[n] = int32(len(s.parts))
		}
		reads += len(read)
		endsByte := step.Root >= 0 && bits[step.Root]%8 == 7
		if i == len(steps)-1 || reads >= maxPartReads || reads >= minPartReads && endsByte {
			s.parts, first, reads = append(s.parts, steps[first:i+1]), i+1, 0
		}
	}
	return s
}

// keep gives n a slot.
func (s *schedule) keep(n circuit.Node) {
	if last := len(s.free) - 1; last >= 0 {
		s.slots[n], s.free = s.free[last], s.free[:last]
	} else {
		s.slots[n] = int32(s.size)
		s.size++
	}
}

func (s *schedule) slot(n circuit.Node) string {
	return kept + "[" + strconv.Itoa(int(s.slots[n])) + "]"
}

// logic writes statements in which root i of k gives bit bits[i]. It returns the
// functions that they call.
func (f *function) logic(k *circuit.Cone, bits []int) []string {
	w := logicWriter{function: f, cone: k, bits: bits, seen: make([]int32, len(k.Gates))}
	w.schedule = newSchedule(k, bits, infix.NewPrinter(k, f.syntax, 0, func(v circuit.Lit) string {
		from := f.placeOf(v.Node())
		if !f.direct {
			return from.local(from.bit)
		} else if from.bit%8 == 0 {
			return from.byte()
		}
		var room [32]byte
		return string(append(from.appendShifted(append(room[:0], '(')), ')'))
	}))
	f.local = w.printer.Name
	if len(w.parts) == 1 {
		w.writePart(0)
		return nil
	}

	helpers := make([]string, len(w.parts))
	names, params := make([]string, len(w.parts)), f.params(kept)
	declared := f.declared(params)
	for part := range w.parts {
		w.writePart(int32(part))
		f.flush()
		names[part] = f.helperName(f.name + strconv.Itoa(part+1))
		helpers[part] = f.body(fmt.Sprintf(f.opening, names[part], declared), params, closing)
	}
	if len(names) > 0 {
		f.statement(f.array, kept, max(w.size, 1))
	}
	for _, name := range names {
		f.statement(f.call, name, strings.Join(params, ", "))
		for _, param := range params {
			f.use(param)
		}
	}
	return helpers
}

type logicWriter struct {
	*function
	*schedule
	cone *circuit.Cone
	bits []int

	seen  []int32 // 1 + the last part in which each node had a local
	temps int
	read  []circuit.Node // by the step in hand
}

func (w *logicWriter) writePart(part int32) {
	for _, step := range w.parts[part] {
		w.read = w.printer.Reads(w.read[:0], step)
		for _, n := range w.read {
			w.load(n, part)
		}
		var name string
		if step.Root >= 0 {
			name = w.out.local(w.bits[step.Root])
		} else {
			w.temps++
			name = "t" + strconv.Itoa(w.temps)
		}
		w.open(w.define, name)
		w.text = w.printer.Write(w.text, step, name)
		w.close(w.define)
		if step.Spelt {
			w.seen[step.Node] = part + 1
			if w.lastPart[step.Node] > part {
				w.keep(step.Node)
				w.assign(w.store, w.slot(step.Node), name)
				w.use(kept)
			}
		}
		if step.Root >= 0 {
			w.put(w.bits[step.Root], name, 0)
		}
	}
}

// load gives n a local in this part, if it has none. Only the lowest bit of a
// local means anything, so nothing is masked until it is stored.
func (w *logicWriter) load(n circuit.Node, part int32) {
	if w.seen[n] == part+1 {
		return
	}
	w.seen[n] = part + 1
	if w.cone.Gates[n].Op != circuit.Var {
		w.assign(w.define, w.printer.Name(n), w.slot(n))
		if w.use(kept); w.lastPart[n] == part {
			w.free = append(w.free, w.slots[n])
		}
		return
	}
	from := w.placeOf(w.cone.Source[n])
	if w.use(from.param); !w.direct {
		w.open(w.define, w.printer.Name(n))
		w.text = from.appendShifted(w.text)
		w.close(w.define)
	}
}
