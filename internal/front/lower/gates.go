package lower

import (
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// Gates lowers expressions with the arithmetic that lowers a model, so that what
// reads alike mostly becomes the same gates. They may have no Element or reduction.
type Gates struct {
	lowerer
	done map[*expr.Expr]value
}

// NewGates returns a Gates that adds to c.
func NewGates(c *circuit.Circuit) *Gates {
	return &Gates{lowerer{gates: arithmetic{c}}, make(map[*expr.Expr]value)}
}

// Holds returns a Boolean.
func (g *Gates) Holds(e *expr.Expr) circuit.Lit { return g.asBit(g.lower(e)) }

// Code returns the lowest bits of e less an offset, the least significant first.
func (g *Gates) Code(e *expr.Expr, offset int64, width int) []circuit.Lit {
	return g.gates.code(g.lower(e).asNumber(), offset, width)
}

func (g *Gates) lower(e *expr.Expr) value {
	v, done := g.done[e]
	if !done {
		v = g.build(e)
		g.done[e] = v
	}
	return v
}

func (g *Gates) build(e *expr.Expr) value {
	operand := func(i int) number { return g.lower(e.Args[i]).asNumber() }
	switch {
	case e.Op == syntax.Number:
		return integer(constant(e.Low))
	case e.Op == syntax.Name && e.Var.Value != nil:
		return g.lower(e.Var.Value)
	case e.Op == syntax.Name && e.Boolean:
		return value{bit: e.Var.Bits[0]}
	case e.Op == syntax.Name:
		return integer(number{e.Interval, e.Low, e.Var.Bits})
	case e.Op == syntax.Not:
		return value{bit: g.Holds(e.Args[0]).Not()}
	case e.Op == syntax.And || e.Op == syntax.Or:
		bit := g.Holds(e.Args[0])
		for _, arg := range e.Args[1:] {
			bit = logical(g.gates.Circuit, e.Op, bit, g.Holds(arg))
		}
		return value{bit: bit}
	case e.Op == syntax.Choose:
		return integer(g.gates.choose(g.Holds(e.Args[0]), operand(1), operand(2)))
	}
	return integer(g.gates.apply(e.Op, operand(0), operand(1)))
}
