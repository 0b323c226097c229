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
	// mostMoves bounds the moves that one guess repeats. The next may take up the rest.
	mostMoves = 24
	// mostRepairs bounds the tries at mending a guess that the world can spoil.
	mostRepairs = 3
	// One guess in habitPeriod also repeats the habit.
	habitPeriod = 8
)

// A repetition holds the paths on which a move is made 1, 2, 4, … times.
type repetition struct {
	move  bdd.Ref // a cube of externals, inputs and disturbances
	paths []bdd.Ref
}

// guesses is what a countdown remembers from one guess to the next.
type guesses struct {
	made        int
	repetitions []*repetition

	// The habit is the step by the move that was last found best in each mode. It covers
	// cycles of moves, as of a pump that may only run at every other step.
	habit bdd.Ref
}

// sets returns those that must be kept.
func (g *guesses) sets() []bdd.Ref {
	sets := []bdd.Ref{g.habit}
	for _, r := range g.repetitions {
		sets = append(append(sets, r.move), r.paths...)
	}
	return sets
}

// extrapolate returns true pairs, at least all those that one more step finds, and the
// right-hand side for them.
func (c *countdown) extrapolate() (bdd.Ref, bellman) {
	found := c.after.pairs
	guess, used := found, []*repetition{}
	repeat := func(r *repetition, modes bdd.Ref) {
		guess, used = c.Or(guess, c.leadingTo(r, c.And(found, modes), guess)), append(used, r)
	}
	improved := c.And(c.AndExists(found, c.sure.Not(), c.counts), c.Exists(c.possible, c.externals))
	for left := improved; len(used) < mostMoves && left != bdd.False; {
		r := c.repetitionOf(c.bestMove(c.Pick(left)))
		// The move is best for both sides wherever it gives just the time that the step found.
		differs := c.Exists(c.And(left, c.Xor(found, c.AndExists(r.paths[0], c.after.ends, c.ends))), c.counts)
		modes := c.AndExists(left, differs.Not(), c.timers)
		repeat(r, modes)
		left, c.habit = differs, c.Mux(modes, r.paths[0], c.habit)
	}
	if c.made++; c.made%habitPeriod == 0 {
		repeat(&repetition{paths: []bdd.Ref{c.habit}}, c.Exists(improved, c.timers))
	}
	return c.repair(guess, used)
}

// repair takes the wrong pairs from a guess, with those that were guessed from them.
func (c *countdown) repair(guess bdd.Ref, used []*repetition) (bdd.Ref, bellman) {
	found := c.after.pairs
	for repairs := 0; ; repairs++ {
		after := c.bellman(guess)
		wrong := c.And(guess, after.pairs.Not())
		if wrong == bdd.False {
			return guess, after
		}
		if repairs == mostRepairs {
			return found, c.bellman(found)
		}
		if repairs > 0 {
			wrong = c.Exists(wrong, c.counts) // raising the time by a step was not enough
		}
		for _, r := range used {
			wrong = c.leadingTo(r, wrong, bdd.False)
		}
		guess = c.Or(found, c.And(guess, wrong.Not()))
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

func (c *countdown) repetitionOf(move bdd.Ref) *repetition {
	for _, r := range c.repetitions {
		if r.move == move {
			return r
		}
	}
	r := &repetition{move, []bdd.Ref{c.Restrict(c.steps, move)}}
	c.repetitions = append(c.repetitions, r)
	return r
}

// leadingTo returns set with the pairs from which a repeated move leads into it. It stops
// once longer paths add nothing beyond known.
func (c *countdown) leadingTo(r *repetition, set, known bdd.Ref) bdd.Ref {
	for i := 0; ; i++ {
		if i == len(r.paths) {
			r.paths = append(r.paths, c.squared(r.paths[i-1]))
		}
		before := c.AndExists(r.paths[i], c.toEnds.Apply(set), c.ends)
		if c.Subset(c.And(before, set.Not()), known) {
			return set
		}
		set = c.Or(set, before)
	}
}
