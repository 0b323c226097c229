package parser

import (
	"slices"
	"strings"
	"unicode/utf8"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// This file follows the grammar of MaBoSS, whose expressions are those of C over
// real numbers, and so are no dialect of the shared Boolean formulas.

// A bndNode is a node's block: attributes such as logic and rate_up, by name.
type bndNode struct {
	name       string
	pos        source.Pos
	attributes map[string]bndAttribute
	repeated   []bndTerm // the name of each attribute that replaces an earlier one
}

type bndAttribute struct {
	pos   source.Pos
	terms []bndTerm // in postfix order
}

// A bndTerm is a token, or a step of an expression.
type bndTerm struct {
	text string // an operator has its usual spelling, and "?" stands for "? :"
	kind bndKind
	pos  source.Pos
	args int
}

type bndKind uint8

const (
	bndEnd bndKind = iota
	bndOperator
	bndName
	bndNumber
	bndParameter // "$name", whose value is in the .cfg file
	bndAlias     // "@name", another attribute of the node
	bndFunction
	bndString
)

// bndBinding tells how tightly each binary operator binds. Unlike in C, "^" is the loosest.
var bndBinding = map[string]int{"^": 1, "|": 2, "&": 3, "==": 4, "!=": 4, "<": 5, ">": 5, "<=": 5, ">=": 5, "+": 6, "-": 6, "*": 7, "/": 7}

var bndSpellings = map[string]string{"not": "!", "and": "&", "&&": "&", "or": "|", "||": "|", "xor": "^"}

// A bndParser keeps its first fault, and sees only the end of the file after it.
type bndParser struct {
	content string
	token   bndTerm
	end     int // of the token
	fault   *diag.Fault
	terms   []bndTerm // of the expression being read
	depth   int
}

func parseMaBoSS(content string) (nodes []bndNode, fault *diag.Fault) {
	p := &bndParser{content: content}
	for p.advance(); p.token.kind != bndEnd; {
		if node := p.declaration(); !isHeader(node) {
			nodes = append(nodes, node)
		}
	}
	return nodes, p.fault
}

// isHeader reports whether a declaration is BoolNet's "targets, factors", which MaBoSS skips.
func isHeader(node bndNode) bool {
	logic := node.attributes["logic"]
	return logic.pos == node.pos && names.IsWord(node.name, "targets") && len(logic.terms) == 1 &&
		(names.IsWord(logic.terms[0].text, "factors") || names.IsWord(logic.terms[0].text, "functions"))
}

func (p *bndParser) fail(fault *diag.Fault) {
	if p.fault == nil {
		p.fault = fault
	}
	p.token, p.end = bndTerm{}, len(p.content)
}

func (p *bndParser) expected(what string) {
	if p.token.kind == bndEnd {
		p.fail(diag.Faultf(source.Pos(len(strings.TrimRight(p.content, " \t\n"))), "expected %s, but the file ends", what))
	} else {
		p.fail(diag.Faultf(p.token.pos, "expected %s, but found %q", what, diag.Clip(p.content[p.token.pos:p.end])))
	}
}

func (p *bndParser) accept(operator string) bool {
	if p.token.kind != bndOperator || p.token.text != operator {
		return false
	}
	p.advance()
	return true
}

func (p *bndParser) expect(operator, what string) {
	if !p.accept(operator) {
		p.expected(what)
	}
}

func (p *bndParser) name(what string) bndTerm {
	name := p.token
	if name.kind != bndName {
		p.expected(what)
	}
	p.advance()
	return name
}

// declaration reads a block, or the short form "A: formula", which gives only the logic.
func (p *bndParser) declaration() bndNode {
	name := p.name(`"Node"`)
	attributes := make(map[string]bndAttribute)
	var repeated []bndTerm
	switch word := strings.ToLower(name.text); {
	case p.accept(":") || p.accept(","):
		attributes["logic"] = p.attribute(name.pos)
		p.accept(";")
	case word == "division" || word == "death":
		p.fail(diag.Faultf(name.pos, "%s belongs to a PopMaBoSS model of many cells, and only one network can be read; remove the block", name.text))
	case word != "node":
		p.fail(diag.Faultf(name.pos, `expected "Node", but found %q`, diag.Clip(name.text)))
	default:
		name = p.name("the name of a node")
		for p.expect("{", `"{"`); p.fault == nil && !p.accept("}"); p.expect(";", `an operator or ";"`) {
			key := p.name(`an attribute such as logic, or "}"`)
			if _, again := attributes[key.text]; again {
				repeated = append(repeated, key)
			}
			p.expect("=", `"="`)
			attributes[key.text] = p.attribute(key.pos)
		}
	}
	return bndNode{name.text, name.pos, attributes, repeated}
}

func (p *bndParser) attribute(pos source.Pos) bndAttribute {
	if p.terms = p.terms[:0]; p.token.kind == bndString {
		p.terms = append(p.terms, p.token)
		p.advance()
	} else {
		p.expression()
	}
	return bndAttribute{pos, slices.Clone(p.terms)}
}

func (p *bndParser) emit(t bndTerm, args int) {
	if t.args = args; len(p.terms) == maxExpansion {
		p.fail(diag.Limitf(t.pos, "this expression has more operators than the limit of %d", maxExpansion))
	}
	p.terms = append(p.terms, t)
}

// nested runs read one level deeper.
func (p *bndParser) nested(read func()) {
	if p.depth++; p.depth > syntax.MaxNesting {
		p.fail(bndTooDeep(p.token.pos))
	}
	read()
	p.depth--
}

func bndTooDeep(pos source.Pos) *diag.Fault {
	return diag.Limitf(pos, "the expression nests deeper than the limit of %d; flatten it", syntax.MaxNesting)
}

func (p *bndParser) expression() {
	p.binary(1)
	if choice := p.token; p.accept("?") {
		p.nested(p.expression)
		p.expect(":", `":"`)
		p.nested(p.expression)
		p.emit(choice, 3)
	}
}

// binary reads operands and the operators between them that bind at least so tightly.
func (p *bndParser) binary(least int) {
	for p.operand(); p.token.kind == bndOperator && bndBinding[p.token.text] >= least; {
		operator := p.token
		p.advance()
		p.binary(bndBinding[operator.text] + 1)
		p.emit(operator, 2)
	}
}

func (p *bndParser) operand() {
	switch t := p.token; {
	case p.accept("+"):
		p.nested(p.operand)
	case p.accept("!") || p.accept("-"):
		p.nested(p.operand)
		p.emit(t, 1)
	case p.accept("("):
		p.nested(p.expression)
		p.expect(")", `an operator or ")"`)
	case p.accept("@"):
		p.emit(bndTerm{text: p.name("the name of an attribute").text, kind: bndAlias, pos: t.pos}, 0)
	case t.kind == bndNumber || t.kind == bndParameter:
		p.advance()
		p.emit(t, 0)
	case t.kind == bndName:
		args := 0
		if p.advance(); p.accept("(") {
			for t.kind = bndFunction; p.fault == nil && !p.accept(")"); args++ {
				if args > 0 {
					p.expect(",", `"," or ")"`)
				}
				p.nested(p.expression)
			}
		}
		p.emit(t, args)
	default:
		p.expected(`a name, a number or "("`)
	}
}

// advance moves to the next token.
func (p *bndParser) advance() {
	rest := p.skipBlanks()
	if rest == "" {
		p.token = bndTerm{}
		return
	}
	kind, size := bndToken(rest)
	p.token = bndTerm{text: rest[:size], kind: kind, pos: source.Pos(len(p.content) - len(rest))}
	p.end = int(p.token.pos) + size
	if size <= len("and") {
		if usual, found := bndSpellings[strings.ToLower(p.token.text)]; found {
			p.token.text, p.token.kind = usual, bndOperator
		}
	}
}

// skipBlanks returns the text from the next token on.
func (p *bndParser) skipBlanks() string {
	for rest := p.content[p.end:]; ; {
		switch rest = strings.TrimLeft(rest, " \t\n\v\f"); {
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "#") && !strings.HasPrefix(rest, "#cell("):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			pos, closed := source.Pos(len(p.content)-len(rest)), false
			if _, rest, closed = strings.Cut(rest[len("/*"):], "*/"); !closed {
				p.fail(diag.Faultf(pos, "this comment is never closed"))
			}
		default:
			return rest
		}
	}
}

// bndToken returns the kind and the size of the token that text starts with.
func bndToken(text string) (bndKind, int) {
	after := func(rest string) int { return len(text) - len(rest) }
	const digits = "0123456789"
	switch r, size := utf8.DecodeRuneInString(text); {
	case names.IsStart(r):
		return bndName, after(strings.TrimLeftFunc(text, names.IsPart))
	case r == '$':
		return bndParameter, after(strings.TrimLeftFunc(text[size:], names.IsPart))
	case r == '"':
		for i := size; i < len(text); i++ {
			if text[i] == '"' {
				return bndString, i + 1
			} else if text[i] == '\\' {
				i++
			}
		}
		return bndOperator, size
	case strings.ContainsRune(digits, r), r == '.' && len(text) > 1 && strings.ContainsRune(digits, rune(text[1])):
		rest := strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(text, digits), "."), digits)
		if len(rest) > 1 && rest[0]|0x20 == 'e' {
			exponent := strings.TrimPrefix(strings.TrimPrefix(rest[1:], "+"), "-")
			if beyond := strings.TrimLeft(exponent, digits); len(beyond) < len(exponent) {
				rest = beyond
			}
		}
		return bndNumber, after(rest)
	case len(text) > 1 && slices.Contains([]string{"&&", "||", "==", "!=", "<=", ">="}, text[:2]):
		return bndOperator, 2
	default:
		return bndOperator, size
	}
}
