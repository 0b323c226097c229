package proof

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
	"bcnc/internal/testkit/randlogic"
)

// The random plants have three states, two externals, one disturbance, two inputs
// and two outputs. A point gives each its value, as the bits of a number.
type point struct{ x, e, w, v, u int }

const states = 8

// An oracle decides a guarantee from its definition, by trying every run.
type oracle struct {
	*plant.Feedback
	vars    []circuit.Lit
	integer bool // the first two bits of each list but W are a variable from 0 to 2
	free    bool // an input after the first step may be anything, as the checker takes it
	tables  map[circuit.Lit]string
}

// at returns functions as the bits of a number.
func (o *oracle) at(p point, functions ...circuit.Lit) (value int) {
	for k, f := range functions {
		if o.tables[f] == "" {
			o.tables[f] = randlogic.TruthTables(o.Plant.Circuit.Cone(f), o.vars)[0]
		}
		value |= int(o.tables[f][p.x|p.e<<3|p.v<<5|p.w<<7|p.u<<8]-'0') << k
	}
	return value
}

func (o *oracle) all(p point, conditions ...circuit.Lit) bool {
	return o.at(p, conditions...) == 1<<len(conditions)-1
}

func (o *oracle) exists(code int) bool { return !o.integer || code&3 != 3 }

func (o *oracle) has(set circuit.Lit, x int) bool { return o.exists(x) && o.all(point{x: x}, set) }

// everyStep reports whether holds is true of each step that can be taken from x.
func (o *oracle) everyStep(x int, free bool, holds func(p point, next int) bool) bool {
	for code := range 128 {
		p := point{x, code & 3, code >> 2 & 1, code >> 3 & 3, code >> 5}
		if free && p.v > 0 || !free && p.u > 0 {
			continue
		}
		if !o.exists(p.e) || !o.exists(p.v) || !o.exists(p.u) || !o.all(p, o.Plant.Assume...) || !free && !o.all(p, o.Plant.Request...) {
			continue
		}
		if !free {
			p.u = o.at(p, o.K...)
		}
		if !holds(p, o.at(p, o.Plant.Next...)) {
			return false
		}
	}
	return true
}

// leadsInto reports whether every step from x is allowed, and ends in a set.
func (o *oracle) leadsInto(x int, set func(int) bool) bool {
	return o.everyStep(x, false, func(p point, next int) bool {
		return o.exists(p.u) && o.exists(next) && o.all(p, o.Plant.Require...) && set(next)
	})
}

// copies reports whether the output with the given bits is v after so many more steps.
func (o *oracle) copies(bits, v int, p point, next, steps int) bool {
	y := func(x int) int { return o.at(point{x: x}, o.Plant.Y...) & bits }
	switch {
	case o.at(p, o.Plant.Waived...)&bits != 0:
		return true
	case steps == 1:
		return y(next) == v&bits || o.Promise.StaysPut() && y(p.x) != v&bits
	}
	return o.everyStep(next, o.free, func(p point, next int) bool { return o.copies(bits, v, p, next, steps-1) })
}

// settles reports whether y = v after so many steps in which the command of p is held.
func (o *oracle) settles(p point, steps int) bool {
	waived := o.at(p, o.Plant.Waived...)
	if steps == 0 {
		return (o.at(p, o.Plant.Y...)^p.v)&^waived == 0
	}
	seen := 0
	return o.everyStep(p.x, false, func(q point, next int) bool {
		if q.v != p.v || o.at(q, o.Plant.Waived...) != waived || seen>>next&1 != 0 {
			return true
		}
		seen |= 1 << next
		return o.settles(point{x: next, e: p.e, v: p.v}, steps-1)
	})
}

func (o *oracle) keepsPromise(x int) bool {
	return o.everyStep(x, false, func(p point, next int) bool {
		for _, output := range o.Plant.Variables(o.Plant.Outputs) {
			bits := (1<<output.Width() - 1) << output.First
			if o.Promise.BindsEachStep() && !o.copies(bits, p.v, p, next, o.Delays[output.First]) {
				return false
			}
		}
		return !o.Promise.Slow() || o.settles(p, o.SettleSteps)
	})
}

// within reports whether every run from x is in the region after so many steps.
func (o *oracle) within(x, steps int) bool {
	if steps == 0 {
		return o.has(o.Region, x)
	}
	return o.leadsInto(x, func(next int) bool { return o.within(next, steps-1) })
}

func (o *oracle) holds() bool {
	example := randlogic.Case(circuit.Assignment{}.Set(o.Plant.X, o.Example), o.Plant.X)
	for x := range states {
		inRegion, callable := o.has(o.Region, x), o.has(o.Callable, x)
		switch {
		case x == example && !inRegion,
			inRegion && !(callable && o.within(x, 1) && o.keepsPromise(x)),
			callable && !(o.within(x, o.StartupSteps) && o.leadsInto(x, func(next int) bool { return o.has(o.Callable, next) })),
			len(o.Plant.Initial) > 0 && o.has(o.Plant.Initial[0], x) && !callable:
			return false
		}
	}
	return true
}

func (o *oracle) set(has func(x int) bool) circuit.Lit {
	return o.Plant.Circuit.FromTable(o.Plant.X, has)
}

// stateTheMost gives the feedback its largest region, and the callable states that go with it.
func (o *oracle) stateTheMost() {
	o.Region = o.set(o.keepsPromise)
	for range states {
		o.Region = o.set(func(x int) bool { return o.has(o.Region, x) && o.within(x, 1) })
	}
	o.Callable = o.set(func(x int) bool { return o.within(x, o.StartupSteps) })
	for x := range states {
		if o.has(o.Region, x) {
			o.Example = []bool{x&1 != 0, x&2 != 0, x&4 != 0}
		}
	}
}

// giveHints sets the layers to what they truly are.
func (o *oracle) giveHints() {
	for k := range o.StartupSteps + 1 {
		o.Hints.Startup = append(o.Hints.Startup, o.set(func(x int) bool { return o.within(x, k) }))
	}
	for k := range o.SettleSteps {
		o.Hints.Approach = append(o.Hints.Approach, o.Plant.Circuit.FromTable(o.vars[:7], func(i int) bool {
			return o.settles(point{x: i & 7, e: i >> 3 & 3, v: i >> 5}, k)
		}))
	}
}

// drawFeedback returns a plant whose controller works but for some rare terms.
func drawFeedback(random *rand.Rand) *oracle {
	c := circuit.New()
	p := &plant.Plant{
		Circuit: c, X: c.NewVars(3), E: c.NewVars(2), V: c.NewVars(2), W: c.NewVars(1), U: c.NewVars(2),
		States: []string{"X1", "X2", "X3"}, Externals: []string{"E1", "E2"}, Disturbances: []string{"W"}, Inputs: []string{"U1", "U2"}, Outputs: []string{"Y1", "Y2"},
	}
	o := &oracle{vars: slices.Concat(p.X, p.E, p.V, p.W, p.U), tables: map[circuit.Lit]string{}, integer: random.IntN(4) == 0, free: true}
	// rare returns a product of a few of vars, or half the time False.
	rare := func(vars ...[]circuit.Lit) circuit.Lit {
		all, product := slices.Concat(vars...), circuit.Constant(random.IntN(2) == 0)
		for range 1 + random.IntN(3) {
			product = c.And(product, all[random.IntN(len(all))].NotIf(random.IntN(2) == 0))
		}
		return product
	}
	p.Y, p.Waived = slices.Clone(p.X[:2]), []circuit.Lit{rare(p.E), rare(p.E)}
	p.Require, p.Assume, p.Request = one(c.And(rare(p.X, p.U), rare(p.X, p.E, p.W)).Not()), one(rare(p.X, p.E, p.W).Not()), one(rare(p.V).Not())
	o.Feedback = &plant.Feedback{
		Plant: p, V: p.V, Want: p.V, K: slices.Clone(p.V), Promise: promise.Kind(random.IntN(3)), Delays: []int{1, 1},
		HasRegion: true, Example: make([]bool, 3), StartupSteps: random.IntN(3),
	}
	if o.Promise.Slow() {
		o.SettleSteps = 1 + random.IntN(3)
	}
	fault := c.And(rare(p.X[2:], p.E, p.W), rare(p.X))
	p.Next = []circuit.Lit{c.Mux(rare(p.X[2:]), p.X[0], p.U[0]), c.Xor(p.U[1], fault), c.Xor(rare(p.X), rare(p.X, p.U))}
	switch {
	case o.integer:
		integer(p, p.States, p.Externals, p.Inputs, p.Outputs)
		p.Next[1], p.Waived[1] = c.And(p.Next[1], p.Next[0].Not()), p.Waived[0]
	case random.IntN(2) == 0:
		p.Next[0], p.Next[2], p.Y[1], o.Delays[1] = p.U[0], c.Xor(p.X[1], c.And(rare(p.E, p.W), rare(p.X, p.U))), p.X[2], 2
	default:
		drift := rare(p.X, p.E)
		p.Next[1], o.K[1] = c.Xor(p.Next[1], drift), c.Xor(o.K[1], drift)
	}
	o.stateTheMost()
	p.Initial = one(c.And(o.Callable, rare(p.X)))

	// Half the time, one thing is changed.
	state := random.IntN(states)
	flip := func(set *circuit.Lit) { *set = c.Xor(*set, o.set(func(x int) bool { return x == state })) }
	switch random.IntN(14) {
	case 0:
		flip(&o.Region)
		o.Callable = c.Or(o.Callable, o.Region)
	case 1:
		flip(&o.Callable)
	case 2:
		flip(&p.Initial[0])
	case 3:
		o.K[0] = c.Xor(o.K[0], rare(p.X, p.E, p.V))
	case 4:
		o.Delays = []int{3 - o.Delays[1], 3 - o.Delays[1]}
	case 5:
		o.StartupSteps = max(o.StartupSteps-1, 0)
	case 6:
		o.SettleSteps = min(o.SettleSteps, 1)
	}
	o.giveHints()
	return o
}

func TestAgainstEveryRun(t *testing.T) {
	var right, wrong [3]int
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for range 6 {
			o := drawFeedback(random)
			if random.IntN(3) == 0 {
				inSequence(o.Feedback)
			}
			err, want := verdict(t, o.Feedback, (*checker).prove), o.holds()
			if (err == nil) != want {
				t.Fatalf("the guarantee is %v, but the proof gave %v", want, err)
			}
			if want {
				right[o.Promise]++
				if o.free = false; !o.holds() {
					t.Fatal("a proved guarantee fails in the closed loop")
				}
				if err := verdict(t, o.Feedback, (*checker).runAtRandom); err != nil {
					t.Fatal(err)
				}
				continue
			}
			wrong[o.Promise]++
			for _, layers := range [][]circuit.Lit{o.Hints.Approach, o.Hints.Startup} {
				for k := range layers {
					layers[k] = o.set(func(int) bool { return random.IntN(4) > 0 })
				}
			}
			if verdict(t, o.Feedback, (*checker).prove) == nil {
				t.Fatal("false hints proved a false guarantee")
			}
		}
	})
	if min(slices.Min(right[:]), slices.Min(wrong[:])) < 20 {
		t.Errorf("too few of some kind: %v right and %v wrong, by promise", right, wrong)
	}
}
