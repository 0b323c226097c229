// Package pages allocates the large slices of a model. Filling fresh memory
// costs a fault for every page, which can take longer than reading the model.
package pages

import "unsafe"

// worthwhile is the least size, in bytes, at which huge pages repay clearing them.
const worthwhile = 512 << 10

// Make is make, but asks the system to back a large slice with huge pages.
func Make[T any](length, capacity int) []T {
	list := make([]T, length, capacity)
	first := unsafe.SliceData(list)
	if size := uintptr(capacity) * unsafe.Sizeof(*first); size >= worthwhile {
		preferHuge(uintptr(unsafe.Pointer(first)), size)
	}
	return list
}
