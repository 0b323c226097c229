package game

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/testkit/randlogic"
)

// The tests of package analysis hold Force to brute force, on plants too small for any
// state to be hidden. These hold the searches to plain rounds of Force.

// A sample is a random game with a requirement.
type sample struct {
	Game
	states  []circuit.Lit
	require circuit.Lit
}

// draw returns a sparse game with enough states for a race. Some are flags that stay set,
// and some store a signal.
func draw(random *rand.Rand) sample {
	c := circuit.New()
	s := sample{Game: Game{Circuit: c, Rules: circuit.Substitution{}}, states: c.NewVars(fewRules + 1 + random.IntN(6))}
	s.Inputs, s.Externals, s.Disturbances = c.NewVars(1+random.IntN(3)), c.NewVars(random.IntN(3)), c.NewVars(random.IntN(2))
	s.Vars = slices.Concat(s.states, s.Inputs, s.Externals, s.Disturbances)
	some := func(lists ...[]circuit.Lit) circuit.Lit {
		vars := slices.Concat(lists...)
		return vars[random.IntN(len(vars))].NotIf(random.IntN(2) == 0)
	}
	for _, x := range s.states {
		switch random.IntN(6) {
		case 0:
			s.Rules[x] = c.Or(x, c.AndAll(some(s.Vars), some(s.Vars), some(s.Inputs)))
		case 1:
			s.Rules[x] = some(s.Inputs, s.Inputs, s.Externals)
		default:
			s.Rules[x] = randlogic.Build(random, c, []circuit.Lit{some(s.Vars), some(s.states), some(s.Vars), some(s.Inputs)}, 1, 4)[0]
		}
	}
	s.require = c.And(c.OrAll(some(s.states), some(s.states), some(s.Vars)), c.Or(some(s.states), some(s.states)))
	if len(s.Externals) > 0 && random.IntN(2) == 0 {
		s.Assume = []circuit.Lit{c.Or(some(s.states), some(s.Externals, s.Disturbances))}
	}
	return s
}

// forSamples calls check with an arena that has built no rule, and the largest region.
func forSamples(t *testing.T, check func(s sample, a *Arena, duty Duty, largest bdd.Ref)) {
	random := rand.New(rand.NewPCG(1, 2))
	err := limit.Run(t.Context(), 0, nil, func(budget *limit.Budget) {
		for n := 0; n < 400 && !t.Failed(); n++ {
			s := draw(random)
			plain, a := New(budget, s.Game), New(budget, s.Game)
			duty, set := plain.Duty(s.require), bdd.True
			for before := bdd.False; set != before; {
				before, set = set, plain.And(set, plain.answerable(duty, plain.surelyAhead(set, nil)))
			}
			check(s, a, a.Duty(s.require), a.All(plain.Lits(set)...))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestSearchesFindTheLargestRegion(t *testing.T) {
	hidden := 0
	forSamples(t, func(_ sample, a *Arena, duty Duty, largest bdd.Ref) {
		aim := Aim{Duty: duty, Within: bdd.True, Needed: bdd.False, Enough: bdd.False}
		for _, e := range entrants {
			if found, answered := e.search(a.fork(a.budget), aim); answered && found.Set != largest {
				t.Errorf("%s: the region is not the largest", e.name)
			}
		}
		region := a.Region(aim)
		if region.Set != largest || !a.Subset(region.Core, region.Set) || !a.Subset(region.Set, a.Force(duty, region.Core)) {
			t.Error("the region is not the largest, or cannot be steered to its core")
		}
		if region.Core != region.Set {
			hidden++
		}
	})
	if hidden == 0 {
		t.Error("no search ended with a hidden state")
	}
}

// Each pair of states swaps its values, and must never have both set. The first order keeps the pairs far apart.
func TestTheClusteredOrderWinsOnLikeParts(t *testing.T) {
	const pairs = 400
	c := circuit.New()
	fault, left, right := c.NewVar(), c.NewVars(pairs), c.NewVars(pairs)
	rules := circuit.Substitution{fault: circuit.False}.Bind(left, right).Bind(right, left)
	for i := range pairs {
		rules[fault] = c.Or(rules[fault], c.And(left[i], right[i]))
	}
	var journal limit.Journal
	err := limit.Run(limit.WithJournal(t.Context(), &journal), 0, nil, func(budget *limit.Budget) {
		a := New(budget, Game{Circuit: c, Vars: slices.Concat([]circuit.Lit{fault}, left, right), Rules: rules})
		if a.Region(Aim{Duty: a.Duty(fault.Not()), Within: bdd.True, Needed: bdd.False, Enough: bdd.False}).Set != a.All(fault.Not(), rules[fault].Not()) {
			t.Error("the region is not the largest")
		}
	})
	if answers := journal.Entries()[0].Answers; err != nil || answers[entrants[2].name] != 1 {
		t.Errorf("got %v, %v", answers, err)
	}
}

func TestAnyRegionAroundTheStartWillDo(t *testing.T) {
	smaller := 0
	forSamples(t, func(s sample, first *Arena, duty Duty, largest bdd.Ref) {
		start := first.Pin(first.Cube(s.states...))
		for _, frugal := range []bool{false, true} {
			a := first.fork(first.budget)
			region, answered := a.search(Aim{Duty: duty, Within: bdd.True, Needed: start, Enough: start}, frugal)
			switch won := a.Subset(start, largest); {
			case !answered:
			case won != a.Subset(start, region.Set):
				t.Errorf("frugal %v: won should be %v", frugal, won)
			case !won && !a.Subset(largest, region.Set):
				t.Errorf("frugal %v: a lost search left out a safe state", frugal)
			case won && (!a.Subset(region.Core, region.Set) || !a.Subset(region.Set, a.Force(duty, region.Core))):
				t.Errorf("frugal %v: the controller cannot stay in the region", frugal)
			case won && region.Set != largest:
				smaller++
			}
		}
	})
	if smaller == 0 {
		t.Error("every region was the largest")
	}
}

func TestStrategyKeepsToTheRegion(t *testing.T) {
	forSamples(t, func(_ sample, a *Arena, duty Duty, largest bdd.Ref) {
		wires := a.Strategy(a.Keeping(duty, Region{largest, largest}))
		kept := a.Lits(a.Moves(duty, largest))
		for _, w := range slices.Backward(wires) {
			kept = a.Circuit.Substitute(circuit.Substitution{w.Var: w.Definition}, kept...)
		}
		if good := a.All(kept...); !a.Subset(a.And(largest, a.Possible()), good) {
			t.Error("the strategy breaks the duty, or leaves the region")
		}
	})
}

func TestFixedInputsLoseNoState(t *testing.T) {
	some := 0
	forSamples(t, func(s sample, a *Arena, duty Duty, largest bdd.Ref) {
		r := a.Attractor(duty, a.Invariant(duty, a.Pin(a.And(largest, a.Var(s.states[0]))), bdd.False), largest, largest)
		every, _ := a.Steering(duty, r, math.MaxInt)
		moves, fixed := a.Steering(duty, r, 0, s.Externals...)
		if moves = a.And(moves, a.Cube(fixed...)); !a.Subset(moves, every) || a.Stuck(moves) != a.Stuck(every) {
			t.Errorf("fixing %v adds a move, or leaves a state without one", fixed)
		}
		if r.Steps > 1 && len(fixed) > 0 {
			some++
		}
	})
	if some == 0 {
		t.Error("no input was fixed")
	}
}

func TestALeapRemovesOnlyLostStates(t *testing.T) {
	leapt := 0
	forSamples(t, func(_ sample, a *Arena, duty Duty, largest bdd.Ref) {
		s := a.newStepper(duty)
		first := a.Pin(s.force(bdd.True, bdd.True))
		s.show(s.hidden(a.Support(first)))
		second := a.Pin(s.force(first, first))
		if second == first {
			return
		}
		after := s.leap(limit.Unbounded, a.And(first, second.Not()), first, second)
		if !a.Subset(largest, after) {
			t.Error("a leap removed a safe state")
		}
		if after != second {
			leapt++
		}
	})
	if leapt == 0 {
		t.Error("no leap removed a state")
	}
}

// Whichever kind of signal counts, the world wins after 2^40 steps unless it is stopped.
// It takes twice as long if it may not count twice in a row.
func TestLongCountersAreLeaptOver(t *testing.T) {
	for kind := range 4 {
		disturbed, alternates := kind&1 != 0, kind&2 != 0
		c := circuit.New()
		counter, stopped, tick := c.NewVars(40), c.NewVar(), c.NewVar()
		g := Game{Circuit: c, Vars: append([]circuit.Lit{stopped, tick}, counter...), Rules: circuit.Substitution{stopped: stopped}}
		if g.Externals = []circuit.Lit{tick}; disturbed {
			g.Externals, g.Disturbances = nil, g.Externals
		}
		if alternates {
			ticked := c.NewVar()
			g.Vars, g.Rules[ticked], g.Assume = append([]circuit.Lit{ticked}, g.Vars...), tick, []circuit.Lit{c.And(ticked, tick).Not()}
		}
		carry := c.And(tick, stopped.Not())
		for _, bit := range counter {
			g.Rules[bit], carry = c.Xor(bit, carry), c.And(bit, carry)
		}
		err := limit.Run(limit.WithEffort(t.Context(), 1<<22), 0, nil, func(budget *limit.Budget) {
			a := New(budget, g)
			if a.Invariant(a.Duty(carry.Not()), bdd.True, bdd.False) != a.Var(stopped) {
				t.Errorf("disturbed %v, alternating %v: wrong region", disturbed, alternates)
			}
		})
		if err != nil {
			t.Errorf("disturbed %v, alternating %v: %v", disturbed, alternates, err)
		}
	}
}
