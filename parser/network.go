package parser

import (
	"fmt"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A network collects the nodes of an imported model, which declares no inputs:
// a node with no rule, or with the rule "itself", is one.
type network struct {
	file  *syntax.File
	diags *diag.List
	nodes []node // by symbol
	decider
}

type node struct {
	hasRule, isState bool
	isDeclared       bool // the file lists it as a node, apart from any rule
	rulePos          source.Pos
}

// node returns what is known of a symbol. It lasts until the next call.
func (n *network) node(symbol syntax.Symbol) *node {
	for len(n.nodes) <= int(symbol) {
		n.nodes = append(n.nodes, node{})
	}
	return &n.nodes[symbol]
}

// rule gives the named node the rule whose nodes read adds to the file.
func (n *network) rule(name string, pos source.Pos, read func() *diag.Fault) *diag.Fault {
	symbol := n.file.Intern(name, pos)
	earlier := *n.node(symbol)
	if !earlier.hasRule {
		*n.node(symbol) = node{hasRule: true, rulePos: pos}
	}
	s := n.file.Begin(syntax.Rule, pos)
	if fault := read(); fault != nil {
		return fault
	}
	if earlier.hasRule {
		text := n.file.Text
		return diag.Faultf(pos, "%s is defined twice, on lines %d and %d", n.file.Show(symbol), text.Line(earlier.rulePos), text.Line(pos))
	}
	if body := n.file.Nodes[s.Formula.From:]; len(body) == 1 && body[0].Op() == syntax.Name && body[0].Symbol() == symbol {
		n.file.Nodes = n.file.Nodes[:s.Formula.From]
		return nil
	}
	n.node(symbol).isState = true
	n.file.Targets = append(n.file.Targets, syntax.Target{Symbol: symbol, Pos: pos, Primed: true})
	n.file.End(s)
	return nil
}

// warn records a warning.
func (n *network) warn(pos source.Pos, format string, args ...any) {
	n.diags.Warn(pos, func() string { return fmt.Sprintf(format, args...) })
}

// ifControl records a remark for the case that no flag keeps a node from being a
// control. Its name takes the place of the %s in format.
func (n *network) ifControl(severity diagnostic.Severity, symbol syntax.Symbol, pos source.Pos, format string) {
	n.file.IfControl = append(n.file.IfControl, syntax.Caution{Symbol: symbol, Pos: pos, Severity: severity, Message: fmt.Sprintf(format, n.file.Show(symbol))})
}

// finish declares the inputs, and returns the file.
func (n *network) finish() *syntax.File {
	file := n.file
	file.Imported = true
	var inputs []syntax.Symbol
	for i := range file.Names {
		if !n.node(syntax.Symbol(i)).isState {
			inputs = append(inputs, syntax.Symbol(i))
		}
	}
	if len(inputs) == 0 {
		return file
	}
	file.SortNaturally(inputs)
	s := file.Begin(syntax.Inputs, 0)
	for _, input := range inputs {
		file.Targets = append(file.Targets, syntax.Target{Symbol: input, Pos: file.FirstUse[input]})
	}
	file.End(s)
	return file
}

// A lineReader reads a format that has one statement a line.
type lineReader struct {
	*formula.Parser
	network
}

func newLineReader(dialect *formula.Dialect, diags *diag.List) *lineReader {
	p := formula.NewParser(dialect, diags)
	p.SkipNewlines()
	return &lineReader{p, network{file: p.File, diags: diags, nodes: make([]node, 0, cap(p.File.Names))}}
}

// eachLine calls read at the start of each line that is not blank.
func (r *lineReader) eachLine(read func() *diag.Fault) {
	for r.SkipNewlines(); r.Kind != scan.EOF && !r.diags.Full(); r.SkipNewlines() {
		if fault := read(); fault != nil {
			r.diags.Add(fault)
			r.SkipLine()
		}
	}
}

// nodeName reads the name of a node.
func (r *lineReader) nodeName() (name string, pos source.Pos, fault *diag.Fault) {
	if !r.AtName() {
		return "", 0, r.ExpectedName("the name of a node")
	}
	name, pos = r.Text(), r.Start
	r.Advance()
	return name, pos, nil
}

// wholeFormula reads a formula that must end the line.
func (r *lineReader) wholeFormula() *diag.Fault {
	if fault := r.Formula(); fault != nil || r.Kind.EndsLine() {
		return fault
	}
	return r.ExpectedOperator()
}

// refuseNumbers reports each number that would otherwise become an input. A
// number with a rule or a declaration is a name, such as a gene's identifier.
func (r *lineReader) refuseNumbers() {
	for i, name := range r.file.Names {
		if symbol := syntax.Symbol(i); isNumber(name) && !r.node(symbol).hasRule && !r.node(symbol).isDeclared {
			r.diags.Errorf(r.file.FirstUse[i], "%s is neither 0, 1 nor a node with a rule; only Boolean models can be read", diag.Clip(name))
		}
	}
}

func isNumber(word string) bool {
	for _, c := range []byte(word) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return word != ""
}
