package structs

import (
	"maps"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/expr"
)

// This file lets a loop start earlier. Where each element yields to all before it, the
// first few rules have too few terms to be alike, though they are passes of the same loop.

// extendLoops returns statements with those taken into a loop that are its earlier passes.
func extendLoops(statements []*expr.Expr) (kept []*expr.Expr) {
	for _, s := range statements {
		for len(kept) > 0 {
			longer := extended(s, kept[len(kept)-1])
			if longer == nil {
				break
			}
			s, kept = longer, kept[:len(kept)-1]
		}
		kept = append(kept, s)
	}
	return kept
}

// extended returns one loop that does what an assignment and then a loop do, or nil.
func extended(loop, before *expr.Expr) *expr.Expr {
	if loop.Op != loopOp || loop.Args[2].Op != assignOp || before.Op != assignOp {
		return nil
	}
	counter := &expr.Var{Interval: interval.Interval{Low: loop.Var.Low - 1, High: loop.Var.High}}
	values := map[*expr.Var]int64{loop.Var: counter.Low}
	for k, side := range loop.Args[2].Args {
		if unrolled(side, values).String() != unrolled(before.Args[k], values).String() {
			return nil
		}
	}
	body := withLeaves(loop.Args[2], func(leaf *expr.Expr) *expr.Expr {
		if leaf.Var == loop.Var {
			return counter.Read()
		}
		return leaf
	})
	// A part that the new pass does not need is still computed, and must stay in bounds.
	if !maps.Equal(operandRanges(body), operandRanges(loop, before)) {
		return nil
	}
	return bind(loopOp, counter, expr.Number(counter.Low), loop.Args[1], body)
}

// unrolled returns a formula without reductions, at the given values of its counters.
func unrolled(e *expr.Expr, values map[*expr.Var]int64) *expr.Expr {
	if value, isCounter := values[e.Var]; isCounter && e.Op == syntax.Name {
		return expr.Number(value)
	}
	for op, reduction := range reductions {
		if e.Op == reduction {
			terms, last := []*expr.Expr{expr.Constant(op == syntax.And)}, unrolled(e.Args[1], values).Low
			for values[e.Var] = unrolled(e.Args[0], values).Low; values[e.Var] <= last; values[e.Var]++ {
				terms = append(terms, unrolled(e.Args[2], values))
			}
			return expr.Make(op, terms...)
		}
	}
	args := make([]*expr.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = unrolled(arg, values)
	}
	return e.With(args)
}

// An operand is one index of an array or, without an array, one side of the divisions.
type operand struct {
	array    *expr.Var
	position int
}

// operandRanges returns bounds on the operands in trees that code cannot take at every value.
func operandRanges(trees ...*expr.Expr) map[operand]interval.Interval {
	ranges := make(map[operand]interval.Interval)
	expr.Walk(func(e *expr.Expr) {
		for k, arg := range e.Args {
			if at := (operand{e.Var, k}); e.Op == syntax.Element || e.Op == syntax.Divide || e.Op == syntax.Modulo {
				if _, seen := ranges[at]; !seen {
					ranges[at] = arg.Interval
				}
				ranges[at] = ranges[at].Union(arg.Interval)
			}
		}
	}, trees...)
	return ranges
}
