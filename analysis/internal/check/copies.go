package check

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file decides both one-step definitions for a channel with integers. Its Ξⁱ
// could have billions of rows, so two copies of the step are compared instead.

// coupledInCopies finds two steps with the same output and input but different next outputs.
func (s *checker) coupledInCopies(c channel) breach {
	y, own := plant.Bits(c.output, s.Y), s.inputBits(c.input)
	apart := slices.DeleteFunc(s.Engine.Support(slices.Concat(y, c.next)...), func(v circuit.Lit) bool { return slices.Contains(own, v) })
	second := circuit.Substitution{}.Bind(apart, s.Circuit.NewVars(len(apart)))
	return s.bothSteps(second, s.sameInCopy(y, second), s.sameInCopy(c.next, second).Not())
}

// unsteeredInCopies finds two values of the input that take one state to the same next output.
func (s *checker) unsteeredInCopies(c channel) breach {
	own, within := s.inputBits(c.input), s.inRange(c.input, s.Inputs, s.U)
	second := circuit.Substitution{}.Bind(own, s.Circuit.NewVars(len(own)))
	return s.bothSteps(second, within, s.Engine.Substitute(second, within)[0], s.sameInCopy(own, second).Not(), s.sameInCopy(c.next, second))
}

// sameInCopy returns that each of functions has the same value in the second copy.
func (s *checker) sameInCopy(functions []circuit.Lit, second circuit.Substitution) circuit.Lit {
	same := circuit.True
	for i, twin := range s.Engine.Substitute(second, functions...) {
		same = s.Circuit.And(same, s.Circuit.Iff(functions[i], twin))
	}
	return same
}

// bothSteps finds a step and its second copy that together meet conditions.
func (s *checker) bothSteps(second circuit.Substitution, conditions ...circuit.Lit) breach {
	at, found := s.Engine.Satisfy(s.Engine.Sweep([]circuit.Lit{s.Circuit.AndAll(conditions...)})[0])
	if !found {
		return nil
	}
	return func() [2]Run {
		first := s.oneStepFrom(at)
		for v, twin := range second {
			at[v] = at[twin]
		}
		return [2]Run{first, s.oneStepFrom(at)}
	}
}
