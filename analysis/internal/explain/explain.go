// Package explain turns what the search knows of a no into a witness: the fewest outputs
// that conflict, and a state or a run that shows it. Each is replayed on the plant's own rules.
package explain

import (
	"cmp"
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

type explainer struct{ *design.Designer }

// A lostGame is a game that the outside world wins, from which runs can be drawn.
type lostGame struct {
	*design.Outcome
	explainer *explainer
}

// Loss returns the witness of a loss. In a terse workspace it is not made short, and that
// of a game is only a state from which the game is lost.
func Loss(d *design.Designer, loss *design.Loss) *Witness {
	e, w := &explainer{d}, &Witness{Delays: d.Delays.Steps, Loop: -1}
	if loss.Reason == design.NoDose {
		noDose(w, loss)
		return w
	}
	if d.Terse && loss.Game != nil {
		w.State = (&lostGame{loss.Game, e}).failingState()
		return w
	}
	d.Budget.Stage("explaining the answer")
	loss, w.Minimal = e.smallestConflict(loss)
	w.Conflict = plant.Positions(loss.Outputs)
	switch loss.Reason {
	case design.LostGame:
		(&lostGame{loss.Game, e}).explain(w)
	case design.Unaffected:
		w.Cause, w.Obstacle = Unaffected, e.unaffected(loss.Outputs[0])
	case design.Unheld:
		w.Cause, w.Obstacle = Trapped, e.unheld(loss.Misses[0].State, loss.Trap)
		w.Conflict = w.Outputs
	case design.Stranded:
		w.Cause, w.Initial, w.Obstacle = NoStartup, loss.Initial, e.replayMiss(loss.Misses[0])
		if slices.Equal(w.Initial, w.State) {
			step, _ := e.step(circuit.Assignment{}.Set(e.X, w.State).Set(e.E, w.Externals).Set(e.Refs, w.Target))
			w.Run = []Step{step}
		}
	default:
		w.Cause = map[design.Reason]Cause{design.NoRegion: NoRegion, design.Inconsistent: Inconsistent}[loss.Reason]
		w.Obstacle = e.replayMiss(loss.Misses[0])
		for _, miss := range loss.Misses[1:] {
			w.Others = append(w.Others, e.replayMiss(miss))
		}
	}
	return w
}

// Conflict returns outputs that fail even without the others, and as few as so much effort shows.
func Conflict(d *design.Designer, loss *design.Loss, effort int64) []plant.Variable {
	loss, _ = (&explainer{d}).fewerOutputs(loss, effort)
	return loss.Outputs
}

// mostMissEffort, a few seconds, bounds the search for a miss of fewer outputs.
const mostMissEffort = 1 << 25

// smallestConflict moves to losses of ever fewer outputs, and reports whether it showed
// that none of the last can be dropped.
func (e *explainer) smallestConflict(loss *design.Loss) (smallest *design.Loss, minimal bool) {
	effort := e.ConflictEffort()
	switch {
	case !loss.Shrinks():
		return loss, len(loss.Outputs) == 1
	case loss.Game != nil && loss.Game.Settling != nil:
		effort = e.guessEffort(effort)
	case loss.Reason == design.Missed && !e.Terse:
		// Each output costs a search much like the one that found the miss.
		effort = max(e.ExplainEffort(), min(2*int64(len(loss.Outputs))*e.Budget.Spent(), mostMissEffort))
	}
	loss, outcome := e.fewerOutputs(loss, effort)
	return loss, outcome == limit.Done && e.Divisible() || loss.Game != nil && len(loss.Outputs) < 2
}

func (e *explainer) fewerOutputs(loss *design.Loss, effort int64) (*design.Loss, limit.Outcome) {
	if !loss.Shrinks() {
		return loss, limit.Done
	}
	outcome := e.Budget.Try(effort, func() {
		shrink.Minimal(loss.Outputs, func(outputs []plant.Variable) bool {
			if !slices.ContainsFunc(loss.Outputs, func(y plant.Variable) bool { return !slices.Contains(outputs, y) }) {
				return true // the last loss had already left out those that are missing
			}
			fewer := e.LossAmong(loss, outputs)
			loss = cmp.Or(fewer, loss)
			return fewer != nil
		})
	})
	return loss, outcome
}

// explain adds to w the run by which the world wins, and the signals that it needs for that.
func (g *lostGame) explain(w *Witness) {
	if g.Settling != nil {
		g.explainUnsettled(w)
	} else {
		g.explainUnfollowed(w)
	}
	e := g.explainer
	effort := min(e.ExplainEffort(), e.runEffort())
	switch { // each guess is a whole game
	case len(g.Part.Outputs) == 0:
		if effort = min(effort, e.ConflictEffort()); effort < g.Worked() {
			return
		}
	default:
		effort = e.guessEffort(effort)
	}
	e.Budget.Try(effort, func() { e.blame(w, cmp.Or(g.Part.Whole, g.Part)) })
}

// guessEffort bounds the games that try a simpler cause of a loss, by most. On a large Boolean
// network, one that has not ended within some 10 ms seldom ends in time.
func (e *explainer) guessEffort(most int64) int64 {
	if len(e.X) <= workspace.LargePlant || len(e.Integers) > 0 {
		return most
	}
	return min(most, 3<<15+e.Budget.Spent()/16)
}

// failingState returns a state outside the region, and an initial one if there are any.
func (g *lostGame) failingState() []bool {
	point := circuit.Assignment{}
	g.choose(point, g.prefer(g.And(g.States, g.Region.Not()), g.Lost), wiring.State)
	return g.wholeState(point)
}

// unaffected explains an output that nothing reaches: from any state, it cannot be
// kept from the value that it takes next.
func (e *explainer) unaffected(y plant.Variable) Obstacle {
	zero := circuit.Assignment{}.Set(e.X, make([]bool, len(e.X)))
	step, next := e.step(e.complete(zero, append(e.All(wiring.Assumption), e.Waiver(y.First).Not())))
	other := y.Low
	if y.Value(e.Circuit.Eval(next, e.Y...)) == y.Low {
		other++
	}
	y.Store(step.References, other)
	return e.replay(step, design.Demands{Outputs: []plant.Variable{y}, Requirements: e.Conditions[wiring.Requirement]}, 1)
}
