// Package infix writes a circuit as text: a list of short expressions, each
// over variables and the names of earlier ones. The language is the caller's.
package infix

import "bcnc/internal/model/circuit"

// maxOperands is the most names in one expression. It keeps lines readable, and
// bounds all recursion here however deep the circuit is.
const maxOperands = 24

// A Syntax spells expressions. And, or and xor are always &, | and ^.
type Syntax struct {
	Not         string
	Iff         string // empty if the language has none
	False, True string
	BareAnd     bool // an and inside an or needs no parentheses

	// Opposites spells the negation of each name that cannot follow Not, such as
	// a comparison.
	Opposites map[string]string
}

// A Printer writes expressions for the nodes of one cone.
type Printer struct {
	syntax Syntax
	gates  []circuit.Gate
	roots  []circuit.Lit
	cut    []bool  // the gate is written once, and after that by its name
	named  []int32 // where its name is in names, or 0
	flip   []bool  // that name is of its negation
	names  []string
}

// NewPrinter plans the text of k. A gate that is read twice gets a name, unless
// it has at most repeat operands. leafName is given each leaf's source.
func NewPrinter(k *circuit.Cone, syntax Syntax, repeat int, leafName func(circuit.Lit) string) *Printer {
	count := len(k.Gates)
	p := &Printer{syntax, k.Gates, k.Roots, make([]bool, count), make([]int32, count), make([]bool, count), make([]string, 1, 1+len(k.Leaves)+count/maxOperands)}
	fanout, operands := k.Fanout(), make([]uint8, count)
	for n, g := range k.Gates {
		operands[n] = 1
		switch g.Op {
		case circuit.Var:
			p.call(circuit.Node(n), leafName(k.Source[n].Lit()))
		case circuit.And, circuit.Xor:
			a, b := g.A.Node(), g.B.Node()
			for operands[a]+operands[b] > maxOperands {
				if operands[a] < operands[b] {
					a, b = b, a
				}
				p.cut[a], operands[a] = true, 1
			}
			if sum := operands[a] + operands[b]; fanout[n] > 1 && int(sum) > repeat {
				p.cut[n] = true
			} else {
				operands[n] = sum
			}
		}
	}
	return p
}

// Name returns the name of a variable, or of a gate that has been written.
func (p *Printer) Name(n circuit.Node) string { return p.names[p.named[n]] }

func (p *Printer) call(n circuit.Node, name string) {
	p.named[n], p.names = int32(len(p.names)), append(p.names, name)
}

// Write adds the expression of a step to text. Later steps read it by the given
// name, which may be empty only for a root that lends none.
func (p *Printer) Write(text []byte, step Step, name string) []byte {
	var value circuit.Lit
	if step.Root >= 0 {
		value = p.roots[step.Root]
	} else {
		value = p.plainer(step.Node)
	}
	text = p.expression(text, value)
	if name != "" && !p.isAtom(value) {
		p.call(step.Node, name)
		p.flip[step.Node] = value.Negated()
	}
	return text
}

func (p *Printer) expression(text []byte, l circuit.Lit) []byte {
	switch n := l.Node(); {
	case l == circuit.False:
		return append(text, p.syntax.False...)
	case l == circuit.True:
		return append(text, p.syntax.True...)
	case p.named[n] != 0:
		if l.Negated() == p.flip[n] {
			return append(text, p.Name(n)...)
		}
		if opposite, ok := p.syntax.Opposites[p.Name(n)]; ok {
			return append(text, opposite...)
		}
		return append(append(text, p.syntax.Not...), p.Name(n)...)
	}
	var room [maxOperands]circuit.Lit
	operator, operands := p.flatten(room[:0], l)
	for i, operand := range operands {
		if i > 0 {
			text = append(append(append(text, ' '), operator...), ' ')
		}
		if p.isAtom(operand) || p.syntax.BareAnd && operator == "|" && p.isRun(operand, circuit.And) {
			text = p.expression(text, operand)
		} else {
			text = append(p.expression(append(text, '('), operand), ')')
		}
	}
	return text
}

func (p *Printer) isAtom(l circuit.Lit) bool { return l.IsConstant() || p.named[l.Node()] != 0 }

// isRun reports whether l is written as operands with op between them.
func (p *Printer) isRun(l circuit.Lit, op circuit.Op) bool {
	return !p.isAtom(l) && !l.Negated() && p.gates[l.Node()].Op == op
}

// flatten returns the top operator of l and all its operands.
func (p *Printer) flatten(operands []circuit.Lit, l circuit.Lit) (string, []circuit.Lit) {
	op := p.gates[l.Node()].Op
	operands = p.collect(operands, l.Node())
	switch {
	case op == circuit.And && !l.Negated():
		return "&", operands
	case op == circuit.And:
		for i := range operands {
			operands[i] = operands[i].Not()
		}
		return "|", operands
	}
	negate := l.Negated()
	for i, operand := range operands {
		operands[i] = p.plainer(operand.Node())
		negate = negate != operands[i].Negated()
	}
	if negate && len(operands) == 2 && p.syntax.Iff != "" {
		return p.syntax.Iff, operands
	}
	// The negation reads best on a name.
	bearer := 0
	for bearer < len(operands)-1 && !p.isAtom(operands[bearer]) {
		bearer++
	}
	operands[bearer] = operands[bearer].NotIf(negate)
	return "^", operands
}

// collect adds the operands of the run of like gates at n. The run comes before
// a lone operand, so that text that groups to the left gives the same gates.
func (p *Printer) collect(operands []circuit.Lit, n circuit.Node) []circuit.Lit {
	g := p.gates[n]
	if p.isRun(g.B, g.Op) && !p.isRun(g.A, g.Op) {
		g.A, g.B = g.B, g.A
	}
	for _, operand := range [...]circuit.Lit{g.A, g.B} {
		if p.isRun(operand, g.Op) {
			operands = p.collect(operands, operand.Node())
		} else {
			operands = append(operands, operand)
		}
	}
	return operands
}

// plainer returns the literal of n that is written with fewer negations.
func (p *Printer) plainer(n circuit.Node) circuit.Lit {
	return n.Lit().NotIf(p.negations(n.Lit()) > 0)
}

// negations returns how many more names l negates than it leaves plain, apart
// from those under an xor.
func (p *Printer) negations(l circuit.Lit) int {
	switch n, g := l.Node(), p.gates[l.Node()]; {
	case p.named[n] != 0 && l.Negated() != p.flip[n]:
		return 1
	case p.named[n] != 0:
		return -1
	case g.Op == circuit.And:
		return p.negations(g.A.NotIf(l.Negated())) + p.negations(g.B.NotIf(l.Negated()))
	}
	return 0
}
