package formula

import (
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// An operator waits for its right operand to end.
type operator struct {
	op         syntax.Op
	pos        source.Pos
	needsColon bool // it is a "?" whose middle operand is being read
}

// A bracket is an open parenthesis, or the "[" of an index.
type bracket struct {
	pos   source.Pos
	floor int   // the operators below this height wait outside it
	call  *call // nil if it only groups

	bound syntax.Symbol // the name that any, all or sum binds
	array syntax.Node   // the name before an index
}

// Formula reads one formula, and stops on the first token that is no part of it.
func (p *Parser) Formula() *diag.Fault {
	p.operators, p.brackets = p.operators[:0], p.brackets[:0]
	for {
		if fault := p.operand(); fault != nil {
			return fault
		}
		if more, fault := p.afterOperand(); fault != nil || !more {
			return fault
		}
	}
}

// operand reads the negations and open brackets up to a name or a constant,
// and then that.
func (p *Parser) operand() *diag.Fault {
	for negations := 0; ; {
		switch p.Kind {
		case scan.Not, scan.Minus:
			if negations++; negations > syntax.MaxNesting {
				return tooDeep(p.Start)
			}
			p.prefix()
		case scan.LParen:
			negations = 0
			if fault := p.open(nil); fault != nil {
				return fault
			}
		case scan.Newline:
			if !p.inBrackets() || !p.Dialect.Native {
				return p.expectedOperand()
			}
			p.Advance()
		default:
			negations = 0
			if done, fault := p.atom(); done || fault != nil {
				return fault
			}
		}
	}
}

func (p *Parser) prefix() {
	o := operator{op: syntax.Not, pos: p.Start}
	if p.Accept(scan.Minus) {
		o.op = syntax.Negate
		p.SkipNewlines()
	} else {
		p.Advance()
	}
	p.operators = append(p.operators, o)
}

// atom reads a name or a constant. It is not done if it only opened a call or an index.
func (p *Parser) atom() (done bool, fault *diag.Fault) {
	if p.Dialect.Native {
		p.JoinMatrix()
	}
	switch {
	case p.Kind == scan.Matrix:
		return p.matrix()
	case p.Kind == scan.Word:
		return p.name(p.Text())
	case p.Kind == scan.Digits && p.atBound():
		return true, p.bound()
	case p.AtName():
		name, fault := p.Name()
		if fault != nil {
			return true, fault
		}
		return p.name(name)
	case p.Kind == scan.True || p.Text() == "1":
		p.File.Add(syntax.True, 0, p.Start)
	case p.Kind == scan.False || p.Text() == "0":
		p.File.Add(syntax.False, 0, p.Start)
	case p.Dialect.Native && IsNumeral(&p.Scanner):
		value, fault := numeral(&p.Scanner)
		if fault != nil {
			return true, fault
		}
		p.File.AddNumber(value, p.Start)
	default:
		return true, p.expectedOperand()
	}
	p.Advance()
	return true, nil
}

func (p *Parser) name(name string) (done bool, fault *diag.Fault) {
	pos, isWord := p.Start, p.Kind == scan.Word
	p.Advance()
	switch {
	case p.Dialect.Native:
		if p.JoinTime(); p.Kind == scan.LParen {
			return false, p.builtIn(name, isWord, pos)
		}
	case p.Kind == scan.LBracket && p.Dialect.BoolNet:
		return true, temporal(name+"[...]", pos)
	case p.Kind == scan.LParen:
		return false, p.function(name, pos)
	}
	if p.Rename != nil {
		if name, fault = p.Rename(name, pos); fault != nil {
			return true, fault
		}
	}
	p.File.AddName(name, pos)
	if !p.Dialect.Native {
		return true, nil
	}
	return p.afterName(p.File.Nodes[len(p.File.Nodes)-1])
}

// afterOperand closes brackets until another operand is due, or the formula ends.
func (p *Parser) afterOperand() (more bool, fault *diag.Fault) {
	for {
		if p.Dialect.Native {
			p.FollowLine()
		}
		if p.Kind.IsBinary() {
			return true, p.binary()
		}
		if p.Kind == scan.Question {
			p.reduce(syntax.Choose.Binding() + 1) // it groups to the right, so its equals wait
			p.push(operator{syntax.Choose, p.Start, true})
			return true, nil
		}
		if p.reduce(0); p.waiting() != nil {
			return true, p.colon()
		}
		if len(p.brackets) == 0 {
			return false, nil
		}
		if more, fault := p.inBracket(); more || fault != nil {
			return more, fault
		}
	}
}

// inBracket takes the token that follows a whole formula in the innermost bracket.
func (p *Parser) inBracket() (more bool, fault *diag.Fault) {
	b := p.innermost()
	switch {
	case p.Kind.EndsLine() || p.Kind == scan.Semicolon:
		return false, diag.Faultf(b.pos, `this "%c" is never closed`, p.File.Text.Content[b.pos])
	case b.call != nil && b.call.op == syntax.Element:
		return p.endIndex()
	case b.call != nil && b.call.op.IsReduction():
		return p.inReduction()
	case b.call != nil && b.call.op == syntax.Reference:
		return false, p.endReference()
	case p.Kind == scan.RParen:
		return false, p.close()
	case p.Kind == scan.Comma && b.call != nil:
		p.endArgument()
		p.Advance()
		return true, nil
	}
	return false, p.ExpectedOperator()
}

func (p *Parser) inBrackets() bool { return len(p.brackets) > 0 || p.enclosed }

// FollowLine moves past line ends if the statement goes on after them.
func (p *Parser) FollowLine() {
	if p.Kind != scan.Newline {
		return
	}
	ahead := p.Scanner
	if ahead.SkipNewlines(); p.inBrackets() || ahead.Kind.Joins() {
		p.Scanner = ahead
	}
}

// OpOf returns the operation of an operator token.
func OpOf(kind scan.Kind) syntax.Op {
	if kind == scan.Not {
		return syntax.Not
	}
	return syntax.Times + syntax.Op(kind-scan.Times) // both list the binary operators in one order
}

// Spelling returns the usual way to write an operator or a mark of punctuation.
func Spelling(kind scan.Kind) string {
	if kind == scan.Not || kind.IsBinary() {
		return OpOf(kind).Spelling()
	}
	return [...]string{
		scan.Question: "?", scan.Colon: ":", scan.Dots: "..", scan.LBrace: "{", scan.RBrace: "}", scan.LParen: "(", scan.RParen: ")",
		scan.LBracket: "[", scan.RBracket: "]", scan.Comma: ",", scan.Semicolon: ";", scan.Equals: "=", scan.Prime: "'",
	}[kind]
}

func (p *Parser) binary() *diag.Fault {
	op := OpOf(p.Kind)
	binding := p.Dialect.Binding[op]
	if binding == 0 {
		return p.ExpectedOperator()
	}
	if op == syntax.Implies || op.IsComparison() { // neither groups to the left, so its equals wait
		binding++
	}
	p.reduce(binding)
	if op.IsComparison() && p.waiting() != nil && p.waiting().op.IsComparison() {
		return diag.Faultf(p.Start, `comparisons do not chain; join them with "&", as in 0 < X & X < 5`)
	}
	p.push(operator{op: op, pos: p.Start})
	return nil
}

// push makes the token an operator that waits, and moves past it.
func (p *Parser) push(o operator) {
	p.operators = append(p.operators, o)
	if p.Advance(); p.Dialect.Native {
		p.SkipNewlines()
	}
}

// waiting returns the last operator that waits in the innermost bracket, or nil.
func (p *Parser) waiting() *operator {
	if len(p.operators) == 0 || len(p.brackets) > 0 && len(p.operators) == p.innermost().floor {
		return nil
	}
	return &p.operators[len(p.operators)-1]
}

// reduce ends the operators in the innermost bracket that bind at least so tightly.
func (p *Parser) reduce(binding uint8) {
	for top := p.waiting(); top != nil && !top.needsColon; top = p.waiting() {
		if top.op != syntax.Not && top.op != syntax.Negate && p.Dialect.Binding[top.op] < binding {
			return
		}
		p.File.Add(top.op, 0, top.pos)
		p.operators = p.operators[:len(p.operators)-1]
	}
}

func (p *Parser) innermost() *bracket { return &p.brackets[len(p.brackets)-1] }

func (p *Parser) open(c *call) *diag.Fault {
	if len(p.brackets) == syntax.MaxNesting {
		return tooDeep(p.Start)
	}
	p.brackets = append(p.brackets, bracket{pos: p.Start, floor: len(p.operators), call: c})
	p.Advance()
	return nil
}

func (p *Parser) close() (fault *diag.Fault) {
	switch c := p.innermost().call; {
	case c == nil:
		p.File.Group()
	case c.op == syntax.Min || c.op == syntax.Max:
		p.File.Add(c.op, c.args+1, c.pos)
	default:
		p.endArgument()
		fault = p.endCall(c)
	}
	p.leave()
	return fault
}

// leave moves past the token that ends the innermost bracket.
func (p *Parser) leave() {
	p.brackets = p.brackets[:len(p.brackets)-1]
	p.Advance()
}

// checkNesting finds too deep a bracket in a very large text, before the time
// and memory go into a tree for all that precedes it.
func (p *Parser) checkNesting() *diag.Fault {
	const veryLarge = 16 << 20
	if text := p.File.Text.Content; len(text) < veryLarge || strings.Count(text, "(") <= syntax.MaxNesting {
		return nil
	}
	depth := 0
	for s := p.Scanner; s.Kind != scan.EOF; s.Advance() {
		switch {
		case s.Kind == scan.LParen:
			if depth++; depth > syntax.MaxNesting {
				return tooDeep(s.Start)
			}
		case s.Kind == scan.RParen:
			depth--
		case s.Kind == scan.Equals, s.Kind == scan.Newline && !p.Dialect.Native:
			depth = 0
		}
	}
	return nil
}

func tooDeep(pos source.Pos) *diag.Fault {
	return diag.Limitf(pos, "the formula nests deeper than the limit of %d; flatten it, or name its parts with let", syntax.MaxNesting)
}
