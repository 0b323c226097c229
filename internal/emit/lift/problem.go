package lift

import (
	"cmp"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/portfolio"
)

// This file answers one question: it builds the diagrams, and searches for a cover in
// ever wider vocabularies.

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

// order returns the bits of vars, topmost first. Those of the interleaved integers come last.
func order(vars, interleaved []*expr.Var) (bits []circuit.Lit) {
	var integers [][]circuit.Lit
	for _, v := range vars {
		if slices.Contains(interleaved, v) {
			integers = append(integers, v.Bits)
		}
		for _, bit := range slices.Backward(v.Bits) {
			bits = append(bits, bit)
		}
	}
	return portfolio.Interleaved(bits, integers)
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
