package report

import (
	"fmt"
	"io"
	"math/big"

	"bcnc/analysis"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/names"
	"bcnc/internal/limit"
	"bcnc/internal/model/matrices"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

const noCompactForm = "some outputs share too many states, in too tangled a way, for a change of coordinates to be built"

// Decomposition reports whether p has the decomposed form. written names the
// file that holds the form, if any.
func (t *Text) Decomposition(p *plant.Plant, d *analysis.Decomposition, written []string) {
	t.decomposition(p, d, len(written) > 0)
	t.held(p)
	t.wrote(written)
}

func (t *Text) decomposition(p *plant.Plant, d *analysis.Decomposition, written bool) {
	share := len(p.States) - len(p.Outputs)
	equalShare := stateCount(new(big.Int).Lsh(big.NewInt(1), uint(max(share, 0))))
	switch {
	case !d.Verdict.Decoupled:
		t.printf("%s: the form needs a model that is at least weakly decoupled.\n", t.verdict(false, "Not decomposable"))
		t.printf("\"bcnc decouple -o closed.bcn\" writes a closed loop that is, if one exists.\n\n")
		t.counterexample(p, analysis.Weak, d.Verdict)
		return
	case d.Decomposable:
		t.printf("%s: every output vector has %s.\n", t.verdict(true, "Decomposable"), equalShare)
	default:
		t.printf("%s into one-bit blocks zᵢ = yᵢ: the output vectors do not share the states equally.\n", t.verdict(false, "Not decomposable"))
		t.printf("The vector %s has %s", show.Read(p, p.Outputs, d.Scarce).Brief(), stateCount(d.ScarceCount))
		if share >= 0 {
			t.printf(", and would need %s", equalShare)
		}
		t.printf(".\n")
	}
	if d.Counts != nil && (t.Explain || !d.Decomposable && len(d.Counts) <= mostCountsShown) {
		t.printf("\nStates for each output vector:\n")
		for k, count := range d.Counts {
			t.printf("  %v:  %v\n", show.Read(p, p.Outputs, matrices.Values(k+1, len(p.Outputs))), count)
		}
	}
	if d.Form != nil {
		t.decomposedForm(p, d, written)
	} else if d.Decomposable {
		t.printf("The form is not shown: %s.\n", noCompactForm)
	}
}

func (t *Text) decomposedForm(p *plant.Plant, d *analysis.Decomposition, written bool) {
	form, change := sealed.Open(d.Form), sealed.Open(d.Coordinates)
	t.printf("\nThe coordinates z are %s.\n", show.Labelled(p, form.States, mostRulesShown))
	if lines, ok := printer.NewScope(change).Fit(mostRulesShown, newCoordinates(change)...); ok {
		t.indented(lines...)
	}
	var all []printer.Rule
	for k, name := range form.States {
		all = append(all, printer.Next(name, form.Next[k]))
	}
	for i, name := range form.Outputs {
		if name != form.States[i] {
			all = append(all, printer.Plain(names.Quote(name)+" = ", form.Y[i]))
		}
	}
	if lines, ok := printer.NewScope(form).Fit(mostRulesShown, all...); ok {
		t.printf("In them the model is:\n")
		t.indented(lines...)
	} else if !written {
		t.printf("The rules are too long to show; -o FILE.bcn writes them.\n")
	}
	if d.P.Cols() > 0 && (d.F.Cols() <= mostColumnsShown || t.Explain) {
		t.printf("\nP = %v\n", d.P)
		if d.F.Rows() > 1 {
			t.printf("F = %v\n", d.F)
		}
	}
}

// newCoordinates returns a rule for each coordinate that is not an old state.
func newCoordinates(change *plant.Plant) (defined []printer.Rule) {
	old := make(map[string]bool)
	for _, name := range change.States {
		old[name] = true
	}
	for k, name := range change.Outputs {
		if !old[name] {
			defined = append(defined, printer.Define(name, change.Y[k]))
		}
	}
	return defined
}

// WriteDecomposed writes the form that a yes has found as a .bcn model, with the
// new coordinates in its opening comment.
func WriteDecomposed(w io.Writer, d *analysis.Decomposition) error {
	if d.Form == nil {
		return limit.Errorf("the decomposed form exists, but is too large to write: %s; leave out -o for the verdict", noCompactForm)
	}
	change := sealed.Open(d.Coordinates)
	comment := []string{fmt.Sprintf("The IO-decomposed form of %s. Its states are those of the original,", change.Source), "but for these, given here in terms of the original's:"}
	lines := printer.NewScope(change).Lines(newCoordinates(change)...)
	if len(lines) == 0 {
		comment = []string{fmt.Sprintf("The IO-decomposed form of %s: the same states, with the outputs first.", change.Source)}
	}
	for _, line := range lines {
		comment = append(comment, "  "+line)
	}
	return printer.WritePlant(w, sealed.Open(d.Form), comment...)
}

type decompositionJSON struct {
	show.Header
	Decomposable bool                `json:"decomposable"`
	Decoupled    bool                `json:"decoupled"`
	Coupling     *counterexampleJSON `json:"coupling,omitempty"`
	Counts       []string            `json:"counts,omitempty"`
	Witness      *scarceJSON         `json:"witness,omitempty"`
	Coordinates  []string            `json:"coordinates,omitempty"`
	P            *matrixJSON         `json:"P,omitempty"`
	F            *matrixJSON         `json:"F,omitempty"`
}

type scarceJSON struct {
	Output show.Values `json:"output"`
	Count  string      `json:"count"`
}

// DecompositionJSON writes whether p has the decomposed form.
func DecompositionJSON(w io.Writer, p *plant.Plant, d *analysis.Decomposition) error {
	result := decompositionJSON{
		Header: show.NewHeader(p), Decomposable: d.Decomposable, Decoupled: d.Verdict.Decoupled,
		Coupling: newCounterexampleJSON(p, d.Verdict.Counterexample), P: newMatrixJSON(d.P), F: newMatrixJSON(d.F),
	}
	for _, count := range d.Counts {
		result.Counts = append(result.Counts, count.String())
	}
	if d.Scarce != nil {
		result.Witness = &scarceJSON{show.Read(p, p.Outputs, d.Scarce), d.ScarceCount.String()}
	}
	if d.Form != nil {
		result.Coordinates = d.Form.States()
	}
	return writeJSON(w, result)
}
