// Package design searches for a feedback that keeps a promise. There is one path:
//
//  1. Find the delays, if the promise has any (delay.go).
//  2. Ask Theorem 3 whether one step reaches every reference from every state (track.go).
//  3. If not, find a region: by rounds of that question (region.go, rounds.go), or by
//     games (games.go). Either then plans the start-up.
//  4. Choose among the winning moves (prefer.go), and state the guarantee (feedback.go).
//
// Nothing here is trusted. A feedback goes to the checker, and a loss is replayed.
package design

import (
	"cmp"

	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// A Designer searches for a feedback for one plant and one promise.
type Designer struct {
	*workspace.Workspace
	Asked  promise.Spec
	Delays Delays

	Partial bool // a region will do
	largest bool // it must be the largest; else any with the fewest start-up steps will do

	// VerdictOnly lets a feedback come without K, if a long exhaustive search has shown
	// that there is one and building it would take longer still.
	VerdictOnly bool

	divisible *bool // what Divisible has found
	known     *findings
}

// New returns a designer, with delays of one step.
func New(w *workspace.Workspace, asked promise.Spec) *Designer {
	d := &Designer{Workspace: w, Asked: asked, Partial: asked.Region || len(w.Initial) > 0, largest: asked.Region || len(w.Prefer) > 0}
	d.Delays, d.known = d.oneStep(), &findings{compact: map[int]circuit.Lit{}}
	return d
}

// Design returns a feedback, or why there is none. An error is a limit that was reached.
func (d *Designer) Design() (*plant.Feedback, *Loss, error) {
	switch d.Asked.Definition {
	case promise.Weak:
		f, loss := d.weak()
		return f, loss, nil
	case promise.Trajectory:
		f, err := d.trajectory()
		return f, nil, err
	}
	if d.Asked.Doses {
		f, loss := d.solveByDoses()
		return f, loss, nil
	}
	return d.delayed()
}

// delayed finds the delays that are allowed, and has the outputs track their references.
func (d *Designer) delayed() (*plant.Feedback, *Loss, error) {
	if d.Asked.AllowsDelays() {
		if loss, err := d.FindDelays(); loss != nil || err != nil {
			return nil, loss, err
		}
	}
	if f := d.followWhenPicked(); f != nil {
		return f, nil, nil
	}
	f, loss := d.track()
	return f, loss, nil
}

// trajectory stands in for Proposition 3, which is false. Both designs that it tries
// meet Definition 3. Their failure is not a no, since a feedback that ignores v always
// meets it.
func (d *Designer) trajectory() (*plant.Feedback, error) {
	f, _, tooLate := d.delayed()
	if f != nil {
		return f, nil
	}
	failure := "the design with delays fails on every region, and the weak design takes no region or requirement; Options.Delay with Options.Region shows why"
	if what := BeyondWeak(d.Plant); what != "" {
		failure = "the design with delays fails, and the weak design does not take " + what + "; Options.Delay shows why"
	} else if !d.Asked.Region {
		if f, _ := d.weak(); f != nil {
			return f, nil
		}
		failure = "neither the design with delays nor the weak design works; Options.Delay and Options.Definition Weak show why"
	}
	return nil, cmp.Or(tooLate, limit.Errorf("%s. No exact design for the trajectory definition is known, so the answer is undecided", failure))
}
