// Package sealed lets a public type carry an internal value without exporting
// any of it. A type defined as a Box has no visible field and inherits no
// method, yet code inside this module can convert it back and open it.
package sealed

// A Box holds one value.
type Box[T any] struct{ value *T }

// New returns a box around value.
func New[T any](value *T) Box[T] { return Box[T]{value} }

// Open returns the value in a box, or in a type defined as one.
func Open[T any, B ~struct{ value *T }](box *B) *T { return Box[T](*box).value }
