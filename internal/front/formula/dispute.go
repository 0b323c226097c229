package formula

import (
	"fmt"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/syntax"
)

// Check looks over the .bcn formula of s, which ends the file's nodes. It returns
// a fault if a matrix has the wrong number of values, and warns of the first
// place that other tools read in another way.
func (p *Parser) Check(s syntax.Statement) *diag.Fault {
	if fault := checkValues(p.File, s); fault != nil {
		return fault
	}
	nodes := p.File.Nodes[s.Formula.From:]
	if at, inner := p.firstDispute(nodes); at >= 0 {
		p.Diags.Warn(nodes[at].Pos, func() string {
			outer := nodes[at].Op()
			rule := fmt.Sprintf("%s binds tighter than %s", inner.Spelling(), outer.Spelling())
			if outer == syntax.Implies {
				rule = "-> groups to the right"
			}
			printer := syntax.Printer{File: p.File, Spell: p.File.Show}
			reading := diag.Clip(string(printer.Append(nil, nodes[:at+1])))
			return fmt.Sprintf("this is read as %s, since %s; tools disagree on that, so add parentheses", reading, rule)
		})
	}
	return nil
}

// firstDispute returns the first node that has a disputed operand without
// parentheses, and that operand's operator. The node is -1 if there is none.
func (p *Parser) firstDispute(nodes []syntax.Node) (at int, inner syntax.Op) {
	p.roots = p.roots[:0]
	for i, n := range nodes {
		first := len(p.roots) - p.File.Arity(n)
		for k := len(p.roots) - 1; n.Op() >= syntax.Xor && k >= first; k-- {
			if syntax.Disputed(n.Op(), p.roots[k]) {
				return i, p.roots[k]
			}
		}
		if p.roots = append(p.roots[:first], n.Op()); n.Grouped() {
			p.roots[first] = syntax.Name
		}
	}
	return -1, 0
}
