package plant

import (
	"bcnc/internal/front/source"
	"bcnc/internal/model/circuit"
	"bcnc/internal/promise"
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

// Costs returns the bits of all preferences as one cost, the most significant first.
func (p *Plant) Costs() (bits []circuit.Lit) {
	for _, preference := range p.Prefer {
		bits = append(bits, preference.Cost...)
	}
	return bits
}

// LeavesNoChoice reports whether just one move can keep a promise, if any does. It is so
// for the paper's square plants: 2ᵖ inputs that reach 2ᵖ vectors reach each only once.
func (p *Plant) LeavesNoChoice(kind promise.Kind) bool {
	return !kind.Slow() && len(p.U) == len(p.Y) && len(p.Request)+len(p.Waived)+len(p.Integers)+len(p.Initial) == 0
}

// A Needless is an input that is constant, or is on where off would also win. Off is the
// value nearest 0.
type Needless struct {
	Input    Variable
	Value    int64
	Constant bool // it always has that value

	// OffWins tells that the input has that value wherever all of Case holds, though off
	// would do there, with the other inputs as they are.
	OffWins bool
	Case    []Setting
}

// A Setting is a value of a state, of an external, or of an output's reference.
type Setting struct {
	Range
	Value     int64
	Reference bool
}
