package portfolio

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/enumerate"
	"bcnc/internal/model/sat"
)

// fewVariables can be enumerated in less time than any method takes to set up.
const fewVariables = 9

// Up to quickTable variables, a truth table is quicker than a diagram.
const quickTable = 12

// densities counts the kinds of random case: mostly false, mostly true, and even.
const densities = 3

// Satisfy returns an assignment that makes f true, or false if there is none.
func (s *Solver) Satisfy(f circuit.Lit) (model circuit.Assignment, found bool) {
	if f.IsConstant() {
		return circuit.Assignment{}, f == circuit.True
	}
	cone := s.Cone(f)
	if len(cone.Leaves) <= fewVariables && s.Kind != Symbolic {
		s.budget.Answered(Enumeration)
		return s.simulate(cone, 1<<max(len(cone.Leaves)-6, 0), circuit.Counting)
	}
	if model, found = s.Guess(cone, densities); found {
		s.budget.Answered(Simulation)
		return model, true
	}

	search := sat.New(cone)
	s.Race(cone,
		TableMethod(enumerate.Cost(len(cone.Gates), len(cone.Leaves)), func() {
			model, found = enumerate.Find(s.budget, cone)
		}),
		Method{Name: Diagrams, Run: func() bool {
			m := s.NewManager(cone)
			root := m.Build(cone)[0]
			if found = root != bdd.False; found {
				model = m.Pick(root)
			}
			return true
		}},
		Method{Name: CutPoints, Handicap: 2, Run: func() (answered bool) {
			model, found, answered = s.satisfyAboveCuts(cone)
			return answered
		}},
		Method{Name: SAT, Handicap: 1, Run: func() bool {
			model, found = search.Run(s.budget)
			return true
		}},
	)
	return model, found
}

// SatisfyRun is Satisfy for many steps of a plant, written out as one circuit. Unless that has few
// variables, SAT nearly always wins, so it gets some seconds before the other methods join in.
func (s *Solver) SatisfyRun(f circuit.Lit) (model circuit.Assignment, found bool) {
	const enumerable, headStart = 24, 1 << 25
	if cone := s.Cone(f); len(cone.Leaves) > enumerable && s.Kind != Table &&
		s.budget.Try(headStart, func() { model, found = sat.New(cone).Run(s.budget) }) == limit.Done {
		s.budget.Answered(SAT)
		return model, found
	}
	return s.Satisfy(f)
}

// NeverTrue reports whether a quick attempt shows that the first root of a small cone
// is false for all values of its leaves.
func (s *Solver) NeverTrue(cone *circuit.Cone) (refuted bool) {
	if len(cone.Leaves) <= quickTable {
		_, found := s.simulate(cone, 1<<max(len(cone.Leaves)-6, 0), circuit.Counting)
		return !found
	}
	s.budget.Try(FirstEffort(cone), func() { refuted = bdd.New(s.budget, cone.Support()).Build(cone)[0] == bdd.False })
	return refuted
}

// satisfyAboveCuts first removes every variable but the states from the root, without
// looking inside the subcircuits that read only states.
func (s *Solver) satisfyAboveCuts(whole *circuit.Cone) (model circuit.Assignment, found, answered bool) {
	others := slices.DeleteFunc(whole.Support(), s.isState)
	if len(others) == 0 {
		return nil, false, false
	}
	cone := s.CutCone(whole, s.isState)
	if cone == nil {
		return nil, false, false
	}
	m := bdd.New(s.budget, cone.Support())
	root := m.Build(cone)[0]
	state, found := s.Satisfy(m.Export(s.c, m.Exists(root, m.Cube(others...)))[0])
	if !found {
		return nil, false, true
	}
	cuts := slices.DeleteFunc(cone.Support(), Member(others))
	for i, value := range s.c.Eval(state, cuts...) {
		cuts[i] = cuts[i].Is(value)
	}
	return state.Set(others, m.Pick(m.Restrict(root, m.Cube(cuts...))).Values(others)), true, true
}

// Guess tries so many words of random cases. A third of them are mostly false
// and a third mostly true, which finds the ends of long chains of AND or OR.
func (s *Solver) Guess(cone *circuit.Cone, words int) (circuit.Assignment, bool) {
	random := rand.NewPCG(1, 2)
	return s.simulate(cone, uint64(words), func(_ int, word uint64) uint64 {
		a, b, c := random.Uint64(), random.Uint64(), random.Uint64()
		return [densities]uint64{a & b & c &^ 1, a | b | c | 1, a}[word%densities]
	})
}

// simulate returns the first of some words of cases that makes the root true.
func (s *Solver) simulate(cone *circuit.Cone, words uint64, cases func(leaf int, word uint64) uint64) (circuit.Assignment, bool) {
	values := cone.NewWords()
	for word := range words {
		s.budget.Spend(int64(len(values))/8 + 1)
		for k, n := range cone.Leaves {
			values[n] = cases(k, word)
		}
		cone.Eval(values)
		if hits := values.Of(cone.Roots[0]); hits != 0 {
			model := make(circuit.Assignment, len(cone.Leaves))
			for _, n := range cone.Leaves {
				model[cone.Source[n].Lit()] = values[n]>>bits.TrailingZeros64(hits)&1 != 0
			}
			return model, true
		}
	}
	return nil, false
}
