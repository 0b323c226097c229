package check

import (
	"slices"

	"bcnc/analysis/internal/shrink"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A Counterexample is two runs that break a definition on one channel.
type Counterexample struct {
	Channel int
	Runs    [2]Run
}

// A Run is an initial state, the inputs at each step, and the channel's output before
// the first step and after the last.
type Run struct {
	State         []bool
	Inputs        [][]bool
	Before, After bool
	From, To      int64
}

// run fills in the values of the output, by stepping the plain circuit.
func (k *checker) run(output plant.Variable, r Run) Run {
	at := circuit.Assignment{}.Set(k.X, r.State)
	value := func() int64 {
		return plant.Variable{Range: output.Range}.Value(k.Circuit.Eval(at, plant.Bits(output, k.Y)...))
	}
	r.From = value()
	for _, inputs := range r.Inputs {
		k.Budget.Spend(int64(len(k.X)))
		at.Set(k.X, k.Circuit.Eval(at.Set(k.U, inputs), k.Next...))
	}
	r.To = value()
	r.Before, r.After = r.From > output.Low, r.To > output.Low
	return r
}

// agree reports whether two runs give an input the same values.
func agree(input plant.Variable, a, b Run) bool {
	return input == noInput || slices.EqualFunc(a.Inputs, b.Inputs, func(u, v []bool) bool { return input.Value(u) == input.Value(v) })
}

// breaks reports whether two runs, with their outputs filled in, are a counterexample.
func breaks(input plant.Variable, a, b Run) bool {
	return a.From == b.From && agree(input, a, b) == (a.To != b.To)
}

// closest replays a counterexample, with the second run made as like the first
// as it can be, so that what still differs is the cause.
func (k *checker) closest(output, input plant.Variable, runs [2]Run) [2]Run {
	type change struct {
		row      int // 0 is the state, and t+1 the inputs at step t
		variable plant.Variable
		value    int64
	}
	rows := func(r Run) [][]bool { return append([][]bool{r.State}, r.Inputs...) }
	original, variables := rows(runs[0]), [2][]plant.Variable{k.Variables(k.States), k.Variables(k.Inputs)}
	var differences []change
	for row, bits := range rows(runs[1]) {
		for _, v := range variables[min(row, 1)] {
			// A code beyond the range has stood for the highest value.
			v.Store(original[row], min(v.Value(original[row]), v.High))
			if value := min(v.Value(bits), v.High); value != v.Value(original[row]) {
				differences = append(differences, change{row, v, value})
			}
		}
	}
	variant := func(changes []change) Run {
		changed := slices.Clone(original)
		for row := range changed {
			changed[row] = slices.Clone(changed[row])
		}
		for _, c := range changes {
			c.variable.Store(changed[c.row], c.value)
		}
		return k.run(output, Run{State: changed[0], Inputs: changed[1:]})
	}
	first, second := variant(nil), variant(differences)
	k.Must(breaks(input, first, second), "a counterexample")
	return [2]Run{first, variant(shrink.Minimal(differences, func(changes []change) bool {
		fewer := variant(changes)
		return (fewer.To == first.To) == (second.To == first.To) && breaks(input, first, fewer)
	}))}
}
