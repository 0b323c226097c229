package loosen

import (
	"slices"

	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// A ladder is the promises for one plant, from the strongest to the loosest, with what is
// known of each.
type ladder struct {
	*loosening
	plant  *plant.Plant
	tried  map[promise.Spec]*trial
	failed []promise.Spec
}

// plainLadder returns that of the plant as it is, with what its no has shown.
func (l *loosening) plainLadder() *ladder {
	d := &ladder{l, l.plant, map[promise.Spec]*trial{}, []promise.Spec{l.asked}}
	if len(l.no.Trap) > 0 && len(l.Initial)+len(l.Require) == 0 {
		d.failed = append(d.failed, promise.Spec{Kind: promise.SteadyState}) // only a region can leave a trap out
	}
	return d
}

// ladderAbove returns that of the plant of a trial.
func (l *loosening) ladderAbove(won *trial) *ladder {
	d := &ladder{l, won.plant, map[promise.Spec]*trial{}, nil}
	d.record(won.asked, won)
	return d
}

// rung returns what was asked, with another promise. A region that was asked for stays.
func (l *loosening) rung(kind promise.Kind, delay, region bool) promise.Spec {
	rung := l.asked
	rung.Kind, rung.Delay = kind, !kind.Slow() && (delay || l.asked.Delay)
	// With requirements or initial states, asking for a region changes no verdict.
	rung.Region = rung.Region || region && len(l.Require)+len(l.Initial) == 0
	return rung
}

// loosest is the rung that works if any does, the weak design aside.
func (l *loosening) loosest() promise.Spec { return l.rung(promise.SteadyState, false, true) }

// rungs returns what was asked, and then the promises that are not stronger.
func (l *loosening) rungs() []promise.Spec {
	all := []promise.Spec{l.asked}
	for _, rung := range []promise.Spec{
		l.rung(promise.Follow, true, false), l.rung(promise.Follow, false, true), l.rung(promise.Follow, true, true),
		l.rung(promise.Settle, false, false), l.rung(promise.Settle, false, true), l.rung(promise.SteadyState, false, false), l.loosest(),
	} {
		stronger := l.asked.Slow() && !rung.Slow() && rung.Region == l.asked.Region
		if !stronger && !slices.Contains(all, rung) && len(l.Y) > 0 {
			all = append(all, rung)
		}
	}
	return all
}

// decide returns the trial of a rung, and repeats none that had so much effort.
func (d *ladder) decide(rung promise.Spec, effort int64) *trial {
	t := d.tried[rung]
	if t == nil || !t.won() && !t.lost() && t.effort < effort {
		t = d.try(d.plant, rung, effort)
		d.record(rung, t)
	}
	return t
}

// record adds what a trial has shown. A region is the largest, so if it leaves out
// any state, the same promise fails on all states.
func (d *ladder) record(rung promise.Spec, t *trial) {
	d.tried[rung] = t
	if t.lost() {
		d.failed = append(d.failed, rung)
	} else if t.won() && rung.Region && !d.asked.Region {
		d.within(d.effort.guess, func() {
			if d.Possible(append(d.All(wiring.StateRange), t.feedback.Region.Not())...) {
				rung.Region = false
				d.failed = append(d.failed, rung)
			}
		})
	}
}

// ruledOut reports whether an earlier no is one for rung too.
func (d *ladder) ruledOut(rung promise.Spec) bool {
	// Every promise implies steady state, and each implies itself on a region.
	return slices.ContainsFunc(d.failed, func(no promise.Spec) bool {
		return (no.Region || !rung.Region) && (no.Kind == promise.SteadyState || no.Kind == rung.Kind && no.Delay == rung.Delay)
	})
}

// delayless reports whether a rung with delays is sure to do no better than the one without.
func (d *ladder) delayless(rung promise.Spec, effort int64) (same bool) {
	if rung.Delay && !d.asked.Delay {
		d.withDesigner(d.plant, rung, effort, func(designer *design.Designer) {
			loss, err := designer.FindDelays()
			same = loss != nil || err != nil || slices.Max(designer.Delays.Steps) == 1
		})
	}
	return same
}

// probeEffort, some 10 ms, is enough for most noes of the loosest promise.
const probeEffort = 1 << 17

// climb returns the trial of the strongest promise that works, or nil.
func (d *ladder) climb() *trial {
	// The region for a single vector may be just the states that are bound to reach it.
	regionHelps := d.asked.Region || d.vectors(d.plant) == several
	probed := len(d.tried) > 0 // a ladder above a yes needs no probe
	for _, rung := range d.rungs() {
		if t := d.tried[rung]; t.won() && (regionHelps || !rung.Region) {
			return t
		}
		if rung.Region && !regionHelps || d.ruledOut(rung) {
			continue
		}
		effort := d.effortFor(rung)
		if d.delayless(rung, effort) {
			continue
		}
		if (rung.Region || rung.Slow()) && !probed { // one no for the loosest promise ends the climb
			probed = true
			d.decide(d.loosest(), min(probeEffort, d.effort.slow))
		}
		loosest := d.tried[d.loosest()]
		tooHard := rung.Slow() && loosest != nil && !loosest.won() && loosest.effort >= effort
		if !tooHard && !d.ruledOut(rung) && d.decide(rung, effort).won() {
			return d.tried[rung]
		}
	}
	return nil
}

func (d *ladder) effortFor(rung promise.Spec) int64 {
	switch {
	case rung.Slow():
		return d.effort.slow
	case d.plant != d.loosening.plant: // a yes is in hand, and this would only improve it
		return d.effort.guess
	case rung.Region:
		return d.effort.region
	}
	return d.effort.direct
}
