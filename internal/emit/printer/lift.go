package printer

import (
	"fmt"
	"math/bits"
	"slices"

	"bcnc/internal/model/circuit"
)

// This file lifts a circuit from the bits of integers back to the integers. Where
// gates combine the bits of one integer, they are tabulated, and the table is
// described afresh in comparisons and sums. All other gates stay as they are.

const (
	// maxAxes is the most variables of one table. It has up to maxMixedBits, or
	// up to maxWideBits if they are in no more than maxWideAxes variables.
	maxAxes      = 8
	maxMixedBits = 20
	maxWideAxes  = 4
	maxWideBits  = 64

	// maxListedBits is the size of the largest table that lists all its points.
	maxListedBits = 16

	// A lifter may look at freeCases points of tables, and casesPerGate more for each
	// gate. That keeps its time linear, after a fraction of a second.
	freeCases    = 1 << 21
	casesPerGate = 1 << 11

	// It gives up sooner if maxFruitless in a row describe no table, as among the gates of a product.
	maxFruitless = 1 << 20

	// cheapTableBits is the size of a table that is always worth its cost.
	cheapTableBits = 6
)

// An axis is a variable of a table: an integer, or else any node of the cone.
type axis struct {
	*integer
	node circuit.Node // for an integer, the first of its bits in the cone
}

func (a axis) width() int {
	if a.integer == nil {
		return 1
	}
	return a.Width()
}

// A support lists axes by ascending node.
type support []axis

func (s support) bits() (count int) {
	for _, a := range s {
		count += a.width()
	}
	return count
}

func (s support) fits() bool {
	return len(s) <= maxAxes && s.bits() <= maxMixedBits || len(s) <= maxWideAxes && s.bits() <= maxWideBits
}

func (s support) union(t support) support {
	all := slices.Concat(s, t)
	slices.SortFunc(all, func(a, b axis) int { return int(a.node) - int(b.node) })
	return slices.Compact(all)
}

func (s support) sharesInteger(t support) bool {
	return slices.ContainsFunc(s, func(a axis) bool { return a.integer != nil && slices.Contains(t, a) })
}

// A lifter builds a draft whose variables are Booleans and comparisons.
type lifter struct {
	*draft
	scope *Scope
	cone  *circuit.Cone

	supports []support              // by node of the cone: axes that together fix its value
	cut      []bool                 // by node: later gates take it as an axis
	atoms    map[string]circuit.Lit // the variables of the draft, by their text
	cases    int                    // how many more may be looked at
	floor    int                    // the cases at which it stops
}

func (s *Scope) lift(cone *circuit.Cone, rules []Rule) *draft {
	l := &lifter{
		draft: &draft{circuit: circuit.New(), opposites: make(map[string]string), images: map[circuit.Node]circuit.Lit{0: circuit.False}},
		scope: s, cone: cone,
		supports: make([]support, len(cone.Gates)), cut: make([]bool, len(cone.Gates)),
		atoms: make(map[string]circuit.Lit),
		cases: freeCases + casesPerGate*cone.Size(),
	}
	l.floor = l.cases - maxFruitless
	// Operands are written in the order of their variables, so keep that of the model.
	for _, v := range slices.Sorted(slices.Values(cone.Support())) {
		if _, ok := s.digits[v.Node()]; !ok {
			l.atom(s.names[v.Node()], "")
		}
	}
	named, roots := make([]bool, len(cone.Gates)), cone.Roots
	for _, rule := range rules {
		if rule.integer == nil && rule.defines != "" {
			named[roots[0].Node()] = true
		}
		roots = roots[len(rule.bits):]
	}
	l.findSupports(named)

	roots = cone.Roots
	for i, rule := range rules {
		blanks := []blank{{}}
		if rule.integer == nil {
			blanks[0].value = l.image(roots[0])
		} else {
			blanks = l.value(rule, roots[:len(rule.bits)])
		}
		for _, b := range blanks {
			b.rule = i
			l.blanks = append(l.blanks, b)
		}
		roots = roots[len(rule.bits):]
	}
	return l.draft
}

// findSupports gives each node a support that fits a table, by cutting the cone
// where it would not. It also cuts at named rules that read much, so that other
// rules read them by their names.
func (l *lifter) findSupports(named []bool) {
	first := make(map[*integer]circuit.Node)
	for i, g := range l.cone.Gates {
		switch n := circuit.Node(i); g.Op {
		case circuit.Var:
			l.supports[n] = support{{node: n}}
			if d, ok := l.scope.digits[l.cone.Source[n]]; ok {
				if first[d.integer] == 0 {
					first[d.integer] = n
				}
				l.supports[n] = support{{d.integer, first[d.integer]}}
			}
		case circuit.And, circuit.Xor:
			operands := []circuit.Node{g.A.Node(), g.B.Node()}
			l.supports[n] = l.jointSupport(operands)
			l.cut[n] = named[n] && len(l.supports[n]) > 2
		}
	}
}

// jointSupport returns a support for all of nodes, and cuts the widest of them
// until it fits a table or all are cut.
func (l *lifter) jointSupport(nodes []circuit.Node) support {
	for {
		var joint support
		widest := circuit.Node(0)
		for _, n := range nodes {
			if joint = joint.union(l.seen(n)); !l.cut[n] && l.supports[n].bits() > l.supports[widest].bits() {
				widest = n
			}
		}
		if joint.fits() || widest == 0 {
			return joint
		}
		l.cut[widest] = true
	}
}

// seen returns the support of n, as later gates see it.
func (l *lifter) seen(n circuit.Node) support {
	if l.cut[n] {
		return support{{node: n}}
	}
	return l.supports[n]
}

// image returns a literal of the cone as one of the draft.
func (l *lifter) image(lit circuit.Lit) circuit.Lit {
	n := lit.Node()
	image, done := l.images[n]
	if !done {
		image = l.rebuild(n)
		l.images[n] = image
	}
	return image.NotIf(lit.Negated())
}

func (l *lifter) rebuild(n circuit.Node) circuit.Lit {
	g, source := l.cone.Gates[n], l.cone.Source[n]
	if d, ok := l.scope.digits[source]; ok {
		return l.digit(d)
	}
	if g.Op == circuit.Var {
		return l.atom(l.scope.names[source], "")
	}
	if l.seen(g.A.Node()).sharesInteger(l.seen(g.B.Node())) {
		if t, ok := l.tabulate(l.supports[n], n.Lit()); ok {
			if image, ok := t.predicate(); ok {
				t.described()
				return image
			}
		}
	}
	return l.circuit.Apply(g.Op, l.image(g.A), l.image(g.B))
}

// atom returns the variable of the draft that is written so.
func (l *lifter) atom(text, opposite string) circuit.Lit {
	if _, ok := l.atoms[text]; !ok {
		v := l.circuit.NewVar()
		l.atoms[text] = v
		l.names = append(append(l.names, make([]string, int(v.Node())-len(l.names))...), text)
		if opposite != "" {
			l.opposites[text] = opposite
		}
	}
	return l.atoms[text]
}

// digit returns one bit of an integer as a comparison.
func (l *lifter) digit(d digit) circuit.Lit {
	if d.High == d.Low {
		return circuit.False
	}
	weight := int64(1) << d.position
	if d.position == bits.Len64(uint64(d.High-d.Low))-1 {
		return l.compare(feature{terms: []term{{axis{integer: d.integer}, 1}}}, test{code: weight})
	}
	code := d.spelling
	if shift := (-d.Low%(2*weight) + 2*weight) % (2 * weight); shift != 0 {
		code = fmt.Sprintf("(%s + %d)", code, shift)
	}
	if weight == 1 {
		return l.atom(code+" % 2 == 1", code+" % 2 == 0")
	}
	rest := fmt.Sprintf("%s %% %d", code, 2*weight)
	return l.atom(fmt.Sprint(rest, " >= ", weight), fmt.Sprint(rest, " < ", weight))
}

// value returns the blanks of an integer's rule, whose bits are roots. A value
// that no table describes in few words is written as a weighted sum of conditions.
func (l *lifter) value(rule Rule, roots []circuit.Lit) []blank {
	var joint support
	for _, root := range roots {
		joint = joint.union(l.seen(root.Node()))
	}
	if t, ok := l.tabulate(joint, roots...); ok {
		if blanks, ok := t.piecewise(rule); ok {
			t.described()
			return blanks
		}
	}
	var sum phrase
	var terms []summand
	constant := rule.integer.Low
	for k, root := range roots {
		if bit := l.image(root); bit == circuit.True {
			constant += 1 << k
		} else if bit != circuit.False {
			terms = append(terms, summand{factor: 1 << k, value: bit})
		}
	}
	sum.sum(terms, constant)
	blanks := sum.finish()
	blanks[len(blanks)-1].exact = true
	return blanks
}
