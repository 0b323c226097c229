// Package loosen looks, after a no, for a close task that gets a yes.
package loosen

import (
	"context"
	"errors"
	"slices"
	"strings"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/explain"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/bug"
	"bcnc/internal/limit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// An Alternative is a task that gets a yes, and is close to one that got a no.
// At most one of Statements, Request and Outputs is set.
type Alternative struct {
	Asked      promise.Spec
	Statements []string
	Request    string
	Outputs    []string
	Verdict    *decide.Verdict
}

// Search returns alternatives to what was asked of p, whose no has the given witness.
// It ends early and without an error at any limit. An error is an internal fault.
func Search(ctx context.Context, p *plant.Plant, asked promise.Spec, means workspace.Options, no *explain.Witness) ([]Alternative, error) {
	l := newLoosening(ctx, p, asked, means)
	var found []Alternative
	keep := func(a *Alternative) {
		if a != nil {
			found = append(found, *a)
		}
	}
	strongest := l.climb(p)
	keep(strongest)
	var waived, assumed *Alternative
	if len(p.E) > 0 {
		waived = l.amend(waivers, no, strongest)
		keep(waived)
	}
	if len(p.E)+len(p.W) > 0 {
		assumed = l.amend(assumptions, no, strongest)
		keep(assumed)
	}
	if strongest == nil || strongest.Verdict.Feedback.Weak && l.stalls == 0 { // else no reference is out of reach
		// Where the outside world is to blame, a request that only pins outputs gives up on them.
		if a := l.amend(requests, no, strongest); a != nil && (waived == nil && assumed == nil || strings.Contains(a.Request, " | ")) {
			keep(a)
		}
	}
	if !slices.ContainsFunc(found, func(a Alternative) bool { return a.Request == "" }) {
		keep(l.fewerOutputs(no))
	}
	return found, l.fault
}

// A loosening is one search for alternatives.
type loosening struct {
	ctx   context.Context
	plant *plant.Plant
	asked promise.Spec
	means workspace.Options
	weak  bool // the no was for the weak design; asked is then the one-step design

	spent, allowed int64 // effort
	afield         int64 // for each design with a slow promise or a new request
	stalls         int   // designs that ran out of it; after one, a harder one is not worth trying
	fault          error
}

const (
	// Each design gets some 30 ms, and enough to read a large plant a few times.
	looserEffort        = 1 << 18
	looserEffortPerGate = 128

	// The whole search gets the effort of so many designs, most of which take far
	// less; and about a second however large the plant is.
	looserDesigns    = 10
	mostLooserEffort = 1 << 23

	// When the paper's own job fails on a large plant, games seldom end soon, and would
	// take many times as long as the no did. Each gets one part in afieldShare.
	afieldShare = 8

	// These are charged for setting a design up, which no budget counts.
	setUpEffortPerGate   = 32
	setUpEffortPerOutput = 1024
)

func newLoosening(ctx context.Context, p *plant.Plant, asked promise.Spec, means workspace.Options) *loosening {
	l := &loosening{plant: p, asked: asked, means: means, weak: asked.Definition == promise.Weak}
	l.asked.Definition, l.means.Progress = promise.OneStep, nil
	each := min(looserEffort+looserEffortPerGate*int64(p.Circuit.Len()), mostLooserEffort)
	if l.afield = each; workspace.AsInPaper(p) && len(p.X) > workspace.LargePlant && !asked.Slow() {
		l.afield /= afieldShare
	}
	l.allowed = min(looserDesigns*each, mostLooserEffort)
	l.ctx = limit.WithMeter(limit.WithEffort(limit.WithJournal(ctx, nil), each), &l.spent)
	return l
}

// try returns the design of p. If that is undecided or refused, it has neither
// a yes nor a witness.
func (l *loosening) try(p *plant.Plant, opts promise.Spec) *decide.Verdict {
	return l.design(p, opts, false)
}

// verdict is try for a caller that has no use for the details of a witness.
func (l *loosening) verdict(p *plant.Plant, opts promise.Spec) *decide.Verdict {
	return l.design(p, opts, true)
}

func (l *loosening) design(p *plant.Plant, opts promise.Spec, terse bool) *decide.Verdict {
	if l.spent > l.allowed || l.ctx.Err() != nil {
		return &decide.Verdict{}
	}
	l.spent += int64(setUpEffortPerGate*p.Circuit.Len() + setUpEffortPerOutput*len(p.Y))
	ctx := l.ctx
	if opts.Slow() || len(p.Request) > len(l.plant.Request) {
		ctx = limit.WithEffort(ctx, l.afield)
	}
	means := l.means
	means.Terse = terse
	design, err := decide.Run(ctx, p, opts, means, false)
	if errors.Is(err, bug.ErrInternal) {
		l.fault = err
	}
	if errors.Is(err, limit.ErrReached) {
		l.stalls++
	}
	if err != nil {
		return &decide.Verdict{}
	}
	return design
}

// rung returns the options that were asked for, with another promise. A region
// that was asked for stays.
func (l *loosening) rung(kind promise.Kind, delay, region bool) promise.Spec {
	opts := l.asked
	opts.Kind, opts.Delay = kind, !kind.Slow() && (delay || l.asked.Delay)
	// With requirements or initial states, asking for a region changes no verdict.
	opts.Region = opts.Region || region && len(l.plant.Require)+len(l.plant.Initial) == 0
	return opts
}

// loosest is the rung that works if any does, the weak design aside.
func (l *loosening) loosest() promise.Spec { return l.rung(promise.SteadyState, false, true) }

// climb returns the strongest promise that works for p, which gets a no under
// the options that were asked for.
func (l *loosening) climb(p *plant.Plant) *Alternative {
	type task struct {
		kind          promise.Kind
		delay, region bool
	}
	tried := map[task]*decide.Verdict{{l.asked.Kind, l.asked.Delay, l.asked.Region}: {}}
	design := func(opts promise.Spec) *decide.Verdict {
		key := task{opts.Kind, opts.Delay, opts.Region}
		if tried[key] == nil {
			tried[key] = l.verdict(p, opts)
		}
		return tried[key]
	}

	delayHelps := true
	for _, add := range []task{{}, {delay: true}, {region: true}, {delay: true, region: true}} {
		opts := l.rung(promise.Follow, add.delay && delayHelps, add.region)
		if l.asked.Slow() && opts.Region == l.asked.Region {
			continue // it is stronger than what has failed
		}
		d := design(opts)
		if d.Yes() {
			return &Alternative{Asked: opts, Verdict: d}
		}
		if w := d.Witness; add.delay && w != nil && w.Cause != explain.Unaffected && !slices.ContainsFunc(w.Delays, func(d int) bool { return d > 1 }) {
			delayHelps = false
		}
	}
	if len(p.Y) == 0 {
		return nil
	}
	// The slow promises cost more than following, and one no for the loosest rules out
	// the other three.
	if (l.stalls == 0 || l.asked.Slow()) && design(l.loosest()).Yes() {
		for _, slow := range []task{{kind: promise.Settle}, {kind: promise.Settle, region: true}, {kind: promise.SteadyState}, {kind: promise.SteadyState, region: true}} {
			if opts := l.rung(slow.kind, false, slow.region); design(opts).Yes() {
				return &Alternative{Asked: opts, Verdict: design(opts)}
			}
		}
	}
	if weak := (promise.Spec{Definition: promise.Weak, MaxDelay: l.asked.MaxDelay}); !l.weak {
		if d := l.verdict(p, weak); d.Steered > 0 {
			return &Alternative{Asked: weak, Verdict: d}
		}
	}
	return nil
}

// mostDropped outputs keep the task close to the one that was asked.
const mostDropped = 4

// fewerOutputs drops one output of each conflict in turn, until the rest can be
// decoupled.
func (l *loosening) fewerOutputs(w *explain.Witness) *Alternative {
	p := l.plant
	if p.V != nil {
		return nil // a statement may name the output that would go
	}
	for range mostDropped {
		outputs := p.Variables(p.Outputs)
		if w == nil || len(w.Conflict) == 0 || len(outputs) == 1 {
			break
		}
		p = withoutOutput(p, owner(outputs, slices.Max(w.Conflict)))
		design := l.try(p, l.asked)
		if design.Yes() {
			a := &Alternative{Asked: l.asked, Verdict: design}
			for _, v := range p.Variables(p.Outputs) {
				a.Outputs = append(a.Outputs, v.Name)
			}
			return a
		}
		w = design.Witness
	}
	return nil
}

func withoutOutput(p *plant.Plant, v plant.Variable) *plant.Plant {
	fewer := *p
	fewer.Outputs, fewer.Y, fewer.Waived = withoutBits(p.Outputs, v), withoutBits(p.Y, v), withoutBits(p.Waived, v)
	fewer.V, fewer.Origins = nil, plant.Origins{}
	return &fewer
}

func withoutBits[T any](list []T, v plant.Variable) []T {
	if list == nil {
		return nil
	}
	return slices.Concat(list[:v.First], list[v.First+v.Width():])
}

// owner returns the one of variables that has the bit at a position.
func owner(variables []plant.Variable, position int) plant.Variable {
	return variables[slices.IndexFunc(variables, func(v plant.Variable) bool { return position < v.First+v.Width() })]
}
