package analysis

import (
	"context"
	"fmt"

	"bcnc/analysis/internal/check"
	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/workspace"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/promise"
	"bcnc/internal/sealed"
	"bcnc/stp"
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

// A Channel is input i with output i. Both count variables, not bits.
type Channel struct {
	Decoupled bool

	// Xi is the paper's Ξⁱ. Its columns are for the input true and false. Its
	// rows tell whether the output can go from true to true, from true to
	// false, from false to true, and from false to false. It is all false unless the
	// input and the output have two values each.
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
// channel's output before the first step and after the last. The bits of the
// externals and of the disturbances follow those of the inputs.
type Run struct {
	State         []bool
	Inputs        [][]bool
	Before, After bool  // whether it is above its lowest value: for a Boolean, the value
	From, To      int64 // the same two values, as numbers
}

// Check decides whether net is decoupled, with input i paired with output i.
// It returns an error if their numbers differ. Outside signals count as further
// inputs, on which no output may depend whatever is assumed of them.
func Check(ctx context.Context, net *compile.Network, opts CheckOptions) (*Verdict, error) {
	if !promise.Definition(opts.Definition).Known() {
		return nil, fmt.Errorf("unknown definition %d", opts.Definition)
	}
	p := sealed.Open(net)
	if inputs, outputs := len(p.Variables(p.Inputs)), len(p.Variables(p.Outputs)); outputs == 0 {
		return nil, decide.ErrNoOutputs
	} else if inputs != outputs {
		return nil, fmt.Errorf("a check pairs input i with output i, so their numbers must match (inputs: %d, outputs: %d); decouple takes any numbers", inputs, outputs)
	}
	var found *check.Verdict
	err := opts.run(ctx, p, func(w *workspace.Workspace) { found = check.Decide(w, promise.Definition(opts.Definition)) })
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{Decoupled: found.Counterexample == nil, Pairing: found.Pairing}
	for _, c := range found.Channels {
		verdict.Channels = append(verdict.Channels, Channel(c))
	}
	if c := found.Counterexample; c != nil {
		verdict.Counterexample = &Counterexample{c.Channel, [2]Run{Run(c.Runs[0]), Run(c.Runs[1])}}
	}
	return verdict, nil
}

// Canonical returns the channel's part of the canonical form (Corollary 1): the
// matrix M with yᵢ' = M yᵢ uᵢ. It reports false if there is none, which is when
// the channel does not meet Definition 2, or is not two-valued.
func (c Channel) Canonical() (stp.Logical, bool) {
	columns := make([]int, 4)
	for k := range columns {
		now, input := k/2, k%2
		if !c.Xi[2*now][input] && !c.Xi[2*now+1][input] {
			now = 1 - now // the output is constant, so any entry will do
		}
		if c.Xi[2*now][input] == c.Xi[2*now+1][input] {
			return stp.Logical{}, false
		}
		columns[k] = 1 + circuit.Bit(c.Xi[2*now+1][input])
	}
	form, err := stp.Delta(2, columns...)
	return form, err == nil
}
