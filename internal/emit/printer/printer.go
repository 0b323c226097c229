// Package printer writes circuits for people: as .bcn rules in a model's own
// names and integers, and a feedback's contract in plain words.
package printer

import (
	"cmp"
	"strconv"
	"strings"

	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

const (
	letPrefix = "t"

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

func (s *Scope) freshName() string {
	for {
		s.lets++
		if name := letPrefix + strconv.Itoa(s.lets); !s.taken[name] {
			return name
		}
	}
}
