package convert

import (
	"fmt"
	"slices"

	"bcnc/internal/front/formula"
	"bcnc/internal/front/resolve"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
)

// BNet returns the model as .bnet that BoolNet loads with the same meaning, and a
// sentence on each thing that was lost on the way.
func BNet(m *resolve.Model) (text []byte, losses []string, err error) {
	if len(m.States) == 0 {
		return nil, nil, fmt.Errorf("%s: .bnet holds only the rules of states, and this model has no state; convert it to .bcn", m.Text.Name)
	}
	conditions := lostConditions(m)
	bits := bitModel{Model: m}
	if m.HasIntegers() || len(m.Random) > 0 {
		if bits, err = inBits(m); err != nil {
			return nil, nil, err
		}
	}
	m = bits.Model
	spellings := bnetNames(m)
	if text, err = writeRules(m, bits.options, spellings); err != nil {
		return nil, nil, err
	}
	return text, slices.Concat(lostNames(m, spellings, bits.integers), lostDeclarations(m, spellings), conditions), nil
}

func writeRules(m *resolve.Model, options map[syntax.Symbol][]option[syntax.Symbol], spellings []string) ([]byte, error) {
	printer := syntax.Printer{File: m.File, Spell: func(s syntax.Symbol) string { return spellings[s] }}
	g := newGraph(m, false)
	roots, size := rewriteRules(m, g)
	for _, rules := range options {
		for _, o := range rules {
			size += int64(g.terms[g.aliases[o.rule]].size)
		}
	}
	if size > source.MaxSize {
		return nil, errTooLarge(m)
	}

	text, end := []byte("targets, factors\n"), "\n"
	if len(options) > 0 {
		text, end = []byte("targets, factors, probabilities\n"), ", 1\n"
	}
	for _, state := range m.States {
		name := spellings[state]
		for _, o := range options[state] {
			text = printer.Append(append(text, name+", "...), foldNegations(g.nodes(g.aliases[o.rule])))
			text = fmt.Appendf(text, ", %.12g\n", o.chance)
		}
		if options[state] != nil {
			continue
		}
		text = append(append(text, name...), ", "...)
		start := len(text)
		if root, rewritten := roots[state]; rewritten {
			text = printer.Append(text, foldNegations(g.nodes(root)))
		} else if m.Roles[state] == resolve.Held {
			text = append(text, name...)
		} else {
			text = printer.Append(text, formula.WithoutRepeats(m.File, foldNegations(m.FormulaOf(m.Definition(state)))))
		}
		if string(text[start:]) == name { // that rule would make it an input
			text = append(append(text, " & "...), name...)
		}
		text = append(text, end...)
	}
	for _, signal := range slices.Concat(m.Inputs, m.Externals, m.Disturbances, m.Random) {
		text = fmt.Appendf(text, "%s, %[1]s%s", spellings[signal], end)
	}
	if len(text) > source.MaxSize {
		return nil, errTooLarge(m)
	}
	if nesting(text) > syntax.MaxNesting {
		return nil, limit.Errorf("%s: .bnet has no let, and spelt out the rules would nest deeper than the limit of %d; keep the model in .bcn",
			m.Text.Name, syntax.MaxNesting)
	}
	return text, nil
}

// foldNegations returns a formula without "!!", which BoolNet refuses, and without
// "!0" and "!1", which it misreads as a whole rule when it loads with symbolic=TRUE.
func foldNegations(nodes []syntax.Node) []syntax.Node {
	var out syntax.File
	for _, n := range nodes {
		last := len(out.Nodes) - 1
		if n.Op() != syntax.Not {
			out.Nodes = append(out.Nodes, n)
			continue
		}
		switch op := out.Nodes[last].Op(); op {
		case syntax.Not:
			out.Nodes = out.Nodes[:last]
		case syntax.False, syntax.True:
			out.Nodes = out.Nodes[:last]
			out.Add(syntax.False+syntax.True-op, 0, n.Pos)
		default:
			out.Nodes = append(out.Nodes, n)
		}
	}
	return out.Nodes
}

func errTooLarge(m *resolve.Model) error {
	return limit.Errorf("%s: .bnet has no let, xor, matrix or arithmetic, and spelt out the rules would pass the limit of %s a file; keep the model in .bcn",
		m.Text.Name, limit.Bytes(source.MaxSize))
}

// rewriteRules returns a term for each state whose rule .bnet cannot hold as it
// is, and at least how many bytes they take.
func rewriteRules(m *resolve.Model, g *graph) (roots map[syntax.Symbol]ref, size int64) {
	roots = make(map[syntax.Symbol]ref)
	rewrite := func(s syntax.Statement) {
		for i, value := range g.values(s) {
			switch symbol := m.TargetsOf(s)[i].Symbol; m.Roles[symbol] {
			case resolve.Alias:
				g.aliases[symbol] = value
			case resolve.State:
				roots[symbol], size = value, size+int64(g.terms[value].size)
			}
		}
	}
	isForeign := func(n syntax.Node) bool {
		switch n.Op() {
		case syntax.Xor, syntax.Implies, syntax.Iff, syntax.ApplyMatrix:
			return true
		}
		return n.Op() == syntax.Name && m.Roles[n.Symbol()] == resolve.Alias
	}
	for _, i := range m.Aliases {
		rewrite(m.Statements[i])
	}
	for _, s := range m.Statements {
		if m.Defines(s, resolve.State) && !m.Defines(s, resolve.Alias) && slices.ContainsFunc(m.FormulaOf(s), isForeign) {
			rewrite(s)
		}
	}
	return roots, size
}

func nesting(text []byte) (deepest int) {
	depth := 0
	for _, c := range text {
		switch c {
		case '(':
			depth++
			deepest = max(deepest, depth)
		case ')':
			depth--
		}
	}
	return deepest
}
