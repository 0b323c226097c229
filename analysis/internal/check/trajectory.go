package check

import (
	"maps"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file decides Definition 3 for one channel. Two copies of the plant start
// in one state and share one input; can the output ever differ between them?

const (
	// mostUnrolledSteps is how far induction is tried before the exact search.
	mostUnrolledSteps = 12
	inductionEffort   = 1 << 23
)

// twins are the two copies, cut down to what the output can read.
type twins struct {
	*checker
	output circuit.Lit
	states []circuit.Lit
	inputs []circuit.Lit
	other  circuit.Substitution // each variable in the second copy, unless shared
}

func (k *checker) newTwins(output circuit.Lit, input plant.Variable) *twins {
	t := &twins{checker: k, output: output, other: circuit.Substitution{}}
	k.Upstream(func(v circuit.Lit) bool {
		_, isInput := k.IndexIn(k.U, v)
		if !isInput {
			t.states = append(t.states, v)
		} else if t.inputs = append(t.inputs, v); !slices.Contains(k.inputBits(input), v) {
			t.other[v] = k.Circuit.NewVar()
		}
		return true
	}, t.output)
	return t
}

// diverge returns two runs from one state that agree on the input and end with
// different values of one output bit, or nil if there are none.
func (k *checker) diverge(output circuit.Lit, input plant.Variable) *[2]Run {
	t := k.newTwins(output, input)
	if len(t.other) == 0 {
		return nil
	}

	var runs *[2]Run
	decided := false
	k.Budget.Try(inductionEffort, func() { runs, decided = t.induct() })
	if decided {
		return runs
	}
	return t.searchBackwards()
}

// differs returns whether f differs between the copies.
func (t *twins) differs(f circuit.Lit, other circuit.Substitution) circuit.Lit {
	return t.Engine.Sweep([]circuit.Lit{t.Circuit.Xor(f, t.Engine.Substitute(other, f)[0])})[0]
}

// induct unrolls the plant, one more step at a time. It finds a shortest
// counterexample, or a k such that outputs that have agreed for k steps, from
// any two states at all, agree once more.
func (t *twins) induct() (runs *[2]Run, decided bool) {
	together, apart := circuit.Substitution{}, circuit.Substitution{}
	for _, x := range t.states {
		apart[x] = t.Circuit.NewVar()
	}
	var steps []circuit.Substitution // the inputs at each step
	outputs := []circuit.Lit{t.output}
	for range mostUnrolledSteps {
		// Let a step pass first, which moves the earlier inputs one step later.
		inputs, later := circuit.Substitution{}, circuit.Substitution{}
		for _, u := range t.inputs {
			inputs[u] = t.Circuit.NewVar()
			if _, free := t.other[u]; free {
				together[inputs[u]] = t.Circuit.NewVar()
				apart[inputs[u]] = together[inputs[u]]
			}
		}
		steps = append(steps, inputs)
		for k := 1; k < len(steps); k++ {
			later.Bind(steps[k-1].All(t.inputs), steps[k].All(t.inputs))
		}
		last := t.Engine.Substitute(steps[0], t.Advance(t.Engine.Substitute(later, outputs[len(outputs)-1])...)...)[0]

		if at, found := t.Engine.Satisfy(t.differs(last, together)); found {
			return t.unrolledRuns(at, steps, together), true
		}
		conditions := []circuit.Lit{t.differs(last, apart)}
		for _, earlier := range outputs {
			conditions = append(conditions, t.differs(earlier, apart).Not())
		}
		if !t.Possible(conditions...) {
			return nil, true
		}
		outputs = append(outputs, last)
	}
	return nil, false
}

func (t *twins) unrolledRuns(at circuit.Assignment, steps []circuit.Substitution, second circuit.Substitution) *[2]Run {
	runs := [2]Run{{State: at.Values(t.X)}, {State: at.Values(t.X)}}
	for _, step := range steps {
		t.extend(&runs, at, step.All(t.U), second)
	}
	return &runs
}

// extend adds a step to both runs, with the values of inputs and of their twins.
func (t *twins) extend(runs *[2]Run, at circuit.Assignment, inputs []circuit.Lit, second circuit.Substitution) {
	runs[0].Inputs = append(runs[0].Inputs, at.Values(inputs))
	runs[1].Inputs = append(runs[1].Inputs, t.Circuit.Eval(at, t.Engine.Substitute(second, inputs...)...))
}

// separate gives a variable in the second copy to each state that might come to
// differ. The rest stay equal by induction, and are shared.
func (t *twins) separate() {
	for changed := true; changed; {
		changed = false
		for _, x := range slices.Backward(t.states) {
			if _, apart := t.other[x]; !apart && t.Possible(t.differs(t.Advance(x)[0], t.other)) {
				t.other[x], changed = t.Circuit.NewVar(), true
			}
		}
	}
}

// searchBackwards grows the set of pairs of states from which the outputs can be
// made to differ, until it holds a pair of equal states or stops growing.
func (t *twins) searchBackwards() *[2]Run {
	t.separate()
	step, diagonal := circuit.Substitution{}, circuit.Substitution{}
	var order, inputs []circuit.Lit
	t.Upstream(func(v circuit.Lit) bool {
		both := slices.Compact([]circuit.Lit{v, t.other.Of(v)})
		order = append(order, both...)
		if i, isState := t.IndexIn(t.X, v); isState {
			step[t.other.Of(v)] = t.Engine.Substitute(t.other, t.Next[i])[0]
			step[v], diagonal[t.other.Of(v)] = t.Next[i], v
		} else {
			inputs = append(inputs, both...)
		}
		return true
	}, t.output)
	t.Engine.PreferOrder(order)

	var leads []circuit.Lit // for each round, the pairs and inputs that step into the last one's set
	for unsafe := t.differs(t.output, t.other); ; {
		leads = append(leads, t.Engine.Substitute(step, unsafe)[0])
		more := t.Engine.Exists(leads[len(leads)-1], inputs)
		if at, found := t.Engine.Satisfy(t.Engine.Substitute(diagonal, more)[0]); found {
			return t.follow(at, step, diagonal, leads)
		}
		if !t.Possible(more, unsafe.Not()) {
			return nil
		}
		unsafe = t.Engine.Reduce(t.Circuit.Or(unsafe, more))
	}
}

// follow walks from an unsafe pair of equal states through the rounds of the
// search, the last first, and collects the inputs.
func (t *twins) follow(start circuit.Assignment, step, diagonal circuit.Substitution, leads []circuit.Lit) *[2]Run {
	runs := [2]Run{{State: start.Values(t.X)}, {State: start.Values(t.X)}}
	pair := circuit.Substitution{}
	for x := range step {
		pair[x] = circuit.Constant(start[diagonal.Of(x)])
	}
	states := slices.Sorted(maps.Keys(step))
	for _, lead := range slices.Backward(leads) {
		at, found := t.Engine.Satisfy(t.Engine.Substitute(pair, lead)[0])
		t.Must(found, "a step of a counterexample")
		t.extend(&runs, at, t.U, t.other)
		for x, value := range pair {
			at[x] = value == circuit.True
		}
		for i, value := range t.Circuit.Eval(at, step.All(states)...) {
			pair[states[i]] = circuit.Constant(value)
		}
	}
	return &runs
}
