package simplify

import "bcnc/internal/model/circuit"

// This file derives a short formula from a truth table, by bi-decomposition: it
// writes f as g op h, where g and h each read fewer variables than f.

// fullSearchVars is the most variables at which every way to expand a function
// is tried. Above it, the search would cost more than it saves.
const fullSearchVars = 4

// A deriver finds formulas, and remembers them.
type deriver struct {
	circuit *circuit.Circuit // variable k is node k+1
	known   map[goal]formula
}

// A goal asks for a function that is true on one set and false on another.
// Elsewhere, it may be either.
type goal struct{ on, off truth }

type formula struct {
	lit   circuit.Lit
	truth truth
	size  int // how often it names a variable
}

func (f formula) notIf(negate bool) formula {
	return formula{f.lit.NotIf(negate), f.truth.notIf(negate), f.size}
}

func (g goal) notIf(negate bool) goal {
	if negate {
		return goal{g.off, g.on}
	}
	return g
}

func exactly(t truth) goal { return goal{t, t.not()} }

func newDeriver() *deriver {
	d := &deriver{circuit: circuit.New(), known: make(map[goal]formula)}
	d.circuit.NewVars(maxVars)
	return d
}

// derive returns a cone for t in which the source of variable k is node k+1, or
// nil if it finds none of fewer than limit gates.
func (d *deriver) derive(t truth, limit int) *circuit.Cone {
	found := d.find(exactly(t))
	if found.size > 2*limit {
		return nil
	}
	cone := d.circuit.Cone(found.lit)
	if cone.Size() >= limit {
		return nil
	}
	return cone
}

func (d *deriver) find(g goal) formula {
	if g.on.never() || g.off.never() {
		return formula{}.notIf(!g.on.never())
	}
	f, ok := d.known[g]
	if !ok {
		f = d.search(dropSpare(g))
		d.known[g] = f
	}
	return f
}

// dropSpare frees a goal of each variable that it can do without, and returns
// the others.
func dropSpare(g goal) (_ goal, support varSet) {
	for k := range maxVars {
		if on := g.on.flip(k); on.and(g.off).never() {
			g = goal{g.on.or(on), g.off.or(g.off.flip(k))}
		} else {
			support |= 1 << k
		}
	}
	return g, support
}

func (d *deriver) search(g goal, support varSet) formula {
	for k := range support.all {
		if f, ok := d.peel(g, k); ok {
			return f
		}
	}
	var best formula
	consider := func(f formula) {
		if best.size == 0 || f.size < best.size {
			best = f
		}
	}
	splits := [...]split{widestSplit(support, g.splitsByOr), widestSplit(support, g.notIf(true).splitsByOr), widestSplit(support, g.splitsByXor)}
	widest := max(splits[0].width(), splits[1].width(), splits[2].width())
	for i, s := range splits {
		switch {
		case s.width() == 0 || s.width() < widest && support.size() > fullSearchVars:
		case i == 2:
			consider(d.byXor(g, s))
		default:
			consider(d.byOr(g.notIf(i == 1), s).notIf(i == 1))
		}
	}
	if support.size() > fullSearchVars {
		support = 1 << support.first()
	}
	if widest == 0 {
		for k := range support.all {
			consider(d.byCases(g, k))
		}
	}
	return best
}

func (d *deriver) variable(k int) formula {
	return formula{circuit.Node(k + 1).Lit(), variable(k), 1}
}

func (d *deriver) join(op circuit.Op, f, g formula) formula {
	return formula{d.circuit.Apply(op, f.lit, g.lit), f.truth.apply(op, g.truth), f.size + g.size}
}

func (d *deriver) or(f, g formula) formula {
	return d.join(circuit.And, f.notIf(true), g.notIf(true)).notIf(true)
}

// where returns what is left of g once a literal of variable k is known to hold.
func (g goal) where(literal truth, k int) goal {
	return goal{g.on.and(literal).exists(1 << k), g.off.and(literal).exists(1 << k)}
}

// peel meets g with a formula that names variable k once, at the top.
func (d *deriver) peel(g goal, k int) (formula, bool) {
	x := variable(k)
	for way, clash := range [...]bool{!g.on.and(x.not()).never(), !g.on.and(x).never(), !g.off.and(x.not()).never(), !g.off.and(x).never()} {
		if !clash {
			literal, negate := d.variable(k).notIf(way&1 != 0), way&2 != 0
			return d.join(circuit.And, literal, d.find(g.notIf(negate).where(literal.truth, k))).notIf(negate), true
		}
	}
	if g.on.and(g.on.flip(k)).never() && g.off.and(g.off.flip(k)).never() {
		high, low := g.where(x, k), g.where(x.not(), k)
		rest := goal{low.on.or(high.off), low.off.or(high.on)}
		return d.join(circuit.Xor, d.variable(k), d.find(rest)), true
	}
	return formula{}, false
}

// byCases meets g with one formula for each value of variable k.
func (d *deriver) byCases(g goal, k int) formula {
	x := d.variable(k)
	for _, literal := range [...]formula{x, x.notIf(true)} {
		// Where g only rises with the literal, its other side needs no guard.
		with, without := g.where(literal.truth, k), g.where(literal.truth.not(), k)
		if without.on.and(with.off).never() {
			base := d.find(goal{without.on, without.off.or(with.off)})
			rest := d.find(goal{with.on.and(base.truth.not()), with.off})
			return d.or(base, d.join(circuit.And, literal, rest))
		}
	}
	side := func(literal formula) formula {
		return d.join(circuit.And, literal, d.find(g.where(literal.truth, k)))
	}
	return d.or(side(x), side(x.notIf(true)))
}

// A split names the variables that only the left operand may read, and those
// that only the right one may.
type split struct{ left, right varSet }

func (s split) width() int { return (s.left | s.right).size() }

// widestSplit grows a split from each pair of variables, and returns the one
// that leaves the fewest shared.
func widestSplit(support varSet, works func(split) bool) (best split) {
	for first := range support.all {
		for second := range (support &^ (2<<first - 1)).all {
			s := split{1 << first, 1 << second}
			if pair := s.left | s.right; best.left&pair != 0 && best.right&pair != 0 || !works(s) {
				continue
			}
			for k := range support.all {
				if (s.left|s.right)>>k&1 != 0 {
					continue
				}
				if wider := (split{s.left | 1<<k, s.right}); works(wider) {
					s = wider
				} else if wider := (split{s.left, s.right | 1<<k}); works(wider) {
					s = wider
				}
			}
			if s.width() == support.size() {
				return s
			}
			if s.width() > best.width() {
				best = s
			}
		}
	}
	return best
}

func (g goal) splitsByOr(s split) bool {
	return g.on.and(g.off.exists(s.left)).and(g.off.exists(s.right)).never()
}

func (d *deriver) byOr(g goal, s split) formula {
	barred := g.off.exists(s.left) // the right operand must be false here
	left := d.find(goal{g.on.and(barred).exists(s.right), g.off.exists(s.right)})
	return d.or(left, d.find(goal{g.on.and(left.truth.not()).exists(s.left), barred}))
}

func (g goal) splitsByXor(s split) bool {
	right := g.on.xor(g.on.lower(s.right))
	return right == right.lower(s.left)
}

func (d *deriver) byXor(g goal, s split) formula {
	left := g.on.lower(s.right)
	return d.join(circuit.Xor, d.find(exactly(left)), d.find(exactly(g.on.xor(left))))
}
