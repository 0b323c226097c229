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
	store
	language   Language
	element    uint8 // the bits of an element of an array
	leastWidth uint8 // in which an operator works

	c       *circuit.Circuit
	sources []circuit.Node // by node: what an input stands for, and else 0
	inputs  []circuit.Lit  // the reverse, and else False

	arrays    []array // so few that a map would be slower
	locals    locals
	functions map[string]function
	tables    map[string][]byte
	entries   map[circuit.Lit]tableBit
	numerals  [8]word // the distances of shifts, as they are met
}

type array struct {
	name     string
	elements []word
	before   []word // what it should hold where no result goes; nil for all 0
}

type function struct {
	parameters []string
	body       string
}

// NewProgram returns a program that has no variable yet, and room for so many nodes.
func NewProgram(language Language, nodes int) *Program {
	p := &Program{
		language: language, c: circuit.NewSized(nodes),
		element:    [...]uint8{C: 8, Go: 8, Verilog: 1}[language],
		leastWidth: [...]uint8{C: 16, Go: 8, Verilog: 1}[language],
		locals:     locals{named: map[string]word{}}, functions: map[string]function{}, tables: map[string][]byte{}, entries: map[circuit.Lit]tableBit{},
	}
	p.store = newStore(p.c.NewVar())
	return p
}

// Input declares an array whose bits are vars. Its spare bits may hold anything.
func (p *Program) Input(name string, vars []circuit.Lit) {
	p.Output(name, len(vars))
	p.sources = append(p.sources, make([]circuit.Node, p.c.Len()-len(p.sources))...)
	if len(vars) > 0 {
		p.inputs = append(p.inputs, make([]circuit.Lit, max(int(slices.Max(vars).Node())+1-len(p.inputs), 0))...)
	}
	p.sources, p.bits = slices.Grow(p.sources, len(vars)), slices.Grow(p.bits, len(vars))
	a := p.array(name)
	for i := range a.elements {
		a.elements[i] = p.newWord(p.element, func(k int) circuit.Lit {
			if k += i * int(p.element); k < len(vars) {
				return p.newInput(vars[k].Node())
			}
			return p.unknown
		})
	}
	a.before = slices.Clone(a.elements)
}

func (p *Program) newInput(source circuit.Node) circuit.Lit {
	p.sources = append(p.sources, source)
	p.inputs[source] = p.c.NewVar()
	return p.inputs[source]
}

// standIn returns the input for a variable, or a new variable if the code is not given that one.
func (p *Program) standIn(v circuit.Lit) circuit.Lit {
	if source := v.Node(); int(source) < len(p.inputs) && p.inputs[source] != circuit.False {
		return p.inputs[source]
	}
	return p.c.NewVar()
}

// sourceOf returns what an input stands for, or 0 if n is no input.
func (p *Program) sourceOf(n circuit.Node) circuit.Node {
	if int(n) >= len(p.sources) {
		return 0
	}
	return p.sources[n]
}

// Output declares an array with room for so many bits, none of which has a value yet.
func (p *Program) Output(name string, bits int) {
	elements := slices.Repeat([]word{vague(p.unknown, p.element)}, (bits+int(p.element)-1)/int(p.element))
	p.arrays = append(slices.DeleteFunc(p.arrays, func(a array) bool { return a.name == name }), array{name: name, elements: elements})
}

// array returns the array of a name, or nil.
func (p *Program) array(name string) *array {
	for i := range p.arrays {
		if p.arrays[i].name == name {
			return &p.arrays[i]
		}
	}
	return nil
}

// Run carries out the statements in each of texts. Tables and functions may be defined among them.
func (p *Program) Run(texts ...string) (err error) {
	defer bug.Catch(&err)
	for _, text := range texts {
		p.run(text)
	}
	return nil
}

func (p *Program) run(text string) {
	caller := p.lexer
	for p.start(text); p.token != ""; p.accept(";") {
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
		if target := p.indexed(name); p.accept("|=") {
			*target = p.bitwise('|', *target, p.expression()).resized(p.element)
		} else {
			p.expect("=")
			*target = p.expression().resized(p.element)
		}
	case !p.accept("=") && !p.accept(":="):
		p.fail()
	case p.accept("make"):
		p.expect("(", "[", "]", "byte", ",")
		p.Output(name, 8*p.number())
		p.expect(")")
	default:
		p.locals.set(name, p.convert(kind, p.expression()))
	}
}

// indexed reads an index and its closing bracket, and returns that element of an array.
func (p *Program) indexed(name string) *word {
	a, index := p.array(name), p.number()
	if a == nil || index >= len(a.elements) || !p.accept("]") {
		p.fail()
	}
	return &a.elements[index]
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
	var bits, before []circuit.Lit
	a := p.array(name)
	if a != nil {
		bits = p.spread(a.elements...)
		before = append(p.spread(a.before...), make([]circuit.Lit, len(bits))...)[:len(bits)]
	} else {
		bits = p.spread(p.locals.get(name))
	}
	rest, logic := slices.Clone(bits), *want
	logic.Roots = slices.Clone(want.Roots)
	roots := make([]circuit.Lit, len(places))
	for i, place := range places {
		if place >= len(bits) {
			return errUnset(name)
		}
		if roots[i] = bits[place]; a != nil {
			rest[place] = before[place]
		}
		if entry, ok := p.entries[roots[i]]; ok {
			if err := p.proveEntry(entry, want.Part(i)); err != nil {
				return err
			}
			roots[i], logic.Roots[i] = circuit.False, circuit.False
		}
	}
	if a != nil && !slices.Equal(rest, before) {
		return errUnset(name)
	}

	// Text mostly gives back the very gates that it was written from, which are then shared.
	read := p.c.Len()
	if slices.Equal(logic.Build(p.c, p.standIn), roots) {
		return nil
	}

	twinOf := make([]circuit.Node, read)
	for n := 0; local != nil && n < len(want.Gates); n++ {
		if want.Gates[n].Op == circuit.Var {
			continue
		} else if name := local(circuit.Node(n)); name != "" {
			twinOf[p.locals.get(name).low.Node()] = circuit.Node(n)
		}
	}
	twinOf[0] = 0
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
