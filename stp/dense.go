package stp

import (
	"slices"

	"bcnc/internal/limit"
)

// A Dense matrix stores every entry. The zero value is no matrix, and every
// operation that can fail refuses it.
type Dense struct {
	rows, cols int
	entries    []int // row after row
}

// NewDense returns the matrix with the given rows.
func NewDense(rows ...[]int) (Dense, error) {
	cols := 0
	for i, row := range rows {
		if cols = len(rows[0]); len(row) != cols {
			return Dense{}, badDimension("row %d has %d entries, but row 1 has %d", i+1, len(row), cols)
		}
	}
	return DenseFunc(len(rows), cols, func(i, j int) int { return rows[i-1][j-1] })
}

// DenseFunc returns the rows × cols matrix with entry(i, j) in row i, column j.
func DenseFunc(rows, cols int, entry func(i, j int) int) (Dense, error) {
	return newDense(extent{rows, 1}, extent{cols, 1}, func(i, j int) (int, bool) { return entry(i+1, j+1), true })
}

// Ones returns the rows × cols matrix of ones. Ones(n, 1) is the vector 1ₙ.
func Ones(rows, cols int) (Dense, error) {
	return DenseFunc(rows, cols, func(_, _ int) int { return 1 })
}

// newDense builds a matrix from a function that counts from 0, and that says
// whether each entry fits an int.
func newDense(rows, cols extent, entry func(i, j int) (int, bool)) (Dense, error) {
	r, c, err := size(rows, cols, true)
	if err != nil {
		return Dense{}, err
	}
	m := Dense{r, c, make([]int, r*c)}
	for k := range m.entries {
		var fits bool
		if m.entries[k], fits = entry(k/c, k%c); !fits {
			return Dense{}, limit.Errorf("%w: the entry in row %d, column %d overflows an int", ErrTooLarge, k/c+1, k%c+1)
		}
	}
	return m, nil
}

// Rows returns the number of rows.
func (m Dense) Rows() int { return m.rows }

// Cols returns the number of columns.
func (m Dense) Cols() int { return m.cols }

// At returns the entry in row i and column j, which must be in range.
func (m Dense) At(i, j int) int { return m.row(i - 1)[j-1] }

// row counts from 0.
func (m Dense) row(i int) []int { return m.entries[i*m.cols : (i+1)*m.cols] }

// Equal reports whether m and other have the same size and entries.
func (m Dense) Equal(other Dense) bool {
	return m.rows == other.rows && slices.Equal(m.entries, other.entries)
}

// Sgn returns the Boolean matrix that has a 1 wherever m is not 0.
func (m Dense) Sgn() Dense {
	m.entries = slices.Clone(m.entries)
	for k, entry := range m.entries {
		if entry != 0 {
			m.entries[k] = 1
		}
	}
	return m
}

// Transpose returns mᵀ.
func (m Dense) Transpose() Dense {
	t := Dense{m.cols, m.rows, make([]int, len(m.entries))}
	for k, entry := range m.entries {
		t.row(k % m.cols)[k/m.cols] = entry
	}
	return t
}

// Logical returns m in compact form, if each column is a unit vector.
func (m Dense) Logical() (Logical, bool) {
	columns := make([]int, m.cols)
	for k, entry := range m.entries {
		switch j := k % m.cols; {
		case entry == 1 && columns[j] == 0:
			columns[j] = k/m.cols + 1
		case entry != 0:
			return Logical{}, false
		}
	}
	compact, err := Delta(m.rows, columns...)
	return compact, err == nil
}

// Hadamard returns first ∘ rest[0] ∘ …, the product entry by entry.
func Hadamard(first Dense, rest ...Dense) (Dense, error) {
	return fold(first, rest, entrywise("Hadamard product", multiply))
}

// Sum returns first + rest[0] + ….
func Sum(first Dense, rest ...Dense) (Dense, error) {
	return fold(first, rest, entrywise("sum", add))
}

func entrywise(name string, op func(a, b int) (int, bool)) func(a, b Dense) (Dense, error) {
	return func(a, b Dense) (Dense, error) {
		if a.rows != b.rows || a.cols != b.cols {
			return Dense{}, badDimension("a %s needs equal sizes, not %d × %d and %d × %d", name, a.rows, a.cols, b.rows, b.cols)
		}
		return newDense(extent{a.rows, 1}, extent{a.cols, 1}, func(i, j int) (int, bool) {
			return op(a.row(i)[j], b.row(i)[j])
		})
	}
}

// semiTensor visits only the terms in which neither identity has a zero. The
// two paddings are coprime, so those lie left × right apart.
func (m Dense) semiTensor(b Dense) (Dense, error) {
	left, right := padding(m.cols, b.rows)
	return newDense(extent{m.rows, left}, extent{b.cols, right}, func(i, j int) (int, bool) {
		inner := i % left
		for inner%right != j%right {
			inner += left
		}
		total := 0
		for ; inner/left < m.cols; inner += left * right {
			term, termFits := multiply(m.row(i / left)[inner/left], b.row(inner / right)[j/right])
			sum, sumFits := add(total, term)
			if !termFits || !sumFits {
				return 0, false
			}
			total = sum
		}
		return total, true
	})
}

func (m Dense) kronecker(b Dense) (Dense, error) {
	return newDense(extent{m.rows, b.rows}, extent{m.cols, b.cols}, func(i, j int) (int, bool) {
		return multiply(m.row(i / b.rows)[j/b.cols], b.row(i % b.rows)[j%b.cols])
	})
}

func (m Dense) khatriRao(b Dense) (Dense, error) {
	return newDense(extent{m.rows, b.rows}, extent{m.cols, 1}, func(i, j int) (int, bool) {
		return multiply(m.row(i / b.rows)[j], b.row(i % b.rows)[j])
	})
}
