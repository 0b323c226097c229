package lift

import (
	"cmp"
	"slices"

	"bcnc/internal/front/syntax"
	"bcnc/internal/model/expr"
)

// This file gathers the vocabulary of a cover: the values that its literals may bound.

// What a literal costs its reader. A comparison that the model makes wins over one that
// differs only in don't-cares. A let wins over two variables, but not over one. A sum loses
// to two variables, since "A + B == 0" is a riddle for "A == 0 & B == 0".
const (
	statedCost   = 9
	variableCost = 10
	letCost      = 11
	equalityCost = 11
	inputCost    = 12
	arrivalCost  = 15
	pairCost     = 24
)

const (
	// maxPhraseLength is the most names and constants in a phrase.
	maxPhraseLength = 12

	// maxEnumerated is the most values of an integer that are likely to be names for
	// cases, and so read best in tests for equality.
	maxEnumerated = 9

	// maxPaired is the most integers among which sums and differences are tried, and
	// maxFactors the most multiples of each.
	maxPaired  = 4
	maxFactors = 3
)

// A phrase is a Boolean or an integer that a condition may mention.
type phrase struct {
	value *expr.Expr
	reads []*expr.Var // the variables, through any let
	cost  int
	rank  rank

	// less is set if value is a difference, which reads better as a comparison of two sides.
	less *expr.Expr
}

func (m *Model) newPhrase(value *expr.Expr, cost int) *phrase {
	ph := &phrase{value: value, reads: m.variablesOf(value), cost: cost}
	for value.Op != syntax.Name {
		value = value.Args[slices.IndexFunc(value.Args, func(arg *expr.Expr) bool { return arg.Op != syntax.Number })]
	}
	ph.rank = m.ranks[value.Var]
	return ph
}

// variablesOf is expr.Reads without the lets. It goes through each let only once in all,
// since a model may have thousands that read each other.
func (m *Model) variablesOf(value *expr.Expr) (vars []*expr.Var) {
	visited, listed := make(map[*expr.Expr]bool), make(map[*expr.Var]bool)
	var visit func(e *expr.Expr)
	visit = func(e *expr.Expr) {
		if visited[e] {
			return
		}
		visited[e] = true
		for _, arg := range e.Args {
			visit(arg)
		}
		if e.Var == nil || e.Op.IsReduction() {
			return
		}
		read := []*expr.Var{e.Var}
		if e.Var.Value != nil {
			if m.letReads[e.Var] == nil {
				m.letReads[e.Var] = m.variablesOf(e.Var.Value)
			}
			read = m.letReads[e.Var]
		}
		for _, v := range read {
			if !listed[v] {
				listed[v], vars = true, append(vars, v)
			}
		}
	}
	visit(value)
	return vars
}

// compare returns a test of ph against a constant.
func (ph *phrase) compare(op syntax.Op, bound int64) *expr.Expr {
	if ph.less == nil && ph.value.Op == syntax.Name {
		return expr.Make(op, ph.value, ph.value.Var.Number(bound))
	} else if ph.less == nil {
		return expr.Make(op, ph.value, expr.Number(bound))
	}
	// Of a strict and a weak comparison, take the one with the rounder constant.
	step := int64(1)
	if ph.less.Op == syntax.Times {
		step = ph.less.Args[1].Low
	}
	rounder := func(other int64) bool { return other == 0 || bound%step != 0 && other%step == 0 }
	if op == syntax.AtLeast && rounder(bound-1) {
		op, bound = syntax.Greater, bound-1
	} else if op == syntax.AtMost && rounder(bound+1) {
		op, bound = syntax.Less, bound+1
	}
	side := plus(ph.less, bound)
	if step > 1 && bound%step == 0 {
		side = expr.Make(syntax.Times, plus(ph.less.Args[0], bound/step), ph.less.Args[1])
	}
	return expr.Make(op, ph.value.Args[0], side)
}

func plus(e *expr.Expr, constant int64) *expr.Expr {
	if constant < 0 {
		return expr.Make(syntax.Minus, e, expr.Number(-constant))
	}
	return expr.Make(syntax.Plus, e, expr.Number(constant))
}

// collectPhrases finds the lets and comparisons of the model, and adds whether each output
// has arrived. One that reads an input cannot help to choose that input, but its value with
// all inputs at rest often does.
func (m *Model) collectPhrases() {
	m.phrases = make(map[*expr.Var][]*phrase)
	m.rank(slices.DeleteFunc(expr.Reads(m.written.Phrases...), func(v *expr.Var) bool { return v.Value == nil }))
	unseen := make(map[*expr.Var]bool) // by the controller
	for _, v := range slices.Concat(m.Controls, m.Hidden) {
		unseen[v] = true
	}
	readsUnseen := make(map[*expr.Expr]bool)
	var atRest func(*expr.Expr) *expr.Expr
	atRest = expr.Rewriter(func(e *expr.Expr) *expr.Expr {
		switch {
		case !readsUnseen[e]:
			return e
		case e.Op != syntax.Name:
			return nil
		case e.Var.Value != nil:
			return atRest(e.Var.Value)
		}
		return expr.Number(Rest(e.Var))
	})

	known := make(map[string]bool)
	add := func(value *expr.Expr, cost int) {
		value = atRest(value)
		length := value.Length(maxPhraseLength + 1)
		if value.Op == syntax.Number || value.Op == syntax.Name && value.Var.Value == nil || length > maxPhraseLength || m.effort <= 0 {
			return
		}
		if ph, key := m.newPhrase(value, cost+max(length-2, 0)*variableCost/4), value.String(); !known[key] {
			known[key], m.phrases[ph.reads[0]] = true, append(m.phrases[ph.reads[0]], ph)
			m.effort -= int64(len(ph.reads))
		}
	}
	expr.Walk(func(e *expr.Expr) {
		isLet := e.Op == syntax.Name && e.Var.Value != nil
		readsUnseen[e] = unseen[e.Var] || isLet && readsUnseen[e.Var.Value] || slices.ContainsFunc(e.Args, func(arg *expr.Expr) bool { return readsUnseen[arg] })
		switch {
		case isLet && e.Var.Value.Op == syntax.Name, e.Boolean && readsUnseen[e]:
		case isLet:
			add(e, letCost)
		case e.Op.IsComparison() && e.Args[1].Op == syntax.Number:
			add(e, statedCost)
			add(e.Args[0], variableCost)
		case e.Op.IsComparison():
			add(e, letCost+1)
		case e.Op == syntax.Times || e.Op == syntax.Divide:
			factor := e.Args[slices.IndexFunc(e.Args, func(arg *expr.Expr) bool { return arg.Op == syntax.Number || arg == e.Args[1] })]
			if factor.IsPoint() && factor.Low > 1 && len(m.factors) < maxFactors && !slices.ContainsFunc(m.factors, func(f *expr.Expr) bool { return f.Is(factor.Low) }) {
				m.factors = append(m.factors, factor)
			}
		}
	}, m.written.Phrases...)

	for _, reference := range m.References {
		if state := m.Scope.Signals[reference.Name]; state != nil && state.Boolean {
			arrived := m.newPhrase(expr.Make(syntax.Equal, state.Read(), reference.Read()), arrivalCost)
			m.phrases[state] = append(m.phrases[state], arrived)
		}
	}
}

// plainPhrases returns the model's phrases that read only vars, and a test for each
// value of an integer that has few.
func (m *Model) plainPhrases(vars []*expr.Var) (phrases []*phrase) {
	for _, v := range vars {
		for _, ph := range m.phrases[v] {
			if readsOnly(ph.reads, vars) {
				phrases = append(phrases, ph)
			}
		}
		for value := v.Low + 1; value < v.High && v.High-v.Low < maxEnumerated; value++ {
			phrases = append(phrases, m.newPhrase(expr.Make(syntax.Equal, v.Read(), expr.Number(value)), equalityCost))
		}
	}
	return phrases
}

// partsOf returns the long conjunctions and disjunctions within a rule that read only vars.
// Where each element yields to all before it, the next rule is one of them and a little more.
// They cost what they take to write, so they only shorten the search.
func (m *Model) partsOf(rule *expr.Expr, vars []*expr.Var) (phrases []*phrase) {
	if rule == nil || rule.Op != syntax.And && rule.Op != syntax.Or {
		return nil
	}
	for _, part := range rule.Args {
		if length := part.Length(maxVariables); length > 3 && (part.Op == syntax.And || part.Op == syntax.Or) {
			if ph := m.newPhrase(part, length*variableCost); readsOnly(ph.reads, vars) {
				phrases = append(phrases, ph)
			}
			phrases = append(phrases, m.partsOf(part, vars)...)
		}
	}
	return phrases
}

func readsOnly(reads, vars []*expr.Var) bool {
	return !slices.ContainsFunc(reads, func(v *expr.Var) bool { return !slices.Contains(vars, v) })
}

// pairPhrases returns the sums and differences of two or three integers, and the
// differences between one and a multiple of another.
func (m *Model) pairPhrases(integers []*expr.Var) (phrases []*phrase) {
	integers = slices.SortedStableFunc(slices.Values(integers), func(a, b *expr.Var) int { return cmp.Compare(m.ranks[a].array, m.ranks[b].array) })
	difference := func(a, b *expr.Expr, cost int) {
		if value := expr.Make(syntax.Minus, a, b); value.Interval != expr.Unbounded {
			ph := m.newPhrase(value, cost)
			ph.less, phrases = b, append(phrases, ph)
		}
	}
	for i, a := range integers {
		for j, b := range integers {
			if i < j {
				sum := expr.Make(syntax.Plus, a.Read(), b.Read())
				difference(a.Read(), b.Read(), pairCost)
				phrases = append(phrases, m.newPhrase(sum, pairCost+1))
				for _, c := range integers {
					if c != a && c != b {
						difference(sum, c.Read(), pairCost+variableCost+2)
					}
				}
			}
			for _, factor := range m.factors {
				if i != j && (a.High-a.Low)/factor.Low >= (b.High-b.Low)/2 {
					difference(a.Read(), expr.Make(syntax.Times, b.Read(), factor), pairCost+1)
				}
			}
		}
	}
	return phrases
}
