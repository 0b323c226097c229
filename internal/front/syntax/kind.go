package syntax

import (
	"iter"
	"slices"

	"bcnc/internal/front/names"
)

// A Kind is a sort of statement.
type Kind uint8

// The kinds of statement.
const (
	// A definition has targets and a formula. A Rule defines states and outputs.
	Rule Kind = iota
	Let

	// A condition has only a formula.
	Require
	Assume
	Request
	Initial
	Prefer
	Minimize
	Maximize

	// A declaration has only targets.
	Inputs
	Externals
	Disturbances
	Randoms
	States
	Memory
	Outputs

	// Waive excuses its targets while its formula holds.
	Waive

	// Asynchronous is a keyword alone.
	Asynchronous

	// Only a file that is not yet expanded has these. The target of For is its
	// variable, with a range, and its body is the statements up to the matching End.
	Const
	For
	End
)

var keywords = [...]string{
	Let: "let", Require: "require", Assume: "assume", Request: "request", Initial: "initial",
	Prefer: "prefer", Minimize: "minimize", Maximize: "maximize",
	Inputs: "input", Externals: "external", Disturbances: "disturbance", Randoms: "random",
	States: "state", Memory: "memory", Outputs: "output",
	Waive: "waive", Asynchronous: "asynchronous", Const: "const", For: "for", End: "}",
}

// IsDefinition reports whether k is a rule or a let.
func (k Kind) IsDefinition() bool { return k <= Let }

// IsCondition reports whether a statement of kind k is a keyword and a formula.
func (k Kind) IsCondition() bool { return Require <= k && k <= Maximize }

// IsPreference reports whether a statement of kind k ranks the controller's moves.
func (k Kind) IsPreference() bool { return Prefer <= k && k <= Maximize }

// IsDeclaration reports whether a statement of kind k is a keyword and a list.
func (k Kind) IsDeclaration() bool { return Inputs <= k && k <= Outputs }

// Keyword returns the word that begins a statement of kind k; a rule has none.
func (k Kind) Keyword() string { return keywords[k] }

// KindOf returns the kind whose keyword is word in any letter case, or Rule.
func KindOf(word string) Kind {
	for kind, keyword := range keywords[:End] {
		if names.IsWord(word, keyword) {
			return Kind(kind)
		}
	}
	return Rule
}

// Keywords yields the words that begin a statement.
func Keywords() iter.Seq[string] { return slices.Values(keywords[Let:End]) }

// Has reports whether f has a statement of the kind.
func (f *File) Has(kind Kind) bool {
	return slices.ContainsFunc(f.Statements, func(s Statement) bool { return s.Kind == kind })
}

// OfKind yields the statements of one kind, in order.
func (f *File) OfKind(kind Kind) iter.Seq[Statement] {
	return func(yield func(Statement) bool) {
		for _, s := range f.Statements {
			if s.Kind == kind && !yield(s) {
				return
			}
		}
	}
}
