package engine

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
	"bcnc/internal/proof"
	"bcnc/internal/testkit/randlogic"
)

// drawAffine returns a sparse system with mostly ones on its diagonal. Coefficients
// come from a small pool, so that products of them often cancel.
func drawAffine(t *rapid.T, budget *limit.Budget) fixture {
	c := circuit.New()
	goals := rapid.IntRange(2, 5).Draw(t, "goals")
	states, inputs := c.NewVars(4), c.NewVars(goals+rapid.SampledFrom([]int{0, 0, 0, 1, -1}).Draw(t, "spare"))
	pool := append(randlogic.Functions(t, c, states, 3, 5), states[0], circuit.True)
	draw := func() circuit.Lit {
		return rapid.SampledFrom(pool).Draw(t, "factor").NotIf(rapid.Bool().Draw(t, "not"))
	}
	p := Problem{Inputs: inputs}
	for i := range goals {
		value, own := draw(), inputs[i%len(inputs)]
		for range rapid.IntRange(0, 3).Draw(t, "terms") {
			other := rapid.SampledFrom(inputs).Draw(t, "input")
			if value = c.Xor(value, c.And(draw(), other.NotIf(i%2 == 0))); rapid.IntRange(0, 9).Draw(t, "mux") == 5 {
				own = c.Mux(draw(), own, other)
			}
		}
		p.Goals = append(p.Goals, Goal{ID: i, Value: c.Xor(value, own), Reference: c.NewVar(), Asked: Always})
	}
	f := fixture{New(c, states, Auto, budget), p, states}
	f.p.Inputs = slices.DeleteFunc(f.p.Inputs, func(u circuit.Lit) bool { return !slices.Contains(c.Support(p.driven()...), u) })
	if failing := f.failing(); slices.Contains(failing, false) && rapid.Bool().Draw(t, "within the passing states") {
		f.p.Care = Set{c.FromTable(states, func(x int) bool { return !failing[x] })}
	}
	return f
}

// requireLemmas has the checker prove a feedback for f, and demands that it could
// use the derivation.
func (f fixture) requireLemmas(t *rapid.T, feedback circuit.Substitution) {
	p := &plant.Plant{Circuit: f.c, U: f.p.Inputs, Y: f.c.NewVars(len(f.p.Goals)), Require: f.p.Allowed}
	p.X, p.Next = slices.Concat(f.states, p.Y), slices.Concat(f.states, f.p.driven()[:len(p.Y)])
	p.Inputs, p.States, p.Outputs = make([]string, len(p.U)), make([]string, len(p.X)), make([]string, len(p.Y))
	region := f.c.AndAll(f.p.Care...)
	example, _ := f.Satisfy(region)
	k := &plant.Feedback{
		Plant: p, V: f.p.References(), Want: f.p.References(), K: feedback.All(p.U), Delays: slices.Repeat([]int{1}, len(p.Y)),
		HasRegion: true, Region: region, Callable: region, Example: example.Values(p.X), Hints: plant.Hints{Derivations: f.Derivations()},
	}
	var journal limit.Journal
	var failure error
	err := limit.Run(limit.WithJournal(t.Context(), &journal), 0, nil, func(b *limit.Budget) { failure = proof.Check(b, p, promise.Spec{Region: true}, k) })
	if err != nil || failure != nil || journal.Entries()[0].Answers["lemmas"] != 1 {
		t.Fatalf("the checker gave %v, %v, by %v", err, failure, journal.Entries())
	}
}

// requireLeastMiss checks that no input gives the targets of a miss, and that each
// of its goals is needed for that.
func (f fixture) requireLeastMiss(t *rapid.T, miss *Miss) {
	at := f.at(f.p, miss.State)
	for spare := -1; spare < len(miss.Goals); spare++ {
		hit := circuit.True
		for k, i := range miss.Goals {
			if k != spare {
				hit = f.c.And(hit, at.Goals[i].Value.Is(miss.Targets[k]))
			}
		}
		if _, reached := f.Satisfy(hit); reached != (spare >= 0) {
			t.Fatalf("%+v is no least miss", miss)
		}
	}
}

func TestGaussianElimination(t *testing.T) {
	var solved, missed int
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		for range 5 {
			f := drawAffine(t, budget)
			r := f.eliminateAffine(f.p)
			if r == nil {
				continue
			}
			rest := fixture{f.Engine, r.rest, f.states}
			if !slices.Equal(rest.failing(), f.failing()) {
				t.Fatal("the rest fails at other states")
			}
			if solution := f.Solve(r.rest); len(solution.Misses) > 0 {
				miss := r.restate(solution.Misses[0].State)
				f.require(t, "elimination", miss, nil)
				f.requireLeastMiss(t, miss)
				missed++
			} else {
				feedback := r.invert(solution.Feedback())
				f.require(t, "elimination", nil, func() circuit.Substitution { return feedback })
				f.requireLemmas(t, feedback)
				solved++
			}
		}
	})
	if min(solved, missed) < 30 {
		t.Errorf("only %d systems were solved and %d missed", solved, missed)
	}
}

// drawWide returns local conditions on a shared input, and one that reads all the others.
func drawWide(t *rapid.T, budget *limit.Budget) fixture {
	c := circuit.New()
	states, inputs := c.NewVars(3), c.NewVars(mostInBucket+2)
	p, wide := Problem{Inputs: inputs}, inputs[1]
	for _, u := range inputs[2:] {
		wide = c.Apply(rapid.SampledFrom([]circuit.Op{circuit.And, circuit.Xor}).Draw(t, "op"), wide.Not(), u.NotIf(rapid.Bool().Draw(t, "not")))
		p.Allowed = append(p.Allowed, c.Or(u.NotIf(rapid.Bool().Draw(t, "not")), randlogic.Functions(t, c, append(states[:3:3], inputs[0]), 1, 3)[0]))
	}
	p.Goals = []Goal{{Value: c.Xor(c.Mux(states[0], wide, inputs[0]), states[1]), Reference: c.NewVar(), Asked: Always}}
	return fixture{New(c, states, Auto, budget), p, states}
}

func TestBucketElimination(t *testing.T) {
	for name, draw := range map[string]func(*rapid.T, *limit.Budget) fixture{"layers": drawProblem, "affine": drawAffine, "wide": drawWide} {
		t.Run(name, func(t *testing.T) {
			proved := 0
			randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
				f := draw(t, budget)
				k := &task{Problem: f.p, cone: f.Cone(f.p.roots()...)}
				k.Inputs = slices.Concat(k.Inputs, f.c.NewVars(fewInputs)) // idle ones, so that the method applies
				passing, ok := f.passingByBuckets(k)
				if !ok || !f.decideByBuckets(k) {
					t.Fatal("the problem was declined")
				}
				table := randlogic.TruthTables(f.Cone(passing), f.states)[0]
				if !slices.EqualFunc(f.failing(), []byte(table), func(fails bool, entry byte) bool { return fails == (entry == '0') }) {
					t.Fatal("the passing states are wrong")
				}
				if k.miss != nil {
					f.require(t, "buckets", k.miss, nil)
					return
				}
				feedback := k.build()
				f.require(t, "buckets", nil, func() circuit.Substitution { return feedback })
				cared := strings.Contains(randlogic.TruthTables(f.Cone(f.c.AndAll(f.p.Care...)), f.states)[0], "1")
				if cared && !slices.ContainsFunc(f.p.Goals, func(g Goal) bool { return g.Asked != Always }) {
					f.requireLemmas(t, feedback)
					proved++
				}
			})
			if proved < 5 {
				t.Errorf("only %d feedbacks were proved", proved)
			}
		})
	}
}

// drawSupplied returns like parts that each have one input, and share another.
func drawSupplied(t *rapid.T, budget *limit.Budget) fixture {
	c := circuit.New()
	states, inputs := c.NewVars(4), c.NewVars(fewInputs+2)
	p, supply := Problem{Inputs: inputs, Care: Set{c.Or(states[2], states[3])}}, inputs[0]
	shapes := randlogic.Functions(t, c, states, 4, 6)
	for _, u := range inputs[1:] {
		on, off := rapid.SampledFrom(shapes).Draw(t, "on"), rapid.SampledFrom(shapes).Draw(t, "off")
		p.Allowed = append(p.Allowed, c.Mux(on, c.And(supply, u), c.Implies(off, c.And(supply, u).Not())))
	}
	p.Allowed = append(p.Allowed, c.Implies(supply, c.OrAll(inputs[1:]...)))
	if rapid.Bool().Draw(t, "rationed") {
		p.Allowed = append(p.Allowed, c.And(supply, shapes[0]).Not())
	}
	return fixture{New(c, states, Auto, budget), p, states}
}

func TestDecentralisedChoice(t *testing.T) {
	var found, declined int
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		f := drawSupplied(t, budget)
		k := &task{Problem: f.p, cone: f.Cone(f.p.roots()...)}
		if !f.decideLocally(k) {
			declined++
			return
		}
		found++
		feedback := k.build()
		if closed := f.Substitute(feedback, f.met()); strings.Contains(randlogic.TruthTables(f.Cone(closed...), f.states)[0], "0") {
			t.Fatal("the feedback fails")
		}
		f.requireLemmas(t, feedback)
	})
	if min(found, declined) < 10 {
		t.Errorf("%d feedbacks were found, and %d problems declined", found, declined)
	}
}

func TestFarMoreGoalsThanInputs(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		f := drawAffine(t, budget)
		for i := len(f.p.Goals); i <= len(f.p.Inputs)+MostSurplus; i++ {
			value := randlogic.Functions(t, f.c, slices.Concat(f.states, f.p.Inputs), 1, 4)[0]
			f.p.Goals = append(f.p.Goals, Goal{ID: i, Value: value, Reference: f.c.NewVar(), Asked: Always})
		}
		f.p.Care, f.Kind = nil, rapid.SampledFrom([]Kind{Auto, Symbolic}).Draw(t, "kind")
		f.requireLeastMiss(t, &f.Solve(f.p).Misses[0])
	})
}
