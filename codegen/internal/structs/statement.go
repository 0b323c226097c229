package structs

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/expr"
)

// lineWidth is the longest line that is not broken at its outermost operator.
const lineWidth = 100

// A writer prints the statements of one function.
type writer struct {
	*generator
	verbatim bool // terms keep their order, so that they stay the same gates

	text   strings.Builder
	indent int
	named  map[*Struct]bool // the parameters so far

	taken        map[string]bool
	numbers      map[string]int       // the last number that fresh gave each stem
	sizes        map[*expr.Var]string // of each array of lets that is not yet declared
	disturbances map[string]string    // the names of their counters
	counters     []counter            // of the loops around the statement in hand
}

type counter struct {
	*expr.Var
	spelling string
	kind     kind
}

func (g *generator) newWriter(verbatim bool) *writer {
	return &writer{
		generator: g, verbatim: verbatim, indent: 1, named: make(map[*Struct]bool), taken: make(map[string]bool),
		numbers: make(map[string]int), sizes: make(map[*expr.Var]string), disturbances: make(map[string]string),
	}
}

func (w *writer) margin() string { return strings.Repeat("    ", w.indent) }

func (w *writer) line(text string) { w.text.WriteString(w.margin() + text + "\n") }

// statements prints assignments and loops. Neighbouring loops share their head where they can.
func (w *writer) statements(list []*expr.Expr) {
	for len(list) > 0 {
		count := 1
		for count < len(list) && list[0].Op == loopOp && fuses(list[:count], list[count]) {
			count++
		}
		for _, s := range list[:count] {
			w.declareArray(s)
		}
		if s := list[0]; s.Op == assignOp {
			w.set(s.Args[0], s.Args[1])
		} else {
			var bodies []*expr.Expr
			var counters []*expr.Var
			for _, loop := range list[:count] {
				bodies, counters = append(bodies, loop.Args[2]), append(counters, loop.Var)
			}
			w.loop(s, counters, func() { w.statements(bodies) })
		}
		list = list[count:]
	}
}

func targetOf(s *expr.Expr) *expr.Expr {
	for s.Op == loopOp {
		s = s.Args[2]
	}
	return s.Args[0]
}

// fuses reports whether a loop may share the head of those before it. It may if what any
// of them sets is named in all of them only with the counter as its first index.
func fuses(loops []*expr.Expr, next *expr.Expr) bool {
	if next.Op != loopOp || !next.Args[0].IsPoint() || !next.Args[1].IsPoint() ||
		next.Args[0].Interval != loops[0].Args[0].Interval || next.Args[1].Interval != loops[0].Args[1].Interval {
		return false
	}
	var strays func(e *expr.Expr, array string, counter *expr.Var) bool
	strays = func(e *expr.Expr, array string, counter *expr.Var) bool {
		if e.Op == syntax.Element && e.Var.Name == array && (e.Args[0].Op != syntax.Name || e.Args[0].Var != counter) {
			return true
		}
		return slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return strays(arg, array, counter) })
	}
	return !slices.ContainsFunc(loops, func(loop *expr.Expr) bool {
		return slices.ContainsFunc([]string{targetOf(loop).Var.Name, targetOf(next).Var.Name}, func(array string) bool {
			return strays(loop, array, loop.Var) || strays(next, array, next.Var)
		})
	})
}

// declareArray declares the array of lets that a statement is the first to set, if any.
func (w *writer) declareArray(s *expr.Expr) {
	array := targetOf(s).Var
	if sizes, kind := w.sizes[array], w.spell(w.places[array].kind); sizes != "" {
		w.line(w.pick(kind+" "+array.Name+sizes+";", "var "+array.Name+" "+sizes+kind))
		delete(w.sizes, array)
	}
}

// loop prints the loop that e binds, whose counter stands for each of vars.
func (w *writer) loop(e *expr.Expr, vars []*expr.Var, body func()) {
	end := expr.Make(syntax.Plus, e.Args[1], expr.Number(1))
	if last := e.Args[1]; last.Op == syntax.Minus && last.Args[1].Is(1) {
		end = last.Args[0]
	}
	k := working(e.Var.Interval.Union(end.Interval))
	name, relation := w.disturbances[counterName(e.Var)], " < "
	inUse := func(name string) bool {
		return slices.ContainsFunc(w.counters, func(c counter) bool { return c.spelling == name })
	}
	if e.Var.Name != "" {
		end, relation = e.Args[1], " <= "
	} else if free := slices.IndexFunc([]string{"i", "j", "k"}, func(name string) bool { return !inUse(name) }); free >= 0 {
		name = "ijk"[free:][:1]
	}
	if name == "" || inUse(name) {
		name = w.fresh(name + "n")
	}
	first, last := w.firstValue(e.Args[0], k), w.number(end, k)
	w.line(fmt.Sprintf(w.pick("for (%[1]s %[2]s = %[3]s; %[2]s%[4]s%[5]s; %[2]s++) {", "for %[2]s := %[3]s; %[2]s%[4]s%[5]s; %[2]s++ {"), w.spell(k), name, first, relation, last))
	for _, v := range vars {
		w.counters = append(w.counters, counter{v, name, k})
	}
	w.indent++
	body()
	w.indent--
	w.counters = w.counters[:len(w.counters)-len(vars)]
	w.line("}")
}

// firstValue returns the value of a new local. Go takes the local's type from it.
func (w *writer) firstValue(e *expr.Expr, k kind) string {
	if text := w.value(e, k); w.isC || e.Op != syntax.Number || k == boolKind || k == intKind {
		return text
	}
	return w.cast(k, w.value(e, k))
}

// reduce prints the loop of a reduction, and returns the local that holds its value.
func (w *writer) reduce(e *expr.Expr) *expr.Expr {
	total := &expr.Var{Name: w.fresh([...]string{syntax.Any: "found", syntax.All: "all", syntax.Sum: "sum"}[e.Op]), Interval: e.Interval, Boolean: e.Boolean}
	k, op := boolKind, syntax.Or
	if e.Op == syntax.All {
		op = syntax.And
	} else if e.Op == syntax.Sum {
		total.Interval = total.Union(interval.Point(0))
		k, op = working(total.Interval), syntax.Plus
	}
	w.places[total] = place{array: total, kind: k}
	first := w.firstValue(expr.Constant(e.Op == syntax.All), k)
	w.line(w.pick(w.spell(k)+" "+total.Name+" = "+first+";", total.Name+" := "+first))
	w.loop(e, []*expr.Var{e.Var}, func() { w.assign(total.Name+" = ", expr.Make(op, total.Read(), e.Args[2]), k) })
	return total.Read()
}

// prepared returns e with a local in place of each reduction, and prints their loops.
func (w *writer) prepared(e *expr.Expr) *expr.Expr {
	return expr.Rewriter(func(part *expr.Expr) *expr.Expr {
		if part.Op.IsReduction() {
			return w.reduce(part)
		}
		return nil
	})(e)
}

// set prints an assignment, or the declaration of a let.
func (w *writer) set(target, value *expr.Expr) {
	at := w.places[target.Var]
	switch value = w.prepared(value); {
	case at.in != nil || target.Op == syntax.Element:
		w.store(target, value)
	case w.isC:
		w.assign("const "+w.spell(at.kind)+" "+target.Var.Name+" = ", value, at.kind)
	case value.Op == syntax.Number:
		w.line(target.Var.Name + " := " + w.firstValue(value, at.kind))
	default:
		w.assign(target.Var.Name+" := ", value, at.kind)
	}
}

// store prints the statements that give a field or an element a value. A choice is a branch.
func (w *writer) store(target, value *expr.Expr) {
	name := w.name(target)
	isOwn := func(e *expr.Expr) bool { return e.Op == target.Op && w.name(e) == name }
	switch {
	case isOwn(value):
	case (value.Op == syntax.Plus || value.Op == syntax.Minus) && isOwn(value.Args[0]) && value.Args[1].Is(1):
		w.line(name + strings.Repeat(value.Op.Spelling(), 2) + w.pick(";", ""))
	case value.Op != syntax.Choose:
		w.assign(name+" = ", value, w.places[target.Var].kind)
	default:
		nested := func(value *expr.Expr) {
			w.indent++
			w.store(target, value)
			w.indent--
		}
		branches := 0
		for head := "if "; value.Op == syntax.Choose; head = "} else if " {
			condition, then, otherwise := value.Args[0], value.Args[1], value.Args[2]
			if isOwn(then) {
				condition, then, otherwise = expr.Not(condition), otherwise, then
			}
			w.wrapped(head+w.pick("(", ""), condition, w.pick(") {", " {"))
			nested(then)
			value, branches = otherwise, branches+1
		}
		if !isOwn(value) {
			w.line("} else {")
			nested(value)
		} else if w.isC && branches > 1 { // MISRA C asks that such a chain end in an else
			w.line("} else {")
			w.line("    /* It keeps its value. */")
		}
		w.line("}")
	}
}

// assign prints a statement that is head, and then a value of some kind.
func (w *writer) assign(head string, value *expr.Expr, k kind) {
	if value = w.prepared(value); k == boolKind {
		w.wrapped(head, expr.Truth(value), w.pick(";", ""))
	} else {
		w.line(head + w.value(value, k) + w.pick(";", ""))
	}
}

// wrapped prints a condition between head and tail, with a term a line if it is long.
func (w *writer) wrapped(head string, condition *expr.Expr, tail string) {
	w.line(head + w.broken(condition, len(w.margin()+head+tail), w.margin()+"    ") + tail)
}

// broken returns a condition on a line of which so much is used, or else on several.
func (w *writer) broken(e *expr.Expr, used int, margin string) string {
	text := w.condition(e)
	if used+len(text) <= lineWidth || len(e.Args) < 2 || isPlace(e) {
		return text
	} else if e.Op.IsComparison() {
		a, b := w.sides(e)
		return a + " " + e.Op.Spelling() + "\n" + margin + b
	}
	terms := make([]string, len(e.Args))
	for i, arg := range e.Args {
		if terms[i] = w.term(arg, e.Op); arg.Op == syntax.And || arg.Op == syntax.Or || arg.Op.IsComparison() && w.isC {
			terms[i] = "(" + w.broken(arg, max(used, len(margin))+5, margin+"    ") + ")"
		}
		used = 0
	}
	return strings.Join(terms, logical[e.Op]+"\n"+margin)
}
