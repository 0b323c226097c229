package structs

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/expr"
)

// This file rolls like statements and like terms into loops, which is the inverse of
// unrolling. Two are alike if they differ only in constants. A run of them is a loop if
// each constant steps evenly along it.

// Statements are trees like formulas, so that one routine rolls both.
const (
	// assignOp has a target and a value as its Args.
	assignOp syntax.Op = 100 + iota
	// loopOp has a counter and Args as a reduction does, with a statement as its body.
	loopOp
)

// Two statements make a loop, and so do two terms that each have longTerm names and
// constants. Short terms read better side by side, unless there are manyTerms of them.
const (
	longTerm  = 5
	manyTerms = 4
)

var reductions = map[syntax.Op]syntax.Op{syntax.And: syntax.All, syntax.Or: syntax.Any, syntax.Plus: syntax.Sum}

func assignment(target, value *expr.Expr) *expr.Expr {
	return &expr.Expr{Op: assignOp, Args: []*expr.Expr{target, value}}
}

func binds(e *expr.Expr) bool { return e.Op == loopOp || e.Op.IsReduction() }

// A sketch is a tree with its constants taken out.
type sketch struct {
	*expr.Expr
	shape     string
	constants []*expr.Expr
	isIndex   []bool
}

func newSketch(e *expr.Expr) *sketch {
	s := &sketch{Expr: e}
	var shape strings.Builder
	var counters []*expr.Var
	var walk func(e *expr.Expr, isIndex bool)
	walk = func(e *expr.Expr, isIndex bool) {
		shape.WriteByte(byte(e.Op))
		switch depth := slices.Index(counters, e.Var); {
		case e.Op == syntax.Number:
			s.constants, s.isIndex = append(s.constants, e), append(s.isIndex, isIndex)
		case binds(e):
			counters = append(counters, e.Var)
			shape.WriteString(counterName(e.Var))
		case depth >= 0:
			fmt.Fprint(&shape, "#", depth)
		case e.Var != nil:
			shape.WriteString(e.Var.Name)
		case e.Op == syntax.Divide || e.Op == syntax.Modulo:
			fmt.Fprint(&shape, e.Args[1].Low) // a divisor must stay a constant
		}
		shape.WriteByte('(')
		for i, arg := range e.Args {
			walk(arg, isIndex || e.Op == syntax.Element || binds(e) && i < 2)
		}
		shape.WriteByte(')')
	}
	walk(e, false)
	s.shape = shape.String()
	return s
}

// run returns how many of sketches, from the first, make one loop.
func run(sketches []*sketch) int {
	first := sketches[0]
	length := 1
	for ; length < len(sketches) && sketches[length].shape == first.shape; length++ {
		for k, c := range sketches[length].constants {
			if c.Low-sketches[length-1].constants[k].Low != sketches[1].constants[k].Low-first.constants[k].Low {
				return fitting(sketches[:length])
			}
		}
	}
	return fitting(sketches[:length])
}

// fitting returns the length of a run, or 1 if it is a run only by accident: no index
// steps along it, or it has two members, between which any constant steps evenly.
func fitting(run []*sketch) int {
	indexed := false
	for k := 0; len(run) > 1 && k < len(run[0].constants); k++ {
		a, b := run[0].constants[k], run[1].constants[k]
		switch step := b.Low - a.Low; {
		case step == 0:
		case run[0].isIndex[k] && (len(run) > 2 || step == 1 || step == -1):
			indexed = true
		case len(run) == 2 && !(a.Is(0) && (b.Label != "" || step == 1)):
			return 1
		}
	}
	if !indexed {
		return 1
	}
	return len(run)
}

// rolled returns a run as a loop or a reduction. Its counter is the first index that steps by one.
func rolled(op syntax.Op, run []*sketch) *expr.Expr {
	first, second, start := run[0], run[1], int64(0)
	for k, c := range first.constants {
		if first.isIndex[k] && second.constants[k].Low == c.Low+1 {
			start = c.Low
			break
		}
	}
	counter := &expr.Var{Interval: interval.Interval{Low: start, High: start + int64(len(run)) - 1}}
	k := 0
	body := withLeaves(first.Expr, func(leaf *expr.Expr) *expr.Expr {
		if leaf.Op != syntax.Number {
			return leaf
		}
		k++
		return stepping(leaf, second.constants[k-1], counter)
	})
	return bind(op, counter, expr.Number(counter.Low), expr.Number(counter.High), body)
}

// withLeaves returns a tree with its constants and names replaced, from left to right.
func withLeaves(tree *expr.Expr, replace func(*expr.Expr) *expr.Expr) *expr.Expr {
	inner := make(map[*expr.Var]*expr.Var)
	var build func(e *expr.Expr) *expr.Expr
	build = func(e *expr.Expr) *expr.Expr {
		if e.Op == syntax.Name && inner[e.Var] != nil {
			return inner[e.Var].Read()
		} else if len(e.Args) == 0 {
			return replace(e)
		}
		args := make([]*expr.Expr, len(e.Args))
		for i, arg := range e.Args {
			if args[i] = build(arg); binds(e) && i == 1 { // its bounds may have changed
				inner[e.Var] = &expr.Var{Name: e.Var.Name, Interval: interval.Interval{Low: args[0].Low, High: args[1].High}}
			}
		}
		switch {
		case binds(e):
			return bind(e.Op, inner[e.Var], args[0], args[1], args[2])
		case e.Op == assignOp:
			return assignment(args[0], args[1])
		}
		return e.With(args)
	}
	return build(tree)
}

func bind(op syntax.Op, counter *expr.Var, first, last, body *expr.Expr) *expr.Expr {
	if op == loopOp {
		return &expr.Expr{Op: op, Var: counter, Args: []*expr.Expr{first, last, body}}
	}
	return expr.Reduce(op, counter, first, last, body)
}

// stepping returns the formula of a counter that is a at its first value and b at its second.
func stepping(a, b *expr.Expr, counter *expr.Var) *expr.Expr {
	step := b.Low - a.Low
	if step == 0 {
		return a
	}
	offset, size := a.Low-step*counter.Low, expr.Number(max(step, -step))
	if b.Is(size.Low) {
		size = b // which may have a name
	}
	multiple := expr.Make(syntax.Times, counter.Read(), size)
	switch {
	case step < 0:
		return expr.Make(syntax.Minus, expr.Number(offset), multiple)
	case offset < 0:
		return expr.Make(syntax.Minus, multiple, expr.Number(-offset))
	}
	return expr.Make(syntax.Plus, multiple, expr.Number(offset))
}

// rollRuns returns sketches with each run rolled that is worth it, and whether there was one.
func rollRuns(op syntax.Op, sketches []*sketch) (trees []*expr.Expr, found bool) {
	for len(sketches) > 0 {
		if length := run(sketches); length >= manyTerms || length > 1 && (op == loopOp || sketches[0].Length(longTerm) == longTerm) {
			trees, sketches, found = append(trees, rolled(op, sketches[:length])), sketches[length:], true
		} else {
			trees, sketches = append(trees, sketches[0].Expr), sketches[1:]
		}
	}
	return trees, found
}

// rollStatements keeps the order of statements. Each round rolls one more dimension.
func rollStatements(statements []*expr.Expr) []*expr.Expr {
	for found := true; found; {
		sketches := make([]*sketch, len(statements))
		for i, s := range statements {
			sketches[i] = newSketch(s)
		}
		statements, found = rollRuns(loopOp, sketches)
	}
	return extendLoops(statements)
}

// rollTerms returns e with like terms of conjunctions, disjunctions and sums as reductions.
func rollTerms(e *expr.Expr) *expr.Expr {
	if reduction, reduces := reductions[e.Op]; reduces {
		terms := termsOf(e, e.Op)
		for i, term := range terms {
			terms[i] = rollTerms(term)
		}
		for fewer, found := rollAlike(reduction, terms); found; fewer, found = rollAlike(reduction, terms) {
			terms = fewer
		}
		return expr.Make(e.Op, terms...)
	}
	args := make([]*expr.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = rollTerms(arg)
	}
	return e.With(args)
}

func termsOf(e *expr.Expr, op syntax.Op) (terms []*expr.Expr) {
	if e.Op != op {
		return []*expr.Expr{e}
	}
	for _, arg := range e.Args {
		terms = append(terms, termsOf(arg, op)...)
	}
	return terms
}

// rollAlike brings like terms together, and rolls their runs.
func rollAlike(op syntax.Op, terms []*expr.Expr) ([]*expr.Expr, bool) {
	sketches, firsts := make([]*sketch, len(terms)), make(map[string]int)
	for i, term := range slices.Backward(terms) {
		sketches[i] = newSketch(term)
		firsts[sketches[i].shape] = i
	}
	slices.SortStableFunc(sketches, func(a, b *sketch) int { return firsts[a.shape] - firsts[b.shape] })
	return rollRuns(op, sketches)
}
