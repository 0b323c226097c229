package stp

import "slices"

// A Logical matrix is δᵣ[i₁ i₂ …]: r rows, and in column j a single 1, in row
// iⱼ. The zero value is no matrix, and every operation refuses it.
type Logical struct {
	rows    int
	columns []int
}

// Delta returns δ_rows[columns…]. With one column it is the vector δ_rowsⁱ.
func Delta(rows int, columns ...int) (Logical, error) {
	return DeltaFunc(rows, len(columns), func(j int) int { return columns[j-1] })
}

// DeltaFunc returns the rows × cols matrix whose column j has its 1 in row
// column(j). It asks for the columns in ascending order.
func DeltaFunc(rows, cols int, column func(j int) int) (Logical, error) {
	m, err := newLogical(extent{rows, 1}, extent{cols, 1}, func(j int) int { return column(j+1) - 1 })
	for j, i := range m.columns {
		if i < 1 || i > rows {
			return Logical{}, badDimension("column %d is %d, outside 1 to %d", j+1, i, rows)
		}
	}
	return m, err
}

// newLogical builds a matrix from a function that counts from 0 both ways.
func newLogical(rows, cols extent, row func(j int) int) (Logical, error) {
	r, c, err := size(rows, cols, false)
	if err != nil {
		return Logical{}, err
	}
	m := Logical{r, make([]int, c)}
	for j := range m.columns {
		m.columns[j] = row(j) + 1
	}
	return m, nil
}

// Vector returns x₁ ⋉ x₂ ⋉ …, the vector form of Boolean values. All true is
// the first unit vector, and the first value is the most significant.
func Vector(values ...bool) (Logical, error) {
	factors := make([]Logical, len(values))
	for k, value := range values {
		factors[k] = Logical{2, []int{2}}
		if value {
			factors[k].columns[0] = 1
		}
	}
	return Kronecker(Logical{1, []int{1}}, factors...)
}

// Identity returns Iₙ.
func Identity(n int) (Logical, error) {
	return newLogical(extent{n, 1}, extent{n, 1}, func(j int) int { return j })
}

// Swap returns W[n,m], for which W ⋉ x ⋉ y = y ⋉ x when the vector x has n
// rows and y has m.
func Swap(n, m int) (Logical, error) {
	return newLogical(extent{n, m}, extent{n, m}, func(j int) int { return j%m*n + j/m })
}

// PowerReducing returns Φₙ, for which Φ ⋉ x = x ⋉ x when x is a unit vector
// of n rows.
func PowerReducing(n int) (Logical, error) {
	return newLogical(extent{n, n}, extent{n, 1}, func(j int) int { return j*n + j })
}

// Rows returns the number of rows.
func (m Logical) Rows() int { return m.rows }

// Cols returns the number of columns.
func (m Logical) Cols() int { return len(m.columns) }

// Col returns the row of the 1 in column j, which must be in 1 to Cols.
func (m Logical) Col(j int) int { return m.columns[j-1] }

// Columns returns a copy of the list in δ notation.
func (m Logical) Columns() []int { return slices.Clone(m.columns) }

// Equal reports whether m and other have the same size and entries.
func (m Logical) Equal(other Logical) bool {
	return m.rows == other.rows && slices.Equal(m.columns, other.columns)
}

// Dense returns m with its zeros written out.
func (m Logical) Dense() (Dense, error) {
	return DenseFunc(m.rows, m.Cols(), func(i, j int) int {
		if m.Col(j) == i {
			return 1
		}
		return 0
	})
}

// Inverse returns the inverse of a permutation matrix, which is also its
// transpose. No other logical matrix has a logical transpose.
func (m Logical) Inverse() (Logical, error) {
	if m.rows != m.Cols() || m.rows == 0 {
		return Logical{}, badDimension("a %d × %d matrix has no inverse", m.rows, m.Cols())
	}
	inverse := Logical{m.rows, make([]int, m.rows)}
	for j, i := range m.columns {
		if twin := inverse.Col(i); twin != 0 {
			return Logical{}, badDimension("no inverse: columns %d and %d are equal", twin, j+1)
		}
		inverse.columns[i-1] = j + 1
	}
	return inverse, nil
}

// row is Col, counting from 0 both ways.
func (m Logical) row(j int) int { return m.columns[j] - 1 }

func (m Logical) semiTensor(b Logical) (Logical, error) {
	left, right := padding(m.Cols(), b.rows)
	if _, _, err := size(extent{b.rows, right}, extent{b.Cols(), right}, false); err != nil {
		return Logical{}, err
	}
	return newLogical(extent{m.rows, left}, extent{b.Cols(), right}, func(j int) int {
		inner := b.row(j/right)*right + j%right
		return m.row(inner/left)*left + inner%left
	})
}

func (m Logical) kronecker(b Logical) (Logical, error) {
	return newLogical(extent{m.rows, b.rows}, extent{m.Cols(), b.Cols()}, func(j int) int {
		return m.row(j/b.Cols())*b.rows + b.row(j%b.Cols())
	})
}

func (m Logical) khatriRao(b Logical) (Logical, error) {
	return newLogical(extent{m.rows, b.rows}, extent{m.Cols(), 1}, func(j int) int {
		return m.row(j)*b.rows + b.row(j)
	})
}
