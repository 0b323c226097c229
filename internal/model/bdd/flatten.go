package bdd

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// A flat diagram is a copy of some functions, numbered densely with children
// first. Node 0 is the constant, and the next field of a node holds its number in
// the manager. Work on it costs its own size, and outlives a change of order.
type flat struct {
	nodes []node
	roots []Ref
	order []circuit.Lit
}

// flatten copies the functions out. A node that isLeaf accepts is copied without
// its children, at constantLevel. isLeaf may be nil.
func (m *Manager) flatten(isLeaf func(Ref) bool, functions ...Ref) flat {
	d := m.flattenBriefly(isLeaf, functions...)
	if cap(d.nodes) <= mostScratch {
		d.nodes = slices.Clone(d.nodes)
	}
	return d
}

// mostScratch nodes are kept from one flattening to the next. In a short run, growing
// a new list each time costs more in page faults than the walk does.
const mostScratch = 1 << 14

// flattenBriefly is flatten with nodes that last only until the next call.
func (m *Manager) flattenBriefly(isLeaf func(Ref) bool, functions ...Ref) flat {
	if len(m.position) < len(m.nodes) {
		m.position = make([]uint32, cap(m.nodes))
	}
	d := flat{nodes: append(m.scratch[:0], node{level: constantLevel}), roots: make([]Ref, len(functions)), order: m.order}
	var visit func(f Ref) Ref
	visit = func(f Ref) Ref {
		i := uint32(f >> 1)
		if i != 0 && m.position[i] == 0 {
			copied := node{level: constantLevel, next: i}
			if n := m.nodes[i]; isLeaf == nil || !isLeaf(f&^1) {
				copied = node{n.level, visit(n.low), visit(n.high), i}
			}
			m.position[i] = uint32(len(d.nodes))
			d.nodes = append(d.nodes, copied)
		}
		return Ref(m.position[i]<<1) | f&1
	}
	for k, f := range functions {
		d.roots[k] = visit(f)
	}
	for _, n := range d.nodes {
		m.position[n.next] = 0
	}
	if cap(d.nodes) <= mostScratch {
		m.scratch = d.nodes
	}
	m.budget.Spend(int64(len(d.nodes)) / 4)
	m.budget.Reserve(int64(len(d.nodes)) * bytesPerNode)
	return d
}
