package parser

import (
	"slices"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
)

// This file finds the cases of one node that hold at once and give different levels.
// Tools disagree on which of them counts.

// findOverlap reports whether cases of two levels can hold at once. It calls each
// case's add once, and changes it to one that repeats the same nodes.
func (n *network) findOverlap(cases []levelCase) (overlaps, isSure bool, fault *diag.Fault) {
	if !slices.ContainsFunc(cases, func(c levelCase) bool { return c.level != cases[0].level }) {
		return false, true, nil
	}
	u := unaryLevels{n, circuit.New(), make(map[syntax.Symbol]unary)}
	byLevel, start := make([]circuit.Lit, maxLevel+1), len(n.file.Nodes)
	for i, c := range cases {
		from := len(n.file.Nodes)
		if fault := c.add(); fault != nil {
			return false, false, fault
		}
		nodes := slices.Clone(n.file.Nodes[from:])
		byLevel[c.level] = u.Or(byLevel[c.level], u.condition(nodes))
		cases[i].add = func() *diag.Fault {
			n.file.Nodes = append(n.file.Nodes, nodes...)
			return checkExpansion(n.file, c.pos)
		}
	}
	n.file.Nodes = n.file.Nodes[:start]
	one, several := circuit.False, circuit.False
	for _, holds := range byLevel {
		one, several = u.Or(one, holds), u.Or(several, u.And(one, holds))
	}
	overlaps, isSure = n.canHold(u.Circuit, several)
	return overlaps, isSure, nil
}

// A unary is a level, as the conditions that it is at least 1, at least 2, and so on.
type unary []circuit.Lit

func (a unary) above(level int) circuit.Lit {
	if level < len(a) {
		return a[level]
	}
	return circuit.False
}

// unaryLevels turns conditions on the levels of nodes into gates.
type unaryLevels struct {
	network *network
	*circuit.Circuit
	levels map[syntax.Symbol]unary
}

func (u unaryLevels) condition(nodes []syntax.Node) circuit.Lit {
	file := u.network.file
	var stack []unary
	for _, node := range nodes {
		first := len(stack) - file.Arity(node)
		var value unary
		switch op, args := node.Op(), stack[first:]; op {
		case syntax.Name:
			value = u.level(node.Symbol())
		case syntax.Number: // a number beyond every level compares as the first such
			value = slices.Repeat(unary{circuit.True}, int(min(file.Numbers[node.Index()], maxLevel+1)))
		case syntax.True, syntax.False:
			value = unary{circuit.Constant(op == syntax.True)}
		case syntax.Not:
			value = unary{args[0].above(0).Not()}
		default:
			value = unary{u.binary(op, args[0], args[1])}
		}
		stack = append(stack[:first], value)
	}
	return stack[0].above(0)
}

func (u unaryLevels) level(symbol syntax.Symbol) unary {
	if u.levels[symbol] == nil {
		reached := circuit.True
		for range u.network.highest(symbol) {
			reached = u.And(reached, u.NewVar())
			u.levels[symbol] = append(u.levels[symbol], reached)
		}
	}
	return u.levels[symbol]
}

func (u unaryLevels) binary(op syntax.Op, a, b unary) circuit.Lit {
	switch op {
	case syntax.And:
		return u.And(a.above(0), b.above(0))
	case syntax.Or:
		return u.Or(a.above(0), b.above(0))
	case syntax.Implies, syntax.AtMost:
		return u.exceeds(a, b).Not()
	case syntax.AtLeast:
		return u.exceeds(b, a).Not()
	case syntax.Greater:
		return u.exceeds(a, b)
	case syntax.Less:
		return u.exceeds(b, a)
	}
	return u.Or(u.exceeds(a, b), u.exceeds(b, a)).NotIf(op == syntax.Iff || op == syntax.Equal)
}

func (u unaryLevels) exceeds(a, b unary) circuit.Lit {
	exceeds := circuit.False
	for level, above := range a {
		exceeds = u.Or(exceeds, u.And(above, b.above(level).Not()))
	}
	return exceeds
}
