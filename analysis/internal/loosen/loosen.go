// Package loosen looks, after a no, for a close task that gets a yes and still leaves the
// controller a job.
package loosen

import (
	"context"
	"errors"
	"slices"
	"strings"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/design"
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
	means.Progress, means.Terse = nil, true
	l := &loosening{asked: asked, no: no, means: means, effort: effortsFor(p, asked), weak: asked.Definition == promise.Weak}
	l.asked.Definition = promise.OneStep
	err := workspace.Run(limit.WithJournal(ctx, nil), p, means, func(w *workspace.Workspace) {
		defer func() { w.Circuit.Reserve = nil }() // the controllers outlive a search that is cut short
		l.Workspace, l.plant = w, new(*p)
		l.plant.Circuit = w.Circuit
		l.search()
	})
	if !errors.Is(err, bug.ErrInternal) {
		err = nil
	}
	all := slices.DeleteFunc([]*Alternative{l.promised, l.waived, l.assumed, l.requested, l.fewer}, func(a *Alternative) bool { return a == nil })
	found := make([]Alternative, len(all))
	for i, a := range all {
		found[i] = *a
	}
	return found, err
}

// A loosening is one search for alternatives. All its designs share one circuit, one
// budget and the order of variables that their games have learnt.
type loosening struct {
	*workspace.Workspace
	plant *plant.Plant // the caller's, on the workspace's circuit
	asked promise.Spec
	weak  bool // the no was for the weak design; asked is then the one-step design
	no    *explain.Witness
	means workspace.Options

	last *design.Designer // the latest designer, whose findings the next one shares

	effort efforts
	setUp  int64 // the effort of setting designs up, which no budget counts

	promised, waived, assumed, requested, fewer *Alternative // what has been found
}

func (l *loosening) search() {
	if l.asked.Doses {
		l.asked.Doses = false
		l.promised = l.proved(l.try(l.plant, l.asked, l.effort.direct))
		return
	}
	plain := l.plainLadder()
	l.promised = l.proved(plain.climb())
	helpless := l.promised == nil // no promise steers every output
	if helpless && !l.weak {
		weak := l.try(l.plant, promise.Spec{Definition: promise.Weak, MaxDelay: l.asked.MaxDelay}, l.effort.direct)
		if a := l.proved(weak); a != nil && a.Verdict.Steered > 0 {
			l.promised = a
		}
	}
	if len(l.E) > 0 {
		l.waived = l.amend(waivers, plain, helpless)
	}
	if len(l.E)+len(l.W) > 0 && len(l.U) > 0 {
		l.assumed = l.amend(assumptions, plain, helpless)
	}
	if !helpless {
		return // no reference is out of reach
	}
	excused := l.waived != nil || l.assumed != nil
	if !excused {
		if l.fewer = l.fewerOutputs(); l.fewer == nil {
			l.fewer = l.oneOutput()
		}
	}
	// Where the outside world is to blame, a request that only pins outputs gives up on them.
	if a := l.request(plain); a != nil && (!excused || strings.Contains(a.Request, " | ")) {
		l.requested = a
	}
}
