package actuate

import (
	"math/bits"
	"slices"

	"bcnc/analysis/internal/lanes"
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
	unknown := make([]uint64, len(r.Controls))
	for a := range set.All() {
		unknown[a] = lanes.All
	}
	for left := r.doomed(starts, unknown); left != 0 && len(needs) < mostNeeds; {
		k := bits.TrailingZeros64(left)
		start := make([]uint64, len(starts))
		for i, word := range starts {
			start[i] = -(word >> k & 1)
		}
		left &^= lanes.Points(starts).Alike(k)
		r.Remember(lanes.State(starts, k))
		needs = append(needs, r.widen(set, start))
	}
	return needs
}

// widen adds to set as many actuators as leave a state doomed, and returns the rest.
func (r *Refuter) widen(set Set, start []uint64) Set {
	unknown, need := make([]uint64, len(r.Controls)), NewSet(len(r.Controls))
	var open []int
	for a := range unknown {
		if set.Has(a) {
			unknown[a] = lanes.All
		} else {
			open = append(open, a)
		}
	}
	// trial gives actuator j of some to the lanes that given(j) has.
	trial := func(some []int, given func(j int) uint64) uint64 {
		for j, a := range some {
			unknown[a] = given(j)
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
			taken := min(bits.Len64(trial(some, func(j int) uint64 { return lanes.All << j })), len(some))
			for _, a := range some[:taken] {
				unknown[a] = lanes.All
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
func (r *Refuter) doomed(starts, unknown []uint64) (doomed uint64) {
	now, seen := lanes.Points(starts), make(lanes.Spaces, len(starts))
	for a, u := range r.sim.Inputs {
		r.sim.May[u] = unknown[a]
	}
	// A state that is not picked keeps its value, so the cube first grows to a trap space.
	// Within one, each state is picked in the end, and the cubes shrink as if all moved at once.
	if r.Async {
		r.sim.Trap(now)
	}

	// Brent's cycle detection: compare with the cube at the last power of two.
	var missed, closed uint64
	for t := 0; t < longestOrbit && closed != lanes.All; t++ {
		if t&(t-1) == 0 {
			copy(seen, now)
			missed = 0
		}
		r.sim.Evaluate(now)
		for _, off := range r.sim.Conditions {
			missed |= ^r.sim.May[off.Not()]
		}
		within, same := lanes.All, lanes.All
		for i := range now {
			now[i] = r.sim.Next(i)
			within &^= now[i][0]&^seen[i][0] | now[i][1]&^seen[i][1]
			same &^= now[i][0] ^ seen[i][0] | (now[i][1] ^ seen[i][1])
		}
		doomed |= within & missed
		closed |= doomed | same
	}
	return doomed
}
