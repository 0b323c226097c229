package report

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file shows the run of a witness: a row for each signal, a column for each step.

const (
	// A table of this size fits a screen, below the rest of a report. A longer run is
	// told in stretches.
	mostStepsShown   = 16
	mostSignalsShown = 20

	// Outputs and inputs must leave room in it for what happens between them.
	mostOfAKindShown = 6

	// In a table of more rows, states that never change only hide those that do.
	mostRowsInFull = 12
)

// A stepJSON is one step of the run. A list that the step lacks is left out.
type stepJSON struct {
	References   show.Values `json:"references,omitempty"`
	Externals    show.Values `json:"externals,omitempty"`
	Disturbances show.Values `json:"disturbances,omitempty"`
	Random       show.Values `json:"random,omitempty"`
	Moves        string      `json:"moves,omitempty"`
	Inputs       show.Values `json:"inputs,omitempty"`
	States       show.Values `json:"states,omitempty"`
	Outputs      show.Values `json:"outputs,omitempty"`
}

// run returns the witness's run in the model's names.
func (o *Outcome) run() (run []stepJSON) {
	p := o.plant
	references, externals, disturbances := p.References(), p.Variables(p.Externals), p.Variables(p.DeclaredDisturbances())
	random := p.Variables(p.Disturbances[:p.NamedW()])[len(disturbances):]
	inputs, states, outputs := p.Variables(p.Inputs), p.Variables(p.States), p.Variables(p.Outputs)
	for t, s := range o.Witness.Run {
		if t == len(o.Witness.Run)-1 && !o.loops() {
			s.Inputs, s.Disturbances = nil, nil // every input fails here, each to its own disturbance
		}
		run = append(run, stepJSON{
			show.ReadVariables(p, references, s.References), show.ReadVariables(p, externals, s.Externals),
			show.ReadVariables(p, disturbances, s.Disturbances), show.ReadVariables(p, random, s.Disturbances), p.Mover(s.Disturbances),
			show.ReadVariables(p, inputs, s.Inputs), show.ReadVariables(p, states, s.State), show.ReadVariables(p, outputs, o.observe(s.State)),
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

// A row is the values of one signal over the run. An input or a disturbance may lack the last.
type row struct {
	name, title string
	values      []int64
}

func (r *row) changes() bool {
	return slices.ContainsFunc(r.values, func(v int64) bool { return v != r.values[0] })
}

// rowsOf returns a row for each signal of one kind.
func rowsOf(run []stepJSON, kind func(stepJSON) show.Values) (rows []*row) {
	for _, v := range kind(run[0]) {
		rows = append(rows, &row{name: v.Name, title: v.Variable()})
	}
	for _, step := range run {
		for i, v := range kind(step) {
			rows[i].values = append(rows[i].values, v.Number)
		}
	}
	return rows
}

// rows returns the signals of the run that tell most: the outputs, each after its
// reference, then the inputs and the outside signals, then the states that change.
func (o *Outcome) rows() (rows []*row, leftOut int) {
	p, w, run := o.plant, o.Witness, o.run()
	references := rowsOf(run, func(s stepJSON) show.Values { return s.References })
	outputs := rowsOf(run, func(s stepJSON) show.Values { return s.Outputs })
	inputs := rowsOf(run, func(s stepJSON) show.Values { return s.Inputs })
	outside := rowsOf(run, func(s stepJSON) show.Values { return slices.Concat(s.Externals, s.Disturbances, s.Random) })
	states := slices.DeleteFunc(rowsOf(run, func(s stepJSON) show.Values { return s.States }), func(x *row) bool {
		return slices.ContainsFunc(outputs, func(y *row) bool { return y.name == x.name })
	})
	all := len(references) + len(outputs) + len(inputs) + len(outside) + len(states)
	named := slices.Concat(w.Signals, o.conflict(), plant.NamesOf(show.Owners(p, p.States, slices.Concat(w.States, w.Trap))))
	few := func(kind []*row, most int) []*row {
		if all <= mostSignalsShown {
			return kind
		}
		return mostTelling(kind, most, named)
	}

	for _, y := range few(outputs, mostOfAKindShown/2) {
		wanted := references[slices.Index(outputs, y)]
		wanted.title = y.title + " wanted"
		rows = append(rows, wanted, y)
	}
	rows = slices.Concat(rows, few(inputs, mostOfAKindShown), few(outside, mostOfAKindShown/2))
	changing := slices.DeleteFunc(slices.Clone(states), func(x *row) bool { return !x.changes() })
	if rows = append(rows, few(changing, mostSignalsShown-len(rows))...); all <= mostRowsInFull {
		rows = append(rows, slices.DeleteFunc(states, (*row).changes)...)
	}
	return rows, all - len(rows)
}

// mostTelling returns so many of rows, in their order. It prefers those that the report
// names, then those that change, then those that are not 0.
func mostTelling(rows []*row, most int, named []string) []*row {
	weight := make(map[*row]int, len(rows))
	for _, r := range rows {
		weight[r] = 4*circuit.Bit(slices.Contains(named, r.name)) + 2*circuit.Bit(r.changes()) + circuit.Bit(r.values[0] != 0)
	}
	best := slices.SortedStableFunc(slices.Values(rows), func(a, b *row) int { return weight[b] - weight[a] })[:min(most, len(rows))]
	return slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return !slices.Contains(best, r) })
}

func (t *Text) run(o *Outcome) {
	if !o.showsRun() {
		return
	}
	t.printf("\n")
	t.paragraph(o.runCaption())
	rows, leftOut := o.rows()
	if length := len(o.Witness.Run); length <= mostStepsShown {
		t.table(rows, length)
	} else {
		for _, line := range folded(rows, length) {
			t.paragraph("  " + line)
		}
	}
	if leftOut > 0 {
		t.indented("... and " + diag.Count(leftOut, "more signal", "more signals") + ", which --json gives")
	}
}

func (t *Text) table(rows []*row, length int) {
	clock := &row{title: "t"}
	for step := range length {
		clock.values = append(clock.values, int64(step))
	}
	rows = append([]*row{clock}, rows...)
	titleWidth, cellWidth := 0, 0
	for _, r := range rows {
		titleWidth = max(titleWidth, diag.Width(r.title))
		for _, value := range r.values {
			cellWidth = max(cellWidth, len(fmt.Sprint(value)))
		}
	}
	for _, r := range rows {
		line := r.title + strings.Repeat(" ", titleWidth-diag.Width(r.title))
		for _, value := range r.values {
			line += fmt.Sprintf("  %*d", cellWidth, value)
		}
		t.indented(line)
	}
}

func (o *Outcome) runCaption() string {
	w, last := o.Witness, len(o.Witness.Run)-1
	fails := "in which every input fails"
	if len(o.plant.U) == 0 {
		fails = "which fails"
	}
	switch {
	case w.Truncated:
		return "The first " + steps(len(w.Run)) + " of the best that the controller can do; the run is cut there, and never settles:"
	case w.Dose != nil:
		return "The attractor is a cycle of " + steps(len(w.Run)) + ":"
	case o.isSlow() && o.plant.Chance():
		return "One of the runs, in none of which chance can help:"
	case o.loops() && w.Loop == last:
		return fmt.Sprintf("The best that the controller can do; step %d repeats for ever:", last)
	case o.loops():
		return fmt.Sprintf("The best that the controller can do; steps %d to %d repeat for ever:", w.Loop, last)
	case o.isSlow():
		return "The best that the controller can do:"
	case w.Initial != nil:
		return fmt.Sprintf("A run from an initial state, %s at t = %d:", fails, last)
	}
	return fmt.Sprintf("A run %s at t = %d:", fails, last)
}
