package game

import (
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
)

// This file lets a countdown take turns with the plain layers of an attractor. Most
// attractors end within a few layers, and some long ones follow no pattern, so neither
// method can be chosen in advance.

const (
	// firstTurn is the number of layers from which an attractor counts as long.
	firstTurn = 8
	// A turn may cost so many times what the layers have, if they have far to go.
	mostLead = 32
	// The count starts with spareBits more than the widest timer has, and gains as many
	// whenever it runs out. An int must hold it.
	spareBits, mostCountBits = 4, 62
)

// turns gives a countdown its turn whenever the layers have doubled.
type turns struct {
	*Arena
	duty           Duty
	target, within bdd.Ref

	at        int   // the layers that call for the next turn
	since     int64 // the effort at the end of the last
	timerBits int   // of the widest timer; 0 if there are to be no turns
	width     int   // of the count
	countdown *countdown
}

func (a *Arena) newTurns(duty Duty, target, within bdd.Ref) *turns {
	t := &turns{Arena: a, duty: duty, target: target, within: within, at: firstTurn, since: a.budget.Spent()}
	if len(a.Random) > 0 || a.Enumerate {
		return t
	}
	t.timerBits = min(a.widestTimer(), mostCountBits-spareBits)
	if t.width = t.timerBits + spareBits; a.solved != nil {
		a.solved.charge(a.budget)
		t.at, t.width, t.countdown = 0, len(a.solved.count), a.solved.narrowed(a, duty, target, within)
	}
	return t
}

// take returns the solved countdown, if it is its turn after so many layers and that is enough.
func (t *turns) take(layers int) (solved *countdown) {
	if t.timerBits == 0 || layers < t.at {
		return nil
	}
	lead := min(max(int64(1)<<t.timerBits/int64(layers), 1), mostLead)
	outcome := t.budget.Try(effortFor(t.timerBits)+lead*(t.budget.Spent()-t.since), func() {
		for ; t.width <= mostCountBits; t.countdown, t.width = nil, t.width+spareBits {
			if t.countdown == nil {
				t.countdown = t.newCountdown(t.duty, t.target, t.within, t.width)
			}
			if t.countdown.solve() {
				solved, t.solved = t.countdown, t.countdown
				t.budget.Answered("extrapolated layers")
				return
			}
		}
	})
	if outcome == limit.OutOfMemory {
		t.timerBits, t.countdown = 0, nil
	}
	t.at, t.since = 2*layers, t.budget.Spent()
	return solved
}
