package report

import (
	"context"
	"errors"

	"bcnc/analysis"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/limit"
	"bcnc/internal/model/plant"
)

// This file has the parts of a report that speak of chance and of doses.

// noDose tells that no dose works, and how one of them fails.
func (o *Outcome) noDose() []string {
	p, w := o.plant, o.Witness
	if len(w.Outputs) == 0 {
		return []string{"each request has a steady dose by itself, but one dose may leave the plant in a state from which another fails."}
	}
	all := someValues(o.targets(analysis.Obstacle{Outputs: w.Conflict, Target: w.Target}), mostInSentence)
	lead := "no steady dose brings the outputs to " + all + " and keeps them there"
	if len(p.Require) > 0 {
		lead += ", within the requirements"
	}
	how := "it fails from the state " + show.Read(p, p.States, w.State).Brief()
	if len(w.Trap) > 0 {
		how = o.trapped(mostInSentence)
	} else if o.hasAttractor() {
		how = "the plant can fall into an attractor that lacks the target"
	}
	if len(p.U) == 0 {
		return []string{lead + ".", "The model has no inputs, and " + how + "."}
	}
	return []string{lead + ".", "Under the dose " + show.Read(p, p.Inputs, w.Dose).Brief() + ", " + how + "."}
}

func (o *Outcome) hasAttractor() bool { return len(o.Witness.Fixed)+len(o.Witness.Free) > 0 }

// attractor tells where the plant stays, if no trap alone rules the target out.
func (o *Outcome) attractor() (text []string) {
	p, w := o.plant, o.Witness
	if !o.hasAttractor() {
		return nil
	}
	if w.Dose == nil {
		text = []string{"The plant can fall into an attractor that lacks the target."}
	}
	if len(w.Fixed) > 0 {
		text = append(text, "  Fixed in it: "+someValues(o.states(w.State, w.Fixed), mostInSentence))
	}
	if len(w.Free) > 0 {
		text = append(text, "  Free to change: "+show.Labelled(p, o.freeStates(), mostInSentence))
	}
	return text
}

func (o *Outcome) freeStates() []string {
	return plant.NamesOf(show.Owners(o.plant, o.plant.States, o.Witness.Free))
}

// asynchronous tells why an output of such a plant can seldom follow at every step.
func (o *Outcome) asynchronous() []string {
	if o.plant.Async == nil || o.isSlow() || len(o.Witness.Outputs) == 0 || o.Witness.Cause == analysis.Unaffected {
		return nil
	}
	return []string{"Updating is asynchronous, so no state is sure to move at a given step."}
}

// The question whether a dose would also do gets some 25 ms, and eight times that if there are
// so few inputs that it is likely to be settled.
const (
	doseEffort     = 1 << 18
	fewDosedInputs = 8
)

// admitsDoses reports whether what opts ask of p could also be asked of a dose.
func admitsDoses(p *plant.Plant, opts analysis.DecoupleOptions) bool {
	return !kindOf(opts).BindsEachStep() && !opts.Region && len(p.Y) > 0
}

// TryDoses looks briefly whether the steady state that a feedback keeps needs no feedback.
// An error matches analysis.ErrInternal, and leaves the outcome fit to print.
func (o *Outcome) TryDoses(ctx context.Context) error {
	p, opts := o.plant, o.asked
	if !admitsDoses(p, opts) || opts.Doses || len(p.U) == 0 || len(p.Prefer) > 0 {
		return nil
	}
	effort := int64(doseEffort)
	if len(p.U) <= fewDosedInputs {
		effort *= 8
	}
	opts.Doses, opts.Progress = true, nil
	design, err := analysis.Decouple(limit.WithEffort(limit.WithJournal(ctx, nil), effort), o.net, opts)
	if errors.Is(err, analysis.ErrInternal) {
		return err
	}
	if err == nil && design.Decouplable {
		o.dose = design
	}
	return nil
}

// dose says that a dose would also do, if TryDoses has found one.
func (t *Text) dose(o *Outcome) {
	if o.dose == nil {
		return
	}
	text := "A steady dose would also do, with no sensor read"
	if slower := o.dose.SettleSteps - o.SettleSteps; slower > 0 {
		text += ", and takes up to " + diag.Count(slower, "more step", "more steps")
	}
	t.printf("\n")
	t.paragraph(text + ":")
	t.indented(t.Rerun(Edit{Add: []Flag{{Name: "doses"}}}))
}
