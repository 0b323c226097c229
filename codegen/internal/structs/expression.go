package structs

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/emit/ident"
	"bcnc/internal/emit/readback"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/expr"
)

// This file prints formulas. A field is compared with a constant, or with one of its own
// type, as it is. All arithmetic is done in one signed type that holds each of its steps.

var logical = [...]string{syntax.And: " &&", syntax.Or: " ||"}

func isPlace(e *expr.Expr) bool { return e.Op == syntax.Name || e.Op == syntax.Element }

// kindOf returns the kind of a place or a counter.
func (w *writer) kindOf(e *expr.Expr) kind {
	for _, c := range w.counters {
		if c.Var == e.Var {
			return c.kind
		}
	}
	return w.places[e.Var].kind
}

// name returns a place or a counter.
func (w *writer) name(e *expr.Expr) string {
	for _, c := range w.counters {
		if c.Var == e.Var {
			return c.spelling
		}
	}
	w.named[w.places[e.Var].in] = true
	text := e.Var.Name
	for _, index := range e.Args {
		text += "[" + w.number(index, working(span(index))) + "]"
	}
	return text
}

// condition returns a Boolean.
func (w *writer) condition(e *expr.Expr) string {
	switch {
	case e.Op == syntax.Number:
		return strconv.FormatBool(e.Low != 0)
	case isPlace(e):
		return w.name(e)
	case e.Op == syntax.Not:
		return "!" + w.term(e.Args[0], e.Op)
	case e.Op.IsComparison():
		a, b := w.sides(e)
		return a + " " + e.Op.Spelling() + " " + b
	}
	terms := make([]string, len(e.Args))
	for i, arg := range e.Args {
		terms[i] = w.term(arg, e.Op)
	}
	return strings.Join(terms, logical[e.Op]+" ")
}

// term returns a Boolean as an operand of op. C gets the parentheses that MISRA advises.
func (w *writer) term(e *expr.Expr, op syntax.Op) string {
	bare := isPlace(e) || e.Op == syntax.Number || e.Op == syntax.Not && !(w.isC && op.IsComparison())
	if bare || !w.isC && e.Op.IsComparison() && (op == syntax.And || op == syntax.Or) {
		return w.condition(e)
	}
	return "(" + w.condition(e) + ")"
}

// sides returns the operands of a comparison.
func (w *writer) sides(e *expr.Expr) (string, string) {
	a, b := e.Args[0], e.Args[1]
	if a.Boolean && b.Boolean && (e.Op == syntax.Equal || e.Op == syntax.NotEqual) {
		return w.term(a, e.Op), w.term(b, e.Op)
	}
	k := working(span(a).Union(span(b)))
	for _, pair := range [...][2]*expr.Expr{{a, b}, {b, a}} {
		if own, other := pair[0], pair[1]; isPlace(own) && !own.Boolean &&
			(other.Op == syntax.Number && other.Within(w.kindOf(own).values()) || isPlace(other) && w.kindOf(other) == w.kindOf(own)) {
			k = w.kindOf(own)
		}
	}
	return w.operand(a, k, e.Op, false), w.operand(b, k, e.Op, true)
}

// span returns bounds on every value that arithmetic meets on its way to e.
func span(e *expr.Expr) interval.Interval {
	values := e.Interval
	if !e.Boolean && !isPlace(e) {
		for _, arg := range e.Args {
			values = values.Union(span(arg))
		}
	}
	return values
}

// value returns e as a value of kind k, which holds it. It may first print a local.
func (w *writer) value(e *expr.Expr, k kind) string {
	if k == boolKind {
		return w.condition(expr.Truth(e))
	}
	work := working(span(e))
	if e.Op == syntax.Number || isPlace(e) || e.Boolean || work == k {
		return w.number(e, k)
	} else if !k.unsigned && k.bits > work.bits {
		return w.number(e, k)
	}
	text := w.number(e, work)
	if e.Op == syntax.Min || e.Op == syntax.Max || !w.isC {
		return w.cast(k, text)
	} else if !k.unsigned {
		return w.cast(k, "("+text+")")
	}
	// MISRA C lets no cast change the signedness of a compound expression.
	local := w.fresh("t")
	w.line("const " + w.spell(work) + " " + local + " = " + text + ";")
	return w.cast(k, local)
}

// cast converts text, which in C must bind as tightly as a name.
func (w *writer) cast(k kind, text string) string {
	return fmt.Sprintf(w.pick("(%s)%s", "%s(%s)"), w.spell(k), text)
}

// number returns e, computed in kind k.
func (w *writer) number(e *expr.Expr, k kind) string {
	switch {
	case e.Op == syntax.Number:
		return w.constant(e, k)
	case e.Boolean && w.isC:
		return w.cast(k, w.term(e, syntax.Equal))
	case e.Boolean && k == intKind:
		return w.call("count", k, w.condition(e))
	case e.Boolean:
		return w.cast(k, w.number(e, intKind))
	case isPlace(e) && w.kindOf(e) == k:
		return w.name(e)
	case isPlace(e):
		return w.cast(k, w.name(e))
	case e.Op == syntax.Choose && w.isC:
		return w.term(e.Args[0], e.Op) + " ? " + w.branch(e.Args[1], k) + " : " + w.branch(e.Args[2], k)
	case e.Op == syntax.Choose:
		return w.call("choose", k, w.condition(e.Args[0]), w.number(e.Args[1], k), w.number(e.Args[2], k))
	case e.Op == syntax.Min && e.Args[0].Op == syntax.Max && e.Args[0].Args[1].Op == syntax.Number:
		inner := e.Args[0]
		return w.call("clamp", k, w.number(inner.Args[0], k), w.number(inner.Args[1], k), w.number(e.Args[1], k))
	case e.Op == syntax.Min || e.Op == syntax.Max:
		return w.call(e.Op.Spelling(), k, w.number(e.Args[0], k), w.number(e.Args[1], k))
	case e.Op == syntax.Minus && e.Args[0].Is(0):
		return "-" + w.operand(e.Args[1], k, syntax.Negate, true)
	}
	return w.operand(e.Args[0], k, e.Op, false) + " " + e.Op.Spelling() + " " + w.operand(e.Args[1], k, e.Op, true)
}

// branch returns one side of a "?:". Two bare constants would make the choice an int.
func (w *writer) branch(e *expr.Expr, k kind) string {
	if e.Op == syntax.Number && k != intKind && e.Label == "" {
		return w.cast(k, w.constant(e, k))
	}
	return w.operand(e, k, syntax.Choose, true)
}

// operand returns a number beside op. Only a chain of like operators, from the left, goes
// without parentheses in C. Go has them only where it needs them.
func (w *writer) operand(e *expr.Expr, k kind, op syntax.Op, onRight bool) string {
	text := w.number(e, k)
	switch compound := !e.Boolean && (e.Op.IsBinary() || e.Op == syntax.Choose && w.isC); {
	case !compound, e.Op.Binding() == op.Binding() && !onRight, !w.isC && e.Op.Binding() > op.Binding() && !e.Args[0].Is(0):
		return text
	}
	return "(" + text + ")"
}

// constant returns a number, by the model's name for it if it has one.
func (w *writer) constant(e *expr.Expr, k kind) string {
	digits := strconv.FormatInt(e.Low, 10)
	name := w.pick(strings.ToUpper(w.prefix)+"_", "") + e.Label
	if known, taken := w.labels[e.Label]; e.Low < 0 || taken && known != e.Low || !isFree(e.Label) || w.taken[name] {
		if k.unsigned && w.isC {
			return digits + "u"
		}
		return digits
	}
	w.labels[e.Label] = e.Low
	if !w.isC {
		w.consts[name] = digits
		return name
	}
	if w.consts[name] = digits + "u"; !k.unsigned {
		return w.cast(k, name)
	}
	return name
}

// isFree reports whether a const can keep its name beside the statuses and the test's macros.
func isFree(label string) bool {
	own := []string{"OK", "OUT_OF_REGION", "BAD_REQUEST", "BROKEN_ASSUMPTION", "STARTING", "TEST_TRIALS", "TEST_NO_MAIN"}
	return ident.IsPlain(label) && !slices.Contains(own, label)
}

// call returns a call of a helper that works in kind k, and notes that the file needs it.
func (w *writer) call(word string, k kind, args ...string) string {
	name, kind := "bcnc_"+w.pick(w.prefix+"_", "")+word, w.spell(k)
	if !k.plain {
		name += strconv.Itoa(k.bits)
	}
	const (
		raise = "\tif value < low {\n\t\tvalue = low\n\t}\n"
		lower = "\tif value > high {\n\t\tvalue = high\n\t}\n"
		done  = "\treturn value\n"
	)
	var params, body string
	switch word {
	case "max":
		params, body, w.about[name] = "value low", w.pick("    return (value < low) ? low : value;\n", raise+done), "the greater of two values"
	case "min":
		params, body, w.about[name] = "value high", w.pick("    return (value > high) ? high : value;\n", lower+done), "the lesser of two values"
	case "clamp":
		body = w.pick("    const "+kind+" raised = (value < low) ? low : value;\n    return (raised > high) ? high : raised;\n", raise+lower+done)
		params, w.about[name] = "value low high", "the value in low..high that is nearest to value"
	case "count":
		params, body, w.about[name] = "holds", "\tvalue := 0\n\tif holds {\n\t\tvalue = 1\n\t}\n"+done, "1 for true, and 0 for false"
	case "choose":
		params, body, w.about[name] = "holds then value", "\tif holds {\n\t\tvalue = then\n\t}\n"+done, "then if holds, and else value"
	}
	helper := readback.Helper{Result: kind, Body: body}
	for param := range strings.FieldsSeq(params) {
		if helper.Params = append(helper.Params, readback.Param{Name: param, Type: kind}); param == "holds" {
			helper.Params[0].Type = "bool"
		}
	}
	w.helpers[name] = helper
	return name + "(" + strings.Join(args, ", ") + ")"
}
