package main

import (
	"context"
	"io"
	"net"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"bcnc/cmd/internal/diagnose"
)

var testFile = protocol.TextDocumentIdentifier{URI: "file:///m.bcn"}

// A session plays an editor with one file.
type session struct {
	protocol.Server
	t         testing.TB
	wire      io.Writer // for bytes that no editor would send
	text      *diagnose.Text
	version   int32
	published chan *protocol.PublishDiagnosticsParams
	ended     chan bool // what serve returned
}

func newSession(t testing.TB) *session {
	near, far := net.Pipe()
	s := &session{t: t, wire: near, published: make(chan *protocol.PublishDiagnosticsParams, 1<<16), ended: make(chan bool, 1)}
	go func() { s.ended <- serve(t.Context(), far) }()
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(near), jsonrpc2.WithCodec(codec{}))
	conn.Go(context.Background(), func(_ context.Context, request *jsonrpc2.Request) (any, error) {
		var params protocol.PublishDiagnosticsParams
		err := protocol.Unmarshal(request.Params(), &params)
		s.published <- &params
		return nil, err
	})
	t.Cleanup(func() { near.Close() })
	s.Server = protocol.ServerDispatcher(conn)
	must(s.Initialize(t.Context(), &protocol.InitializeParams{}))
	s.check(s.DidOpen(t.Context(), &protocol.DidOpenTextDocumentParams{TextDocument: protocol.TextDocumentItem{URI: testFile.URI}}))
	return s
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (s *session) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// edit replaces the text, and returns the place of the cursor, which is written "‸".
func (s *session) edit(marked string) protocol.TextDocumentPositionParams {
	s.text = diagnose.NewText(strings.Replace(marked, "‸", "", 1))
	s.version++
	s.check(s.DidChange(s.t.Context(), &protocol.DidChangeTextDocumentParams{
		TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: testFile, Version: s.version},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangeWholeDocument{Text: s.text.Content}},
	}))
	at := s.text.Position(max(0, strings.Index(marked, "‸")))
	return protocol.TextDocumentPositionParams{TextDocument: testFile, Position: protocol.Position{Line: uint32(at.Line), Character: uint32(at.Character)}}
}

// diagnostics waits for those of the last edit.
func (s *session) diagnostics() []protocol.Diagnostic {
	for {
		params := <-s.published
		if version, _ := params.Version.Get(); version == s.version {
			return params.Diagnostics
		}
	}
}

// after returns the text with edits, which are in order.
func (s *session) after(edits []protocol.TextEdit) string {
	text := s.text.Content
	for _, e := range slices.Backward(edits) {
		span := spanOf(s.text, e.Range)
		text = text[:span.From] + e.NewText + text[span.To:]
	}
	return text
}
