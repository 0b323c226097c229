package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/internal/model/plant"
)

// A Reason is the way in which a design failed.
type Reason int

const (
	// Missed: from the state of the one miss, no input gives its targets.
	Missed Reason = iota
	// NoRegion: misses like the one given leave no state.
	NoRegion
	// Unaffected: nothing ever affects the one output.
	Unaffected
	// Inconsistent: every weakly decoupled behaviour runs into one of the misses.
	Inconsistent
	// LostGame: the outside world wins the game.
	LostGame
	// NoDose: no inputs that read only the references will do.
	NoDose
)

// A Loss is what the search knows of why no feedback exists.
type Loss struct {
	Reason  Reason
	Outputs []plant.Variable // these fail even without the others
	Misses  []engine.Miss
	Game    *Outcome
	Dose    *FailedDose
}

func lostGame(g *Outcome) *Loss { return &Loss{Reason: LostGame, Outputs: g.Part.Outputs, Game: g} }

// missed returns the loss that misses show. The plant's outputs are Boolean.
func (d *Designer) missed(reason Reason, misses ...engine.Miss) *Loss {
	var goals []int
	for _, miss := range misses {
		goals = append(goals, miss.Goals...)
	}
	slices.Sort(goals)
	loss := &Loss{Reason: reason, Misses: misses}
	for _, i := range slices.Compact(goals) {
		loss.Outputs = append(loss.Outputs, d.OutputVars[i])
	}
	return loss
}

// LossAmong returns the loss that remains if only some outputs of an earlier one are
// asked for, or nil if they can be decoupled or that is not known.
func (d *Designer) LossAmong(earlier *Loss, outputs []plant.Variable) *Loss {
	if earlier.Game == nil {
		if len(outputs)+len(d.Require) == 0 {
			return nil
		}
		_, _, loss := d.solveByRounds(outputs)
		return loss
	}
	fewer := Demands{outputs, earlier.Game.Part.Requirements}
	if len(outputs)+len(fewer.Requirements) == 0 || !d.Divisible() {
		return nil
	}
	if g := d.Decide(d.Part(fewer)); !g.Won {
		return lostGame(g)
	}
	return nil
}
