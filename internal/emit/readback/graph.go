package readback

import (
	"slices"

	"bcnc/internal/bug"
	"bcnc/internal/model/aiger"
	"bcnc/internal/model/circuit"
	"bcnc/internal/proof"
)

// A graph is an AIGER file, as gates of a circuit.
type graph struct {
	*aiger.File
	image circuit.Image // by variable
}

// readGraph adds a file to c, whose first nodes stand for its inputs and then its latches.
func readGraph(c *circuit.Circuit, file *aiger.File) (graph, error) {
	gates, err := file.Sorted()
	if err != nil {
		return graph{}, errMalformed(err)
	}
	g := graph{file, make(circuit.Image, file.MaxVar+1)}
	for i, input := range file.Inputs {
		g.image[input.Lit.Var()] = circuit.Node(1 + i).Lit()
	}
	for i, latch := range file.Latches {
		g.image[latch.Lit.Var()] = circuit.Node(1 + len(file.Inputs) + i).Lit()
	}
	for _, gate := range gates {
		g.image[gate.Lit.Var()] = c.And(g.of(gate.A), g.of(gate.B))
	}
	return g, nil
}

func errMalformed(err error) error {
	return bug.Errorf("the generated AIGER file is malformed: %v", err)
}

func (g graph) of(l aiger.Lit) circuit.Lit { return g.image[l.Var()].NotIf(l.Negated()) }

// behaviour returns the outputs, and the next and the first value of each latch.
func (g graph) behaviour() (values []circuit.Lit) {
	for _, output := range g.Outputs {
		values = append(values, g.of(output.Lit))
	}
	for _, latch := range g.Latches {
		values = append(values, g.of(latch.Next), g.of(latch.Reset))
	}
	return values
}

func newCircuitFor(file *aiger.File) *circuit.Circuit {
	c := circuit.NewSized(file.MaxVar)
	c.NewVars(len(file.Inputs) + len(file.Latches))
	return c
}

// Graph returns nil if roots, in an and-inverter graph, are the roots of want. The graph's
// inputs and then its latches stand for vars. As a hint, nodes gives each node of want there.
func Graph(file *aiger.File, vars []circuit.Lit, roots []aiger.Lit, want *circuit.Cone, nodes []aiger.Lit) error {
	c := newCircuitFor(file)
	g, err := readGraph(c, file)
	if err != nil {
		return err
	}
	twinOf := make([]circuit.Node, c.Len())
	for n, l := range nodes {
		twinOf[g.of(l).Node()] = circuit.Node(n)
	}
	values := make([]circuit.Lit, len(roots))
	for i, root := range roots {
		values[i] = g.of(root)
	}
	got := c.Cone(values...)
	twins := twinsOf(got, twinOf)
	for _, n := range got.Leaves {
		got.Source[n] = vars[got.Source[n]-1].Node()
	}
	return proof.Equal(want, got, proof.Aids{Twins: twins})
}

// Encoding returns nil if data, in either form of AIGER, is the graph in file.
func Encoding(file *aiger.File, data []byte) error {
	again, err := aiger.Read(data)
	if err != nil {
		return errMalformed(err)
	}
	if len(again.Inputs) != len(file.Inputs) || len(again.Latches) != len(file.Latches) {
		return bug.Errorf("the generated AIGER file has lost a port")
	}
	c := newCircuitFor(file)
	var behaviours [2][]circuit.Lit
	for i, f := range [...]*aiger.File{file, again} {
		g, err := readGraph(c, f)
		if err != nil {
			return err
		}
		behaviours[i] = g.behaviour()
	}
	if slices.Equal(behaviours[0], behaviours[1]) {
		return nil
	}
	return proof.Equal(c.Cone(behaviours[0]...), c.Cone(behaviours[1]...), proof.Aids{})
}
