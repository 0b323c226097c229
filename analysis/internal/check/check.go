// Package check decides whether a plant is decoupled as it stands: Theorem 1 in xi.go,
// and the trajectory definition in trajectory.go.
package check

import (
	"slices"

	"bcnc/analysis/internal/workspace"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// A Verdict tells whether a plant is decoupled as it stands. Package analysis, which
// exports it, documents the fields.
type Verdict struct {
	Channels       []Channel
	Counterexample *Counterexample // nil on a yes
	Pairing        []int
}

// A Channel is the verdict on input i with output i.
type Channel struct {
	Decoupled bool
	Xi        [4][2]bool
}

type checker struct{ *workspace.Workspace }

// Decide checks a plant with as many inputs as outputs against a definition.
func Decide(w *workspace.Workspace, definition promise.Definition) *Verdict {
	k := (&checker{w}).opened()
	k.Budget.Stage("checking the channels")
	channels := k.surveyChannels()
	verdict := k.check(definition, channels)
	if verdict.Counterexample != nil {
		verdict.Pairing = k.findPairing(definition, channels)
	}
	return verdict
}

// opened returns a checker of the plant with its outside signals as further inputs.
// A code beyond a range acts there as the highest value, so that every run of it
// stands for a real one.
func (k *checker) opened() *checker {
	if len(k.E)+len(k.W)+len(k.Integers) == 0 {
		return k
	}
	p := *k.Plant
	p.Inputs, p.U = slices.Concat(p.Inputs, p.Externals, p.Disturbances), slices.Concat(p.U, p.E, p.W)
	p.Externals, p.E, p.Disturbances, p.W = nil, nil, nil, nil
	names, vars, clamp := slices.Concat(p.States, p.Inputs), slices.Concat(p.X, p.U), circuit.Substitution{}
	for _, v := range p.Variables(names) {
		within := k.inRange(v, names, vars)
		for i, b := range plant.Bits(v, vars) {
			clamp[b] = p.Circuit.Mux(within, b, circuit.Constant((v.High-v.Low)>>i&1 != 0))
		}
	}
	p.Next, p.Y = k.Engine.Substitute(clamp, p.Next...), k.Engine.Substitute(clamp, p.Y...)
	return &checker{k.On(&p)}
}

// inRange returns that v, which stands in names and in lits, has a code within its range.
func (k *checker) inRange(v plant.Variable, names []string, lits []circuit.Lit) circuit.Lit {
	return k.Circuit.AndAll(k.InRange(plant.Bits(v, names), plant.Bits(v, lits))...)
}

func (k *checker) check(definition promise.Definition, channels []channel) *Verdict {
	verdict := &Verdict{Channels: make([]Channel, len(channels))}
	for i, c := range channels {
		runs := k.violation(definition, c)
		verdict.Channels[i] = Channel{Decoupled: runs == nil, Xi: c.moves.xi()}
		if runs != nil && verdict.Counterexample == nil {
			verdict.Counterexample = &Counterexample{Channel: i, Runs: k.closest(c.output, c.input, runs())}
		}
	}
	return verdict
}

// A channel is an output with the input that is paired with it.
type channel struct {
	output, input plant.Variable
	next          []circuit.Lit // the bits of the output, one step later
	moves         *moves        // nil unless both have two values
}

// noInput stands in for the input of an output that is to depend on none.
var noInput = plant.Variable{Range: plant.Range{High: 1}, First: -1}

// inputBits returns the variables of an input, which may be noInput.
func (k *checker) inputBits(input plant.Variable) []circuit.Lit {
	if input == noInput {
		return []circuit.Lit{circuit.False}
	}
	return plant.Bits(input, k.U)
}

// A breach gives two runs that break a definition. Most are never asked for.
type breach func() [2]Run

// violation returns a breach of the definition by a channel, or nil if there is none.
func (k *checker) violation(definition promise.Definition, c channel) breach {
	coupled, unsteered := k.coupledInXi, k.unsteeredInXi
	if c.moves == nil {
		coupled, unsteered = k.coupledInCopies, k.unsteeredInCopies
	}
	runs := coupled(c)
	switch {
	case runs == nil && definition == promise.OneStep:
		return unsteered(c)
	case runs != nil && definition == promise.Trajectory:
		// Definition 2 implies Definition 3, so only here is there more to do.
		for _, y := range plant.Bits(c.output, k.Y) {
			if apart := k.diverge(y, c.input); apart != nil {
				return func() [2]Run { return *apart }
			}
		}
		return nil
	}
	return runs
}

// oneStepFrom returns the run of one step that starts at a state and input.
func (k *checker) oneStepFrom(at circuit.Assignment) Run {
	return Run{State: at.Values(k.X), Inputs: [][]bool{at.Values(k.U)}}
}
