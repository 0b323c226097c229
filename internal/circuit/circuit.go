// Package circuit stores Boolean functions as one shared graph of AND and XOR
// gates with free negation. Gates are simplified and hash-consed as they are
// made, and a gate always comes after its operands.
package circuit

import "slices"

// A Node is the position of a gate in its circuit. Node 0 is the constant.
type Node uint32

// A Lit is a node or its negation.
type Lit uint32

// The two constants.
const (
	False Lit = 0
	True  Lit = 1
)

// Constant returns True or False.
func Constant(value bool) Lit { return False.NotIf(value) }

// Lit returns the positive literal of n.
func (n Node) Lit() Lit { return Lit(n << 1) }

// Node returns the node that l reads.
func (l Lit) Node() Node { return Node(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of its node.
func (l Lit) Negated() bool { return l&1 != 0 }

// Positive returns l without its negation.
func (l Lit) Positive() Lit { return l &^ 1 }

// IsConstant reports whether l is True or False.
func (l Lit) IsConstant() bool { return l <= True }

// NotIf returns l, negated if negate is set.
func (l Lit) NotIf(negate bool) Lit {
	if negate {
		return l ^ 1
	}
	return l
}

// Is returns the literal that holds when l has the given value.
func (l Lit) Is(value bool) Lit { return l.NotIf(!value) }

// An Op is the kind of a gate.
type Op uint8

// The kinds of gate.
const (
	Const Op = iota
	Var
	And
	Xor
)

// A Gate is one node. Only And and Xor have operands; those of Xor are never
// negated.
type Gate struct {
	A, B Lit
	Op   Op
}

// A Circuit only grows. Several goroutines may read one, if none adds to it.
type Circuit struct {
	gates []Gate
	slots []Node // open-addressed index of the And and Xor gates

	// Reserve, if set, is told the bytes that the circuit is about to allocate.
	Reserve func(bytes int64)
}

// New returns a circuit that holds only the constant.
func New() *Circuit { return NewSized(0) }

// NewSized is New with room for so many nodes, which spares a large circuit
// the cost of growing.
func NewSized(nodes int) *Circuit {
	size := 64
	for size <= 2*nodes {
		size *= 2
	}
	return &Circuit{gates: make([]Gate, 1, size/2), slots: make([]Node, size)}
}

// Clone returns a copy in which every literal of c keeps its meaning.
func (c *Circuit) Clone() *Circuit {
	gates := append(make([]Gate, 0, len(c.slots)/2), c.gates...)
	return &Circuit{gates: gates, slots: slices.Clone(c.slots)}
}

// Len returns the number of nodes.
func (c *Circuit) Len() int { return len(c.gates) }

// Gate returns the gate at n.
func (c *Circuit) Gate(n Node) Gate { return c.gates[n] }

// NewVar returns a fresh variable.
func (c *Circuit) NewVar() Lit {
	c.makeRoom()
	c.gates = append(c.gates, Gate{Op: Var})
	return Node(len(c.gates) - 1).Lit()
}

// NewVars returns count fresh variables.
func (c *Circuit) NewVars(count int) []Lit {
	vars := make([]Lit, count)
	for i := range vars {
		vars[i] = c.NewVar()
	}
	return vars
}

// intern returns the one node that holds g.
func (c *Circuit) intern(g Gate) Lit {
	c.makeRoom()
	slot := c.find(g)
	if *slot == 0 {
		*slot = Node(len(c.gates))
		c.gates = append(c.gates, g)
	}
	return slot.Lit()
}

// find returns the slot that holds g, or the empty one where it belongs.
func (c *Circuit) find(g Gate) *Node {
	mask := uint64(len(c.slots) - 1)
	hash := (uint64(g.A)<<32 | uint64(g.B)<<1 | uint64(g.Op&1)) * 0x9e3779b97f4a7c15
	for i := hash >> 32; ; i++ {
		slot := &c.slots[i&mask]
		if *slot == 0 || c.gates[*slot] == g {
			return slot
		}
	}
}

// makeRoom keeps the index at most half full.
func (c *Circuit) makeRoom() {
	if 2*len(c.gates) < len(c.slots) {
		return
	}
	const bytesPerSlot = 4 + 12/2 // the slot, and half a gate
	size := 2 * len(c.slots)
	if c.Reserve != nil {
		c.Reserve(int64(size) * bytesPerSlot)
	}
	c.gates = append(make([]Gate, 0, size/2), c.gates...)
	c.slots = make([]Node, size)
	for n, g := range c.gates {
		if g.Op >= And {
			*c.find(g) = Node(n)
		}
	}
}
