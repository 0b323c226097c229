package bdd

import (
	"math"
	"slices"

	"bcnc/internal/limit"
)

const (
	// A search gives up on a direction once the diagrams have grown by one part in
	// tolerance, or after so many levels without a gain.
	tolerance    = 16
	longestStray = 512
	// A sift goes on while each batch of variables gains at a rate that would, over
	// all of them, save one part in leastGain.
	batch     = 48
	leastGain = 16
	// cellsPerStep is how many nodes a search passes in one step of effort.
	cellsPerStep = 8
	bytesPerCell = 32 + 4

	rootLevel   = -1
	bottomLevel = math.MaxInt32
)

// A sifter moves each variable in turn to its best level (Rudell, 1993).
//
// It does not swap neighbouring levels there and back. One pass upwards and one
// downwards count the nodes that each position would need, without changing
// anything; only if one is better is its pass repeated to make the change. The
// sifter works on a copy of the diagrams, in which each root keeps its meaning.
type sifter struct {
	budget   *limit.Budget
	cells    []cell
	roots    []Ref
	layers   [][]uint32 // the cells at each level
	variable []int32    // the level that the variable at each level started from
	size     int        // the cells in all layers

	pass    uint32 // counts the passes
	visited int    // cells passed since the budget was told
	table   pairTable
	scratch []uint32
	leaving []int32 // for raise, by level; all zero between passes
	splits  []split // for lower
	waiting []int32 // likewise, by level: the last split to open there
}

// A cell is a node, with what the passes need to know of it.
type cell struct {
	low, high Ref
	level     int32
	top       int32  // the level of its topmost parent
	seen      uint32 // the last pass that marked it
	cofactor  [2]Ref // under the variable being raised
	_         uint32 // so that none straddles two cache lines
}

func newSifter(budget *limit.Budget, d flat, levels int) *sifter {
	budget.Reserve(3 * int64(len(d.nodes)) * bytesPerCell)
	s := &sifter{
		budget: budget, roots: d.roots, size: len(d.nodes) - 1,
		cells: make([]cell, len(d.nodes)), layers: make([][]uint32, levels), variable: make([]int32, levels),
		leaving: make([]int32, levels+1), waiting: make([]int32, levels),
	}
	for level := range s.variable {
		s.variable[level] = int32(level)
	}
	for i, n := range d.nodes[1:] {
		s.cells[i+1] = cell{low: n.low, high: n.high, level: int32(n.level), top: bottomLevel}
		s.layers[n.level] = append(s.layers[n.level], uint32(i+1))
	}
	for _, f := range s.roots {
		s.cells[f>>1].top = rootLevel
	}
	s.renumber()
	s.findTops(0, int32(levels-1))
	return s
}

// renumber drops the cells that are in no layer, and stores each layer in a row.
func (s *sifter) renumber() {
	old := s.cells
	s.cells = append(make([]cell, 0, 2*s.size+1), cell{level: bottomLevel, top: rootLevel})
	moved := func(f Ref) Ref { return old[f>>1].cofactor[0] | f&1 }
	for _, layer := range slices.Backward(s.layers) {
		for k, i := range layer {
			c := &old[i]
			layer[k], c.cofactor[0] = uint32(len(s.cells)), Ref(len(s.cells)<<1)
			s.cells = append(s.cells, cell{low: moved(c.low), high: moved(c.high), level: c.level, top: c.top})
		}
	}
	for k, f := range s.roots {
		s.roots[k] = moved(f)
	}
	s.visited += 2 * s.size
}

// findTops brings top up to date after a change to the levels from first to last.
func (s *sifter) findTops(first, last int32) {
	for level := last; level >= first; level-- {
		for _, i := range s.layers[level] {
			c := &s.cells[i]
			c.level = level
			for _, child := range [2]*cell{&s.cells[c.low>>1], &s.cells[c.high>>1]} {
				if child.top >= first {
					child.top = level
				}
			}
		}
		s.visited += len(s.layers[level]) + 1
	}
}

// sift places the variables, those with the most nodes first. It stops when a batch of them
// gains too little to promise much from the rest, and past the allowance unless it pays well.
func (s *sifter) sift(allowance int64) {
	widestFirst, levelOf := slices.Clone(s.variable), slices.Clone(s.variable)
	slices.SortStableFunc(widestFirst, func(a, b int32) int { return len(s.layers[b]) - len(s.layers[a]) })
	start, before, beforeBatch := s.budget.Spent(), s.size, s.size
	for placed, v := range widestFirst {
		if placed > 0 && placed%batch == 0 {
			if (beforeBatch-s.size)*len(widestFirst)/batch < s.size/leastGain {
				break
			}
			beforeBatch = s.size
		}
		if s.budget.Spent()-start > allowance {
			if s.size > before-before/8 {
				break
			}
			allowance, before = 2*allowance, s.size
		}
		from := levelOf[v]
		to := s.place(from)
		for level := min(from, to); level <= max(from, to); level++ {
			levelOf[s.variable[level]] = level
		}
		s.budget.Spend(int64(s.visited / cellsPerStep))
		s.visited %= cellsPerStep
	}
}

// A placement is a level for the moving variable, and the size that goes with it.
type placement struct {
	level int32
	size  int
}

// consider takes the given placement if it is better, and reports whether a search
// should go on past it.
func (best *placement) consider(p placement, from int32) bool {
	if p.size < best.size {
		*best = p
	}
	stray := min(max(p.level-best.level, best.level-p.level), max(p.level-from, from-p.level))
	return p.size <= best.size+best.size/tolerance && stray < longestStray
}

// place moves the variable at a level to the best one, which it returns.
func (s *sifter) place(from int32) int32 {
	if len(s.layers[from]) == 0 {
		return from
	}
	up := s.raise(from, 0, false)
	best := s.lower(from, int32(len(s.layers)-1), false)
	if up.size < best.size {
		best = up
	}
	s.move(from, best.level)
	return best.level
}

// move takes the variable at one level to another.
func (s *sifter) move(from, to int32) {
	if to == from {
		return
	}
	v, passed := s.variable[from], s.layers[min(from, to):max(from, to)+1]
	for _, layer := range passed {
		s.size -= len(layer)
	}
	if to < from {
		s.raise(from, to, true)
		copy(s.variable[to+1:], s.variable[to:from])
	} else {
		s.lower(from, to, true)
		copy(s.variable[from:], s.variable[from+1:to+1])
	}
	for _, layer := range passed {
		s.size += len(layer)
	}
	s.variable[to] = v
	s.findTops(min(from, to), max(from, to))
	if len(s.cells) > s.size+s.size/2 {
		s.renumber()
	}
}
