package readback

import (
	"strconv"
	"strings"

	"bcnc/internal/bug"
)

// A lexer splits C, Go or Verilog into tokens, and skips comments.
type lexer struct {
	token string // empty at the end
	rest  string
}

func (l *lexer) start(text string) {
	l.rest = text
	l.scan()
}

// next returns the token, and moves past it.
func (l *lexer) next() string {
	token := l.token
	if token == "" {
		l.fail()
	}
	l.scan()
	return token
}

func (l *lexer) scan() {
	text, start := l.rest, 0
	for start < len(text) && text[start] <= ' ' {
		start++
	}
	if start == len(text) {
		l.token, l.rest = "", ""
		return
	}
	end := start + 1
	switch classes[text[start]] {
	case inWord:
		for end < len(text) && classes[text[end]] == inWord {
			end++
		}
	case opensPair:
		switch text[start:min(start+2, len(text))] {
		case "<<", ">>", ":=", "|=", "&&", "||", "==", "!=", "<=", ">=", "->", "++", "--":
			end++
		case "/*":
			_, rest, _ := strings.Cut(text[start+2:], "*/")
			l.start(rest)
			return
		case "//":
			_, rest, _ := strings.Cut(text[start:], "\n")
			l.start(rest)
			return
		}
	}
	l.token, l.rest = text[start:end], text[end:]
}

// A class says what may follow a character in its token.
type class uint8

const (
	alone class = iota
	inWord
	opensPair
)

var classes = func() (all [256]class) {
	for c := range byte(128) {
		if isLetter(c) || isDigit(c) || c == '\'' {
			all[c] = inWord
		} else if strings.IndexByte("<>:|&=!-+/", c) >= 0 {
			all[c] = opensPair
		}
	}
	return all
}()

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

func (l *lexer) atName() bool   { return l.token != "" && isLetter(l.token[0]) }
func (l *lexer) atNumber() bool { return l.token != "" && isDigit(l.token[0]) }

func (l *lexer) accept(token string) bool {
	found := l.token == token
	if found {
		l.scan()
	}
	return found
}

func (l *lexer) expect(tokens ...string) {
	for _, token := range tokens {
		if !l.accept(token) {
			l.fail()
		}
	}
}

func (l *lexer) number() int {
	// Most numbers are short and decimal. A leading 0 would make one octal.
	value, isPlain := 0, l.atNumber() && len(l.token) < 8 && (l.token[0] != '0' || len(l.token) == 1)
	for i := 0; isPlain && i < len(l.token); i++ {
		value, isPlain = 10*value+int(l.token[i]-'0'), isDigit(l.token[i])
	}
	if !isPlain {
		parsed, err := strconv.ParseInt(strings.TrimPrefix(strings.TrimRight(l.token, "uU"), "1'b"), 0, 32)
		if value = int(parsed); err != nil {
			l.fail()
		}
	}
	l.scan()
	return value
}

func (l *lexer) fail() {
	line, _, _ := strings.Cut(l.rest, "\n")
	panic(bug.Errorf("the generated code cannot be read back at %q", l.token+line))
}
