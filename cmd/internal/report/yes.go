package report

import (
	"math"
	"math/big"
	"slices"

	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// mostOutputsShown keeps the guarantee from pushing the verdict off the screen.
const mostOutputsShown = 8

func (t *Text) yes(o *Outcome) {
	p, verdict := o.plant, t.verdict(true, o.headline())
	if o.Controller == nil {
		t.printf("%s: a search of every state found an input for every output vector.\n", verdict)
		t.printf("The feedback is large; -o FILE builds, verifies and writes it.\n")
		t.held(p)
		return
	}
	f := sealed.Open(o.Controller)
	t.printf("%s: the feedback is verified.\n", verdict)
	for _, line := range printer.Guarantee(f, mostOutputsShown) {
		t.printf("%s\n", line)
	}
	if o.Weak {
		t.printf("It steers from %s of an output and its present value, the most that any feedback can.\n", diag.Count(o.Steered, "pair", "pairs"))
	}
	if o.Region != nil {
		t.region(o, f)
	}

	t.printf("\nFeedback (%v)", o.Size)
	if lines, ok := o.rules(); ok {
		t.printf(":\n")
		t.indented(lines...)
	} else {
		t.printf(": too long to show; -o FILE.bcn writes its rules.\n")
	}
	if columns := o.k.Cols(); columns > 0 && (columns <= mostColumnsShown || t.Explain) {
		t.printf("\nK = %v\n", o.k)
	}
	if len(p.Labels) > 0 {
		t.legend(p, variablesRead(f))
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

func (t *Text) region(o *Outcome, f *plant.Feedback) {
	p, all := o.plant, countStates(o.plant)
	if o.Region.States.Cmp(all) == 0 {
		if o.asked.Region {
			t.printf("\nThe region holds every state.\n")
		}
		return
	}
	total := magnitude(all) + " states"
	t.printf("\nThe region holds %s of the %s", magnitude(o.Region.States), total)
	if formula, ok := printer.Region(f); ok {
		t.printf(": those with %s\n", formula)
		return
	}
	if fixed := printer.Fixed(f); len(fixed) > 0 {
		t.printf(". Its formula is too long to show.\n")
		t.paragraph("Every state of it has " + show.Some(fixed, mostInSentence) + ".")
	} else {
		t.printf(". ")
	}
	t.printf("One of its states: %s\n", show.Read(p, p.States, o.Region.Example).Brief())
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
