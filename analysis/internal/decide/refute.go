package decide

import (
	"math/big"
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/explain"
	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/bug"
	"bcnc/internal/limit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
	"bcnc/internal/proof"
)

// The check of a no may take one part in searchShare of the effort of the search, and a
// few milliseconds besides. On a small game the two together may take some tenths of a
// second: a wrong search may give up early, and the checker needs the time to win.
const (
	searchShare     = 8
	leastEffort     = 1 << 15
	smallGame       = 96
	smallGameEffort = 1 << 21

	// The checker builds every rule, even where the search found its miss without them.
	effortPerGate = 16

	// Under follow the checker takes every step of the fixed point again. Even with the order
	// given, that costs more than one part in replayShare of the search's steps on diagrams.
	replayShare = 3
)

// refute returns the no of a loss, once the checker has confirmed it or has run out of steps.
func refute(d *design.Designer, p *plant.Plant, asked promise.Spec, loss *design.Loss) *Verdict {
	// A terse no only steers a wider search, and the checker does not search for doses.
	if d.Terse || asked.Doses {
		return &Verdict{Witness: explain.Loss(d, loss)}
	}
	v, effort := new(Verdict), leastEffort+d.Budget.Spent()/searchShare
	ample := max(effort, smallGameEffort-d.Budget.Spent())
	confirms := func(effort int64, certificate func() proof.Certificate) bool {
		d.Budget.Stage("checking the answer")
		return d.Budget.Try(effort, func() {
			if err := proof.Refute(d.Budget, p, asked, certificate()); err != nil {
				d.Budget.Fail(bug.Errorf("the no failed its check: %w", err))
			}
		}) == limit.Done
	}
	// A game is checked first, since its witness is drawn from sets that must be right.
	if loss.Game != nil {
		if len(loss.Game.Part.Vars) <= smallGame {
			effort = ample
		}
		if loss.Game.Settling != nil || loss.Game.Worked() < replayShare*effort {
			v.Checked = confirms(effort, func() proof.Certificate { return d.Certificate(loss) })
		}
		v.Witness = explain.Loss(d, loss)
		return v
	}

	// Any other no is checked as the user gets it, with its fewest outputs.
	v.Witness = explain.Loss(d, loss)
	cert := d.Certificate(loss)
	cert.Outputs = v.Witness.Conflict
	effort += effortPerGate * int64(p.Circuit.Len())
	switch {
	case loss.Reason == design.Missed && workspace.AsInPaper(p) || loss.Reason == design.Inconsistent:
		for _, o := range slices.Concat([]explain.Obstacle{v.Witness.Obstacle}, v.Witness.Others) {
			cert.Obstacles = append(cert.Obstacles, proof.Obstacle{State: o.State, Target: o.Target, Outputs: o.Outputs})
		}
		effort += d.Budget.Spent() // at one state, this is much less than the search
	case len(p.X) <= workspace.LargePlant:
		effort = ample
	}
	v.Checked = confirms(effort, func() proof.Certificate { return cert })
	return v
}

// countRegion returns the states of the region of a proved feedback. The checker counts them
// too, unless its one method takes far longer than the best of the engine's.
func countRegion(w *workspace.Workspace, f *plant.Feedback) *big.Int {
	const share = 4
	start := w.Budget.Spent()
	states := w.Engine.Count(w.Engine.SetOf(append(w.All(wiring.StateRange), f.Region)), len(f.Plant.X))
	w.Budget.Try(leastEffort+share*(w.Budget.Spent()-start), func() {
		if err := proof.CheckCount(w.Budget, f, states); err != nil {
			w.Budget.Fail(bug.Errorf("the controller failed its proof: %w", err))
		}
	})
	return states
}
