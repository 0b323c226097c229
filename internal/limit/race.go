package limit

import (
	"math"
	"sync"
	"sync/atomic"
	"time"

	"bcnc/internal/bug"
)

// The first entrant has a head start, in effort and in about the same time, so that an
// easy question never wakes the others. Only the effort can decide a race.
const (
	headStart     = 4 * pollEvery
	headStartTime = 10 * time.Millisecond
)

// A lane is one entrant's place in a race.
type lane struct {
	best            *atomic.Int64 // the least score of an entrant that has answered
	number, entries int64
	outer           *lane // races may nest
}

// score ranks an entrant by its effort, and then by its number.
func (l *lane) score(spent int64) int64 { return spent*l.entries + l.number }

// overtaken is the panic that stops an entrant which can no longer win.
type overtaken struct{}

// check unwinds an entrant that has spent more than one that has answered.
func (l *lane) check(spent int64) {
	for ; l != nil; l = l.outer {
		if l.score(spent) > l.best.Load() {
			panic(overtaken{})
		}
	}
}

// Race runs the entrants at once, each on a goroutine with a budget of its own, and
// returns the number of the one that answers with the least effort. So the winner is
// the same on any number of cores. Only its effort is charged to b.
//
// An entrant reports whether it has answered. The first gets b itself and must not
// decline; if none answers, the limit that stopped the first stops the race. The
// losers are stopped at no fixed point, so nothing that they change may be used.
func (b *Budget) Race(entrants ...func(*Budget) bool) (winner int) {
	defer func(pause func()) { b.pause = pause }(b.pause)
	b.pause = nil // the rivals could not be paused
	var best atomic.Int64
	best.Store(math.MaxInt64)
	outer, budgets, stops := b.lane, make([]*Budget, len(entrants)), make([]func(), len(entrants))
	run := func(i int) {
		own, mine := budgets[i], budgets[i].lane
		defer func() {
			switch cause := recover(); cause.(type) {
			case nil:
			case overtaken, failure, outOfEffort, outOfMemory:
				stops[i] = func() { panic(cause) }
			default:
				err := bug.Recovered(cause)
				stops[i] = func() { b.Fail(err) }
				best.Store(-1 - int64(i))
			}
		}()
		if i > 0 {
			own.Spend(headStart)
		}
		if entrants[i](own) {
			for score, least := mine.score(own.spent), best.Load(); score < least && !best.CompareAndSwap(least, score); {
				least = best.Load()
			}
		}
	}
	for i := range entrants {
		if budgets[i] = b; i > 0 {
			rival := *b
			budgets[i] = &rival
		}
		budgets[i].lane = &lane{&best, int64(i), int64(len(entrants)), outer}
	}
	var rivals sync.WaitGroup
	ended := make(chan struct{})
	for i := 1; i < len(entrants); i++ {
		rivals.Go(func() {
			select {
			case <-ended:
			case <-time.After(headStartTime):
			}
			run(i)
		})
	}
	run(0)
	close(ended)
	rivals.Wait()
	b.lane = outer

	switch score := best.Load(); {
	case score < 0: // an entrant met a fault in the program
		stops[-1-score]()
	case score == math.MaxInt64:
		stops[0]()
	default:
		winner = int(score % int64(len(entrants)))
		b.spent, b.nextPoll = budgets[winner].spent, 0
	}
	return winner
}
