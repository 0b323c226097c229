package game

import (
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/portfolio"
)

// This file is the order of variables for the methods that leap along timers. With the bits
// of like weight together, a sum or a comparison needs a few nodes for each bit.

const (
	// TimerBits is the width from which an integer is interleaved with the others. Narrower
	// ones stand above them with the Booleans, and are part of the mode.
	TimerBits = 5
	// Each timer that is interleaved makes the diagrams some three times as large.
	mostTimers = 8
	// A leap may cost what a small round would for each value of the widest timer.
	effortPerValue, mostValueBits = 1 << 12, 12
)

// widestTimer returns the bits of the widest timer that is a state. It is 0 if there is
// none, or if there are too many to interleave.
func (g Game) widestTimer() (width int) {
	for _, bits := range g.Timers {
		if _, isState := g.Rules[bits[0]]; isState && len(g.Timers) <= mostTimers {
			width = max(width, len(bits))
		}
	}
	return width
}

// effortFor returns what a leap along a timer of so many bits is worth.
func effortFor(bits int) int64 { return effortPerValue << min(bits, mostValueBits) }

// takeBack copies a set from a manager in which the timers are interleaved. One that compares
// them is only small that way, and a then changes to that order. One that tests them apart
// is smaller without, and so is a controller that is read off it.
func (a *Arena) takeBack(from *bdd.Manager, set bdd.Ref) (own bdd.Ref) {
	const setup, perNode, slack = 1 << 12, 32, 2
	size := from.Size(set)
	copied := a.budget.Try(setup+perNode*int64(size), func() { own = a.Import(from, set, a.Var) })
	if copied == limit.Done && a.Size(own) <= slack*size {
		return own
	}
	a.Arrange(portfolio.Ordering(from.Order()).Of(a.Order()))
	a.Trust(bdd.Tuned)
	return a.Import(from, set, a.Var)
}
