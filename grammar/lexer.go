package grammar

import (
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
)

// A token is a terminal of the grammar, and where it stands.
type token struct {
	kind scan.Kind // Newline for End, and Word for any name
	pos  source.Pos
	text string // a name, a number, or a keyword in lower case
}

// tKeyword is the kind of a word that stands where no name could.
const tKeyword = scan.Weight + 1

func (t token) isFunction() bool {
	if t.kind != tKeyword {
		return false
	}
	_, known := formula.BuiltIn(t.text)
	return known
}

// maxTokens is where a statement becomes huge: some hundred lines. It bounds the
// depth of participle's recursion.
const maxTokens = 4096

// tokenize appends the tokens of the statement at s, and moves s past them. It
// reports false if the statement is huge, or has what no token can hold.
func tokenize(tokens []token, s *scan.Scanner) ([]token, bool) {
	brackets, braces, inEntries := 0, 0, false
	last := token{kind: scan.Newline}
	for len(tokens) < maxTokens {
		switch s.Kind {
		case scan.Newline:
			if s.SkipNewlines(); brackets > 0 || goesOn(last.kind, s.Kind) {
				continue
			}
			fallthrough
		case scan.EOF, scan.Semicolon, scan.RBrace:
			if !startsAfter(last.kind) {
				last = token{kind: scan.Newline}
				if tokens = append(tokens, last); braces == 0 {
					return tokens, true
				}
			}
			if s.Kind == scan.EOF {
				return tokens, false
			}
			if s.Kind != scan.RBrace {
				s.Accept(scan.Semicolon)
				continue
			}
			braces--
		case scan.LBrace:
			braces++
		case scan.LParen, scan.LBracket:
			brackets++
		case scan.RParen, scan.RBracket:
			brackets--
		}
		if expectsWeight(tokens) {
			s.JoinWeight()
		}
		var ok bool
		if last, ok = next(s, last.kind); !ok {
			return tokens, false
		}
		if tokens = append(tokens, last); last.kind == scan.RBracket && !inEntries {
			s.JoinTime()
		}
		inEntries = last.kind == scan.Matrix || inEntries && last.kind != scan.RBracket
	}
	return tokens, false
}

// expectsWeight reports whether tokens end in "with", or in a weight and a comma.
func expectsWeight(tokens []token) bool {
	n := len(tokens)
	return n > 1 && (tokens[n-1].kind == tKeyword && tokens[n-1].text == "with" || tokens[n-1].kind == scan.Comma && tokens[n-2].kind == scan.Weight)
}

// goesOn reports whether a statement goes on over a line end between two tokens.
func goesOn(before, after scan.Kind) bool {
	return before.Joins() || before == scan.Equals || before == scan.Comma ||
		endsOperand(before) && (after.Joins() || after == scan.LBrace)
}

func startsAfter(kind scan.Kind) bool { return kind == scan.Newline || kind == scan.LBrace }

func endsOperand(kind scan.Kind) bool {
	switch kind {
	case scan.Word, scan.Digits, scan.True, scan.False, scan.RParen, scan.RBracket, scan.Now:
		return true
	}
	return false
}

// next takes the token at s, which follows one of the given kind.
func next(s *scan.Scanner, last scan.Kind) (t token, ok bool) {
	s.JoinMatrix()
	t, ok = token{kind: s.Kind, pos: s.Start}, s.Kind != scan.Invalid
	switch s.Kind {
	case scan.Word:
		t.text = s.Text()
		if word := asKeyword(s, last); word != "" {
			t.kind, t.text = tKeyword, word
		}
	case scan.Quoted:
		name, fault := s.Name()
		t.kind, t.text, ok = scan.Word, name, fault == nil
	case scan.Digits:
		t.text, ok = s.Text(), formula.IsNumeral(s)
	case scan.Weight:
		t.text = s.Text()
	case scan.Matrix:
		t.text = s.Rows()
	}
	if s.Advance(); t.kind == scan.Word {
		s.JoinTime()
	}
	return t, ok
}

// asKeyword returns the word at s in lower case, if no name could stand there. Otherwise it returns "".
func asKeyword(s *scan.Scanner, last scan.Kind) string {
	switch _, isFunction := formula.BuiltIn(s.Text()); {
	case startsAfter(last):
		return keyword(*s).Keyword()
	case endsOperand(last) && (names.IsWord(s.Text(), "in") || names.IsWord(s.Text(), "when") || names.IsWord(s.Text(), "with")):
		return strings.ToLower(s.Text())
	case isFunction:
		ahead := *s
		ahead.Advance()
		if ahead.JoinTime(); ahead.Kind == scan.LParen {
			return strings.ToLower(s.Text())
		}
	}
	return ""
}

// The types of token that the grammar names. It knows the others by their text.
const (
	typeOther lexer.TokenType = iota
	typeName
	typeNumber
	typeWeight
	typeDelta
	typePrime
	typeNow
	typeEnd
)

// terminals tells participle of those types.
type terminals struct{}

// Participle asks for the symbols at each one that the grammar names.
func (terminals) Symbols() map[string]lexer.TokenType { return symbols() }

var symbols = sync.OnceValue(func() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": typeName, "Number": typeNumber, "Weight": typeWeight,
		"Delta": typeDelta, "Prime": typePrime, "Now": typeNow, "End": typeEnd,
	}
})

func (terminals) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("the grammar takes its tokens from tokenize")
}

// A tokenStream hands a statement's tokens to participle.
type tokenStream []token

func (s *tokenStream) Next() (lexer.Token, error) {
	if len(*s) == 0 {
		return lexer.EOFToken(lexer.Position{}), nil
	}
	t := (*s)[0]
	*s = (*s)[1:]
	next := lexer.Token{Pos: lexer.Position{Offset: int(t.pos)}}
	switch t.kind {
	case scan.Word:
		next.Type = typeName
	case scan.Digits, scan.True, scan.False:
		next.Type = typeNumber
	case scan.Weight:
		next.Type = typeWeight
	case scan.Matrix:
		next.Type = typeDelta
	case scan.Prime, scan.Next:
		next.Type = typePrime
	case scan.Now:
		next.Type = typeNow
	case scan.Newline:
		next.Type = typeEnd
	case tKeyword:
		next.Value = t.text
	default:
		next.Value = formula.Spelling(t.kind)
	}
	return next, nil
}
