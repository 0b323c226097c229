// Package actuate searches for the smallest sets of actuators that pass a test,
// without trying the sets one by one. Each failure is widened to a whole family of
// sets that fail for the same cause, and only sets outside all families are tried.
package actuate

import (
	"iter"
	"math/bits"
	"slices"
)

// A Set holds actuators by their numbers. Sets that meet were made for one count.
type Set []uint64

// NewSet returns a set with room for so many actuators, holding members.
func NewSet(count int, members ...int) Set {
	s := make(Set, (count+63)/64)
	for _, a := range members {
		s.Add(a)
	}
	return s
}

// Add puts a into s.
func (s Set) Add(a int) { s[a/64] |= 1 << (a % 64) }

// Has reports whether a is in s.
func (s Set) Has(a int) bool { return s[a/64]>>(a%64)&1 != 0 }

// All yields the members in ascending order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// With returns s and some more.
func (s Set) With(more ...int) Set {
	s = slices.Clone(s)
	for _, a := range more {
		s.Add(a)
	}
	return s
}

// Without returns the members of s that are not in t.
func (s Set) Without(t Set) Set {
	s = slices.Clone(s)
	for i := range s {
		s[i] &^= t[i]
	}
	return s
}

func (s Set) count() int { return s.countWithout(make(Set, len(s))) }

// countWithout returns the number of members of s that are not in t.
func (s Set) countWithout(t Set) (count int) {
	for i := range s {
		count += bits.OnesCount64(s[i] &^ t[i])
	}
	return count
}

func (s Set) meets(t Set) bool {
	for i := range s {
		if s[i]&t[i] != 0 {
			return true
		}
	}
	return false
}
