package main

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func TestHover(t *testing.T) {
	s := newSession(t)
	for text, want := range map[string]string{
		"const M = 3\nstate A, L: 0..M, B\noutput L\nL' = ‸L +\n  1 # up": "state, output; 0..3|state L: 0..M|output L|L' = L +|  1",
		"X' = ‸U":                    "input; Boolean",
		"input U; X' = ‸V":           "not defined",
		"let a = U + 1; X' = ‸a > 1": "let|let a = U + 1",
		"random A with .1, ‸B: 1..2 with 1/4, 3/4, C": "random signal; 1..2|random B: 1..2 with 1/4, 3/4",
		"for i in 0..1 {\n  T[i]' = (T[‸i]\n)\n}":     "loop variable|for i in 0..1",
		"for i in 0..1 { ‸T[i]' = (U\n) }\nmemory T":  "state, memory, array; Boolean|T[i]' = (U|)|memory T",
		"X' = any(k in 0..3: U[‸k])":                  "loop variable|k in 0..3",
		"input U: 0..5\nX' = (‸U > \nY' = X":          "input; 0..5|input U: 0..5",
		"external D, E,, F\nX' = ‸E":                  "external; Boolean|external E,, F",
		"‸input U":                                    "",
		"X' = U # ‸U":                                 "",
	} {
		got := ""
		if hover := must(s.Hover(t.Context(), &protocol.HoverParams{TextDocumentPositionParams: s.edit(text)})); hover != nil {
			got = strings.NewReplacer("\n\n```bcn", "", "\n```", "", "\n", "|").Replace(hover.Contents.(*protocol.MarkupContent).Value)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestRename(t *testing.T) {
	s := newSession(t)
	for _, c := range []struct{ text, name, want string }{
		{"input ‸input\nX' = input # input\nrequire input", "U", "input U\nX' = U # input\nrequire U"},
		{"\"😀\"' = e\u0301\u200b & ‸é\r\nY = é", "a b", "\"😀\"' = \"a b\" & \"a b\"\r\nY = \"a b\""},
		{`input ‸A[2]; X' = A[0] & "A[1]"`, "B", `input B[2]; X' = B[0] & "B[1]"`},
		{"for ‸i in 0..1 { A[i]' = i }\nfor i in 0..1 { B[i]' = i }", "k", "for k in 0..1 { A[k]' = k }\nfor i in 0..1 { B[i]' = i }"},
		{"X' = any(i in 0..1: (U[‸i])) & i", "k", "X' = any(k in 0..1: (U[k])) & i"},
		{"for i in 0..1 { const ‸c = i; A[c]' = 0 }; B' = c", "d", "for i in 0..1 { const d = i; A[d]' = 0 }; B' = c"},
		{"for i in 0..1 { A[‸i]' = 0 }; for k in 0..1 { B[k]' = 0 }", "k", "for k in 0..1 { A[k]' = 0 }; for k in 0..1 { B[k]' = 0 }"},
		{"‸t(t+1) = !t(t); output t; prefer ref(t)", "Y", "Y(t+1) = !Y(t); output Y; prefer ref(Y)"},
		{"‸Y' = min(Y)", "t", `t' = min("t")`},
		{"‸max' = max(max, 1) & & max\nfor i in 0.. {\n  Y = max", "M", "M' = max(M, 1) & & M\nfor i in 0.. {\n  Y = M"},
		{"‸A' = B", "B", "has a name B already"},
		{"for ‸i in 0..1 { A[i]' = B }", "B", "has a name B already"},
		{"‸A' = B", "C[0]", "without an index"},
		{"‸A' = B", " ", "cannot be empty"},
		{"t' = ‸U; output t; prefer ref(t)", "ref", "read in another way"},
	} {
		change, err := s.Rename(t.Context(), &protocol.RenameParams{TextDocumentPositionParams: s.edit(c.text), NewName: c.name})
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%q: %v", c.text, err)
			}
		} else if got := s.after(change.Changes[testFile.URI]); got != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}

func TestDefinitionAndReferences(t *testing.T) {
	s := newSession(t)
	lines := func(locations []protocol.Location) (list []uint32) {
		for _, l := range locations {
			list = append(list, l.Range.Start.Line)
		}
		return list
	}
	at := s.edit("state A[3]\nA[0]' = U\nfor i in 1..2 {\n  A[i]' = )\n}\nrequire ‸A[2] &")
	if got := lines(must(s.Definition(t.Context(), &protocol.DefinitionParams{TextDocumentPositionParams: at})).(protocol.LocationSlice)); !slices.Equal(got, []uint32{1, 3}) {
		t.Errorf("the definitions are on lines %v", got)
	}
	if got := lines(must(s.References(t.Context(), &protocol.ReferenceParams{TextDocumentPositionParams: at}))); !slices.Equal(got, []uint32{0, 5}) {
		t.Errorf("the other uses are on lines %v", got)
	}
}

func TestCompletion(t *testing.T) {
	s := newSession(t)
	for text, want := range map[string]struct{ has, lacks string }{
		"input Pump\nreq‸":                      {"require Pump", "req min"},
		"input Pump, \"a+\"\nX' = Pump &\n  P‸": {`Pump "a+" X min ref`, "P require"},
		"for i in 0..1 {\n  X[i]' = ‸\n}":       {"i X", "for"},
		"for i in 0..1 { X[i]' = U }\nY = ‸":    {"U X", "i"},
		"waive Y w‸":                            {"when", "Y"},
		"X' = U # ‸":                            {"", "U X min"},
	} {
		items := must(s.Completion(t.Context(), &protocol.CompletionParams{TextDocumentPositionParams: s.edit(text)})).(protocol.CompletionItemSlice)
		offered := func(label string) bool {
			return slices.ContainsFunc(items, func(item protocol.CompletionItem) bool { return item.Label == label })
		}
		if missing := slices.DeleteFunc(strings.Fields(want.has), offered); len(missing) > 0 || slices.ContainsFunc(strings.Fields(want.lacks), offered) {
			t.Errorf("%q: %v are missing, or one of %s is offered", text, missing, want.lacks)
		}
	}
}

func TestFormatting(t *testing.T) {
	s := newSession(t)
	for text, want := range map[string]string{
		"input U\r\nX'=U and X":                         "input U\r\nX' = U & X\r\n",
		"input U,V\n X'=U & &  V\nY=not X\nZ=(X|\n  ||": "input U, V\n X'=U & &  V\nY = !X\nZ=(X|\n  ||\n",
		"for i in 0.. {\n  X[i]'=U\n}":                  "for i in 0.. {\n  X[i]'=U\n}",
	} {
		s.edit(text)
		if got := s.after(must(s.Formatting(t.Context(), &protocol.DocumentFormattingParams{TextDocument: testFile}))); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
