// Package circuit stores Boolean functions as one shared graph of AND and XOR
// gates with free negation. Gates are simplified and hash-consed as they are
// made, and a gate always comes after its operands.
package circuit

import (
	"slices"
)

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

	// Most nodes are the later operand, B, of one gate at most. Finding that
	// gate by its operand stays in memory that was just used, as hashing cannot.
	first  []Node // by node: the first gate that has it as B, or 0
	slots  []Node // open-addressed index of the other And and Xor gates
	hashed int    // the slots in use

	// Reserve, if set, is told the bytes that the circuit is about to allocate.
	Reserve func(bytes int64)
}

// New returns a circuit that holds only the constant.
func New() *Circuit { return NewSized(0) }

// NewSized is New with room for so many nodes, which spares a large circuit
// the cost of growing.
func NewSized(nodes int) *Circuit {
	const least = 32
	room := least + nodes
	return &Circuit{gates: make([]Gate, 1, room), first: make([]Node, 1, room), slots: make([]Node, least)}
}

// Clone returns a copy in which every literal of c keeps its meaning.
func (c *Circuit) Clone() *Circuit {
	clone := &Circuit{gates: c.gates, first: c.first, slots: slices.Clone(c.slots), hashed: c.hashed}
	clone.move(min(cap(c.gates), 2*len(c.gates)))
	return clone
}

// Extends reports whether every literal of base has the same meaning in c.
func (c *Circuit) Extends(base *Circuit) bool {
	return len(base.gates) <= len(c.gates) && slices.Equal(base.gates, c.gates[:len(base.gates)])
}

// Len returns the number of nodes.
func (c *Circuit) Len() int { return len(c.gates) }

// Gate returns the gate at n.
func (c *Circuit) Gate(n Node) Gate { return c.gates[n] }

// NewVar returns a fresh variable.
func (c *Circuit) NewVar() Lit { return c.add(Gate{Op: Var}).Lit() }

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
	switch first := c.first[g.B.Node()]; {
	case first == 0:
		n := c.add(g)
		c.first[g.B.Node()] = n
		return n.Lit()
	case c.gates[first] == g:
		return first.Lit()
	case 2*c.hashed >= len(c.slots):
		c.growIndex()
	}
	slot := c.find(g)
	if *slot == 0 {
		*slot = c.add(g)
		c.hashed++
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

func (c *Circuit) add(g Gate) Node {
	if len(c.gates) == cap(c.gates) {
		const bytesPerNode = 12 + 4 // its gate, and its entry in first
		c.reserve(2 * int64(len(c.gates)) * bytesPerNode)
		c.move(2 * len(c.gates))
	}
	c.gates, c.first = append(c.gates, g), append(c.first, 0)
	return Node(len(c.gates) - 1)
}

// move copies the nodes to new memory with room for so many.
func (c *Circuit) move(room int) {
	c.gates = append(make([]Gate, 0, room), c.gates...)
	c.first = append(make([]Node, 0, room), c.first...)
}

// growIndex doubles the slots, which keeps them at most half full.
func (c *Circuit) growIndex() {
	const bytesPerSlot = 4
	old := c.slots
	c.reserve(2 * int64(len(old)) * bytesPerSlot)
	c.slots = make([]Node, 2*len(old))
	for _, n := range old {
		if n != 0 {
			*c.find(c.gates[n]) = n
		}
	}
}

func (c *Circuit) reserve(bytes int64) {
	if c.Reserve != nil {
		c.Reserve(bytes)
	}
}
