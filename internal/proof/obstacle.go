package proof

import (
	"errors"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/promise"
)

// An Obstacle is a state from which no input gives some outputs their targets. It is for
// Boolean plants on which any vector may be asked for, in any state.
type Obstacle struct {
	State, Target []bool // for every state and every output
	Outputs       []int
}

// obstacles checks that no input gets past any obstacle, which refutes the promise to follow.
// A weak design may rule out some next values of an output, for each of its present values.
// It is refuted only if every such choice still asks for the target of some obstacle.
func (r *refuter) obstacles() error {
	p := r.Plant
	if r.partial || r.asked.Slow() || len(p.Integers)+len(p.Request)+len(p.Waived)+len(p.Assume) > 0 {
		return errors.New("an obstacle does not refute what was asked")
	}
	// allowed[i][2*a+b] is whether the design may send output i from a to b. choice holds
	// if each value may go somewhere, and no obstacle is asked for.
	allowed, choice := map[int][]circuit.Lit{}, circuit.True
	for _, o := range r.Obstacles {
		at := circuit.Assignment{}.Set(p.X, o.State)
		var now, reached []circuit.Lit
		outputs := r.outputsAt(o.Outputs)
		for _, y := range outputs {
			d, err := r.delayOf(y)
			if err != nil {
				return err
			}
			now, reached = append(now, p.Y[y.First]), append(reached, d.last[0].Is(o.Target[y.First]))
		}
		if r.possible(r.solver.Substitute(at.Fixing(p.X), reached...)...) {
			return errors.New("some input gets past the obstacle")
		}
		asks := circuit.True
		for k, value := range r.c.Eval(at, now...) {
			i := outputs[k].First
			if allowed[i] == nil {
				allowed[i] = r.c.NewVars(4)
				for from := range slices.Chunk(allowed[i], 2) {
					choice = r.c.And(choice, r.c.OrAll(from...))
				}
			}
			asks = r.c.And(asks, allowed[i][2*circuit.Bit(value)+circuit.Bit(o.Target[i])])
		}
		choice = r.c.And(choice, asks.Not())
	}
	if r.asked.Definition == promise.Weak && r.possible(choice) {
		return errors.New("some weak design avoids every obstacle")
	}
	return nil
}
