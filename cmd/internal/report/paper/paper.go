// Package paper computes the intermediate matrices of the paper's Algorithm 1
// and Proposition 2, for a reader who follows along. No verdict rests on them.
package paper

import (
	"context"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
	"bcnc/stp"
)

// MaxVariables bounds n + m + p: K̂ has 2^(n+m+p) entries.
const MaxVariables = 18

// Matrices are those of one plant. A Boolean matrix with columns in the order
// x, v is given as its block of 2^m × 2^p for each state.
type Matrices struct {
	L stp.Logical
	H []stp.Logical

	// Aux holds K̂ᵢ, with columns in the order x, u: the next value of output i.
	// It is taken one state at a time, as in Example 2. The defining equation
	// sums over states instead, and by that Example 2 would have no feedback.
	Aux []stp.Logical

	// Hat is K̂: the inputs that give the next outputs v.
	Hat []stp.Dense

	// Bar is K̄: as K̂, but it ignores vᵢ at a state where no input moves output i.
	Bar []stp.Dense

	// Clash is nil if the conclusion of Proposition 2 is true of this plant.
	// It matters only if Bar has no zero column.
	Clash *Clash
}

// A Clash is why no feedback drawn from K̄ meets Definition 2: two states agree
// on an output, but the inputs do not reach the same next values of it.
type Clash struct {
	Output int    // from 0
	States [2]int // as in δ notation
}

// Compute returns the matrices of p, which must have an output.
func Compute(ctx context.Context, p *plant.Plant) (*Matrices, error) {
	if count := len(p.X) + len(p.U) + len(p.Y); count > MaxVariables {
		return nil, limit.Errorf("K̂ has 2^%d entries, past the limit of 2^%d", count, MaxVariables)
	}
	var m Matrices
	var err error
	if m.L, err = matrices.L(ctx, p); err != nil {
		return nil, err
	}
	if m.H, err = matrices.H(ctx, p); err != nil {
		return nil, err
	}
	states, inputs := 1<<len(p.X), 1<<len(p.U)
	for _, h := range m.H {
		m.Aux = append(m.Aux, must(stp.SemiTensor(h, m.L, must(stp.Swap(states, inputs)))))
	}

	ones, free := must(stp.Ones(inputs, 1)), must(stp.Ones(2, inputs))
	reach := make([][]stp.Dense, len(m.H)) // sgn(K̂ᵢ x 1), by output and state
	for x := 1; x <= states; x++ {
		var hats, bars []stp.Dense
		for i, aux := range m.Aux {
			hat := must(must(stp.SemiTensor(aux, must(stp.Delta(states, x)))).Dense())
			values := must(stp.SemiTensor(hat, ones)).Sgn()
			hats, bars, reach[i] = append(hats, hat), append(bars, hat), append(reach[i], values)
			if _, stuck := values.Logical(); stuck {
				bars[i] = free
			}
		}
		m.Hat, m.Bar = append(m.Hat, combine(hats)), append(m.Bar, combine(bars))
	}
	m.Clash = findClash(m.H, reach)
	return &m, nil
}

// combine returns the block whose column η is the Hadamard product of the rows
// ηᵢ of the factors. That is their Khatri-Rao product, transposed.
func combine(factors []stp.Dense) stp.Dense {
	return must(stp.KhatriRao(factors[0], factors[1:]...)).Transpose()
}

// findClash needs no particular K. Under each one drawn from K̄, an output
// follows vᵢ where the inputs can move it, and is forced elsewhere.
func findClash(h []stp.Logical, reach [][]stp.Dense) *Clash {
	for i := range h {
		columns := h[i].Columns()
		first := [2]int{slices.Index(columns, 1), slices.Index(columns, 2)}
		for x, value := range columns {
			if other := first[value-1]; !reach[i][x].Equal(reach[i][other]) {
				return &Clash{i, [2]int{other + 1, x + 1}}
			}
		}
	}
	return nil
}

// Ones returns, for each column of a Boolean matrix, the rows that hold a 1.
func Ones(blocks ...stp.Dense) [][]int {
	var columns [][]int
	for _, block := range blocks {
		for j := 1; j <= block.Cols(); j++ {
			rows := []int{}
			for i := 1; i <= block.Rows(); i++ {
				if block.At(i, j) != 0 {
					rows = append(rows, i)
				}
			}
			columns = append(columns, rows)
		}
	}
	return columns
}

// HasZeroColumn reports whether no feedback can be drawn from a Boolean matrix.
func HasZeroColumn(blocks []stp.Dense) bool {
	return slices.ContainsFunc(Ones(blocks...), func(rows []int) bool { return len(rows) == 0 })
}

// must is for products whose dimensions Compute has already made right.
func must[M stp.Matrix[M]](m M, err error) M {
	if err != nil {
		panic(err)
	}
	return m
}
