package loosen

import (
	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// efforts bound the search.
type efforts struct {
	direct int64 // a design of the paper's kind on all states, which costs about what the no did
	region int64 // a rung of the ladder that follows on a region
	slow   int64 // a rung with a slow promise
	guess  int64 // a design with statements that may not help
	total  int64

	hurried bool // games get only a moment
}

const (
	// A design gets some 30 ms, and enough to read a large plant a few times. The search
	// gets that of ten designs, most of which take far less, and about a second at most.
	designEffort        = 1 << 18
	designEffortPerGate = 128
	designsInSearch     = 10
	mostSearchEffort    = 1 << 23

	// The games of a small machine with long timers can need a second for the one slow
	// promise that suits it. That answer is worth the wait.
	machineEffort = 1 << 24

	// These are charged for setting a design up.
	setUpEffort          = 1 << 11
	setUpEffortPerOutput = 1 << 8

	// When the paper's own job fails on a large plant, the no has taken a few milliseconds,
	// and a game that does not end as soon seldom ends at all. Following on a region is the
	// likeliest to repay more. These count in moments, of a millisecond or two.
	momentEffort          = 1 << 13
	momentEffortPerOutput = 3 << 9
	momentsForRegion      = 7
	momentsInSearch       = 10
)

func effortsFor(p *plant.Plant, asked promise.Spec) efforts {
	gates := int64(p.Circuit.Len())
	each := min(designEffort+designEffortPerGate*gates, mostSearchEffort)
	e := efforts{direct: each, region: each, slow: each, guess: each, total: min(designsInSearch*each, mostSearchEffort)}
	switch {
	case len(p.Integers) > 0 || len(p.X) <= workspace.LargePlant:
		e.region, e.slow, e.total = machineEffort, machineEffort, e.total+machineEffort
	case workspace.AsInPaper(p) && !asked.Slow():
		// The engine looks at no more outputs than these, so the others earn no effort.
		moment := momentEffort + gates + momentEffortPerOutput*int64(min(len(p.Y), len(p.U)+engine.MostSurplus))
		e.region, e.slow, e.guess, e.total, e.hurried = momentsForRegion*moment, moment, moment, min(momentsInSearch*moment, mostSearchEffort), true
	}
	return e
}
