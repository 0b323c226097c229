package parser

import (
	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// readBNet reads BoolNet's format: lines of "target, formula", perhaps with a probability.
func readBNet(diags *diag.List) *syntax.File {
	r := bnetReader{newLineReader(&formula.Dialect{
		Lexicon:   scan.Lexicon{NameEnd: oddNameEnd(diags.Text.Content, ',', "")},
		Binding:   formula.Binding{syntax.And: 2, syntax.Or: 1},
		Operators: "& or |",
		BoolNet:   true,
	}, diags), make(map[syntax.Symbol]*choice)}
	r.skipHeader()
	r.eachLine(r.line)
	r.finishChoices()
	r.refuseNumbers()
	r.checkOddInputs("", "!, & and |")
	r.warnOfHeaders()
	r.warnOfBoolNet()
	return r.finish()
}

type bnetReader struct {
	*lineReader
	choices map[syntax.Symbol]*choice // of the nodes whose first rule is not certain
}

func (r bnetReader) skipHeader() {
	s := r.Scanner
	word := func(lower string) bool { return names.IsWord(s.Text(), lower) && s.Accept(scan.Word) }
	if !word("targets") || !s.Accept(scan.Comma) || !word("factors") && !word("functions") {
		return
	}
	if s.Accept(scan.Comma) {
		word("probabilities")
	}
	for s.Accept(scan.Comma) {
	}
	if s.Kind.EndsLine() {
		r.Scanner = s
	}
}

// warnOfHeaders points out a line that is a rule, but reads like a header that
// is misspelt or out of place: a node called target copies one without a rule.
func (r bnetReader) warnOfHeaders() {
	for _, s := range r.file.Statements {
		body := r.file.FormulaOf(s)
		if len(body) != 1 || body[0].Op() != syntax.Name || r.node(body[0].Symbol()).hasRule {
			continue
		}
		if name := r.file.Names[r.file.TargetsOf(s)[0].Symbol]; names.IsWord(name, "target") || names.IsWord(name, "targets") {
			r.warn(s.Pos, `this is read as the rule of a node called %s; a header is "targets, factors", and comes first`, name)
		}
	}
}

func (r bnetReader) line() *diag.Fault {
	if r.Kind == scan.Comma { // a spreadsheet's empty row
		_, fault := r.probability("")
		return fault
	}
	name, pos, fault := r.nodeName()
	if fault != nil {
		return fault
	}
	if !r.Accept(scan.Comma) {
		return r.Expected(`"," and then the rule of ` + diag.Clip(name))
	}
	symbol, start := r.file.Intern(name, pos), len(r.file.Nodes)
	if c := r.choices[symbol]; c != nil {
		o, fault := r.columns(name)
		r.addOption(c, o, start)
		c.isFaulty = c.isFaulty || fault != nil
		return fault
	}
	first := *r.node(symbol)
	return r.rule(name, pos, func() *diag.Fault {
		o, fault := r.columns(name)
		switch {
		case fault == nil && o.probability >= 1:
		case first.hasRule && fault == nil:
			return diag.Faultf(o.pos, "%s has several rules, so each needs a probability below 1, but the one on line %d is certain",
				diag.Clip(name), r.file.Text.Line(first.rulePos))
		case !first.hasRule:
			r.choices[symbol] = &choice{statement: len(r.file.Statements), isFaulty: fault != nil}
			r.addOption(r.choices[symbol], o, start)
			r.file.AddNumber(0, pos) // until finishChoices has the rule
		}
		return fault
	})
}

// columns reads a formula and its probability.
func (r bnetReader) columns(target string) (option, *diag.Fault) {
	if fault := r.Formula(); fault != nil {
		return option{}, fault
	}
	if r.Kind != scan.Comma && !r.Kind.EndsLine() {
		return option{}, r.ExpectedOperator()
	}
	return r.probability(target)
}
