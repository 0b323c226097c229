package printer

import (
	"cmp"
	"fmt"
	"slices"

	"bcnc/internal/model/circuit"
)

// This file describes a set of points by comparisons. It grows a decision tree, as
// CART does, and each time picks the test that most lowers the Gini impurity.

const (
	// maxTests is the most tests of one tree. More would not be read.
	maxTests = 48

	// maxModulus is the largest m of a test on X % m.
	maxModulus = 4

	// maxTripleAxes is the most integers among which sums of three are tried.
	maxTripleAxes = 4

	// maxScored is the most points of each side that choose a feature.
	maxScored = 1 << 9
)

// A term is an axis with a sign.
type term struct {
	axis
	sign int64
}

// A feature is a number that a test can look at: a sum of terms, or the remainder
// of one integer. Its codes count from 0 at its lowest value.
type feature struct {
	terms   []term
	axes    []int // the position of each term in the table
	modulus int64 // 0 for a sum
}

// A test holds where a feature has at least a code, or exactly that code.
type test struct {
	code  int64
	exact bool
}

func (c test) holds(code int64) bool { return code == c.code || code > c.code && !c.exact }

func (f feature) span() (span int64) {
	if f.modulus > 0 {
		return f.modulus - 1
	}
	for _, term := range f.terms {
		span += term.span()
	}
	return span
}

func (t *table) measure(f feature, p point) (code int64) {
	for k, term := range f.terms {
		if own := t.code(p.place, f.axes[k]); term.sign > 0 {
			code += own
		} else {
			code += term.span() - own
		}
	}
	if f.modulus > 0 {
		return modulo(code+f.terms[0].Low, f.modulus)
	}
	return code
}

func modulo(value, modulus int64) int64 { return (value%modulus + modulus) % modulus }

// features returns what is worth testing, the plainest first.
func (t *table) features() []feature {
	var all, remainders []feature
	var integers []int
	for i, a := range t.axes {
		single := feature{terms: []term{{a, 1}}, axes: []int{i}}
		if all = append(all, single); a.integer != nil {
			integers = append(integers, i)
		}
		for single.modulus = 2; single.modulus <= min(maxModulus, a.span()/2) && !t.sampled; single.modulus++ {
			remainders = append(remainders, single)
		}
	}
	for at := 0; at < len(all); at++ {
		f := all[at]
		if f.terms[0].integer == nil || len(f.terms) > 1 && len(integers) > maxTripleAxes {
			continue
		}
		for _, i := range integers {
			for _, sign := range [...]int64{-1, 1} {
				if i > f.axes[len(f.axes)-1] {
					all = append(all, feature{terms: append(slices.Clip(f.terms), term{t.axes[i], sign}), axes: append(slices.Clip(f.axes), i)})
				}
			}
		}
	}
	return append(all, remainders...)
}

// A tree is a decision tree. A leaf has no branches.
type tree struct {
	feature
	test
	yes, no *tree
	value   bool // of a leaf
}

// build returns the tree as gates of c over its tests.
func (n *tree) build(c *circuit.Circuit, holds func(feature, test) circuit.Lit) circuit.Lit {
	if n.yes == nil {
		return circuit.Constant(n.value)
	}
	return c.Mux(holds(n.feature, n.test), n.yes.build(c, holds), n.no.build(c, holds))
}

// predicate returns the one root of t as a literal of the draft, unless that would
// be longer than the gates that it stands for.
func (t *table) predicate() (circuit.Lit, bool) {
	isOn := func(p point) bool { return p.value != 0 }
	if t.sampled {
		t.addBorder(isOn)
	}
	var found *tree
	if !t.confirm(func() func(*claim) circuit.Lit {
		on, off := partition(t.points, isOn)
		if found = t.separate(t.features(), on, off, new(min(maxTests, 2*t.function.Size()+2))); found == nil {
			return nil
		}
		return func(c *claim) circuit.Lit { return c.gates.Iff(found.build(c.gates, c.test), c.value[0]) }
	}) {
		return circuit.False, false
	}
	return found.build(t.circuit, t.compare), true
}

// separate returns a tree that holds at each point of on, and at none of off, or nil
// once it has used up the tests.
func (t *table) separate(features []feature, on, off []point, tests *int) *tree {
	if len(on) == 0 || len(off) == 0 {
		return &tree{value: len(on) > 0}
	}
	if *tests--; *tests < 0 {
		return nil
	}
	n := new(tree)
	n.feature, _ = t.bestTest(features, spread(on, maxScored), spread(off, maxScored))
	_, n.test = t.bestTest([]feature{n.feature}, on, off)
	holds := func(p point) bool { return n.holds(t.measure(n.feature, p)) }
	onYes, onNo := partition(on, holds)
	offYes, offNo := partition(off, holds)
	if n.yes = t.separate(features, onYes, offYes, tests); n.yes == nil {
		return nil
	}
	if n.no = t.separate(features, onNo, offNo, tests); n.no == nil {
		return nil
	}
	return n
}

// A tally counts points on both sides of a predicate.
type tally struct{ on, off int64 }

// purity is the Gini purity of a tally, times its size.
func (c tally) purity() float64 { return float64(c.on*c.on+c.off*c.off) / float64(c.on+c.off) }

func (c tally) pure() bool { return c.on == 0 || c.off == 0 }

// A bar counts the points at which a feature has one code.
type bar struct {
	code int64
	tally
}

// histogram returns a bar for each code that occurs, the highest first.
func (t *table) histogram(f feature, on, off []point) (bars []bar) {
	t.cases -= len(on) + len(off)
	index := make(map[int64]int)
	count := func(p point) *bar {
		code := t.measure(f, p)
		if _, ok := index[code]; !ok {
			index[code], bars = len(bars), append(bars, bar{code: code})
		}
		return &bars[index[code]]
	}
	for _, p := range on {
		count(p).on++
	}
	for _, p := range off {
		count(p).off++
	}
	slices.SortFunc(bars, func(a, b bar) int { return cmp.Compare(b.code, a.code) })
	return bars
}

func (t *table) bestTest(features []feature, on, off []point) (best feature, chosen test) {
	all, bestGain := tally{int64(len(on)), int64(len(off))}, -1.0
	for _, f := range features {
		try := func(c test, yes tally) {
			no := tally{all.on - yes.on, all.off - yes.off}
			if yes == (tally{}) || no == (tally{}) {
				return
			}
			// A test with a pure side reads as a plain "and" or "or", and one of few
			// terms is quicker to take in.
			gain := (yes.purity() + no.purity() - all.purity()) / float64(3+len(f.terms)+int(min(f.modulus, 1)))
			if yes.pure() && no.pure() {
				gain *= 4
			} else if yes.pure() || no.pure() {
				gain *= 1.25
			}
			if gain > bestGain {
				best, chosen, bestGain = f, c, gain
			}
		}
		var above tally
		bars := t.histogram(f, on, off)
		for _, b := range bars {
			above = tally{above.on + b.on, above.off + b.off}
			try(test{code: b.code}, above)
		}
		for _, b := range slices.Backward(bars) {
			try(test{b.code, true}, b.tally)
		}
	}
	return best, chosen
}

// compare returns a test as a literal of the draft.
func (l *lifter) compare(f feature, c test) circuit.Lit {
	first, span := f.terms[0], f.span()
	switch {
	case first.integer == nil:
		return l.image(first.node.Lit()).NotIf(c.code == 0)
	case span == 1 && c.code == 0:
		return l.compare(f, test{1, true}).Not()
	case !c.exact && c.code == span:
		c.exact = true
	case !c.exact && c.code == 1:
		return l.compare(f, test{0, true}).Not()
	}

	var left, right []summand
	bound := c.code
	for _, term := range f.terms {
		if named := (summand{factor: 1, name: term.spelling}); term.sign > 0 {
			left, bound = append(left, named), bound+term.Low
		} else {
			right, bound = append(right, named), bound-term.High
		}
	}
	subject := sumText(left, 0)
	if f.modulus > 0 {
		subject, bound = fmt.Sprint(subject, " % ", f.modulus), c.code
	}
	relation := func(operator string, bound int64) string { return subject + operator + sumText(right, bound) }
	switch {
	case span == 1:
		return l.atom(relation(" == ", bound), relation(" == ", bound-1))
	case c.exact:
		return l.atom(relation(" == ", bound), relation(" != ", bound))
	case len(right) == 0:
		return l.atom(relation(" >= ", bound), relation(" <= ", bound-1))
	case bound > 0:
		return l.atom(relation(" > ", bound-1), relation(" <= ", bound-1))
	}
	return l.atom(relation(" >= ", bound), relation(" < ", bound))
}
