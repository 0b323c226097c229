package main

import (
	"context"
	"fmt"
	"path"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"bcnc/cmd/bcnc-lsp/internal/index"
	"bcnc/cmd/internal/diagnose"
	"bcnc/compile"
	"bcnc/internal/front/syntax"
	"bcnc/parser"
)

// A document is one version of an open file. What is known of it is worked out on first use.
type document struct {
	uri     uri.URI
	version int32
	text    *diagnose.Text
	cancel  context.CancelFunc // stops the work on it

	findings func() ([]diagnose.Finding, error)
	index    func() (*index.Index, error)
	ranges   func() map[string][]syntax.Range // by the name of an integer, or of an array of them
}

func newDocument(ctx context.Context, file uri.URI, version int32, content string) *document {
	d := &document{uri: file, version: version, text: diagnose.NewText(content)}
	ctx, d.cancel = context.WithCancel(ctx)
	d.findings = sync.OnceValues(func() ([]diagnose.Finding, error) {
		return diagnose.Model(ctx, path.Base(string(file)), d.text, parser.BCN, compile.Options{})
	})
	d.index = sync.OnceValues(func() (*index.Index, error) { return index.New(d.text) })
	d.ranges = sync.OnceValue(func() map[string][]syntax.Range { return d.evaluateRanges(ctx) })
	return d
}

func (s *server) DidOpen(_ context.Context, params *protocol.DidOpenTextDocumentParams) error {
	s.replace(params.TextDocument.URI, newDocument(s.ctx, params.TextDocument.URI, params.TextDocument.Version, params.TextDocument.Text))
	return nil
}

func (s *server) DidChange(_ context.Context, params *protocol.DidChangeTextDocumentParams) error {
	file, content := params.TextDocument.URI, ""
	if d := s.current(file); d != nil {
		content = d.text.Content
	}
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			content = change.Text
		case *protocol.TextDocumentContentChangePartial:
			span := spanOf(diagnose.NewText(content), change.Range)
			content = content[:span.From] + change.Text + content[span.To:]
		}
	}
	s.replace(file, newDocument(s.ctx, file, params.TextDocument.Version, content))
	return nil
}

func (s *server) DidClose(_ context.Context, params *protocol.DidCloseTextDocumentParams) error {
	s.replace(params.TextDocument.URI, nil)
	return nil
}

// replace makes d the version of a file, or closes the file if d is nil. It cancels
// the work on the version before.
func (s *server) replace(file uri.URI, d *document) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if before := s.documents[file]; before != nil {
		before.cancel()
	}
	if s.documents[file] = d; d == nil {
		delete(s.documents, file)
	}
	go s.publish(file, d)
}

func (s *server) current(file uri.URI) *document {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.documents[file]
}

// take returns the document of a request, and lets the server go on to the next message.
func (s *server) take(ctx context.Context, id protocol.TextDocumentIdentifier) (*document, error) {
	d := s.current(id.URI)
	if d == nil {
		return nil, refusal(fmt.Errorf("%s is not open", id.URI))
	}
	jsonrpc2.Async(ctx)
	return d, nil
}

// takeIndex is take, and also returns the index.
func (s *server) takeIndex(ctx context.Context, id protocol.TextDocumentIdentifier) (*document, *index.Index, error) {
	d, err := s.take(ctx, id)
	if err != nil {
		return nil, nil, err
	}
	x, err := d.index()
	return d, x, err
}

// takeUse is take, and also returns the name under the cursor. That is nil if there is none.
func (s *server) takeUse(ctx context.Context, at protocol.TextDocumentPositionParams) (*document, *index.Use, error) {
	d, x, err := s.takeIndex(ctx, at.TextDocument)
	if err != nil {
		return nil, nil, err
	}
	return d, x.At(offsetOf(d.text, at.Position)), nil
}

func offsetOf(text *diagnose.Text, p protocol.Position) int {
	return text.Offset(diagnose.Position{Line: int(p.Line), Character: int(p.Character)})
}

func spanOf(text *diagnose.Text, r protocol.Range) index.Span {
	from := offsetOf(text, r.Start)
	return index.Span{From: from, To: max(from, offsetOf(text, r.End))}
}

func (d *document) rangeOf(span index.Span) protocol.Range {
	position := func(offset int) protocol.Position {
		p := d.text.Position(offset)
		return protocol.Position{Line: uint32(p.Line), Character: uint32(p.Character)}
	}
	return protocol.Range{Start: position(span.From), End: position(span.To)}
}

// change returns edits of d as the protocol has them.
func (d *document) change(edits ...index.Edit) *protocol.WorkspaceEdit {
	list := make([]protocol.TextEdit, len(edits))
	for i, e := range edits {
		list[i] = protocol.TextEdit{Range: d.rangeOf(e.Span), NewText: e.Text}
	}
	return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{d.uri: list}}
}
