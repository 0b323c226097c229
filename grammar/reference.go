package grammar

import (
	"slices"

	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// meansReferenceOfT reports whether ref(t) in a file is the reference of t, and not
// the present value of a variable called ref, as it was first read. That is so
// if the file defines a t and has no such variable.
func meansReferenceOfT(file *syntax.File) bool {
	isCalled := func(word string) func(syntax.Target) bool {
		return func(t syntax.Target) bool { return names.IsWord(file.Names[t.Symbol], word) }
	}
	if !slices.ContainsFunc(file.Names, func(name string) bool { return names.IsWord(name, "ref") }) ||
		slices.ContainsFunc(file.Targets, isCalled("ref")) || !slices.ContainsFunc(file.Targets, isCalled("t")) {
		return false
	}
	isRef := func(n syntax.Node) bool {
		return (n.Op() == syntax.Name || n.Op() == syntax.Bind) && names.IsWord(file.Names[n.Symbol()], "ref")
	}
	if slices.ContainsFunc(file.Nodes, func(n syntax.Node) bool { return n.Op() == syntax.Bind && isRef(n) }) {
		return false
	}
	// With no input line, a name that the plant reads is an input even though nothing declares it.
	return file.Has(syntax.Inputs) || !slices.ContainsFunc(file.Statements, func(s syntax.Statement) bool {
		return !s.Kind.IsPreference() && slices.ContainsFunc(file.FormulaOf(s), isRef)
	})
}
