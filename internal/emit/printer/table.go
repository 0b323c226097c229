package printer

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// A table holds the value of a few nodes at points of their support: at all of them,
// or, if there are too many, at a sample.
type table struct {
	*lifter
	axes    support
	shifts  []int   // where each axis lies in the place of a point
	points  []point // none has a code beyond a range
	sampled bool

	function  *circuit.Cone        // of the nodes, over the axes
	positions map[circuit.Node]int // of each of its leaves in a place, by source
	words     circuit.Words
}

// A point is a row of a table.
type point struct {
	place uint64 // the code of each axis, side by side
	value int64  // the roots, with the first as the lowest bit
}

// tabulate returns the table of roots, which are literals of the cone, unless it
// would cost too much.
func (l *lifter) tabulate(axes support, roots ...circuit.Lit) (*table, bool) {
	width := axes.bits()
	if !axes.fits() || width > cheapTableBits && l.cases <= l.floor {
		return nil, false
	}
	axes = slices.SortedFunc(slices.Values(axes), func(a, b axis) int { return l.rank(a) - l.rank(b) })
	t := &table{lifter: l, axes: axes, sampled: width > maxListedBits, positions: make(map[circuit.Node]int, width)}
	next := 0
	for _, a := range axes {
		if t.shifts = append(t.shifts, next); a.integer != nil {
			for k, bit := range a.bits {
				t.positions[bit.Node()] = next + k
			}
		}
		next += a.width()
	}
	for i, a := range axes {
		if a.integer == nil {
			t.positions[l.cone.Source[a.node]] = t.shifts[i]
		}
	}
	sources := make([]circuit.Lit, len(roots))
	for i, root := range roots {
		sources[i] = l.cone.Source[root.Node()].Lit().NotIf(root.Negated())
	}
	t.function = l.scope.circuit.ConeAbove(func(n circuit.Node) bool { _, ok := t.positions[n]; return ok }, sources...)
	t.words = t.function.NewWords()

	if t.sampled {
		t.points = t.at(t.randomPlaces()...)
		return t, true
	}
	var places []uint64
	for place := range uint64(1) << width {
		if t.exists(place) {
			places = append(places, place)
		}
	}
	t.points = t.at(places...)
	return t, true
}

// described notes that t has been put into words, so that the search goes on.
func (t *table) described() {
	if t.axes.bits() > cheapTableBits {
		t.floor = max(t.cases-maxFruitless, 0)
	}
}

// rank orders axes as they are written: the integers, and then the others.
func (l *lifter) rank(a axis) int {
	if a.integer != nil {
		return a.rank
	}
	return len(l.scope.digits) + int(l.cone.Source[a.node])
}

// at returns the points at places.
func (t *table) at(places ...uint64) []point {
	points := make([]point, 0, len(places))
	for batch := range slices.Chunk(places, 64) {
		t.cases -= len(batch) + t.function.Size()/16
		for _, n := range t.function.Leaves {
			position, word := t.positions[t.function.Source[n]], uint64(0)
			for lane, place := range batch {
				word |= place >> position & 1 << lane
			}
			t.words[n] = word
		}
		t.function.Eval(t.words)
		for lane, place := range batch {
			p := point{place: place}
			for k, root := range t.function.Roots {
				p.value |= int64(t.words.Of(root)>>lane&1) << k
			}
			points = append(points, p)
		}
	}
	return points
}

func (t *table) exists(place uint64) bool {
	for i, a := range t.axes {
		if t.code(place, i) > a.span() {
			return false
		}
	}
	return true
}

// code returns the value of axis i at a place, less its lowest.
func (t *table) code(place uint64, i int) int64 {
	return int64(place>>t.shifts[i]) & (1<<t.axes[i].width() - 1)
}

// moved returns a place with so much added to the code of axis i.
func (t *table) moved(place uint64, i int, by int64) uint64 { return place + uint64(by)<<t.shifts[i] }

// span returns the highest code of a.
func (a axis) span() int64 {
	if a.integer == nil {
		return 1
	}
	return a.High - a.Low
}

// partition returns the points that meet a condition, and the others.
func partition(points []point, meets func(point) bool) (yes, no []point) {
	for _, p := range points {
		if meets(p) {
			yes = append(yes, p)
		} else {
			no = append(no, p)
		}
	}
	return yes, no
}

// spread returns at most so many of points, picked without a period.
func spread(points []point, most int) []point {
	if len(points) <= most {
		return points
	}
	const goldenRatio = 0x9e3779b9 // as a fraction of 2³²
	chosen := make([]point, most)
	for i := range chosen {
		chosen[i] = points[uint64(uint32(i)*goldenRatio)*uint64(len(points))>>32]
	}
	return chosen
}
