package lower

import (
	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
)

// A value is a Boolean, or a number if it has one.
type value struct {
	bit    circuit.Lit
	number *number
}

func integer(n number) value { return value{number: &n} }

func (v value) asNumber() number {
	if v.number == nil {
		return fromBit(v.bit)
	}
	return *v.number
}

// asBit returns a value that the type check lets stand for a Boolean.
func (l *lowerer) asBit(v value) circuit.Lit {
	if v.number == nil {
		return v.bit
	}
	return l.gates.truth(v.number)
}

// A frame holds a value for each symbol. Most models have no number, and then it
// takes only the room of the bits.
type frame struct {
	bits    []circuit.Lit
	numbers []*number
}

func (f *frame) get(symbol syntax.Symbol) value {
	if f.numbers == nil {
		return value{bit: f.bits[symbol]}
	}
	return value{f.bits[symbol], f.numbers[symbol]}
}

func (f *frame) set(symbol syntax.Symbol, v value) {
	if f.numbers == nil && v.number != nil {
		f.numbers = make([]*number, len(f.bits))
	}
	if f.bits[symbol] = v.bit; f.numbers != nil {
		f.numbers[symbol] = v.number
	}
}

// bits returns the bits of a variable's value.
func (v value) bits() []circuit.Lit {
	if v.number == nil {
		return []circuit.Lit{v.bit}
	}
	return v.number.bits
}

// values returns the values of the formula of s. They last until the next call.
func (l *lowerer) values(s syntax.Statement) []value {
	stack, nodes := l.stack[:0], l.FormulaOf(s)
	for i, n := range nodes {
		switch op, top := n.Op(), len(stack)-1; {
		case op == syntax.Name:
			stack = append(stack, l.now.get(n.Symbol()))
		case op >= syntax.And:
			stack[top-1] = value{bit: logical(l.gates.Circuit, op, l.asBit(stack[top-1]), l.asBit(stack[top]))}
			stack = stack[:top]
		case op == syntax.Not:
			stack[top] = value{bit: l.asBit(stack[top]).Not()}
		case op == syntax.Reference:
			stack[top] = l.references.get(nodes[i-1].Symbol())
		case op <= syntax.True:
			stack = append(stack, value{bit: circuit.Constant(op == syntax.True)})
		case op == syntax.ApplyMatrix || op == syntax.ApplyCount:
			stack = l.call(n, stack)
		default:
			first := len(stack) - l.Arity(n)
			stack = append(stack[:first], integer(l.compute(n, stack[first:])))
		}
	}
	l.stack = stack
	return stack
}

// holds returns the formula of s, which is Boolean.
func (l *lowerer) holds(s syntax.Statement) circuit.Lit { return l.asBit(l.values(s)[0]) }

// call replaces the arguments of n, which end the stack, with its values.
func (l *lowerer) call(n syntax.Node, stack []value) []value {
	args := make([]circuit.Lit, l.Arity(n))
	first := len(stack) - len(args)
	for i := range args {
		args[i] = l.asBit(stack[first+i])
	}
	stack = stack[:first]
	for _, bit := range Call(l.gates.Circuit, l.File, n, args) {
		stack = append(stack, value{bit: bit})
	}
	return stack
}

func (l *lowerer) compute(n syntax.Node, operands []value) number {
	switch n.Op() {
	case syntax.Number:
		return constant(l.Numbers[n.Index()])
	case syntax.Negate:
		return negate(operands[0].asNumber())
	case syntax.Choose:
		return l.gates.choose(l.asBit(operands[0]), operands[1].asNumber(), operands[2].asNumber())
	}
	result := operands[0].asNumber()
	for _, operand := range operands[1:] {
		result = l.gates.apply(n.Op(), result, operand.asNumber())
	}
	return result
}

// store returns v as symbol holds it: an integer is clamped to its range.
func (l *lowerer) store(symbol syntax.Symbol, v value, isLet bool) value {
	if r, isInteger := l.Ranges[symbol]; isInteger {
		return integer(l.gates.clamp(v.asNumber(), interval.Interval{Low: r.Low, High: r.High}))
	}
	if isLet {
		return v
	}
	return value{bit: l.asBit(v)}
}

func logical(c *circuit.Circuit, op syntax.Op, a, b circuit.Lit) circuit.Lit {
	switch op {
	case syntax.And:
		return c.And(a, b)
	case syntax.Or:
		return c.Or(a, b)
	case syntax.Xor:
		return c.Xor(a, b)
	case syntax.Implies:
		return c.Implies(a, b)
	}
	return c.Iff(a, b)
}
