package explain

// Package analysis exports the types of this file, and documents each field there.

// A Cause is the kind of reason for a no.
type Cause int

// The causes.
const (
	Unreachable Cause = iota
	Unaffected
	NoRegion
	Inconsistent
	Trapped
	Unsteady
	NoStartup
)

// A Witness explains why no feedback exists.
type Witness struct {
	Cause Cause
	Obstacle
	Others []Obstacle

	Conflict []int
	Minimal  bool
	Delays   []int

	Initial, After []bool
	Signals        []string
	Race           *Race

	Run       []Step
	Loop      int
	Truncated bool
	Trap      []int

	Fixed, Free []int
	Dose        []bool
}

// A Race is an outside signal that reaches an output before any input can.
type Race struct {
	Signal        string
	Output, Steps int
	Input         string
	InputSteps    int
}

// A Step is one step of a run.
type Step struct{ State, References, Externals, Inputs, Disturbances []bool }

// An Obstacle is a state from which no allowed input gives a vector of outputs.
type Obstacle struct {
	State, Target   []bool
	States, Outputs []int
	Externals       []bool
	Outside         []int
}
