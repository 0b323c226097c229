package readback

import (
	"bcnc/internal/bug"
	"bcnc/internal/model/aiger"
	"bcnc/internal/model/circuit"
	"bcnc/internal/proof"
)

// Graph returns nil if roots, in an and-inverter graph, are the roots of want. The graph's
// inputs and then its latches stand for vars. As a hint, nodes gives each node of want there.
func Graph(file *aiger.File, vars []circuit.Lit, roots []aiger.Lit, want *circuit.Cone, nodes []aiger.Lit) error {
	gates, err := file.Sorted()
	if err != nil || len(vars) != len(file.Inputs)+len(file.Latches) {
		return bug.Errorf("the generated AIGER file cannot be read back")
	}
	c, image := circuit.NewSized(file.MaxVar), make(circuit.Image, file.MaxVar+1)
	of := func(l aiger.Lit) circuit.Lit { return image[l.Var()].NotIf(l.Negated()) }
	for _, input := range file.Inputs {
		image[input.Lit.Var()] = c.NewVar()
	}
	for _, latch := range file.Latches {
		image[latch.Lit.Var()] = c.NewVar()
	}
	for _, g := range gates {
		image[g.Lit.Var()] = c.And(of(g.A), of(g.B))
	}

	twinOf := make([]circuit.Node, c.Len())
	for n, l := range nodes {
		if l.Var() <= file.MaxVar {
			twinOf[of(l).Node()] = circuit.Node(n)
		}
	}
	values := make([]circuit.Lit, len(roots))
	for i, root := range roots {
		values[i] = of(root)
	}
	got := c.Cone(values...)
	twins := twinsOf(got, twinOf)
	for _, n := range got.Leaves {
		got.Source[n] = vars[got.Source[n]-1].Node()
	}
	return proof.Equal(want, got, proof.Aids{Twins: twins})
}
