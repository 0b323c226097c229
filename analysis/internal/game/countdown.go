package game

import (
	"maps"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file holds all layers of an attractor in one diagram. The number of the layer is
// one more integer state, the count, which falls by one in each step. So the diagram holds
// the pairs (x, k) for which x is at most k steps from the target. The time left is
// piecewise linear in a plant's timers, and with their bits and the count's interleaved,
// such a set grows with the bits and not with the values.
//
// The layers are the only solution of the Bellman equation
//
//	L(x, k)  =  x is in the target, or k > 0 and the controller can force L(x', k-1).
//
// By induction on k, a set that lies within its own right-hand side holds only true pairs.
// So a guess, however it was made, is checked for all k by one step. extrapolate.go makes
// the guesses.

// A countdown is an attractor in that form, in an arena of its own. It may be cut short
// at any time, and taken up again.
type countdown struct {
	*Arena
	*paths
	count          []circuit.Lit // from the least significant bit
	counts, timers bdd.Ref       // cubes; timers holds the count too

	target  bdd.Ref
	running bdd.Ref // the state is one to stay within, and the count is not 0
	allowed bdd.Ref // that, and the duty is kept
	steps   bdd.Ref // the allowed steps, with every assumed disturbance
	edges   bdd.Ref // those, whatever the disturbance is

	sure  bdd.Ref // pairs that are known to be true
	after bellman // the right-hand side for sure
	experience
}

// A bellman is the right-hand side of the equation for some set.
type bellman struct {
	ends   bdd.Ref // the set, over the variables for the end of a step
	misses bdd.Ref // the allowed moves that some disturbance keeps out of it
	pairs  bdd.Ref
}

// newCountdown starts on the attractor of target, with a count of so many bits.
func (a *Arena) newCountdown(duty Duty, target, within bdd.Ref, width int) *countdown {
	c := &countdown{count: a.Circuit.NewVars(width), experience: experience{habit: bdd.False}}
	g, integers := a.Game, append(slices.Clip(a.Timers), c.count)
	g.Rules = maps.Clone(g.Rules)
	zero := circuit.True
	for _, bit := range c.count {
		g.Rules[bit], zero = g.Circuit.Xor(bit, zero), g.Circuit.And(zero, bit.Not())
	}
	isState := func(v circuit.Lit) bool { _, ok := g.Rules[v]; return ok }
	var triples [][3]circuit.Lit
	g.Vars, triples = tripled(portfolio.Interleaved(slices.Concat(c.count, a.Order()), integers), isState, g.Circuit.NewVar)

	c.Arena = New(a.budget, g)
	c.Trust(bdd.Tuned)
	c.paths = newPaths(c.Manager, triples)
	c.counts, c.timers = c.Pin(c.Cube(c.count...)), c.Pin(c.Cube(slices.Concat(integers...)...))
	c.pose(a, duty, target, within)

	c.steps = c.Pin(c.constrained(c.And(c.allowed, c.assumed), integers))
	c.edges = c.Pin(c.Exists(c.steps, c.disturbances))
	c.accept(c.target, c.bellman(c.target))
	return c
}

// constrained adds to steps that each state ends as its rule says. Each addition passes over
// all of them, so the bits of an integer go in together, and so do the states of the mode.
func (c *countdown) constrained(steps bdd.Ref, integers [][]circuit.Lit) bdd.Ref {
	groups := make([][]circuit.Lit, len(integers)+1)
	for _, x := range slices.Backward(c.states) {
		i := 1 + slices.IndexFunc(integers, func(bits []circuit.Lit) bool { return slices.Contains(bits, x[0]) })
		groups[i] = append(groups[i], c.Circuit.Iff(x[2], c.Rules[x[0]]))
	}
	for _, group := range groups {
		mark := c.Mark()
		steps = c.And(steps, c.Build(c.Circuit.Cone(c.Circuit.AndAll(group...)), steps)[0])
		c.Release(mark)
	}
	return steps
}

// pose takes the question over from the arena a.
func (c *countdown) pose(a *Arena, duty Duty, target, within bdd.Ref) {
	c.target = c.adopt(a, target)
	c.running = c.Pin(c.And(c.adopt(a, within), c.countIs(0).Not()))
	c.allowed = c.Pin(c.And(c.running, c.adopt(a, bdd.Ref(duty))))
}

// narrowed starts on the attractor of target in the arena of c, which is solved. It returns
// nil if that allows a move which c does not. When a region has shrunk, the times within it
// are often still the same, so they are the first guess.
func (c *countdown) narrowed(a *Arena, duty Duty, target, within bdd.Ref) *countdown {
	next := *c
	if next.pose(a, duty, target, within); !c.Subset(next.allowed, c.allowed) {
		return nil
	}
	next.steps, next.edges = c.Pin(c.And(c.steps, next.allowed)), c.Pin(c.And(c.edges, next.allowed))
	next.experience = experience{habit: bdd.False}
	guess := c.Or(next.target, c.And(c.sure, next.running))
	if after := next.bellman(guess); c.Subset(guess, after.pairs) {
		next.accept(guess, after)
	} else {
		next.accept(next.target, next.bellman(next.target))
	}
	return &next
}

// adopt returns, pinned, a set of another arena whose variables a has too.
func (a *Arena) adopt(from *Arena, set bdd.Ref) bdd.Ref {
	return a.Pin(a.Import(from.Manager, set, a.Var))
}

func (c *countdown) bellman(set bdd.Ref) bellman {
	b := bellman{ends: c.toEnds.Apply(set)}
	b.misses = c.AndExists(c.edges, b.ends.Not(), c.ends)
	stuck := c.AndExists(c.possible, c.AndExists(c.allowed, b.misses.Not(), c.inputs).Not(), c.externals)
	b.pairs = c.Or(c.target, c.And(c.running, stuck.Not()))
	return b
}

// accept makes set the pairs that are known.
func (c *countdown) accept(set bdd.Ref, after bellman) {
	c.sure, c.after = set, after
	c.Tidy(append(c.sets(), set, after.ends, after.misses, after.pairs)...)
}

// solve goes on until the equation holds. It reports whether the count was wide enough
// for every state that reaches the target. The result is pinned.
func (c *countdown) solve() bool {
	for c.after.pairs != c.sure {
		c.accept(c.extrapolate())
	}
	c.Pin(c.sure)
	c.Pin(c.after.misses)
	most := 1<<len(c.count) - 1
	return c.layer(most) == c.layer(most-1)
}

// layer returns the states that are at most k steps from the target.
func (c *countdown) layer(k int) bdd.Ref { return c.Restrict(c.sure, c.countIs(k)) }

func (c *countdown) countIs(k int) bdd.Ref {
	lits := make([]circuit.Lit, len(c.count))
	for i, bit := range c.count {
		lits[i] = bit.Is(k>>i&1 != 0)
	}
	return c.Cube(lits...)
}

// least returns the least count in set, which must not be empty.
func (c *countdown) least(set bdd.Ref) (k int) {
	for i, bit := range slices.Backward(c.count) {
		if lower := c.And(set, c.Var(bit).Not()); lower != bdd.False {
			set = lower
		} else {
			k |= 1 << i
		}
	}
	return k
}

// depth returns the number of the first layer that holds all of enough, or else of the last.
func (c *countdown) depth(enough bdd.Ref) int {
	if all := c.layer(1<<len(c.count) - 1); !c.Subset(enough, all) {
		enough = all
	}
	others := slices.DeleteFunc(slices.Clone(c.Order()), portfolio.Member(c.count))
	return c.least(c.AndExists(enough, c.sure.Not(), c.Cube(others...)).Not())
}

// descent returns the moves that lead a layer down. It leaves the controller free in the
// target, and beyond layer k.
func (c *countdown) descent(k int) bdd.Ref {
	slow := c.AndExists(c.sure, c.And(c.allowed, c.after.misses.Not()).Not(), c.counts)
	return c.And(slow, c.And(c.layer(k), c.target.Not())).Not()
}
