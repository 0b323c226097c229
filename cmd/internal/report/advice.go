package report

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/emit/printer"
)

// An Advice is a way to turn a no into a yes, or a yes into a better one.
type Advice struct {
	Text    string   // a sentence without its stop
	Lines   []string // statements to add to the model first, if any
	Command string   // the command that then gets a yes
}

// Advice returns the note on a yes, or what Loosen has found after a no. rerun is as in Text.
func (o *Outcome) Advice(rerun func(Edit) string) (all []Advice) {
	if n := o.note(); n != nil {
		return []Advice{{Text: "Note: " + n.fact + " Without preferences, bcnc picks the moves that give small code. " + n.remedy, Command: rerun(Edit{Add: n.flags})}}
	}
	for _, a := range o.alternatives {
		edit, how := designEdit(a.Options), o.howItWorks(a)
		advice := Advice{Lines: a.Statements}
		switch {
		case a.Outputs != nil:
			advice.Text = "It works" + how + " for fewer outputs"
			edit.Drop, edit.Add = append(edit.Drop, "outputs"), append(edit.Add, Flag{Name: "outputs", Items: a.Outputs})
		case a.Request != "":
			advice.Text = "It works" + how + " if some references are never requested"
			edit.Add = append(edit.Add, Flag{Name: "request", Value: a.Request})
		case slices.ContainsFunc(a.Statements, func(line string) bool { return strings.HasPrefix(line, "waive") }):
			advice.Text = "It works" + how + " if the model excuses an output while the outside world acts on it"
		case a.Statements != nil:
			advice.Text = "It works" + how + " if the model may assume this of the outside world"
		case a.Design.Weak:
			advice.Text = "A weak design works, in which a new input does not always steer its output"
		default:
			advice.Text = "It works" + how
		}
		if slices.ContainsFunc(a.Statements, func(line string) bool { return strings.HasPrefix(line, "request") }) {
			advice.Text += ", and some references are never requested"
		}
		advice.Command = rerun(edit)
		all = append(all, advice)
	}
	return all
}

// designEdit makes a command line ask for opts.
func designEdit(opts analysis.DecoupleOptions) Edit {
	kind, edit := kindOf(opts), Edit{Drop: []string{"definition", "delay", "region", "settle", "steady-state", "doses"}}
	for name, on := range map[string]bool{"delay": opts.Delay, "region": opts.Region, "doses": opts.Doses, kind.String(): kind.Slow()} {
		if on {
			edit.Add = append(edit.Add, Flag{Name: name})
		}
	}
	if opts.Definition == analysis.Weak {
		edit.Add = append(edit.Add, Flag{Name: "definition", Value: "weak"})
	}
	return edit
}

// howItWorks returns the terms of an alternative, to follow "It works". It leaves
// out a promise that is the one asked for.
func (o *Outcome) howItWorks(a analysis.Alternative) string {
	var terms []string
	kind := kindOf(a.Options)
	asAsked := kind == kindOf(o.asked) && a.Options.Delay == o.asked.Delay && a.Options.Region == o.asked.Region
	within := printer.Within(o.plant, a.Design.SettleSteps)
	switch {
	case o.asked.Doses:
		terms = append(terms, " with a feedback that reads the state")
	case asAsked:
	case kind.StaysPut():
		terms = append(terms, " with outputs that settle "+within)
	case kind.Slow() && cmp.Or(len(a.Outputs), len(o.plant.References())) == 1:
		terms = append(terms, " with an output that settles "+within+", though it may swing on the way")
	case kind.Slow():
		terms = append(terms, " with outputs that settle "+within+", though one may swing while another moves")
	case slices.ContainsFunc(a.Design.Delays, func(delay int) bool { return delay > 1 }):
		terms = append(terms, " with delays")
	}
	if a.Options.Region && !asAsked {
		terms = append(terms, " on a region of the states")
	}
	if a.Design.StartupSteps > 0 {
		terms = append(terms, " after a start-up of "+steps(a.Design.StartupSteps))
	}
	how := strings.Join(terms, ",")
	if how != "" && (a.Request != "" || a.Statements != nil) {
		how += ","
	}
	return how
}

func (t *Text) advice(o *Outcome) {
	extension := strings.ToLower(path.Ext(o.plant.Source))
	if o.loosened && len(o.alternatives) == 0 && len(o.plant.U)+len(o.plant.Y) > 0 {
		t.printf("\nA short search found no looser design that works and still does the job.\n")
		if o.plant.Origins.Imported {
			t.printf("\"bcnc actuators\" looks for nodes to inhibit or activate.\n")
		}
	}
	for _, advice := range o.Advice(t.Rerun) {
		t.printf("\n")
		t.paragraph(advice.Text + ":")
		if t.indented(advice.Lines...); advice.Lines != nil && extension == ".bcn" {
			t.printf("With that added to the model:\n")
		} else if advice.Lines != nil {
			t.printf("With that added to a .bcn copy of the model, which \"bcnc convert\" writes:\n")
		}
		t.indented(advice.Command)
	}
}
