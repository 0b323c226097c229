package explain

import (
	"math"
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// A signal is an external or a disturbance.
type signal struct {
	plant.Variable
	bits []circuit.Lit
	high bool // the end of its range at which it is kept still
}

// blame names the outside signals by which the world wins a part.
func (e *explainer) blame(w *Witness, p *design.Part) {
	var signals []signal
	for _, v := range e.VariablesAmong(e.Externals, e.E, p.Vars) {
		signals = append(signals, signal{Variable: v, bits: plant.Bits(v, e.E)})
	}
	for _, d := range e.VariablesAmong(e.Disturbances[:e.NamedW()], e.W[:e.NamedW()], p.Vars) {
		signals = append(signals, signal{Variable: d, bits: plant.Bits(d, e.W)})
	}
	if len(signals) == 0 {
		return
	}
	if w.Race = e.race(p.Outputs, signals); w.Race != nil && !e.Asked.Slow() {
		w.Signals = []string{w.Race.Signal}
		return
	}

	// They are the fewest that must be kept still, at one end of their ranges, to
	// turn the no into a yes.
	still := func(some []signal) bool { return e.winsWithStill(p, some) }
	for _, ends := range endsToTry(len(signals)) {
		for i := range signals {
			signals[i].high = ends>>min(i, 63)&1 != 0
		}
		if still(signals) {
			for _, s := range shrink.Minimal(signals, still) {
				w.Signals = append(w.Signals, s.Name)
			}
			break
		}
	}
	if w.Race != nil && !slices.Contains(w.Signals, w.Race.Signal) {
		w.Race = nil
	}
}

// endsToTry returns choices of an end for each of so many signals, as bits: all low, all
// high, and for a few signals every mixture.
func endsToTry(signals int) []uint64 {
	const few = 4
	choices := []uint64{0, math.MaxUint64}
	for mixed := uint64(1); signals <= few && mixed < 1<<signals-1; mixed++ {
		choices = append(choices, mixed)
	}
	return choices
}

// winsWithStill reports whether a part is won if some signals never leave one end of
// their ranges. A win by an assumption that cannot be met, or by a
// waiver that never ends, does not count.
func (e *explainer) winsWithStill(p *design.Part, signals []signal) bool {
	calm, inPart := *p, portfolio.Member(p.Vars)
	for _, s := range signals {
		for k, v := range s.bits {
			if inPart(v) { // it may read only some bits of an integer
				calm.Conditions[wiring.Assumption] = append(slices.Clip(calm.Conditions[wiring.Assumption]), v.Is(s.high && (s.High-s.Low)>>k&1 != 0))
			}
		}
	}
	unwaived := slices.Clone(calm.Conditions[wiring.Assumption])
	for _, y := range p.Outputs {
		unwaived = append(unwaived, e.Waiver(y.First).Not())
	}
	if _, found := e.StateWithout(unwaived); found {
		return false
	}
	return e.Decide(&calm).Won
}

// race returns a signal that acts on one of outputs before any input is wired to it.
func (e *explainer) race(outputs []plant.Variable, signals []signal) *Race {
	for _, y := range outputs {
		input, inputSteps := e.nearestInput(plant.Bits(y, e.Y))
		later := plant.Bits(y, e.Delays.Values)
		steps := e.Delays.Steps[y.First]
		for ; steps < inputSteps || inputSteps == 0 && steps <= len(e.X); steps++ {
			counts := e.Counting(later, e.Waiver(y.First))
			for _, s := range signals {
				if e.SwayedBy(s.bits, later, counts) {
					return &Race{Signal: s.Name, Output: y.First, Steps: steps, Input: input, InputSteps: inputSteps}
				}
			}
			g, independent := e.WithoutSignals(later, e.Waiver(y.First))
			if !independent {
				break
			}
			later = e.Advance(g...)
		}
	}
	return nil
}

// nearestInput returns an input that the rules lead to functions in the fewest steps,
// and those steps, or zero if there is none.
func (e *explainer) nearestInput(functions []circuit.Lit) (name string, steps int) {
	distance := map[circuit.Lit]int{}
	for _, x := range e.Engine.Support(functions...) {
		distance[x] = 0
	}
	e.Upstream(func(v circuit.Lit) bool {
		if j, isInput := e.IndexIn(e.U, v); isInput {
			name, steps = e.VariablesAmong(e.Inputs, e.U, e.U[j:j+1])[0].Name, distance[v]
			return false
		}
		if i, isState := e.IndexIn(e.X, v); isState {
			for _, read := range e.RuleReads(i) {
				if _, known := distance[read]; !known {
					distance[read] = distance[v] + 1
				}
			}
		}
		return true
	}, functions...)
	return name, steps
}
