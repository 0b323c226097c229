package plant

import (
	"bcnc/internal/front/source"
	"bcnc/internal/model/circuit"
)

// A Preference keeps those of the remaining winning moves that have the least
// cost. So it never leaves none, and never changes a verdict.
type Preference struct {
	// Cost is an unsigned number over X, E, U and V. Unlike the bits of a variable,
	// its most significant bit comes first. It is empty if the cost is a constant.
	Cost []circuit.Lit

	Text string     // the statement, with a loop's variables filled in: "prefer !Pump[2]"
	Pos  source.Pos // in Origins.Text; Nowhere if Rest is set

	// Rest marks the last preferences of a plant that has Rest set. There is one for
	// each input variable: it is as near 0 as it can be, and the lower value wins a tie.
	Rest bool
}

// StatedPreferences returns the preferences that were written as statements.
func (p *Plant) StatedPreferences() []Preference {
	stated := len(p.Prefer)
	for stated > 0 && p.Prefer[stated-1].Rest {
		stated--
	}
	return p.Prefer[:stated:stated]
}
