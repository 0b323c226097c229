package printer

import (
	"fmt"
	"slices"

	"bcnc/internal/model/circuit"
)

// This file describes an integer's table as a decision list, "C ? A : B", of affine
// pieces. It is a greedy set cover: the slopes around some point suggest a piece,
// and the piece that gives the most points their values is taken.

const (
	// maxPieces is the most alternatives of one rule. More would not be read.
	maxPieces = 16

	// maxSeeds points suggest pieces, and maxVoters choose among them.
	maxSeeds  = 24
	maxVoters = 512

	// maxDivisor is the largest d of a piece "(…) / d".
	maxDivisor = 4

	// maxSlope is the steepest piece of a sampled table. It keeps the proof small.
	maxSlope = 16
)

// A piece is an affine function of the axes' codes, divided and rounded down, and
// then clamped or wrapped into the codes that the table holds.
type piece struct {
	slopes  [maxAxes]int64
	offset  int64
	divisor int64
	wraps   bool

	under, over bool // it serves a point at which it is below those codes, or above
}

// A cover is a table, with the least and the greatest of its codes.
type cover struct {
	*table
	least, most int64
}

func (c *cover) raw(f *piece, p point) int64 {
	sum := f.offset
	for i := range c.axes {
		sum += f.slopes[i] * c.code(p.place, i)
	}
	if f.divisor == 1 {
		return sum
	}
	return (sum - modulo(sum, f.divisor)) / f.divisor
}

func (c *cover) gives(f *piece, p point) bool {
	if f.wraps {
		return modulo(c.raw(f, p)-p.value, c.most-c.least+1) == 0
	}
	return min(max(c.raw(f, p), c.least), c.most) == p.value
}

// An alternative is a piece, and when to take it if no earlier one was.
type alternative struct {
	piece
	when *tree
}

// piecewise returns the blanks of a rule whose bits are the roots of t.
func (t *table) piecewise(rule Rule) ([]blank, bool) {
	c := &cover{table: t}
	if t.sampled {
		pieces, _ := c.findPieces()
		for _, f := range pieces {
			t.addBorder(func(p point) bool { return c.gives(&f, p) })
		}
	}
	var list []alternative
	if !t.confirm(func() func(*claim) circuit.Lit {
		if list = c.findList(); list == nil {
			return nil
		}
		return func(proof *claim) (right circuit.Lit) {
			for _, a := range slices.Backward(list) {
				right = proof.gates.Mux(a.when.build(proof.gates, proof.test), proof.gives(&a.piece, c.least, c.most), right)
			}
			return right
		}
	}) {
		return nil, false
	}

	var text phrase
	for _, a := range list[:len(list)-1] {
		text.formula(a.when.build(t.circuit, t.compare), selector)
		text.add(" ? ")
		c.write(&text, &a.piece, rule)
		text.add(" : ")
	}
	c.write(&text, &list[len(list)-1].piece, rule)
	return text.finish(), true
}

// findPieces returns pieces that give all points their values, and for each the
// points that no earlier one gives. It returns none if that takes too many.
func (c *cover) findPieces() (pieces []piece, needs [][]point) {
	c.least, c.most = c.points[0].value, c.points[0].value
	for _, p := range c.points {
		c.least, c.most = min(c.least, p.value), max(c.most, p.value)
	}
	for left := c.points; len(left) > 0; {
		if len(pieces) == maxPieces {
			return nil, nil
		}
		f := c.bestPiece(left)
		var given []point
		given, left = partition(left, func(p point) bool { return c.gives(&f, p) })
		pieces, needs = append(pieces, f), append(needs, given)
	}
	return pieces, needs
}

// findList returns a decision list for the points, or nil. The piece that gives the
// most comes last, where it needs no condition.
func (c *cover) findList() (list []alternative) {
	pieces, needs := c.findPieces()
	features, tests := c.features(), 2*maxTests
	for k, f := range slices.Backward(pieces) {
		served, wrong := partition(slices.Concat(needs[:k+1]...), func(p point) bool { return c.gives(&f, p) })
		for _, p := range served {
			f.under, f.over = f.under || c.raw(&f, p) < c.least, f.over || c.raw(&f, p) > c.most
		}
		when := c.separate(features, needs[k], wrong, &tests)
		if when == nil {
			return nil
		}
		list = append(list, alternative{f, when})
	}
	return list
}

func (c *cover) bestPiece(left []point) (best piece) {
	voters, bestScore := spread(left, maxVoters), int64(-1)
	tried := make(map[piece]bool)
	for _, seed := range spread(voters, maxSeeds) {
		for _, f := range c.suggest(seed) {
			if tried[f] || c.sampled && max(slices.Max(f.slopes[:]), -slices.Min(f.slopes[:])) > maxSlope {
				continue
			}
			tried[f] = true
			c.cases -= len(voters) / 4
			votes, unbent := 0, 0
			for _, p := range voters {
				if c.gives(&f, p) {
					if votes++; c.raw(&f, p) == p.value {
						unbent++
					}
				}
			}
			// One piece for all is worth some length. Among equals, the one that
			// needs clamping or wrapping least is the plainest.
			score := int64(votes) << 20 / (c.length(&f) + 8)
			if votes == len(voters) {
				score *= 2
			}
			if score += int64(unbent); score > bestScore {
				best, bestScore = f, score
			}
		}
	}
	return best
}

// length weighs how hard a piece is to read.
func (c *cover) length(f *piece) (length int64) {
	for i, a := range c.axes {
		if slope := max(f.slopes[i], -f.slopes[i]); slope > 1 && a.integer == nil {
			length += 6
		} else {
			length += min(slope, 3)
		}
	}
	if f.wraps {
		length += 3
	}
	return length + 4*min(f.divisor-1, 1)
}

// suggest returns pieces that give the seed its value: a constant, and others with
// the slopes that the table has from there.
func (c *cover) suggest(seed point) []piece {
	pieces := []piece{{offset: seed.value, divisor: 1}}
	through := func(f piece) {
		divisor := f.divisor
		f.divisor = 1
		f.offset, f.divisor = divisor*seed.value-c.raw(&f, seed), divisor
		for range divisor {
			pieces = append(pieces, f)
			f.offset++
		}
	}
	count := c.most - c.least + 1
	for divisor := int64(1); divisor <= maxDivisor; divisor++ {
		for _, direction := range [...]int64{1, -1} {
			f, wrapped := piece{divisor: divisor}, piece{divisor: 1, wraps: true}
			for i, a := range c.axes {
				f.slopes[i] = c.rise(seed, i, direction*divisor)
				if wrapped.slopes[i] = modulo(f.slopes[i], count); 2*wrapped.slopes[i] > count {
					wrapped.slopes[i] -= count
				}
				if a.integer == nil && divisor > 1 {
					f.slopes[i] = 0
				}
			}
			through(f)
			if divisor > 1 {
				continue
			}
			through(wrapped)
			for i, a := range c.axes {
				if a.integer == nil {
					f.slopes[i], wrapped.slopes[i] = 0, 0
				}
			}
			through(f)
			through(wrapped)
			for i := range c.axes {
				alone := piece{divisor: 1}
				alone.slopes[i] = f.slopes[i]
				through(alone)
			}
		}
	}
	return pieces
}

// rise returns how much the table grows along axis i over a stride from p, or over
// the opposite stride if that one leaves the range.
func (c *cover) rise(p point, i int, stride int64) int64 {
	for _, stride := range [...]int64{stride, -stride} {
		if code := c.code(p.place, i) + stride; 0 <= code && code <= c.axes[i].span() {
			there := c.at(c.moved(p.place, i, stride))[0]
			return (there.value - p.value) * min(max(stride, -1), 1)
		}
	}
	return 0
}

// write adds a piece to text, clamped or wrapped only where it needs that.
func (c *cover) write(text *phrase, f *piece, rule Rule) {
	var terms []summand
	least, most := rule.integer.Low+c.least, rule.integer.Low+c.most
	constant := f.offset + f.divisor*rule.integer.Low
	for i, a := range c.axes {
		switch slope := f.slopes[i]; {
		case slope == 0:
		case a.integer == nil:
			terms = append(terms, summand{factor: slope, value: c.image(a.node.Lit())})
		default:
			terms, constant = append(terms, summand{factor: slope, name: a.spelling}), constant-slope*a.Low
		}
	}
	if count := most - least + 1; f.wraps && (f.under || f.over) {
		if constant = modulo(constant-least, count); 2*constant > count {
			constant -= count
		}
		text.group(terms, constant)
		if text.add(fmt.Sprint(" % ", count)); least != 0 {
			text.add(signed(least))
		}
		return
	}

	closing := ""
	if f.over && !(rule.clamped && most == rule.integer.High) {
		text.add("min(")
		closing = fmt.Sprint(", ", most, ")")
	}
	if f.under && !(rule.clamped && least == rule.integer.Low) {
		text.add("max(")
		closing = fmt.Sprint(", ", least, ")", closing)
	}
	if f.divisor > 1 {
		text.group(terms, constant)
		text.add(fmt.Sprint(" / ", f.divisor))
	} else {
		text.sum(terms, constant)
	}
	text.add(closing)
}
