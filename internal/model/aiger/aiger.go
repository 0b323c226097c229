// Package aiger reads and writes and-inverter graphs in AIGER, the format of
// hardware model checkers, in ASCII and in binary. Of version 1.9 it has the
// reset values, and reads bad-state properties that stand in the place of outputs.
package aiger

import "strings"

// A Lit is twice the number of a variable, plus 1 if it is negated.
type Lit uint32

// The two constants, which are variable 0.
const (
	False Lit = 0
	True  Lit = 1
)

// Var returns the number of l's variable.
func (l Lit) Var() int { return int(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of its variable.
func (l Lit) Negated() bool { return l&1 != 0 }

// A File is a circuit under its own numbering. In each of its parts, Name is ""
// if the symbol table has none, and At is the offset at which Read found the part.
type File struct {
	MaxVar  int
	Inputs  []Port
	Latches []Latch
	Outputs []Port
	Gates   []Gate // in any order; see Sorted
	Comment string

	// FromBadStates is set if Outputs were read from the bad-state properties. ABC
	// writes the outputs there whenever a latch does not reset to 0.
	FromBadStates bool
}

// A Port is an input or an output.
type Port struct {
	Lit  Lit
	Name string
	At   int
}

// IsControllable reports whether an input belongs to the controller, by the
// convention of the synthesis competition SYNTCOMP.
func (p Port) IsControllable() bool { return strings.HasPrefix(p.Name, "controllable_") }

// A Latch is a bit of state.
type Latch struct {
	Port
	Next  Lit
	Reset Lit // False, True, or the latch's own Lit if it may start at either
}

// A Gate defines Lit as A ∧ B.
type Gate struct {
	Lit, A, B Lit
	At        int
}

// NewVar returns a variable that nothing defines yet.
func (f *File) NewVar() Lit {
	f.MaxVar++
	return Lit(2 * f.MaxVar)
}

// AddInput adds an input, and returns it.
func (f *File) AddInput(name string) Lit {
	l := f.NewVar()
	f.Inputs = append(f.Inputs, Port{Lit: l, Name: name})
	return l
}

// AddLatch adds a latch that starts at 0, and returns it. The caller sets its Next.
func (f *File) AddLatch(name string) Lit {
	l := f.NewVar()
	f.Latches = append(f.Latches, Latch{Port: Port{Lit: l, Name: name}})
	return l
}

// AddOutput adds an output.
func (f *File) AddOutput(name string, l Lit) { f.Outputs = append(f.Outputs, Port{Lit: l, Name: name}) }

// AddGate adds a ∧ b, without simplifying it, and returns it.
func (f *File) AddGate(a, b Lit) Lit {
	l := f.NewVar()
	f.Gates = append(f.Gates, Gate{Lit: l, A: a, B: b})
	return l
}
