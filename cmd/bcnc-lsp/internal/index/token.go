package index

import (
	"slices"

	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A token is a piece of the clean text that is no blank and no line end.
type token struct {
	kind       scan.Kind
	start, end source.Pos
	name       string // if it is one
	keyword    string // in lower case, if it is one
	opensLine  bool
}

// tokenize splits the text of file. The tree says which words are names. It lacks
// the formulas that have errors, so a word in those is judged by its neighbours.
func tokenize(file *syntax.File) (tokens []token, comments []token) {
	inTree := make(map[source.Pos]bool, len(file.Nodes)/2+len(file.Targets))
	for _, t := range file.Targets {
		inTree[t.Pos] = true
	}
	for _, n := range file.Nodes {
		if n.Op() == syntax.Name {
			inTree[n.Pos] = true
		}
	}
	s := scan.Scanner{Lexicon: formula.BCN().Lexicon, KeepComments: true}
	s.RefIsFunction = file.RefIsFunction
	last, opensLine := token{kind: scan.Semicolon}, true
	for s.Reset(file.Text.Content, 0); s.Kind != scan.EOF; {
		s.JoinMatrix()
		t := token{kind: s.Kind, start: s.Start, end: s.End, opensLine: opensLine}
		if t.kind == scan.Word && !inTree[t.start] {
			t.keyword = keyword(s, last, opensLine)
		}
		if t.kind == scan.Quoted || t.kind == scan.Word && t.keyword == "" {
			t.name, _ = s.Name() // a name that cannot be one stays empty
		}
		if s.Advance(); t.name != "" || t.kind == scan.RBracket {
			s.JoinTime()
		}
		switch t.kind {
		case scan.Newline:
			opensLine = true
		case scan.Comment:
			comments = append(comments, t)
		default:
			tokens, last, opensLine = append(tokens, t), t, false
		}
	}
	return tokens, comments
}

// Connectives are the keywords that stand within a statement.
var Connectives = []string{"in", "when", "with"}

// keyword returns the word at s in lower case if it stands where a keyword does, and else "".
func keyword(s scan.Scanner, last token, opensLine bool) string {
	word := s.Text()
	if kind := syntax.KindOf(word); kind != syntax.Rule && startsStatement(last, opensLine) {
		return kind.Keyword()
	}
	if at := slices.IndexFunc(Connectives, func(c string) bool { return names.IsWord(word, c) }); at >= 0 && endsOperand(last) {
		return Connectives[at]
	}
	if op, isFunction := formula.BuiltIn(word); isFunction {
		s.Advance()
		if s.JoinTime(); s.Kind == scan.LParen {
			return op.Spelling()
		}
	}
	return ""
}

// startsStatement reports whether a statement may start after last.
func startsStatement(last token, opensLine bool) bool {
	return opensLine || last.kind == scan.Semicolon || last.kind == scan.LBrace
}

func endsOperand(t token) bool {
	return t.name != "" || slices.Contains([]scan.Kind{scan.Digits, scan.True, scan.False, scan.RParen, scan.RBracket, scan.Now}, t.kind)
}
