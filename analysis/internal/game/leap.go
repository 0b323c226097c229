package game

import (
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file shortens long fixed points by iterative squaring (Burch, Clarke and
// others, 1990). A counter loses one value a round, to the same move of the world each
// time. With that move fixed, the game is a graph, and every state with no endless path
// is lost. Squaring the graph finds them in as many steps as the counter has bits.

const (
	// firstLeap is the rounds from which a fixed point counts as long.
	firstLeap = 64
	// leapEffort, some 25 ms, is what a leap may cost beyond a quarter of the search so far.
	leapEffort = 1 << 18
	// So many leaps together may cost what a timer is worth.
	timerLeaps = 4
)

// leaps decides when a search tries a leap: whenever its rounds have doubled.
type leaps struct {
	budget       *limit.Budget
	start, least int64
	rounds, at   int
}

func (a *Arena) newLeaps() *leaps {
	l := &leaps{budget: a.budget, start: a.budget.Spent(), least: leapEffort, at: firstLeap}
	if bits := a.widestTimer(); bits > 0 {
		l.least, l.at = max(leapEffort, effortFor(bits)/timerLeaps), firstTurn
	}
	return l
}

// due counts a round, and reports whether it is time for a leap.
func (l *leaps) due() bool {
	if l.rounds++; l.rounds < l.at {
		return false
	}
	l.at *= 2
	return true
}

func (l *leaps) effort() int64 { return l.least + (l.budget.Spent()-l.start)/4 }

// leap returns set without the states that lose to one move of the world, repeated. The
// move is one that keeps a state of lost out of target.
func (s *stepper) leap(effort int64, lost, target, set bdd.Ref) bdd.Ref {
	s.budget.Try(effort, func() {
		g := s.newGraph(s.winningMove(lost, target), set)
		if endless := g.endless(); s.widestTimer() > 0 {
			set = s.And(set, s.takeBack(g.Manager, endless))
		} else {
			set = s.And(set, s.Import(g.Manager, endless, s.Var))
		}
		s.budget.Answered("iterative squaring")
	})
	return set
}

// winningMove returns literals of the externals and disturbances that keeps some state of
// lost from target.
func (s *stepper) winningMove(lost, target bdd.Ref) (move []circuit.Lit) {
	ahead := s.step.Apply(target)
	point := s.Pick(s.And(lost, s.Stuck(s.And(bdd.Ref(s.duty), s.Surely(ahead)))))
	seen := slices.DeleteFunc(slices.Clone(s.Vars), func(v circuit.Lit) bool { return slices.Contains(s.Disturbances, v) })
	if harmful := s.At(s.And(s.assumed, ahead.Not()), point, seen); harmful != bdd.False {
		point.Set(s.Disturbances, s.Pick(harmful).Values(s.Disturbances))
	}
	// A value that the assumptions rule out here is likely the one that would do more harm.
	world := slices.Concat(s.Externals, s.Disturbances)
	forced := portfolio.Member(s.Implied(s.At(s.assumed, point, slices.DeleteFunc(seen, portfolio.Member(world)))))
	for _, v := range world {
		l := v.Is(point[v])
		move = append(move, l.NotIf(forced(l)))
	}
	return move
}

// A graph relates states, in a manager of its own.
type graph struct {
	*bdd.Manager
	*paths
	edges bdd.Ref
}

// newGraph returns the steps from set that the controller can take against a move. It also
// sets the hidden states. Where the move breaks an assumption, the world makes the nearest
// that does not; if it has none, the state stays put.
func (s *stepper) newGraph(move []circuit.Lit, set bdd.Ref) *graph {
	choice, isLimited := s.assumed, portfolio.Member(s.Support(s.assumed))
	var free []circuit.Lit
	for _, l := range move {
		if !isLimited(l.Positive()) {
			free = append(free, l)
			continue
		}
		preferred := s.And(choice, s.Cube(l))
		choice = s.Mux(s.Exists(preferred, s.And(s.externals, s.disturbances)), preferred, choice)
	}
	fixed := s.Cube(free...)

	order := s.Order()
	if s.widestTimer() > 0 {
		order = portfolio.Interleaved(order, s.Timers)
	}
	// Searches that race share the circuit, so the new variables stand in none.
	last := slices.Max(s.Vars).Node()
	order, states := tripled(order, portfolio.Member(s.shown), func() circuit.Lit { last++; return last.Lit() })
	g := &graph{Manager: bdd.New(s.budget, order)}
	g.paths = newPaths(g.Manager, states)
	adopt := func(f bdd.Ref) bdd.Ref { return g.Import(s.Manager, s.Restrict(f, fixed), g.Var) }
	steps, stays := adopt(bdd.Ref(s.duty)), bdd.True
	for _, x := range slices.Backward(states) {
		end := g.Var(x[2])
		steps, stays = g.And(steps, g.Xor(end, adopt(s.next(x[0]))).Not()), g.And(stays, g.Xor(end, g.Var(x[0])).Not())
		g.Tidy(steps, stays)
	}
	world, chosen := g.Cube(slices.Concat(s.Externals, s.Disturbances)...), adopt(choice)
	steps = g.Mux(g.Exists(chosen, world), g.AndExists(chosen, steps, world), stays)
	g.edges = g.AndExists(adopt(set), steps, g.Cube(append(s.hidden(s.Order()), s.Inputs...)...))
	return g
}

// endless returns the states at which a path of any length starts.
func (g *graph) endless() bdd.Ref {
	for paths, before := g.edges, bdd.True; ; {
		alive := g.Exists(paths, g.ends)
		if alive == before {
			return alive
		}
		g.Tidy(paths, alive)
		paths, before = g.squared(paths), alive
	}
}
