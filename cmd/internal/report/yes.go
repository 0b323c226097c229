package report

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// mostOutputsShown keeps the guarantee from pushing the verdict off the screen.
const mostOutputsShown = 8

// yes gives the verdict, what the controller does and its rules, and only then the
// terms, so that the first screen has what most readers came for.
func (t *Text) yes(o *Outcome) {
	p, verdict := o.plant, t.verdict(true, Headline(o.plant, true))
	if o.Controller == nil {
		t.printf("%s: a search of every state found an input for every output vector.\n", verdict)
		t.driven(o)
		t.printf("The feedback is large; -o FILE builds, verifies and writes it.\n")
		t.held(p)
		return
	}
	f := sealed.Open(o.Controller)
	contract := printer.Contract(f, mostOutputsShown, mostOutputsShown)
	t.printf("%s: the feedback is verified.\n", verdict)
	t.driven(o)
	lead, terms := contract[:printer.Leading(f)], contract[printer.Leading(f):]
	for _, line := range printer.Layout(lead) {
		t.printf("%s\n", line)
	}
	if o.Weak {
		t.printf("It steers from %s of an output and its present value, the most that any feedback can.\n", diag.Count(o.Steered, "pair", "pairs"))
	}
	t.feedback(o, f)
	t.advice(o)
	t.terms(slices.Concat(o.region(f), terms))
}

// driven warns that a yes uses an imported model's inputs as controls. Its author mostly
// meant them as the cell's surroundings, which no experiment changes at every step.
func (o *Outcome) driven() []string {
	p := o.plant
	inputs := show.Variables(p, p.Inputs)
	if !p.Origins.Imported || p.Origins.InputsChosen || len(inputs) == 0 {
		return nil
	}
	own, them := "input ", "it"
	if len(inputs) > 1 {
		own, them = "inputs ", "one"
	}
	return []string{"It drives the model's own " + own + show.Labelled(p, inputs, show.MostNames) + ". To hold " + them + " instead, give it a value with --set, " +
		"or name the controls with --inputs, --inhibit or --activate."}
}

func (t *Text) driven(o *Outcome) {
	for _, warning := range o.driven() {
		t.paragraph(warning)
		t.printf("\n")
	}
}

func (t *Text) feedback(o *Outcome, f *plant.Feedback) {
	if len(f.K) == 0 {
		t.printf("\nThe model has no inputs, so it does this by itself.\n")
		return
	}
	t.printf("\nFeedback (%v)", o.Size)
	if lines, ok := o.rules(); ok {
		t.printf(":\n")
		t.indented(lines...)
	} else {
		t.printf(": too long to show; -o FILE.bcn writes its rules.\n")
	}
	if columns := o.k.Cols(); columns > 0 && (max(columns, o.k.Rows()) <= mostColumnsShown && len(f.V) > 0 || t.Explain) {
		t.printf("\nK = %v\n", o.k)
	}
	if len(o.plant.Labels) > 0 {
		t.legend(o.plant, variablesRead(f))
	}
}

// terms prints a bullet for each clause.
func (t *Text) terms(clauses []printer.Clause) {
	if len(clauses) > 0 {
		t.printf("\nTerms:\n")
	}
	for _, clause := range clauses {
		t.printf("- %s\n", strings.Join(wrap(clause.Text), "\n  "))
		for _, item := range clause.Items {
			t.indented("  " + item)
		}
	}
}

// rules returns the feedback as .bcn rules, if the report has room for them.
func (o *Outcome) rules() ([]string, bool) {
	room := mostRulesShown
	if o.explanation != nil {
		room = math.MaxInt
	}
	return printer.Feedback(sealed.Open(o.Controller), room)
}

// variablesRead returns the states and externals on which f or its region depends.
func variablesRead(f *plant.Feedback) []string {
	p, read := f.Plant, map[circuit.Lit]bool{}
	for _, v := range p.Circuit.Support(append(slices.Clone(f.K), f.Region)...) {
		read[v] = true
	}
	var positions []int
	for i, v := range slices.Concat(p.X, p.E) {
		if read[v] {
			positions = append(positions, i)
		}
	}
	return plant.NamesOf(show.Owners(p, slices.Concat(p.States, p.Externals), positions))
}

// region tells which states the region holds, if the design has one.
func (o *Outcome) region(f *plant.Feedback) []printer.Clause {
	if o.Region == nil {
		return nil
	}
	p, all := o.plant, countStates(o.plant)
	if o.Region.States.Cmp(all) == 0 {
		if o.asked.Region {
			return []printer.Clause{{Text: "The region holds every state."}}
		}
		return nil
	}
	size := "The region holds " + magnitude(o.Region.States) + " of the " + magnitude(all) + " states"
	if formula, ok := printer.Region(f); ok {
		if line := size + ": those with " + formula; len(wrap(line)) == 1 {
			return []printer.Clause{{Text: line}}
		}
		return []printer.Clause{{Text: size + ": those with", Items: []string{formula}}}
	}
	if fixed := printer.Fixed(f); len(fixed) > 0 {
		size += ". Its formula is too long to show. Every state of it has " + show.Some(fixed, mostInSentence)
	}
	return []printer.Clause{{Text: size + ". One of its states: " + show.Read(p, p.States, o.Region.Example).Brief()}}
}

// countStates returns how many states p has. Codes beyond a range are none.
func countStates(p *plant.Plant) *big.Int {
	count, booleans := big.NewInt(1), uint(0)
	for _, v := range p.Variables(p.States) {
		if v.Integer {
			count.Mul(count, new(big.Int).SetUint64(uint64(v.High-v.Low)+1))
		} else {
			booleans++
		}
	}
	return count.Lsh(count, booleans)
}
