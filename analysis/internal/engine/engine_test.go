package engine

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
	"bcnc/internal/testkit/randlogic"
)

// A race on a small problem is always won by its first method, so these tests
// call each method by itself.

type fixture struct {
	*Engine
	p      Problem
	states []circuit.Lit
}

// drawProblem sends the inputs through layers that are mostly invertible.
func drawProblem(t *rapid.T, budget *limit.Budget) fixture {
	c := circuit.New()
	states, inputs := c.NewVars(5), c.NewVars(rapid.IntRange(1, 4).Draw(t, "inputs"))
	over := func(vars ...[]circuit.Lit) circuit.Lit {
		return randlogic.Functions(t, c, slices.Concat(vars...), 1, 6)[0]
	}
	wires := slices.Clone(inputs)
	for range rapid.IntRange(0, 8).Draw(t, "layers") {
		i, j := rapid.IntRange(0, len(wires)-1).Draw(t, "i"), rapid.IntRange(0, len(wires)-1).Draw(t, "j")
		switch a, b, side := wires[i], wires[j], over(states); rapid.IntRange(0, 6).Draw(t, "kind") {
		case 0:
			wires[i] = c.Xor(c.Xor(a, side), b)
		case 1, 2:
			wires[i] = c.Xor(a, over(states, wires[:i], wires[i+1:]))
		case 3, 4:
			wires[i], wires[j] = c.Mux(side, a, b), c.Mux(side, b, a)
		case 5:
			wires[i] = c.Mux(side, a, over(wires))
		case 6:
			wires[i] = c.And(a, c.Or(side, over(states)))
		}
	}
	p := Problem{Inputs: inputs}
	for i, wire := range wires[:rapid.IntRange(1, len(wires)).Draw(t, "goals")] {
		goal := Goal{ID: i, Value: wire, Reference: c.NewVar(), Asked: Always}
		if rapid.IntRange(0, 4).Draw(t, "asked") == 1 {
			goal.Asked[i%2] = over(states)
		}
		p.Goals = append(p.Goals, goal)
	}
	if rapid.IntRange(0, 2).Draw(t, "constrained") == 1 {
		p.Allowed = []circuit.Lit{c.Or(over(states, wires), over(inputs))}
	}
	if care := over(states); !care.IsConstant() && rapid.Bool().Draw(t, "care") {
		p.Care = Set{care}
	}
	return fixture{New(c, states, Auto, budget), p, states}
}

// met returns, over states, references and inputs: not asked for, or given.
func (f fixture) met() circuit.Lit {
	asked, given := f.c.AndAll(f.p.Care...), f.c.AndAll(f.p.Allowed...)
	for _, g := range f.p.Goals {
		asked = f.c.And(asked, f.c.Mux(g.Reference, g.Asked[1], g.Asked[0]))
		given = f.c.And(given, f.c.Iff(g.Value, g.Reference))
	}
	return f.c.Implies(asked, given)
}

// failing tells for each state whether some reference is met by no input.
func (f fixture) failing() []bool {
	table := randlogic.TruthTables(f.c.Cone(f.met()), slices.Concat(f.p.Inputs, f.p.References(), f.states))[0]
	failing, m := make([]bool, 1<<len(f.states)), len(f.p.Inputs)
	for i := 0; i < len(table); i += 1 << m {
		if !strings.Contains(table[i:i+1<<m], "1") {
			failing[i>>(m+len(f.p.Goals))] = true
		}
	}
	return failing
}

func (f fixture) require(t *rapid.T, method string, miss *Miss, build builder) {
	if miss != nil {
		if method == "peeling" {
			f.p.Care = nil // the part that misses may not read it
		}
		if !f.failing()[randlogic.Case(miss.State, f.states)] {
			t.Fatalf("%s: %+v is no miss", method, miss)
		}
		return
	}
	closed := f.c.Substitute(circuit.Substitution{}.Bind(f.p.Inputs, build().All(f.p.Inputs)), f.met())
	if strings.Contains(randlogic.TruthTables(f.c.Cone(closed...), slices.Concat(f.p.References(), f.states))[0], "0") {
		t.Fatalf("%s: the feedback fails", method)
	}
}

func TestEachMethodSolves(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		f := drawProblem(t, budget)
		read := portfolio.Member(f.c.Support(f.p.driven()...))
		f.p.Inputs = slices.DeleteFunc(f.p.Inputs, func(u circuit.Lit) bool { return !read(u) })
		for name, decide := range map[string]func(*task){
			"diagram":   f.decideByDiagram,
			"cover":     func(k *task) { f.coverMethod(k).Run() },
			"expansion": func(k *task) { f.raceExpanded(k, nil) },
			"stages": func(k *task) {
				f.decideByDiagram(k)
				k.build = func() circuit.Substitution { return f.diagram(k.Problem, k.cone).stagedFeedback(f.c) }
			},
			"elimination": func(k *task) {
				if x := f.unmix(k.Problem); x == nil {
					f.decide(k)
				} else {
					rest := &task{Problem: x.rest, cone: f.Cone(x.rest.roots()...)}
					f.decideByDiagram(rest)
					k.miss, k.build = rest.miss, func() circuit.Substitution { return x.invert(rest.build()) }
				}
			},
			"cut points": func(k *task) {
				if d := f.cutDiagram(k.Problem, k.cone); d != nil {
					f.concludeAboveCuts(k, d)
				} else {
					f.decide(k)
				}
			},
			"peeling": func(k *task) {
				rest, build := f.peelTask(k)
				for _, part := range rest {
					if f.decide(part); part.miss != nil {
						k.miss = part.miss
					}
				}
				if len(rest) != 1 || rest[0] != k {
					k.build = build
				}
			},
		} {
			k := &task{Problem: f.p, cone: f.Cone(f.p.roots()...)}
			decide(k)
			f.require(t, name, k.miss, k.build)
		}
	})
}

// Only a part of many gates is sampled first, so each goal gets a long drift term.
func TestSolveOnLargeParts(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		f := drawProblem(t, budget)
		f.p.Care = nil
		drift := f.states[0]
		for i := range fewGates {
			drift = f.c.Xor(f.c.And(drift, f.states[i%5]), f.states[(i+2)%5])
		}
		for i, goal := range f.p.Goals {
			f.p.Goals[i].Value = f.c.Xor(goal.Value, drift)
		}
		if s := f.Solve(f.p); len(s.Misses) > 0 {
			f.require(t, "solve", &s.Misses[0], nil)
		} else {
			f.require(t, "solve", nil, s.Feedback)
		}
	})
}

func TestNarrowOnEveryKind(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		f := drawProblem(t, budget)
		failing, care := f.failing(), randlogic.TruthTables(f.c.Cone(f.c.AndAll(f.p.Care...)), f.states)[0]
		if !strings.Contains(care, "1") {
			return
		}
		for _, f.Kind = range []Kind{Auto, Table, Symbolic} {
			set, changed := f.Narrow(f.p)
			got := randlogic.TruthTables(f.c.Cone(f.c.AndAll(set...)), f.states)[0]
			for x := range failing {
				if (got[x] == '1') != (care[x] == '1' && !failing[x]) || changed != (got != care) {
					t.Fatalf("kind %d: wrong at state %d, or about the change", f.Kind, x)
				}
			}
			if count := strings.Count(got, "1"); set.Empty() != (count == 0) || !set.Empty() && f.Count(set, len(f.states)).Int64() != int64(count) {
				t.Fatalf("kind %d: the set should have %d states", f.Kind, count)
			}
		}
	})
}

// Simulation cannot tell a long AND from false, nor two long ANDs apart.
func TestNeverFindsANeedle(t *testing.T) {
	for _, kind := range []Kind{Auto, Table, Symbolic} {
		c := circuit.New()
		vars := c.NewVars(26)
		needle := circuit.True
		for k, v := range vars[1:] {
			needle = c.And(needle, v.Is(k%2 == 0))
		}
		fault := c.Xor(c.And(needle, vars[0]), needle)
		err := limit.Run(t.Context(), 0, nil, func(b *limit.Budget) {
			e := New(c, vars, kind, b)
			if e.Never(nil, []circuit.Lit{circuit.False, fault}) || !e.Never(Set{c.Xor(vars[1], vars[3])}, []circuit.Lit{fault}) {
				t.Errorf("kind %d is wrong about the needle", kind)
			}
		})
		if err != nil {
			t.Error(err)
		}
	}
}

// A sequence that cannot be followed must mean that the region is empty.
func TestBoundedSearchIsSound(t *testing.T) {
	refuted := 0
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		f := drawProblem(t, budget)
		next := make([]circuit.Lit, len(f.states))
		for i := range next {
			next[i] = randlogic.Functions(t, f.c, slices.Concat(f.states, f.p.Inputs[:1]), 1, 4)[0]
		}
		for i := range f.p.Goals {
			f.p.Goals[i].Asked = Always
		}
		f.p.Care = nil
		d, found, within := f.NewBoundedSearch(f.p, f.states, next), false, f.p
		for changed := true; changed && !within.Care.Empty(); {
			found = found || d.Refutes(within.Care, 1<<13)
			within.Allowed = slices.Concat(f.p.Allowed, f.Substitute(circuit.Substitution{}.Bind(f.states, next), within.Care...))
			within.Care, changed = f.Narrow(within)
		}
		if found {
			if refuted++; !within.Care.Empty() {
				t.Fatal("refuted, but the region is not empty")
			}
		}
	})
	if refuted == 0 {
		t.Error("no plant was refuted, so nothing was tested")
	}
}
