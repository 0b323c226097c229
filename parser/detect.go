package parser

import (
	"regexp"
	"strings"
	"sync"

	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// headSize is how much of a file is searched for a mark at its start.
const headSize = 4096

func head(content string) string { return content[:min(len(content), headSize)] }

// aeonAnnotation matches the comments in which AEON keeps its own data.
var aeonAnnotation = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^#(!|position:|name:|description:)`) })

// formatOfContent goes by the first line that only one format could hold. If
// there is none it is not sure, and goes by the first line that fits a format.
func formatOfContent(content string) (format Format, sure bool) {
	s := scan.Scanner{Lexicon: scan.Lexicon{SlashComments: true}}
	s.Reset(content, 0)
	switch s.SkipNewlines(); {
	case s.Kind == scan.EOF:
		return BCN, true // which says that the model is empty
	case s.Text() == "<" && strings.Contains(head(content), "<gxl"):
		return ginML, true
	case s.Text() == "<":
		return SBML, true
	case s.Kind == scan.Digits && s.Peek() == scan.Newline:
		return ASSR, true
	case s.Text() == "aag" && s.Peek() == scan.Digits:
		return aigER, true
	case strings.HasPrefix(s.Rest(), ".v"):
		return cNet, true
	case strings.HasPrefix(s.Rest(), "/*"), atMaBoSSNode(s):
		return maBoSS, true
	}
	var likely Format
	for ; s.Kind != scan.EOF; s.SkipNewlines() {
		if format, sure = formatOfLine(&s); sure {
			return format, true
		}
		if likely == "" || likely == AEON && format == boolSim {
			likely = format
		}
		s.SkipLine()
	}
	return likely, likely == AEON && aeonAnnotation().MatchString(head(content))
}

// formatOfLine reads the start of a line. It is not sure of "A = B", which is
// also an output in .bcn and an initial value in BooleanNet text, nor of
// an arrow, which BoolSim shares with AEON and with a long formula of .bcn.
func formatOfLine(s *scan.Scanner) (format Format, sure bool) {
	if s.Text() == "$" {
		return AEON, true
	}
	if atKeyword(s) {
		return BCN, true
	}
	hasBlank, isTerm := false, false
	for start := s.Start; !s.Kind.EndsLine(); s.Advance() {
		isOneWord := s.Start > start && !hasBlank
		switch rest := s.Rest(); {
		case s.Kind == scan.Prime, s.Kind == scan.Quoted:
			return BCN, true
		case s.Kind == scan.Equals:
			return rules, false
		case s.Text() == "*" && s.Peek() == scan.Equals:
			return BooleanNet, true
		case s.Kind == scan.And, s.Kind == scan.Xor:
			isTerm = true
		case strings.HasPrefix(rest, "->?"), strings.HasPrefix(rest, "-|?"), strings.HasPrefix(rest, "-?"):
			return AEON, true
		case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "-|"):
			if isTerm {
				return boolSim, false
			}
			return AEON, false
		case s.Kind == scan.Comma && isOneWord:
			if !lineHas(*s, scan.Equals) {
				return BNet, true
			}
		case s.Kind == scan.LParen:
			if s.JoinTime(); s.Kind != scan.LParen {
				return BCN, true
			}
		}
		hasBlank = hasBlank || s.Start > start && s.Start > s.PrevEnd
	}
	return "", false
}

func atKeyword(s *scan.Scanner) bool {
	next := s.Peek()
	return syntax.KindOf(s.Text()) != syntax.Rule && (next == scan.Word || next == scan.Quoted || next == scan.Not || next == scan.LParen)
}

func atMaBoSSNode(s scan.Scanner) bool {
	if !strings.EqualFold(s.Text(), "node") || !s.Accept(scan.Word) || !s.Accept(scan.Word) {
		return false
	}
	s.SkipNewlines()
	return s.Text() == "{"
}

// lineHas reports whether a token of the kind comes before any operator on the line.
func lineHas(s scan.Scanner, kind scan.Kind) bool {
	for s.Kind != kind && !s.Kind.EndsLine() && !s.Kind.IsBinary() {
		s.Advance()
	}
	return s.Kind == kind
}
