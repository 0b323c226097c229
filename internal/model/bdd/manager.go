// Package bdd implements reduced ordered binary decision diagrams with
// complement edges, after Brace, Rudell and Bryant (1990).
//
// A Ref stays valid until the next Tidy or Build, and for longer if it is
// pinned. Any operation may reclaim other nodes and change the order of the
// variables, and a budget may cut any operation short without harm to the manager.
package bdd

import (
	"maps"
	"math"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
)

// A Ref is a function: a node number, and a negation in the lowest bit.
type Ref uint32

// The two constants.
const (
	True  Ref = 0
	False Ref = 1
)

// Not returns the negation of f.
func (f Ref) Not() Ref { return f ^ 1 }

// Is returns f if value is set, and its negation otherwise.
func (f Ref) Is(value bool) Ref {
	if value {
		return f
	}
	return f.Not()
}

func (f Ref) constant() bool { return f <= False }

// A node is "if the variable at level, then high, else low". Its high edge is
// never negated.
type node struct {
	level     uint32
	low, high Ref
	next      uint32 // in its bucket, or in the free list
}

const (
	constantLevel = math.MaxUint32

	// firstCapacity is small because most managers answer one small question.
	firstCapacity = 1 << 5
	// mostNodes leaves the two top bits of a Ref to the cache.
	mostNodes = 1 << 29
	// bytesPerNode counts its bucket and its entry in position.
	bytesPerNode = 16 + 4 + 4
)

// A Manager owns diagrams over a fixed set of circuit variables.
type Manager struct {
	budget *limit.Budget
	fuel   int64 // steps that may be taken before the budget is told
	worked int64 // those of all operations so far
	steps  int64 // those of the running operation that it has been told of

	order  []circuit.Lit // the variable at each level
	levels map[circuit.Lit]uint32

	nodes    []node
	buckets  []uint32
	free     uint32 // head of the free list
	newest   Ref    // the negation of the last node made; True if there is none
	used     int    // nodes not on the free list, in use or not
	censusAt int    // the value of used at which those in use are counted again
	cache    []entry
	position []uint32 // scratch for flatten: all zero between calls
	scratch  []node   // the list that flattenBriefly reuses

	// These hold the functions in use.
	pinned    []Ref
	recent    []Ref // what the caller was given, or kept, since the last Tidy
	building  []Ref // the gates of a Build or a composition
	partial   []Ref // intermediate results of the running operation
	composers []*Composer

	sifts siftSchedule
}

// New returns a manager for the given variables, topmost first.
func New(budget *limit.Budget, order []circuit.Lit) *Manager {
	m := &Manager{
		budget:   budget,
		order:    order,
		levels:   make(map[circuit.Lit]uint32, len(order)),
		nodes:    make([]node, 1, firstCapacity),
		buckets:  make([]uint32, firstCapacity),
		cache:    make([]entry, firstCapacity),
		used:     1,
		censusAt: firstCapacity,
		sifts:    siftSchedule{at: firstSift},
	}
	m.nodes[0].level = constantLevel
	m.indexLevels()
	return m
}

// Fork returns a copy of m without its composers, in which every Ref that is valid
// now has the same meaning. The two share nothing that changes, and the copy spends from budget.
func (m *Manager) Fork(budget *limit.Budget) *Manager {
	budget.Reserve(int64(cap(m.nodes))*bytesPerNode + int64(len(m.cache))*bytesPerEntry)
	fork := *m
	fork.budget, fork.scratch = budget, nil
	fork.levels, fork.position, fork.partial, fork.composers = maps.Clone(m.levels), nil, nil, nil
	fork.nodes = append(make([]node, 0, cap(m.nodes)), m.nodes...)
	fork.buckets, fork.cache = slices.Clone(m.buckets), slices.Clone(m.cache)
	fork.pinned, fork.recent = slices.Clone(m.pinned), slices.Clone(m.recent)
	return &fork
}

// Charge makes m spend from another budget.
func (m *Manager) Charge(budget *limit.Budget) { m.budget = budget }

func (m *Manager) indexLevels() {
	for level, v := range m.order {
		m.levels[v] = uint32(level)
	}
}

// Order returns the variables as they now stand, topmost first.
func (m *Manager) Order() []circuit.Lit { return m.order }

// Var returns the function that is the variable v.
func (m *Manager) Var(v circuit.Lit) Ref {
	return m.run(func() Ref { return m.branch(m.levelOf(v), False, True) })
}

func (m *Manager) levelOf(v circuit.Lit) uint32 {
	level, ok := m.levels[v]
	if !ok {
		panic("bdd: unknown variable")
	}
	return level
}

func (m *Manager) level(f Ref) uint32 { return m.nodes[f>>1].level }

// cofactors returns f with the variable at level set to false and to true.
// That variable must not lie below the top of f.
func (m *Manager) cofactors(f Ref, level uint32) (low, high Ref) {
	n := &m.nodes[f>>1]
	if n.level != level {
		return f, f
	}
	return n.low ^ f&1, n.high ^ f&1
}

func hash(a, b, c uint32) uint32 {
	return uint32((uint64(a)*0x9e3779b97f4a7c15 + uint64(b)*0xc2b2ae3d27d4eb4f + uint64(c)*0xd6e8feb86659fd93) >> 32)
}

func (m *Manager) bucket(level uint32, low, high Ref) *uint32 {
	return &m.buckets[hash(level, uint32(low), uint32(high))&uint32(len(m.buckets)-1)]
}

// branch returns the one Ref for "if the variable at level, then high, else low".
func (m *Manager) branch(level uint32, low, high Ref) Ref {
	if low == high {
		return low
	}
	negate := high & 1
	low, high = low^negate, high^negate
	bucket := m.bucket(level, low, high)
	if low|1 != m.newest && high|1 != m.newest { // the newest node has no parent yet
		for i := *bucket; i != 0; {
			n := &m.nodes[i]
			if n.low == low && n.high == high && n.level == level {
				return Ref(i<<1) | negate
			}
			i = n.next
		}
	}
	if m.used >= m.censusAt {
		m.makeRoom(low, high)
		bucket = m.bucket(level, low, high)
	}
	i := m.free
	if i != 0 {
		m.free = m.nodes[i].next
	} else {
		i = uint32(len(m.nodes))
		m.nodes = m.nodes[:i+1]
	}
	m.used++
	m.newest = Ref(i<<1) | 1
	m.nodes[i], *bucket = node{level, low, high, *bucket}, i
	return Ref(i<<1) | negate
}
