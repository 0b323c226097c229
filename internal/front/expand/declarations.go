package expand

import (
	"context"
	"slices"

	"bcnc/internal/front/syntax"
)

// Declarations expands only the constants, loops and declarations of file, for an
// editor that wants the ranges of a model whose rules may be wrong. The file may be broken.
func Declarations(ctx context.Context, file *syntax.File) (*syntax.File, error) {
	kept := *file
	kept.Statements = slices.DeleteFunc(slices.Clone(file.Statements), func(s syntax.Statement) bool {
		if s.Kind == syntax.Const {
			return s.Formula.From == s.Formula.To
		}
		return !s.Kind.IsDeclaration() && s.Kind != syntax.For && s.Kind != syntax.End
	})
	// An error may have cost a loop its head or its end.
	depth := 0
	kept.Statements = slices.DeleteFunc(kept.Statements, func(s syntax.Statement) bool {
		isStray := s.Kind == syntax.End && depth == 0
		if s.Kind == syntax.For {
			depth++
		} else if s.Kind == syntax.End && !isStray {
			depth--
		}
		return isStray
	})
	kept.Statements = append(kept.Statements, slices.Repeat([]syntax.Statement{{Kind: syntax.End}}, depth)...)

	e := newExpander(ctx, &kept)
	return e.out, e.runStages(e.link, func() { e.constants(nil) }, e.statements, e.finishLists)
}
