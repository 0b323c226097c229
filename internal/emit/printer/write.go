package printer

import (
	"slices"
	"strings"

	"bcnc/internal/emit/infix"
	"bcnc/internal/emit/readback"
	"bcnc/internal/emit/simplify"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
)

// This file turns rules into text. It drafts their integer parts, and then has package
// infix fill in all their Boolean formulas together, so that those share their lets.

// maxRepeat is the most operands of a subexpression that is written out at
// each use. A name for so little would be harder to read.
const maxRepeat = 2

// A draft is rules with all written but their Boolean formulas.
type draft struct {
	circuit   *circuit.Circuit
	blanks    []blank           // at least one for each rule, in their order
	names     []string          // of each variable of circuit, by node
	opposites map[string]string // the negations of those that are comparisons

	// images holds nodes of the cone that was lifted, as literals of circuit.
	images map[circuit.Node]circuit.Lit
}

// A blank is the place of one Boolean formula in a rule.
type blank struct {
	rule   int
	before string
	value  circuit.Lit
	role   role
	exact  bool // it ends a rule whose text has its value with no clamping, which is easier to prove
}

type role int

const (
	whole    role = iota // the formula ends its rule, which is Boolean
	selector             // it comes before a "?"
	addend               // it counts as 0 or 1 in a sum
	end                  // there is none: the text before it ends the rule
)

func (s *Scope) draft(cone *circuit.Cone, rules []Rule) *draft {
	if len(s.digits) > 0 || slices.ContainsFunc(rules, func(r Rule) bool { return r.integer != nil }) {
		return s.lift(cone, rules)
	}
	d := &draft{circuit: s.circuit, names: s.names, blanks: make([]blank, len(rules))}
	for i, rule := range rules {
		d.blanks[i] = blank{rule: i, value: rule.bits[0]}
	}
	return d
}

// write returns the rules, whose values are the roots of cone.
func (s *Scope) write(cone *circuit.Cone, rules []Rule, verbatim bool) listing {
	d, want := s.draft(cone, rules), cone
	roots := make([]circuit.Lit, len(d.blanks))
	for i, b := range d.blanks {
		roots[i] = b.value
	}
	if d.circuit != s.circuit {
		cone = d.circuit.Cone(roots...)
	}
	if size := cone.Size(); 1 < size && size <= maxSimplified && !verbatim {
		cone = simplify.Roots(d.circuit, roots...)
	}
	// twins gives the proof a hint: the wanted node for each node that is written.
	twins := make([]circuit.Node, len(cone.Gates))
	switch {
	case d.circuit == s.circuit:
		want = cone
		for n := range twins {
			twins[n] = circuit.Node(n)
		}
	default:
		original := make([]circuit.Node, d.circuit.Len())
		for n, image := range d.images {
			original[image.Node()] = max(original[image.Node()], n)
		}
		for n, source := range cone.Source {
			twins[n] = original[source]
		}
	}
	syntax := infix.Syntax{Not: "!", Iff: "<->", False: "0", True: "1", BareAnd: true, Opposites: d.opposites}
	printer := infix.NewPrinter(cone, syntax, maxRepeat, func(v circuit.Lit) string { return d.names[v.Node()] })

	for _, rule := range rules {
		s.reserve(rule.defines)
	}
	lends := func(root int) bool { return d.blanks[root].role == whole && rules[d.blanks[root].rule].defines != "" }
	written, positions := listing{want: want}, rootsOf(rules)
	var text []byte // of the integer's rule in hand
	for _, step := range printer.Steps(lends) {
		if step.Root < 0 {
			name := s.freshName()
			formula := string(printer.Write(nil, step, name))
			written.formulas = append(written.formulas, Formula{name, formula, true, "let " + name + " = "})
			written.lines = append(written.lines, readback.Line{Name: name, Text: formula, Twin: twins[step.Node]})
			continue
		}
		b := d.blanks[step.Root]
		rule, name := rules[b.rule], ""
		if lends(step.Root) {
			name = names.Quote(rule.defines)
		}
		formula := printer.Write(nil, step, name)
		switch b.role {
		case selector:
			text = append(append(text, b.before...), formula...)
			continue
		case addend:
			if strings.ContainsAny(string(formula), " !") {
				formula = slices.Concat([]byte("("), formula, []byte(")"))
			}
			text = append(append(text, b.before...), formula...)
			continue
		case end:
			formula, text = append(text, b.before...), nil
		}
		line := readback.Line{Name: rule.defines, Text: string(formula), Integer: rule.integer, Clamped: rule.clamped && !b.exact, Roots: positions[b.rule]}
		if b.role == whole {
			line.Twin = twins[step.Node]
		}
		written.formulas = append(written.formulas, Formula{Name: line.Name, Text: line.Text, head: rule.head})
		written.lines = append(written.lines, line)
	}
	return written
}
