package design

import (
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// Delays tell when an input or an outside signal first reaches each output. Each list
// has an entry for each bit, and the bits of an integer share a delay.
type Delays struct {
	Steps  []int
	Early  []circuit.Lit // gᵢ: yᵢ(t + dᵢ - 1), as a function of x(t)
	Values []circuit.Lit // yᵢ(t + dᵢ), as a function of x(t) and the signals at t
}

// oneStep returns delays of one step.
func (d *Designer) oneStep() Delays {
	return Delays{Steps: slices.Repeat([]int{1}, len(d.Y)), Early: slices.Clone(d.Y), Values: d.Advance(d.Y...)}
}

// FindDelays lengthens the delays to those of the plant. It returns a loss if nothing ever
// affects an output, and an error if a delay is longer than was allowed.
func (d *Designer) FindDelays() (*Loss, error) {
	d.Budget.Stage("finding the delays")
	delays, known := d.oneStep(), d.delaysKnown()
	var err error
	for _, y := range d.OutputVars {
		early, values, key := plant.Bits(y, delays.Early), plant.Bits(y, delays.Values), delayKey{y.Name, d.Waiver(y.First)}
		found, done := known[key]
		if !done {
			found = d.delayOf(early, values, key.waiver)
			known[key] = found
		}
		if found.never {
			return &Loss{Reason: Unaffected, Outputs: []plant.Variable{y}}, nil
		}
		if found.tooLong {
			err = limit.Errorf("no input affects %s within the delay limit of %d; raise Options.MaxDelay", y.Name, d.Asked.MaxDelay)
		}
		copy(early, found.early)
		copy(values, found.values)
		copy(plant.Bits(y, delays.Steps), slices.Repeat([]int{found.steps}, y.Width()))
	}
	d.Delays = delays
	return nil, err
}

// A delay is the part of Delays for one output.
type delay struct {
	steps          int
	early, values  []circuit.Lit
	never, tooLong bool
}

// delayOf returns the delay of an output, given its bits as they are now and one step later.
func (d *Designer) delayOf(now, next []circuit.Lit, waived circuit.Lit) delay {
	for earlier := [][]circuit.Lit{now}; ; {
		found := delay{steps: len(earlier), early: earlier[len(earlier)-1], values: next}
		g, independent := d.WithoutSignals(next, waived)
		if !independent {
			return found
		}
		found.tooLong = len(earlier) == d.Asked.MaxDelay
		if found.never = !d.readsSignal(g) || d.repeats(g, earlier, found.tooLong); found.never || found.tooLong {
			return found
		}
		earlier, next = append(earlier, g), d.Advance(g...)
	}
}

// Counting returns the condition under which the values of f count: all is within
// its range, the assumptions hold, and the waiver does not.
func (d *Designer) Counting(f []circuit.Lit, waived circuit.Lit) circuit.Lit {
	if workspace.AsInPaper(d.Plant) {
		return circuit.True
	}
	return d.Circuit.AndAll(append(d.Limits([]wiring.Kind{wiring.StateRange, wiring.InputRange, wiring.Assumption}, append(slices.Clip(f), waived)...), waived.Not())...)
}

// WithoutSignals returns f as a function of the state alone, if it is one wherever
// its values count.
func (d *Designer) WithoutSignals(f []circuit.Lit, waived circuit.Lit) (g []circuit.Lit, ok bool) {
	counts, off := d.Counting(f, waived), circuit.Substitution{}
	signals := d.SignalsOf(append(slices.Clip(f), counts)...)
	for _, v := range signals {
		off[v] = circuit.False
	}
	g = d.Engine.Substitute(off, f...)
	if offCounts := d.Engine.Substitute(off, counts)[0]; offCounts != circuit.True && d.Possible(counts, offCounts.Not()) {
		// Zero is not always a value that counts, so some other must stand for all.
		if d.SwayedBy(signals, f, counts) {
			return nil, false
		}
		for i := range g {
			g[i] = d.Engine.Exists(d.Circuit.And(f[i], counts), signals)
		}
	} else if d.Possible(counts, d.Differ(f, g)) {
		return nil, false
	}
	// Left alone, g would grow by a copy of the rules at every step.
	for i := range g {
		g[i] = d.Engine.Compact(g[i], 1)
	}
	return g, true
}

// SwayedBy reports whether two values of signals, both of which count, can give f
// two values while all else is the same.
func (d *Designer) SwayedBy(signals, f []circuit.Lit, counts circuit.Lit) bool {
	other := d.Engine.Substitute(circuit.Substitution{}.Bind(signals, d.Circuit.NewVars(len(signals))), append(slices.Clip(f), counts)...)
	return d.Possible(counts, other[len(f)], d.Differ(f, other))
}

// readsSignal reports whether the rules lead from some input or outside signal to g,
// at any distance.
func (d *Designer) readsSignal(g []circuit.Lit) (found bool) {
	d.Upstream(func(v circuit.Lit) bool {
		found = !d.IsState(v)
		return !found
	}, g...)
	return found
}

// repeats reports whether g equals an earlier function, after which nothing new
// can come. Unless asked to be thorough, it looks only at the last one and the
// last one at a power of two, which finds any cycle a little late.
func (d *Designer) repeats(g []circuit.Lit, earlier [][]circuit.Lit, thorough bool) bool {
	for k, old := range earlier {
		checkpoint := k&(k-1) == 0 && 2*k >= len(earlier)
		if !thorough && !checkpoint && k < len(earlier)-1 {
			continue
		}
		if differ := d.Differ(g, old); !d.Possible(differ, d.Counting([]circuit.Lit{differ}, circuit.False)) {
			return true
		}
	}
	return false
}
