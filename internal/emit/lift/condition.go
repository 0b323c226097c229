package lift

import (
	"cmp"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// Effort is counted as package limit does, so the same gates always give the same words.
const (
	// All the conditions of a model share about a second, and each adds a few
	// milliseconds to that. One condition may take a few tenths of a second.
	sharedEffort    = 1 << 23
	addedEffort     = 1 << 15
	conditionEffort = 1 << 21

	// phraseEffort leaves out a phrase whose diagram is large, such as a product.
	phraseEffort = 1 << 16

	// Once one search has ended, the others may take headStart times its effort.
	headStart = 4

	// After maxFailures, the rest of a model's conditions are not tried.
	maxFailures = 24

	// maxVariables is the most that a condition may read.
	maxVariables = 256

	// A condition on more than maxUndivided variables is first tried as a conjunction of parts.
	maxUndivided = 6

	// longCover is the cost from which a rule may read earlier inputs, to be shorter.
	longCover = 8 * variableCost
)

// A Care is a conjunction: the cases in which a formula must be right.
type Care struct {
	factors []circuit.Lit
	gates   []int
	reading map[*expr.Var][]int // the factors that read each variable
}

// Care returns the cases in which all of conditions hold, and every variable is in its range.
func (m *Model) Care(conditions ...circuit.Lit) *Care {
	care := &Care{reading: make(map[*expr.Var][]int)}
	for i, factor := range m.Circuit.Conjuncts(conditions) {
		cone := m.Circuit.Cone(factor)
		care.factors, care.gates = append(care.factors, factor), append(care.gates, len(cone.Gates))
		for _, v := range m.variables(cone.Support()) {
			care.reading[v] = append(care.reading[v], i)
		}
	}
	return care
}

// near returns factors that read some of vars, with at most so many gates in all. To
// leave one out is safe, and keeps a plant of many parts from taking quadratic time.
func (care *Care) near(vars []*expr.Var, room int) (factors []circuit.Lit) {
	taken := make(map[int]bool)
	for _, v := range slices.SortedStableFunc(slices.Values(vars), func(a, b *expr.Var) int { return len(care.reading[a]) - len(care.reading[b]) }) {
		if len(care.reading[v]) > maxVariables/4 {
			break
		}
		for _, i := range care.reading[v] {
			if !taken[i] && care.gates[i] <= room {
				taken[i], factors, room = true, append(factors, care.factors[i]), room-care.gates[i]
			}
		}
	}
	return factors
}

// A question asks for a formula that is value wherever care and given hold.
type question struct {
	value, given circuit.Lit
	care         *Care
	index        int64      // of the element that it is about, whose like are mentioned first
	earlier      []answer   // the inputs that it may read
	previous     *expr.Expr // the rule before it, if that is for a like element
}

// An answer is an input, with the bits that the feedback gives it.
type answer struct {
	*expr.Var
	bits  []circuit.Lit
	reads []*expr.Var
}

// Condition returns a short formula that equals value wherever care holds, or nil if
// it finds none. If it reads many variables, parts that share none are described apart.
func (m *Model) Condition(value circuit.Lit, care *Care) *expr.Expr {
	if len(m.variables(m.Circuit.Support(value))) <= maxUndivided {
		if whole := m.ask(question{value: value, given: circuit.True, care: care, index: -1}); whole != nil {
			return whole
		}
	}
	var terms []*expr.Expr
	factors := m.Circuit.Conjuncts([]circuit.Lit{value})
	for _, linked := range Linked(factors, func(factor circuit.Lit) []*expr.Var { return m.variables(m.Circuit.Support(factor)) }) {
		for _, part := range m.decompose(m.Circuit.AndAll(linked...)) {
			term := m.ask(question{value: part, given: circuit.True, care: care, index: -1})
			if term == nil {
				return nil
			}
			terms = append(terms, term)
		}
	}
	first := func(e *expr.Expr) (r rank) {
		if vars := expr.Reads(e); len(vars) > 0 {
			r = m.ranks[vars[0]]
		}
		return r
	}
	slices.SortStableFunc(terms, func(a, b *expr.Expr) int {
		return cmp.Or(first(a).array-first(b).array, cmp.Compare(first(a).index, first(b).index))
	})
	return expr.And(terms...)
}

// decompose returns conditions on separate variables whose conjunction is value, within the
// ranges. It cuts the diagram of value wherever all above the cut is independent of all below.
func (m *Model) decompose(value circuit.Lit) (parts []circuit.Lit) {
	vars := m.byLevel(m.variables(m.Circuit.Support(value)))
	if len(vars) <= maxUndivided {
		return []circuit.Lit{value}
	}
	ended := limit.Within(conditionEffort, func(budget *limit.Budget) {
		bits := order(vars, nil)
		d := bdd.New(budget, bits)
		rest, first, end := d.Build(m.Circuit.Cone(m.Circuit.AndAll(append(m.WithinRanges(vars...), value)...)))[0], 0, 0
		for _, v := range vars {
			end += len(v.Bits)
			above, below := d.Exists(rest, d.Cube(bits[end:]...)), d.Exists(rest, d.Cube(bits[first:end]...))
			if d.And(above, below) == rest {
				parts, rest, first = append(parts, d.Export(m.Circuit, above)...), below, end
			}
		}
	})
	if !ended || len(parts) == 1 {
		return []circuit.Lit{value}
	}
	return parts
}

// byLevel returns vars in the order that kept the designer's diagrams small, as far as it is known.
func (m *Model) byLevel(vars []*expr.Var) []*expr.Var {
	return slices.SortedStableFunc(slices.Values(vars), func(a, b *expr.Var) int { return m.levels[a] - m.levels[b] })
}

// Linked groups items so that no two groups read the same variable.
func Linked[Item any](items []Item, reads func(Item) []*expr.Var) [][]Item {
	// A circuit in which each item has a gate over its variables knows how to do that.
	c, leaves := circuit.New(), make(map[*expr.Var]circuit.Lit)
	roots := c.NewVars(len(items))
	for i, item := range items {
		for _, v := range reads(item) {
			if leaves[v] == circuit.False {
				leaves[v] = c.NewVar()
			}
			roots[i] = c.And(roots[i], leaves[v])
		}
	}
	grouping := c.Cone(roots...).GroupRoots(func(circuit.Lit) bool { return true })
	groups := make([][]Item, grouping.Count)
	for i, group := range grouping.OfRoot {
		groups[group] = append(groups[group], items[i])
	}
	return groups
}

// ask returns the answer to q, or nil.
func (m *Model) ask(q question) *expr.Expr {
	if m.failures >= maxFailures {
		return nil
	}
	cone := m.Circuit.Cone(q.value, q.given)
	vars := m.variables(cone.Support())
	if len(vars) > maxVariables || isParity(cone, vars) {
		m.failures++
		return nil
	}
	m.effort += addedEffort
	var posed *problem
	var best *formula
	// If the effort runs out, what was found by then is still good.
	limit.Within(min(max(m.effort/2, addedEffort), conditionEffort), func(budget *limit.Budget) {
		defer func() { m.effort -= budget.Spent() }()
		budget.Try(m.poseEffort, func() { posed = m.pose(budget, q, vars, 4*len(cone.Gates)+1<<12) })
		if posed != nil {
			posed.solve(q, &best)
		}
	})
	// Gates that no diagram holds, such as those of a product, tend to be read by the next question too.
	if posed == nil {
		m.poseEffort = max(m.poseEffort/4, phraseEffort)
	}
	if best == nil {
		m.failures++
		return nil
	}
	return best.Expr
}

// isParity reports whether gates over Booleans have several exclusive ors, which every
// cover would spell out at length.
func isParity(cone *circuit.Cone, vars []*expr.Var) bool {
	xors := 0
	for _, g := range cone.Gates {
		if g.Op == circuit.Xor {
			xors++
		}
	}
	return xors > 2 && !slices.ContainsFunc(vars, func(v *expr.Var) bool { return !v.Boolean })
}
