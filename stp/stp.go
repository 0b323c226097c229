// Package stp is the algebra of the semi-tensor product, in which Boolean
// functions are matrices.
//
// A [Logical] matrix has one 1 in each column and stores only where it is. A
// [Dense] matrix holds any integers: Boolean matrices, and sums of them. Both
// are immutable values. Rows and columns count from 1, as in δ notation, and
// true is δ₂¹.
package stp

import (
	"errors"
	"fmt"
	"math"

	"bcnc/internal/limit"
)

// MaxEntries is the most numbers that one matrix may store, 128 MiB of them.
// A Logical matrix stores one for each column.
const MaxEntries = 1 << 24

var (
	// ErrDimension matches the error for a size or an index that does not suit
	// the operation.
	ErrDimension = errors.New("bad dimension")

	// ErrTooLarge matches the error for a result that would pass MaxEntries or
	// overflow an int. A size is refused before anything is allocated.
	ErrTooLarge = errors.New("matrix too large")
)

// Matrix is either kind of matrix. A product has the kind of its factors.
type Matrix[M any] interface {
	Logical | Dense
	Rows() int
	Cols() int

	semiTensor(M) (M, error)
	kronecker(M) (M, error)
	khatriRao(M) (M, error)
}

// SemiTensor returns first ⋉ rest[0] ⋉ …, for factors of any dimensions:
// A ⋉ B is (A ⊗ I)(B ⊗ I), with the smallest identities that make it defined.
func SemiTensor[M Matrix[M]](first M, rest ...M) (M, error) {
	return fold(first, rest, M.semiTensor)
}

// Kronecker returns first ⊗ rest[0] ⊗ ….
func Kronecker[M Matrix[M]](first M, rest ...M) (M, error) {
	return fold(first, rest, M.kronecker)
}

// KhatriRao returns first ∗ rest[0] ∗ …, the Kronecker product column by
// column. The factors must have the same number of columns.
func KhatriRao[M Matrix[M]](first M, rest ...M) (M, error) {
	return fold(first, rest, func(a, b M) (M, error) {
		if a.Cols() != b.Cols() {
			var none M
			return none, badDimension("a Khatri-Rao product needs equal column counts, not %d and %d", a.Cols(), b.Cols())
		}
		return a.khatriRao(b)
	})
}

func fold[M Matrix[M]](result M, rest []M, step func(a, b M) (M, error)) (M, error) {
	var none M
	err := checkPositive(result.Rows(), result.Cols())
	for _, m := range rest {
		if err == nil {
			err = checkPositive(m.Rows(), m.Cols())
		}
		if err == nil {
			result, err = step(result, m)
		}
	}
	if err != nil {
		return none, err
	}
	return result, nil
}

// padding returns the sizes of the identities in a semi-tensor product whose
// inner dimensions are cols and rows.
func padding(cols, rows int) (left, right int) {
	gcd, r := cols, rows
	for r != 0 {
		gcd, r = r, gcd%r
	}
	return rows / gcd, cols / gcd
}

// An extent is a dimension given as a product, which may not fit an int.
type extent [2]int

func (e extent) approximate() float64 { return float64(e[0]) * float64(e[1]) }

func (e extent) exact() (int, bool) { return multiply(e[0], e[1]) }

// size returns the dimensions of a result, if it may be stored.
func size(rows, cols extent, dense bool) (r, c int, err error) {
	if err := checkPositive(min(rows[0], rows[1]), min(cols[0], cols[1])); err != nil {
		return 0, 0, err
	}
	stored := cols.approximate()
	if dense {
		stored *= rows.approximate()
	}
	r, fits := rows.exact()
	c, _ = cols.exact()
	if !fits || stored > MaxEntries {
		return 0, 0, limit.Errorf("%w: %.0f × %.0f; a matrix stores at most %d numbers, and its dimensions fit an int",
			ErrTooLarge, rows.approximate(), cols.approximate(), MaxEntries)
	}
	return r, c, nil
}

func checkPositive(rows, cols int) error {
	if rows < 1 || cols < 1 {
		return badDimension("a matrix needs at least one row and one column, not %d × %d", rows, cols)
	}
	return nil
}

func badDimension(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDimension, fmt.Sprintf(format, args...))
}

// multiply returns a × b, and whether that fits an int.
func multiply(a, b int) (int, bool) {
	c := a * b
	return c, a == 0 || c/a == b && (a != -1 || b != math.MinInt)
}

// add returns a + b, and whether that fits an int.
func add(a, b int) (int, bool) {
	c := a + b
	return c, c > a == (b > 0)
}
