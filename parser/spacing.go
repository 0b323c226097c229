package parser

import (
	"strings"

	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// A spacer gives the tokens of one statement their canonical spelling and blanks.
type spacer struct {
	previous  part
	open      []nesting // the statement, and then each open bracket
	inWeights bool      // a number here is a weight
}

// A part is what a token is to the one after it.
type part uint8

const (
	separator     part = iota // a keyword or an operator: a blank follows
	prefix                    // no blank follows
	functionName              // a "(" follows
	firstArgument             // the "(" of a function
	operand                   // the end of a formula
	matrixHead                // "delta8"
	endOfEntries              // the "]" of a matrix
)

type nesting struct {
	entries bool // it holds a matrix's entries
	tight   bool // it is in an index or a range, where arithmetic has no blanks
	choices int  // each "?" that waits for its ":"
}

func (p *spacer) inEntries() bool { return len(p.open) > 0 && p.open[len(p.open)-1].entries }

// respell moves s past its token, and returns its text and whether a blank comes before it.
func (p *spacer) respell(s *scan.Scanner, isKeyword bool) (text string, spaced bool) {
	kind, before, here := s.Kind, p.previous, &p.open[len(p.open)-1]
	text, spaced, p.previous = spelling(s), before == separator || before == operand, operand
	isKeyword = kind == scan.Word && (isKeyword || before == operand)
	p.inWeights = isKeyword && names.IsWord(text, "with") || p.inWeights && (kind == scan.Weight || kind == scan.Comma)
	if kind == scan.Quoted && before == firstArgument && names.IsWord(text, "t") && s.Peek() == scan.RParen {
		text = s.Text() // without its quotes, min("t") would be a time
	}
	if s.Advance(); !isKeyword && (kind == scan.Word || kind == scan.Quoted || kind == scan.RBracket && !here.entries) {
		s.JoinTime()
	}
	switch {
	case isKeyword:
		text = strings.ToLower(text)
		p.previous, here.tight = separator, text == "in"
	case kind == scan.Word && s.Kind == scan.LParen: // a function
		text, p.previous = strings.ToLower(text), functionName
	case kind == scan.Matrix:
		p.previous = matrixHead
	case kind == scan.Not, kind == scan.Minus && before != operand:
		p.previous = prefix
	case kind == scan.Dots, here.tight && scan.Times <= kind && kind <= scan.Minus:
		p.previous, spaced = prefix, false
	case kind.IsBinary(), kind == scan.Equals:
		p.previous = separator
	case kind == scan.Question:
		p.previous, here.choices = separator, here.choices+1
	case kind == scan.Colon && here.choices > 0:
		p.previous, here.choices = separator, here.choices-1
	case kind == scan.Colon: // it starts a declaration's range, or ends that of any, all or sum
		p.previous, spaced, here.tight = separator, false, len(p.open) == 1
	case kind == scan.Comma:
		p.previous, spaced, here.tight = separator, false, here.tight && len(p.open) > 1
	case kind == scan.LParen:
		p.previous, p.open = prefix, append(p.open, nesting{tight: here.tight})
		if before == functionName {
			p.previous = firstArgument
		}
	case kind == scan.LBracket:
		p.previous, spaced, p.open = prefix, false, append(p.open, nesting{entries: before == matrixHead, tight: true})
	case kind == scan.RParen, kind == scan.RBracket:
		if spaced, p.open = false, p.open[:len(p.open)-1]; here.entries {
			p.previous = endOfEntries
		}
	case kind == scan.Prime, kind == scan.Next, kind == scan.Now:
		spaced = false
	}
	return text, spaced
}

func spelling(s *scan.Scanner) string {
	switch s.Kind {
	case scan.Word, scan.Digits, scan.Weight:
		return s.Text()
	case scan.Matrix:
		return "delta" + s.Rows()
	case scan.Quoted:
		name, _ := s.Name() // the file parsed
		return names.Literal(name)
	case scan.True:
		return syntax.True.Spelling()
	case scan.False:
		return syntax.False.Spelling()
	case scan.Next:
		return "'"
	case scan.Now:
		return ""
	}
	return formula.Spelling(s.Kind)
}
