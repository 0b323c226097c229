package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/internal/model/circuit"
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
	// Stranded: no way leads from the Initial state to the region, and the one miss lies outside it.
	Stranded
	// Unheld: from the state of the one miss, the outputs cannot be brought to the values that they
	// have there and kept at them. If that takes more than one step to tell, it is since
	// the plant cannot leave the set Trap, in which no state keeps them.
	Unheld
)

// A Loss is what the search knows of why no feedback exists.
type Loss struct {
	Reason  Reason
	Outputs []plant.Variable // these fail even without the others
	Misses  []engine.Miss
	Game    *Outcome
	Dose    *FailedDose
	Initial []bool
	Trap    circuit.Lit
}

func lostGame(g *Outcome) *Loss { return &Loss{Reason: LostGame, Outputs: g.Part.Outputs, Game: g} }

// missed returns the loss that misses show.
func (d *Designer) missed(reason Reason, misses ...engine.Miss) *Loss {
	var goals []int
	for _, miss := range misses {
		goals = append(goals, miss.Goals...)
	}
	slices.Sort(goals)
	loss := &Loss{Reason: reason, Misses: misses}
	for _, y := range d.OutputVars {
		if i, _ := slices.BinarySearch(goals, y.First); i < len(goals) && goals[i] < y.First+y.Width() {
			loss.Outputs = append(loss.Outputs, y)
		}
	}
	return loss
}

// Shrinks reports whether LossAmong can tell which outputs a loss does without.
func (l *Loss) Shrinks() bool {
	return l.Reason == Missed || l.Reason == NoRegion || l.Reason == LostGame
}

// LossAmong returns the loss that remains if only some outputs of an earlier one are
// asked for, or nil if they can be decoupled or that is not known.
func (d *Designer) LossAmong(earlier *Loss, outputs []plant.Variable) *Loss {
	if earlier.Game == nil {
		if len(outputs)+len(d.Require) == 0 || !earlier.Shrinks() {
			return nil
		}
		problem := d.problem(outputs)
		_, loss := d.followRegion(outputs, problem, d.Engine.Solve(problem).Misses)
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
