package check

import (
	"slices"

	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// As a mere hint, a pairing may cost some 200 ms, and a few times what the check did.
const pairingEffort, pairingShare = 1 << 21, 4

// anyInput is what soleInput returns for an output that passes with each.
const anyInput = -1

// findPairing returns an input for each output under which the check passes, or nil.
//
// An output passes with every input, with one, or with none: if it depends only
// on each of two inputs, it depends on neither. So there is no matching to search.
func (k *checker) findPairing(definition promise.Definition, channels []channel) (pairing []int) {
	k.Budget.Stage("trying other pairings")
	k.Budget.Try(pairingEffort+pairingShare*k.Budget.Spent(), func() {
		chosen, taken := make([]int, len(channels)), make([]bool, len(channels))
		for i := range channels {
			input, ok := k.soleInput(definition, channels, i)
			if !ok || input != anyInput && taken[input] {
				return
			}
			if chosen[i] = input; input != anyInput {
				taken[input] = true
			}
		}
		for i := range chosen {
			if chosen[i] == anyInput {
				chosen[i] = slices.Index(taken, false)
				taken[chosen[i]] = true
			}
		}
		pairing = chosen
	})
	return pairing
}

// soleInput returns the input with which output i passes, or anyInput.
func (k *checker) soleInput(definition promise.Definition, channels []channel, i int) (input int, ok bool) {
	output := channels[i].output
	with := func(input plant.Variable) channel {
		paired := []channel{{output: output, input: input, next: channels[i].next}}
		k.survey(paired)
		return paired[0]
	}
	runs := k.violation(max(definition, promise.Weak), with(noInput))
	if runs == nil {
		return anyInput, definition != promise.OneStep
	}
	// The right input must be one in which these runs differ.
	pair := runs()
	if len(pair[0].Inputs) > 1 {
		pair = k.closest(output, noInput, pair)
	}
	for j, c := range channels {
		if !agree(c.input, pair[0], pair[1]) && k.violation(definition, with(c.input)) == nil {
			return j, true
		}
	}
	return 0, false
}
