// Package readback reads what bcnc has written into a circuit again, and has the
// checker prove that it is what was meant. So a fault in a printer, a table or a
// shift ends in an internal error, and not in a wrong file.
//
// It shares no code with the writers but that which gives a formula its meaning: the
// front end, and the operators of package expr.
package readback

import (
	"slices"
	"strings"

	"bcnc/internal/bug"
	"bcnc/internal/model/circuit"
	"bcnc/internal/proof"
)

// This file runs straight-line C, Go and Verilog on variables in place of values.

// A Language is one in which controllers are written.
type Language int

// The languages.
const (
	C Language = iota
	Go
	Verilog
)

// A Program is the memory of some code, with a function of its inputs in each bit.
type Program struct {
	lexer
	language Language
	element  int // the bits of an element of an array

	c       *circuit.Circuit
	sources []circuit.Node // by node: what an input stands for, and else 0
	unknown circuit.Lit    // a bit that nothing may depend on

	arrays    map[string][]circuit.Lit
	before    map[string][]circuit.Lit // what each array should hold where no result goes
	locals    map[string]word
	functions map[string]function
	tables    map[string][]byte
	entries   map[circuit.Lit]tableBit
	scratch   []circuit.Lit // the words of the statement in hand
}

type function struct {
	parameters []string
	body       string
}

// NewProgram returns a program that has no variable yet.
func NewProgram(language Language) *Program {
	p := &Program{
		language: language, element: 8, c: circuit.New(),
		arrays: map[string][]circuit.Lit{}, before: map[string][]circuit.Lit{}, locals: map[string]word{},
		functions: map[string]function{}, tables: map[string][]byte{}, entries: map[circuit.Lit]tableBit{},
	}
	if p.unknown = p.c.NewVar(); language == Verilog {
		p.element = 1
	}
	return p
}

// Input declares an array whose bits are vars. Its spare bits may hold anything.
func (p *Program) Input(array string, vars []circuit.Lit) {
	p.Output(array, len(vars))
	p.sources = append(p.sources, make([]circuit.Node, p.c.Len()-len(p.sources))...)
	copy(p.arrays[array], p.c.NewVars(len(vars)))
	for _, v := range vars {
		p.sources = append(p.sources, v.Node())
	}
	copy(p.before[array], p.arrays[array])
}

// sourceOf returns what an input stands for, or 0 if n is no input.
func (p *Program) sourceOf(n circuit.Node) circuit.Node {
	if int(n) >= len(p.sources) {
		return 0
	}
	return p.sources[n]
}

// Output declares an array with room for so many bits, none of which has a value yet.
func (p *Program) Output(array string, bits int) {
	bits = (bits + p.element - 1) / p.element * p.element
	p.arrays[array], p.before[array] = slices.Repeat([]circuit.Lit{p.unknown}, bits), make([]circuit.Lit, bits)
}

// Run carries out statements. Tables and functions may be defined among them.
func (p *Program) Run(text string) (err error) {
	defer bug.Catch(&err)
	p.run(text)
	return nil
}

func (p *Program) run(text string) {
	caller := p.lexer
	for p.start(text); p.token != ""; p.accept(";") {
		p.scratch = p.scratch[:0]
		p.statement()
	}
	p.lexer = caller
}

func (p *Program) statement() {
	if p.accept("(") { // (void)x
		p.expect("void", ")")
		p.next()
		return
	}
	// The name is the last of the opening words, and its type the one before.
	first := p.next()
	kind, name := "", first
	for p.atName() {
		kind, name = name, p.next()
	}
	switch {
	case p.token == "(" && kind != "":
		parameters := p.names()
		p.functions[name] = function{parameters, p.block()}
	case p.token == "(":
		f, ok := p.functions[name]
		if !ok || !slices.Equal(p.names(), f.parameters) {
			p.fail()
		}
		p.run(f.body)
	case first == "static" || first == "var":
		p.tables[name] = p.bytes()
	case kind == "uint8_t" && p.accept("["):
		p.Output(name, 8*p.number())
		p.expect("]")
	case p.accept("["):
		target := p.elementOf(name, p.number())
		p.expect("]")
		if p.accept("|=") {
			copy(target, p.cut(p.bitwise("|", word{bits: target}, p.expression()), p.element).bits)
		} else {
			p.expect("=")
			copy(target, p.cut(p.expression(), p.element).bits)
		}
	case !p.accept("=") && !p.accept(":="):
		p.fail()
	case p.accept("make"):
		p.expect("(", "[", "]", "byte", ",")
		p.Output(name, 8*p.number())
		p.expect(")")
	default:
		p.locals[name] = p.convert(kind, p.expression()).kept()
	}
}

func (p *Program) elementOf(array string, index int) []circuit.Lit {
	if (index+1)*p.element > len(p.arrays[array]) {
		p.fail()
	}
	return p.arrays[array][index*p.element:][:p.element]
}

// names reads a list of parameters or arguments, and leaves out their types.
func (p *Program) names() (list []string) {
	for p.expect("("); !p.accept(")"); {
		isName := p.atName()
		if name := p.next(); isName && name != "const" && typeWidth(name) == 0 {
			list = append(list, name)
		}
	}
	return list
}

// block moves past the body of a function, and returns it.
func (p *Program) block() string {
	body, rest, closed := strings.Cut(p.rest, "\n}\n")
	if p.token != "{" || !closed {
		p.fail()
	}
	p.start(rest)
	return body
}

// bytes reads the length and the contents of a table.
func (p *Program) bytes() (data []byte) {
	p.accept("=")
	p.expect("[")
	length := p.number()
	for p.next() != "{" {
	}
	for ; !p.accept("}"); p.accept(",") {
		data = append(data, byte(p.number()))
	}
	if len(data) != length {
		p.fail()
	}
	return data
}

// Prove returns nil if bit places[i] of an array or a local holds root i of want. The other
// bits of an input must be as they were, and those of an output 0. As a hint, local gives
// the name, if any, under which the code holds each node of want; it may be nil.
func (p *Program) Prove(name string, places []int, want *circuit.Cone, local func(circuit.Node) string) error {
	bits, isArray := p.arrays[name]
	if !isArray {
		bits = p.locals[name].bits
	}
	rest, logic := slices.Clone(bits), *want
	logic.Roots = slices.Clone(want.Roots)
	roots := make([]circuit.Lit, len(places))
	for i, place := range places {
		if place >= len(bits) {
			return errUnset(name)
		}
		if roots[i] = bits[place]; isArray {
			rest[place] = p.before[name][place]
		}
		if entry, ok := p.entries[roots[i]]; ok {
			if err := p.proveEntry(entry, want.Part(i)); err != nil {
				return err
			}
			roots[i], logic.Roots[i] = circuit.False, circuit.False
		}
	}
	if isArray && !slices.Equal(rest, p.before[name]) {
		return errUnset(name)
	}

	twinOf := make([]circuit.Node, p.c.Len())
	for n := 0; local != nil && n < len(want.Gates); n++ {
		if name := local(circuit.Node(n)); name == "" || want.Gates[n].Op == circuit.Var {
			continue
		} else if value := p.locals[name]; value.bits != nil {
			twinOf[value.bits[0].Node()] = circuit.Node(n)
		}
	}
	got := p.c.Cone(roots...)
	twins := twinsOf(got, twinOf)
	for _, n := range got.Leaves {
		if got.Source[n] = p.sourceOf(got.Source[n]); got.Source[n] == 0 {
			return errUnset(name)
		}
	}
	return proof.Equal(&logic, got, proof.Aids{Twins: twins})
}

func errUnset(name string) error {
	return bug.Errorf("the generated code leaves a stray bit in %s", name)
}

// twinsOf returns the hint for each node of got, given that for each node of its circuit.
func twinsOf(got *circuit.Cone, bySource []circuit.Node) []circuit.Node {
	twins := make([]circuit.Node, len(got.Gates))
	for n, source := range got.Source {
		twins[n] = bySource[source]
	}
	return twins
}
