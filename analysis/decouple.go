package analysis

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"bcnc/analysis/internal/decide"
	"bcnc/compile"
	"bcnc/internal/promise"
	"bcnc/internal/sealed"
)

// DefaultMaxDelay is the longest delay that is looked for, unless told otherwise.
const DefaultMaxDelay = 64

// A Promise is what a feedback does for each output that is not waived.
type Promise int

const (
	// Follow: the output copies its reference after a fixed delay.
	Follow Promise = iota
	// Settle: as SteadyState, and an output that has arrived stays put while its
	// own reference does.
	Settle
	// SteadyState: once the references have been held for some steps, the outputs
	// equal them, and stay so while they are held.
	SteadyState
)

// DecoupleOptions configure [Decouple].
type DecoupleOptions struct {
	Options

	// Definition is what the closed loop must meet. Trajectory tries the design
	// with delays and then the weak one, and is undecided if both fail.
	Definition Definition

	// Delay lets each output follow its new input after as many steps as the
	// plant's inputs take to reach it, up to MaxDelay (zero means DefaultMaxDelay).
	Delay    bool
	MaxDelay int

	// Region asks for a feedback that works on the largest set of states that
	// it can also keep the plant in. A model with a requirement or an initial
	// condition implies it.
	Region bool

	// VerdictOnly lets a yes come without a Controller when a long exhaustive
	// search has proved it, and building one would take longer still.
	VerdictOnly bool

	// Promise is Follow unless set. The others take neither Delay nor another Definition.
	Promise Promise

	// Doses lets the inputs depend on the references alone, so that no sensor is read. It
	// goes with SteadyState, and without Region. The promise must hold from every state or,
	// if there are initial states, from every state that can be reached from them.
	Doses bool
}

// A Design tells whether a state feedback can decouple a network.
type Design struct {
	Decouplable bool

	// These are set on a yes.
	Controller *Controller
	Delays     []int   // for each output bit, the steps by which it follows its new input
	Region     *Region // if one was asked for

	// Weak tells that the design is for Definition 2. Steered then counts the
	// pairs of an output and a value that it takes from which v steers it.
	Weak    bool
	Steered int

	// Witness explains a no.
	Witness *Witness

	// SettleSteps is the most steps that the outputs take under Settle and
	// SteadyState, which have no Delays. StartupSteps is the most steps from an
	// initial state to the region, where the promise starts.
	SettleSteps, StartupSteps int

	// AlmostSurely stands for those two if the network has a random signal or is
	// asynchronous. The outputs and the start-up then arrive with probability 1, after
	// no bounded number of steps.
	AlmostSurely bool

	// Proof tells how the answer was proved.
	Proof Proof
}

// A Proof is the ground on which an answer stands.
type Proof string

const (
	// Checked: a checker that shares no reasoning with the search has proved the
	// controller, or that there is none, from the plant's own rules.
	Checked Proof = "checked"
	// Enumerated: a search of every state found an input for every output vector,
	// and no controller was built.
	Enumerated Proof = "enumerated"
	// Searched: the no rests on the search, since checking it would have taken too long.
	Searched Proof = "searched"
)

// A Region is the set of states on which a controller keeps its guarantee.
type Region struct {
	States  *big.Int // how many it holds
	Example []bool   // one of them
}

// Decouple decides whether a state feedback u = K(x, v) can give each output of
// net a new input of its own, and designs one if so.
func Decouple(ctx context.Context, net *compile.Network, opts DecoupleOptions) (*Design, error) {
	means, err := opts.means()
	if err != nil {
		return nil, err
	}
	v, err := decide.Run(ctx, sealed.Open(net), opts.asked(), means, opts.VerdictOnly)
	if err != nil {
		return nil, err
	}
	d := exportDesign(v)
	d.Weak = d.Weak || opts.Definition == Weak
	return d, nil
}

// asked returns what opts ask of a feedback.
func (opts DecoupleOptions) asked() promise.Spec {
	return promise.Spec{
		Kind: promise.Kind(opts.Promise), Definition: promise.Definition(opts.Definition),
		Delay: opts.Delay, MaxDelay: cmp.Or(opts.MaxDelay, DefaultMaxDelay), Region: opts.Region, Doses: opts.Doses,
	}
}

// exportDesign takes every figure of a yes from the feedback that was proved.
func exportDesign(v *decide.Verdict) *Design {
	f := v.Feedback
	if f == nil {
		d := &Design{Witness: exportWitness(v.Witness), Proof: Searched}
		if v.Checked {
			d.Proof = Checked
		}
		return d
	}
	d := &Design{Decouplable: true, Weak: f.Weak, Steered: v.Steered, SettleSteps: f.SettleSteps, StartupSteps: f.StartupSteps, Proof: Enumerated}
	if f.Plant.Chance() {
		d.SettleSteps, d.StartupSteps, d.AlmostSurely = 0, 0, f.Promise.Slow() || len(f.Plant.Initial) > 0
	}
	if !f.Promise.Slow() {
		d.Delays = slices.Clone(f.Delays)
	}
	if f.HasRegion {
		d.Region = &Region{v.RegionStates, slices.Clone(f.Example)}
	}
	if f.K != nil {
		d.Controller, d.Proof = new(Controller(sealed.New(f))), Checked
	}
	return d
}
