// Package formula parses the Boolean formulas of every text format. It keeps
// its own stack, so neither depth nor length can overflow Go's.
package formula

import (
	"bcnc/internal/diag"
	"bcnc/internal/names"
	"bcnc/internal/scan"
	"bcnc/internal/source"
	"bcnc/internal/syntax"
)

// A Dialect is how one format writes formulas.
type Dialect struct {
	scan.Lexicon

	Binding   Binding
	Operators string // the binary operators, for messages

	// Native turns on what only .bcn has: quoted names, matrices, X(t), and
	// formulas over several lines. In the others a name may start with a digit.
	Native bool

	// BoolNet turns on that package's functions, such as maj.
	BoolNet bool
}

// A Parser adds what it reads to File.
type Parser struct {
	scan.Scanner
	Dialect *Dialect
	File    *syntax.File
	Diags   *diag.List

	operators []operator
	brackets  []bracket
	dispute   dispute
}

// NewParser returns a parser on the first token of the list's text.
func NewParser(dialect *Dialect, diags *diag.List) *Parser {
	p := &Parser{Dialect: dialect, File: syntax.NewFile(diags.Text), Diags: diags}
	p.File.Nodes = make([]syntax.Node, 0, len(diags.Text.Content)/4)
	p.Lexicon = dialect.Lexicon
	p.Seek(0)
	return p
}

// Seek moves to the first token at or after pos.
func (p *Parser) Seek(pos source.Pos) { p.Reset(p.File.Text.Content, pos) }

// AtName reports whether the token is a name in this dialect.
func (p *Parser) AtName() bool {
	switch p.Kind {
	case scan.Word:
		return true
	case scan.Quoted:
		return p.Dialect.Native
	case scan.Digits:
		return !p.Dialect.Native && p.Text() != "0" && p.Text() != "1"
	}
	return false
}

// ExpectedName returns the fault of a token that stands where a name should,
// with advice if quotes would make it one.
func (p *Parser) ExpectedName(what string) *diag.Fault {
	fault := p.Expected(what)
	if !p.Dialect.Native || p.Kind.EndsLine() {
		return fault
	}
	switch text := p.Text(); {
	case p.Kind == scan.Digits:
		fault.Message += "; a name that starts with a digit goes in double quotes"
	case names.IsStart(rune(text[0])) && text[0] < 0x80:
		fault.Message += "; to use this word as a name, put it in double quotes"
	case text == "“" || text == "”":
		fault.Message += "; a name goes in straight double quotes"
	}
	return fault
}

// ExpectedOperator returns the fault of a token that follows a whole formula.
func (p *Parser) ExpectedOperator() *diag.Fault {
	if p.Kind == scan.RParen {
		return diag.Faultf(p.Start, `this ")" closes nothing`)
	}
	fault := p.Expected("an operator (" + p.Dialect.Operators + ")")
	if advice := p.operatorAdvice(); advice != "" {
		fault.Message += "; " + advice
	}
	return fault
}

func (p *Parser) operatorAdvice() string {
	text, last := p.Text(), p.File.Nodes[len(p.File.Nodes)-1]
	switch {
	case names.IsWord(text, "and"):
		return `write "&"`
	case names.IsWord(text, "or"):
		return `write "|"`
	case !p.WordOperators && p.lastNameIs("not"):
		return `for "not", write "!"`
	case p.Kind == scan.Xor, names.IsWord(text, "xor"):
		return "write a xor b with the operators that this format has"
	case !p.Dialect.Native:
		return ""
	case p.Kind == scan.Equals:
		return `to compare, write "<->"; a new rule starts on a new line`
	case p.Kind == scan.Invalid && p.Start == p.PrevEnd && last.Op() == syntax.Name:
		return "a name with such a character goes in double quotes"
	}
	return ""
}

// lastNameIs reports whether the token before this one is the given word.
func (p *Parser) lastNameIs(word string) bool {
	return names.IsWord(p.File.Text.Content[p.lastNamePos():p.PrevEnd], word)
}

func (p *Parser) lastNamePos() source.Pos {
	for i := len(p.File.Nodes) - 1; i >= 0; i-- {
		if n := p.File.Nodes[i]; n.Op() == syntax.Name {
			return n.Pos
		}
	}
	return p.PrevEnd
}

// BCN returns the dialect of .bcn.
func BCN() *Dialect {
	return &Dialect{
		Lexicon:   scan.Lexicon{WordOperators: true, SlashComments: true},
		Binding:   Binding{syntax.And: 5, syntax.Xor: 4, syntax.Or: 3, syntax.Implies: 2, syntax.Iff: 1},
		Operators: "& ^ | -> <->",
		Native:    true,
	}
}

// A Binding says how tightly each binary operator binds; 0 if it is absent.
type Binding [syntax.Iff + 1]uint8
