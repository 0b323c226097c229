package grammar

import (
	"slices"
	"strings"

	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// This file settles what ref(t) means: the present value of a variable called ref, which
// is how a text is first read, or the reference of an output called t.

// meansReferenceOfT reports whether the text must be read again, with ref as a function.
// That is so if it defines a t and has no variable called ref.
func (r *reader) meansReferenceOfT() bool {
	file := r.File
	isCalled := func(word string) func(syntax.Target) bool {
		return func(t syntax.Target) bool { return names.IsWord(file.Names[t.Symbol], word) }
	}
	isRef := func(n syntax.Node) bool {
		return (n.Op() == syntax.Name || n.Op() == syntax.Bind) && names.IsWord(file.Names[n.Symbol()], "ref")
	}
	if !slices.ContainsFunc(file.Names, func(name string) bool { return names.IsWord(name, "ref") }) ||
		slices.ContainsFunc(file.Targets, isCalled("ref")) || !slices.ContainsFunc(file.Targets, isCalled("t")) ||
		slices.ContainsFunc(file.Nodes, func(n syntax.Node) bool { return n.Op() == syntax.Bind && isRef(n) }) {
		return false
	}
	// With no input line, a name that the plant reads is an input even though nothing declares it.
	if file.Has(syntax.Inputs) || !slices.ContainsFunc(file.Statements, func(s syntax.Statement) bool {
		return !s.Kind.IsPreference() && slices.ContainsFunc(file.FormulaOf(s), isRef)
	}) {
		return true
	}
	for _, n := range file.Nodes {
		if isRef(n) && strings.HasPrefix(strings.TrimLeft(file.Text.Content[int(n.Pos)+len("ref"):], " \t"), "(") {
			r.Diags.Warn(n.Pos, func() string {
				return `this is read as the present value of an input called ref; for the reference of t, write ref("t"), or list the inputs`
			})
			break
		}
	}
	return false
}
