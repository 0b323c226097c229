package report

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/portfolio"
)

func (t *Text) no(o *Outcome) {
	reasons := o.Reasons()
	t.paragraph(t.verdict(false, Headline(o.plant, false)) + ": " + reasons[0])
	for _, reason := range reasons[1:] {
		t.paragraph(reason)
	}
	t.run(o)
	t.held(o.plant)
	t.advice(o)
}

// Reasons returns the paragraphs that explain a no, or warn of what a yes owes to the model's own inputs.
// The first of a no goes on from "Not decouplable:". One that opens with blanks is an item of the one before.
func (o *Outcome) Reasons() []string {
	if o.Decouplable {
		return o.driven()
	}
	return slices.Concat(o.failure(), o.attractor(), o.origin(), o.asynchronous(), o.outsideWorld(), o.blame())
}

// failure tells what goes wrong.
func (o *Outcome) failure() []string {
	p, w := o.plant, o.Witness
	if w.Dose != nil {
		return o.noDose()
	}
	sentence := o.sentence(w.Obstacle, mostInSentence)
	switch w.Cause {
	case analysis.Unaffected:
		return []string{"no input ever affects " + show.Labelled(p, o.conflict(), show.MostNames) + ", at any delay."}
	case analysis.NoRegion:
		if len(p.Y) == 0 {
			return []string{"from no state can the requirements be kept for ever.", "One way to fail:", "  " + sentence}
		}
		lead := "from no state can the outputs follow all references."
		if o.asked.Region {
			lead = "the region is empty: " + lead
		}
		return []string{lead, "Wherever it starts, the plant can be driven to a state where it fails. One such failure:", "  " + sentence}
	case analysis.NoStartup:
		lead := "from an initial state, the plant cannot be brought to where the promise holds."
		if len(p.Y) == 0 {
			lead = "from an initial state, the requirements cannot be kept for ever."
		}
		return []string{lead, "It can be driven to a state where it fails:", "  " + sentence}
	case analysis.Inconsistent:
		return o.inconsistency()
	}
	return []string{sentence + "."}
}

func (o *Outcome) inconsistency() []string {
	text := []string{
		"no feedback makes each output depend only on itself and its new input.",
		"States with equal outputs would have to move alike, and each way to do so meets one of these:",
	}
	obstacles := append([]analysis.Obstacle{o.Witness.Obstacle}, o.Witness.Others...)
	for _, b := range obstacles[:min(len(obstacles), mostRulesShown)] {
		present := o.targets(analysis.Obstacle{Outputs: b.Outputs, Target: o.observe(b.State)})
		text = append(text, fmt.Sprintf("  %s (from %v)", o.sentence(b, mostInSentence), present))
	}
	if more := len(obstacles) - mostRulesShown; more > 0 {
		text = append(text, fmt.Sprintf("  ... and %d more", more))
	}
	return text
}

// origin tells how the plant comes to the state at which it fails, unless a run does.
func (o *Outcome) origin() (text []string) {
	p, w := o.plant, o.Witness
	if w.After != nil {
		text = append(text, "The request "+show.Read(p, p.Outputs, w.After).Brief()+" can be met, and may leave the plant in such a state.")
	}
	if w.Cause == analysis.Trapped && len(w.Trap) == 0 && len(w.Run) == 1 && o.loops() && !p.Chance() && !o.hasAttractor() {
		text = append(text, "At best, the plant stays in that state for ever.")
	}
	if p.V != nil && slices.ContainsFunc(p.Circuit.Support(p.Require...), portfolio.Member(p.V)) && len(w.Target) > 0 {
		text = append(text, "The requirements read the references, which there ask for "+show.Read(p, p.Outputs, w.Target).Brief()+".")
	}
	if held := slices.DeleteFunc(slices.Clone(w.Trap), func(i int) bool { return !slices.Contains(p.Held, i) }); len(held) > 0 {
		text = append(text, "That is in the context "+o.states(w.State, held).String()+". If yours is another, --set says so.")
	}
	switch {
	case w.Initial == nil || o.showsRun() && !o.isSlow():
	case w.Dose != nil:
		text = append(text, "The plant starts in the initial state "+show.Read(p, p.States, w.Initial).Brief()+".")
	case w.Cause != analysis.Unsteady && slices.Equal(w.Initial, w.State):
		text = append(text, "That can happen at once, in the initial state "+show.Read(p, p.States, w.Initial).Brief()+".")
	default:
		text = append(text, "No controller succeeds from the initial state "+show.Read(p, p.States, w.Initial).Brief()+".")
		if !o.isSlow() && len(w.Run) == 0 {
			text = append(text, "No run from there is shown: it is too long, or would take too long to find.")
		}
	}
	return text
}

// outsideWorld names the outside signals that win, if any.
func (o *Outcome) outsideWorld() []string {
	p, w := o.plant, o.Witness
	if w.Race != nil {
		return []string{o.race()}
	}
	var means []string
	if read := o.winners(p.Externals); len(read) > 0 {
		means = append(means, show.Labelled(p, read, show.MostNames))
	}
	if hidden := o.winners(p.Disturbances); len(hidden) > 0 {
		means = append(means, show.Labelled(p, hidden, show.MostNames)+", which the controller cannot read")
	}
	if len(means) == 0 {
		return nil
	}
	pronoun := "it"
	if len(w.Signals) > 1 {
		pronoun = "they"
	}
	// The signals were sought for the outputs in conflict, so the others may still fail.
	gain := "a controller could avoid this failure"
	if conflict := o.conflict(); len(conflict) > 0 && len(conflict) < len(p.References()) {
		gain = "a controller for " + show.Labelled(p, conflict, show.MostNames) + " alone would work"
	} else if len(p.U) == 0 {
		gain = "this would not happen"
	}
	return []string{"The outside world wins by means of " + strings.Join(means, ", and of ") + ". If " + pronoun + " kept still, " + gain + "."}
}

// race tells how far an outside signal is ahead of the inputs.
func (o *Outcome) race() string {
	p, r := o.plant, o.Witness.Race
	reaches := show.Name(p, r.Signal) + " reaches " + show.Name(p, o.output(r.Output))
	input := "any input"
	if r.Input != "" {
		input = show.Name(p, r.Input)
	}
	switch ahead := r.InputSteps - r.Steps; {
	case r.InputSteps == 0:
		return reaches + ", and no input ever does."
	case ahead == 1:
		return reaches + " a step before " + input + " can."
	default:
		return reaches + " " + steps(ahead) + " before " + input + " can."
	}
}

// blame tells which outputs cause the no, and what it does not say of them.
func (o *Outcome) blame() (text []string) {
	p, w, conflict := o.plant, o.Witness, o.conflict()
	inputs, outputs := len(p.Variables(p.Inputs)), len(p.Variables(p.Outputs))
	listed := show.Labelled(p, conflict, show.MostNames)
	switch {
	case len(conflict) > 1 && w.Minimal:
		text = append(text, "These outputs conflict, and no fewer of them do: "+listed+".")
	case len(conflict) > 1 && len(conflict) < outputs && w.Dose == nil:
		text = append(text, "These outputs fail together even without the rest: "+listed+". Whether each of them is to blame was not checked.")
	case len(conflict) == 1 && outputs > 1 && w.Cause == analysis.NoRegion:
		text = append(text, listed+" fails in this way even as the only output.")
	}
	if w.Cause == analysis.NoRegion && outputs > 0 {
		text = append(text, "This does not mean that an output cannot be raised or lowered, only that it cannot be switched at every step.")
	}
	if o.isSlow() && len(w.Outputs) > 0 && len(p.Request) == 0 && w.After == nil && w.Signals == nil && len(o.alternatives) == 0 {
		text = append(text, "Other values of the outputs may be within reach. --request FORMULA asks only for those that you need.")
	}
	if !kindOf(o.asked).Slow() && w.Cause != analysis.Inconsistent && inputs < outputs && len(p.Integers)+len(p.Request) == 0 && p.Waived == nil {
		text = append(text, fmt.Sprintf("The model has %s for %s; each output needs one.", diag.Count(inputs, "input", "inputs"), diag.Count(outputs, "output", "outputs")))
	}
	return text
}
