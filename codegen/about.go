package codegen

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"bcnc/internal/emit/printer"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/model/plant"
)

const (
	commentWidth = 76

	// maxRuleLines is the longest feedback that a comment shows as rules.
	maxRuleLines = 24

	// maxAlike is how many equations a comment shows if the rest are like them.
	maxAlike = 8
)

func modelName(f *plant.Feedback) string { return cmp.Or(f.Plant.Source, "an unnamed model") }

// introduce returns the sentence that opens a controller's source.
func introduce(f *plant.Feedback) string {
	p := f.Plant
	count := func(bitNames []string, kind string) string {
		return diag.Count(len(p.Variables(bitNames)), kind, kind+"s")
	}
	kind, has := "decoupling", count(p.States, "state")
	if len(p.E) > 0 {
		has += ", " + count(p.Externals, "external")
	}
	if len(p.Y) == 0 {
		kind = "safety"
	}
	return fmt.Sprintf("A %s controller for %s, which has %s, %s and %s.", kind, modelName(f), has, count(p.Inputs, "input"), count(p.Outputs, "output"))
}

// aboutStructs returns the lines that open a controller in structs form, whose
// functions and statuses have the given names.
func aboutStructs(f *plant.Feedback, init, step, expected string, failures [3]string) []string {
	use := fmt.Sprintf(" Call %s once. Then at each step fill in the sensors and the references, call %s, and drive the plant "+
		"with the inputs that it sets. %s tells whether the plant still behaves as its model does.", init, step, expected)
	void := fmt.Sprintf("The statuses %s, %s and %s void the proof, the requirements included. With any of them, each input is "+
		"set to its value nearest 0.", failures[0], failures[1], failures[2])
	lines := slices.Concat(printer.Wrap(introduce(f)+use, commentWidth), []string{""}, guarantee(f))
	if references := f.Plant.References(); len(references) > 0 {
		first := fmt.Sprintf("Each reference goes by the name of its output: %s above is the reference for %s.",
			references[0].Name, names.Quote(f.Plant.Variables(f.Plant.Outputs)[0].Name))
		lines = append(lines, printer.Wrap(first, commentWidth)...)
	}
	return slices.Concat(lines, []string{""}, printer.Wrap(void, commentWidth))
}

// aboutLeniency returns the lines that end the comment of a test, if it is lenient about some subjects.
func aboutLeniency(subjects []string) []string {
	const mostNamed = 8
	if subjects = slices.Compact(subjects); len(subjects) == 0 {
		return nil
	} else if more := len(subjects) - mostNamed; more > 0 {
		subjects = append(subjects[:mostNamed], fmt.Sprint("and ", more, " more"))
	}
	return printer.Wrap("It raises no false alarm, but may miss a fault where the disturbances are too entangled to work out exactly: "+
		strings.Join(subjects, ", ")+".", commentWidth)
}

// aboutController returns the lines that open a controller in table or logic form.
func aboutController(f *plant.Feedback, size Size) []string {
	given := "the state x"
	if len(f.Plant.E) > 0 {
		given = "the states and externals x"
	}
	if len(f.Plant.Y) > 0 {
		given += " and the references v, one for each output"
	}
	lines := printer.Wrap(introduce(f)+" At each step, give it "+given+", and drive the plant with the inputs u that it returns.", commentWidth)
	lines = append(append(lines, ""), guarantee(f)...)
	if feedback, ok := printer.Feedback(f, maxRuleLines); ok && len(feedback) > 0 {
		lines = append(lines, "", "The feedback:")
		for _, rule := range feedback {
			lines = append(lines, "  "+rule)
		}
	}
	return append(lines, "", "Size: "+size.String()+".")
}

func aboutTest(f *plant.Feedback) []string {
	about := "This test runs the controller for " + modelName(f) + " in closed loop with the plant, and checks its guarantee."
	if len(f.Plant.E)+len(f.Plant.W) > 0 {
		about += " It drives the outside signals at random, within what is assumed."
	}
	return slices.Concat(printer.Wrap(about, commentWidth), []string{""}, guarantee(f))
}

func aboutClosedLoop(f *plant.Feedback) []string {
	p := f.Plant
	lines := []string{"The closed loop of " + modelName(f) + " under a feedback designed by bcnc.", ""}
	lines = append(lines, guarantee(f)...)
	switch {
	case len(p.Y) == 0:
	case f.Promise.Slow() || p.Waived != nil || len(p.Assume)+len(p.Request) > 0:
		return append(lines, "", "bcnc check asks for more than this promise; bcnc simulate shows it.")
	case !printer.Everywhere(f):
		return append(lines, "", "bcnc check looks at every state, those outside the region too.")
	case slices.ContainsFunc(f.Delays, isDelayed):
		return append(lines, "", "To confirm it: bcnc check --definition trajectory")
	case f.Weak:
		return append(lines, "", "To confirm it: bcnc check --definition weak")
	}
	return lines
}

func isDelayed(delay int) bool { return delay > 1 }

// guarantee returns the whole contract of f, as every generated file states it.
func guarantee(f *plant.Feedback) []string {
	shown := maxAlike
	if f.Weak || slices.ContainsFunc(f.Delays, isDelayed) {
		shown = len(f.V)
	}
	clauses := printer.Contract(f, shown, math.MaxInt)
	if printer.Everywhere(f) {
		return printer.Layout(clauses)
	}
	if region, ok := printer.Region(f); ok {
		return append(append(printer.Layout(clauses), "The region: "+region), printer.Wrap(exampleState(f), commentWidth)...)
	}
	if fixed := printer.Fixed(f); len(fixed) > 0 {
		clauses = append(clauses, printer.Clause{Text: "The region is too long to show. Every state in it has " + strings.Join(fixed, " & ") + "."})
	}
	return printer.Layout(append(clauses, printer.Clause{Text: exampleState(f)}))
}

func exampleState(f *plant.Feedback) string {
	if len(f.Example) == 0 {
		return ""
	}
	var high, values []string
	for _, x := range f.Plant.Variables(f.Plant.States) {
		if value := x.Value(f.Example); value == 1 {
			high = append(high, names.Quote(x.Name))
		} else if value != 0 {
			values = append(values, fmt.Sprint(names.Quote(x.Name), " = ", value))
		}
	}
	if len(high) > 0 {
		values = append(values, strings.Join(high, " = ")+" = 1")
	}
	if len(values) == 0 {
		return "One state in it: all 0."
	}
	return "One state in it: " + strings.Join(values, ", ") + ", any others 0."
}
