package design

import (
	"cmp"
	"slices"

	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// The search for a needless action gets some 5 ms, and a share of what the design took.
const (
	needlessEffort = 1 << 16
	needlessShare  = 8
)

// seeksNeedless reports whether needless looks at all. It does not at the paper's own job, or at a
// competition's game.
func (d *Designer) seeksNeedless() bool {
	return !d.Terse && len(d.Prefer) == 0 && d.Game == nil && (len(d.Require)+len(d.E)+len(d.W) > 0 || d.Asked.Slow())
}

// needless looks for a sign that a feedback, chosen for its small code, is not the one that
// its owner wants.
func (d *Designer) needless(f *plant.Feedback, plans []plan) (found *plant.Needless) {
	if f.K == nil || !d.seeksNeedless() {
		return nil
	}
	d.Budget.Try(needlessEffort+d.Budget.Spent()/needlessShare, func() {
		if slices.ContainsFunc(plans, func(p plan) bool { return p.moves == nil }) {
			return // the winning moves were not written out
		}
		moves, readers := d.winningMoves(plans), map[circuit.Lit][]circuit.Lit{}
		for _, move := range moves {
			for _, u := range d.Reading([]circuit.Lit{move}, wiring.Input) {
				readers[u] = append(readers[u], move)
			}
		}
		care, inputs := d.occurring(plans), circuit.Substitution{}.Bind(d.U, f.K)
		for _, input := range d.Variables(d.Inputs) {
			if d.findNeedless(&found, input, inputs, readers, care); found != nil {
				return
			}
		}
	})
	for _, input := range d.Variables(d.Inputs) {
		constant := !slices.ContainsFunc(plant.Bits(input, f.K), func(l circuit.Lit) bool { return !l.IsConstant() })
		if constant && input.Low < input.High && (found == nil || found.Input == input) {
			found = cmp.Or(found, &plant.Needless{Input: input})
			found.Constant, found.Value = true, input.Value(d.Circuit.Eval(nil, f.K...))
			break
		}
	}
	return found
}

// findNeedless sets found if the input is ever on where off would also win, with the other
// inputs as they are. readers has the winning moves under each input that they read.
func (d *Designer) findNeedless(found **plant.Needless, input plant.Variable, inputs circuit.Substitution, readers map[circuit.Lit][]circuit.Lit, care []circuit.Lit) {
	bits, off := plant.Bits(input, d.U), make([]bool, len(d.U))
	input.Store(off, input.Off())
	switchOff := circuit.Assignment{}.Set(bits, plant.Bits(input, off)).Fixing(bits)
	var moves []circuit.Lit
	for _, u := range bits {
		moves = append(moves, readers[u]...)
	}
	moves = append(d.Engine.Substitute(switchOff, moves...), d.Differ(bits, switchOff.All(bits)))
	needless := d.Circuit.AndAll(d.Engine.Substitute(inputs, moves...)...)
	if !d.Possible(needless) {
		return
	}
	// A case in an initial state is the easiest to believe.
	occurs := d.Circuit.AndAll(care...)
	point, ok := d.Engine.Satisfy(d.Circuit.AndAll(append(d.All(wiring.Start), needless, occurs)...))
	if !ok {
		if point, ok = d.Engine.Satisfy(d.Circuit.And(needless, occurs)); !ok {
			return
		}
	}

	names, vars := slices.Concat(d.States, d.Externals, d.Outputs), slices.Concat(d.X, d.E, d.Refs)
	needless = d.Circuit.And(needless, d.Differ(inputs.All(bits), d.Engine.Substitute(point.Fixing(vars), inputs.All(bits)...)).Not())
	values, taken := point.Values(vars), input.Value(d.Circuit.Eval(point, inputs.All(d.U)...))
	describe := func(some []plant.Variable) *plant.Needless {
		n := &plant.Needless{Input: input, Value: taken, OffWins: true}
		for _, v := range some {
			n.Case = append(n.Case, plant.Setting{Range: v.Range, Value: v.Value(values), Reference: v.First >= len(d.X)+len(d.E)})
		}
		return n
	}
	causes := d.VariablesAmong(names, vars, d.Engine.Support(needless))
	*found = describe(causes)
	*found = describe(shrink.Minimal(causes, func(some []plant.Variable) bool {
		return !d.Possible(d.Engine.Substitute(point.Fixing(plant.BitsOf(some, vars)), occurs, needless.Not())...)
	}))
}
