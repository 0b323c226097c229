// Package expr holds formulas over Booleans and whole integers: what a model says
// before it becomes gates, and what gates are lifted back to for people to read.
//
// Arithmetic is exact, as in a model. Each formula knows bounds on its value, and
// whatever those bounds decide is folded as the formula is made.
package expr

import (
	"math"
	"slices"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
)

// An Expr is a formula. It never changes, so formulas share their parts.
//
// A constant has the Op Number, and serves as a Boolean if it is 0 or 1. A Boolean
// counts as 0 or 1 in arithmetic. And and Or take two or more operands. Xor, Iff and
// Implies do not occur: they are written with NotEqual, Equal and Or.
//
// An Element has the array as its Var, and the indices as its Args. Any, All and Sum
// have a counter as their Var, and as Args its first value, its last, and the body.
type Expr struct {
	Op   syntax.Op
	Args []*Expr
	Var  *Var

	interval.Interval
	Boolean bool
	Label   string // the const by which the model wrote a Number, if any
}

// A Var is a variable or a let.
type Var struct {
	Name string
	interval.Interval
	Boolean bool

	Bits      []circuit.Lit // of a variable: its value less Low, the least significant first
	Value     *Expr         // of a let
	HighLabel string        // the const by which the model wrote High, if any
}

// Unbounded is the interval of a formula of which some part may pass ±2^60.
var Unbounded = interval.Interval{Low: math.MinInt64, High: math.MaxInt64}

var computable = interval.Interval{Low: -1 << 60, High: 1 << 60}

// widestJoin bounds the operands that an And or an Or takes over from those below
// it, so that building a long chain takes linear time.
const widestJoin = 1 << 11

// widestCompared bounds the terms and lengths among which repeats are looked for.
const widestCompared = 8

// Number returns a constant.
func Number(value int64) *Expr { return Labelled(value, "") }

// Labelled returns a constant that the model has a name for.
func Labelled(value int64, label string) *Expr {
	return &Expr{Op: syntax.Number, Interval: interval.Point(value), Label: label}
}

// Constant returns true or false.
func Constant(holds bool) *Expr {
	if holds {
		return Number(1)
	}
	return Number(0)
}

// Is reports whether e is that constant.
func (e *Expr) Is(value int64) bool { return e.Op == syntax.Number && e.Low == value }

// Let returns a name for value.
func Let(name string, value *Expr) *Var {
	return &Var{Name: name, Interval: value.Interval, Boolean: value.Boolean, Value: value}
}

// Read returns the value of v, or with indices that of an element of the array v.
func (v *Var) Read(indices ...*Expr) *Expr {
	switch {
	case v.Value != nil && v.Value.Op == syntax.Number:
		return v.Value
	case len(indices) > 0:
		return &Expr{Op: syntax.Element, Args: indices, Var: v, Interval: v.Interval, Boolean: v.Boolean}
	}
	return &Expr{Op: syntax.Name, Var: v, Interval: v.Interval, Boolean: v.Boolean}
}

// Number returns a constant that is compared with v or given to it.
func (v *Var) Number(value int64) *Expr {
	if value == v.High {
		return Labelled(value, v.HighLabel)
	}
	return Number(value)
}

// Clamp returns the value nearest to e that v can hold.
func (v *Var) Clamp(e *Expr) *Expr {
	if v.Boolean {
		return Truth(e)
	}
	return Make(syntax.Min, Make(syntax.Max, e, Number(v.Low)), v.Number(v.High))
}

// Truth returns e, which is 0 or 1, as a Boolean.
func Truth(e *Expr) *Expr {
	switch {
	case e.Boolean || e.Op == syntax.Number:
		return e
	case e.Op == syntax.Choose:
		return Or(And(e.Args[0], e.Args[1]), And(Not(e.Args[0]), e.Args[2]))
	}
	return Make(syntax.NotEqual, e, Number(0))
}

var opposites = [...]syntax.Op{
	syntax.Equal: syntax.NotEqual, syntax.NotEqual: syntax.Equal, syntax.Less: syntax.AtLeast,
	syntax.AtLeast: syntax.Less, syntax.Greater: syntax.AtMost, syntax.AtMost: syntax.Greater,
}

// Not returns the negation of e.
func Not(e *Expr) *Expr {
	switch e = Truth(e); {
	case e.Op == syntax.Number:
		return Constant(e.Low == 0)
	case e.Op == syntax.Not:
		return e.Args[0]
	case e.Op.IsComparison():
		return binary(opposites[e.Op], e.Args[0], e.Args[1])
	}
	return boolean(syntax.Not, e)
}

// And returns the conjunction of terms.
func And(terms ...*Expr) *Expr { return join(syntax.And, terms) }

// Or returns the disjunction of terms.
func Or(terms ...*Expr) *Expr { return join(syntax.Or, terms) }

func boolean(op syntax.Op, args ...*Expr) *Expr {
	return &Expr{Op: op, Args: args, Interval: interval.Boolean, Boolean: true}
}

func join(op syntax.Op, terms []*Expr) *Expr {
	neutral := Constant(op == syntax.And)
	var args []*Expr
	for _, term := range terms {
		switch term = Truth(term); {
		case term.Is(neutral.Low):
		case term.Op == syntax.Number:
			return term
		case term.Op == op && len(term.Args) < widestJoin:
			args = append(args, term.Args...)
		default:
			args = append(args, term)
		}
	}
	for i := len(args) - 1; i > 0 && len(args) <= widestCompared; i-- {
		if slices.ContainsFunc(args[:i], Not(args[i]).isPlainly) {
			return Not(neutral)
		} else if slices.ContainsFunc(args[:i], args[i].isPlainly) {
			args = slices.Delete(args, i, i+1)
		}
	}
	switch len(args) {
	case 0:
		return neutral
	case 1:
		return args[0]
	}
	return boolean(op, args...)
}

// isPlainly reports whether e and other are short and written alike. C compilers warn
// of "X != X" and of "X && !X", though a model may well come to that.
func (e *Expr) isPlainly(other *Expr) bool {
	return e.Op == other.Op && e.Var == other.Var && e.Interval == other.Interval &&
		e.Length(widestCompared) < widestCompared && slices.EqualFunc(e.Args, other.Args, (*Expr).isPlainly)
}

// Terms returns the operands of e if its operator is op, and else e alone.
func (e *Expr) Terms(op syntax.Op) []*Expr {
	if e.Op == op {
		return slices.Clip(e.Args)
	}
	return []*Expr{e}
}

// Make returns an operator of the language applied to args.
func Make(op syntax.Op, args ...*Expr) *Expr {
	switch op {
	case syntax.Not:
		return Not(args[0])
	case syntax.And, syntax.Or:
		return join(op, args)
	case syntax.Implies:
		return Or(Not(args[0]), args[1])
	case syntax.Xor:
		return binary(syntax.NotEqual, Truth(args[0]), Truth(args[1]))
	case syntax.Iff:
		return binary(syntax.Equal, Truth(args[0]), Truth(args[1]))
	case syntax.Choose:
		return choose(Truth(args[0]), args[1], args[2])
	case syntax.Negate:
		return binary(syntax.Minus, Number(0), args[0])
	}
	result := args[0]
	for _, arg := range args[1:] {
		result = binary(op, result, arg)
	}
	return result
}

func choose(condition, a, b *Expr) *Expr {
	if condition.Is(1) || a == b {
		return a
	} else if condition.Is(0) {
		return b
	}
	e := &Expr{Op: syntax.Choose, Args: []*Expr{condition, a, b}, Interval: a.Union(b.Interval)}
	if e.IsPoint() {
		return Number(e.Low)
	} else if e.Within(interval.Boolean) && (a.Boolean || b.Boolean) {
		return Truth(e)
	}
	return e
}

func binary(op syntax.Op, a, b *Expr) *Expr {
	bounds, ok := interval.Apply(op, a.Interval, b.Interval)
	if !ok || !bounds.Within(computable) || a.Interval == Unbounded || b.Interval == Unbounded {
		return &Expr{Op: op, Args: []*Expr{a, b}, Interval: Unbounded, Boolean: op.IsComparison()}
	}
	if kept := redundant(op, a, b); kept != nil {
		return kept
	}
	switch {
	case bounds.IsPoint():
		return Number(bounds.Low)
	case !op.IsComparison():
		return &Expr{Op: op, Args: []*Expr{a, b}, Interval: bounds}
	case a.isPlainly(b):
		return binary(op, Number(0), Number(0))
	case a.Boolean && b.IsPoint():
		ifFalse, _ := interval.Apply(op, interval.Point(0), b.Interval)
		return Make(syntax.Choose, Number(ifFalse.Low), Not(a), a)
	case b.Boolean && a.IsPoint():
		ifFalse, _ := interval.Apply(op, a.Interval, interval.Point(0))
		return Make(syntax.Choose, Number(ifFalse.Low), Not(b), b)
	case op == syntax.AtMost && b.Is(a.Low), op == syntax.AtLeast && b.Is(a.High):
		op = syntax.Equal
	}
	if a.Op == syntax.Name && b.Op == syntax.Number && b.Label == "" {
		b = a.Var.Number(b.Low)
	}
	return boolean(op, a, b)
}

// redundant returns the operand that an operator gives back as it is, or nil.
func redundant(op syntax.Op, a, b *Expr) *Expr {
	switch {
	case op == syntax.Min && a.High <= b.Low, op == syntax.Max && a.Low >= b.High,
		op == syntax.Modulo && a.Low >= 0 && a.High < b.Low,
		(op == syntax.Plus || op == syntax.Minus) && b.Is(0), (op == syntax.Times || op == syntax.Divide) && b.Is(1):
		return a
	case op == syntax.Min && b.High <= a.Low, op == syntax.Max && b.Low >= a.High,
		op == syntax.Plus && a.Is(0), op == syntax.Times && a.Is(1):
		return b
	}
	return nil
}

// Reduce returns Any, All or Sum of body, for each value of counter from first to last.
func Reduce(op syntax.Op, counter *Var, first, last, body *Expr) *Expr {
	if op != syntax.Sum {
		return &Expr{Op: op, Args: []*Expr{first, last, Truth(body)}, Var: counter, Interval: interval.Boolean, Boolean: true}
	}
	terms := &Expr{Op: syntax.Name, Interval: interval.Interval{High: max(last.High-first.Low+1, 1)}}
	return &Expr{Op: op, Args: []*Expr{first, last, body}, Var: counter, Interval: binary(syntax.Times, terms, body).Interval}
}
