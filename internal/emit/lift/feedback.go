package lift

import (
	"iter"
	"slices"

	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
)

// maxEarlier is how many of the inputs before it a rule may read.
const maxEarlier = 64

// Called returns conditions that hold whenever f is called as its contract says: in
// the region or the start-up, with a request, and under those assumptions that read
// no disturbance. Every variable is then in its range, too.
func (m *Model) Called(f *plant.Feedback) []circuit.Lit {
	hidden := make(map[circuit.Lit]bool, len(m.W))
	for _, w := range m.W {
		hidden[w] = true
	}
	cone := m.Circuit.Cone(m.Assume...)
	reads := cone.Reading(func(v circuit.Lit) bool { return hidden[v] })
	conditions := append(m.Requested(f.V), f.CallableStates())
	for i, root := range cone.Roots {
		if !reads[root.Node()] {
			conditions = append(conditions, m.Assume[i])
		}
	}
	return conditions
}

// Feedback yields a rule for each of Controls that gives what f does wherever it is
// Called. A rule may read the inputs before its own. It is nil if none was found.
func (m *Model) Feedback(f *plant.Feedback) iter.Seq[*expr.Expr] {
	return func(yield func(*expr.Expr) bool) {
		care, rest := m.Care(m.Called(f)...), f.K
		var rule *expr.Expr
		var earlier []answer
		for i, input := range m.Controls {
			bits := rest[:len(input.Bits)]
			q := question{given: circuit.True, care: care, index: m.ranks[input].index, earlier: earlier[max(0, len(earlier)-maxEarlier):]}
			if i > 0 && m.ranks[m.Controls[i-1]].array == m.ranks[input].array {
				q.previous = rule
			}
			if rest = rest[len(bits):]; input.Boolean {
				q.value = bits[0]
				if rule = m.ask(q); rule == nil {
					rule = m.inParts(q)
				}
			} else {
				rule = m.cases(input, bits, q)
			}
			if !yield(rule) {
				return
			}
			if m.failures < maxFailures {
				earlier = append(earlier, answer{input, bits, m.variables(m.Circuit.Support(bits...))})
			}
		}
	}
}

// inParts answers a question about a conjunction or a disjunction a part at a time, or
// gives nil. That serves a rule that asks something of each of very many elements.
func (m *Model) inParts(q question) *expr.Expr {
	if len(m.Circuit.Conjuncts([]circuit.Lit{q.value.Positive()})) <= maxUndivided {
		return nil
	}
	all := m.Condition(q.value.Positive(), q.care)
	if all == nil || !q.value.Negated() {
		return all
	}
	return negation(all)
}

// negation returns the opposite of e, with each "not" moved inwards.
func negation(e *expr.Expr) *expr.Expr {
	if e.Op != syntax.And && e.Op != syntax.Or {
		return expr.Not(e)
	}
	terms := make([]*expr.Expr, len(e.Args))
	for i, arg := range e.Args {
		terms[i] = negation(arg)
	}
	return expr.Make(syntax.And+syntax.Or-e.Op, terms...)
}

// cases returns an integer of few values as a list of cases, the last of which is its rest.
func (m *Model) cases(input *expr.Var, bits []circuit.Lit, q question) *expr.Expr {
	if input.High-input.Low >= maxEnumerated {
		return nil
	}
	given := &expr.Var{Interval: input.Interval, Bits: bits}
	var list [][2]*expr.Expr
	for value := input.High; value >= input.Low; value-- {
		if value == Rest(input) {
			continue
		}
		q.value = m.Gates.Holds(expr.Make(syntax.Equal, given.Read(), expr.Number(value)))
		when := m.ask(q)
		if when == nil {
			return nil
		}
		list, q.given = append(list, [2]*expr.Expr{when, input.Number(value)}), m.Circuit.And(q.given, q.value.Not())
	}
	rule := expr.Number(Rest(input))
	for _, c := range slices.Backward(list) {
		rule = expr.Make(syntax.Choose, c[0], c[1], rule)
	}
	return rule
}
