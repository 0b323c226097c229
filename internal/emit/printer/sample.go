package printer

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/lower"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file serves tables that are too large to list. It is counterexample-guided
// inductive synthesis: a description is guessed from a sample, and stands only once
// a decision diagram has shown it right at every point.

const (
	// A sample starts with so many random points, and gains so many pairs that lie
	// on both sides of each border.
	samplePoints = 512
	borderPairs  = 16

	// maxGuesses is how many counterexamples a table may take.
	maxGuesses = 8

	// proofEffort bounds the proof of one guess to some tens of milliseconds.
	proofEffort = 1 << 18
)

// randomPlaces favours the places where rules tend to change: the ends of each
// range, and integers that are nearly equal.
func (t *table) randomPlaces() []uint64 {
	random, places := rand.New(rand.NewPCG(1, 2)), make([]uint64, samplePoints)
	for k := range places {
		var last int64 // the value of the integer before
		for i, a := range t.axes {
			code := random.Int64N(a.span() + 1)
			if a.integer != nil {
				small := code >> random.IntN(a.Width()+1)
				code = [...]int64{0, a.span(), small, a.span() - small, last - a.Low + random.Int64N(3) - 1, code, code, code}[random.IntN(8)]
				code = min(max(code, 0), a.span())
				last = a.Low + code
			}
			places[k] = t.moved(places[k], i, code)
		}
	}
	return places
}

// addBorder adds to a sample some neighbours that differ on a condition, found by bisection.
func (t *table) addBorder(meets func(point) bool) {
	yes, no := partition(t.points, meets)
	yes, no = spread(yes, borderPairs), spread(no, borderPairs)
	for k := 0; len(yes) > 0 && len(no) > 0 && k < borderPairs; k++ {
		a, b := yes[k%len(yes)], no[k%len(no)]
		for place := t.between(a.place, b.place); place != b.place; place = t.between(a.place, b.place) {
			if middle := t.at(place)[0]; meets(middle) {
				a = middle
			} else {
				b = middle
			}
		}
		t.points = append(t.points, a, b)
	}
	// A point that came up many times would look like a case of its own.
	slices.SortFunc(t.points, func(a, b point) int { return cmp.Compare(a.place, b.place) })
	t.points = slices.Compact(t.points)
}

// between returns a place on the way from a to b, which is b only if they are neighbours.
func (t *table) between(a, b uint64) uint64 {
	middle, step := a, b
	for i := range t.axes {
		gap := t.code(b, i) - t.code(a, i)
		if middle = t.moved(middle, i, gap/2); gap != 0 {
			step = t.moved(a, i, gap)
		}
	}
	if middle == a {
		return step
	}
	return middle
}

// A claim is a circuit over the bits of a place, in which to state that a guess is right.
type claim struct {
	*table
	gates    *circuit.Circuit
	lowering *lower.Gates // into gates
	place    []circuit.Lit
	value    []circuit.Lit // the roots of the table
}

// confirm calls guess until what it returns holds at every point. guess reads
// t.points, and returns nil if it finds no description.
func (t *table) confirm(guess func() (holds func(*claim) circuit.Lit)) bool {
	for tries := 0; tries == 0 || tries < maxGuesses && t.cases > 0; tries++ {
		holds := guess()
		if holds == nil || !t.sampled {
			return holds != nil
		}
		c := &claim{table: t, gates: circuit.New()}
		c.lowering, c.place = lower.NewGates(c.gates), c.gates.NewVars(t.axes.bits())
		c.value = t.function.Build(c.gates, func(leaf circuit.Lit) circuit.Lit { return c.place[t.positions[leaf.Node()]] })
		wrong, proved := c.refute(holds(c))
		if wrong == nil {
			return proved
		}
		t.points = append(t.points, t.at(wrong...)...)
	}
	return false
}

// refute returns places at which a literal of c is false, or else whether it proved
// that there are none.
func (c *claim) refute(holds circuit.Lit) (wrong []uint64, proved bool) {
	fails, integers := holds.Not(), make([][]circuit.Lit, len(c.axes))
	for i, a := range c.axes {
		fails, integers[i] = c.gates.And(fails, plant.AtMost(c.gates, c.bits(i), a.span())), c.bits(i)
	}
	err := limit.Run(limit.WithEffort(context.Background(), proofEffort), 0, nil, func(budget *limit.Budget) {
		defer func() { c.cases -= int(budget.Spent()) / 2 }()
		m := bdd.New(budget, portfolio.Interleaved(c.place, integers))
		set := m.Build(c.gates.Cone(fails))[0]
		if proved = set == bdd.False; proved {
			return
		}
		for _, pick := range [...]circuit.Assignment{m.Pick(set), m.PickMost(set)} {
			var place uint64
			for k, bit := range c.place {
				if pick[bit] {
					place |= 1 << k
				}
			}
			wrong = append(wrong, place)
		}
	})
	return wrong, proved && err == nil
}

// code returns the code of axis i.
func (c *claim) code(i int) *expr.Expr { return unsigned(c.bits(i), c.axes[i].span()) }

func (c *claim) bits(i int) []circuit.Lit { return c.place[c.shifts[i]:][:c.axes[i].width()] }

func unsigned(bits []circuit.Lit, high int64) *expr.Expr {
	return (&expr.Var{Interval: interval.Interval{High: high}, Bits: bits}).Read()
}

// with returns e and a constant, joined by op.
func with(e *expr.Expr, op syntax.Op, constant int64) *expr.Expr {
	return expr.Make(op, e, expr.Number(constant))
}

// test returns a test on a sum as a literal of c.
func (c *claim) test(f feature, on test) circuit.Lit {
	sum := expr.Number(0)
	for k, term := range f.terms {
		if sum = expr.Make(syntax.Plus, sum, with(c.code(f.axes[k]), syntax.Times, term.sign)); term.sign < 0 {
			on.code -= term.span()
		}
	}
	if on.exact {
		return c.lowering.Holds(with(sum, syntax.Equal, on.code))
	}
	return c.lowering.Holds(with(sum, syntax.AtLeast, on.code))
}

// gives returns whether a piece has the value of the table.
func (c *claim) gives(f *piece, least, most int64) circuit.Lit {
	value := expr.Number(f.offset)
	for i := range c.axes {
		value = expr.Make(syntax.Plus, value, with(c.code(i), syntax.Times, f.slopes[i]))
	}
	if value = with(value, syntax.Divide, f.divisor); f.wraps && (f.under || f.over) {
		value = with(with(with(value, syntax.Minus, least), syntax.Modulo, most-least+1), syntax.Plus, least)
	} else {
		if f.under {
			value = with(value, syntax.Max, least)
		}
		if f.over {
			value = with(value, syntax.Min, most)
		}
	}
	return c.lowering.Holds(expr.Make(syntax.Equal, value, unsigned(c.value, 1<<len(c.value)-1)))
}
