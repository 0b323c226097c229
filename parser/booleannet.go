package parser

import (
	"strings"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/names"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// readBooleanNet reads lines of rules, "A* = B and not C", and of initial
// values, "A = B = True".
func readBooleanNet(diags *diag.List) *syntax.File {
	r := &booleanNetReader{lineReader: newLineReader(&formula.Dialect{
		Lexicon:   scan.Lexicon{WordOperators: true, NameEnd: oddNameEnd(diags.Text.Content, noSeparator, "*=:")},
		Binding:   formula.Binding{syntax.And: 2, syntax.Or: 1},
		Operators: `"and" or "or"`,
	}, diags)}
	r.eachLine(r.line)
	r.refuseNumbers()
	r.checkOddInputs("+-", `"not", "and" and "or"`)
	for _, node := range r.fixed {
		if !r.node(node.Symbol).hasRule {
			r.ifControl(diagnostic.Warning, node.Symbol, node.Pos, "%s has an initial value and no rule, so BooleanNet keeps it fixed, but here it is a control; Options.Set fixes it")
		}
	}
	return r.finish()
}

type booleanNetReader struct {
	*lineReader
	fixed []syntax.Target // the nodes whose initial value is True or False
}

func isRandom(word string) bool { return names.IsWord(word, "random") }

func (r *booleanNetReader) line() *diag.Fault {
	// A rank orders asynchronous updates; here all nodes update at once.
	if rank := r.Scanner; isNumber(rank.Text()) && rank.Accept(scan.Digits) && rank.AcceptText(":") {
		r.Scanner = rank
	}
	if isRandom(r.Text()) {
		return r.Expected("the name of a node")
	}
	name, pos, fault := r.nodeName()
	if fault != nil {
		return fault
	}
	isRule := r.AcceptText("*")
	if !r.Accept(scan.Equals) {
		return r.Expected(`"* =" and a rule, or "=" and an initial value`)
	}
	if !isRule {
		return r.initialValue(name, pos)
	}
	return r.rule(name, pos, func() *diag.Fault {
		first := len(r.file.Nodes)
		if fault := r.wholeFormula(); fault != nil {
			return fault
		}
		for _, n := range r.file.Nodes[first:] {
			if n.Op() == syntax.Name && isRandom(r.file.Names[n.Symbol()]) {
				return diag.Faultf(n.Pos, "the rule of %s uses Random, and only deterministic models can be read; put an input in its place",
					diag.Clip(name))
			}
		}
		return nil
	})
}

// initialValue reads the rest of such a line. It names nodes, and no more.
func (r *booleanNetReader) initialValue(first string, pos source.Pos) *diag.Fault {
	nodes := []syntax.Target{{Symbol: r.file.Intern(first, pos), Pos: pos}}
	for r.AtName() && r.Peek() == scan.Equals {
		nodes = append(nodes, syntax.Target{Symbol: r.file.Intern(r.Text(), r.Start), Pos: r.Start})
		r.Advance()
		r.Advance()
	}
	value := r.Text()
	isConstant := r.Kind == scan.True || r.Kind == scan.False || value == "0" || value == "1"
	if (isConstant || isRandom(value)) && r.Peek().EndsLine() || r.atNumbers() {
		if isConstant {
			r.fixed = append(r.fixed, nodes...)
		}
		r.SkipLine()
		return nil
	}
	return diag.Faultf(r.Start, `an initial value is True, False or Random; to make this a rule, write "%s* ="`, diag.Clip(first))
}

// atNumbers reports whether the line ends in a piecewise model's initial
// value, such as "(1.0, 1.0, 0.5)".
func (r *booleanNetReader) atNumbers() bool {
	line, _, _ := strings.Cut(r.file.Text.Content[r.Start:r.file.Text.LineEnd(r.Start)], "#")
	return r.Kind == scan.LParen && strings.Count(line, ",") == 2 && strings.Trim(line, "()0123456789.,+-eE \t") == ""
}
