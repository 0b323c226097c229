package scan

import (
	"strings"
	"unicode/utf8"

	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
)

// JoinTime makes one token of "(t)" or "(t+1)" if s stands at its start. It is
// for callers that have just passed a name: elsewhere "(t)" is a formula.
func (s *Scanner) JoinTime() {
	if s.Kind != LParen || s.RefIsFunction && s.followsRef() {
		return
	}
	ahead := *s
	if ahead.Advance(); !names.IsWord(ahead.Text(), "t") {
		return
	}
	ahead.Advance()
	kind := Now
	if ahead.AcceptText("+") {
		if kind = Next; ahead.Text() != "1" {
			return
		}
		ahead.Advance()
	}
	if ahead.Kind == RParen {
		s.Kind, s.End = kind, ahead.End
	}
}

func (s *Scanner) followsRef() bool {
	before := s.content[:s.PrevEnd]
	return names.IsWord(before[len(strings.TrimRightFunc(before, names.IsPart)):], "ref")
}

// JoinWeight makes one token of a decimal number or a fraction, if s stands at its
// start. It takes a minus sign too, so that the error can be about the value.
func (s *Scanner) JoinWeight() {
	text := s.Rest()
	// digits returns the end of the digits that follow a prefix at end, or else end.
	digits := func(end int, prefixes ...string) int {
		for _, prefix := range prefixes {
			if rest, ok := strings.CutPrefix(text[end:], prefix); ok && rest != "" && rest[0]-'0' <= 9 {
				return len(text) - len(strings.TrimLeft(rest, "0123456789"))
			}
		}
		return end
	}
	whole := digits(0, "", "-")
	end := digits(whole, ".")
	if end == 0 {
		return
	}
	if end = digits(end, "e", "e-", "E", "E-"); end == whole {
		end = digits(end, "/")
	}
	s.Kind, s.End = Weight, s.Start+source.Pos(end)
}

// JoinMatrix makes one token of "delta8", in any of its spellings, if s stands at
// its start and a matrix's entries follow. Else the word may be a name.
func (s *Scanner) JoinMatrix() {
	if s.Kind == Word || s.Kind == Invalid {
		if c := s.content[s.Start]; c|0x20 == 'd' || c == "δ"[0] || c == '\\' { // most names need no closer look
			s.joinMatrix()
		}
	}
}

func (s *Scanner) joinMatrix() {
	rows, size := matrixHead(s.Rest())
	if rows == "" {
		return
	}
	ahead := *s
	ahead.End = s.Start + source.Pos(size)
	if ahead.Advance(); ahead.Accept(LBracket) && ahead.atEntries() {
		s.Kind, s.End = Matrix, s.Start+source.Pos(size)
	}
}

// Rows returns the number in a Matrix token, in plain digits.
func (s *Scanner) Rows() string {
	rows, _ := matrixHead(s.Text())
	return rows
}

// matrixHead reads what papers and their sources write for δ₈: also δ8, δ_8,
// delta8 and \delta_{8}. It returns the digits, if any, and the bytes read.
func matrixHead(text string) (digits string, size int) {
	rest, ok := strings.CutPrefix(text, "δ")
	if word, n := strings.TrimPrefix(text, `\`), len("delta"); len(word) > n && names.IsWord(word[:n], "delta") {
		rest, ok = word[n:], true
	}
	if !ok {
		return "", 0
	}
	rest, braced := strings.CutPrefix(strings.TrimPrefix(rest, "_"), "{")
	var plain []byte
	for {
		r, n := utf8.DecodeRuneInString(rest)
		if '₀' <= r && r <= '₉' {
			r += '0' - '₀'
		}
		if r < '0' || r > '9' {
			break
		}
		plain, rest = append(plain, byte(r)), rest[n:]
	}
	if braced {
		if rest, ok = strings.CutPrefix(rest, "}"); !ok {
			return "", 0
		}
	}
	return string(plain), len(text) - len(rest)
}

// atEntries tells a matrix's entries from an array's index. One number alone is
// an entry only if arguments follow.
func (s Scanner) atEntries() bool {
	if s.SkipNewlines(); !s.Accept(Digits) {
		return s.Kind == RBracket
	}
	if s.SkipNewlines(); !s.Accept(RBracket) {
		return !s.Kind.Joins()
	}
	s.SkipNewlines()
	s.JoinTime()
	return s.Kind == LParen
}
