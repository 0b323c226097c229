package parser

import (
	"strings"

	"bcnc/diagnostic"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// readBoolSim reads lines of activating terms, "A&^B -> C", and of inhibiting
// ones, "D -| C". A node is on if no inhibitor is, and some activator is or it has none.
func readBoolSim(diags *diag.List) *syntax.File {
	odd := newOddNames("", noSeparator, "^")
	r := &boolSimReader{regulated: make(map[syntax.Symbol]*regulation), lineReader: newLineReader(&formula.Dialect{
		Lexicon: scan.Lexicon{NameEnd: func(text string, start int) int { return beforeArrow(text, start, odd.end(text, start)) }},
	}, diags)}
	r.eachLine(r.line)
	for _, target := range r.targets {
		r.rule(r.file.Names[target.Symbol], target.Pos, func() *diag.Fault {
			r.addRule(r.regulated[target.Symbol], target.Pos)
			return nil
		})
	}
	r.refuseNumbers()
	r.checkOddInputs("", `"^" for not, and "&"`)
	for i, pos := range r.file.FirstUse {
		if symbol := syntax.Symbol(i); !r.node(symbol).hasRule {
			r.ifControl(diagnostic.Note, symbol, pos, "no arrow leads to %s, so it is a control; bioLQM reads such a node as 0, as Options.Set does")
		}
	}
	return r.finish()
}

// beforeArrow cuts the name text[start:end] short at an arrow.
func beforeArrow(text string, start, end int) int {
	for i := start; i < end && i+1 < len(text); i++ {
		if text[i] == '-' && (text[i+1] == '>' || text[i+1] == '|') {
			return i
		}
	}
	return end
}

type boolSimReader struct {
	*lineReader
	targets   []syntax.Target // in the order of their first arrows
	regulated map[syntax.Symbol]*regulation
}

// A regulation holds the formula of each term that leads to a node.
type regulation struct{ activators, inhibitors [][]syntax.Node }

func (r *boolSimReader) line() *diag.Fault {
	defer func() { r.file.Nodes = r.file.Nodes[:0] }()
	for count := 0; count == 0 || r.Accept(scan.And); count++ {
		pos := r.Start
		if fault := r.literal(); fault != nil {
			return fault
		}
		if count > 0 {
			r.file.Add(syntax.And, 0, pos)
			r.file.Group()
		}
	}
	inhibits := strings.HasPrefix(r.Rest(), "-|")
	if !r.AcceptText("->") && !r.AcceptText("-|") {
		fault := r.Expected(`"&", "->" or "-|"`)
		if r.Kind == scan.Or {
			fault.Message += "; each alternative has a line of its own"
		}
		return fault
	}
	name, pos, fault := r.nodeName()
	if fault != nil {
		return fault
	}
	if !r.Kind.EndsLine() {
		return r.Expected("the end of the line")
	}
	symbol := r.file.Intern(name, pos)
	if r.regulated[symbol] == nil {
		r.regulated[symbol], r.targets = &regulation{}, append(r.targets, syntax.Target{Symbol: symbol, Pos: pos})
	}
	terms := &r.regulated[symbol].activators
	if inhibits {
		terms = &r.regulated[symbol].inhibitors
	}
	*terms = append(*terms, append([]syntax.Node(nil), r.file.Nodes...))
	return nil
}

func (r *boolSimReader) literal() *diag.Fault {
	value := true
	for r.Accept(scan.Xor) {
		value = !value
	}
	switch {
	case r.AtName():
		addLiteral(r.file, r.file.Intern(r.Text(), r.Start), value, r.Start)
	case r.Text() == "0" || r.Text() == "1":
		addConstant(r.file, (r.Text() == "1") == value, r.Start)
	default:
		return r.ExpectedName(`the name of a node, or "^" for not`)
	}
	r.Advance()
	return nil
}

func (r *boolSimReader) addRule(of *regulation, pos source.Pos) {
	addAny := func(terms [][]syntax.Node) {
		addChain(r.file, syntax.Or, len(terms), pos, func(i int) { r.file.Nodes = append(r.file.Nodes, terms[i]...) })
	}
	if len(of.activators) > 0 {
		addAny(of.activators)
	}
	if len(of.inhibitors) > 0 {
		addAny(of.inhibitors)
		if r.file.Add(syntax.Not, 0, pos); len(of.activators) > 0 {
			r.file.Add(syntax.And, 0, pos)
		}
	}
}
