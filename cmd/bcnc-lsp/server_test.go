package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/testenv"
)

func TestMalformedMessagesDoNotEndTheServer(t *testing.T) {
	s := newSession(t)
	frame := func(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }
	for _, bytes := range []string{
		"stray text\r\n\r\n", "Content-Length: many\r\n\r\n{}", "Content-Length: 99999999999999\r\n\r\n", "Content-Length: 2\r\n\r\n{} and more",
		frame("{"), frame("[]"), frame("null"), frame("\xff"),
		frame(`{"jsonrpc":"2.0","method":"textDocument/didChange","params":7}`),
		frame(`{"jsonrpc":"2.0","method":"textDocument/didOpen"}`),
		frame(`{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":null}}`),
		frame(`{"jsonrpc":"2.0","method":"unknown"}`),
		frame(`{"jsonrpc":"2.0","id":"a","method":"unknown","params":{}}`),
		frame(`{"jsonrpc":"2.0","id":"b","method":"textDocument/hover","params":{"textDocument":{"uri":"file:///other.bcn"}}}`),
		frame(`{"jsonrpc":"2.0","id":"c","method":"textDocument/hover","params":{"textDocument":{"uri":"file:///m.bcn"},"position":{"line":4000000000,"character":9}}}`),
	} {
		must(io.WriteString(s.wire, bytes))
		if s.edit("X' = )"); len(s.diagnostics()) != 1 {
			t.Errorf("no diagnostic after %q", bytes)
		}
	}
	s.check(s.Shutdown(t.Context()))
	if s.check(s.Exit(t.Context())); !<-s.ended {
		t.Error("the shutdown was not noticed")
	}
}

func TestAnEditCancelsTheWorkBefore(t *testing.T) {
	s := &server{ctx: t.Context(), client: protocol.UnimplementedClient{}, documents: make(map[uri.URI]*document)}
	s.publishing.Lock() // for good, so that nothing is sent
	before := newDocument(s.ctx, testFile.URI, 1, "X' = U")
	s.documents[testFile.URI] = before
	s.replace(testFile.URI, newDocument(s.ctx, testFile.URI, 2, "X' = V"))
	if _, err := before.findings(); !errors.Is(err, context.Canceled) {
		t.Errorf("the work ended with %v", err)
	}
}

func TestDiagnosticsComeInOrderAndGoWithTheFile(t *testing.T) {
	s := newSession(t)
	for i := range 50 {
		s.edit(fmt.Sprintf("for i in 0..%d { X[i]' = Y[i] }", i%2*2000))
	}
	s.diagnostics()
	s.check(s.DidClose(t.Context(), &protocol.DidCloseTextDocumentParams{TextDocument: testFile}))
	if last := <-s.published; len(last.Diagnostics) > 0 {
		t.Errorf("after the last version came %v", last)
	}
}

// askEverything fails if any request about text meets an internal error.
func (s *session) askEverything(text string) {
	at, ctx := s.edit(text), s.t.Context()
	check := func(_ any, err error) {
		if errors.Is(err, jsonrpc2.ErrInternal) || err != nil && strings.Contains(err.Error(), "bug") {
			s.t.Fatalf("%q: %v", text, err)
		}
	}
	check(s.Hover(ctx, &protocol.HoverParams{TextDocumentPositionParams: at}))
	check(s.Definition(ctx, &protocol.DefinitionParams{TextDocumentPositionParams: at}))
	check(s.DocumentHighlight(ctx, &protocol.DocumentHighlightParams{TextDocumentPositionParams: at}))
	check(s.Completion(ctx, &protocol.CompletionParams{TextDocumentPositionParams: at}))
	check(s.Rename(ctx, &protocol.RenameParams{TextDocumentPositionParams: at, NewName: "New"}))
	check(s.Formatting(ctx, &protocol.DocumentFormattingParams{TextDocument: testFile}))
	outline, err := s.DocumentSymbol(ctx, &protocol.DocumentSymbolParams{TextDocument: testFile})
	check(nil, err)
	symbols, _ := outline.(protocol.DocumentSymbolSlice)
	for _, symbol := range symbols { // VS Code drops an outline that breaks this
		if whole, name := spanOf(s.text, symbol.Range), spanOf(s.text, symbol.SelectionRange); !whole.Holds(name.From) || !whole.Holds(name.To) {
			s.t.Fatalf("%q: %s lies outside its entry of the outline", text, symbol.Name)
		}
	}
	for _, d := range s.diagnostics() {
		check(nil, errors.New(string(d.Message.(protocol.String))))
	}
}

// halfTyped returns shipped models with pieces cut out and put in, and a cursor.
func halfTyped(t testing.TB, count int) (texts []string) {
	examples, random := must(cases.Examples(testenv.Root(t)+"/testdata/machines")), rand.New(rand.NewPCG(1, 1))
	pieces := strings.Split("{|}|(|)|[|]|,|;|\n|\r|\"|'|=|:|..|for |in |sum(|ref(|(t)|with |const |delta2[|😀|\u0301|\u200b|\x00", "|")
	for range count {
		text := []rune(examples[random.IntN(len(examples))].Text)
		splice := func(cut int, piece string) {
			at := random.IntN(len(text) + 1)
			text = []rune(string(text[:at]) + piece + string(text[min(len(text), at+cut):]))
		}
		for range random.IntN(8) {
			splice(random.IntN(3)*random.IntN(20), pieces[random.IntN(len(pieces))])
		}
		splice(0, "‸")
		texts = append(texts, string(text))
	}
	return texts
}

func TestHalfTypedModels(t *testing.T) {
	s := newSession(t)
	for _, text := range halfTyped(t, 100) {
		s.askEverything(text)
	}
}

// Run this with -fuzzminimizetime 0. Coverage varies with the order of goroutines, so nearly
// every input seems new, and the fuzzer would spend a minute on shrinking each.
func FuzzRequests(f *testing.F) {
	for _, text := range halfTyped(f, 5) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { newSession(t).askEverything(strings.ToValidUTF8(text, "")) })
}

// BenchmarkEdit measures the time from an edit of a model of 1,000 states to its diagnostics.
func BenchmarkEdit(b *testing.B) {
	rules := func(operands int) string {
		random, text := rand.New(rand.NewPCG(1, 1)), ""
		for i := range 1000 {
			text += fmt.Sprintf("X%d' = U%d", i, i%50)
			for range operands {
				text += fmt.Sprintf(" %s %sX%d", []string{"&", "|"}[random.IntN(2)], []string{"", "!"}[random.IntN(2)], random.IntN(1000))
			}
			text += "\n"
		}
		return text
	}
	for _, model := range []struct{ name, text string }{
		{"short rules", rules(2)},
		{"long rules", rules(20)},
		{"integers in a loop", "input U[1000]; state L[1000]: 0..100\nfor i in 0..999 { L[i]' = L[i] + 2 * U[i] - (L[(i+1)%1000] > 50) }\n"},
	} {
		b.Run(model.name, func(b *testing.B) {
			s := newSession(b)
			for b.Loop() {
				if s.edit(model.text + "Y = 1"); len(s.diagnostics()) > 0 {
					b.Fatal("the model has a fault")
				}
			}
		})
	}
}
