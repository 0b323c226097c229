package design

import (
	"math"
	"sort"

	"bcnc/analysis/internal/game"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A way leads one part to a target, layer by layer.
type way struct {
	// layers[k] holds the states that are at most k steps away. If a countdown stands
	// for them, there are only the first and the last.
	layers    []circuit.Lit
	countdown *plant.Countdown
	steps     int
}

// lastLayer is past the layers of any way.
const lastLayer = math.MaxInt

// wayThrough returns the way through the given layers.
func wayThrough(layers ...circuit.Lit) way { return way{layers: layers, steps: len(layers) - 1} }

// wayOf writes a ranking out, with each waiver's condition in place of its flag.
func (d *Designer) wayOf(a *game.Arena, r game.Ranking) way {
	w := way{a.Lits(r.Layers...), r.Countdown(), r.Steps}
	if len(d.FlagMeaning) > 0 {
		if w.layers = d.Engine.Substitute(d.FlagMeaning, w.layers...); w.countdown != nil {
			w.countdown.Layer = d.Engine.Substitute(d.FlagMeaning, w.countdown.Layer)[0]
		}
	}
	return w
}

// at returns the states that are at most k steps away.
func (w way) at(c *circuit.Circuit, k int) circuit.Lit {
	if w.countdown != nil {
		return w.countdown.At(c, k)
	}
	return w.layers[min(k, len(w.layers)-1)]
}

// ways are those of several parts, which go them at the same time.
type ways []way

func waysOf(plans []plan) (startup, approach ways) {
	for _, p := range plans {
		startup, approach = append(startup, p.startup), append(approach, p.approach)
	}
	return startup, approach
}

// layer returns entry k of each way's layers, or its last one.
func (ws ways) layer(k int) []circuit.Lit {
	factors := make([]circuit.Lit, len(ws))
	for i, w := range ws {
		factors[i] = w.layers[min(k, len(w.layers)-1)]
	}
	return factors
}

// steps returns those of the longest way.
func (ws ways) steps() (most int) {
	for _, w := range ws {
		most = max(most, w.steps)
	}
	return most
}

// hints returns the joint layers, up to a bound on steps, and the countdowns.
func (ws ways) hints(c *circuit.Circuit, steps int) (layers []circuit.Lit, countdowns []plant.Countdown) {
	last := min(1, steps)
	for _, w := range ws {
		if last = max(last, min(len(w.layers)-1, steps)); w.countdown != nil {
			countdowns = append(countdowns, *w.countdown)
		}
	}
	for k := range last + 1 {
		layers = append(layers, c.AndAll(ws.layer(k)...))
	}
	return layers, countdowns
}

// stages returns the layers of each way by itself. With chance a part may go back a layer
// while another goes on, so joint layers would prove nothing.
func (ws ways) stages() (parts []plant.Stages) {
	for _, w := range ws {
		parts = append(parts, plant.Stages{Sets: w.layers})
	}
	return parts
}

// stepsFrom returns the fewest steps, and at least one, that take all ways to their ends
// from a region. One part's slowest states may lie outside another's region, and then do not count.
func (d *Designer) stepsFrom(region circuit.Lit, ws ways) int {
	asked := append(d.All(wiring.StateRange, wiring.Request, wiring.Assumption), region)
	suffice := func(steps int) bool {
		within := make([]circuit.Lit, len(ws))
		for i, w := range ws {
			within[i] = w.at(d.Circuit, steps)
		}
		return !d.Possible(d.Circuit.AndAll(asked...), d.Circuit.AndAll(within...).Not())
	}
	most := max(ws.steps(), 1)
	if len(ws) == 1 || most == 1 || !suffice(most-1) {
		return most
	}
	return 1 + sort.Search(most-2, func(k int) bool { return suffice(k + 1) })
}
