// Package promise describes what is asked of a feedback. The design, its proof and
// its reports all read this one description, and ask it questions in place of
// comparing kinds.
package promise

// A Kind is what a feedback does for each output that is not waived.
type Kind int

const (
	// Follow: the output copies its reference after a fixed delay.
	Follow Kind = iota
	// Settle: as SteadyState, and an output that has arrived stays put while its own
	// reference does. It has arrived when it is bound to have its reference one step
	// before its delay is up.
	Settle
	// SteadyState: once the references and the set of waived outputs have been held
	// for long enough, y = v, and that lasts while they are held.
	SteadyState
)

// Known reports whether k is one of the kinds.
func (k Kind) Known() bool { return Follow <= k && k <= SteadyState }

// Slow reports whether the outputs get time to reach references that are held.
func (k Kind) Slow() bool { return k != Follow }

// StaysPut reports whether a slow output, once it has arrived, must stay while others move.
func (k Kind) StaysPut() bool { return k == Settle }

// BindsEachStep reports whether every step owes the outputs something, and not only
// the run as a whole.
func (k Kind) BindsEachStep() bool { return k != SteadyState }

func (k Kind) String() string { return [...]string{"follow", "settle", "steady-state"}[k] }

// A Definition is one of the paper's three meanings of "decoupled".
type Definition int

// The definitions, the strictest first.
const (
	OneStep Definition = iota
	Weak
	Trajectory
)

// Known reports whether d is one of the definitions.
func (d Definition) Known() bool { return OneStep <= d && d <= Trajectory }

// A Spec is all that a caller asks of a feedback, beyond what the model says.
type Spec struct {
	Kind       Kind
	Definition Definition

	Delay    bool // under Follow, an output may take as long as the inputs need to reach it
	MaxDelay int

	// Region asks for the largest set of states on which the promise can be kept.
	Region bool

	// Doses lets the inputs read the references alone. The promise must then hold from
	// every state, or from the initial states on if there are any.
	Doses bool
}

// Slow reports whether the kind is.
func (s Spec) Slow() bool { return s.Kind.Slow() }

// AllowsDelays reports whether an output's delay may be more than one step.
func (s Spec) AllowsDelays() bool { return s.Delay || s.Kind.StaysPut() || s.Definition == Trajectory }

// AllowsWeak reports whether a feedback may leave an output unsteered.
func (s Spec) AllowsWeak() bool { return s.Definition != OneStep }
