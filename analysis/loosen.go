package analysis

import (
	"context"

	"bcnc/analysis/internal/loosen"
	"bcnc/compile"
	"bcnc/internal/sealed"
)

// An Alternative is a task that gets a yes, and is close to one that got a no.
// At most one of Statements, Request and Outputs is set.
type Alternative struct {
	Options DecoupleOptions // what to ask for

	Statements []string // lines of .bcn to add: waivers or assumptions, and any request that they need
	Request    string   // a formula to add as a request
	Outputs    []string // the outputs to keep

	Design *Design // the yes, with its verified controller
}

// Loosen looks briefly for alternatives to a design that was a no under opts.
// First comes the strongest promise that the network keeps as it is, if any;
// then waivers, assumptions or a request under which it keeps one; then fewer
// outputs. None removes the job: no request is one that the plant meets at rest, no
// assumption keeps a signal still, and no region is added for a single vector.
//
// The search ends early and without an error at any limit, so finding nothing
// proves nothing. An error matches [ErrInternal], and leaves the list valid.
func Loosen(ctx context.Context, net *compile.Network, opts DecoupleOptions, no *Design) ([]Alternative, error) {
	if no == nil || no.Witness == nil {
		return nil, nil
	}
	means, err := opts.means()
	if err != nil {
		return nil, nil
	}
	found, err := loosen.Search(ctx, sealed.Open(net), opts.asked(), means, importWitness(no.Witness))
	return each(found, func(a loosen.Alternative) Alternative {
		looser := DecoupleOptions{
			Options: Options{Engine: opts.Engine, MaxMemory: opts.MaxMemory}, Promise: Promise(a.Asked.Kind), Definition: Definition(a.Asked.Definition),
			Delay: a.Asked.Delay, MaxDelay: opts.MaxDelay, Region: a.Asked.Region,
		}
		return Alternative{looser, a.Statements, a.Request, a.Outputs, exportDesign(a.Verdict)}
	}), err
}
