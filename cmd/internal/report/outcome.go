package report

import (
	"context"
	"errors"
	"slices"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
	"bcnc/internal/sealed"
	"bcnc/stp"
)

// An Outcome is a design, with all that a report on it shows.
type Outcome struct {
	*analysis.Design
	Size codegen.Size // of the controller; zero if it was not measured

	net          *compile.Network
	plant        *plant.Plant
	asked        analysis.DecoupleOptions
	k            stp.Logical // zero if it is too large
	explanation  *explanation
	alternatives []analysis.Alternative
	dose         *analysis.Design // a yes with doses, beside one with feedback
	loosened     bool             // alternatives were looked for
}

// mostMatrixBits bounds the states, externals and references for which K is
// given as a matrix.
const mostMatrixBits = 16

// ShowsMatrix reports whether the report on a yes for p gives K, and so needs a
// controller.
func ShowsMatrix(p *plant.Plant) bool { return len(p.X)+len(p.E)+len(p.Y) <= mostMatrixBits }

// NewOutcome prepares the report on the design that net got under asked. If
// explained is set, that includes the paper's matrices.
func NewOutcome(ctx context.Context, net *compile.Network, asked analysis.DecoupleOptions, design *analysis.Design, explained bool) (o *Outcome, err error) {
	o = &Outcome{Design: design, net: net, plant: sealed.Open(net), asked: asked}
	if design.Controller != nil && ShowsMatrix(o.plant) {
		if o.k, err = design.Controller.K(ctx); errors.Is(err, stp.ErrTooLarge) { // it has too many rows
			err = nil
		}
	}
	if err == nil && explained {
		o.explanation, err = explain(ctx, o.plant)
	}
	return o, err
}

// kindOf returns the promise that opts ask for.
func kindOf(opts analysis.DecoupleOptions) promise.Kind { return promise.Kind(opts.Promise) }

// Plant returns what the design is for.
func (o *Outcome) Plant() *plant.Plant { return o.plant }

// Loosen looks for the alternatives that the report on a no suggests. It keeps
// those whose controller can be written under code. The error is that of
// analysis.Loosen, and leaves the outcome fit to print.
func (o *Outcome) Loosen(ctx context.Context, code codegen.Options) error {
	if o.plant.Game != nil {
		return nil // a published game is to be solved as it stands
	}
	found, err := analysis.Loosen(ctx, o.net, o.asked, o.Design)
	for _, a := range found {
		if code.Form == codegen.Table {
			if _, tooLarge := codegen.Measure(a.Design.Controller, code); tooLarge != nil {
				continue
			}
		}
		o.alternatives = append(o.alternatives, a)
	}
	o.loosened = true
	return err
}

// Design reports on an outcome, and names the files that hold it.
func (t *Text) Design(o *Outcome, written []string) {
	if o.Decouplable {
		t.yes(o)
		t.dose(o)
	} else {
		t.no(o)
	}
	t.wrote(written)
	t.explanation(o.explanation, o.asked.Definition)
}

// Headline returns the opening words of a verdict. A model without outputs asks only whether
// its requirements can be kept.
func Headline(p *plant.Plant, yes bool) string {
	switch safety := len(p.Y) == 0; {
	case safety && yes:
		return "Enforceable"
	case safety:
		return "Not enforceable"
	case yes:
		return "Decouplable"
	}
	return "Not decouplable"
}

// perOutput turns a list with an entry for each output bit into one for each output.
func perOutput(p *plant.Plant, list []int) (short []int) {
	if len(list) == 0 {
		return nil
	}
	for _, v := range p.Variables(p.Outputs) {
		short = append(short, slices.Max(plant.Bits(v, list)))
	}
	return short
}
