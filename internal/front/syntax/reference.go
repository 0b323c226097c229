package syntax

import (
	"slices"

	"bcnc/internal/front/names"
)

// Ref returns the reference of an output, which is spelt for a formula already.
func Ref(output string) string {
	if names.IsWord(output, "t") { // without quotes, that may be a time
		output = `"` + output + `"`
	}
	return "ref(" + output + ")"
}

// IsReferenced reports whether node i of a formula is the output in a ref(Y). The
// formula then reads the reference of Y, and not Y.
func IsReferenced(nodes []Node, i int) bool { return i+1 < len(nodes) && nodes[i+1].Op() == Reference }

// HasReferences reports whether any formula of f has a ref.
func (f *File) HasReferences() bool {
	return slices.ContainsFunc(f.Nodes, func(n Node) bool { return n.Op() == Reference })
}

// EndsInVariable reports whether the last formula added is just a name, or an element of an array.
func (f *File) EndsInVariable() bool {
	last := f.Nodes[len(f.Nodes)-1]
	return !last.Grouped() && (last.Op() == Name || last.Op() == Element)
}
