package actuate

import (
	"math/bits"
	"slices"

	"bcnc/internal/model/circuit"
)

// This file is ternary simulation. With the chosen controls unknown, one run of cubes
// holds every run that any controller could make. If it comes round to a cube within an
// earlier one, and an output is surely off its reference on the way, that recurs for ever.

const (
	// longestOrbit is the most steps to wait for a run of cubes to come round.
	longestOrbit = 64
	// mostNeeds are drawn from one failure, each from another state.
	mostNeeds = 3
)

// refuteByCubes is Refute from 64 states.
func (r *Refuter) refuteByCubes(set Set, starts []uint64) (needs []Set) {
	unknown := make([]uint64, len(r.control))
	for a := range set.All() {
		unknown[a] = ^uint64(0)
	}
	for lanes := r.doomed(starts, unknown); lanes != 0 && len(needs) < mostNeeds; {
		k := bits.TrailingZeros64(lanes)
		start, alike := make([]uint64, len(starts)), ^uint64(0)
		for i, word := range starts {
			start[i] = -(word >> k & 1)
			alike &= ^(word ^ start[i])
		}
		lanes &^= alike
		r.Remember(lane(starts, k))
		needs = append(needs, r.widen(set, start))
	}
	return needs
}

// widen adds to set as many actuators as leave a state doomed, and returns the rest.
func (r *Refuter) widen(set Set, start []uint64) Set {
	unknown, need := make([]uint64, len(r.control)), NewSet(len(r.control))
	var open []int
	for a := range unknown {
		if set.Has(a) {
			unknown[a] = ^uint64(0)
		} else {
			open = append(open, a)
		}
	}
	// trial gives actuator j of some to the lanes that lanes(j) has.
	trial := func(some []int, lanes func(j int) uint64) uint64 {
		for j, a := range some {
			unknown[a] = lanes(j)
		}
		doomed := r.doomed(start, unknown)
		for _, a := range some {
			unknown[a] = 0
		}
		return doomed
	}
	for len(open) > 0 {
		// Those that help alone are needed.
		var harmless []int
		for some := range slices.Chunk(open, 64) {
			doomed := trial(some, func(j int) uint64 { return 1 << j })
			for j, a := range some {
				if doomed>>j&1 != 0 {
					harmless = append(harmless, a)
				} else {
					need.Add(a)
				}
			}
		}
		// Of the rest, take as many as do not help together.
		for open = harmless; len(open) > 0; {
			some := open[:min(len(open), 64)]
			taken := min(bits.Len64(trial(some, func(j int) uint64 { return ^uint64(0) << j })), len(some))
			for _, a := range some[:taken] {
				unknown[a] = ^uint64(0)
			}
			if open = open[taken:]; taken < len(some) {
				need.Add(open[0])
				open = open[1:]
				break
			}
		}
	}
	return need
}

// doomed returns the lanes in which no use of the unknown controls can keep a promise.
func (r *Refuter) doomed(starts, unknown []uint64) (lanes uint64) {
	// A value is a pair of bits: that it may be 1, and that it may be 0.
	may := r.may
	of := func(l circuit.Lit) (uint64, uint64) { return may[l], may[l.Not()] }
	now, seen := make([][2]uint64, len(starts)), make([][2]uint64, len(starts))
	for i, word := range starts {
		now[i] = [2]uint64{word, ^word}
	}
	for a, n := range r.control {
		may[n.Lit()] = unknown[a]
	}

	evaluate := func() {
		r.budget.Spend(int64(len(may))/32 + 1)
		for i, n := range r.state {
			may[n.Lit()], may[n.Lit().Not()] = now[i][0], now[i][1]
		}
		may[circuit.False], may[circuit.True] = 0, ^uint64(0)
		r.cone.EvalTernary(may)
	}

	// A state that is not picked keeps its value, so the cube first grows to a trap space.
	// Within one, each state is picked in the end, and the cubes shrink as if all moved at once.
	for grown := r.Async; grown; {
		evaluate()
		grown = false
		for i, before := range now {
			high, low := of(r.cone.Roots[i])
			now[i] = [2]uint64{before[0] | high, before[1] | low}
			grown = grown || now[i] != before
		}
	}

	// Brent's cycle detection: compare with the cube at the last power of two.
	var missed, closed uint64
	for t := 0; t < longestOrbit && closed != ^uint64(0); t++ {
		if t&(t-1) == 0 {
			copy(seen, now)
			missed = 0
		}
		evaluate()
		for _, root := range r.cone.Roots[len(now):] {
			_, mayBeMet := of(root)
			missed |= ^mayBeMet
		}
		within, same := ^uint64(0), ^uint64(0)
		for i := range now {
			now[i][0], now[i][1] = of(r.cone.Roots[i])
			within &^= now[i][0]&^seen[i][0] | now[i][1]&^seen[i][1]
			same &^= now[i][0] ^ seen[i][0] | (now[i][1] ^ seen[i][1])
		}
		lanes |= within & missed
		closed |= lanes | same
	}
	return lanes
}
