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
	text := l.rest
	for {
		for text != "" && text[0] <= ' ' {
			text = text[1:]
		}
		if text == "" || text[0] != '/' {
			break
		} else if strings.HasPrefix(text, "/*") {
			_, text, _ = strings.Cut(text[2:], "*/")
		} else if strings.HasPrefix(text, "//") {
			_, text, _ = strings.Cut(text, "\n")
		} else {
			break
		}
	}
	end := 0
	for end < len(text) && (isLetter(text[end]) || isDigit(text[end]) || text[end] == '\'') {
		end++
	}
	if end == 0 {
		switch end = min(len(text), 1); text[:min(len(text), 2)] {
		case "<<", ">>", ":=", "|=", "&&", "||", "==", "!=", "<=", ">=", "->", "++", "--":
			end = 2
		}
	}
	l.token, l.rest = text[:end], text[end:]
}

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
	value, err := strconv.ParseInt(strings.TrimPrefix(strings.TrimRight(l.token, "uU"), "1'b"), 0, 32)
	if err != nil {
		l.fail()
	}
	l.scan()
	return int(value)
}

func (l *lexer) fail() {
	line, _, _ := strings.Cut(l.rest, "\n")
	panic(bug.Errorf("the generated code cannot be read back at %q", l.token+line))
}
