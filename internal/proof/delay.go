package proof

import (
	"errors"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file finds delays for the check of a no. A yes may state any delay that it keeps,
// but a no at the wrong delay would show nothing.

// A delayed is an output, as it is when the first signal reaches it.
type delayed struct {
	plant.Variable
	sooner     []circuit.Lit // its bits one step before that, over the state
	last       []circuit.Lit // its bits then, over the state and the signals
	unaffected bool          // no signal ever does
}

// delayOf looks ahead at y, as far as the promise allows, until a signal can change it.
func (r *refuter) delayOf(y plant.Variable) (delayed, error) {
	d := delayed{Variable: y, sooner: plant.Bits(y, r.Plant.Y)}
	for earlier := [][]circuit.Lit{d.sooner}; ; earlier = append(earlier, d.sooner) {
		if d.last = r.advance(d.sooner...); !r.asked.AllowsDelays() {
			return d, nil
		}
		ahead, ok := r.ofStateAlone(d.last, r.Plant.Waiver(y.First))
		switch {
		case !ok:
			return d, nil
		case r.Unaffected:
			if d.unaffected = r.neverAffected(ahead, earlier); d.unaffected {
				return d, nil
			}
		case len(earlier) >= r.asked.MaxDelay:
			return d, errors.New("a delay is longer than was allowed")
		}
		d.sooner = ahead
	}
}

// ofStateAlone returns f as a function of the state alone. It reports false if the signals can
// give f two values at one state. Only signals that are assumed, and do not waive it, count.
func (r *refuter) ofStateAlone(f []circuit.Lit, waived circuit.Lit) ([]circuit.Lit, bool) {
	n := r.newInfluence(ofStates, ofInputs, ofWorld)
	n.add(append(slices.Clip(f), waived)...)
	signals, exists := slices.DeleteFunc(n.vars, r.isState), r.c.AndAll(n.holds[ofStates]...)
	counts := r.c.AndAll(append(slices.Concat(n.holds[ofInputs], n.holds[ofWorld]), waived.Not())...)
	// with returns f and counts, with other values for the signals.
	with := func(values []circuit.Lit) ([]circuit.Lit, circuit.Lit) {
		both := r.solver.Substitute(circuit.Substitution{}.Bind(signals, values), append(slices.Clip(f), counts)...)
		return both[:len(f)], both[len(f)]
	}
	// If signals that are all 0 count at every state, f is compared with its value there.
	if zero, zeroCounts := with(make([]circuit.Lit, len(signals))); zeroCounts == circuit.True {
		if r.possible(exists, counts, r.differ(f, zero)) {
			return nil, false
		}
		return r.compact(zero), true
	}
	if other, otherCounts := with(r.c.NewVars(len(signals))); r.possible(exists, counts, otherCounts, r.differ(f, other)) {
		return nil, false
	}
	cone := r.solver.Cone(append(slices.Clip(f), counts, exists)...)
	m := r.solver.NewManager(cone)
	built, hidden := m.Build(cone), m.Cube(slices.DeleteFunc(cone.Support(), r.isState)...)
	for i := range f {
		built[i] = m.Restrict(m.AndExists(built[i], built[len(f)], hidden), built[len(f)+1])
	}
	return m.Export(r.c, built[:len(f)]...), true
}

// neverAffected reports whether looking further ahead than g can bring no signal: none
// leads to it, or it was seen before.
func (r *refuter) neverAffected(g []circuit.Lit, earlier [][]circuit.Lit) bool {
	upstream := r.newInfluence()
	if upstream.addUpstream(g...); len(upstream.among(r.Plant.X)) == len(upstream.vars) {
		return true
	}
	return slices.ContainsFunc(earlier, func(old []circuit.Lit) bool {
		n, differ := r.newInfluence(ofStates), r.differ(g, old)
		n.add(differ)
		return !r.possible(append(n.holds[ofStates], differ)...)
	})
}
