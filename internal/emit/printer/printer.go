// Package printer writes circuits for people: as .bcn rules in a model's own
// names and integers, and a feedback's contract in plain words.
package printer

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/emit/infix"
	"bcnc/internal/emit/readback"
	"bcnc/internal/emit/simplify"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

const (
	letPrefix = "t"

	// maxRepeat is the most operands of a subexpression that is written out at
	// each use. A name for so little would be harder to read.
	maxRepeat = 2

	// maxSimplified is the most gates that are simplified before printing.
	maxSimplified = 2000

	// gatesPerLine is more than simplified rules hold, so that rules far too
	// long for their room are refused without the work of writing them.
	gatesPerLine = 100
)

// A Rule is one statement: its head, then its value.
type Rule struct {
	head    string
	defines string        // the variable by whose name later rules may read the value, if any
	bits    []circuit.Lit // of the value; one for a Boolean
	integer *plant.Range  // nil for a Boolean
	clamped bool          // the language clamps the value to that range
}

// Define returns the rule "name = value". Other rules may read it by its name.
func Define(name string, value circuit.Lit) Rule {
	return Rule{head: names.Quote(name) + " = ", defines: name, bits: []circuit.Lit{value}}
}

// Next returns the rule "name' = value".
func Next(name string, value circuit.Lit) Rule { return Plain(names.Quote(name)+"' = ", value) }

// Plain returns a rule that is any text followed by the value.
func Plain(head string, value circuit.Lit) Rule { return Rule{head: head, bits: []circuit.Lit{value}} }

// of returns r with the value of v, which is an integer or a Boolean in list.
func (r Rule) of(v plant.Variable, list []circuit.Lit) Rule {
	if r.bits = plant.Bits(v, list); v.Integer {
		r.integer = &v.Range
	}
	return r
}

// A Formula is a written rule.
type Formula struct {
	Name string // what it defines, without quotes; empty for a bare condition
	Text string // in the .bcn language
	Let  bool   // it only names a part of later formulas

	head string
}

// A Scope writes rules over one circuit. Its lets never repeat a name.
type Scope struct {
	circuit *circuit.Circuit
	names   []string               // of each Boolean variable, by node, as they are printed
	digits  map[circuit.Node]digit // the variables that are bits of integers
	taken   map[string]bool        // the names that a let could repeat
	lets    int

	verbatim bool  // rules keep their gates
	unproved error // the limit, if any, for which Lines has left out rules
}

// An integer is a variable with a range, and its bits in the circuit.
type integer struct {
	plant.Range
	spelling string // as a formula reads it
	bits     []circuit.Lit
	rank     int // sums read best with the states first, in their order
}

// A digit is one bit of an integer.
type digit struct {
	*integer
	position int
}

// NewScope returns a scope that knows every variable of p.
func NewScope(p *plant.Plant) *Scope {
	s := &Scope{circuit: p.Circuit, digits: make(map[circuit.Node]digit), taken: make(map[string]bool)}
	for _, v := range p.Variables(p.Outputs) {
		s.reserve(v.Name)
	}
	s.bind(p.Variables(p.States), p.X)
	s.bind(p.Variables(p.Inputs), p.U)
	s.bind(p.Variables(p.Externals), p.E)
	s.bind(p.Variables(p.Disturbances), p.W)
	if p.V != nil {
		s.bindAs(p.Variables(p.Outputs), p.V, func(output string) string { return syntax.Ref(names.Quote(output)) })
	}
	return s
}

// FeedbackScope returns a scope that also knows the references of f.
func FeedbackScope(f *plant.Feedback) *Scope {
	s := NewScope(f.Plant)
	if f.Plant.V != nil {
		s.bind(f.Plant.References(), f.Plant.V)
	}
	s.bind(f.Plant.References(), f.V)
	return s
}

// bind names the variables whose bits are in list.
func (s *Scope) bind(variables []plant.Variable, list []circuit.Lit) {
	s.bindAs(variables, list, names.Quote)
}

// bindAs is bind, with another way to spell a name.
func (s *Scope) bindAs(variables []plant.Variable, list []circuit.Lit, spell func(name string) string) {
	for _, v := range variables {
		s.reserve(v.Name)
		bits := plant.Bits(v, list)
		if v.Integer {
			whole := &integer{v.Range, spell(v.Name), bits, len(s.digits)}
			for position, bit := range bits {
				s.digits[bit.Node()] = digit{whole, position}
			}
			continue
		}
		if missing := int(bits[0].Node()) + 1 - len(s.names); missing > 0 {
			s.names = append(s.names, make([]string, missing)...)
		}
		s.names[bits[0].Node()] = spell(v.Name)
	}
}

func (s *Scope) reserve(name string) {
	if strings.HasPrefix(name, letPrefix) {
		array, _, _ := strings.Cut(name, "[")
		s.taken[array] = true
	}
}

// Lines returns the rules, one a line, each after the lets that it needs.
func (s *Scope) Lines(rules ...Rule) []string {
	cone := s.cone(rules)
	formulas, err := s.proved(s.write(cone, rules, s.verbatim), cone.Support())
	if err != nil { // rules that keep their gates are easier to prove
		formulas, err = s.proved(s.write(cone, rules, true), cone.Support())
	}
	s.unproved = cmp.Or(s.unproved, err)
	return lines(formulas)
}

// Fit returns Lines(rules...) if they number at most maxLines. It is cheap even
// for rules that are far longer.
func (s *Scope) Fit(maxLines int, rules ...Rule) ([]string, bool) {
	formulas, ok := s.fit(maxLines, rules...)
	return lines(formulas), ok
}

func (s *Scope) fit(maxLines int, rules ...Rule) ([]Formula, bool) {
	if len(rules) > maxLines {
		return nil, false
	}
	cone := s.cone(rules)
	if cone.Size()/gatesPerLine > maxLines && cone.Size() > maxSimplified {
		return nil, false
	}
	written := s.write(cone, rules, s.verbatim)
	if len(written.formulas) > maxLines {
		return nil, false
	}
	formulas, err := s.proved(written, cone.Support())
	return formulas, err == nil
}

// condition returns value as an expression, if one line holds it.
func (s *Scope) condition(value circuit.Lit) (string, bool) {
	formulas, ok := s.fit(1, Plain("", value))
	if !ok {
		return "", false
	}
	return formulas[0].Text, true
}

// Condition returns a function of the variables of p as an expression, if one
// line holds it.
func Condition(p *plant.Plant, value circuit.Lit) (string, bool) { return NewScope(p).condition(value) }

// OfTwo returns as an expression the function that build makes of two Booleans, which are
// spelled a and b.
func OfTwo(a, b string, build func(c *circuit.Circuit, a, b circuit.Lit) circuit.Lit) string {
	s := &Scope{circuit: circuit.New(), names: []string{1: a, 2: b}}
	return s.Lines(Plain("", build(s.circuit, s.circuit.NewVar(), s.circuit.NewVar())))[0]
}

func lines(formulas []Formula) []string {
	var lines []string
	for _, formula := range formulas {
		lines = append(lines, formula.head+formula.Text)
	}
	return lines
}

func values(rules []Rule) []circuit.Lit {
	bits := make([]circuit.Lit, 0, len(rules))
	for _, rule := range rules {
		bits = append(bits, rule.bits...)
	}
	return bits
}

func (s *Scope) cone(rules []Rule) *circuit.Cone { return s.circuit.Cone(values(rules)...) }

// A draft is rules with all written but their Boolean formulas.
type draft struct {
	circuit   *circuit.Circuit
	blanks    []blank           // at least one for each rule, in their order
	names     []string          // of each variable of circuit, by node
	opposites map[string]string // the negations of those that are comparisons

	// images holds nodes of the cone that was lifted, as literals of circuit.
	images map[circuit.Node]circuit.Lit
}

// A blank is the place of one Boolean formula in a rule.
type blank struct {
	rule   int
	before string
	value  circuit.Lit
	role   role
	exact  bool // it ends a rule whose text has its value with no clamping, which is easier to prove
}

type role int

const (
	whole    role = iota // the formula ends its rule, which is Boolean
	selector             // it comes before a "?"
	addend               // it counts as 0 or 1 in a sum
	end                  // there is none: the text before it ends the rule
)

func (s *Scope) draft(cone *circuit.Cone, rules []Rule) *draft {
	if len(s.digits) > 0 || slices.ContainsFunc(rules, func(r Rule) bool { return r.integer != nil }) {
		return s.lift(cone, rules)
	}
	d := &draft{circuit: s.circuit, names: s.names, blanks: make([]blank, len(rules))}
	for i, rule := range rules {
		d.blanks[i] = blank{rule: i, value: rule.bits[0]}
	}
	return d
}

// write returns the rules, whose values are the roots of cone.
func (s *Scope) write(cone *circuit.Cone, rules []Rule, verbatim bool) listing {
	d, want := s.draft(cone, rules), cone
	roots := make([]circuit.Lit, len(d.blanks))
	for i, b := range d.blanks {
		roots[i] = b.value
	}
	if d.circuit != s.circuit {
		cone = d.circuit.Cone(roots...)
	}
	if size := cone.Size(); 1 < size && size <= maxSimplified && !verbatim {
		cone = simplify.Roots(d.circuit, roots...)
	}
	// twins gives the proof a hint: the wanted node for each node that is written.
	twins := make([]circuit.Node, len(cone.Gates))
	switch {
	case d.circuit == s.circuit:
		want = cone
		for n := range twins {
			twins[n] = circuit.Node(n)
		}
	default:
		original := make([]circuit.Node, d.circuit.Len())
		for n, image := range d.images {
			original[image.Node()] = max(original[image.Node()], n)
		}
		for n, source := range cone.Source {
			twins[n] = original[source]
		}
	}
	syntax := infix.Syntax{Not: "!", Iff: "<->", False: "0", True: "1", BareAnd: true, Opposites: d.opposites}
	printer := infix.NewPrinter(cone, syntax, maxRepeat, func(v circuit.Lit) string { return d.names[v.Node()] })

	for _, rule := range rules {
		s.reserve(rule.defines)
	}
	lends := func(root int) bool { return d.blanks[root].role == whole && rules[d.blanks[root].rule].defines != "" }
	written, positions := listing{want: want}, rootsOf(rules)
	var text []byte // of the integer's rule in hand
	for _, step := range printer.Steps(lends) {
		if step.Root < 0 {
			name := s.freshName()
			formula := string(printer.Write(nil, step, name))
			written.formulas = append(written.formulas, Formula{name, formula, true, "let " + name + " = "})
			written.lines = append(written.lines, readback.Line{Name: name, Text: formula, Twin: twins[step.Node]})
			continue
		}
		b := d.blanks[step.Root]
		rule, name := rules[b.rule], ""
		if lends(step.Root) {
			name = names.Quote(rule.defines)
		}
		formula := printer.Write(nil, step, name)
		switch b.role {
		case selector:
			text = append(append(text, b.before...), formula...)
			continue
		case addend:
			if strings.ContainsAny(string(formula), " !") {
				formula = slices.Concat([]byte("("), formula, []byte(")"))
			}
			text = append(append(text, b.before...), formula...)
			continue
		case end:
			formula, text = append(text, b.before...), nil
		}
		line := readback.Line{Name: rule.defines, Text: string(formula), Integer: rule.integer, Clamped: rule.clamped && !b.exact, Roots: positions[b.rule]}
		if b.role == whole {
			line.Twin = twins[step.Node]
		}
		written.formulas = append(written.formulas, Formula{Name: line.Name, Text: line.Text, head: rule.head})
		written.lines = append(written.lines, line)
	}
	return written
}

func (s *Scope) freshName() string {
	for {
		s.lets++
		if name := letPrefix + strconv.Itoa(s.lets); !s.taken[name] {
			return name
		}
	}
}
