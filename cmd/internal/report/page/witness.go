package page

import (
	"context"
	"fmt"
	"slices"

	"bcnc/analysis"
	"bcnc/internal/emit/show"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/sat"
	"bcnc/internal/simulate"
	"bcnc/internal/simulate/wave"
)

// isSlow reports whether w denies a promise that has no fixed delays.
func isSlow(w *analysis.Witness) bool {
	return w.Cause == analysis.Trapped || w.Cause == analysis.Unsteady
}

// delayOf returns the steps that an input takes to reach output bit i.
func delayOf(w *analysis.Witness, i int) int {
	if i < len(w.Delays) {
		return w.Delays[i]
	}
	return 1
}

// outputsAtFault returns the outputs that a witness is about.
func outputsAtFault(p *plant.Plant, w *analysis.Witness) []plant.Variable {
	return show.Owners(p, p.Outputs, slices.Concat(w.Outputs, w.Conflict))
}

// mostWitnessSteps keep a page small and quick to draw. Of a longer run it has the end.
const mostWitnessSteps = 2000

// witnessPlayer returns the plant alone, with the witness as its script.
func witnessPlayer(ctx context.Context, p *plant.Plant, w *analysis.Witness, rules []blamed) (*player, error) {
	steps, err := witnessSteps(ctx, p, w)
	if err != nil {
		return nil, err
	}
	skipped := max(len(steps)-mostWitnessSteps, 0)
	steps = steps[skipped:]
	pl := newPlayer(p, simulate.Open(p))
	pl.Witness, pl.Loops[0].Title = true, "The witness"
	if skipped > 0 {
		pl.Loops[0].Title = fmt.Sprintf("The witness, from its step %d on", skipped)
	}
	if len(w.Run) > 0 {
		pl.Repeat = max(w.Loop-skipped, -1)
	}
	pl.setStart(steps[0].State)
	pl.setLength(len(steps))
	control := func(kind wave.Kind, variables []plant.Variable, bits func(analysis.Step) []bool) {
		for _, v := range variables {
			pl.addControl(pl.row(kind, v.Name), func(t int) int64 {
				if list := bits(steps[t]); len(list) > v.First {
					return v.Value(list)
				}
				return v.Low
			})
		}
	}
	control(wave.Reference, p.References(), func(s analysis.Step) []bool { return s.References })
	control(wave.External, p.Variables(p.Externals), func(s analysis.Step) []bool { return s.Externals })
	control(wave.Disturbance, p.Variables(p.DeclaredDisturbances()), func(s analysis.Step) []bool { return s.Disturbances })
	for _, signal := range p.Random {
		control(wave.Random, []plant.Variable{signal.Variable}, func(s analysis.Step) []bool { return s.Disturbances })
	}
	control(wave.Input, p.Variables(p.Inputs), func(s analysis.Step) []bool { return s.Inputs })

	referenceOf := make(map[int]string)
	for _, v := range p.References() {
		referenceOf[v.First] = v.Name
	}
	for _, y := range outputsAtFault(p, w) {
		r, v := pl.row(wave.Output, y.Name), referenceOf[y.First]
		if r.Reference = pl.position(wave.Reference, v); !isSlow(w) {
			r.Lag = delayOf(w, y.First)
		}
		r.Blamed, pl.Rows[r.Reference].Blamed = true, true
	}
	culprits := slices.Concat(w.Signals, plant.NamesOf(show.Owners(p, p.States, slices.Concat(w.States, w.Trap))))
	for _, name := range culprits {
		if i := pl.variable(name); i != none {
			pl.Rows[i].Blamed = true
		}
	}
	for i, rule := range rules {
		for _, name := range rule.reads {
			rules[i].Values = append(rules[i].Values, liveValue{caption(p, name), pl.variable(name)})
		}
	}
	return pl, nil
}

// variable returns the position of the row of one of the plant's variables.
func (pl *player) variable(name string) int {
	for kind := wave.External; kind <= wave.Output; kind++ {
		if i := pl.position(kind, name); i != none {
			return i
		}
	}
	return none
}

// witnessSteps returns the run of w, or else the one step from its obstacle. A
// run that ends goes on until the outputs have missed their targets.
func witnessSteps(ctx context.Context, p *plant.Plant, w *analysis.Witness) ([]analysis.Step, error) {
	steps := slices.Clone(w.Run)
	if len(steps) > 0 && w.Loop >= 0 {
		return steps, nil
	}
	if len(steps) == 0 {
		steps = []analysis.Step{{State: w.State, References: w.Target, Externals: w.Externals}}
	}
	// Every input fails at the last step, so the witness chooses none, nor the answer to it.
	last := &steps[len(steps)-1]
	disturbances, err := spoiler(ctx, p, w)
	if err != nil {
		return nil, err
	}
	if disturbances != nil {
		last.Inputs, last.Disturbances = nil, disturbances
	}
	wait := 1
	for _, i := range w.Outputs {
		wait = max(wait, delayOf(w, i))
	}
	return append(steps, slices.Repeat(steps[len(steps)-1:], wait)...), nil
}

// spoiler returns disturbances under which the lowest inputs fail at the obstacle
// of w, or nil if there are none.
func spoiler(ctx context.Context, p *plant.Plant, w *analysis.Witness) (disturbances []bool, err error) {
	if len(p.W) == 0 {
		return nil, nil
	}
	p = p.Fork()
	c, fixed := p.Circuit, circuit.Substitution{}
	values := circuit.Assignment{}.Set(p.X, w.State).Set(p.E[:len(w.Externals)], w.Externals)
	for _, v := range slices.Concat(p.X, p.E, p.U) {
		fixed[v] = circuit.Constant(values[v])
	}
	assumed := c.AndAll(c.Substitute(fixed, slices.Concat(p.Assume, p.InRange(p.Disturbances, p.W))...)...)
	met := c.AndAll(c.Substitute(fixed, p.Require...)...)
	for t, left := 1, slices.Clone(w.Outputs); len(left) > 0; t++ {
		y := c.Substitute(fixed.Bind(p.X, c.Substitute(fixed, p.Next...)), p.Y...)
		left = slices.DeleteFunc(left, func(i int) bool {
			if delayOf(w, i) <= t {
				met = c.And(met, y[i].Is(w.Target[i]))
			}
			return delayOf(w, i) <= t
		})
	}
	err = limit.Run(ctx, 0, nil, func(budget *limit.Budget) {
		if solution, ok := sat.New(c.Cone(c.And(assumed, met.Not()))).Run(budget); ok {
			disturbances = solution.Values(p.W)
		}
	})
	return disturbances, err
}
