// Package shrink finds a minimal part of a list that still has some property.
package shrink

import "slices"

// Minimal returns a part of items that is still enough, and from which no one
// item can be dropped. enough must hold for items, and for any superset of a
// set for which it holds. Halving makes this quick when few items matter.
func Minimal[T any](items []T, enough func([]T) bool) []T {
	InPlace(&items, enough)
	return items
}

// InPlace is Minimal, with each gain kept even if a limit cuts the search short.
func InPlace[T any](items *[]T, enough func([]T) bool) {
	for size := max(len(*items)/2, 1); ; size /= 2 {
		for end := len(*items); end > 0; end -= size {
			if fewer := slices.Delete(slices.Clone(*items), max(end-size, 0), end); enough(fewer) {
				*items = fewer
			}
		}
		if size == 1 {
			return
		}
	}
}
