package codegen

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/model/circuit"
)

// code is the text of one function: what must come before it, and its inside.
type code struct {
	Helpers []string // each a whole function
	Body    string
	local   func(circuit.Node) string // the local, if any, that holds each node of its logic
}

// A function writes the statements that compute one vector from others.
type function struct {
	*language
	prefix, name string
	in           []*vector
	out          *vector
	direct       bool                      // logic reads the vectors where it needs them, which takes a third of the text
	positions    []int32                   // by node: where a variable is among those of in, end to end
	local        func(circuit.Node) string // as in code

	text    []byte   // the statements of the part in hand
	used    []string // the parameters that they name
	pending []move   // into one byte of out, not yet stored
	stored  []bool   // the bytes of out that hold a value
}

// A place is where a variable comes from.
type place struct {
	*vector
	bit int
}

func (p place) byte() string {
	var room [32]byte
	return string(p.appendByte(room[:0]))
}

func (p place) appendByte(text []byte) []byte {
	return append(strconv.AppendInt(append(append(text, p.param...), '['), int64(p.bit/8), 10), ']')
}

// appendShifted adds an expression whose lowest bit is the variable.
func (p place) appendShifted(text []byte) []byte {
	if text = p.appendByte(text); p.bit%8 != 0 {
		text = append(append(text, " >> "...), '0'+byte(p.bit%8))
	}
	return text
}

func newFunction(l *language, prefix, name string, out *vector, in ...*vector) *function {
	f := &function{language: l, prefix: prefix, name: name, in: in, out: out, stored: make([]bool, out.Bytes)}
	position := int32(0)
	for _, v := range in {
		if len(v.vars) > 0 {
			f.positions = append(f.positions, make([]int32, max(int(slices.Max(v.vars).Node())+1-len(f.positions), 0))...)
		}
		for _, variable := range v.vars {
			f.positions[variable.Node()] = position
			position++
		}
	}
	return f
}

func (f *function) placeOf(variable circuit.Node) place {
	bit, in := int(f.positions[variable]), f.in
	for bit >= len(in[0].vars) {
		bit, in = bit-len(in[0].vars), in[1:]
	}
	return place{in[0], bit}
}

func (f *function) use(param string) {
	if !slices.Contains(f.used, param) {
		f.used = append(f.used, param)
	}
}

func (f *function) helperName(word string) string { return fmt.Sprintf(f.helper, f.prefix, word) }

func (f *function) statement(format string, args ...any) {
	f.text = append(fmt.Appendf(append(f.text, f.indent...), format, args...), '\n')
}

// assign writes a statement that gives a value to a name or a byte.
func (f *function) assign(form assignment, target, value string) {
	f.open(form, target)
	f.text = append(f.text, value...)
	f.close(form)
}

// open and close write what assign does before the value and after it.
func (f *function) open(form assignment, target string) {
	f.text = append(append(append(append(f.text, f.indent...), form.before...), target...), form.between...)
}

func (f *function) close(form assignment) { f.text = append(append(f.text, form.after...), '\n') }

// params returns the names of the vectors, and then more.
func (f *function) params(more ...string) []string {
	var params []string
	for _, v := range f.in {
		params = append(params, v.param)
	}
	return append(append(params, f.out.param), more...)
}

// body returns the statements so far as the inside of a function with the given
// parameters, between head and tail, and starts afresh.
func (f *function) body(head string, params []string, tail string) string {
	for _, param := range params {
		if !slices.Contains(f.used, param) && f.unused != "" {
			head += f.indent + fmt.Sprintf(f.unused, param) + "\n"
		}
	}
	var body strings.Builder
	body.Grow(len(head) + len(f.text) + len(tail))
	body.WriteString(head)
	body.Write(f.text)
	body.WriteString(tail)
	f.text, f.used = f.text[:0], f.used[:0]
	return body.String()
}

// closing ends a function.
const closing = "}\n\n"

// declared returns the parameters of a function as its opening lists them.
func (f *function) declared(params []string) string {
	declared := slices.Clone(params)
	for i, param := range params {
		if declared[i] = fmt.Sprintf(f.output, param); i < len(f.in) {
			declared[i] = fmt.Sprintf(f.input, param)
		}
	}
	return strings.Join(declared, ", ")
}

// private returns the whole function under a private name.
func (f *function) private(c code) string {
	return strings.Join(c.Helpers, "") + fmt.Sprintf(f.opening, f.helperName(f.name), f.declared(f.params())) + c.Body + closing
}

// computeAll returns code in which root i of k gives bit i.
func (f *function) computeAll(k *circuit.Cone) code { return f.compute(k, upTo(len(k.Roots)), nil) }

// compute returns code in which root i of k gives bit bits[i], and the tables
// give the rest.
func (f *function) compute(k *circuit.Cone, bits []int, tables []*table) code {
	helpers := f.logic(k, bits)
	for i, t := range tables {
		f.lookUp(t, i)
	}
	f.flush()
	return code{helpers, f.body("", f.params(), ""), f.local}
}

// replace returns code in which root i of k replaces bit bits[i] of the first
// vector that f reads, once all roots are known.
func (f *function) replace(k *circuit.Cone, bits []int) code {
	f.statement(f.array, f.out.param, f.out.Room)
	head := string(f.text)
	f.text = f.text[:0]
	helpers := f.logic(k, upTo(len(bits)))
	f.flush()
	for first := 0; first < len(bits); {
		target, mask := place{f.in[0], bits[first]}, 0xff
		var moves []move
		for ; first < len(bits) && bits[first]/8 == target.bit/8; first++ {
			moves, mask = extend(moves, place{f.out, first}.byte(), first%8, bits[first]), mask&^(1<<(bits[first]%8))
		}
		f.assign(f.store, target.byte(), fmt.Sprintf(f.maskByte, target.byte(), mask))
		f.statement(f.merge, target.byte(), f.gather(moves, f.maskByte, target.bit&^7))
	}
	f.use(f.in[0].param)
	return code{helpers, f.body(head, f.params(), ""), f.local}
}

// A move copies adjacent bits of a source.
type move struct {
	source          string
	from, to, width int
}

// extend adds the move of one bit to moves, as part of the last if it can be.
func extend(moves []move, source string, from, to int) []move {
	if len(moves) > 0 {
		if last := &moves[len(moves)-1]; last.source == source && last.from+last.width == from && last.to+last.width == to {
			last.width++
			return moves
		}
	}
	return append(moves, move{source, from, to, 1})
}

// gather returns the expression that makes all moves, with the given format for
// masking a source. Targets count from base.
func (f *function) gather(moves []move, mask string, base int) string {
	terms := make([]string, len(moves))
	for i, m := range moves {
		terms[i] = fmt.Sprintf(mask, m.source, (1<<m.width-1)<<m.from)
		if by := m.to - base - m.from; by > 0 {
			terms[i] = "(" + terms[i] + ") << " + strconv.Itoa(by)
		} else if by < 0 {
			terms[i] = "(" + terms[i] + ") >> " + strconv.Itoa(-by)
		}
	}
	switch len(terms) {
	case 1:
		return terms[0]
	case 2:
		return "(" + terms[0] + ") | (" + terms[1] + ")"
	}
	return "(" + strings.Join(terms, ") |\n"+f.indent+f.indent+"(") + ")"
}

// put gives a bit of the result its value. Bits of one byte that come together
// are stored together.
func (f *function) put(bit int, source string, from int) {
	if len(f.pending) > 0 && f.pending[0].to/8 != bit/8 {
		f.flush()
	}
	if f.pending = extend(f.pending, source, from, bit); bit%8 == 7 {
		f.flush()
	}
}

func (f *function) flush() {
	if len(f.pending) == 0 {
		return
	}
	target := place{f.out, f.pending[0].to}
	if value := f.gather(f.pending, f.maskByte, target.bit&^7); f.stored[target.bit/8] {
		f.statement(f.merge, target.byte(), value)
	} else {
		f.assign(f.store, target.byte(), value)
	}
	f.use(f.out.param)
	f.stored[target.bit/8], f.pending = true, f.pending[:0]
}
