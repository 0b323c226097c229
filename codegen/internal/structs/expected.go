package structs

import (
	"slices"

	"bcnc/internal/emit/lift"
	"bcnc/internal/emit/monitor"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// This file states the test of a step against the model: each state must have the value
// of its rule, for some disturbances that meet the assumptions.

const (
	// maxTried is the most values of disturbances that one loop nest tries at run time.
	maxTried = 256

	// The formula in such a loop is one statement, so it has at most so many names and
	// constants, and nests at most so deep.
	maxTriedLength = 2000
	maxTriedDepth  = 48

	// Past maxRewordedGates for one group of disturbances, the whole test is written as its
	// gates. Words around so many would not be read, and would take seconds to prove.
	maxRewordedGates = 1000
)

// states returns the sensors that are no externals, now and a step later.
func (g *generator) states() (now, next []*expr.Var) {
	count := len(g.next) - len(g.Variables(g.Externals))
	return g.Model.Sensors[:count], g.next[:count]
}

func (g *generator) stepInRange(bool) *claim {
	_, next := g.states()
	return g.checkRanges(slices.Concat(g.Controls, next))
}

// later returns the bits of the state a step later. Those of the memory stay as they are.
func (g *generator) later() []circuit.Lit {
	now, next := g.states()
	bits := circuit.Substitution{}
	for i, state := range now {
		bits.Bind(state.Bits, next[i].Bits)
	}
	return bits.All(g.X)
}

func (g *generator) allowed(verbatim bool) *claim {
	if conditions := g.stepConditions(); !verbatim && g.allowable.Lenient == nil && !slices.Contains(conditions, nil) {
		if words := g.forSome(conditions); words != nil {
			return &claim{result: words, wanted: g.allowable.Holds}
		}
	}
	return g.condition(g.allowable.Holds, true)
}

// stepConditions returns what a step must meet, with nil for what the model has no words for.
func (g *generator) stepConditions() (conditions []*expr.Expr) {
	for _, assumption := range g.Assume {
		conditions = append(conditions, g.Stated(assumption))
	}
	now, next := g.states()
	ruled := circuit.Substitution{}.Bind(g.X, g.Rules())
	moves, followers := expr.Number(0), []*expr.Expr(nil)
	for i, state := range now {
		rule := g.Rule(state, ruled.All(state.Bits))
		if rule == nil {
			return []*expr.Expr{nil}
		}
		follows := expr.Make(syntax.Equal, next[i].Read(), state.Clamp(rule))
		if g.Async != nil {
			stays := expr.Make(syntax.Equal, next[i].Read(), state.Read())
			moves, followers = expr.Make(syntax.Plus, moves, expr.Not(stays)), append(followers, follows)
			follows = expr.Or(stays, follows)
		}
		conditions = append(conditions, follows)
	}
	if followers != nil { // one state moves at most, and some state takes its rule's value
		conditions = append(conditions, expr.Make(syntax.AtMost, moves, expr.Number(1)), expr.Or(followers...))
	}
	return conditions
}

// hiddenIn returns the disturbances that e reads.
func (g *generator) hiddenIn(e *expr.Expr) (hidden []*expr.Var) {
	for _, v := range expr.Reads(e) {
		if _, placed := g.places[v]; v.Value == nil && !placed {
			hidden = append(hidden, v)
		}
	}
	return hidden
}

// forSome returns that some disturbances meet all of conditions. Those that share none
// are tested apart. It returns nil if some are too entangled.
func (g *generator) forSome(conditions []*expr.Expr) *expr.Expr {
	groups := [][]*expr.Expr{conditions}
	if len(g.Hidden) > 0 {
		groups = lift.Linked(conditions, g.hiddenIn)
	}
	terms := make([]*expr.Expr, len(groups))
	for i, group := range groups {
		all := expr.And(group...)
		if terms[i] = g.tryEach(all); terms[i] == nil {
			some := monitor.ForSome(g.Plant, []circuit.Lit{g.Gates.Holds(all)}, []string{"the step"})
			if some.Lenient != nil || g.Circuit.Cone(some.Holds).Size() > maxRewordedGates {
				return nil
			}
			terms[i] = g.condition(some.Holds, false).result
		}
	}
	return expr.And(terms...)
}

// tryEach returns loops that try each value of the disturbances in a condition, or nil
// if they are too many.
func (g *generator) tryEach(condition *expr.Expr) *expr.Expr {
	hidden := g.hiddenIn(condition)
	if hidden == nil {
		return condition
	}
	counters, values := make(map[*expr.Var]*expr.Var), int64(1)
	for _, w := range hidden {
		if values *= w.High - w.Low + 1; values > maxTried {
			return nil
		}
		counters[w] = &expr.Var{Name: w.Name, Interval: interval.Interval{Low: w.Low, High: w.High}}
	}
	// A let is computed before any loop, so one that reads a disturbance is spelt out.
	varies := make(map[*expr.Expr]bool)
	expr.Walk(func(e *expr.Expr) {
		varies[e] = counters[e.Var] != nil || e.Var != nil && varies[e.Var.Value] || slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return varies[arg] })
	}, condition)
	var rewrite func(*expr.Expr) *expr.Expr
	rewrite = expr.Rewriter(func(e *expr.Expr) *expr.Expr {
		switch {
		case !varies[e]:
			return e
		case e.Op != syntax.Name:
			return nil
		case e.Var.Value != nil:
			return rewrite(e.Var.Value)
		case e.Boolean:
			return expr.Make(syntax.Equal, counters[e.Var].Read(), expr.Number(1))
		}
		return counters[e.Var].Read()
	})
	if condition = rewrite(condition); condition.Length(maxTriedLength) == maxTriedLength || depth(condition) > maxTriedDepth {
		return nil
	}
	for _, w := range slices.Backward(hidden) {
		condition = expr.Reduce(syntax.Any, counters[w], expr.Number(w.Low), expr.Number(w.High), condition)
	}
	return condition
}

func depth(e *expr.Expr) (most int) {
	for _, arg := range e.Args {
		most = max(most, depth(arg)+1)
	}
	return most
}
