package parser

import (
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/formula"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A ginmlFormula is a condition over a node's regulators. Each of its names stands
// for a span of one regulator's levels.
type ginmlFormula struct {
	pos   source.Pos
	nodes []syntax.Node
	spans []levelSpan // by symbol
}

type levelSpan struct {
	node      syntax.Symbol
	low, high int
}

// formulas returns a case for each level that has formulas. Where those of two
// levels hold at once, GINsim takes neither, so a case for 0 then comes first.
func (r *ginmlReader) formulas(symbol syntax.Symbol, node *element) ([]levelCase, *diag.Fault) {
	byLevel := make([][]ginmlFormula, r.highest(symbol)+1)
	for value := range node.find("value") {
		level, fault := value.level("val", 0, 0, r.highest(symbol))
		if fault != nil {
			return nil, fault
		}
		if len(byLevel[level]) > 0 {
			r.warn(value.pos, "%s has a second <value> for level %d; here the formulas of both count, but GINsim keeps only the last", r.file.Show(symbol), level)
		}
		for exp := range value.find("exp") {
			if exp.attr("str") == "" {
				continue
			}
			f, fault := r.formula(symbol, exp)
			if fault != nil {
				return nil, fault
			}
			byLevel[level] = append(byLevel[level], f)
		}
	}
	var cases []levelCase
	for level, formulas := range slices.Backward(byLevel) {
		if len(formulas) > 0 {
			cases = append(cases, levelCase{level, formulas[0].pos, func() *diag.Fault { return r.addFormulas(formulas) }})
		}
	}
	overlaps, isSure, fault := r.findOverlap(cases)
	if fault != nil {
		return nil, fault
	}
	if overlaps {
		r.warn(node.pos, "formulas for two levels of %s can hold at once; as in GINsim, neither then counts, and the level is 0", r.file.Show(symbol))
	}
	if overlaps || !isSure {
		return append([]levelCase{{0, node.pos, func() *diag.Fault { return r.addSeveral(cases, node.pos) }}}, cases...), nil
	}
	return cases, nil
}

var ginmlDialect = formula.Dialect{
	Lexicon: scan.Lexicon{NameEnd: func(text string, start int) int {
		if size := strings.IndexAny(text[start:], " !&|()"); size >= 0 {
			return start + size
		}
		return len(text)
	}},
	Binding:   formula.Binding{syntax.And: 2, syntax.Or: 1},
	Operators: "& or |",
}

// formula reads an <exp>. Its text is unescaped, so a fault can only point at the element.
func (r *ginmlReader) formula(target syntax.Symbol, exp *element) (f ginmlFormula, fault *diag.Fault) {
	text := &source.Text{Content: strings.Join(strings.Fields(exp.attr("str")), " ")}
	p := formula.NewParser(&ginmlDialect, &diag.List{Text: text})
	if fault = p.Formula(); fault == nil && p.Kind != scan.EOF {
		fault = p.ExpectedOperator()
	}
	f = ginmlFormula{exp.pos, p.File.Nodes, make([]levelSpan, len(p.File.Names))}
	for i := 0; i < len(f.spans) && fault == nil; i++ {
		f.spans[i], fault = r.span(target, p.File.Names[i])
	}
	if fault != nil {
		fault.Pos, fault.Message = exp.pos, "in this formula of "+r.file.Show(target)+", "+fault.Message
	} else if spelling := foreignToGINsim(text.Content, f.nodes); spelling != "" {
		r.warn(exp.pos, "this formula of %s counts here, but GINsim drops it, since it has %s; it reads only regulators, brackets, !, & and |", r.file.Show(target), spelling)
	}
	return f, fault
}

// foreignToGINsim names the first part of a formula that GINsim cannot read, or returns "".
func foreignToGINsim(text string, nodes []syntax.Node) string {
	for _, twice := range []string{"&&", "||", "!!"} {
		if strings.Contains(strings.ReplaceAll(text, " ", ""), twice) {
			return twice
		}
	}
	for _, n := range nodes {
		switch op := n.Op(); {
		case op == syntax.True || op == syntax.False:
			return "a constant"
		case op != syntax.Name && !strings.HasPrefix(text[n.Pos:], op.Spelling()):
			return "another spelling of " + op.Spelling()
		}
	}
	return ""
}

// span reads an operand. "A" holds where any interaction from A is active, "A:2"
// where the one with the threshold 2 is, and "A#2" where the second is.
func (r *ginmlReader) span(target syntax.Symbol, operand string) (levelSpan, *diag.Fault) {
	id, choice := operand, ""
	if end := strings.IndexAny(operand, ":#"); end >= 0 {
		id, choice = operand[:end], operand[end:]
	}
	symbol, known := r.file.Lookup(id)
	from := r.byEnds[[2]syntax.Symbol{symbol, target}]
	switch {
	case !known:
		return levelSpan{}, r.unknown(r.elements[target], "node", id)
	case from == nil:
		return levelSpan{}, diag.Faultf(0, "%s is no regulator: no edge leads from it to %s", r.file.Show(symbol), r.file.Show(target))
	case choice == "":
		return levelSpan{symbol, from.thresholds[0], maxLevel}, nil
	}
	for i, threshold := range from.thresholds {
		if choice == ":"+strconv.Itoa(threshold) || choice == "#"+strconv.Itoa(i+1) {
			return levelSpan{symbol, threshold, interaction{from, threshold}.lastLevel()}, nil
		}
	}
	return levelSpan{}, diag.Faultf(0, "%s is no interaction: the edge from %s has the thresholds %v", diag.Clip(operand), r.file.Show(symbol), from.thresholds)
}

func (r *ginmlReader) addFormulas(formulas []ginmlFormula) *diag.Fault {
	addChain(r.file, syntax.Or, len(formulas), formulas[0].pos, func(i int) {
		for f, k := formulas[i], 0; k < len(f.nodes) && len(r.file.Nodes) <= maxExpansion; k++ {
			if n := f.nodes[k]; n.Op() == syntax.Name {
				span := f.spans[n.Symbol()]
				r.addWithin(span.node, span.low, span.high, f.pos)
			} else if r.file.Add(n.Op(), 0, f.pos); n.Grouped() {
				r.file.Group()
			}
		}
	})
	return checkExpansion(r.file, formulas[0].pos)
}

// addSeveral adds the condition that more than one of the cases holds.
func (r *ginmlReader) addSeveral(cases []levelCase, pos source.Pos) *diag.Fault {
	for i, c := range cases {
		if fault := c.add(); fault != nil {
			return fault
		}
		if i > 0 {
			r.file.Add(syntax.Plus, 0, pos)
		}
	}
	r.file.AddNumber(1, pos)
	r.file.Add(syntax.Greater, 0, pos)
	return nil
}
