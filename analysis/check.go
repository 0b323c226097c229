package analysis

import (
	"context"
	"fmt"
	"slices"

	"bcnc/compile"
	"bcnc/internal/circuit"
	"bcnc/internal/sealed"
)

// CheckOptions configure [Check].
type CheckOptions struct {
	Options
	Definition Definition
}

// A Verdict tells whether a network is decoupled as it stands.
type Verdict struct {
	Decoupled bool
	Channels  []Channel

	// Counterexample shows, on a no, how the first failing channel fails.
	Counterexample *Counterexample

	// Pairing gives, on a no, an input for each output under which the check
	// would pass. It is nil if there is none, or if a short search could not tell.
	Pairing []int
}

// A Channel is input i with output i.
type Channel struct {
	Decoupled bool

	// Xi is the paper's Ξⁱ. Its columns are for the input true and false. Its
	// rows tell whether the output can go from true to true, from true to
	// false, from false to true, and from false to false.
	Xi [4][2]bool
}

// A Counterexample is two runs that break a definition on one channel. They
// start with the same value of its output. Either they agree on its input and
// the output ends up different, or they disagree and it ends up the same.
type Counterexample struct {
	Channel int
	Runs    [2]Run
}

// A Run is an initial state, the inputs at each step, and the value of the
// channel's output before the first step and after the last.
type Run struct {
	State         []bool
	Inputs        [][]bool
	Before, After bool
}

// Check decides whether net is decoupled, with input i paired with output i.
// It returns an error if their numbers differ.
func Check(ctx context.Context, net *compile.Network, opts CheckOptions) (*Verdict, error) {
	if opts.Definition < OneStep || opts.Definition > Trajectory {
		return nil, fmt.Errorf("unknown definition %d", opts.Definition)
	}
	if p := sealed.Open(net); len(p.Y) > 0 && len(p.U) != len(p.Y) {
		return nil, fmt.Errorf("a check pairs input i with output i, so their numbers must match (inputs: %d, outputs: %d); decouple takes any numbers", len(p.U), len(p.Y))
	}
	var verdict *Verdict
	err := run(ctx, net, opts.Options, func(s *study) {
		verdict = s.check(opts.Definition)
		if !verdict.Decoupled {
			verdict.Pairing = s.findPairing(opts.Definition)
		}
	})
	if err != nil {
		return nil, err
	}
	return verdict, nil
}

func (s *study) check(definition Definition) *Verdict {
	s.budget.Stage("checking the channels")
	verdict := &Verdict{Decoupled: true, Channels: make([]Channel, len(s.Y))}
	for i, next := range s.nextOutputs() {
		moves := s.moves(i, next, s.U[i])
		runs := s.violation(definition, i, i, moves)
		verdict.Channels[i] = Channel{Decoupled: runs == nil, Xi: moves.xi()}
		if runs != nil && verdict.Decoupled {
			verdict.Decoupled = false
			verdict.Counterexample = &Counterexample{Channel: i, Runs: s.closest(i, i, *runs)}
		}
	}
	return verdict
}

// nextOutputs returns h(f(x, u)).
func (s *study) nextOutputs() []circuit.Lit { return s.engine.Sweep(s.advance(s.Y...)) }

// noInput stands in for the input of an output that is to depend on none.
const noInput = -1

// violation returns two runs that break the definition for an output and the
// input paired with it, or nil if there are none.
func (s *study) violation(definition Definition, output, input int, m *moves) *[2]Run {
	pair := m.coupled()
	switch {
	case pair == nil && definition == OneStep:
		pair = m.unsteered()
	case pair != nil && definition == Trajectory:
		// Definition 2 implies Definition 3, so only here is there more to do.
		return s.diverge(output, input)
	}
	if pair == nil {
		return nil
	}
	var runs [2]Run
	for k, at := range pair {
		runs[k] = Run{State: at.Values(s.X), Inputs: [][]bool{at.Values(s.U)}}
	}
	return &runs
}

// play fills in the values of the output, by stepping the plain circuit.
func (s *study) play(output int, r Run) Run {
	at := circuit.Assignment{}.Set(s.X, r.State)
	r.Before = s.Circuit.Eval(at, s.Y[output])[0]
	for _, inputs := range r.Inputs {
		s.budget.Spend(int64(len(s.X)))
		at.Set(s.X, s.Circuit.Eval(at.Set(s.U, inputs), s.Next...))
	}
	r.After = s.Circuit.Eval(at, s.Y[output])[0]
	return r
}

// breaks reports whether two played runs are a counterexample.
func breaks(input int, a, b Run) bool {
	agree := input == noInput || slices.EqualFunc(a.Inputs, b.Inputs, func(u, v []bool) bool { return u[input] == v[input] })
	return a.Before == b.Before && agree == (a.After != b.After)
}

// closest replays a counterexample, with the second run made as like the first
// as it can be, so that what still differs is the cause.
func (s *study) closest(output, input int, runs [2]Run) [2]Run {
	type place struct{ row, column int } // row 0 is the state, and row t+1 the inputs at step t
	rows := func(r Run) [][]bool { return append([][]bool{r.State}, r.Inputs...) }
	first := s.play(output, runs[0])
	var differences []place
	for row, values := range rows(runs[1]) {
		for column, value := range values {
			if value != rows(first)[row][column] {
				differences = append(differences, place{row, column})
			}
		}
	}
	variant := func(places []place) Run {
		changed := rows(first)
		for row := range changed {
			changed[row] = slices.Clone(changed[row])
		}
		for _, p := range places {
			changed[p.row][p.column] = !changed[p.row][p.column]
		}
		return s.play(output, Run{State: changed[0], Inputs: changed[1:]})
	}
	second := variant(differences)
	s.must(breaks(input, first, second), "a counterexample")
	return [2]Run{first, variant(shrink(differences, func(places []place) bool {
		fewer := variant(places)
		return fewer.After == second.After && breaks(input, first, fewer)
	}))}
}
