package wave

// A Kind is the part that a signal plays.
type Kind int

// The kinds, in the order that a trace lists them. Those from Startup on are
// marks: they are no part of the model, and are 1 at the times to note.
const (
	Reference Kind = iota // a new input v of a closed loop
	External
	Disturbance
	Random
	Input
	State
	Output
	Startup          // the promise has not begun yet
	Waiver           // an output is excused
	BrokenRequest    // the references are not among those requested
	BrokenAssumption // the outside world breaks an assumption
	Violation        // a requirement is false
)

// String returns the kind's name as a JSON key, a VCD scope or an SVG class.
func (k Kind) String() string {
	return [...]string{
		"references", "externals", "disturbances", "random", "inputs", "states", "outputs",
		"startup", "waived", "requests", "assumptions", "requirements",
	}[k]
}

// IsMark reports whether signals of kind k annotate a run.
func (k Kind) IsMark() bool { return k >= Startup }

// IsFault reports whether k marks a time at which something has gone wrong.
func (k Kind) IsFault() bool { return k >= BrokenRequest }

// A Signal is one waveform. Its name may be any text.
type Signal struct {
	Name  string // for a Waiver, that of the output
	Label string // what a published model calls it, if the name is an opaque id
	Kind  Kind

	Integer   bool
	Low, High int64 // the range of an integer
}

// ID returns what the signal is called in a file that programs read.
func (s Signal) ID() string {
	if s.Kind == Waiver {
		return s.Name + "_waived"
	}
	return s.Name
}

// Caption returns what the signal is called in a figure.
func (s Signal) Caption() string {
	if s.Label != "" {
		return s.ID() + " (" + s.Label + ")"
	}
	return s.ID()
}

// share returns where a value, or a mean, lies in the signal's range, from 0 to 1.
func (s Signal) share(value float64) float64 {
	if !s.Integer {
		return value
	}
	return (value - float64(s.Low)) / max(1, float64(s.High)-float64(s.Low))
}

// scale returns share as a whole number from 0 to top. Only the ends of the range give 0 and top.
func (s Signal) scale(value float64, top int) int {
	share := s.share(value)
	if share == 0 || share == 1 {
		return int(share) * top
	}
	return max(min(int(share*float64(top)+0.5), top-1), 1)
}
