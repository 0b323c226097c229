package lift

import (
	"cmp"
	"slices"

	"bcnc/internal/front/syntax"
	"bcnc/internal/model/expr"
)

// A formula is a cover with its common bounds factored out.
type formula struct {
	*expr.Expr
	cost  int
	order int // of its first feature
}

// factor returns the disjunction of cubes, or its negation. It takes out the bound that
// most cubes share, again and again, which is the literal factoring of logic synthesis.
func factor(cubes []cube, negated bool) formula {
	if areOpposite(cubes) {
		a, b := cubes[0][0].formula(negated), cubes[0][1].formula(false)
		op := syntax.Iff
		if a.Op == syntax.Not {
			a.Expr, op = a.Args[0], syntax.Xor
		}
		if b.Op == syntax.Not {
			b.Expr, op = b.Args[0], syntax.Iff+syntax.Xor-op
		}
		return join(op, a, b)
	}
	some, all := syntax.Or, syntax.And
	if negated {
		some, all = all, some
	}
	var terms []formula
	for len(cubes) > 0 {
		if slices.ContainsFunc(cubes, func(c cube) bool { return len(c) == 0 }) {
			return formula{Expr: expr.Constant(!negated)}
		}
		shared := commonest(cubes)
		var with, without []cube
		for _, c := range cubes {
			if at := slices.Index(c, shared); at >= 0 {
				with = append(with, slices.Delete(slices.Clone(c), at, at+1))
			} else {
				without = append(without, c)
			}
		}
		terms, cubes = append(terms, join(all, shared.formula(negated), factor(with, negated))), without
	}
	slices.SortStableFunc(terms, func(a, b formula) int {
		return cmp.Or(cmp.Compare(len(a.Terms(all)), len(b.Terms(all))), a.order-b.order)
	})
	return join(some, terms...)
}

// areOpposite reports whether cubes are "A & B" and "!A & !B", which say that A equals B.
func areOpposite(cubes []cube) bool {
	return len(cubes) == 2 && len(cubes[0]) == 2 && slices.EqualFunc(cubes[0], cubes[1], func(a, b bound) bool {
		return a.feature == b.feature && a.value.Boolean && a.low != b.low
	})
}

func commonest(cubes []cube) (best bound) {
	counts := make(map[bound]int)
	for _, c := range cubes {
		for _, b := range c {
			if counts[b]++; counts[b] > counts[best] || counts[b] == counts[best] && b.order < best.order {
				best = b
			}
		}
	}
	return best
}

func join(op syntax.Op, terms ...formula) (joined formula) {
	args := make([]*expr.Expr, len(terms))
	for i, term := range terms {
		args[i], joined.cost = term.Expr, joined.cost+term.cost
	}
	if joined.Expr = expr.Make(op, args...); len(terms) > 0 {
		joined.order = terms[0].order
	}
	return joined
}

// formula returns b, or its negation, as comparisons.
func (b bound) formula(negated bool) formula {
	low, high := b.value.Low+b.low, b.value.Low+b.high
	var e *expr.Expr
	switch {
	case b.low == b.high:
		e = b.compare(syntax.Equal, low)
	case b.low == 1 && b.high == b.span() && b.less == nil:
		e = b.compare(syntax.NotEqual, low-1)
	case b.low == 0 && b.high == b.span()-1 && b.less == nil:
		e = b.compare(syntax.NotEqual, high+1)
	case negated:
		e, negated = expr.Or(b.compare(syntax.AtMost, low-1), b.compare(syntax.AtLeast, high+1)), false
	default:
		e = expr.And(b.compare(syntax.AtLeast, low), b.compare(syntax.AtMost, high))
	}
	if negated {
		e = expr.Not(e)
	}
	return formula{e, b.cost(), b.order}
}
