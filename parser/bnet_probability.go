package parser

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// This file reads BoolNet's probabilistic networks. A node may have several rules, each
// with a probability. A random signal, such as A_rule: 1..3, picks one at each step.

// probabilitySlack is how far from 1 BoolNet lets a node's probabilities sum.
const probabilitySlack = 1e-4

// A choice is the rules of one node.
type choice struct {
	statement int // the node's rule, which stands in its place until all are read
	options   []option
	isFaulty  bool
}

type option struct {
	formula     []syntax.Node
	probability float64
	pos         source.Pos // of the probability
}

// probability reads the columns after a rule. Without any, the rule is certain.
func (r bnetReader) probability(target string) (o option, fault *diag.Fault) {
	for r.Accept(scan.Comma) {
	}
	o = option{probability: 1, pos: r.Start}
	if r.Kind.EndsLine() {
		return o, nil
	}
	if target == "" {
		return o, r.Expected("the name of a node first")
	}
	field := r.Rest()
	if end := strings.IndexAny(field, "#\n"); end >= 0 {
		field = field[:end]
	}
	field = strings.TrimRight(field, ", \t")
	var err error
	switch o.probability, err = strconv.ParseFloat(field, 64); {
	case err != nil && strings.Trim(field, "0123456789,/% ") == "":
		return o, diag.Faultf(o.pos, "a probability is a number with a decimal point, such as 0.25, but this is %s", diag.Clip(field))
	case err != nil:
		return o, r.Expected("a probability or the end of the line")
	case !(o.probability > 0 && o.probability <= 1+probabilitySlack):
		return o, diag.Faultf(o.pos, "a probability must be above 0 and at most 1, but this rule of %s has %s", diag.Clip(target), diag.Clip(field))
	}
	r.SkipLine()
	return o, nil
}

// addOption moves the formula that starts at a node of the file into a choice.
func (r bnetReader) addOption(c *choice, o option, start int) {
	o.formula, r.file.Nodes = slices.Clone(r.file.Nodes[start:]), r.file.Nodes[:start]
	c.options = append(c.options, o)
}

// finishChoices gives each node with several rules its one rule, and declares the signals.
func (r bnetReader) finishChoices() {
	var signals []syntax.Target
	namer := newNamer(r.file)
	for symbol := range syntax.Symbol(len(r.file.Names)) {
		c := r.choices[symbol]
		if c == nil || c.isFaulty {
			continue
		}
		weights, fault := r.weights(symbol, c)
		if fault != nil {
			r.diags.Add(fault)
			continue
		}
		pos := r.node(symbol).rulePos
		var signal syntax.Symbol
		if len(weights) > 1 { // else the one rule is certain, but for rounding
			signal = namer.madeUp(r.file.Names[symbol]+"_rule", pos)
			*r.node(signal) = node{hasRule: true, isState: true} // so that it does not become an input
			r.file.SetRange(signal, syntax.Range{Low: 1, High: int64(len(weights)), Pos: pos})
			r.file.SetWeights(signal, weights)
			signals = append(signals, syntax.Target{Symbol: signal, Pos: pos})
		}

		start := len(r.file.Nodes)
		for i, o := range c.options {
			if i+1 < len(c.options) {
				r.file.Add(syntax.Name, int(signal), o.pos)
				r.file.AddNumber(int64(i+1), o.pos)
				r.file.Add(syntax.Equal, 0, o.pos)
			}
			r.file.Nodes = append(r.file.Nodes, o.formula...)
		}
		for range c.options[1:] {
			r.file.Add(syntax.Choose, 0, pos)
		}
		r.file.Statements[c.statement].Formula = syntax.Span{From: int32(start), To: int32(len(r.file.Nodes))}
	}
	if len(signals) > 0 {
		slices.SortFunc(signals, func(a, b syntax.Target) int { return int(a.Pos - b.Pos) })
		s := r.file.Begin(syntax.Randoms, signals[0].Pos)
		r.file.Targets = append(r.file.Targets, signals...)
		r.file.End(s)
	}
}

// weights returns the probabilities of a node's rules, scaled so that they sum to 1.
func (r bnetReader) weights(symbol syntax.Symbol, c *choice) (weights []float64, fault *diag.Fault) {
	total := 0.0
	for _, o := range c.options {
		weights, total = append(weights, o.probability), total+o.probability
	}
	if math.Abs(total-1) > probabilitySlack {
		return nil, diag.Faultf(c.options[0].pos, "the probabilities of %s sum to %.7g over its %s, not to 1",
			r.file.Show(symbol), total, diag.Count(len(weights), "rule", "rules"))
	}
	const rounding = 1e-12 // of the sum itself, which must not turn 0.1 into 0.10000000000000002
	if math.Abs(total-1) > rounding {
		for i := range weights {
			weights[i] /= total
		}
	}
	return weights, nil
}
