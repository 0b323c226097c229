package proof_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/internal/bug"
	"bcnc/internal/model/circuit"
	"bcnc/internal/proof"
	"bcnc/internal/testkit/randlogic"
)

// The twins are drawn at random, so a wrong hint must change no answer.
func TestEqualAgreesWithTruthTables(t *testing.T) {
	answers := map[bool]int{}
	for seed := range uint64(600) {
		random, c := rand.New(rand.NewPCG(seed, 0)), circuit.New()
		vars := c.NewVars(5)
		roots := randlogic.Build(random, c, vars, 3, 12)
		table := func(f circuit.Lit) uint64 {
			return c.Cone(f).Values(func(v circuit.Lit) uint64 { return circuit.Counting(slices.Index(vars, v), 0) })[0]
		}
		f, care := roots[0], []circuit.Lit{circuit.True, roots[1]}[seed%2]
		entries := table(f) ^ table(care.Not())&table(roots[2]) ^ uint64(random.IntN(2))<<random.IntN(32)
		entry := func(i int) bool { return entries>>i&1 != 0 }
		g := c.FromTable(vars, entry)

		want, got := c.Cone(f), c.Cone(g)
		aids := proof.Aids{Care: c.Cone(care)}
		for range got.Gates {
			aids.Twins = append(aids.Twins, circuit.Node(random.IntN(len(want.Gates))))
		}
		equal := (table(f)^table(g))&table(care) == 0
		answers[equal]++
		if err := proof.Equal(want, got, aids); (err == nil) != equal || err != nil && !errors.Is(err, bug.ErrInternal) {
			t.Fatalf("seed %d: got %v, and the functions are equal: %v", seed, err, equal)
		}
		if err := proof.EqualTable(want, vars, entry); (err == nil) != (table(f) == table(g)) {
			t.Fatalf("seed %d: the table got %v", seed, err)
		}
	}
	if min(answers[true], answers[false]) < 100 {
		t.Errorf("the answers were %v", answers)
	}
}

func TestEqualFindsOneCaseAmongMany(t *testing.T) {
	c := circuit.New()
	vars := c.NewVars(200)
	sum := circuit.False
	for _, v := range vars {
		sum = c.Xor(sum, v)
	}
	if err := proof.Equal(c.Cone(sum), c.Cone(c.Xor(sum, c.And(c.AndAll(vars[1:]...), vars[0].Not()))), proof.Aids{}); !errors.Is(err, bug.ErrInternal) {
		t.Errorf("got %v", err)
	}
}

func TestATableMayNotLeaveOutAVariable(t *testing.T) {
	c := circuit.New()
	vars := c.NewVars(9)
	if proof.EqualTable(c.Cone(c.Xor(vars[0], c.AndAll(vars...))), vars[:1], func(i int) bool { return i == 1 }) == nil {
		t.Error("the table passed")
	}
}
