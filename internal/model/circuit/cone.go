package circuit

import "sync"

// A Cone is the part of a circuit that some roots read, copied out and
// numbered densely, so that work on it costs its own size and not the
// circuit's. Gates and Roots hold local literals. The order is depth first,
// operands before their gate, and node 0 is the constant.
type Cone struct {
	Gates  []Gate
	Roots  []Lit
	Source []Node // the circuit's node for each local one
	Leaves []Node // the local nodes that are variables
}

// Cone returns the cone of roots.
func (c *Circuit) Cone(roots ...Lit) *Cone { return c.ConeAbove(nil, roots...) }

// ConeAbove returns the cone of roots in which every gate that isLeaf accepts
// counts as a variable.
func (c *Circuit) ConeAbove(isLeaf func(Node) bool, roots ...Lit) *Cone {
	walk := c.walk(isLeaf, roots)
	rename := func(l Lit) Lit { return walk.local[l.Node()].Lit() | l&1 }
	size := len(walk.order)
	nodes := append(append(make([]Node, 0, size+len(walk.leaves)), walk.order...), walk.leaves...)
	cone := &Cone{Gates: make([]Gate, size), Roots: make([]Lit, len(roots)), Source: nodes[:size:size], Leaves: nodes[size:]}
	for _, leaf := range walk.leaves {
		cone.Gates[leaf].Op = Var
	}
	for i := 1; i < size; i++ {
		if g := c.gates[walk.order[i]]; cone.Gates[i].Op != Var {
			cone.Gates[i] = Gate{rename(g.A), rename(g.B), g.Op}
		}
	}
	for i, root := range roots {
		cone.Roots[i] = rename(root)
	}
	walk.release()
	return cone
}

// A walk lists the nodes of a cone, in scratch space that is used again.
type walk struct {
	order  []Node // the circuit's node for each local one
	local  []Node // the reverse; all zero between uses
	leaves []Node // local nodes
	stack  []Node
}

var walks = sync.Pool{New: func() any { return new(walk) }}

// walk visits the cone of roots. Release the result.
func (c *Circuit) walk(isLeaf func(Node) bool, roots []Lit) *walk {
	w := walks.Get().(*walk)
	if len(w.local) < len(c.gates) {
		w.local = make([]Node, cap(c.gates))
	}
	local, stack, order, leaves := w.local, w.stack[:0], append(w.order[:0], 0), w.leaves[:0]
	for _, root := range roots {
		stack = append(stack, root.Node())
		for len(stack) > 0 {
			n := stack[len(stack)-1]
			if n != 0 && local[n] == 0 {
				if g := c.gates[n]; g.Op == Var || isLeaf != nil && isLeaf(n) {
					leaves = append(leaves, Node(len(order)))
				} else if a := g.A.Node(); local[a] == 0 {
					stack = append(stack, a)
					continue
				} else if b := g.B.Node(); local[b] == 0 {
					stack = append(stack, b)
					continue
				}
				local[n] = Node(len(order))
				order = append(order, n)
			}
			stack = stack[:len(stack)-1]
		}
	}
	w.stack, w.order, w.leaves = stack, order, leaves
	return w
}

func (w *walk) release() {
	for _, n := range w.order {
		w.local[n] = 0
	}
	walks.Put(w)
}

// Size returns the number of And and Xor gates.
func (k *Cone) Size() int { return len(k.Gates) - len(k.Leaves) - 1 }

// Support returns the circuit's literal for each leaf.
func (k *Cone) Support() []Lit {
	support := make([]Lit, len(k.Leaves))
	for i, n := range k.Leaves {
		support[i] = k.Source[n].Lit()
	}
	return support
}

// Fanout returns how many gates and roots read each local node.
func (k *Cone) Fanout() []int32 {
	fanout := make([]int32, len(k.Gates))
	for _, g := range k.Gates {
		if g.Op >= And {
			fanout[g.A.Node()]++
			fanout[g.B.Node()]++
		}
	}
	for _, root := range k.Roots {
		fanout[root.Node()]++
	}
	return fanout
}

// Reading marks the local nodes that read a leaf that chosen accepts. Like
// every callback of a cone, chosen is given the circuit's literal.
func (k *Cone) Reading(chosen func(leaf Lit) bool) []bool {
	reads := make([]bool, len(k.Gates))
	for n, g := range k.Gates {
		if g.Op == Var {
			reads[n] = chosen(k.Source[n].Lit())
		} else {
			reads[n] = reads[g.A.Node()] || reads[g.B.Node()]
		}
	}
	return reads
}

// An Image gives a literal for each local node of a cone.
type Image []Lit

// Of returns the image of a local literal.
func (m Image) Of(l Lit) Lit { return m[l.Node()] ^ l&1 }

// All returns the images of local literals.
func (m Image) All(lits []Lit) []Lit {
	images := make([]Lit, len(lits))
	for i, l := range lits {
		images[i] = m.Of(l)
	}
	return images
}

// Build copies the cone into dst with each leaf replaced, and returns the
// roots there.
func (k *Cone) Build(dst *Circuit, replace func(leaf Lit) Lit) []Lit {
	image := make(Image, len(k.Gates))
	for n, g := range k.Gates {
		switch g.Op {
		case Var:
			image[n] = replace(k.Source[n].Lit())
		case And, Xor:
			image[n] = dst.Apply(g.Op, image.Of(g.A), image.Of(g.B))
		}
	}
	return image.All(k.Roots)
}

// A Substitution maps variables to what replaces them.
type Substitution map[Lit]Lit

// Bind makes s replace each of vars with the matching value, and returns s.
func (s Substitution) Bind(vars, values []Lit) Substitution {
	for i, v := range vars {
		s[v] = values[i]
	}
	return s
}

// Of returns what replaces v: v itself if s does not name it.
func (s Substitution) Of(v Lit) Lit {
	if value, ok := s[v]; ok {
		return value
	}
	return v
}

// Substitute returns roots with all of s applied at once.
func (c *Circuit) Substitute(s Substitution, roots ...Lit) []Lit {
	return c.Cone(roots...).Build(c, s.Of)
}

// Support returns the variables that roots read, in depth-first order.
func (c *Circuit) Support(roots ...Lit) []Lit {
	support, _ := c.Survey(roots...)
	return support
}

// Survey returns the support of roots and the number of nodes in their cone, without copying it.
func (c *Circuit) Survey(roots ...Lit) (support []Lit, nodes int) {
	walk := c.walk(nil, roots)
	defer walk.release()
	support = make([]Lit, len(walk.leaves))
	for i, leaf := range walk.leaves {
		support[i] = walk.order[leaf].Lit()
	}
	return support, len(walk.order)
}

// All returns what s gives each of vars: False where it gives nothing.
func (s Substitution) All(vars []Lit) []Lit {
	values := make([]Lit, len(vars))
	for i, v := range vars {
		values[i] = s[v]
	}
	return values
}

// Part returns the cone of root i alone. Its sources are those of k.
func (k *Cone) Part(i int) *Cone {
	part := (&Circuit{gates: k.Gates[:len(k.Gates):len(k.Gates)]}).Cone(k.Roots[i])
	for n, local := range part.Source {
		part.Source[n] = k.Source[local]
	}
	return part
}
