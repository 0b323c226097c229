package bdd

import "math/bits"

// bitRows holds many small sets of numbers in one block of memory.
type bitRows struct {
	words []uint64
	width int
}

// A bitRow is one of them.
type bitRow []uint64

func newBitRows(rows, numbers int) bitRows {
	width := numbers/64 + 1
	return bitRows{make([]uint64, rows*width), width}
}

func (r bitRows) row(i int) bitRow { return r.words[i*r.width : (i+1)*r.width] }

func (r bitRow) has(k int) bool { return r[k/64]>>(k%64)&1 != 0 }
func (r bitRow) set(k int)      { r[k/64] |= 1 << (k % 64) }
func (r bitRow) remove(k int)   { r[k/64] &^= 1 << (k % 64) }

func (r bitRow) add(others ...bitRow) {
	for _, other := range others {
		for w := range r {
			r[w] |= other[w]
		}
	}
}

// each yields the numbers in ascending order.
func (r bitRow) each(yield func(int) bool) {
	for w, word := range r {
		for ; word != 0; word &= word - 1 {
			if !yield(64*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// hasBelow reports whether r has a number below end.
func (r bitRow) hasBelow(end int) bool {
	for k := range r.each {
		return k < end
	}
	return false
}
