package expr

import "bcnc/internal/model/circuit"

// A Scope gives the formulas of a model their variables, by name.
type Scope struct {
	Signals    map[string]*Var // the inputs, states, externals and disturbances
	References map[string]*Var // under the names of their outputs
}

// Written is what the statements of a model say. Each formula comes with the gates
// that it was lowered to, since a plant's rules may have been replaced since then.
type Written struct {
	Rules      map[string]Rule       // by the name of the state
	Conditions map[circuit.Lit]*Expr // the assumptions and requests

	// Phrases holds every let and formula but those of requests, where names mean
	// other things. They are the words in which the model's author thinks.
	Phrases []*Expr
}

// A Rule gives a state its next value.
type Rule struct {
	Value *Expr // not yet clamped to the state's range
	Bits  []circuit.Lit
}
