package main

import (
	"context"

	"go.lsp.dev/protocol"

	"bcnc/cmd/bcnc-lsp/internal/index"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// Completion offers the words and the names that may stand at the cursor. The editor
// narrows them to what has been typed.
func (s *server) Completion(ctx context.Context, params *protocol.CompletionParams) (protocol.CompletionResult, error) {
	d, x, err := s.takeIndex(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	offset, items := offsetOf(d.text, params.Position), protocol.CompletionItemSlice{}
	if x.InComment(offset) {
		return items, nil
	}
	addWord := func(word string, kind protocol.CompletionItemKind) {
		items = append(items, protocol.CompletionItem{Label: word, Kind: kind})
	}
	switch x.PlaceAt(offset) {
	case index.AfterOperand:
		for _, word := range index.Connectives {
			addWord(word, protocol.CompletionItemKindKeyword)
		}
		return items, nil
	case index.AtStatement:
		for word := range syntax.Keywords() {
			addWord(word, protocol.CompletionItemKindKeyword)
		}
	case index.AtOperand:
		for _, function := range formula.Functions {
			addWord(function.Spelling(), protocol.CompletionItemKindFunction)
		}
	}
	listsInputs := x.ListsInputs()
	for _, name := range x.Names {
		isBeingTyped := len(name.Uses) == 1 && name.Uses[0].Holds(offset)
		if roles := name.Roles(listsInputs); roles != nil && !isBeingTyped && (name.Scope == nil || name.Scope.Holds(offset)) {
			items = append(items, protocol.CompletionItem{
				Label: names.Literal(name.Text), Kind: looks[roles[0]].completion,
				Detail: protocol.NewOptional(describe(name, roles)), FilterText: protocol.NewOptional(name.Text),
			})
		}
	}
	return items, nil
}
