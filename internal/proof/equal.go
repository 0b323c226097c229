package proof

import (
	"context"
	"errors"
	"slices"

	"bcnc/internal/bug"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file proves that a rewritten or printed circuit has the functions of the one that it
// came from. It is combinational equivalence checking with cut points (Brand, 1993): inner
// gates that are proved equal become one, so that each later proof is small.

const (
	// A whole comparison may take baseEffort, about a second, and more for each gate.
	baseEffort    = 1 << 23
	effortPerGate = 1 << 10

	// twinEffort bounds one attempt on a pair of inner gates to some milliseconds.
	twinEffort = 1 << 16

	// A pair is tried over cuts, each below the last, while their width times their depth is under
	// cutArea. A narrow cut is cheap, and one pair that is not merged fails all that read it.
	cutArea = 256

	// Up to tabulated variables, a truth table is quicker than a diagram.
	tabulated = 10
)

// Aids are what Equal may be told besides the two circuits. The zero value has none.
type Aids struct {
	// Care limits the claim to the cases in which all of its roots hold.
	Care *circuit.Cone

	// Order is a hint: variables, topmost first, under which decision diagrams are small.
	Order []circuit.Lit

	// Twins is a hint: for each node of got, a node of want that it equals or negates, or 0.
	Twins []circuit.Node
}

// Equal returns nil if each root of got is the same function as that root of want. Leaves
// with one source are one variable. The error is an internal one if they differ, and
// matches limit.ErrReached if the question is too hard.
func Equal(want, got *circuit.Cone, aids Aids) error {
	if len(got.Roots) != len(want.Roots) {
		return errDiffers()
	}
	var differs error
	ctx := limit.WithEffort(context.Background(), baseEffort+effortPerGate*int64(len(want.Gates)+len(got.Gates)))
	err := limit.Run(ctx, 0, nil, func(budget *limit.Budget) {
		budget.Stage("proving that what is written is what was verified")
		differs = newMiter(budget, len(want.Gates), len(want.Leaves)).compare(want, got, aids)
	})
	return errors.Join(differs, err)
}

func errDiffers() error { return bug.Errorf("what was written differs from what was verified") }

// A miter holds two circuits over the same variables.
type miter struct {
	*checker
	vars   map[circuit.Node]circuit.Lit // by source
	care   *premises
	merged []bool // by node: both circuits are known to have it
}

func newMiter(budget *limit.Budget, nodes, vars int) *miter {
	c := circuit.NewSized(nodes + nodes/8)
	k := &checker{c: c, budget: budget, solver: portfolio.New(c, nil, portfolio.Auto, budget)}
	k.Plant = &plant.Plant{Circuit: c}
	return &miter{checker: k, vars: make(map[circuit.Node]circuit.Lit, vars)}
}

func (m *miter) variable(source circuit.Lit) circuit.Lit {
	v, ok := m.vars[source.Node()]
	if !ok {
		v = m.c.NewVar()
		m.vars[source.Node()] = v
	}
	return v
}

func (m *miter) compare(want, got *circuit.Cone, aids Aids) error {
	if len(aids.Order) > 0 {
		order := make([]circuit.Lit, len(aids.Order))
		for i, source := range aids.Order {
			order[i] = m.variable(source)
		}
		m.solver.Arrange = portfolio.Following(order)
	}
	var care []circuit.Lit
	if aids.Care != nil {
		care = m.solver.Factors(aids.Care.Build(m.c, m.variable))
	}
	m.care = m.newPremises(care)

	wanted := m.add(want, func(_ int, gate circuit.Lit) circuit.Lit { return gate })
	m.merged = make([]bool, m.c.Len())
	// One case tells whether a gate equals its twin or negates it.
	wantAtZero, gotAtZero := want.NewWords(), got.NewWords()
	want.Eval(wantAtZero)
	got.Eval(gotAtZero)
	written := m.add(got, func(n int, gate circuit.Lit) circuit.Lit {
		if n >= len(aids.Twins) || aids.Twins[n] == 0 {
			return gate
		}
		twin := wanted[aids.Twins[n]].NotIf(wantAtZero[aids.Twins[n]] != gotAtZero[n])
		if gate != twin && !m.locallyEqual(gate, twin) {
			return gate
		}
		m.merged[twin.Node()] = true
		return twin
	})

	var goals []circuit.Lit
	for i := range want.Roots {
		if a, b := wanted.Of(want.Roots[i]), written.Of(got.Roots[i]); a != b && !m.locallyEqual(a, b) {
			goals = append(goals, m.c.Iff(a, b))
		}
	}
	if len(goals) > 0 && m.establish(care, []claim{{goals: goals}}) != nil {
		return errDiffers()
	}
	return nil
}

// add copies a cone into the miter. Later gates read gate n as what keep makes of it.
func (m *miter) add(cone *circuit.Cone, keep func(n int, gate circuit.Lit) circuit.Lit) circuit.Image {
	image := make(circuit.Image, len(cone.Gates))
	for n, g := range cone.Gates {
		switch g.Op {
		case circuit.Var:
			image[n] = m.variable(cone.Source[n].Lit())
		case circuit.And, circuit.Xor:
			image[n] = keep(n, m.c.Apply(g.Op, image.Of(g.A), image.Of(g.B)))
		}
	}
	return image
}

// locallyEqual reports whether a quick attempt shows a and b equal. It takes the merged gates
// below them as variables, then looks under those, and last under all.
func (m *miter) locallyEqual(a, b circuit.Lit) bool {
	if m.solver.LinearlyEqual(a, b) {
		return true
	}
	var opened []circuit.Node
	isCut := func(n circuit.Node) bool { return int(n) < len(m.merged) && m.merged[n] && !slices.Contains(opened, n) }
	differ := m.c.Xor(a, b)
	for level := 1; ; level++ {
		cone := m.c.ConeAbove(isCut, differ)
		m.budget.Spend(int64(len(cone.Gates)))
		leaves := cone.Support()
		if len(m.care.list) > 0 {
			cone = m.c.ConeAbove(isCut, m.c.And(differ, m.care.near(m.c.AndAll(slices.DeleteFunc(slices.Clone(leaves), m.isGate)...))))
		}
		if refuted := m.neverTrue(cone); refuted || !slices.ContainsFunc(leaves, m.isGate) {
			return refuted
		}
		for _, leaf := range leaves {
			opened = append(opened, leaf.Node())
		}
		if level*max(len(leaves), tabulated) >= cutArea {
			isCut = nil
		}
	}
}

func (m *miter) isGate(l circuit.Lit) bool { return m.c.Gate(l.Node()).Op >= circuit.And }

func (m *miter) neverTrue(cone *circuit.Cone) (refuted bool) {
	if len(cone.Leaves) <= tabulated {
		return m.solver.NeverTrue(cone)
	}
	m.budget.Try(twinEffort, func() { refuted = m.solver.NewManager(cone).Build(cone)[0] == bdd.False })
	return refuted
}

// EqualTable is Equal for a table and the one root of want. Bit k of an index of the table
// is the value of vars[k]. It tries every case, so the caller must know that there are few.
func EqualTable(want *circuit.Cone, vars []circuit.Lit, entry func(index int) bool) error {
	positions, count := make([]int, len(want.Leaves)), len(vars)
	for i, leaf := range want.Support() {
		if positions[i] = slices.Index(vars, leaf); positions[i] < 0 {
			positions[i] = count
			count++
		}
	}
	table := make([]uint64, 1<<max(len(vars)-6, 0))
	for index := range 64 * len(table) {
		if entry(index & (1<<len(vars) - 1)) {
			table[index/64] |= 1 << (index % 64)
		}
	}
	values := want.NewWords()
	for word := range uint64(1) << max(count-6, 0) {
		for i, n := range want.Leaves {
			values[n] = circuit.Counting(positions[i], word)
		}
		if want.Eval(values); values.Of(want.Roots[0]) != table[word%uint64(len(table))] {
			return errDiffers()
		}
	}
	return nil
}
