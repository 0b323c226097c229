package readback

import (
	"strconv"
	"strings"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// This file evaluates the expressions of a Routine by the rules of its language for
// integer types. Values stay exact: where one would not fit, that counts as an overflow.

// A kind is a type. A constant of Go has no bits, and takes the kind of what it meets.
type kind struct {
	name     string
	bits     int
	unsigned bool
}

var boolKind = kind{"bool", 1, true}

func (k kind) values() interval.Interval {
	switch {
	case k.bits == 0 || k.bits == 64 && !k.unsigned:
		return expr.Unbounded
	case k.unsigned:
		return interval.Interval{High: 1<<min(k.bits, 62) - 1}
	}
	return interval.Interval{Low: -1 << (k.bits - 1), High: 1<<(k.bits-1) - 1}
}

func (r *Routine) kindOf(name string) (kind, bool) {
	switch {
	case name == "bool":
		return boolKind, true
	case name == "int" && r.Language == C:
		return kind{name, 16, false}, true
	case name == "int":
		return kind{name, 32, false}, true
	}
	signed, unsigned := strings.CutPrefix(name, "u")
	digits, isInteger := strings.CutPrefix(signed, "int")
	if !isInteger {
		return kind{}, false
	}
	digits, isC := strings.CutSuffix(digits, "_t")
	bits, err := strconv.Atoi(digits)
	return kind{name, bits, unsigned}, err == nil && isC == (r.Language == C)
}

type typed struct {
	*expr.Expr
	kind
}

// convert returns v as a value of another kind.
func (r *Routine) convert(v typed, to kind) typed {
	room := to.values()
	switch {
	case to == boolKind && !v.Boolean:
		return typed{expr.Make(syntax.NotEqual, v.Expr, expr.Number(0)), to}
	case v.Within(room):
		return typed{v.Expr, to}
	}
	fitted := (&expr.Var{Interval: room}).Clamp(v.Expr)
	beyond := expr.Or(expr.Make(syntax.Less, v.Expr, expr.Number(room.Low)), expr.Make(syntax.Greater, v.Expr, expr.Number(room.High)))
	r.overflowsIf(beyond)
	return typed{fitted, to}
}

func (r *Routine) overflowsIf(condition *expr.Expr) {
	r.Overflow = r.Circuit.Or(r.Overflow, r.Circuit.And(r.skipped.Not(), r.Gates.Holds(condition)))
}

// common returns the kind in which an operator works on a and b: for C, that of the
// integer promotions and the usual arithmetic conversions.
func (r *Routine) common(a, b kind) kind {
	if r.Language == C {
		for _, k := range [...]*kind{&a, &b} {
			if k.bits < 16 {
				*k, _ = r.kindOf("int")
			}
		}
	}
	if b.bits > a.bits || b.bits == a.bits && b.unsigned {
		return b
	}
	return a
}

func (r *Routine) literal(text string) typed {
	digits, unsigned := strings.CutSuffix(text, "u")
	value, err := strconv.ParseInt(digits, 10, 64)
	if err != nil {
		r.fail()
	}
	v := typed{expr.Number(value), kind{"int", 0, unsigned}}
	for bits := 16; r.Language == C && (v.bits == 0 || !v.Within(v.values())); bits *= 2 {
		v.bits = bits
	}
	return v
}

// bit returns a gate as a Boolean. Logic is lowered as it is read, which keeps its gates as written.
func bit(l circuit.Lit) *expr.Expr {
	if l.IsConstant() {
		return expr.Constant(l == circuit.True)
	}
	return (&expr.Var{Interval: interval.Boolean, Boolean: true, Bits: []circuit.Lit{l}}).Read()
}

func (r *Routine) holds(v typed) circuit.Lit { return r.Gates.Holds(r.convert(v, boolKind).Expr) }

// choose returns a where condition holds, and else b. It knows a minimum and a maximum,
// whose bounds are narrower than those of both sides together.
func (r *Routine) choose(condition, a, b *expr.Expr) *expr.Expr {
	if (condition.Op == syntax.Less || condition.Op == syntax.Greater) && condition.Args[0] == b && condition.Args[1] == a {
		if condition.Op == syntax.Less {
			return expr.Make(syntax.Max, b, a)
		}
		return expr.Make(syntax.Min, b, a)
	}
	return expr.Make(syntax.Choose, condition, a, b)
}

// operator returns the binary operator that a token spells, and how tightly it binds.
func (r *Routine) operator(token string) (op syntax.Op, binding int) {
	switch token {
	case "||":
		return syntax.Or, 1
	case "&&":
		return syntax.And, 2
	}
	for op := syntax.Times; op <= syntax.AtLeast; op++ {
		if op.Spelling() == token {
			if r.Language == C && (op == syntax.Equal || op == syntax.NotEqual) {
				return op, int(op.Binding()) - 1
			}
			return op, int(op.Binding())
		}
	}
	return 0, 0
}

func (r *Routine) expression() typed {
	value := r.tighterThan(0)
	if !r.accept("?") {
		return value
	}
	a := r.expression()
	r.expect(":")
	b := r.expression()
	both := r.common(a.kind, b.kind)
	return typed{r.choose(r.convert(value, boolKind).Expr, r.convert(a, both).Expr, r.convert(b, both).Expr), both}
}

func (r *Routine) tighterThan(floor int) typed {
	value := r.operand()
	for {
		_, binding := r.operator(r.token)
		if binding <= floor {
			return value
		}
		operator := r.next()
		value = r.binary(operator, value, r.tighterThan(binding))
	}
}

func (r *Routine) binary(operator string, a, b typed) typed {
	op, _ := r.operator(operator)
	switch op {
	case syntax.And:
		return typed{bit(r.Circuit.And(r.holds(a), r.holds(b))), boolKind}
	case syntax.Or:
		return typed{bit(r.Circuit.Or(r.holds(a), r.holds(b))), boolKind}
	}
	both := r.common(a.kind, b.kind)
	a, b = r.convert(a, both), r.convert(b, both)
	if op == syntax.Divide || op == syntax.Modulo {
		if b.Op != syntax.Number || b.Low <= 0 {
			r.fail()
		}
		r.overflowsIf(expr.Make(syntax.Less, a.Expr, expr.Number(0))) // which would round the other way
	}
	result := expr.Make(op, a.Expr, b.Expr)
	if op.IsComparison() {
		return typed{result, boolKind}
	}
	return r.convert(typed{result, both}, both)
}

func (r *Routine) operand() typed {
	switch {
	case r.accept("!"):
		return typed{bit(r.holds(r.operand()).Not()), boolKind}
	case r.accept("-"):
		return r.binary("-", r.literal("0"), r.operand())
	case r.accept("("):
		if to, isCast := r.kindOf(r.token); isCast && r.Language == C {
			r.next()
			r.expect(")")
			return r.convert(r.operand(), to)
		}
		value := r.expression()
		r.expect(")")
		return value
	case r.atNumber():
		return r.literal(r.next())
	case r.token == "true" || r.token == "false":
		return typed{expr.Constant(r.next() == "true"), boolKind}
	case r.Consts[r.token] != "":
		return r.literal(r.Consts[r.next()])
	}
	if to, isConversion := r.kindOf(r.token); isConversion {
		r.next()
		return r.convert(r.operand(), to)
	}
	if helper, isCall := r.Helpers[r.token]; isCall {
		r.next()
		r.expect("(")
		return r.call(helper)
	}
	return r.load(r.path())
}
