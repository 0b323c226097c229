package syntax

import "bcnc/internal/front/source"

// MaxNesting is the deepest that brackets or XML elements may nest: ten times
// the deepest published model.
const MaxNesting = 100_000

// A Node is one step of a formula. Its operands come just before it.
type Node struct {
	Pos  source.Pos
	bits uint32
}

const (
	groupedBit = 1 << 6
	indexShift = 7
)

// Op returns what n computes.
func (n Node) Op() Op { return Op(n.bits % groupedBit) }

// Index returns the place of n in its file's Matrices, Counts or Numbers, or the
// number of arguments of Min or Max.
func (n Node) Index() int { return int(n.bits >> indexShift) }

// Symbol returns the name that a Name node reads, or a Bind node binds.
func (n Node) Symbol() Symbol { return Symbol(n.Index()) }

// Grouped reports whether n was written in parentheses.
func (n Node) Grouped() bool { return n.bits&groupedBit != 0 }

// Group marks the last node as written in parentheses.
func (f *File) Group() { f.Nodes[len(f.Nodes)-1].bits |= groupedBit }

// Arity returns the number of operands of n.
func (f *File) Arity(n Node) int {
	switch op := n.Op(); {
	case op <= Name:
		return 0
	case op.IsBinary(), op == Element, op == Bind, op.IsReduction():
		return 2
	case op == Not, op == Negate, op == Reference:
		return 1
	case op == Choose:
		return 3
	case op == Min, op == Max:
		return n.Index()
	case op == ApplyMatrix:
		return f.Matrices[n.Index()].Args
	case op == ApplyCount:
		return f.Counts[n.Index()].Args
	}
	return 0
}

// Starts appends to starts where the subformula that ends at each of nodes begins.
func (f *File) Starts(starts []int32, nodes []Node) []int32 {
	for i, n := range nodes {
		start := int32(i)
		for range f.Arity(n) {
			start = starts[start-1]
		}
		starts = append(starts, start)
	}
	return starts
}

// MaxMatrixValues keeps the rows of a matrix within 32 bits.
const MaxMatrixValues = 30

// A Matrix is a logical matrix with 2^Values rows and 2^Args columns.
type Matrix struct {
	Values, Args int
	Entries      []int32 // the row of each column, from 1
}

// Value returns value i, from 0, in a column. In rows and in columns alike, the
// first variable is the most significant, and true comes first.
func (m Matrix) Value(i, column int) bool { return (m.Entries[column]-1)>>(m.Values-1-i)&1 == 0 }

// Part returns the matrix that gives only the values at places.
func (m Matrix) Part(places ...int) Matrix {
	part := Matrix{Values: len(places), Args: m.Args, Entries: make([]int32, len(m.Entries))}
	for column := range m.Entries {
		var row int32
		for _, place := range places {
			if row *= 2; !m.Value(place, column) {
				row++
			}
		}
		part.Entries[column] = row + 1
	}
	return part
}

// IsWhole reports whether m has an entry for each column.
func (m Matrix) IsWhole() bool { return m.Args <= MaxMatrixValues && len(m.Entries) == 1<<m.Args }

// A Count compares the number of its true arguments with a bound.
type Count struct {
	Test  Test
	Args  int
	Bound int // not used by Majority
}

// A Test is one of BoolNet's counting functions.
type Test uint8

// The tests. A tie is no majority.
const (
	Majority Test = iota
	MoreThan
	LessThan
	Exactly
)

// String returns BoolNet's name for t.
func (t Test) String() string { return [...]string{"maj", "sumgt", "sumlt", "sumis"}[t] }
