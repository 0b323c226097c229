package proof

import (
	"errors"
	"math/big"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// CheckCount returns nil if the region of f holds so many states. It adds gates to the circuit of f.
func CheckCount(budget *limit.Budget, f *plant.Feedback, states *big.Int) error {
	p := f.Plant
	solver := portfolio.New(p.Circuit, p.X, portfolio.Auto, budget)
	solver.Arrange = portfolio.Following(f.Hints.Order)
	count, free := big.NewInt(1), len(p.X)
	// Factors that share no state are counted apart.
	for _, factors := range p.Circuit.Components(append(p.InRange(p.States, p.X), f.Region), func(circuit.Lit) bool { return true }) {
		cone := solver.Cone(p.Circuit.AndAll(factors...))
		m := solver.NewManager(cone)
		count, free = count.Mul(count, m.Count(m.Build(cone)[0])), free-len(cone.Leaves)
	}
	if count.Lsh(count, uint(free)).Cmp(states) != 0 {
		return errors.New("the region does not have the stated number of states")
	}
	return nil
}
