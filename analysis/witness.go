package analysis

import "bcnc/analysis/internal/explain"

// A Cause is the kind of reason for a no.
type Cause int

const (
	// Unreachable: from the witness's state, no input gives its target.
	Unreachable Cause = iota
	// Unaffected: no input ever affects the one output of the conflict.
	Unaffected
	// NoRegion: no set of states avoids all obstacles like the witness's.
	NoRegion
	// Inconsistent: every weakly decoupled behaviour runs into the witness's
	// obstacle or one of the others.
	Inconsistent
	// Trapped: while the witness's target is held, the outputs cannot be brought to
	// it from the witness's state and kept there.
	Trapped
	// Unsteady: at no state can the outputs be kept at the witness's target.
	Unsteady
	// NoStartup: from the witness's Initial, the plant cannot be brought into the
	// region. The obstacle is a state outside it: where the Run ends, if there is one.
	NoStartup
)

// A Witness explains why no feedback exists.
type Witness struct {
	Cause Cause
	Obstacle
	Others []Obstacle

	// Conflict lists outputs that cannot be decoupled even without the rest.
	// Minimal tells that none of them can be dropped; it is false if showing
	// that would have taken far longer than the answer did.
	Conflict []int
	Minimal  bool

	// Delays gives the steps after which each output is to have its target.
	Delays []int

	// Initial, if set, is an initial state from which no controller succeeds.
	Initial []bool

	// After, if set, is a request that can be met, and may leave the plant at State.
	After []bool

	// Signals names the externals and disturbances by which the outside world wins,
	// if it needs any.
	Signals []string

	// Race, if set, tells that one of them reaches an output before any input can.
	Race *Race

	// Run, if not empty, shows the no step by step. The outside world plays to win,
	// and the controller holds out for as long as it can. Under Trapped and Unsteady
	// it starts at State, and Run[Loop:] repeats for ever. Otherwise it starts at
	// Initial, and ends at State, where every input fails.
	Run  []Step
	Loop int // -1 if nothing repeats

	// Truncated tells that Run was cut short, before it came to repeat.
	Truncated bool

	// Trap lists, under Trapped, states that can never again leave their values in
	// State, and that are enough to keep the outputs from the target. It may be empty.
	Trap []int

	// Fixed and Free describe an attractor that lacks the target, where no trap alone rules
	// it out. Of the states that bear on the outputs, those in Fixed can never again leave
	// their values in State, and those in Free may.
	Fixed, Free []int

	// Dose is set if doses were asked for. None works, and the witness shows how the one
	// with these inputs fails. If Outputs is empty, each request has a dose by itself.
	Dose []bool
}

// A Race is an outside signal that reaches an output before any input can.
type Race struct {
	Signal     string
	Output     int    // a position in the list of output bits
	Steps      int    // after which the signal acts on the output
	Input      string // the first input that can, if any does
	InputSteps int    // after which it can; 0 if none ever does
}

// A Step is one step of a run. Each list has an entry for each bit.
type Step struct {
	State, References, Externals, Inputs, Disturbances []bool
}

// An Obstacle is a state from which no allowed input gives a vector of outputs.
// Its lists have an entry for each bit.
type Obstacle struct {
	State  []bool
	Target []bool

	// States and Outputs list the entries of State and Target that matter: the
	// obstacle stands whatever the others are.
	States, Outputs []int

	// Externals has the value of each external, and Outside lists those that matter.
	Externals []bool
	Outside   []int
}

// exportWitness and importWitness go between the types above and those that package explain fills in.
func exportWitness(w *explain.Witness) *Witness {
	if w == nil {
		return nil
	}
	return &Witness{
		Cause: Cause(w.Cause), Obstacle: Obstacle(w.Obstacle), Others: each(w.Others, func(o explain.Obstacle) Obstacle { return Obstacle(o) }),
		Conflict: w.Conflict, Minimal: w.Minimal, Delays: w.Delays, Initial: w.Initial, After: w.After, Signals: w.Signals, Race: (*Race)(w.Race),
		Run: each(w.Run, func(s explain.Step) Step { return Step(s) }), Loop: w.Loop, Truncated: w.Truncated, Trap: w.Trap, Fixed: w.Fixed, Free: w.Free, Dose: w.Dose,
	}
}

func importWitness(w *Witness) *explain.Witness {
	return &explain.Witness{
		Cause: explain.Cause(w.Cause), Obstacle: explain.Obstacle(w.Obstacle), Others: each(w.Others, func(o Obstacle) explain.Obstacle { return explain.Obstacle(o) }),
		Conflict: w.Conflict, Minimal: w.Minimal, Delays: w.Delays, Initial: w.Initial, After: w.After, Signals: w.Signals, Race: (*explain.Race)(w.Race),
		Run: each(w.Run, func(s Step) explain.Step { return explain.Step(s) }), Loop: w.Loop, Truncated: w.Truncated, Trap: w.Trap, Fixed: w.Fixed, Free: w.Free, Dose: w.Dose,
	}
}

// each returns the image of a list, which is nil if the list is.
func each[From, To any](list []From, image func(From) To) []To {
	if list == nil {
		return nil
	}
	images := make([]To, len(list))
	for i, item := range list {
		images[i] = image(item)
	}
	return images
}
