package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"bcnc/cmd/bcnc-lsp/internal/index"
	"bcnc/grammar"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

// Formatting lays the model out as bcnc fmt does.
func (s *server) Formatting(ctx context.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	d, err := s.take(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	before := d.text.Content
	after, ok := layOut(d.text.Clean)
	if strings.Contains(before, "\r\n") {
		after = strings.ReplaceAll(after, "\n", "\r\n")
	}
	if !ok || after == before {
		return []protocol.TextEdit{}, nil
	}
	// The lines that stay the same at the start are left alone, so that the cursor keeps its place in them.
	same := 0
	for line := range strings.Lines(before) {
		if !strings.HasSuffix(line, "\n") || !strings.HasPrefix(after[same:], line) {
			break
		}
		same += len(line)
	}
	return []protocol.TextEdit{{Range: d.rangeOf(index.Span{From: same, To: len(before)}), NewText: after[same:]}}, nil
}

// mostRounds bounds the search for wrong lines: one that is set aside may leave the
// next line of its statement wrong in turn.
const mostRounds = 8

// layOut returns text in the canonical layout. Lines with syntax errors stay as they
// are: a comment stands in for each while the rest is laid out. It gives up if
// such a line has a brace, since the depth of all that follows is then in doubt.
func layOut(text string) (string, bool) {
	mark := "#aside"
	for strings.Contains(text, mark) {
		mark += "_"
	}
	lines, aside := strings.Split(text, "\n"), make(map[string]string)
	original := slices.Clone(lines)
	for range mostRounds {
		text = strings.Join(lines, "\n")
		read, _ := grammar.Read("", text, grammar.Options{}) // the tree tells where its errors are
		if read == nil {
			break
		}
		file := sealed.Open(read)
		if !file.IsBroken() {
			out, err := parser.Reformat("", []byte(text), parser.Options{Format: parser.BCN})
			return restore(string(out), aside), err == nil
		}
		for _, pos := range file.Faults {
			i := file.Text.Line(max(0, pos)) - 1
			if strings.ContainsAny(lines[i], "{}") {
				return "", false
			}
			lines[i] = fmt.Sprint(mark, i)
			aside[lines[i]] = original[i]
		}
	}
	return "", false
}

// restore puts back the lines that were set aside, by the comments that stand in for them.
func restore(text string, aside map[string]string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if wrong, isAside := aside[strings.TrimSpace(line)]; isAside {
			lines[i] = wrong
		}
	}
	return strings.Join(lines, "\n")
}
