package printer

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// textWidth leaves room for a comment mark on an 80-column screen.
const textWidth = 76

// A Clause is one term of a contract: a paragraph, and the formulas that it leads to.
type Clause struct {
	Text  string
	Items []string
}

// Guarantee returns the [Contract] of f in lines ready to print, with at most
// maxItems entries in each list.
func Guarantee(f *plant.Feedback, maxItems int) []string {
	return Layout(Contract(f, maxItems, maxItems))
}

// Layout returns clauses as lines, with their items indented.
func Layout(clauses []Clause) []string {
	var lines []string
	for _, clause := range clauses {
		lines = append(lines, Wrap(clause.Text, textWidth)...)
		for _, item := range clause.Items {
			lines = append(lines, "  "+item)
		}
	}
	return lines
}

// Contract returns all that f promises, and all that the promise rests on. The
// first clause has an equation for each of the first maxOutputs outputs. Every
// other list ends after maxConditions entries, but for the held inputs.
func Contract(f *plant.Feedback, maxOutputs, maxConditions int) []Clause {
	c := contract{f, conditions{f.Plant, sync.OnceValue(func() *Scope { return FeedbackScope(f) }), maxConditions}, !Everywhere(f)}
	return slices.Concat(c.promise(maxOutputs), c.preferences(), c.arrival(), c.doses(), c.region(), c.startup(), c.outside(), c.chance(), c.assumptions(),
		c.requests(), c.waivers(), c.memory(), c.ranges(), c.optimality())
}

type contract struct {
	*plant.Feedback
	conditions
	partial bool // the region leaves out some states
}

func paragraph(text string) []Clause { return []Clause{{Text: text}} }

func steps(count int) string { return diag.Count(count, "step", "steps") }

func (c contract) delayed() bool {
	return slices.ContainsFunc(c.Delays, func(delay int) bool { return delay > 1 })
}

func (c contract) promise(maxOutputs int) []Clause {
	text := "From every state"
	if c.partial {
		text += " in the region"
	}
	each := "each output"
	if c.hasWaivers() {
		each = "each output that is not waived"
	}
	settles := ", " + each + " reaches its own reference " + Within(c.p, c.SettleSteps)
	switch {
	case len(c.V) == 0:
		return paragraph(text + ", every requirement holds at every step.")
	case c.Weak:
		text += ", the next value of each output depends only on its present value and its own reference, which need not steer it:"
	case c.Promise.StaysPut():
		text += settles + ", and then stays put while that reference does, whatever the others do:"
	case !c.Promise.BindsEachStep():
		text += settles + ", and then stays there while all references are held:"
	case c.delayed():
		text += ", " + each + " takes the value of its own reference after a fixed delay, whatever the other references do:"
	default:
		text += ", " + each + " takes the value of its own reference one step later, whatever the other references do:"
	}
	outputs, references := c.p.Variables(c.p.Outputs), c.p.References()
	return []Clause{{text, firstOf(len(outputs), maxOutputs, func(i int) []string {
		return []string{c.equation(outputs[i], references[i]) + labelComment(c.p, outputs[i].Name)}
	})}}
}

// equation returns the promise for one output, such as "Y1(t+2) = V1(t)".
func (c contract) equation(y, v plant.Variable) string {
	i, output, reference := y.First, names.Quote(y.Name), names.Quote(v.Name)
	head := fmt.Sprintf("%s(t+%d) = ", output, c.Delays[i])
	switch {
	case c.Promise.StaysPut() && c.Delays[i] > 1:
		return fmt.Sprintf("%s = %s, with a delay of %d", output, reference, c.Delays[i])
	case c.Promise.Slow():
		return output + " = " + reference
	case c.Want[i] == c.V[i]:
		return head + reference + "(t)"
	}
	// What is wanted reads the states only through the output.
	value := c.p.Y[i]
	cone := c.p.Circuit.ConeAbove(func(n circuit.Node) bool { return n == value.Node() }, c.Want[i])
	if slices.ContainsFunc(cone.Support(), func(leaf circuit.Lit) bool { return leaf != c.V[i] && leaf != value.Positive() }) {
		return head + "a function of " + output + "(t) and " + reference + "(t)"
	}
	return head + OfTwo(output+"(t)", reference+"(t)", func(small *circuit.Circuit, present, given circuit.Lit) circuit.Lit {
		return cone.Build(small, circuit.Substitution{value.Positive(): present.NotIf(value.Negated()), c.V[i]: given}.Of)[0]
	})
}

// arrival tells how the steps of a slow promise are counted.
func (c contract) arrival() []Clause {
	if !c.Promise.Slow() || len(c.V) == 0 {
		return nil
	}
	text := "The steps count from the last change of any reference"
	if c.p.Chance() {
		text = "There is no bound on the steps, which count from the last change of any reference"
	}
	if c.hasWaivers() {
		text += " or of the set of waived outputs"
	}
	switch {
	case !c.Promise.BindsEachStep():
		text += ". Until they have passed, any output may swing"
	case c.delayed():
		text += ". An output with a delay of d stays put once it is bound to equal its reference d-1 steps later"
	}
	return paragraph(text + ".")
}

func (c contract) region() []Clause {
	terms := "The plant stays in the region"
	if len(c.p.Require) > 0 && len(c.V) > 0 {
		terms += ", and every requirement holds at every step"
	}
	switch {
	case !c.partial && len(c.p.Require) > 0 && len(c.V) > 0:
		return paragraph("Every requirement holds at every step.")
	case !c.partial:
		return nil
	case c.StartupSteps > 0:
		return paragraph(terms + ". Outside the region and the start-up nothing is promised.")
	}
	return paragraph(terms + ". Outside the region nothing is promised.")
}

func (c contract) startup() []Clause {
	if len(c.p.Initial) == 0 {
		return nil
	}
	text := "There is no start-up: the promise holds from the first step, in any initial state:"
	if c.StartupSteps > 0 {
		text = "The start-up takes at most " + steps(c.StartupSteps)
		if c.p.Chance() {
			text = "The start-up ends with probability 1, after no bounded number of steps"
		}
		text += ", and the promise begins when it has reached the region."
		if len(c.p.Require) > 0 {
			text += " Requirements hold from the first step."
		}
		text += " The plant must start in an initial state:"
	}
	// Short conditions read best as one.
	items := c.list(c.p.Initial, c.p.Origins.Initial)
	if joined := strings.Join(items, " & "); len(joined) <= textWidth && !strings.ContainsAny(joined, "|^.:") && !strings.Contains(joined, "<->") {
		items = []string{joined}
	}
	return []Clause{{text, items}}
}

func (c contract) outside() []Clause {
	var kinds []string
	if len(c.p.E) > 0 {
		kinds = append(kinds, c.some(c.p.Variables(c.p.Externals))+", which the controller reads")
	}
	if c.p.FirstRandom() > 0 {
		kinds = append(kinds, c.some(c.p.Variables(c.p.DeclaredDisturbances()))+", which the controller cannot read")
	}
	if kinds == nil {
		return nil
	}
	return paragraph("The outside world drives " + strings.Join(kinds, ", and ") + ".")
}

func (c contract) requests() []Clause {
	if len(c.p.Request) == 0 {
		return nil
	}
	c.scope().bind(c.p.References(), c.p.V)
	return []Clause{{"Nothing is promised unless the references always meet:", c.list(c.p.Request, c.p.Origins.Request)}}
}

func (c contract) hasWaivers() bool {
	return slices.ContainsFunc(c.p.Waived, func(when circuit.Lit) bool { return when != circuit.False })
}

func (c contract) waivers() []Clause {
	if !c.hasWaivers() {
		return nil
	}
	text := "An output is waived while its condition holds; nothing else is:"
	if !c.Promise.Slow() && c.delayed() {
		text = "An output is waived if its condition holds at any step of its delay; nothing else is:"
	}
	waivers := groupWaivers(c.p)
	return []Clause{{text, firstOf(len(waivers), c.most, func(i int) []string {
		return c.statement(names.Join(waivers[i].outputs)+" when ", waivers[i].when, c.p.Origins.Waived.At(waivers[i].first))
	})}}
}

func (c contract) memory() []Clause {
	memory := among(c.p, c.p.Memory)
	switch len(memory) {
	case 0:
		return nil
	case 1:
		return paragraph("The controller keeps " + c.some(memory) + " in its memory: it starts at 0, and must be updated at every step.")
	}
	return paragraph("The controller keeps " + c.some(memory) + " in its memory: each starts at 0, and must be updated at every step.")
}

func (c contract) ranges() []Clause {
	hasInteger := func(bitNames []string) bool {
		return slices.ContainsFunc(bitNames, func(name string) bool { _, is := c.p.Integers[name]; return is })
	}
	if len(c.p.Integers) == 0 || !hasInteger(slices.Concat(c.p.Inputs, c.p.States, c.p.Outputs, c.p.Externals, c.p.Disturbances[:c.p.NamedW()])) {
		return nil
	}
	text := "Every integer must be in its range"
	if hasInteger(c.p.Outputs) {
		text += ", and a reference in that of its output"
	}
	if hasInteger(c.p.Inputs) {
		text += ". The controller keeps each input in its range"
	}
	return paragraph(text + ".")
}
