package parser

import (
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// readRules reads the expressions that Cell Collective exports: lines of
// "B = ( A AND NOT ( C ) )", each of which gives a next value.
func readRules(diags *diag.List) *syntax.File {
	r := newLineReader(&formula.Dialect{
		Lexicon:   scan.Lexicon{WordOperators: true, NameEnd: oddNameEnd(diags.Text.Content, '=', "=")},
		Binding:   formula.Binding{syntax.And: 2, syntax.Or: 1},
		Operators: "AND or OR",
	}, diags)
	r.eachLine(func() *diag.Fault {
		name, pos, fault := r.nodeName()
		switch {
		case fault != nil:
			return fault
		case !r.Accept(scan.Equals):
			return r.Expected(`"=" and then the rule of ` + diag.Clip(name))
		case strings.HasSuffix(name, "*"):
			return diag.Faultf(pos, `a rule has no "*" in this format; BooleanNet's have, and are read with Options.Format %s`, BooleanNet)
		case strings.HasSuffix(name, "'"):
			return diag.Faultf(pos, "a rule has no prime in this format; those of .bcn have, and are read with Options.Format %s", BCN)
		}
		return r.rule(name, pos, r.wholeFormula)
	})
	r.refuseNumbers()
	r.checkOddInputs("", "NOT, AND and OR")
	return r.finish()
}
