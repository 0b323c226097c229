package lift

import (
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// Verbatim returns the roots of cone gate for gate, over the digits of the integers.
// It is what remains when no shorter words are found, and it always works.
func (m *Model) Verbatim(cone *circuit.Cone) []*expr.Expr {
	fanout := cone.Fanout()
	images := make([]*expr.Expr, 2*len(cone.Gates)) // by literal
	image := func(l circuit.Lit) *expr.Expr {
		if images[l] == nil {
			images[l] = expr.Not(images[l.Not()])
		}
		return images[l]
	}
	// A shared gate stays one operand, where And and Or would take it apart for each reader.
	operand := func(l circuit.Lit) *expr.Expr {
		if n := l.Node(); fanout[n] > 1 && len(images[n.Lit()].Args) > 0 {
			images[n.Lit()], images[n.Lit().Not()] = named(images[n.Lit()]), nil
		}
		return image(l)
	}
	images[circuit.False] = expr.Constant(false)
	for i, g := range cone.Gates {
		switch l := circuit.Node(i).Lit(); {
		case g.Op == circuit.Var:
			images[l] = m.digits[cone.Source[i]].isSet()
		case g.Op == circuit.Xor:
			images[l] = expr.Make(syntax.Xor, operand(g.A), operand(g.B))
		case g.Op == circuit.And && g.A.Negated() && g.B.Negated():
			images[l] = expr.Not(oneGate(syntax.Or, operand(g.A.Not()), operand(g.B.Not())))
		case g.Op == circuit.And:
			images[l] = oneGate(syntax.And, operand(g.A), operand(g.B))
		}
	}
	roots := make([]*expr.Expr, len(cone.Roots))
	for i, root := range cone.Roots {
		roots[i] = operand(root)
	}
	return roots
}

func named(e *expr.Expr) *expr.Expr { return expr.Let("", e).Read() }

// oneGate joins a and b by And or Or, so that the text, which groups to the left, is read
// back as the same gates. One gate that differed would leave all above it to a search.
func oneGate(op syntax.Op, a, b *expr.Expr) *expr.Expr {
	if b.Op == op && a.Op == op {
		b = named(b)
	} else if b.Op == op {
		a, b = b, a
	}
	if joined := expr.Make(op, a, b); joined.Op == op && len(joined.Args) == len(a.Terms(op))+1 {
		return joined
	}
	return expr.Make(op, named(a), b) // or a repeated term would be dropped
}

func (d digit) isSet() *expr.Expr {
	shifted := expr.Make(syntax.Divide, plus(d.Read(), -d.Low), expr.Number(1<<d.position))
	return expr.Make(syntax.NotEqual, expr.Make(syntax.Modulo, shifted, expr.Number(2)), expr.Number(0))
}

// Weigh returns the value of v that has the given bits, the least significant first.
func Weigh(v *expr.Var, bits []*expr.Expr) *expr.Expr {
	if v.Boolean {
		return bits[0]
	}
	sum := expr.Number(0)
	for k, bit := range bits {
		sum = expr.Make(syntax.Plus, sum, expr.Make(syntax.Times, bit, expr.Number(1<<k)))
	}
	return plus(sum, v.Low)
}
