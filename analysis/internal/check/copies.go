package check

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file decides both one-step definitions for a channel with integers. Its Ξⁱ
// could have billions of rows, so two copies of the step are compared instead.

// coupledInCopies finds two steps with the same output and input but different next outputs.
func (k *checker) coupledInCopies(c channel) breach {
	y, own := plant.Bits(c.output, k.Y), k.inputBits(c.input)
	apart := slices.DeleteFunc(k.Engine.Support(slices.Concat(y, c.next)...), func(v circuit.Lit) bool { return slices.Contains(own, v) })
	second := circuit.Substitution{}.Bind(apart, k.Circuit.NewVars(len(apart)))
	return k.bothSteps(second, k.sameInCopy(y, second), k.sameInCopy(c.next, second).Not())
}

// unsteeredInCopies finds two values of the input that take one state to the same next output.
func (k *checker) unsteeredInCopies(c channel) breach {
	own, within := k.inputBits(c.input), k.inRange(c.input, k.Inputs, k.U)
	second := circuit.Substitution{}.Bind(own, k.Circuit.NewVars(len(own)))
	return k.bothSteps(second, within, k.Engine.Substitute(second, within)[0], k.sameInCopy(own, second).Not(), k.sameInCopy(c.next, second))
}

// sameInCopy returns that each of functions has the same value in the second copy.
func (k *checker) sameInCopy(functions []circuit.Lit, second circuit.Substitution) circuit.Lit {
	same := circuit.True
	for i, twin := range k.Engine.Substitute(second, functions...) {
		same = k.Circuit.And(same, k.Circuit.Iff(functions[i], twin))
	}
	return same
}

// bothSteps finds a step and its second copy that together meet conditions.
func (k *checker) bothSteps(second circuit.Substitution, conditions ...circuit.Lit) breach {
	at, found := k.Engine.Satisfy(k.Engine.Sweep([]circuit.Lit{k.Circuit.AndAll(conditions...)})[0])
	if !found {
		return nil
	}
	return func() [2]Run {
		first := k.oneStepFrom(at)
		for v, twin := range second {
			at[v] = at[twin]
		}
		return [2]Run{first, k.oneStepFrom(at)}
	}
}
