package lift

import (
	"cmp"
	"context"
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
	err := limit.Run(limit.WithEffort(context.Background(), conditionEffort), 0, nil, func(budget *limit.Budget) {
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
	if err != nil || len(parts) == 1 {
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
	var best *formula
	// An error means that the effort ran out. What was found by then is still good.
	_ = limit.Run(limit.WithEffort(context.Background(), min(max(m.effort/2, addedEffort), conditionEffort)), 0, nil, func(budget *limit.Budget) {
		defer func() { m.effort -= budget.Spent() }()
		m.pose(budget, q, vars, 4*len(cone.Gates)+1<<12).solve(q, &best)
	})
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

// A problem is a question in decision diagrams.
type problem struct {
	*Model
	budget   *limit.Budget
	diagrams *bdd.Manager
	index    int64

	on, off  bdd.Ref
	vars     []*expr.Var // that it needs
	integers []*expr.Var // those of them that may be added or compared with each other
}

func (m *Model) pose(budget *limit.Budget, q question, vars []*expr.Var, careGates int) *problem {
	c, near := m.Circuit, q.care.near(vars, careGates)
	all := m.variables(c.Support(append([]circuit.Lit{q.value, q.given}, near...)...))
	cone := c.Cone(q.value, c.AndAll(slices.Concat(m.WithinRanges(all...), near, []circuit.Lit{q.given})...))
	isBoolean := func(v *expr.Var) bool { return v.High-v.Low <= 1 }
	integers := slices.DeleteFunc(slices.Clone(vars), isBoolean)
	if len(integers) > maxPaired {
		integers = nil
	}
	d := bdd.New(budget, order(m.byLevel(all), integers))
	built := d.Build(cone)
	var others []circuit.Lit
	for _, v := range all[len(vars):] {
		others = append(others, v.Bits...)
	}
	care := d.Exists(built[1], d.Cube(others...))
	p := &problem{Model: m, budget: budget, diagrams: d, index: q.index, on: d.And(care, built[0]), off: d.And(care, built[0].Not())}

	// A variable that don't-cares make needless is left out, the widest first.
	slices.SortStableFunc(vars, func(a, b *expr.Var) int { return p.compare(m.ranks[a], m.ranks[b]) })
	for _, v := range slices.Backward(slices.SortedStableFunc(slices.Values(vars), func(a, b *expr.Var) int { return len(a.Bits) - len(b.Bits) })) {
		bits := d.Cube(v.Bits...)
		if on, off := d.Exists(p.on, bits), d.Exists(p.off, bits); d.Disjoint(on, off) {
			p.on, p.off = on, off
			vars, integers = without(vars, v), without(integers, v)
		}
	}
	p.on, p.off, p.vars, p.integers = d.Pin(p.on), d.Pin(p.off), vars, integers
	return p
}

func without(vars []*expr.Var, v *expr.Var) []*expr.Var {
	return slices.DeleteFunc(vars, func(other *expr.Var) bool { return other == v })
}

// order returns the bits of vars, topmost first. Those of the interleaved integers come
// last, by weight, which keeps the diagrams of their sums small.
func order(vars, interleaved []*expr.Var) (bits []circuit.Lit) {
	for _, v := range vars {
		for k := len(v.Bits) - 1; k >= 0 && !slices.Contains(interleaved, v); k-- {
			bits = append(bits, v.Bits[k])
		}
	}
	for k := 63; k >= 0; k-- {
		for _, v := range interleaved {
			if k < len(v.Bits) {
				bits = append(bits, v.Bits[k])
			}
		}
	}
	return bits
}

// compare orders ranks so that the rules of like elements come out alike.
func (p *problem) compare(a, b rank) int {
	foreign := func(r rank) int64 {
		if r.index == p.index || r.index < 0 {
			return -1
		}
		return r.index
	}
	return cmp.Or(cmp.Compare(min(foreign(a), 0), min(foreign(b), 0)), a.array-b.array, cmp.Compare(foreign(a), foreign(b)))
}

// features returns the phrases whose diagrams are quickly built. given has the bits of
// those that are inputs.
func (p *problem) features(phrases []*phrase, given map[*phrase][]circuit.Lit) (features []*feature) {
	for _, ph := range phrases {
		bits := given[ph]
		if bits == nil {
			bits = p.Gates.Code(ph.value, ph.value.Low, ph.value.Width())
		}
		p.budget.Try(phraseEffort, func() {
			features = append(features, &feature{phrase: ph, bits: p.diagrams.Build(p.Circuit.Cone(bits...)), atLeast: make(map[int64]bdd.Ref)})
		})
	}
	return features
}

// solve keeps the shortest formula so far in best.
func (p *problem) solve(q question, best **formula) {
	var own, inputs []*phrase
	for _, v := range p.vars {
		own = append(own, p.newPhrase(v.Read(), variableCost))
	}
	base := p.features(own, nil)
	if len(base) < len(own) {
		return
	}
	keepShorter := func(found formula) {
		if *best == nil || found.cost < (*best).cost {
			*best = &found
		}
	}
	// Most rules name each variable once, and then nothing is gained from a wider vocabulary.
	plain := slices.Concat(base, p.features(slices.Concat(p.plainPhrases(p.vars), p.partsOf(q.previous, p.vars)), nil))
	p.race(base, fewCubes, keepShorter, plain)
	if *best != nil && (*best).cost <= letCost*len(base) {
		return
	}
	paired := slices.Concat(plain, p.features(p.pairPhrases(p.integers), nil))
	var pools [][]*feature
	if *best == nil {
		pools = append(pools, plain)
	}
	if len(paired) > len(plain) {
		pools = append(pools, paired)
	}
	p.race(base, maxCubes, keepShorter, pools...)

	given := make(map[*phrase][]circuit.Lit)
	for _, input := range q.earlier {
		if len(input.reads) > 1 && readsOnly(input.reads, p.vars) {
			ph := p.newPhrase(input.Read(), inputCost)
			inputs, given[ph] = append(inputs, ph), input.bits
		}
	}
	if len(inputs) > 0 && (*best == nil || (*best).cost >= longCover) {
		p.race(base, maxCubes, func(found formula) {
			if *best == nil || 3*found.cost <= 2*(*best).cost {
				*best = &found
			}
		}, slices.Concat(paired, p.features(inputs, given)))
	}
}

// race covers both the condition and its negation from each pool. One of them may be
// far shorter than the others, so the searches take turns.
func (p *problem) race(base []*feature, mostCubes int, offer func(formula), pools ...[]*feature) {
	var searches, ended []*search
	for _, pool := range pools { // each holds the one before it
		pool = slices.SortedStableFunc(slices.Values(pool), func(a, b *feature) int { return p.compare(a.rank, b.rank) })
		for i, f := range pool {
			f.order = i
			clear(f.atLeast) // building a diagram since the last race may have reclaimed these
		}
		searches = append(searches,
			&search{Manager: p.diagrams, on: p.on, off: p.off, left: p.on, base: base, pool: pool},
			&search{Manager: p.diagrams, on: p.off, off: p.on, left: p.off, base: base, pool: pool, negated: true})
	}
	all, most := slices.Clone(searches), p.budget.Left()
	// Of two that are as short, the same one must win for each of like elements.
	defer func() {
		for _, s := range all {
			if slices.Contains(ended, s) {
				offer(factor(s.cubes, s.negated))
			}
		}
	}()
	for len(searches) > 0 {
		s := slices.MinFunc(searches, func(a, b *search) int { return cmp.Compare(a.spent, b.spent) })
		before := p.budget.Spent()
		switch {
		case s.left == bdd.False:
			s.tidy()
			ended, most = append(ended, s), min(most, headStart*s.spent+addedEffort)
		case s.spent < most && len(s.cubes) < mostCubes:
			s.addCube()
			s.spent += p.budget.Spent() - before + 1
			continue
		}
		searches = slices.DeleteFunc(searches, func(other *search) bool { return other == s })
	}
}
