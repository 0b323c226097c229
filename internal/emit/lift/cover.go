package lift

import (
	"math/big"
	"slices"

	"bcnc/internal/model/bdd"
)

// This file covers a set with cubes, a cube at a time. Each starts as one point that
// is not yet covered, grows until it is prime, and then trades its bounds for others
// while that makes it larger or shorter.

// A cover is first sought in fewCubes. One of more than maxCubes reads no better than gates.
const (
	fewCubes = 6
	maxCubes = 96
)

// A feature is a phrase in decision diagrams. Its codes count from its lowest value.
type feature struct {
	*phrase
	bits    []bdd.Ref // the least significant first
	order   int       // in which conditions mention features
	atLeast map[int64]bdd.Ref
}

func (f *feature) span() int64 { return f.value.High - f.value.Low }

// A bound keeps a feature within two codes.
type bound struct {
	*feature
	low, high int64
}

func (b bound) cost() int {
	if b.low > 0 && b.high < b.span() && b.low < b.high {
		return 2 * b.feature.cost
	}
	return b.feature.cost
}

// A cube is the conjunction of bounds, each on a feature of its own.
type cube []bound

func (c cube) cost() (cost int) {
	for _, b := range c {
		cost += b.cost()
	}
	return cost
}

// A search finds cubes that together hold all of on, and none of off.
type search struct {
	*bdd.Manager
	on, off bdd.Ref
	negated bool       // on is where the condition is false
	base    []*feature // one for each variable
	pool    []*feature // all that may be used

	cubes []cube
	left  bdd.Ref // the part of on that no cube holds
	spent int64
}

func (s *search) reaches(f *feature, code int64) bdd.Ref {
	if code > f.span() {
		return bdd.False
	}
	set, known := f.atLeast[code]
	if !known {
		set = bdd.True
		for k, bit := range f.bits {
			if code>>k&1 != 0 {
				set = s.And(bit, set)
			} else {
				set = s.Or(bit, set)
			}
		}
		f.atLeast[code] = set
	}
	return set
}

func (s *search) within(b bound) bdd.Ref {
	return s.And(s.reaches(b.feature, b.low), s.reaches(b.feature, b.high+1).Not())
}

// inside returns the part of set that is in c.
func (s *search) inside(set bdd.Ref, c cube) bdd.Ref {
	for _, b := range c {
		set = s.And(set, s.within(b))
	}
	return set
}

// extreme returns the highest or the lowest code of f in a set that is not empty,
// and the part of the set that has it.
func (s *search) extreme(set bdd.Ref, f *feature, highest bool) (code int64, at bdd.Ref) {
	for k, bit := range slices.Backward(f.bits) {
		value := highest != s.Disjoint(set, bit.Is(highest))
		if set = s.And(set, bit.Is(value)); value {
			code |= 1 << k
		}
	}
	return code, set
}

// addCube covers more of on, with the better of the cubes from two far corners.
func (s *search) addCube() {
	var best candidate
	for _, highest := range [...]bool{false, true} {
		point := s.left
		for _, f := range s.base {
			_, point = s.extreme(point, f, highest)
		}
		if best.cube != nil && s.inside(point, best.cube) != bdd.False {
			continue
		}
		if c := s.grow(point); best.cube == nil || c.beats(best) {
			best = c
		}
	}
	s.cubes, s.left = append(s.cubes, best.cube), s.And(s.left, best.covered.Not())
}

// A candidate is a prime cube, with what it would add to the cover.
type candidate struct {
	cube
	covered bdd.Ref
	count   *big.Int
}

func (c candidate) beats(other candidate) bool {
	order := c.count.Cmp(other.count)
	return order > 0 || order == 0 && c.cost() < other.cost()
}

// grow returns a good prime cube that holds a point.
func (s *search) grow(point bdd.Ref) candidate {
	at := func(f *feature) bound {
		code := int64(0)
		for k, bit := range f.bits {
			if !s.Disjoint(point, bit) {
				code |= 1 << k
			}
		}
		return bound{f, code, code}
	}
	var start cube
	for _, f := range s.base {
		start = append(start, at(f))
	}
	// Wide integers go first, since a bound on one is most likely an accident of the point.
	slices.SortStableFunc(start, func(a, b bound) int { return len(b.bits) - len(a.bits) })
	best := s.prime(start)
	blockers := s.blockers(best.cube)
	for improved := true; improved; {
		improved = false
		for _, f := range s.pool {
			if slices.ContainsFunc(best.cube, func(b bound) bool { return b.feature == f }) {
				continue
			}
			added := at(f)
			if set := s.within(added); !slices.ContainsFunc(blockers, func(blocker bdd.Ref) bool { return s.Disjoint(blocker, set) }) {
				continue // it can take the place of no bound
			}
			if c := s.prime(append(slices.Clone(best.cube), added)); c.beats(best) {
				best, blockers, improved = c, s.blockers(c.cube), true
			}
		}
	}
	return best
}

// suffixes returns the conjunction of each tail of c, down to the empty one.
func (s *search) suffixes(c cube) []bdd.Ref {
	tails := make([]bdd.Ref, len(c)+1)
	tails[len(c)] = bdd.True
	for i, b := range slices.Backward(c) {
		tails[i] = s.And(s.within(b), tails[i+1])
	}
	return tails
}

// blockers returns, for each bound of c, the part of off that only it keeps out.
func (s *search) blockers(c cube) []bdd.Ref {
	sets, head := s.suffixes(c)[1:], s.off
	for i, b := range c {
		sets[i], head = s.And(head, sets[i]), s.And(head, s.within(b))
	}
	return sets
}

// prime drops the bounds of c that it can, the first first, and widens the others.
func (s *search) prime(c cube) candidate {
	kept, tails, head := cube{}, s.suffixes(c), s.off
	for i, b := range c {
		if !s.Disjoint(head, tails[i+1]) {
			kept, head = append(kept, b), s.And(head, s.within(b))
		}
	}
	tails, head = s.suffixes(kept), s.off
	for i, b := range kept {
		if b.span() > 1 {
			kept[i] = s.widen(b, s.And(head, tails[i+1]))
		}
		head = s.And(head, s.within(kept[i]))
	}
	covered := s.inside(s.left, kept)
	return candidate{kept, covered, s.Count(covered)}
}

// widen returns the widest bound that holds b and nothing of blocker.
func (s *search) widen(b bound, blocker bdd.Ref) bound {
	below, above := s.And(blocker, s.reaches(b.feature, b.low).Not()), s.And(blocker, s.reaches(b.feature, b.low))
	if b.low, b.high = 0, b.span(); below != bdd.False {
		code, _ := s.extreme(below, b.feature, true)
		b.low = code + 1
	}
	if above != bdd.False {
		code, _ := s.extreme(above, b.feature, false)
		b.high = code - 1
	}
	return b
}

// tidy drops each cube that the others make needless. It also narrows a bound to one
// value where its others are don't-cares: "Where == 2" says more than "Where >= 1".
func (s *search) tidy() {
	slices.SortStableFunc(s.cubes, func(a, b cube) int { return a.cost() - b.cost() })
	for i := len(s.cubes) - 1; i >= 0; i-- {
		alone := s.inside(s.on, s.cubes[i])
		for k, other := range s.cubes {
			if k != i && alone != bdd.False {
				alone = s.And(alone, s.inside(bdd.True, other).Not())
			}
		}
		if alone == bdd.False {
			s.cubes = slices.Delete(s.cubes, i, i+1)
		}
	}
	for _, c := range s.cubes {
		covered := s.inside(s.on, c)
		for i, b := range c {
			if code, at := s.extreme(covered, b.feature, false); at == covered && b.less == nil {
				c[i].low, c[i].high = code, code
			}
		}
		slices.SortFunc(c, func(a, b bound) int { return a.order - b.order })
	}
}
