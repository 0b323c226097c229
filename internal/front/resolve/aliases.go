package resolve

import (
	"slices"
	"strings"

	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
)

// A frame is a statement whose formula is being searched for aliases.
type frame struct {
	symbol    syntax.Symbol // the alias that led here
	statement int32
	next      int32 // the node to look at next
}

// orderAliases fills Aliases by a depth-first search, and reports cycles.
func (r *resolver) orderAliases() {
	const unseen, open, done = 0, 1, 2
	marks := make([]uint8, len(r.Statements))
	var path []frame
	enter := func(symbol syntax.Symbol, pos source.Pos) {
		switch i := r.definitions[symbol].statement; marks[i] {
		case unseen:
			marks[i], path = open, append(path, frame{symbol, i, r.Statements[i].Formula.From})
		case open:
			r.cycle(path, symbol, pos)
		}
	}
	for i, role := range r.Roles {
		if role == Alias {
			enter(syntax.Symbol(i), source.Nowhere)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			if top.next == r.Statements[top.statement].Formula.To {
				marks[top.statement], r.Aliases = done, append(r.Aliases, top.statement)
				path = path[:len(path)-1]
				continue
			}
			n, isRef := r.Nodes[top.next], syntax.IsReferenced(r.Nodes, int(top.next))
			if top.next++; n.Op() == syntax.Name && r.Roles[n.Symbol()] == Alias && !isRef {
				enter(n.Symbol(), n.Pos)
			}
		}
	}
}

// cycle reports that the end of path reads, at pos, a symbol that is on it.
func (r *resolver) cycle(path []frame, symbol syntax.Symbol, pos source.Pos) {
	if !r.shouldReport(pos) {
		return
	}
	const maxShown = 6
	first := slices.IndexFunc(path, func(f frame) bool { return f.statement == r.definitions[symbol].statement })
	steps := []string{r.Show(symbol)}
	for i, f := range path[first+1:] {
		if i == maxShown {
			steps = append(steps, "...")
			break
		}
		steps = append(steps, r.Show(f.symbol))
	}
	r.diags.Errorf(pos, "%s is defined in terms of itself, in the cycle %s -> %[1]s; only a state, whose rule has a prime, can be",
		r.Show(symbol), strings.Join(steps, " -> "))
}
