package report

import (
	"fmt"
	"slices"

	"bcnc/analysis"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// Check reports whether p is decoupled as it stands.
func (t *Text) Check(p *plant.Plant, definition analysis.Definition, v *analysis.Verdict) {
	if v.Decoupled {
		t.printf("%s: %s.\n", t.verdict(true, "Decoupled"), [...]string{
			analysis.OneStep:    "each input steers its own output, and no other",
			analysis.Weak:       "each output's next value depends only on itself and its own input",
			analysis.Trajectory: "from any one state, each output's sequence depends only on its own input's",
		}[definition])
		t.canonicalForm(p, v.Channels)
	} else {
		t.counterexample(p, definition, v)
	}
	t.held(p)
	if t.Explain {
		t.printf("\nΞⁱ has a column for uᵢ = 1 and 0, and a row for yᵢ going 1→1, 1→0, 0→1 and 0→0:\n")
		for i, channel := range v.Channels {
			if xi := xiEntries(channel); xi != nil {
				t.printf("  Ξ%d = %v\n", i+1, *xi)
			} else {
				t.printf("  Ξ%d is left out: that channel has more than two values\n", i+1)
			}
		}
	}
}

// xiEntries returns Ξⁱ, or nil if the channel is one of integers and has none.
func xiEntries(channel analysis.Channel) *[4][2]int {
	if channel.Xi == [4][2]bool{} {
		return nil
	}
	xi := new([4][2]int)
	for row, entries := range channel.Xi {
		xi[row] = [2]int{circuit.Bit(entries[0]), circuit.Bit(entries[1])}
	}
	return xi
}

func (t *Text) canonicalForm(p *plant.Plant, channels []analysis.Channel) {
	inputs, outputs := show.Variables(p, p.Inputs), show.Variables(p, p.Outputs)
	if slices.ContainsFunc(p.Variables(slices.Concat(p.Inputs, p.Outputs)), func(v plant.Variable) bool { return v.Integer }) {
		return // the rules below are Boolean
	}
	var rules, matrices []string
	widest := 0
	for i, channel := range channels {
		form, ok := channel.Canonical()
		if !ok {
			return
		}
		if i < mostRulesShown || t.Explain {
			y, u := names.Quote(outputs[i]), names.Quote(inputs[i])
			rules = append(rules, y+"' = "+printer.OfTwo(y, u, func(c *circuit.Circuit, y, u circuit.Lit) circuit.Lit {
				// In a logical matrix true comes first, both among the columns and among the rows.
				return c.FromTable([]circuit.Lit{u.Not(), y.Not()}, func(column int) bool { return form.Columns()[column] == 1 })
			}))
			matrices = append(matrices, fmt.Sprintf("%v(%s, %s)", form, y, u))
			widest = max(widest, len([]rune(rules[i])))
		}
	}
	t.printf("\nThe canonical form:\n")
	for i, rule := range rules {
		t.printf("  %-*s   = %s\n", widest, rule, matrices[i])
	}
	if more := len(channels) - len(rules); more > 0 {
		t.printf("  ... and %d more\n", more)
	}
	t.legend(p, slices.Concat(inputs, outputs))
}

// legend gives the labels of those among some variables that have one. Rules
// are printed with ids alone, so that they can be pasted into a model.
func (t *Text) legend(p *plant.Plant, variables []string) {
	variables = slices.DeleteFunc(slices.Clone(variables), func(name string) bool { return show.Name(p, name) == names.Quote(name) })
	if len(variables) > 0 {
		t.printf("\n")
		t.paragraph("The ids stand for: " + show.Labelled(p, variables, mostRulesShown) + ".")
	}
}

func (t *Text) counterexample(p *plant.Plant, definition analysis.Definition, v *analysis.Verdict) {
	c := newCounterexampleJSON(p, v.Counterexample)
	y, u := show.Name(p, c.Output), show.Name(p, c.Input)
	first, second := c.Runs[0], c.Runs[1]
	states, inputs := first.State.Differing(second.State), []string(nil)
	for step := range first.Inputs {
		inputs = append(inputs, first.Inputs[step].Differing(second.Inputs[step])...)
	}
	slices.SortFunc(inputs, names.Compare)
	causes := show.Labelled(p, append(slices.Compact(inputs), states...), show.MostNames)
	if !slices.Equal(first.Moves, second.Moves) {
		if causes != "" {
			causes += ", and on "
		}
		causes += "which state moves"
	}

	t.printf("%s: ", t.verdict(false, "Not decoupled"))
	switch {
	case first.After == second.After:
		t.printf("%s does not always steer %s.\n", u, y)
	case definition == analysis.Trajectory:
		t.printf("%s is paired with %s, but after %s it depends on %s.\n", y, u, steps(len(first.Inputs)), causes)
	default:
		t.printf("%s is paired with %s, but its next value depends on %s.\n", y, u, causes)
	}
	for k, r := range c.Runs {
		t.printf("\nRun %d takes %s from %d to %d.\n", k+1, y, r.Before, r.After)
		if k == 1 && len(states) == 0 {
			t.printf("  state      the same\n")
		} else {
			t.printf("  state      %s\n", r.State.Brief())
		}
		for step, values := range r.Inputs {
			text := values.Brief()
			if r.Moves != nil {
				text += "; " + show.Name(p, r.Moves[step]) + " moves"
			}
			t.printf("  %-9s  %s\n", fmt.Sprintf("u(%d)", step), text)
		}
	}

	var failing []string
	for i, name := range show.Variables(p, p.Outputs) {
		if !v.Channels[i].Decoupled && name != c.Output {
			failing = append(failing, name)
		}
	}
	if len(failing) > 0 {
		t.printf("\nAlso failing: %s.\n", show.Labelled(p, failing, show.MostNames))
	}
	if v.Pairing != nil {
		t.printf("\nAnother pairing of inputs to outputs passes:\n  %s\n",
			t.Rerun(Edit{Drop: []string{"inputs"}, Add: []Flag{{Name: "inputs", Items: pairing(p, v)}}}))
	}
}

// pairing returns the inputs in an order that passes, or nil.
func pairing(p *plant.Plant, v *analysis.Verdict) (order []string) {
	inputs := show.Variables(p, p.Inputs)
	for _, i := range v.Pairing {
		order = append(order, inputs[i])
	}
	return order
}
