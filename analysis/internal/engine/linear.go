package engine

import (
	"math/big"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file is dense Gaussian elimination over GF(2), on the XOR gates next to the inputs.

// A mixing is the layer of XOR gates next to the inputs of a problem. However
// densely it mixes them, Gaussian elimination finds which of its outputs are
// independent, and those can stand in for the inputs as in peeling.
type mixing struct {
	e    *Engine
	rest Problem

	// A sum is a set of columns, as the bits of a number. The inputs come first,
	// then the subcircuits that read only states, then the new inputs.
	columns []circuit.Lit
	inputs  int
	rows    []*big.Int // sums that are zero; each leads with an input that no later one has
}

// mostMixed bounds the gates of a layer times its columns: 32 MiB of sums.
const mostMixed = 1 << 28

// bitsPerStep is how fast sums are added.
const bitsPerStep = 1024

// unmix returns nil unless it leaves fewer gates that read the inputs.
func (e *Engine) unmix(p Problem) *mixing {
	cone := e.Cone(p.driven()...)
	driven := cone.Reading(portfolio.Member(p.Inputs))
	x := &mixing{e: e, columns: slices.Clone(p.Inputs), inputs: len(p.Inputs)}
	sums, mixes := x.sums(cone, driven)
	if !mixes {
		return nil
	}

	// The roots go first, so that a goal becomes an input itself where it can.
	p.Inputs = nil
	image, known := make(circuit.Image, len(cone.Gates)), make([]bool, len(cone.Gates))
	of := func(l circuit.Lit) circuit.Lit {
		if n := l.Node(); sums[n] != nil && !known[n] {
			image[n], known[n] = x.express(sums[n], &p.Inputs), true
		}
		return image.Of(l)
	}
	for _, root := range cone.Roots {
		of(root)
	}
	for n, g := range cone.Gates {
		if !driven[n] {
			image[n] = cone.Source[n].Lit()
		} else if sums[n] == nil {
			image[n] = e.c.Apply(g.Op, of(g.A), of(g.B))
		}
	}
	x.rest = p.withDriven(image.All(cone.Roots))

	after := e.Cone(x.rest.driven()...).Reading(portfolio.Member(p.Inputs))
	if count(after) >= count(driven) {
		return nil
	}
	return x
}

func count(marks []bool) (n int) {
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}

// sums returns one for each node of the layer, and whether any adds two inputs.
func (x *mixing) sums(cone *circuit.Cone, driven []bool) (sums []*big.Int, mixes bool) {
	column := map[circuit.Lit]int{}
	for j, u := range x.columns {
		column[u] = j
	}
	single := func(n circuit.Node) *big.Int {
		l := cone.Source[n].Lit()
		if _, known := column[l]; !known {
			column[l], x.columns = len(x.columns), append(x.columns, l)
		}
		return new(big.Int).SetBit(new(big.Int), column[l], 1)
	}
	sums = make([]*big.Int, len(cone.Gates))
	bits := 0
	for n, g := range cone.Gates {
		a, b := g.A.Node(), g.B.Node()
		switch {
		case !driven[n]:
		case g.Op == circuit.Var:
			sums[n] = single(circuit.Node(n))
		case g.Op != circuit.Xor || driven[a] && sums[a] == nil || driven[b] && sums[b] == nil:
		case !driven[a]:
			sums[n] = new(big.Int).Xor(single(a), sums[b])
		case !driven[b]:
			sums[n] = new(big.Int).Xor(sums[a], single(b))
		default:
			sums[n], mixes = new(big.Int).Xor(sums[a], sums[b]), true
		}
		if sums[n] != nil {
			if bits += len(x.columns); bits > mostMixed {
				return nil, false
			}
		}
	}
	x.e.budget.Spend(int64(bits / bitsPerStep))
	return sums, mixes
}

// express returns a sum in terms of the new inputs, and adds one if it has to.
func (x *mixing) express(sum *big.Int, inputs *[]circuit.Lit) circuit.Lit {
	sum = new(big.Int).Set(sum)
	x.e.budget.Spend(int64(len(x.rows)/4 + 1))
	for _, row := range x.rows {
		if sum.Bit(int(row.TrailingZeroBits())) != 0 {
			sum.Xor(sum, row)
		}
	}
	if sum.Sign() == 0 || int(sum.TrailingZeroBits()) >= x.inputs {
		return x.add(sum, x.columns)
	}
	v := x.e.c.NewVar()
	x.rows = append(x.rows, sum.SetBit(sum, len(x.columns), 1))
	x.columns, *inputs = append(x.columns, v), append(*inputs, v)
	return v
}

// add returns a sum as gates. It starts from the new inputs, so that no gate
// reads only states: the cut points of a proof then stay those of the plant.
func (x *mixing) add(sum *big.Int, values []circuit.Lit) circuit.Lit {
	x.e.budget.Spend(int64(sum.BitLen()/16 + 1))
	total := circuit.False
	for k := sum.BitLen() - 1; k >= 0; k-- {
		if sum.Bit(k) != 0 {
			total = x.e.c.Xor(total, values[k])
		}
	}
	return total
}

// invert solves the rows, the last first. An input that leads none stays false.
func (x *mixing) invert(inner circuit.Substitution) circuit.Substitution {
	values := slices.Clone(x.columns)
	clear(values[:x.inputs])
	copy(values[len(values)-len(x.rest.Inputs):], inner.All(x.rest.Inputs))
	for _, row := range slices.Backward(x.rows) {
		values[row.TrailingZeroBits()] = x.add(row, values)
	}
	return circuit.Substitution{}.Bind(x.columns[:x.inputs], values)
}
