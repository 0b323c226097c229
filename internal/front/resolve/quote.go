package resolve

import (
	"slices"

	"bcnc/internal/front/names"
	"bcnc/internal/front/syntax"
)

// mostNodesQuoted is about a line of text.
const mostNodesQuoted = 40

// Quote returns a condition or a preference for a person to read, with its constants
// and its loop's variables filled in. If a sum or the like makes that long, it
// returns the statement as it was written.
func (m *Model) Quote(s syntax.Statement) string {
	file, nodes, spell, when := m.File, m.FormulaOf(s), names.Quote, ""
	if len(nodes) > mostNodesQuoted {
		all := m.unexpanded.Statements
		if at := slices.IndexFunc(all, func(w syntax.Statement) bool { return w.Pos == s.Pos }); at >= 0 {
			if written := m.unexpanded.FormulaOf(all[at]); len(written) < len(nodes) {
				file, nodes, spell, when = m.unexpanded, written, names.Literal, m.When(s.Pass)
			}
		}
	}
	printer := syntax.Printer{File: file, Spell: func(symbol syntax.Symbol) string { return spell(file.Names[symbol]) }}
	return string(printer.Append([]byte(s.Kind.Keyword()+" "), nodes)) + when
}
