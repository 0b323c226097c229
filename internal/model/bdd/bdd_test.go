package bdd

import (
	"math/big"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/testkit/randlogic"
)

const variables = 7

// A sample is two random functions, as diagrams and as truth tables.
type sample struct {
	*Manager
	c      *circuit.Circuit
	vars   []circuit.Lit
	cone   *circuit.Cone
	f, g   Ref
	tf, tg string
}

func draw(t *rapid.T, budget *limit.Budget) sample {
	s := sample{c: circuit.New()}
	s.vars = s.c.NewVars(variables)
	s.cone = s.c.Cone(randlogic.Functions(t, s.c, s.vars, 1, 60)[0], randlogic.Functions(t, s.c, s.vars, 1, 20)[0])
	s.Manager = New(budget, rapid.Permutation(s.vars).Draw(t, "order"))
	roots, tables := s.Build(s.cone), randlogic.TruthTables(s.cone, s.vars)
	s.f, s.g, s.tf, s.tg = roots[0], roots[1], tables[0], tables[1]
	return s
}

func (s sample) table(f Ref) string {
	return randlogic.TruthTables(s.c.Cone(s.Export(s.c, f)...), s.vars)[0]
}

func TestQuantifiersAndRestriction(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		s := draw(t, budget)
		product, restricted := s.table(s.AndExists(s.f, s.g, s.Cube(s.vars[:2]...))), s.table(s.Restrict(s.f, s.g))
		both := func(i int) bool { return s.tf[i] == '1' && s.tg[i] == '1' }
		meet := false
		for i := range s.tf {
			meet = meet || both(i)
			if want := both(i&^3) || both(i&^3|1) || both(i&^3|2) || both(i|3); want != (product[i] == '1') {
				t.Fatalf("the relational product is wrong in case %d", i)
			}
			if s.tg[i] == '1' && restricted[i] != s.tf[i] {
				t.Fatalf("the restriction is wrong in case %d", i)
			}
		}
		if s.Disjoint(s.f, s.g) == meet {
			t.Fatalf("Disjoint should be %v", !meet)
		}
	})
}

func TestReplace(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		s := draw(t, budget)
		for k, v := range s.vars {
			for i, got := range []byte(s.table(s.Replace(s.f, v, s.g))) {
				if got != s.tf[i&^(1<<k)|int(s.tg[i]-'0')<<k] {
					t.Fatalf("replacing variable %d is wrong in case %d", k, i)
				}
			}
		}
	})
}

func TestPreimageQuantifiesTheComposition(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		s := draw(t, budget)
		const signals = 3
		split, step := rapid.IntRange(0, signals).Draw(t, "split"), s.NewComposer()
		for _, x := range s.vars[signals:] {
			step.Set(x, s.Build(s.c.Cone(randlogic.Functions(t, s.c, s.vars, 1, 4)[0]))[0])
		}
		some, all, set := s.vars[:split], s.vars[split:signals], s.Restrict(s.f, s.Cube(s.vars[:signals]...))
		if step.Preimage(set, some, all) != s.Exists(s.ForAll(step.Apply(set), s.Cube(all...)), s.Cube(some...)) {
			t.Fatal("quantifying early changes the result")
		}
	})
}

func TestHarmless(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		s := draw(t, budget)
		for k, v := range s.vars {
			off, on := true, true
			for i := range s.tf {
				off, on = off && s.tf[i&^(1<<k)] >= s.tf[i], on && s.tf[i|1<<k] >= s.tf[i]
			}
			if got := s.Harmless(s.f, []circuit.Lit{v.Not(), v}); slices.Contains(got, v.Not()) != off || slices.Contains(got, v) != on {
				t.Fatalf("wrong about variable %d in %v", k, got)
			}
		}
	})
}

func TestInspection(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		s := draw(t, budget)
		if got, want := s.Count(s.f).Int64(), strings.Count(s.tf, "1"); got != int64(want) {
			t.Fatalf("counted %d, want %d", got, want)
		}
		if s.f == False {
			return
		}
		always, never, most := 1<<variables-1, 1<<variables-1, 0
		for i := range s.tf {
			if s.tf[i] == '1' {
				always, never, most = always&i, never&^i, max(most, bits.OnesCount(uint(i)))
			}
		}
		fullest := randlogic.Case(s.PickMost(s.f), s.vars)
		if s.tf[randlogic.Case(s.Pick(s.f), s.vars)] != '1' || s.tf[fullest] != '1' || bits.OnesCount(uint(fullest)) != most {
			t.Fatal("a picked assignment is wrong")
		}
		implied := s.Implied(s.f)
		for k, v := range s.vars {
			if slices.Contains(implied, v) != (always>>k&1 != 0) || slices.Contains(implied, v.Not()) != (never>>k&1 != 0) {
				t.Fatalf("wrong about variable %d in %v", k, implied)
			}
		}
	})
}

func TestSiftKeepsMeaningAndUniqueness(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		s := draw(t, budget)
		before := s.Size(s.f, s.g)
		s.Tidy()
		s.Reorder()
		if after := s.Size(s.f, s.g); after > before || after != s.used-1 {
			t.Fatalf("%d nodes became %d, with %d in use", before, after, s.used-1)
		}
		if s.table(s.f) != s.tf || s.table(s.g) != s.tg || !slices.Equal(s.Build(s.cone), []Ref{s.f, s.g}) {
			t.Fatal("a function changed, or now has two diagrams")
		}
	})
}

func TestArrangeKeepsMeaningAndUniqueness(t *testing.T) {
	randlogic.Check(t, func(t *rapid.T, budget *limit.Budget) {
		s := draw(t, budget)
		s.Reorder()
		order := rapid.Permutation(s.vars).Draw(t, "new order")
		if s.Arrange(order); !slices.Equal(s.Order(), order) {
			t.Fatalf("the order is %v", s.Order())
		}
		if s.table(s.f) != s.tf || s.table(s.g) != s.tg || !slices.Equal(s.Build(s.cone), []Ref{s.f, s.g}) {
			t.Fatal("a function changed, or now has two diagrams")
		}
	})
}

func TestArrangeMakesRoomForAWorseOrder(t *testing.T) {
	const pairs = 12
	c := circuit.New()
	a, b := c.NewVars(pairs), c.NewVars(pairs)
	f := circuit.False
	for i := range a {
		f = c.Or(f, c.And(a[i], b[i]))
	}
	err := limit.Run(t.Context(), 0, nil, func(budget *limit.Budget) {
		m := New(budget, c.Support(f))
		root := m.Build(c.Cone(f))[0]
		if m.Arrange(slices.Concat(a, b)); m.Size(root) != 2<<pairs-2 || m.Build(c.Cone(f))[0] != root {
			t.Errorf("got %d nodes, or another function", m.Size(root))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

// a1∧b1 ∨ … ∨ a24∧b24 has 2^25 nodes with every a above every b, and 48 at best.
func TestSiftRescuesABadOrder(t *testing.T) {
	c := circuit.New()
	a, b := c.NewVars(24), c.NewVars(24)
	f := circuit.False
	for i := range a {
		f = c.Or(f, c.And(a[i], b[i]))
	}
	size := 0
	err := limit.Run(limit.WithEffort(t.Context(), 1<<22), 0, nil, func(budget *limit.Budget) {
		m := New(budget, slices.Concat(a, b))
		root := m.Build(c.Cone(f))[0]
		m.Reorder()
		size = m.Size(root)
	})
	if err != nil || size > 100 {
		t.Errorf("got %d nodes, %v", size, err)
	}
}

// Whichever end of the order a chain starts from, it must not take quadratic effort.
func TestLongChains(t *testing.T) {
	const length = 2000
	c := circuit.New()
	x := c.NewVars(length)
	noTwo, parity := circuit.True, circuit.False
	for i, v := range x {
		if parity = c.Xor(parity, v); i > 0 {
			noTwo = c.And(noTwo, c.And(x[i-1], v).Not())
		}
	}
	fibonacci, next := big.NewInt(1), big.NewInt(2)
	for range length {
		fibonacci, next = next, fibonacci.Add(fibonacci, next)
	}
	for range 2 {
		slices.Reverse(x)
		err := limit.Run(limit.WithEffort(t.Context(), 200*length), 0, nil, func(budget *limit.Budget) {
			m := New(budget, x)
			roots := m.Build(c.Cone(noTwo, parity))
			if m.Count(roots[0]).Cmp(fibonacci) != 0 || m.Size(roots[1]) != length || m.Count(roots[1]).BitLen() != length {
				t.Error("a chain gave the wrong function")
			}
		})
		if err != nil {
			t.Error(err)
		}
	}
}
