package analysis

import (
	"cmp"
	"context"
	"slices"

	"bcnc/analysis/internal/actuate"
	"bcnc/analysis/internal/decide"
	"bcnc/compile"
	"bcnc/internal/sealed"
)

// An Actuator is a new control on a state, which keeps its rule.
type Actuator struct {
	State string
	Value bool // false for an inhibitor, which can hold the state low; true for an activator
}

// An ActuatorSet is a choice of actuators for which a controller has been designed and
// proved. The numbers are those of its [Design].
type ActuatorSet struct {
	Actuators                 []Actuator
	SettleSteps, StartupSteps int
	Delays                    []int
	AlmostSurely              bool

	// Dose tells whether the set also works as steady doses, with no feedback. It is nil
	// unless SteadyState was asked for without a region, or if that took too long to decide.
	Dose *bool
}

// ActuatorOptions configure [Actuators].
type ActuatorOptions struct {
	DecoupleOptions

	// Candidates names the states to consider, less those in Exclude. The default is all
	// but the outputs, memory and held inputs.
	Candidates, Exclude        []string
	NoInhibitors, NoActivators bool

	// Max is the most actuators in a set; zero means 3. First, if not zero, ends the
	// search after so many sets.
	Max, First int

	// Found, if set, is given each set as it is found, the smallest first.
	Found func(ActuatorSet)
}

// An ActuatorSearch is what [Actuators] found.
type ActuatorSearch struct {
	Sets      []ActuatorSet
	Undecided [][]Actuator // sets that took too long to decide

	Complete bool // every set was decided
	Hopeless bool // even all candidates together fail
}

// Actuators lists each set of actuators under which [Decouple] gives net a yes, while
// no smaller part of it does. The inputs of net stay controls; to hold them, compile it
// with HoldInputs. If a limit is reached, the sets found so far come with the error.
func Actuators(ctx context.Context, net *compile.Network, opts ActuatorOptions) (*ActuatorSearch, error) {
	means, err := opts.means()
	if err != nil {
		return nil, err
	}
	var sets []ActuatorSet
	result, err := actuate.Find(ctx, sealed.Open(net), actuate.Options{
		Asked: opts.asked(), Candidates: opts.Candidates, Exclude: opts.Exclude,
		NoInhibitors: opts.NoInhibitors, NoActivators: opts.NoActivators, Max: opts.Max, First: opts.First,
		Found: func(fit actuate.Fit) {
			d := exportDesign(&decide.Verdict{Feedback: fit.Feedback})
			if sets = append(sets, ActuatorSet{exportActuators(fit.Actuators), d.SettleSteps, d.StartupSteps, d.Delays, d.AlmostSurely, fit.Dose}); opts.Found != nil {
				opts.Found(sets[len(sets)-1])
			}
		},
	}, means)
	if result == nil {
		return nil, err
	}
	slices.SortFunc(sets, func(a, b ActuatorSet) int {
		return cmp.Or(len(a.Actuators)-len(b.Actuators), slices.CompareFunc(a.Actuators, b.Actuators, func(a, b Actuator) int {
			return actuate.Compare(actuate.Actuator(a), actuate.Actuator(b))
		}))
	})
	return &ActuatorSearch{sets, each(result.Undecided, exportActuators), result.Complete, result.Hopeless}, err
}

func exportActuators(actuators []actuate.Actuator) []Actuator {
	return each(actuators, func(a actuate.Actuator) Actuator { return Actuator(a) })
}
