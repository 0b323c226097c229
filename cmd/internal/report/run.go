package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/plant"
)

// This file shows the run of a witness: a row for each signal, a column for each step.

// A table of this size fits a screen, below the rest of a report.
const (
	mostStepsShown   = 16
	mostSignalsShown = 20
)

// A stepJSON is one step of the run. A list that the step lacks is left out.
type stepJSON struct {
	References   show.Values `json:"references,omitempty"`
	Externals    show.Values `json:"externals,omitempty"`
	Disturbances show.Values `json:"disturbances,omitempty"`
	Inputs       show.Values `json:"inputs,omitempty"`
	States       show.Values `json:"states,omitempty"`
	Outputs      show.Values `json:"outputs,omitempty"`
}

func (s stepJSON) kinds() [6]show.Values {
	return [...]show.Values{s.References, s.Externals, s.Disturbances, s.Inputs, s.States, s.Outputs}
}

// run returns the witness's run in the model's names.
func (o *Outcome) run() (run []stepJSON) {
	p := o.plant
	for t, s := range o.Witness.Run {
		if t == len(o.Witness.Run)-1 && !o.loops() {
			s.Inputs, s.Disturbances = nil, nil // every input fails here, each to its own disturbance
		}
		run = append(run, stepJSON{
			show.ReadVariables(p, p.References(), s.References), show.Read(p, p.Externals, s.Externals), show.Read(p, p.Disturbances, s.Disturbances),
			show.Read(p, p.Inputs, s.Inputs), show.Read(p, p.States, s.State), show.Read(p, p.Outputs, o.observe(s.State)),
		})
	}
	return run
}

// loops reports whether the end of the witness's run repeats for ever.
func (o *Outcome) loops() bool {
	return o.isSlow() && o.Witness.Loop >= 0
}

// isSlow reports whether the witness is that of a slow promise.
func (o *Outcome) isSlow() bool {
	return o.Witness.Cause == analysis.Trapped || o.Witness.Cause == analysis.Unsteady
}

// showsRun reports whether the run tells more than the sentences do.
func (o *Outcome) showsRun() bool { return len(o.Witness.Run) > 1 }

// A row is the values of one signal over the run.
type row struct {
	name   string
	cells  []string // empty where the step has no value
	weight int      // of two rows, the heavier is kept
}

// A row weighs most if the report names its signal, and next if that is an input.
// Among rows of a kind, one that changes outweighs one that does not.
const (
	changingWeight = 1 << iota
	inputWeight
	namedWeight
)

// rows returns the signals of the run that tell most, in the order of the model.
func (o *Outcome) rows() (rows []*row, leftOut int) {
	p, w, run := o.plant, o.Witness, o.run()
	named := slices.Concat(w.Signals, o.conflict(), plant.NamesOf(show.Owners(p, p.States, slices.Concat(w.States, w.Trap))))
	titles, references := map[string]string{}, p.References()
	for i, output := range show.Variables(p, p.Outputs) {
		reference := references[i].Name
		if titles[reference] = show.Name(p, output) + " wanted"; slices.Contains(named, output) {
			named = append(named, reference)
		}
	}
	controls := show.Variables(p, p.Inputs)
	byName := map[string]*row{} // an output that is also a state has one row
	for kind := range run[0].kinds() {
		for t, step := range run {
			for _, v := range step.kinds()[kind] {
				if byName[v.Name] == nil {
					byName[v.Name] = &row{name: cmp.Or(titles[v.Name], v.Variable()), cells: make([]string, len(run))}
					if slices.Contains(named, v.Name) {
						byName[v.Name].weight = namedWeight
					} else if slices.Contains(controls, v.Name) {
						byName[v.Name].weight = inputWeight
					}
					rows = append(rows, byName[v.Name])
				}
				byName[v.Name].cells[t] = fmt.Sprint(v.Number)
			}
		}
	}
	for _, r := range rows {
		if slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && cell != r.cells[0] }) {
			r.weight += changingWeight
		}
	}
	if len(rows) <= mostSignalsShown {
		return rows, 0
	}
	best := slices.SortedStableFunc(slices.Values(rows), func(a, b *row) int { return b.weight - a.weight })[:mostSignalsShown]
	all := len(rows)
	rows = slices.DeleteFunc(rows, func(r *row) bool { return r.weight == 0 || !slices.Contains(best, r) })
	return rows, all - len(rows)
}

func (t *Text) run(o *Outcome) {
	w := o.Witness
	if !o.showsRun() {
		return
	}
	t.printf("\n")
	t.paragraph(o.runCaption())
	rows, leftOut := o.rows()
	clock := &row{name: "t"}
	for step := range w.Run {
		clock.cells = append(clock.cells, fmt.Sprint(step))
	}
	rows = append([]*row{clock}, rows...)
	nameWidth, cellWidth := 0, 0
	for _, r := range rows {
		if len(r.cells) > mostStepsShown {
			r.cells = slices.Concat(r.cells[:mostStepsShown/2], []string{"…"}, r.cells[len(r.cells)-mostStepsShown/2:])
		}
		nameWidth = max(nameWidth, diag.Width(r.name))
		for _, cell := range r.cells {
			cellWidth = max(cellWidth, diag.Width(cell))
		}
	}
	for _, r := range rows {
		line := r.name + strings.Repeat(" ", nameWidth-diag.Width(r.name))
		for _, cell := range r.cells {
			line += fmt.Sprintf("  %*s", cellWidth, cell)
		}
		t.indented(strings.TrimRight(line, " "))
	}
	if leftOut > 0 {
		t.indented(fmt.Sprintf("... and %d more, which --json gives", leftOut))
	}
}

func (o *Outcome) runCaption() string {
	w, last := o.Witness, len(o.Witness.Run)-1
	switch {
	case o.loops() && w.Loop == last:
		return fmt.Sprintf("The best that the controller can do; step %d repeats for ever:", last)
	case o.loops():
		return fmt.Sprintf("The best that the controller can do; steps %d to %d repeat for ever:", w.Loop, last)
	case o.isSlow():
		return "The best that the controller can do:"
	case w.Initial != nil:
		return fmt.Sprintf("A run from an initial state, in which every input fails at t = %d:", last)
	}
	return fmt.Sprintf("A run in which every input fails at t = %d:", last)
}
