package main

// firstStack is what the recursion of participle and of the templates needs for a small model.
const firstStack = 40 << 10

// reserveStack grows the stack in one step, while it is shallow. Each later doubling would
// copy it, and fault in the pages of the program that describe each frame on it.
//
//go:noinline
func reserveStack(at int) byte {
	var frame [firstStack]byte
	return frame[at]
}
