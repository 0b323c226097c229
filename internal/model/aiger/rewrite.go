package aiger

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// Substitute makes each reader of a variable in values read its value instead, and
// drops the gates that this decides. The file must be one that Sorted accepts.
func (f *File) Substitute(values map[int]Lit) {
	image := make([]Lit, f.MaxVar+1)
	for v := range image {
		image[v] = Lit(2 * v)
	}
	for v, value := range values {
		image[v] = value
	}
	of := func(l Lit) Lit { return image[l.Var()] ^ l&1 }
	gates, _ := f.Sorted()
	f.Gates = f.Gates[:0]
	for _, g := range gates {
		switch g.A, g.B = of(g.A), of(g.B); min(g.A, g.B) {
		case False:
			image[g.Lit.Var()] = False
		case True:
			image[g.Lit.Var()] = max(g.A, g.B)
		default:
			f.Gates = append(f.Gates, g)
		}
	}
	for i := range f.Latches {
		f.Latches[i].Next = of(f.Latches[i].Next)
	}
	for i := range f.Outputs {
		f.Outputs[i].Lit = of(f.Outputs[i].Lit)
	}
	slices.SortStableFunc(f.Gates, func(a, b Gate) int { return a.At - b.At })
}

// Build adds the gates to c, given the value of each input and latch. It returns the
// next value of each latch, and then the outputs. The file must be one that Sorted accepts.
func (f *File) Build(c *circuit.Circuit, inputs, latches []circuit.Lit) (roots []circuit.Lit) {
	image := make([]circuit.Lit, f.MaxVar+1)
	of := func(l Lit) circuit.Lit { return image[l.Var()].NotIf(l.Negated()) }
	for i, input := range f.Inputs {
		image[input.Lit.Var()] = inputs[i]
	}
	for i, latch := range f.Latches {
		image[latch.Lit.Var()] = latches[i]
	}
	gates, _ := f.Sorted()
	for _, g := range gates {
		image[g.Lit.Var()] = c.And(of(g.A), of(g.B))
	}
	for _, latch := range f.Latches {
		roots = append(roots, of(latch.Next))
	}
	for _, output := range f.Outputs {
		roots = append(roots, of(output.Lit))
	}
	return roots
}
