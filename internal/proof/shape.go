package proof

import (
	"errors"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// wellFormed checks that the guarantee is complete, and that each function reads
// only what it may.
func (k *checker) wellFormed() error {
	p, slow := k.Plant, k.Promise.Slow()
	switch outputs := len(p.Y); {
	case len(k.K) != len(p.U) || len(k.V) != outputs || len(k.Want) != outputs || len(k.Delays) != outputs ||
		k.HasRegion && len(k.Example) != len(p.X):
		return errors.New("a list of the guarantee has the wrong length")
	case !k.Promise.Known() || slow && k.Weak:
		return errors.New("the promise is unknown")
	case k.StartupSteps < 0 || slow && k.SettleSteps < 1:
		return errors.New("a bound on steps is too low")
	case !p.Chance() && (len(k.Hints.Startup) < k.StartupSteps && len(k.Hints.Countdowns.Startup) == 0 ||
		slow && !k.unrolled() && len(k.Hints.Approach) < k.SettleSteps && len(k.Hints.Countdowns.Approach) == 0):
		return errors.New("a bound on steps comes without its layers")
	case !k.delaysAreSound():
		return errors.New("a delay is below 1, or differs among the bits of an integer")
	case !k.areFree(k.V):
		return errors.New("a reference is no variable of its own")
	case !k.readsOnly(k.K, p.X, p.E, k.V):
		return errors.New("the controller reads what it cannot see")
	case k.Doses && (!k.readsOnly(k.K, k.V) || k.StartupSteps > 0 || k.HasRegion && len(p.Initial) == 0):
		return errors.New("a dose reads more than the references, or does not work from the start")
	case !k.readsOnly(slices.Concat(one(k.Region), one(k.Callable), k.Hints.Startup, setsOf(k.Hints.Chance.Startup)), p.X):
		return errors.New("a set of states reads more than the state")
	case !k.readsOnly(slices.Concat(k.Hints.Approach, setsOf(k.Hints.Chance.Approach)), p.X, p.E, k.V):
		return errors.New("a layer reads what is not held")
	case k.Hints.WhenPicked && (!slow || !p.OnePickMovesEachOutput() || slices.Max(k.Delays) > 1):
		return errors.New("one pick cannot keep this promise")
	case !k.stagesAreSound():
		return errors.New("a stage is given more than references, or picks what cannot be picked")
	case !k.countsAreOwn(k.Hints.Countdowns.Startup, p.X) || !k.countsAreOwn(k.Hints.Countdowns.Approach, p.X, p.E, k.V):
		return errors.New("a countdown reads more than its layers may, or counts with a variable of the plant")
	case !k.wantsAreOwn():
		return errors.New("an output is promised something other than its reference")
	}
	return nil
}

func (k *checker) readsOnly(functions []circuit.Lit, vars ...[]circuit.Lit) bool {
	allowed := make([]bool, k.c.Len())
	for _, v := range slices.Concat(vars...) {
		allowed[v.Node()] = true
	}
	return !slices.ContainsFunc(k.solver.Support(functions...), func(v circuit.Lit) bool { return !allowed[v.Node()] })
}

func (k *checker) delaysAreSound() bool {
	for _, output := range k.Plant.Variables(k.Plant.Outputs) {
		if delays := plant.Bits(output, k.Delays); delays[0] < 1 || slices.Min(delays) != slices.Max(delays) {
			return false
		}
	}
	return true
}

// areFree reports whether vars are variables that differ from each other and from the plant's.
func (k *checker) areFree(vars ...[]circuit.Lit) bool {
	p := k.Plant
	taken := make([]bool, k.c.Len())
	for _, v := range slices.Concat(p.X, p.E, p.U, p.W, slices.Concat(vars...)) {
		if v.Negated() || k.c.Gate(v.Node()).Op != circuit.Var || taken[v.Node()] {
			return false
		}
		taken[v.Node()] = true
	}
	return true
}

// wantsAreOwn reports whether each output is to take its reference or, in a weak
// design, a function of that and of its own present value.
func (k *checker) wantsAreOwn() bool {
	if !k.Weak {
		return slices.Equal(k.Want, k.V)
	}
	for i, y := range k.Plant.Y {
		for _, read := range k.c.ConeAbove(func(n circuit.Node) bool { return n == y.Node() }, k.Want[i]).Support() {
			if read != y.Positive() && read != k.V[i] {
				return false
			}
		}
	}
	return true
}
