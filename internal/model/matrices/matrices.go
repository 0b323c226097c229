// Package matrices tabulates circuits as logical matrices (Lemmas 1 and 2 of
// the paper). True comes first, as does an integer's highest value, and the first
// variable is the most significant.
package matrices

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"bcnc/internal/bug"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/stp"
)

const (
	// MaxVariables is log₂ of stp.MaxEntries, the most columns of a matrix.
	MaxVariables = 24
	// MaxRoots keeps the number of rows within an int.
	MaxRoots = bits.UintSize - 2
)

// Matrix returns the structure matrix of roots, with its columns in the order
// of the variables, which are all Boolean. A size past the limits is refused before
// anything is allocated.
func Matrix(ctx context.Context, c *circuit.Circuit, roots []circuit.Lit, variables ...[]circuit.Lit) (stp.Logical, error) {
	vars := slices.Concat(variables...)
	if len(vars) > MaxVariables || len(roots) > MaxRoots {
		return stp.Logical{}, limit.Errorf("%w: 2^%d rows by 2^%d columns, past the limit of 2^%d by 2^%d",
			stp.ErrTooLarge, len(roots), len(vars), MaxRoots, MaxVariables)
	}
	cone := c.Cone(roots...)
	place := make([]int, len(cone.Leaves)) // each leaf's bit in a column number
	for k, leaf := range cone.Support() {
		at := slices.Index(vars, leaf)
		if at < 0 {
			return stp.Logical{}, bug.Errorf("a structure matrix reads node %d, which is not among its variables", leaf.Node())
		}
		place[k] = len(vars) - 1 - at
	}

	words := cone.NewWords()
	evaluator := newLazyEvaluator(cone, words)
	var block [64]int
	m, err := stp.DeltaFunc(1<<len(roots), 1<<len(vars), func(j int) int {
		if j--; j%64 == 0 && ctx.Err() == nil {
			for k, leaf := range cone.Leaves {
				words[leaf] = ^circuit.Counting(place[k], uint64(j/64))
			}
			evaluator.eval()
			block = rowsOf(words, cone.Roots)
		}
		return block[j%64] + 1
	})
	if ctx.Err() != nil {
		return stp.Logical{}, stopped(ctx)
	}
	return m, err
}

// rowsOf returns the row, counted from 0, of each of 64 cases.
func rowsOf(words circuit.Words, roots []circuit.Lit) (rows [64]int) {
	for _, root := range roots {
		low := ^words.Of(root)
		for k := range rows {
			rows[k] = rows[k]<<1 | int(low>>k&1)
		}
	}
	return rows
}

// L returns the transition matrix, with its columns in the order w, e, u, x. It
// applies every rule, even if the plant is asynchronous.
func L(ctx context.Context, p *plant.Plant) (stp.Logical, error) {
	l, err := tabulate(ctx, p.Circuit, vectorOf(p, p.States, p.Rules()),
		vectorOf(p, slices.Concat(p.Disturbances[:p.NamedW()], p.Externals, p.Inputs, p.States), slices.Concat(p.W[:p.NamedW()], p.E, p.U, p.X)))
	if err != nil {
		return stp.Logical{}, fmt.Errorf("L: %w", err)
	}
	return l, nil
}

// H returns the matrix Hᵢ of each output variable.
func H(ctx context.Context, p *plant.Plant) ([]stp.Logical, error) {
	const maxTotal = 4 * stp.MaxEntries
	outputs, states := vectorOf(p, p.Outputs, p.Y), vectorOf(p, p.States, p.X)
	if float64(len(outputs))*states.size() > maxTotal {
		return nil, limit.Errorf("H: %w: %d × %s columns in all, past the limit of 2^%d",
			stp.ErrTooLarge, len(outputs), states.sizeText(), bits.Len(maxTotal)-1)
	}
	h := make([]stp.Logical, len(outputs))
	for i := range h {
		var err error
		if h[i], err = tabulate(ctx, p.Circuit, outputs[i:i+1], states); err != nil {
			return nil, fmt.Errorf("output %d: %w", i+1, err)
		}
	}
	return h, nil
}

// K returns the matrix of a feedback, with its columns in the order x, e, v.
func K(ctx context.Context, f *plant.Feedback) (stp.Logical, error) {
	p := f.Plant
	return tabulate(ctx, p.Circuit, vectorOf(p, p.Inputs, f.K),
		slices.Concat(vectorOf(p, p.States, p.X), vectorOf(p, p.Externals, p.E), vectorOf(p, p.Outputs, f.V)))
}

// Values returns the count Boolean values whose vector form has its 1 in row
// index, which counts from 1.
func Values(index, count int) []bool {
	values := make([]bool, count)
	for k := range values {
		values[k] = (index-1)>>(count-1-k)&1 == 0
	}
	return values
}

// Circuit is the inverse of Matrix: it builds in c the count functions of vars
// whose structure matrix is m.
func Circuit(c *circuit.Circuit, m stp.Logical, count int, vars []circuit.Lit) []circuit.Lit {
	lowestFirst := slices.Clone(vars)
	slices.Reverse(lowestFirst)
	roots := make([]circuit.Lit, count)
	for k := range roots {
		roots[k] = c.FromTable(lowestFirst, func(i int) bool { return (m.Col(m.Cols()-i)-1)>>(count-1-k)&1 == 0 })
	}
	return roots
}
