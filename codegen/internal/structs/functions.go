package structs

import (
	"slices"

	"bcnc/internal/emit/lift"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/simplify"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// This file states what each function does, as formulas. It takes the model's own words
// where there are any, else words that package lift finds, and else the gates themselves.

// A claim is what a function does, and the verified gates that it must agree with.
type claim struct {
	sets   []setting
	result *expr.Expr // nil if it returns nothing
	wanted circuit.Lit
	care   []circuit.Lit // where it must, besides the ranges

	verbatim bool // the result is the wanted gates, and must be printed in their order

	// simultaneous is set if each value is computed from the fields as they were.
	// Otherwise a value reads what earlier settings have set.
	simultaneous bool

	// raw holds the variables that may be beyond their ranges, as variables with bits for
	// every value of their types.
	raw map[*expr.Var]*expr.Var
}

// A setting gives a variable a value, which must be the one with the wanted bits.
type setting struct {
	*expr.Var
	value  *expr.Expr
	wanted []circuit.Lit
}

// gates returns functions as they are, and literals that have the same gates.
func (g *generator) gates(roots ...circuit.Lit) ([]*expr.Expr, []circuit.Lit) {
	cone := simplify.Cone(g.Circuit.Cone(roots...))
	return g.Verbatim(cone), cone.Build(g.Circuit, circuit.Substitution{}.Of)
}

// fill gives the settings that have no value yet that of their gates.
func (g *generator) fill(sets []setting) {
	var roots []circuit.Lit
	for _, s := range sets {
		if s.value == nil {
			roots = append(roots, s.wanted...)
		}
	}
	bits, roots := g.gates(roots...)
	for i := range sets {
		if s, width := &sets[i], len(sets[i].wanted); s.value == nil {
			s.value, s.wanted, bits, roots = s.Clamp(lift.Weigh(s.Var, bits[:width])), roots[:width], bits[width:], roots[width:]
		}
	}
}

// worthSaying reports whether a formula for roots reads better than their gates. That of
// exclusive ors, as a sum of products, does not.
func (g *generator) worthSaying(e *expr.Expr, roots ...circuit.Lit) bool {
	if e == nil || len(roots) > 1 || slices.ContainsFunc(expr.Reads(e), func(v *expr.Var) bool { return !v.Boolean }) {
		return e != nil
	}
	most := 3 * (g.Circuit.Cone(roots...).Size() + 1) / 2
	return e.Length(most+1) <= most
}

// condition returns the claim that a function tests value.
func (g *generator) condition(value circuit.Lit, verbatim bool, care ...circuit.Lit) *claim {
	c := &claim{wanted: value, care: care, verbatim: verbatim}
	if !verbatim {
		c.result = printer.Expression(g.Model, value, care...)
	}
	if !g.worthSaying(c.result, value) {
		formulas, roots := g.gates(value)
		c.result, c.wanted = formulas[0], roots[0]
	}
	return c
}

// stated returns the model's words for the conjunction of conditions, or nil.
func (g *generator) stated(conditions []circuit.Lit) *expr.Expr {
	terms := make([]*expr.Expr, len(conditions))
	for i, condition := range conditions {
		if terms[i] = g.Stated(condition); terms[i] == nil {
			return nil
		}
	}
	return expr.And(terms...)
}

// checkRanges returns the claim that a function tests the ranges of vars.
func (g *generator) checkRanges(vars []*expr.Var) *claim {
	c := &claim{raw: make(map[*expr.Var]*expr.Var), wanted: circuit.True}
	var terms []*expr.Expr
	for _, v := range vars {
		raw := g.unchecked(v)
		if raw == v {
			continue
		}
		raw.Bits, c.raw[v] = g.Circuit.NewVars(raw.Width()), raw
		terms = append(terms, expr.Make(syntax.AtLeast, raw.Read(), expr.Number(v.Low)), expr.Make(syntax.AtMost, raw.Read(), v.Number(v.High)))
		c.wanted = g.Circuit.And(c.wanted, g.Gates.Holds(expr.Make(syntax.Equal, raw.Read(), v.Clamp(raw.Read()))))
	}
	c.result = expr.And(terms...)
	return c
}

func (g *generator) inRange(bool) *claim {
	return g.checkRanges(slices.Concat(g.Model.Sensors, g.Stored))
}

func (g *generator) inRegion(verbatim bool) *claim {
	return g.condition(g.feedback.CallableStates(), verbatim)
}

func (g *generator) ready(verbatim bool) *claim {
	if f := g.feedback; f.Region != f.CallableStates() {
		return g.condition(f.Region, verbatim, f.CallableStates())
	}
	return &claim{result: expr.Constant(true), wanted: circuit.True}
}

func (g *generator) referencesInRange(bool) *claim {
	return g.checkRanges(g.Model.References)
}

func (g *generator) requested(verbatim bool) *claim {
	wanted := g.Circuit.AndAll(g.Requested(g.feedback.V)...)
	if words := g.stated(g.Request); words != nil && !verbatim {
		return &claim{result: words, wanted: wanted}
	}
	return g.condition(wanted, verbatim)
}

func (g *generator) assumed(verbatim bool) *claim {
	wanted := g.assumable.Holds
	if words := g.stated(g.Assume); words != nil && !verbatim && g.hiddenIn(words) == nil {
		return &claim{result: words, wanted: wanted}
	}
	return g.condition(wanted, verbatim, g.feedback.CallableStates())
}

func (g *generator) decide(verbatim bool) *claim {
	c, rest := &claim{care: g.Called(g.feedback)}, g.feedback.K
	rules := make([]*expr.Expr, len(g.Controls))
	if !verbatim {
		rules = printer.Expressions(g.feedback, g.Model)
	}
	for i, input := range g.Controls {
		s := setting{Var: input, wanted: rest[:len(input.Bits)]}
		if rest = rest[len(input.Bits):]; g.worthSaying(rules[i], s.wanted...) {
			s.value = input.Clamp(rules[i])
		}
		c.sets = append(c.sets, s)
	}
	g.fill(c.sets)
	return c
}

func (g *generator) rest(bool) *claim { return g.constants(g.Controls) }

func (g *generator) forget(bool) *claim { return g.constants(g.Stored) }

// constants returns the claim that a function sets each of vars to its value nearest 0.
func (g *generator) constants(vars []*expr.Var) *claim {
	c := new(claim)
	for _, v := range vars {
		value := expr.Number(lift.Rest(v))
		c.sets = append(c.sets, setting{v, value, g.Gates.Code(value, v.Low, len(v.Bits))})
	}
	return c
}

// remember steps the memory even when a check has failed, so its arithmetic allows for
// every value that a field can hold, and what it stores is always in range.
func (g *generator) remember(verbatim bool) *claim {
	c, ruled := &claim{simultaneous: true}, circuit.Substitution{}.Bind(g.X, g.Rules())
	for _, v := range g.Stored {
		s := setting{Var: v, wanted: ruled.All(v.Bits)}
		if !verbatim {
			s.value = g.Rule(v, s.wanted)
		}
		c.sets = append(c.sets, s)
	}
	g.fill(c.sets)

	raw := make(map[*expr.Var]*expr.Var)
	for _, v := range slices.Concat(g.Model.Sensors, g.Stored) {
		raw[v] = g.unchecked(v)
	}
	reading := func(read func(v *expr.Var) *expr.Expr) func(*expr.Expr) *expr.Expr {
		return expr.Rewriter(func(e *expr.Expr) *expr.Expr {
			if e.Op == syntax.Name && raw[e.Var] != nil {
				return read(e.Var)
			}
			return nil
		})
	}
	rewrite := reading(func(v *expr.Var) *expr.Expr { return raw[v].Read() })
	if slices.ContainsFunc(c.sets, func(s setting) bool { return isUnbounded(rewrite(s.value)) }) {
		rewrite = reading(func(v *expr.Var) *expr.Expr { return v.Clamp(raw[v].Read()) })
	}
	for i, s := range c.sets {
		c.sets[i].value = stored(s.Var, raw[s.Var], rewrite(s.value))
	}
	return c
}

func isUnbounded(e *expr.Expr) (found bool) {
	expr.Walk(func(part *expr.Expr) { found = found || part.Interval == expr.Unbounded }, e)
	return found
}

// stored returns value clamped to the range of v, which value reads as raw. Each branch
// is clamped by itself, and a count is guarded instead: "if (n < LIMIT) n++".
func stored(v, raw *expr.Var, value *expr.Expr) *expr.Expr {
	isOwn := func(e *expr.Expr) bool { return e.Op == syntax.Name && e.Var == raw }
	switch op, args := value.Op, value.Args; {
	case v.Boolean:
		return expr.Truth(value)
	case isOwn(value):
		return value
	case op == syntax.Choose:
		return expr.Make(op, args[0], stored(v, raw, args[1]), stored(v, raw, args[2]))
	case op == syntax.Min && args[1].Is(v.High), op == syntax.Max && args[1].Is(v.Low):
		return stored(v, raw, args[0])
	case (op == syntax.Plus || op == syntax.Minus) && isOwn(args[0]) && (args[1].Is(1) || args[1].Boolean):
		room := expr.Make(syntax.Less, args[0], v.Number(v.High))
		if op == syntax.Minus {
			room = expr.Make(syntax.Greater, args[0], expr.Number(v.Low))
		}
		return expr.Make(syntax.Choose, expr.And(args[1], room), expr.Make(op, args[0], expr.Number(1)), args[0])
	}
	return v.Clamp(value)
}
