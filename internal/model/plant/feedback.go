package plant

import (
	"maps"

	"bcnc/internal/model/circuit"
	"bcnc/internal/promise"
)

// A Feedback is u = K(x, e, v), with its guarantee. From every state of Region,
// for every requested v and all outside signals within the assumptions, the
// promise is kept, the requirements hold, and the next state is in Region.
//
// From a state of Callable, the requirements hold, the next state is in Callable,
// and Region is at most StartupSteps steps away. Callable holds every initial state.
//
// If the plant has chance, the region and the references are reached with probability 1,
// and there is no bound. SettleSteps and StartupSteps are then 1 if there is such a wait.
type Feedback struct {
	Plant *Plant // its circuit holds every literal below

	References []string      // the name of each bit of Plant.References
	V          []circuit.Lit // their variables, which are Plant.V if the plant has that
	K          []circuit.Lit // the value of each plant input, over X, E and V

	Promise     promise.Kind
	Weak        bool          // the design is for Definition 2
	Doses       bool          // K reads V alone
	Want        []circuit.Lit // V[i], or in a weak design a function of V[i] and Y[i]
	Delays      []int         // for each output bit; all 1 under SteadyState
	SettleSteps int           // 0 under Follow

	// Region and Callable say nothing of codes beyond a range, which do not exist.
	HasRegion bool
	Region    circuit.Lit // over X; True if there is no region
	Example   []bool      // a state in Region, if there is one; an initial one, if one is in it

	StartupSteps int
	Callable     circuit.Lit // over X; Region if StartupSteps is 0

	// Moves, if the plant has preferences, is a conjunction over X, E, V and U: the winning
	// moves. From a callable state K is one of them, and none has a lower cost.
	Moves []circuit.Lit

	// Needless, if the plant has none, may give a reason to want some.
	Needless *Needless

	Hints Hints
}

// ClosedLoop returns the plant under the feedback, with v as its inputs.
func (f *Feedback) ClosedLoop() *Plant {
	loop := f.Plant.Fork()
	feed := circuit.Substitution{}.Bind(loop.U, f.K)
	if loop.V != nil { // the loop's inputs are the plant's references, so it needs new ones
		feed, loop.V = feed.Bind(loop.V, f.V), loop.Circuit.NewVars(len(f.V))
		loop.Request = loop.Circuit.Substitute(circuit.Substitution{}.Bind(f.Plant.V, loop.V), loop.Request...)
	}
	loop.SetRules(loop.Circuit.Substitute(feed, loop.Rules()...))
	loop.Prefer, loop.Rest = nil, false
	loop.Require = loop.Circuit.Substitute(feed, loop.Require...)
	loop.Integers = maps.Clone(loop.Integers)
	for _, v := range f.Plant.References() {
		if v.Integer {
			loop.Integers[f.References[v.First]] = v.Range
		}
	}
	loop.Inputs, loop.U = f.References, f.V
	return loop
}
