// Package workspace holds what every analysis works with: a plant on a circuit that it
// may add to, the plant's wiring, an engine and a budget.
package workspace

import (
	"context"
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// Options are the means that an analysis may use.
type Options struct {
	Engine    engine.Kind
	MaxMemory int64
	Progress  func(stage string, done float64)

	// Terse tells that only the verdict matters: a no needs no explanation, and a
	// controller need not be small.
	Terse bool
}

// A Workspace is one analysis of one plant.
type Workspace struct {
	*plant.Plant
	*wiring.Wiring
	Engine *engine.Engine
	Budget *limit.Budget
	Terse  bool // as in Options

	StateOrder *portfolio.Ordering // what games have learnt; related plants share it

	rules *circuit.Cone // of Next, once NextState has needed it
}

// Run calls work on a fork of p, within the limits.
func Run(ctx context.Context, p *plant.Plant, opts Options, work func(*Workspace)) error {
	return limit.Run(ctx, opts.MaxMemory, opts.Progress, func(budget *limit.Budget) {
		w := over(p.Fork(), opts.Engine, budget)
		w.Terse, w.StateOrder = opts.Terse, new(portfolio.Ordering)
		work(w)
		w.Circuit.Reserve = nil // a controller's circuit outlives the budget
	})
}

// On returns a workspace for a related plant, within the same limits. It adds its
// gates to the circuit of p, and leaves the rest of p alone.
func (w *Workspace) On(p *plant.Plant) *Workspace {
	other := over(new(*p), w.Engine.Kind, w.Budget)
	other.Terse, other.StateOrder = w.Terse, w.StateOrder
	other.Inherit(w.Wiring)
	return other
}

func over(p *plant.Plant, kind engine.Kind, budget *limit.Budget) *Workspace {
	e := engine.New(p.Circuit, p.X, kind, budget)
	return &Workspace{Plant: p, Wiring: wiring.New(p, e.Solver), Engine: e, Budget: budget}
}

// AsInPaper reports whether a plant is of the paper's kind in all but its requirements
// and its start: Boolean, with nothing around it.
func AsInPaper(p *plant.Plant) bool {
	return len(p.E)+len(p.W)+len(p.Assume)+len(p.V)+len(p.Waived)+len(p.Integers) == 0
}

// Advance returns functions of the state as they are one step later.
func (w *Workspace) Advance(functions ...circuit.Lit) []circuit.Lit {
	return w.AdvanceBy(func(i int) circuit.Lit { return w.Next[i] }, functions...)
}

// AdvanceBy is Advance with rule(i) for the rule of state i.
func (w *Workspace) AdvanceBy(rule func(i int) circuit.Lit, functions ...circuit.Lit) []circuit.Lit {
	step := circuit.Substitution{}
	for _, x := range slices.Sorted(slices.Values(w.Reading(functions, wiring.State))) {
		i, _ := w.IndexIn(w.X, x)
		step[x] = rule(i)
	}
	return w.Engine.Substitute(step, functions...)
}

// NextState returns the state that the rules give at a point.
func (w *Workspace) NextState(point circuit.Assignment) []bool {
	if w.rules == nil {
		w.rules = w.Circuit.Cone(w.Next...)
	}
	return w.rules.At(point)
}

// Upstream calls visit on each variable that functions read now or at any later
// step, the nearest first, until it returns false.
func (w *Workspace) Upstream(visit func(v circuit.Lit) bool, functions ...circuit.Lit) {
	seen := map[circuit.Lit]bool{}
	for read := w.Engine.Support(functions...); len(read) > 0; {
		var states []int
		for _, v := range read {
			if seen[v] {
				continue
			}
			if seen[v] = true; !visit(v) {
				return
			}
			if i, ok := w.IndexIn(w.X, v); ok {
				states = append(states, i)
			}
		}
		read = w.RulesRead(states)
	}
}

// Possible reports whether all of conditions can hold at once.
func (w *Workspace) Possible(conditions ...circuit.Lit) bool {
	_, found := w.Engine.Satisfy(w.Circuit.AndAll(conditions...))
	return found
}

// Differ returns that some entry of f differs from that of g.
func (w *Workspace) Differ(f, g []circuit.Lit) circuit.Lit {
	some := circuit.False
	for i := range f {
		some = w.Circuit.Or(some, w.Circuit.Xor(f[i], g[i]))
	}
	return some
}

// Must ends the analysis if a proof or a replay has failed: that is a fault in
// this program, and never an answer.
func (w *Workspace) Must(holds bool, what string) {
	if !holds {
		panic("analysis: " + what + " failed its check")
	}
}
