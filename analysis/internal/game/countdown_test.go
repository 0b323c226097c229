package game

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// A timed is a random game on two timers, with a target and a set to stay within.
type timed struct {
	Game
	require, target, within, narrower circuit.Lit
}

// counted returns a timer that goes up or down by one, and stops at its ends.
func counted(c *circuit.Circuit, bits []circuit.Lit, up, down circuit.Lit) (next []circuit.Lit) {
	carry, borrow := c.AndAll(up, down.Not(), c.AndAll(bits...).Not()), c.AndAll(down, up.Not(), c.OrAll(bits...))
	for _, bit := range bits {
		next = append(next, c.Xor(bit, c.Or(carry, borrow)))
		carry, borrow = c.And(carry, bit), c.And(borrow, bit.Not())
	}
	return next
}

func drawTimed(random *rand.Rand) timed {
	c := circuit.New()
	g := timed{Game: Game{Circuit: c, Rules: circuit.Substitution{}, Timers: [][]circuit.Lit{c.NewVars(TimerBits), c.NewVars(TimerBits)}}}
	mode, command := c.NewVar(), c.NewVar()
	g.Inputs, g.Externals, g.Disturbances = c.NewVars(3), c.NewVars(1), c.NewVars(1)
	g.Vars = slices.Concat([]circuit.Lit{command, mode}, g.Inputs, g.Externals, g.Disturbances, g.Timers[0], g.Timers[1])
	some := func(lits ...circuit.Lit) circuit.Lit { return lits[random.IntN(len(lits))].NotIf(random.IntN(2) == 0) }
	below := func(bits []circuit.Lit, limit int) circuit.Lit {
		return c.FromTable(bits, func(value int) bool { return value < limit })
	}
	test := func() circuit.Lit { return some(below(g.Timers[random.IntN(2)], 1+random.IntN(1<<TimerBits-1))) }
	world := func() circuit.Lit { return some(g.Externals[0], g.Disturbances[0]) }
	for i, bits := range g.Timers {
		u := g.Inputs[i]
		up := []circuit.Lit{circuit.False, u.Not(), c.And(u.Not(), world()), c.And(g.Inputs[2], test())}[random.IntN(4)]
		next := counted(c, bits, up, []circuit.Lit{u, c.Or(u, world()), c.And(u, some(mode, test())), c.And(u, c.Or(mode, world()))}[random.IntN(4)])
		if random.IntN(3) == 0 { // the world may speed it up
			next = counted(c, next, circuit.False, c.And(u, world()))
		}
		g.Rules.Bind(bits, next)
	}
	g.Rules[mode] = some(mode, g.Inputs[0], g.Inputs[2], world(), test())
	g.Assume = []circuit.Lit{c.OrAll(world(), some(mode, command), test())}
	g.require = c.OrAll(g.Inputs[0].Not(), some(g.Inputs[1], mode), some(test(), g.Externals[0], mode))
	g.within = c.OrAll(test(), test(), test())
	g.narrower = c.And(g.within, c.OrAll(test(), test(), command))
	g.target = c.And(below(g.Timers[0], 1+random.IntN(4)), c.Or(command, below(g.Timers[1], 1+random.IntN(4))))
	return g
}

func TestCountdownHasTheLayersAndMovesOfPlainRounds(t *testing.T) {
	random, long, guesses, layers := rand.New(rand.NewPCG(1, 2)), 0, 0, 0
	err := limit.Run(t.Context(), 0, nil, func(budget *limit.Budget) {
		for n := 0; n < 10 && !t.Failed(); n++ {
			g := drawTimed(random)
			plain := g.Game
			plain.Timers = nil
			a := New(budget, plain)
			duty := a.Duty(g.require)
			var c *countdown
			for _, within := range []bdd.Ref{a.All(g.within), a.All(g.narrower)} {
				target := a.Pin(a.And(within, a.All(g.target)))
				a.Timers = nil
				want := a.Attractor(duty, target, within, within)
				if a.Timers = g.Timers; c == nil {
					c = a.newCountdown(duty, target, within, 2*TimerBits+2)
				} else {
					c = c.narrowed(a, duty, target, within)
				}
				if !c.solve() || c.depth(c.adopt(a, within)) != want.Steps {
					t.Fatalf("game %d: the last layer is not number %d", n, want.Steps)
				}
				for k, layer := range want.Layers {
					if a.takeBack(c.Manager, c.layer(k)) != layer {
						t.Fatalf("game %d: layer %d is wrong", n, k)
					}
				}
				got := a.Descent(duty, Ranking{Steps: want.Steps, countdown: c})
				if !a.Disjoint(a.possible, a.Xor(got, a.Descent(duty, want))) {
					t.Errorf("game %d: the moves are wrong", n)
				}
				if want.Steps > 1<<TimerBits {
					long++
				}
				guesses, layers = guesses+c.rounds, layers+want.Steps
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	if t.Log(long, guesses, layers); long == 0 || guesses > layers/2 {
		t.Errorf("%d attractors were long, and %d layers took %d guesses", long, layers, guesses)
	}
}

func TestCountGrowsToHoldAChainOfTimers(t *testing.T) {
	c := circuit.New()
	g := Game{Circuit: c, Rules: circuit.Substitution{}, Vars: c.NewVars(3 * TimerBits)}
	g.Timers = slices.Collect(slices.Chunk(g.Vars, TimerBits))
	g.Rules.Bind(g.Vars, counted(c, g.Vars, circuit.True, circuit.False))
	err := limit.Run(t.Context(), 0, nil, func(budget *limit.Budget) {
		a := New(budget, g)
		r := a.Attractor(a.Duty(), a.All(g.Vars...), bdd.True, bdd.True)
		if r.Steps != 1<<len(g.Vars)-1 || r.Reached() != bdd.True || r.Countdown() == nil {
			t.Errorf("got %d steps in %d layers", r.Steps, len(r.Layers))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
