package game

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file guesses many layers of a countdown at once. While a timer runs, both sides
// make the same move again and again. So where a step has found a shorter way, the guess
// is that the move on it is also best at every state that leads there by repeating it.
// Iterative squaring finds those states in as many steps as the count has bits.

const (
	// mostMoves bounds the moves that one round repeats. The next may take up the rest.
	mostMoves = 24
	// mostRepairs bounds the tries at mending a guess that the world can spoil.
	mostRepairs = 2
	// One round in widePeriod starts from every known state in the modes that have improved.
	// That fills a plane at once where the world chooses which of two timers runs.
	widePeriod = 5
	// One round in habitPeriod also repeats the habit.
	habitPeriod = 8
)

// A repetition holds the paths on which a move is made 1, 2, 4, … times.
type repetition struct{ paths []bdd.Ref }

// experience is what a countdown remembers from one round of guesses to the next.
type experience struct {
	rounds      int
	repetitions []*repetition

	// The habit is the step by the move that was last found best in each mode. It covers
	// cycles of moves, as of a pump that may only run at every other step.
	habit bdd.Ref
}

// sets returns those that must be kept.
func (e *experience) sets() []bdd.Ref {
	sets := []bdd.Ref{e.habit}
	for _, r := range e.repetitions {
		sets = append(sets, r.paths...)
	}
	return sets
}

// A guess holds the pairs from which a repeated move leads to a state that has just improved.
type guess struct {
	*repetition
	pairs bdd.Ref
}

// extrapolate returns true pairs, at least all those that one more step finds, and the
// right-hand side for them.
func (c *countdown) extrapolate() (bdd.Ref, bellman) {
	c.rounds++
	var guesses []guess
	found := c.after.pairs
	repeat := func(step, states bdd.Ref) {
		if c.rounds%widePeriod == 0 {
			states = c.Exists(states, c.timers)
		}
		seeds := c.And(found, states)
		r := c.repetitionOf(c.Exists(step, c.unread(seeds)))
		guesses = append(guesses, guess{r, c.leadingTo(r, seeds, found, bdd.True)})
	}
	improved := c.And(c.AndExists(found, c.sure.Not(), c.counts), c.Exists(c.possible, c.externals))
	// No timer is running in a mode whose states have all improved at once.
	for left := c.And(improved, c.AndExists(c.running, improved.Not(), c.timers)); len(guesses) < mostMoves && left != bdd.False; {
		step := c.Restrict(c.steps, c.bestMove(c.Pick(left)))
		// The move is best for both sides wherever it gives just the time that the step found.
		differs := c.Exists(c.And(left, c.Xor(found, c.AndExists(step, c.after.ends, c.ends))), c.counts)
		best := c.And(left, differs.Not())
		repeat(step, best)
		left, c.habit = differs, c.Mux(c.Exists(best, c.timers), step, c.habit)
	}
	if c.rounds%habitPeriod == 0 && len(guesses) > 0 {
		repeat(c.habit, improved)
	}
	return c.repair(guesses)
}

// repair checks guesses, and takes from each its wrong states and those that lead to them.
// In the end it drops a guess that still has any.
func (c *countdown) repair(guesses []guess) (bdd.Ref, bellman) {
	for repairs := 0; ; repairs++ {
		set := c.after.pairs
		for _, g := range guesses {
			set = c.Or(set, g.pairs)
		}
		after := c.bellman(set)
		if !c.Subset(set, after.pairs) {
			// The world may step aside into a mode that no guess covers, but that leads back to one.
			set = c.Or(set, after.pairs)
			after = c.bellman(set)
		}
		if c.Subset(set, after.pairs) {
			return set, after
		}
		for i, g := range guesses {
			wrong := c.AndExists(g.pairs, after.pairs.Not(), c.counts)
			if wrong != bdd.False && repairs >= mostRepairs {
				wrong = bdd.True
			} else if wrong != bdd.False {
				wrong = c.leadingTo(g.repetition, wrong, bdd.False, c.counts)
			}
			guesses[i].pairs = c.And(g.pairs, wrong.Not())
		}
	}
}

// bestMove returns a cube of externals, inputs and disturbances with which both sides do
// their best at a state: the controller as fast as the last step found, and no faster.
func (c *countdown) bestMove(point circuit.Assignment) bdd.Ref {
	signals := slices.Concat(c.Externals, c.Inputs, c.Disturbances)
	fixed := slices.DeleteFunc(slices.Clone(c.Order()), portfolio.Member(signals, c.count, c.Support(c.ends)))
	here := func(f bdd.Ref) bdd.Ref { return c.At(f, point, fixed) }
	choose := func(vars []circuit.Lit, among bdd.Ref) {
		point.Set(vars, c.Pick(among).Values(vars))
		fixed = append(fixed, vars...)
	}
	k := c.least(here(c.after.pairs))
	moves := func(k int) bdd.Ref {
		return c.Restrict(c.And(here(c.allowed), here(c.after.misses).Not()), c.countIs(k))
	}

	choose(c.Externals, c.And(here(c.possible), c.Exists(moves(k-1), c.inputs).Not()))
	choose(c.Inputs, moves(k))
	delaying := c.AndExists(c.Restrict(here(c.steps), c.countIs(k-1)), here(c.after.ends).Not(), c.ends)
	if delaying == bdd.False {
		delaying = here(c.assumed)
	}
	choose(c.Disturbances, delaying)

	for i, v := range signals {
		signals[i] = v.Is(point[v])
	}
	return c.Cube(signals...)
}

// unread returns the cube of the states that set does not read, at both ends of a path. A
// guess leaves them out, since their own course may be far harder to square than a timer's.
func (c *countdown) unread(set bdd.Ref) bdd.Ref {
	var vars []circuit.Lit
	read := portfolio.Member(c.Support(set), c.count)
	for _, x := range c.states {
		if !read(x[0]) {
			vars = append(vars, x[0], x[2])
		}
	}
	return c.Cube(vars...)
}

func (c *countdown) repetitionOf(step bdd.Ref) *repetition {
	for _, r := range c.repetitions {
		if r.paths[0] == step {
			return r
		}
	}
	r := &repetition{[]bdd.Ref{step}}
	c.repetitions = append(c.repetitions[max(len(c.repetitions)-mostMoves, 0):], r)
	return r
}

// leadingTo returns set with the pairs from which a repeated move leads into it. It stops
// once longer paths add nothing beyond known. The variables of a cube are left out.
func (c *countdown) leadingTo(r *repetition, set, known, ignored bdd.Ref) bdd.Ref {
	for i := 0; ; i++ {
		if i == len(r.paths) {
			r.paths = append(r.paths, c.squared(r.paths[i-1]))
		}
		before := c.AndExists(r.paths[i], c.toEnds.Apply(set), c.And(c.ends, ignored))
		if c.Subset(c.And(before, set.Not()), known) {
			return set
		}
		set = c.Or(set, before)
	}
}
