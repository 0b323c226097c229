package formula

import (
	"math"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// IsNumeral reports whether the token of s is digits alone.
func IsNumeral(s *scan.Scanner) bool {
	return s.Kind == scan.Digits && !strings.ContainsFunc(s.Text(), func(r rune) bool { return r < '0' || r > '9' })
}

// numeral returns the value of such a token.
func numeral(s *scan.Scanner) (int64, *diag.Fault) {
	value, err := strconv.ParseInt(s.Text(), 10, 64)
	if err != nil {
		return 0, diag.Faultf(s.Start, "this constant overflows: the largest is %d", int64(math.MaxInt64))
	}
	return value, nil
}

// Functions lists the functions of .bcn.
var Functions = [...]syntax.Op{syntax.Min, syntax.Max, syntax.Any, syntax.All, syntax.Sum, syntax.Reference}

// BuiltIn returns the function of .bcn that word names in any letter case, if there is one.
func BuiltIn(word string) (op syntax.Op, ok bool) {
	for _, op := range Functions {
		if names.IsWord(word, op.Spelling()) {
			return op, true
		}
	}
	return 0, false
}

// builtIn opens a call of name. The token is its "(".
func (p *Parser) builtIn(name string, isWord bool, pos source.Pos) *diag.Fault {
	op, known := BuiltIn(name)
	if !known || !isWord {
		return diag.Faultf(p.Start, `expected an operator or "(t)" after %s; the functions are min, max, any, all, sum and ref`, diag.Clip(name))
	}
	if fault := p.open(&call{op: op, pos: pos}); fault != nil || !op.IsReduction() {
		return fault
	}
	p.SkipNewlines()
	name, at, fault := p.LoopVariable()
	if fault != nil {
		fault.Message += "; " + op.Spelling() + " runs over a range, as in " + op.Spelling() + "(i in 0..3: A[i])"
		return fault
	}
	p.innermost().bound = p.File.Intern(name, at)
	return nil
}

// endReference takes the token after the formula in ref(...).
func (p *Parser) endReference() *diag.Fault {
	pos := p.innermost().call.pos
	if !p.File.EndsInVariable() {
		return diag.Faultf(pos, "ref takes the name of one output, as in ref(Y)")
	}
	if p.Kind != scan.RParen {
		return p.Expected(`the ")" of ref`)
	}
	p.File.Add(syntax.Reference, 0, pos)
	p.leave()
	return nil
}

// LoopVariable reads a name, and the word "in" after it.
func (p *Parser) LoopVariable() (name string, pos source.Pos, fault *diag.Fault) {
	if pos = p.Start; !p.AtName() {
		return "", pos, p.ExpectedName("a name")
	}
	if name, fault = p.Name(); fault != nil {
		return "", pos, fault
	}
	if p.Advance(); p.inBrackets() {
		p.SkipNewlines()
	}
	if !names.IsWord(p.Text(), "in") {
		return "", pos, p.Expected(`"in"`)
	}
	p.Advance()
	return name, pos, nil
}

// inReduction takes the token after each of the three formulas in any(i in a..b: F).
func (p *Parser) inReduction() (more bool, fault *diag.Fault) {
	b := p.innermost()
	if p.Kind != [...]scan.Kind{scan.Dots, scan.Colon, scan.RParen}[b.call.args] {
		return false, p.Expected("an operator or " + [...]string{`".."`, `":"`, `")"`}[b.call.args])
	}
	switch b.call.args++; p.Kind {
	case scan.Colon:
		p.File.Add(syntax.Bind, int(b.bound), b.call.pos)
	case scan.RParen:
		p.File.Add(b.call.op, 0, b.call.pos)
		p.leave()
		return false, nil
	}
	p.Advance()
	return true, nil
}

// afterName reads what may follow a name or an index in .bcn: a time, or the
// bracket that opens an index. In that case it is not done.
func (p *Parser) afterName(name syntax.Node) (done bool, fault *diag.Fault) {
	if p.Kind == scan.Prime || p.Kind == scan.Next {
		return true, diag.Faultf(name.Pos, "a formula reads present values only, not the next value of %s; to share a formula, name it with let",
			diag.Clip(p.File.Names[name.Symbol()]))
	}
	if p.Accept(scan.Now) {
		return true, nil
	}
	if p.inBrackets() {
		p.SkipNewlines()
	}
	if p.Kind != scan.LBracket {
		return true, nil
	}
	if fault := p.open(&call{op: syntax.Element}); fault != nil {
		return true, fault
	}
	p.innermost().array = name
	return false, nil
}

func (p *Parser) endIndex() (more bool, fault *diag.Fault) {
	if p.Kind != scan.RBracket {
		return false, p.Expected(endOfIndex)
	}
	array := p.innermost().array
	p.File.Add(syntax.Element, 0, array.Pos)
	p.leave()
	p.JoinTime()
	done, fault := p.afterName(array)
	return !done, fault
}

const endOfIndex = `an operator or "]"`

// Index reads a formula in square brackets that is no part of another, and
// returns its nodes. The token is the "[".
func (p *Parser) Index() (syntax.Span, *diag.Fault) {
	open := p.Start
	p.Advance()
	p.enclosed = true
	span, fault := p.Part()
	switch p.enclosed = false; {
	case fault != nil || p.Accept(scan.RBracket):
		return span, fault
	case p.Kind == scan.EOF:
		return span, diag.Faultf(open, `this "[" is never closed`)
	}
	return span, p.Expected(endOfIndex)
}

// Part is Formula, and returns the nodes that it added.
func (p *Parser) Part() (syntax.Span, *diag.Fault) {
	from := len(p.File.Nodes)
	fault := p.Formula()
	return syntax.Span{From: int32(from), To: int32(len(p.File.Nodes))}, fault
}

// colon takes the ":" for which a "?" waits.
func (p *Parser) colon() *diag.Fault {
	if !p.Accept(scan.Colon) {
		return p.Expected(`the ":" of a choice, as in C ? A : B`)
	}
	p.waiting().needsColon = false
	p.SkipNewlines()
	return nil
}
