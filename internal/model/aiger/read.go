package aiger

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strconv"
)

// MaxVariables bounds the memory that a header can ask for, since the inputs of
// a binary file take no bytes. It is more than 64 MiB of ASCII can define.
const MaxVariables = 1 << 22

// An Error is a fault at a place in a file.
type Error struct {
	At      int // the offset of the byte
	Message string
	IsLimit bool // the file may be right, but is too large
}

func (e *Error) Error() string { return fmt.Sprintf("byte %d: %s", e.At, e.Message) }

func errorf(at int, format string, args ...any) error {
	return &Error{At: at, Message: fmt.Sprintf(format, args...)}
}

// IsBinary reports whether data starts with the header of the binary form.
func IsBinary(data []byte) bool {
	for _, start := range []string{"aig ", compactHeader} {
		if len(data) > len(start) && string(data[:len(start)]) == start && isDigit(data[len(start)]) {
			return true
		}
	}
	return false
}

// compactHeader starts a form that only ABC reads.
const compactHeader = "aig2 "

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// Read returns the circuit in data, which its header says is ASCII or binary.
// Every error is an *Error.
func Read(data []byte) (*File, error) {
	r := &reader{data: data, binary: IsBinary(data)}
	inputs, latches, outputs, gates := r.header()
	r.section("input", inputs, r.input)
	r.section("latch", latches, r.latch)
	r.section("output", outputs, r.output)
	r.section("bad-state property", r.ignoredBadStates, r.ignoredBadState)
	r.section("gate", gates, r.gate)
	r.symbols()
	if r.err == nil {
		_, r.err = r.Sorted()
	}
	if r.err != nil {
		return nil, r.err
	}
	return &r.File, nil
}

// A reader keeps its first error, and reads nothing after it.
type reader struct {
	File
	data   []byte
	binary bool
	err    error

	ignoredBadStates int // those beside outputs

	at     int // the next byte
	lineAt int // the start of the line that was read last

	item         string // what is being read, for messages: this is number index of count
	index, count int
}

func (r *reader) fail(at int, format string, args ...any) {
	if r.err == nil {
		r.err = errorf(at, format, args...)
	}
}

func (r *reader) place() string { return fmt.Sprintf("%s %d of %d", r.item, r.index+1, r.count) }

const blanks = " \t\r\n"

// line returns the next line that is not blank, or nil at the end of the file.
func (r *reader) line() (line []byte, hasEnd bool) {
	rest := bytes.TrimLeft(r.data[r.at:], blanks)
	if len(rest) == 0 {
		return nil, false
	}
	r.lineAt = len(r.data) - len(rest)
	line, rest, hasEnd = bytes.Cut(rest, []byte("\n"))
	r.at = len(r.data) - len(rest)
	return bytes.TrimRight(line, blanks), hasEnd
}

func (r *reader) header() (inputs, latches, outputs, gates int) {
	const shape = `an AIGER file starts with "aag" or "aig", and then the numbers of variables, inputs, latches, outputs and gates`
	line, _ := r.line()
	if bytes.HasPrefix(line, []byte(compactHeader)) {
		r.fail(r.lineAt, "this is ABC's compact form of AIGER, which other tools cannot read; write it again without -c")
	}
	var numbers [9]uint64
	fields := bytes.Fields(line[:min(len(line), 40*len(numbers))])
	if len(fields) < 6 || len(fields) > 1+len(numbers) || !r.binary && string(fields[0]) != "aag" {
		r.fail(r.lineAt, shape)
		return 0, 0, 0, 0
	}
	for i, field := range fields[1:] {
		if len(bytes.TrimLeft(field, "0123456789")) > 0 {
			r.fail(r.lineAt, shape)
		}
		// A number that overflows comes back as the largest, which is past the limit too.
		numbers[i], _ = strconv.ParseUint(string(field), 10, 32)
	}
	if numbers[3] == 0 && numbers[5] > 0 {
		numbers[3], numbers[5], r.FromBadStates = numbers[5], 0, true
	}
	r.ignoredBadStates = int(min(numbers[5], MaxVariables))
	for i, section := range []string{"invariant constraints", "justice properties", "fairness constraints"} {
		if numbers[6+i] > 0 {
			r.fail(r.lineAt, "the file has %s, which cannot be read; only inputs, latches, outputs and gates can", section)
		}
	}
	switch maxVar, defined := numbers[0], numbers[1]+numbers[2]+numbers[4]; {
	case r.err != nil:
	case max(maxVar, numbers[3]) > MaxVariables:
		r.err = &Error{r.lineAt, fmt.Sprintf("the circuit is larger than the limit of %d variables or outputs", MaxVariables), true}
	case defined > maxVar, r.binary && defined != maxVar:
		r.fail(r.lineAt, "the header gives %d variables, but its inputs, latches and gates make %d", maxVar, defined)
	default:
		r.MaxVar = int(maxVar)
		return int(numbers[1]), int(numbers[2]), int(numbers[3]), int(numbers[4])
	}
	return 0, 0, 0, 0
}

func (r *reader) section(item string, count int, read func()) {
	r.item, r.count = item, count
	for r.index = 0; r.index < count && r.err == nil; r.index++ {
		read()
	}
}

// literals reads a line of literals into lits. The last few may be left out.
func (r *reader) literals(lits []Lit, optional int) {
	line, hasEnd := r.line()
	if line == nil {
		r.fail(r.at, "the file is cut short: it ends before %s", r.place())
		return
	}
	count, largest := 0, uint64(2*r.MaxVar+1)
	for field := range bytes.FieldsSeq(line) {
		value, err := strconv.ParseUint(string(field), 10, 64)
		switch {
		case err != nil:
			r.fail(r.lineAt, "expected the literals of %s, but found %.20q", r.place(), field)
		case value > largest:
			r.fail(r.lineAt, "literal %d is too large: with the header's %d variables, the largest is %d", value, r.MaxVar, largest)
		case count < len(lits):
			lits[count] = Lit(value)
		}
		count++
	}
	fits := len(lits)-optional <= count && count <= len(lits)
	switch {
	case !hasEnd && count <= len(lits) && (!fits || r.binary):
		r.fail(r.lineAt, "the file is cut short: it ends within %s", r.place())
	case !fits:
		r.fail(r.lineAt, "%s needs %d literals, but this line has %d", r.place(), len(lits)-optional, count)
	case !hasEnd && lits[count-1] > 0 && 10*uint64(lits[count-1]) <= largest:
		r.fail(r.lineAt, "the file may be cut short within the last literal of %s; if it is whole, end this line", r.place())
	}
}

// implied returns the literal of the next input, latch or gate in a binary file.
func (r *reader) implied() Lit { return Lit(2 * (1 + len(r.Inputs) + len(r.Latches) + len(r.Gates))) }

func (r *reader) input() {
	lits := [1]Lit{r.implied()}
	if !r.binary {
		r.literals(lits[:], 0)
	}
	r.Inputs = append(r.Inputs, Port{Lit: lits[0], At: r.lineAt})
}

func (r *reader) latch() {
	lits := [3]Lit{r.implied()}
	if r.binary {
		r.literals(lits[1:], 1)
	} else {
		r.literals(lits[:], 1)
	}
	latch := Latch{Port{Lit: lits[0], At: r.lineAt}, lits[1], lits[2]}
	if latch.Reset > True && latch.Reset != latch.Lit {
		r.fail(r.lineAt, "the reset value of %s is %d, but must be 0, 1 or its own literal, %d", r.place(), latch.Reset, latch.Lit)
	}
	r.Latches = append(r.Latches, latch)
}

func (r *reader) output() {
	var lits [1]Lit
	r.literals(lits[:], 0)
	r.Outputs = append(r.Outputs, Port{Lit: lits[0], At: r.lineAt})
}

// ignoredBadState accepts only a property that never fails, as Yosys's -B adds one.
func (r *reader) ignoredBadState() {
	var lits [1]Lit
	if r.literals(lits[:], 0); lits[0] != False {
		r.fail(r.lineAt, "the file has bad-state properties beside its outputs, and they can be read only in the place of outputs; leave out one of the two")
	}
}

func (r *reader) gate() {
	if r.binary {
		g := Gate{Lit: r.implied(), At: r.at}
		g.A = r.below(g.Lit)
		g.B = r.below(g.A)
		r.Gates = append(r.Gates, g)
		return
	}
	var lits [3]Lit
	r.literals(lits[:], 0)
	r.Gates = append(r.Gates, Gate{lits[0], lits[1], lits[2], r.lineAt})
}

// below reads an operand of a binary gate, which is stored as its distance below l.
func (r *reader) below(l Lit) Lit {
	distance, size := binary.Uvarint(r.data[r.at:])
	switch {
	case size == 0:
		r.fail(r.at, "the file is cut short: it ends within %s", r.place())
	case size < 0 || distance > uint64(l):
		r.fail(r.at, "%s has an operand below 0; the file is damaged, as it is if it was copied as text", r.place())
	default:
		r.at += size
		return l - Lit(distance)
	}
	return False
}

// symbols reads the symbol table and the comment.
func (r *reader) symbols() {
	for r.err == nil {
		line, hasEnd := r.line()
		switch {
		case line == nil:
			return
		case line[0] == 'c': // ABC puts data of its own straight after the letter
			r.Comment = string(r.data[r.at:])
			return
		case r.binary && !hasEnd:
			r.fail(r.lineAt, "the file is cut short: it ends within the symbol table")
		default:
			r.symbol(line)
		}
	}
}

func (r *reader) symbol(line []byte) {
	end := bytes.IndexAny(line, blanks)
	if end < 0 {
		end = len(line)
	}
	number, err := strconv.ParseUint(string(line[1:end]), 10, 31)
	var port *Port
	switch i := int(number); {
	case isDigit(line[0]):
		r.fail(r.lineAt, "there are more lines of literals than the header gives")
	case err != nil || !bytes.ContainsAny(line[:1], "ilob"):
		r.fail(r.lineAt, `expected a symbol, such as "i0 start", or "c" before a comment`)
	case line[0] == 'i' && i < len(r.Inputs):
		port = &r.Inputs[i]
	case line[0] == 'l' && i < len(r.Latches):
		port = &r.Latches[i].Port
	case (line[0] == 'o' || line[0] == 'b' && r.FromBadStates) && i < len(r.Outputs):
		port = &r.Outputs[i]
	case line[0] == 'b' && i < r.ignoredBadStates:
	default:
		r.fail(r.lineAt, "the symbol table names %s, but the header gives too few for that; they count from 0", line[:end])
	}
	if port != nil {
		if port.Name != "" {
			r.fail(r.lineAt, "the symbol table names %s twice", line[:end])
		}
		port.Name = string(bytes.TrimLeft(line[end:], blanks))
	}
}
