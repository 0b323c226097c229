// Package portfolio decides whether a circuit can be true, by racing truth
// tables, decision diagrams and SAT. It knows nothing of plants or control, which
// is why the designer and the checker may both use it.
//
// When a limit is reached, a call unwinds through its limit.Budget.
package portfolio

import (
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// A Kind restricts the methods that a solver uses.
type Kind int

// The kinds.
const (
	Auto Kind = iota
	Table
	Symbolic
)

// A Solver adds gates to its circuit, and belongs to one goroutine.
type Solver struct {
	Kind Kind

	// Arrange, if set, orders the variables of a new diagram, topmost first. They
	// come in depth-first order, which keeps those that meet in a gate together.
	Arrange func(support []circuit.Lit) []circuit.Lit

	c      *circuit.Circuit
	budget *limit.Budget
	states []bool   // by node: the variables that cut points may hide
	terms  []uint64 // a set of nodes for LinearlyEqual, empty between calls
}

// New returns a solver over c. Subcircuits that read only states are those that
// may be hard, such as multipliers, and that one method does not look into.
func New(c *circuit.Circuit, states []circuit.Lit, kind Kind, budget *limit.Budget) *Solver {
	s := &Solver{Kind: kind, c: c, budget: budget, states: make([]bool, c.Len())}
	for _, x := range states {
		s.states[x.Node()] = true
	}
	c.Reserve = budget.Reserve
	return s
}

func (s *Solver) isState(v circuit.Lit) bool {
	return int(v.Node()) < len(s.states) && s.states[v.Node()]
}

// walkEffort is what a walk over a cone costs beyond a step for each node.
const walkEffort = 8

// Cone is Circuit.Cone, charged to the budget.
func (s *Solver) Cone(roots ...circuit.Lit) *circuit.Cone {
	const bytesPerGate = 48 // with the arrays that a pass over it keeps
	cone := s.c.Cone(roots...)
	s.budget.Spend(int64(len(cone.Gates)) + walkEffort)
	s.budget.Reserve(int64(len(cone.Gates)) * bytesPerGate)
	return cone
}

// Substitute is Circuit.Substitute, charged to the budget.
func (s *Solver) Substitute(by circuit.Substitution, roots ...circuit.Lit) []circuit.Lit {
	return s.Cone(roots...).Build(s.c, by.Of)
}

// Support is Circuit.Support, charged to the budget.
func (s *Solver) Support(roots ...circuit.Lit) []circuit.Lit {
	support, nodes := s.c.Survey(roots...)
	s.budget.Spend(int64(nodes) + walkEffort)
	return support
}

// Member returns a test for membership in vars.
func Member(vars ...[]circuit.Lit) func(circuit.Lit) bool {
	// Variables mostly lie close together, so a few words hold them all.
	words := map[circuit.Lit]uint64{}
	for _, some := range vars {
		for _, v := range some {
			words[v/64] |= 1 << (v % 64)
		}
	}
	return func(v circuit.Lit) bool { return words[v/64]>>(v%64)&1 != 0 }
}

// Factors returns conjuncts with each conjunction among them taken apart. The
// halves of a multiplexer stay together.
func (s *Solver) Factors(conjuncts []circuit.Lit) []circuit.Lit {
	var factors []circuit.Lit
	seen := map[circuit.Lit]bool{circuit.True: true}
	for pending := slices.Clone(conjuncts); len(pending) > 0; pending = pending[1:] {
		f := pending[0]
		if seen[f] {
			continue
		}
		seen[f] = true
		g := s.c.Gate(f.Node())
		if _, mux := circuit.AsMux(g, s.c.Gate(g.A.Node()), s.c.Gate(g.B.Node())); g.Op == circuit.And && !f.Negated() && !mux {
			pending = append(pending, g.A, g.B)
		} else {
			factors = append(factors, f)
		}
	}
	return factors
}

// CutCone returns the whole cone again, with each largest subcircuit that
// reads only hidden variables as one leaf: a cut point. It returns nil if no
// gate would be hidden.
func (s *Solver) CutCone(whole *circuit.Cone, hidden func(circuit.Lit) bool) *circuit.Cone {
	cuts := map[circuit.Node]bool{}
	for n, open := range whole.Reading(func(v circuit.Lit) bool { return !hidden(v) }) {
		if !open && whole.Gates[n].Op >= circuit.And {
			cuts[whole.Source[n]] = true
		}
	}
	if len(cuts) == 0 {
		return nil
	}
	roots := make([]circuit.Lit, len(whole.Roots))
	for i, root := range whole.Roots {
		roots[i] = whole.Source[root.Node()].Lit().NotIf(root.Negated())
	}
	return s.c.ConeAbove(func(n circuit.Node) bool { return cuts[n] }, roots...)
}

// NewManager returns a manager for the leaves of cone.
func (s *Solver) NewManager(cone *circuit.Cone) *bdd.Manager {
	if s.Arrange == nil {
		return bdd.New(s.budget, cone.Support())
	}
	return bdd.New(s.budget, s.Arrange(cone.Support()))
}

// Compact returns f, or its diagram if that is smaller and quickly built. It does
// not try for fewer than so many gates.
func (s *Solver) Compact(f circuit.Lit, gates int) circuit.Lit {
	// A diagram that takes more than these steps is unlikely to be the smaller.
	const setup, perGate = 1 << 12, 64
	if cone := s.Cone(f); cone.Size() >= gates {
		s.budget.Try(setup+perGate*int64(cone.Size()), func() {
			m := bdd.New(s.budget, cone.Support())
			m.Trust(cone.Size() * perGate) // a sift would take the whole effort
			if root := m.Build(cone)[0]; m.Size(root) < cone.Size() {
				if reduced := m.Export(s.c, root)[0]; s.Cone(reduced).Size() < cone.Size() {
					f = reduced
				}
			}
		})
	}
	return f
}
