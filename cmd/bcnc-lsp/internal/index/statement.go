package index

import (
	"cmp"
	"slices"

	"bcnc/internal/front/scan"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A statement is a run of tokens, and the targets among them.
type statement struct {
	kind        syntax.Kind
	first, last int // tokens
	targets     []syntax.Target
}

// findStatements returns the statements of the tree, and those that the reader gave
// up on after their first targets, in order.
func findStatements(file *syntax.File, tokens []token) (all []statement) {
	at := func(pos source.Pos) int {
		i, _ := slices.BinarySearchFunc(tokens, pos, func(t token, pos source.Pos) int { return cmp.Compare(t.start, pos) })
		return min(i, len(tokens)-1)
	}
	known := make(map[source.Pos]bool, len(file.Targets))
	for _, s := range file.Statements {
		reach := s.Pos
		for _, t := range file.TargetsOf(s) {
			known[t.Pos], reach = true, t.Pos
		}
		for _, n := range file.FormulaOf(s) {
			reach = max(reach, n.Pos)
		}
		all = append(all, statement{s.Kind, at(s.Pos), at(reach), file.TargetsOf(s)})
	}
	for _, t := range file.Targets {
		if known[t.Pos] {
			continue
		}
		known[t.Pos] = true
		first := at(t.Pos)
		for first > 0 && (tokens[first-1].kind == scan.Comma || !startsStatement(tokens[first-1], tokens[first].opensLine)) {
			if first--; len(all) > 0 && first == all[len(all)-1].last { // a further target of the same statement
				first = all[len(all)-1].first
				break
			}
		}
		if n := len(all) - 1; n >= 0 && all[n].first == first {
			all[n].last, all[n].targets = at(t.Pos), append(slices.Clip(all[n].targets), t)
		} else {
			all = append(all, statement{syntax.KindOf(tokens[first].keyword), first, at(t.Pos), []syntax.Target{t}})
		}
	}
	slices.SortStableFunc(all, func(a, b statement) int { return cmp.Compare(a.first, b.first) })
	for i := range all {
		end := len(tokens)
		if i+1 < len(all) {
			end = all[i+1].first
		}
		all[i].finish(tokens[:max(end, all[i].last+1)])
	}
	return all
}

// finish takes in the rest of the last line of s, and whatever closes its brackets.
func (s *statement) finish(tokens []token) {
	depth := 0
	for i := s.first; i < len(tokens); i++ {
		if t := tokens[i]; i > s.last && (t.kind == scan.Semicolon || t.kind == scan.LBrace || t.opensLine && depth <= 0) {
			return
		}
		s.last, depth = max(s.last, i), depth+nesting(tokens[i].kind)
	}
}

// nesting returns how a token changes the depth of brackets.
func nesting(kind scan.Kind) int {
	switch kind {
	case scan.LParen, scan.LBracket:
		return 1
	case scan.RParen, scan.RBracket:
		return -1
	}
	return 0
}
