package bdd

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// A Composer replaces variables by functions, all at once: vector composition.
// The functions that it holds last until it is discarded.
type Composer struct {
	m      *Manager
	index  map[circuit.Lit]int // of each replaced variable, in images
	images []Ref
	known  map[Ref]Ref // earlier results, for as long as their nodes last

	supports [][]circuit.Lit // of the images; nil until needed
}

// NewComposer returns a composer that leaves every variable as it is.
func (m *Manager) NewComposer() *Composer {
	c := &Composer{m: m, index: map[circuit.Lit]int{}}
	m.composers = append(m.composers, c)
	return c
}

// Set makes Apply replace the variable v by f.
func (c *Composer) Set(v circuit.Lit, f Ref) {
	i, ok := c.index[v]
	switch {
	case !ok:
		c.index[v], c.images = len(c.images), append(c.images, f)
		c.supports = append(c.supports, nil)
	case c.images[i] == f:
		return
	default:
		c.m.recent = append(c.m.recent, c.images[i])
		c.images[i], c.supports[i] = f, nil
	}
	c.known = nil
}

// Image returns what replaces v, and whether that has been set.
func (c *Composer) Image(v circuit.Lit) (Ref, bool) {
	if i, ok := c.index[v]; ok {
		return c.images[i], true
	}
	return False, false
}

// Discard ends the use of c.
func (c *Composer) Discard() {
	c.m.recent = append(c.m.recent, c.images...)
	c.m.composers = slices.DeleteFunc(c.m.composers, func(other *Composer) bool { return other == c })
}

// Apply returns f with every variable that was set replaced.
func (c *Composer) Apply(f Ref) Ref {
	m := c.m
	d := m.flatten(func(g Ref) bool { _, ok := c.known[g]; return ok }, f)
	results := make([]Ref, len(d.nodes))
	for i, n := range d.nodes {
		if n.level == constantLevel {
			results[i] = c.known[Ref(n.next<<1)]
		}
	}
	if c.known == nil {
		c.known = make(map[Ref]Ref, len(d.nodes))
	}
	return m.evaluate(d, results, c.imageOf, func(i int, selector, high, low Ref) Ref {
		result := m.Mux(selector, high, low)
		if c.known != nil { // else a sift has numbered the inner nodes anew
			c.known[Ref(d.nodes[i].next<<1)] = result
		}
		return result
	})
}

func (c *Composer) imageOf(v circuit.Lit) Ref {
	if g, ok := c.Image(v); ok {
		return g
	}
	return c.m.Var(v)
}

// Replace returns f with g in place of the one variable v. Unlike a Composer, it
// does not visit the nodes below v.
func (m *Manager) Replace(f Ref, v circuit.Lit, g Ref) Ref {
	variable := m.Var(v)
	return m.run(func() Ref { return m.replace(f, variable, g) })
}

func (m *Manager) replace(f, variable, g Ref) Ref {
	switch level := m.level(variable); {
	case m.level(f) > level:
		return f
	case m.level(f) == level:
		low, high := m.cofactors(f, level)
		return m.mux(g, high, low)
	}
	negate, key := f&1, variable|replaceKey
	f ^= negate
	level := min(m.level(f), m.level(g))
	if e := m.slot(f, g, key); e.holds(f, g, key) {
		return e.result ^ negate
	}
	m.step()
	f0, f1 := m.cofactors(f, level)
	g0, g1 := m.cofactors(g, level)
	low := m.hold(m.replace(f0, variable, g0))
	high := m.replace(f1, variable, g1)
	m.drop()
	return m.remember(f, g, key, m.rebranch(f, f0, f1, level, low, high)) ^ negate
}

// Import returns f, a function of another manager, with each variable replaced by its image.
func (m *Manager) Import(from *Manager, f Ref, image func(v circuit.Lit) Ref) Ref {
	d := from.flatten(nil, f)
	return m.evaluate(d, make([]Ref, len(d.nodes)), image, func(_ int, selector, high, low Ref) Ref { return m.Mux(selector, high, low) })
}

// evaluate builds the root of d as a circuit of multiplexers, so that a sift on the way
// loses none of the work. results holds those of its leaves, and gate builds each other node.
func (m *Manager) evaluate(d flat, results []Ref, image func(circuit.Lit) Ref, gate func(i int, selector, high, low Ref) Ref) Ref {
	readers := make([]int32, len(d.nodes))
	for _, n := range d.nodes {
		readers[n.low>>1]++
		readers[n.high>>1]++
	}
	given := len(m.recent)
	m.building = results
	defer func() { m.building = nil }()
	of := func(g Ref) Ref { return results[g>>1] ^ g&1 }
	for i, n := range d.nodes {
		if n.level == constantLevel {
			continue
		}
		results[i] = gate(i, image(d.order[n.level]), of(n.high), of(n.low))
		m.recent = m.recent[:given]
		for _, child := range [2]Ref{n.low, n.high} {
			if readers[child>>1]--; readers[child>>1] == 0 {
				results[child>>1] = True
			}
		}
	}
	m.recent = append(m.recent, of(d.roots[0]))
	return of(d.roots[0])
}
