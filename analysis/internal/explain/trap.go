package explain

import (
	"bcnc/analysis/internal/shrink"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// findTrap looks for a trap space (Klarner, Bockmayr and Siebert, 2015) around the
// start of the run, or of its cycle, that keeps an output from its target. It reads
// only the plant's rules, so it confirms the search.
func (e *explainer) findTrap(w *Witness, outputs []plant.Variable) {
	for _, from := range []int{0, max(w.Loop, 0)} {
		point := circuit.Assignment{}.Set(e.X, w.Run[from].State).Set(e.Refs, w.Target)
		for _, y := range outputs {
			missed := e.Engine.Substitute(point.Fixing(e.Refs), e.AtReference(y, e.Y).Not())[0]
			var near []circuit.Lit
			e.Upstream(func(v circuit.Lit) bool { near = append(near, v); return true }, missed)
			trap := e.VariablesAmong(e.States, e.X, near)
			blocks := func(some []plant.Variable) bool {
				return e.Engine.Substitute(point.Fixing(plant.BitsOf(e.trapWithin(point, some), e.X)), missed)[0] == circuit.True
			}
			if !blocks(trap) {
				continue
			}
			trap = shrink.Minimal(e.trapWithin(point, trap), blocks)
			w.Run, w.Loop, w.Trap = w.Run[from:], w.Loop-from, plant.Positions(trap)
			w.State, w.Externals, w.States, w.Outputs = w.Run[0].State, w.Run[0].Externals, w.Trap, plant.Positions([]plant.Variable{y})
			if from > 0 {
				w.After = nil
			}
			return
		}
	}
}

// trapWithin returns the largest part of states that keep their values in point for
// ever, whatever all other variables do.
func (e *explainer) trapWithin(point circuit.Assignment, states []plant.Variable) []plant.Variable {
	for {
		next := e.Engine.Substitute(point.Fixing(plant.BitsOf(states, e.X)), plant.BitsOf(states, e.Next)...)
		var kept []plant.Variable
		for _, x := range states {
			stays := true
			for k, bit := range plant.Bits(x, e.X) {
				stays = stays && next[k] == circuit.Constant(point[bit])
			}
			if next = next[x.Width():]; stays {
				kept = append(kept, x)
			}
		}
		if len(kept) == len(states) {
			return kept
		}
		states = kept
	}
}
