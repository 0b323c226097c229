package printer

import (
	"fmt"
	"math"

	"bcnc/internal/bug"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file serves callers that cannot return an error.

// FeedbackOrGates returns all of [Feedback]. If that is too hard to prove, or fails its
// proof, it returns the gates of f instead.
func FeedbackOrGates(f *plant.Feedback) []string {
	lines, ok := func() (lines []string, ok bool) {
		defer bug.Catch(new(error))
		return Feedback(f, math.MaxInt)
	}()
	if !ok {
		return gates(f)
	}
	return lines
}

// gates returns f with a let for each gate. It simplifies nothing and uses no other
// printer, so there is no rewriting to prove.
func gates(f *plant.Feedback) (lines []string) {
	s, rules := FeedbackScope(f), feedbackRules(f)
	cone := s.cone(rules)
	names := make([]string, len(cone.Gates))
	operand := func(l circuit.Lit) string {
		switch {
		case l.IsConstant():
			return fmt.Sprint(circuit.Bit(l == circuit.True))
		case l.Negated():
			return "!" + names[l.Node()]
		}
		return names[l.Node()]
	}
	let := func(n int, formula string) {
		names[n] = s.freshName()
		lines = append(lines, "let "+names[n]+" = "+formula)
	}
	for n, g := range cone.Gates {
		switch d, isDigit := s.digits[cone.Source[n]]; {
		case isDigit:
			let(n, fmt.Sprintf("(%s%s) / %d %% 2 == 1", d.spelling, signed(-d.Low), int64(1)<<d.position))
		case g.Op == circuit.Var:
			names[n] = s.names[cone.Source[n]]
		case g.Op == circuit.And:
			let(n, operand(g.A)+" & "+operand(g.B))
		case g.Op == circuit.Xor:
			let(n, operand(g.A)+" ^ "+operand(g.B))
		}
	}
	for i, roots := range rootsOf(rules) {
		value := operand(cone.Roots[roots[0]])
		if integer := rules[i].integer; integer != nil {
			value = fmt.Sprint(integer.Low)
			for k, root := range roots {
				value += fmt.Sprintf(" + %d * (%s)", int64(1)<<k, operand(cone.Roots[root]))
			}
		}
		lines = append(lines, rules[i].head+value)
	}
	return lines
}
