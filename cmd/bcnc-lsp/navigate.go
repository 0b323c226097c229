package main

import (
	"context"

	"go.lsp.dev/protocol"

	"bcnc/cmd/bcnc-lsp/internal/index"
	"bcnc/internal/front/names"
)

func (d *document) location(u *index.Use) protocol.Location {
	return protocol.Location{URI: d.uri, Range: d.rangeOf(u.Span)}
}

func (s *server) Definition(ctx context.Context, params *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	d, at, err := s.takeUse(ctx, params.TextDocumentPositionParams)
	if at == nil {
		return nil, err
	}
	var locations protocol.LocationSlice
	for _, u := range at.Name.Definitions() {
		locations = append(locations, d.location(u))
	}
	return locations, nil
}

func (s *server) References(ctx context.Context, params *protocol.ReferenceParams) (locations []protocol.Location, err error) {
	d, at, err := s.takeUse(ctx, params.TextDocumentPositionParams)
	if at == nil {
		return nil, err
	}
	for _, u := range at.Name.Uses {
		if params.Context.IncludeDeclaration || !u.Defines() {
			locations = append(locations, d.location(u))
		}
	}
	return locations, nil
}

func (s *server) DocumentHighlight(ctx context.Context, params *protocol.DocumentHighlightParams) (marks []protocol.DocumentHighlight, err error) {
	d, at, err := s.takeUse(ctx, params.TextDocumentPositionParams)
	if at == nil {
		return nil, err
	}
	for _, u := range at.Name.Uses {
		mark := protocol.DocumentHighlight{Range: d.rangeOf(u.Span), Kind: protocol.DocumentHighlightKindRead}
		if u.Defines() {
			mark.Kind = protocol.DocumentHighlightKindWrite
		}
		marks = append(marks, mark)
	}
	return marks, nil
}

// DocumentSymbol gives the outline: each name of the whole model, where it is first defined.
func (s *server) DocumentSymbol(ctx context.Context, params *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	d, x, err := s.takeIndex(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	outline, listsInputs := protocol.DocumentSymbolSlice{}, x.ListsInputs()
	for _, name := range x.Names {
		roles, u := name.Roles(listsInputs), name.Definitions()[0]
		if name.Scope != nil || roles == nil {
			continue
		}
		whole := u.Span
		if u.Target != nil {
			if whole = u.Target.Statement; u.Target.Kind.IsDeclaration() {
				whole = u.Target.Item
			}
		}
		outline = append(outline, protocol.DocumentSymbol{
			Name: names.Literal(name.Text), Detail: new(describe(name, roles)), Kind: looks[roles[0]].symbol,
			Range: d.rangeOf(whole), SelectionRange: d.rangeOf(u.Span),
		})
	}
	return outline, nil
}

func (s *server) PrepareRename(ctx context.Context, params *protocol.PrepareRenameParams) (protocol.PrepareRenameResult, error) {
	d, at, err := s.takeUse(ctx, params.TextDocumentPositionParams)
	if at == nil {
		return nil, err
	}
	return &protocol.PrepareRenamePlaceholder{Range: d.rangeOf(at.Span), Placeholder: at.Name.Text}, nil
}

func (s *server) Rename(ctx context.Context, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	d, x, err := s.takeIndex(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	at := x.At(offsetOf(d.text, params.Position))
	if at == nil {
		return nil, nil
	}
	edits, err := x.Rename(at.Name, params.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	return d.change(edits...), nil
}
