package parser

import (
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/syntax"
)

// readAEON reads lines of regulations, "a -> b", and of rules, "$b: a".
func readAEON(diags *diag.List) *syntax.File {
	r := &aeonReader{lineReader: newLineReader(&formula.Dialect{
		Lexicon:   scan.Lexicon{NameEnd: bracedNameEnd},
		Binding:   formula.Binding{syntax.Xor: 5, syntax.And: 4, syntax.Or: 3, syntax.Implies: 2, syntax.Iff: 1},
		Operators: "^ & | => <=>",
	}, diags)}
	r.eachLine(func() *diag.Fault {
		if r.AcceptText("$") {
			return r.update()
		}
		return r.regulation()
	})
	r.refuseNumbers()
	r.refuseMissingRules()
	return r.finish()
}

// bracedNameEnd finds names such as "x_{12}", which AEON allows.
func bracedNameEnd(text string, start int) int {
	rest := strings.TrimLeftFunc(text[start:], func(r rune) bool { return r == '{' || r == '}' || names.IsPart(r) })
	if end := len(text) - len(rest); strings.ContainsAny(text[start:end], "{}") {
		return end
	}
	return start
}

type aeonReader struct {
	*lineReader
	regulated []syntax.Target
}

func (r *aeonReader) update() *diag.Fault {
	name, pos, fault := r.nodeName()
	if fault != nil {
		return fault
	}
	if !r.AcceptText(":") {
		return r.Expected(`":" and then the rule of ` + diag.Clip(name))
	}
	return r.rule(name, pos, r.wholeFormula)
}

// regulation reads an edge. Its sign says nothing that the rule does not.
func (r *aeonReader) regulation() *diag.Fault {
	name, pos, fault := r.nodeName()
	if fault != nil {
		return fault
	}
	if !r.AcceptText("->") && !r.AcceptText("-|") && !r.AcceptText("-?") {
		return r.Expected(`a regulation ("->", "-|" or "-?"), or "$" before the name for a rule`)
	}
	r.node(r.file.Intern(name, pos)).isDeclared = true
	r.AcceptText("?")
	if name, pos, fault = r.nodeName(); fault != nil {
		return fault
	}
	target := r.file.Intern(name, pos)
	r.regulated = append(r.regulated, syntax.Target{Symbol: target, Pos: pos})
	r.node(target).isDeclared = true
	if !r.Kind.EndsLine() {
		return r.Expected("the end of the line")
	}
	return nil
}

// refuseMissingRules reports what AEON would take as an unknown function.
func (r *aeonReader) refuseMissingRules() {
	advice := ""
	if len(r.file.Statements) == 0 {
		advice = ", or add Options.Format " + string(boolSim) + " if the arrows are the rules"
	}
	for _, target := range r.regulated {
		if node := r.node(target.Symbol); !node.hasRule {
			node.hasRule = true
			r.diags.Errorf(target.Pos, `%s is regulated but has no rule; give it one, as in "$%[1]s: ..."%s`, diag.Clip(r.file.Names[target.Symbol]), advice)
		}
	}
}
