package resolve

import "bcnc/internal/front/syntax"

// A Role is what a name stands for.
type Role uint8

// The roles. Being an output is none of them: an output is a state or an alias.
const (
	Unknown Role = iota
	Input
	External
	Disturbance
	Random
	State
	Held  // an input that was not chosen, and so is a state that keeps its value
	Alias // a let, or a name with an unprimed rule
)

// IsSignal reports whether the controller or the outside world gives such a name its value.
func (r Role) IsSignal() bool { return Input <= r && r <= Random }

// String returns the role as a message calls it.
func (r Role) String() string {
	return [...]string{"name", "input", "external", "disturbance", "random signal", "state", "held input", "let or output"}[r]
}

func (r Role) withArticle() string {
	if r == Input || r == External {
		return "an " + r.String()
	}
	return "a " + r.String()
}

// signalRole returns the role that a statement of the kind declares, or Unknown.
func signalRole(kind syntax.Kind) Role {
	switch kind {
	case syntax.Inputs:
		return Input
	case syntax.Externals:
		return External
	case syntax.Disturbances:
		return Disturbance
	case syntax.Randoms:
		return Random
	}
	return Unknown
}

// signals returns the list of the signals that have a role.
func (m *Model) signals(role Role) *[]syntax.Symbol {
	return [...]*[]syntax.Symbol{Input: &m.Inputs, External: &m.Externals, Disturbance: &m.Disturbances, Random: &m.Random}[role]
}
