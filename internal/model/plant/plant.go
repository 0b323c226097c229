// Package plant holds what the stages of the compiler hand each other: a
// plant, and a feedback for it, both as names over a shared circuit.
package plant

import (
	"slices"
	"strconv"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// A Plant is x' = f(x, e, u, w), y = h(x). It does not change once it is built:
// code that adds gates works on a Fork.
//
// In each step the outside world picks the references v and the externals e,
// the controller picks the inputs u, and the world then picks the disturbances w.
//
// Every list of names or literals has an entry for each bit. Variables groups
// the bits of integers.
type Plant struct {
	Source  string // the model's file name, without its folder
	Circuit *circuit.Circuit

	Inputs, States, Outputs []string
	Externals, Disturbances []string

	U, X, E, W []circuit.Lit // the variable of each input, state, external and disturbance
	Next       []circuit.Lit // f
	Y          []circuit.Lit // h, over X

	// These lists are conjunctions, with an entry for each statement.
	Require []circuit.Lit // over X, E, U, W and V: what the controller must keep true
	Assume  []circuit.Lit // over X, E and W: what the outside world keeps true
	Request []circuit.Lit // over V: the references that can be given
	Initial []circuit.Lit // over X; it includes the zero start of each memory bit

	V      []circuit.Lit // the variable of each output's reference; nil if no statement reads one
	Waived []circuit.Lit // for each output, over E: when it is excused; nil if no output ever is

	// Prefer chooses among the winning moves, the weightiest first. With Rest, it
	// ends with a preference for each input.
	Prefer []Preference
	Rest   bool

	Random []RandomSignal // the last variables of Disturbances, in order
	Async  *Async         // nil if all states move at once

	Memory []int // the states that live in the controller, as positions in X
	Held   []int // the former inputs that are assumed never to change, likewise

	// Integers holds each integer variable, under the name of its lowest bit.
	Integers map[string]Range

	// Labels holds, by name, what a published model calls a node whose name is an opaque id.
	Labels map[string]string

	// Synonyms holds, by name, the further names of a variable, as a netlist has them.
	Synonyms map[string][]string

	// Game is the AIGER file of a SYNTCOMP game, which a solution must repeat.
	Game []byte

	Origins Origins

	// Written returns the model's formulas as expressions, over the variables in a scope.
	// It is nil if they were not kept.
	Written func(expr.Scope) expr.Written
}

// Fork returns the same plant over a circuit of its own.
func (p *Plant) Fork() *Plant {
	fork := *p
	fork.Circuit = p.Circuit.Clone()
	return &fork
}

// Waiver returns the condition on E under which output bit i is excused.
func (p *Plant) Waiver(i int) circuit.Lit {
	if p.Waived == nil {
		return circuit.False
	}
	return p.Waived[i]
}

// Requested returns Request over v, which has a literal for each output bit. It
// adds gates.
func (p *Plant) Requested(v []circuit.Lit) []circuit.Lit {
	if len(p.Request) == 0 {
		return nil
	}
	return p.Circuit.Substitute(circuit.Substitution{}.Bind(p.V, v), p.Request...)
}

// FreshNames returns prefix1, prefix2 and so on. If the plant uses one of
// them, the prefix grows by underscores until it uses none.
func (p *Plant) FreshNames(prefix string, count int) []string {
	taken := make(map[string]bool)
	for _, name := range slices.Concat(p.Inputs, p.States, p.Outputs, p.Externals, p.Disturbances) {
		if r, ok := p.Integers[name]; ok {
			name = r.Name
		}
		if len(name) > len(prefix) && name[:len(prefix)] == prefix {
			taken[name] = true
		}
	}
	names := make([]string, 0, count)
	for len(names) < count {
		if name := prefix + strconv.Itoa(len(names)+1); taken[name] {
			prefix, names = prefix+"_", names[:0]
		} else {
			names = append(names, name)
		}
	}
	return names
}
