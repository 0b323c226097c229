package bdd

import (
	"slices"

	"bcnc/internal/model/circuit"
)

const (
	// firstSift is the size below which any order will do.
	firstSift = 1 << 12
	// A sift passes each node by each variable, at about so many nodes a step.
	nodesPerStep = 8
	// wideDiagram is the nodes for each variable from which a sift is tried on
	// spec. Narrower diagrams gain too little.
	wideDiagram = 12
	// A sift may take so many times the effort of the operations since the last, and
	// never less than leastAllowance.
	generosity     = 32
	leastAllowance = 1 << 18
	// Diagrams that do not grow are sifted again once they have cost so many sifts.
	patience = 8
)

// A siftSchedule decides when the order is worth improving.
type siftSchedule struct {
	at      int   // the live nodes that call for a sift
	worked  int64 // the effort of the operations since the last
	idle    int   // how many sifts in a row have gained little; each halves the next one's share
	due     bool  // an operation is being interrupted for one
	count   int
	trusted bool
}

// pays reports whether the diagrams have doubled since the last sift, or have been
// worked on for much longer than another would take.
func (s *siftSchedule) pays(live, variables int) bool {
	earned := s.worked * nodesPerStep / (int64(live) * int64(variables))
	if live >= s.at {
		return earned > 0 || live >= wideDiagram*variables
	}
	return !s.trusted && live >= firstSift/2 && earned>>s.idle >= patience
}

// Trust tells m that its order is known to be good, so that up to so many nodes are no
// sign of a bad one. A sift of the first few diagrams would only spoil it for the rest.
func (m *Manager) Trust(nodes int) { m.sifts.at, m.sifts.trusted = max(m.sifts.at, nodes), true }

// Tuned is the nodes to trust an order for if a whole fixed point has tuned it, and only
// a few more steps are to come. Below that, a sift costs more than they do.
const Tuned = 1 << 20

// TrustOwn is Trust for the order that m has found itself, as far as its work has tested it.
func (m *Manager) TrustOwn() { m.Trust(int(min(m.worked, Tuned))) }

// Reorder improves the order now. Operations do so themselves when the diagrams grow.
func (m *Manager) Reorder() {
	m.partial = m.partial[:0]
	m.siftWithin(0)
}

// Arrange changes to the given order of the same variables.
func (m *Manager) Arrange(order []circuit.Lit) {
	m.partial = m.partial[:0]
	roots := m.roots()
	s := newSifter(m.budget, m.flatten(nil, roots...), len(m.order))
	for level, v := range order {
		s.move(int32(slices.Index(s.variable, int32(m.levelOf(v)))), int32(level))
		m.budget.Spend(int64(s.visited / cellsPerStep))
		m.budget.Reserve(int64(len(s.cells)) * bytesPerCell)
		s.visited %= cellsPerStep
	}
	m.adopt(s, roots)
	m.sifts = siftSchedule{at: max(firstSift, 2*m.used)}
	m.scheduleCensus(m.used)
}

// siftWithin sifts for an operation that has been interrupted so many times before.
// The more often, the more room it is then given, so that it ends.
func (m *Manager) siftWithin(attempts int) {
	roots := m.roots()
	s := newSifter(m.budget, m.flatten(nil, roots...), len(m.order))
	before := s.size
	s.sift(max(m.sifts.worked*max(int64(generosity)>>m.sifts.idle, 1), leastAllowance))
	m.adopt(s, roots)
	at := max(firstSift, 2*m.used)
	if attempts > 0 {
		at = max(at, m.sifts.at+m.sifts.at/2)
	}
	idle := 0
	if s.size > before-before/8 {
		idle = m.sifts.idle + 1
	}
	m.sifts = siftSchedule{at: at, idle: idle, count: m.sifts.count + 1}
	m.scheduleCensus(m.used)
}

// adopt replaces the table by the diagrams of s. The roots keep their numbers.
func (m *Manager) adopt(s *sifter, roots []Ref) {
	m.budget.Spend(int64(cap(m.nodes))/32 + int64(s.size)/4)
	if s.size >= len(m.nodes) { // a sift makes no more nodes, but Arrange may
		m.resize(m.capacityFor(s.size+1), m.newNodeSet())
		m.nodes = m.nodes[:s.size+1]
	}
	live, number := m.newNodeSet(), make([]Ref, len(s.cells))
	for i, f := range roots {
		live.add(f)
		number[s.roots[i]>>1] = f &^ 1
	}
	order, unused := make([]circuit.Lit, len(m.order)), Ref(0)
	for level := len(order) - 1; level >= 0; level-- {
		order[level] = m.order[s.variable[level]]
		for _, i := range s.layers[level] {
			if number[i] == 0 {
				for live.bit(unused) != 0 {
					unused += 2
				}
				number[i] = unused
				live.add(unused)
			}
			c := &s.cells[i]
			m.nodes[number[i]>>1] = node{level: uint32(level), low: number[c.low>>1] | c.low&1, high: number[c.high>>1]}
		}
	}
	m.order = order
	m.indexLevels()
	m.clearCache()
	clear(m.buckets)
	m.relink(live)
}
