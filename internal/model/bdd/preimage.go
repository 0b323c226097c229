package bdd

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// This file is composition with early quantification. A quantifier commutes with a
// multiplexer whose selector does not read its variable. So a variable can go at each node
// that has no reader of it above, long before the whole composition would be built.

// Preimage returns ∃some ∀all Apply(f), for an f that reads none of those variables itself.
func (c *Composer) Preimage(f Ref, some, all []circuit.Lit) Ref {
	m, vars := c.m, slices.Concat(all, some)
	if len(vars) == 0 {
		return c.Apply(f)
	}
	d := m.flatten(nil, f).unsigned()
	reads, above, pending := c.readers(d, vars), newBitRows(len(d.nodes), len(vars)), newBitRows(len(d.nodes), len(vars))
	for i, n := range slices.Backward(d.nodes[1:]) {
		for _, child := range [2]Ref{n.low, n.high} {
			above.row(int(child>>1)).add(above.row(i+1), reads.row(int(n.level)))
		}
	}
	return m.evaluate(d, make([]Ref, len(d.nodes)), c.imageOf, func(i int, selector, high, low Ref) Ref {
		n, open, later := d.nodes[i], pending.row(i), above.row(i)
		open.add(reads.row(int(n.level)), pending.row(int(n.low>>1)), pending.row(int(n.high>>1)))
		var due [2][]circuit.Lit // of all, and of some
		for k := range open.each {
			switch {
			case later.has(k):
			case k < len(all):
				due[0] = append(due[0], vars[k])
				open.remove(k)
			case !later.hasBelow(len(all)): // the inner quantifier comes first
				due[1] = append(due[1], vars[k])
				open.remove(k)
			}
		}
		if len(due[0]) == 0 && len(due[1]) > 0 {
			cube := m.Cube(due[1]...)
			return m.Or(m.AndExists(selector, high, cube), m.AndExists(selector.Not(), low, cube))
		}
		result := m.Mux(selector, high, low)
		if len(due[0]) > 0 {
			result = m.ForAll(result, m.Cube(due[0]...))
		}
		if len(due[1]) > 0 {
			result = m.Exists(result, m.Cube(due[1]...))
		}
		return result
	})
}

// readers returns, for each level of d, those of vars that the image of its variable reads.
func (c *Composer) readers(d flat, vars []circuit.Lit) bitRows {
	position := make(map[circuit.Lit]int, len(vars))
	for k, v := range vars {
		position[v] = k
	}
	reads, done := newBitRows(len(d.order), len(vars)), make([]bool, len(d.order))
	for _, n := range d.nodes[1:] {
		if done[n.level] {
			continue
		}
		done[n.level] = true
		if i, replaced := c.index[d.order[n.level]]; replaced {
			if c.supports[i] == nil {
				c.supports[i] = c.m.Support(c.images[i])
			}
			for _, v := range c.supports[i] {
				if k, quantified := position[v]; quantified {
					reads.row(int(n.level)).set(k)
				}
			}
		}
	}
	return reads
}

// unsigned returns d with a node of its own for each negation, so that only the constant is
// ever negated. A quantifier does not commute with a negation.
func (d flat) unsigned() flat {
	plain := flat{nodes: append(make([]node, 0, len(d.nodes)), d.nodes[0]), order: d.order}
	copies := make([]Ref, 2*len(d.nodes))
	var visit func(f Ref) Ref
	visit = func(f Ref) Ref {
		if f.constant() {
			return f
		}
		if n := d.nodes[f>>1]; copies[f] == 0 {
			n.low, n.high = visit(n.low^f&1), visit(n.high^f&1)
			copies[f], plain.nodes = Ref(len(plain.nodes)<<1), append(plain.nodes, n)
		}
		return copies[f]
	}
	plain.roots = []Ref{visit(d.roots[0])}
	return plain
}
