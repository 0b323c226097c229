package expr

import "bcnc/internal/front/syntax"

// With returns e over other operands.
func (e *Expr) With(args []*Expr) *Expr {
	switch {
	case len(args) == 0:
		return e
	case e.Op == syntax.Element:
		return e.Var.Read(args...)
	case e.Op.IsReduction():
		return Reduce(e.Op, e.Var, args[0], args[1], args[2])
	}
	return Make(e.Op, args...)
}

// Rewriter returns a function that rebuilds formulas, and the lets that they read.
// Where replace gives a part another formula, that is taken as it is; where it
// gives nil, the part is rebuilt from its operands. Shared parts stay shared.
func Rewriter(replace func(*Expr) *Expr) func(*Expr) *Expr {
	done, lets := make(map[*Expr]*Expr), make(map[*Var]*Var)
	var rewrite func(e *Expr) *Expr
	rewrite = func(e *Expr) *Expr {
		result := done[e]
		if result != nil {
			return result
		}
		switch result = replace(e); {
		case result != nil:
		case e.Op == syntax.Name && e.Var.Value != nil:
			if lets[e.Var] == nil {
				lets[e.Var] = Let(e.Var.Name, rewrite(e.Var.Value))
			}
			result = lets[e.Var].Read()
		default:
			args := make([]*Expr, len(e.Args))
			for i, arg := range e.Args {
				args[i] = rewrite(arg)
			}
			result = e.With(args)
		}
		done[e] = result
		return result
	}
	return rewrite
}

// Walk visits each part of roots once, after its operands. The value of a let counts
// as the operand of its name.
func Walk(visit func(*Expr), roots ...*Expr) {
	seen := make(map[*Expr]bool)
	var walk func(e *Expr)
	walk = func(e *Expr) {
		if seen[e] {
			return
		}
		if seen[e] = true; e.Op == syntax.Name && e.Var.Value != nil {
			walk(e.Var.Value)
		}
		for _, arg := range e.Args {
			walk(arg)
		}
		visit(e)
	}
	for _, root := range roots {
		walk(root)
	}
}

// Reads returns the variables and lets that roots read, each after those that it reads.
func Reads(roots ...*Expr) (vars []*Var) {
	seen := make(map[*Var]bool)
	Walk(func(e *Expr) {
		if e.Var != nil && !e.Op.IsReduction() && !seen[e.Var] {
			seen[e.Var], vars = true, append(vars, e.Var)
		}
	}, roots...)
	return vars
}

// Length returns how many names and constants it takes to write e, but at most most.
func (e *Expr) Length(most int) int {
	if len(e.Args) == 0 || e.Op == syntax.Element {
		return min(1, most)
	}
	length := 0
	for _, arg := range e.Args {
		if length < most {
			length += arg.Length(most - length)
		}
	}
	return length
}
