package simulate

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/plant"
	"bcnc/internal/simulate/wave"
)

// A Format is a way to write a run.
type Format string

// The formats.
const (
	Text Format = "text"
	SVG  Format = "svg"
	VCD  Format = "vcd"
	CSV  Format = "csv"
	JSON Format = "json"
)

// A Screen is where Text is shown. The zero Screen is a file.
type Screen struct {
	Width  int
	Colour bool
}

// Write runs the simulation, and streams it to w.
func (r *Run) Write(ctx context.Context, w io.Writer, format Format, screen Screen) error {
	trace := r.Trace(ctx, r.shownProbes(format == Text || format == SVG))
	trace.Title, trace.Notes = r.title(), r.Notes()
	switch format {
	case SVG:
		return wave.SVG(w, trace)
	case VCD:
		return wave.VCD(w, trace)
	case CSV:
		return wave.CSV(w, trace)
	case JSON:
		return r.writeJSON(w, trace)
	}
	trace.Title = r.options.Title // on a terminal, the command above names the model
	return wave.Text(w, trace, cmp.Or(screen.Width, show.PageWidth), screen.Colour)
}

func (r *Run) title() string {
	title := r.Plant.Source
	if r.feedback != nil {
		title += " under feedback"
	}
	if r.options.Runs > 0 {
		title += ", means of " + diag.Count(r.options.Runs, "run", "runs")
	}
	return cmp.Or(r.options.Title, title)
}

// writeJSON gives the trace as the last key of the usual object.
func (r *Run) writeJSON(w io.Writer, trace wave.Trace) error {
	head := struct {
		show.Header
		References []string `json:"references,omitempty"`
		Runs       int64    `json:"runs,omitempty"`
	}{Header: show.NewHeader(r.Plant), Runs: r.options.Runs}
	if r.feedback != nil {
		head.Header, head.References = show.NewHeader(r.feedback.Plant), head.Inputs
	}
	text, err := json.Marshal(head)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, `%s,"trace":`, text[:len(text)-1])
	if err := wave.JSON(w, trace); err != nil {
		return err
	}
	_, err = io.WriteString(w, "}\n")
	return err
}

// Notes returns those of the system. Means also name the inputs that flicker, since nothing in them shows it.
func (r *Run) Notes() []string {
	drawn := slices.DeleteFunc(r.randomDrivers(), func(v plant.Variable) bool { return v.First >= len(r.Plant.U) })
	if r.options.Runs == 0 || r.feedback != nil || len(drawn) == 0 {
		return r.System.Notes()
	}
	return append(r.System.Notes(), "These inputs have no given value, so they are drawn afresh at each step: "+show.SomeNames(plant.NamesOf(drawn), mostNamesListed)+".")
}

// Notes returns a sentence for each thing that a run takes for granted.
func (s *System) Notes() (notes []string) {
	clauses := printer.Assumptions(s.Plant, mostNamesListed)
	if s.feedback == nil { // there is no promise to speak of
		if len(s.Plant.Assume) > 0 {
			clauses[0].Text = "Random outside signals keep to what is assumed:"
		}
		if held := show.NewHeader(s.Plant).Held; len(held) > 0 {
			clauses[len(clauses)-1].Text = "These inputs are held, and so assumed never to change: " + show.Labelled(s.Plant, held, len(held)) + "."
		}
	}
	for _, clause := range clauses {
		notes = append(notes, strings.TrimSpace(clause.Text+" "+strings.Join(clause.Items, "; ")))
	}
	if s.Plant.Async != nil {
		notes = append(notes, "Updating is asynchronous: at each step one state, picked by chance, takes the value of its rule.")
	}
	return notes
}
