package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// Actuators is what a search for actuators was asked.
type Actuators struct {
	Plant   *plant.Plant
	Options analysis.ActuatorOptions
}

func (a *Actuators) promise() promise.Kind { return kindOf(a.Options.DecoupleOptions) }

// ActuatorSet reports one set, as soon as it is found, with the command that
// designs its controller.
func (t *Text) ActuatorSet(a *Actuators, set analysis.ActuatorSet, first bool) {
	if first && len(set.Actuators) > 0 {
		t.printf("%s (A=0 inhibits A, and A=1 activates it):\n", t.verdict(true, map[bool]string{false: "Actuators", true: "Doses"}[a.Options.Doses]+" that work"))
	}
	if len(set.Actuators) > 0 {
		t.printf("\n")
	}
	t.printf("%s: %s\n", a.spell(set.Actuators), a.timing(set))
	t.indented(t.Rerun(designCommand(set)))
}

func (a *Actuators) spell(set []analysis.Actuator) string {
	if len(set) == 0 {
		return "No actuator is needed"
	}
	list := make([]string, len(set))
	for i, actuator := range set {
		list[i] = fmt.Sprintf("%s=%d", show.Name(a.Plant, actuator.State), circuit.Bit(actuator.Value))
	}
	return strings.Join(list, ", ")
}

// timing tells how long the outputs take under a set's controller.
func (a *Actuators) timing(set analysis.ActuatorSet) string {
	text := "the requirements can be kept"
	if a.promise().Slow() && len(a.Plant.Y) > 0 {
		text = "the outputs settle " + printer.Within(a.Plant, set.SettleSteps)
	} else if len(set.Delays) > 0 {
		text = "the outputs follow within " + steps(slices.Max(set.Delays))
	}
	if set.StartupSteps > 0 {
		text += ", after a start-up of " + steps(set.StartupSteps)
	} else if set.AlmostSurely && !a.promise().Slow() {
		text += ", after any start-up, which ends with probability 1"
	}
	switch {
	case !a.marks() || a.Options.Doses || len(set.Actuators) == 0:
		return text
	case set.Dose == nil:
		return text + "; whether a dose will do is undecided"
	case *set.Dose:
		return text + "; a steady dose will do"
	}
	return text + "; needs feedback"
}

// marks reports whether each set is said to be a dose or not.
func (a *Actuators) marks() bool { return admitsDoses(a.Plant, a.Options.DecoupleOptions) }

// designCommand turns the command line of a search into that of one set's design.
func designCommand(set analysis.ActuatorSet) Edit {
	flags := []Flag{{Name: "inhibit"}, {Name: "activate"}}
	for _, actuator := range set.Actuators {
		flag := &flags[circuit.Bit(actuator.Value)]
		flag.Items = append(flag.Items, actuator.State)
	}
	return Edit{Command: "decouple", Drop: []string{"json", "verbose"}, Add: slices.DeleteFunc(flags, func(f Flag) bool { return f.Items == nil })}
}

// Actuators ends the report on a search, whose sets ActuatorSet has given.
func (t *Text) Actuators(a *Actuators, search *analysis.ActuatorSearch) {
	size := "at most " + diag.Count(a.Options.Max, "actuator", "actuators")
	found := diag.Count(len(search.Sets), "set", "sets")
	switch {
	case len(search.Sets) > 0 && len(search.Sets[0].Actuators) == 0: // the model works as it is
	case len(search.Sets) > 0 && search.Complete:
		t.printf("\n")
		t.paragraph(fmt.Sprintf("Found %s. Any other set of %s that works contains one that is listed.", found, size))
	case len(search.Sets) > 0:
		t.printf("\nFound %s of %s, and there may be more.\n", found, size)
	case search.Hopeless && a.Options.Doses:
		t.printf("%s: every set of the candidates fails, whatever its size.\n", t.verdict(false, "No actuators work"))
	case search.Hopeless:
		t.printf("%s: even all the candidates together fail.\n", t.verdict(false, "No actuators work"))
	case search.Complete:
		t.printf("%s: every set of %s fails.\n", t.verdict(false, "No actuators work"), size)
	default:
		t.printf("Undecided: no set was found, but the search is not complete.\n")
	}
	if count := len(search.Undecided); count > 0 {
		t.printf("%s reached a limit, and may work:\n", diag.Count(count, "set", "sets"))
		for _, set := range search.Undecided[:min(count, mostCountsShown)] {
			t.indented(a.spell(set))
		}
		if count > mostCountsShown {
			t.indented(fmt.Sprintf("... and %d more, which --json gives", count-mostCountsShown))
		}
	}
	t.held(a.Plant)
	if len(search.Sets) == 0 && search.Complete {
		t.widerSearch(a, search)
	}
}

// widerSearch suggests what to try after a no. None of it is known to work.
func (t *Text) widerSearch(a *Actuators, search *analysis.ActuatorSearch) {
	suggest := func(text string, edit Edit) {
		t.printf("\n")
		t.paragraph(text + ":")
		t.indented(t.Rerun(edit))
	}
	if a.promise().BindsEachStep() && len(a.Plant.Y) > 0 {
		looser := a.Options.DecoupleOptions
		looser.Promise, looser.Delay = analysis.SteadyState, false
		suggest("This promise asks much. If it is enough that the outputs get there in the end, try", designEdit(looser))
		return
	}
	if a.Options.Doses {
		suggest("A feedback that reads the state may do what no steady dose does", Edit{Drop: []string{"doses"}})
	}
	if !search.Hopeless {
		suggest("A larger set may work", Edit{Drop: []string{"max"}, Add: []Flag{{Name: "max", Value: strconv.Itoa(a.Options.Max + 1)}}})
	}
	if len(a.Plant.Held) > 0 {
		t.printf("\n")
		t.paragraph("A set has to work for every value of each held input. --set NAME=VALUE fixes one.")
	}
	if len(a.Plant.Request) == 0 && len(a.Plant.Y) > 0 {
		t.printf("\n")
		t.paragraph("The search asked for every combination of the outputs, each from any other. " +
			"To induce only some, name them with --request FORMULA.")
	}
}

type actuatorsJSON struct {
	show.Header
	Sets      [][]string         `json:"sets"`
	Designs   []actuatorsSetJSON `json:"designs"`
	Complete  bool               `json:"complete"`
	Undecided [][]string         `json:"undecided"`
	Doses     []*bool            `json:"doses,omitzero"`
}

type actuatorsSetJSON struct {
	Delays       []int  `json:"delays,omitempty"`
	SettleSteps  int    `json:"settle_steps,omitempty"`
	StartupSteps *int   `json:"startup_steps,omitempty"`
	AlmostSurely bool   `json:"almost_surely,omitempty"`
	Command      string `json:"command"`
}

// ActuatorsJSON writes the result of a search. rerun is as in Text.
func ActuatorsJSON(w io.Writer, a *Actuators, search *analysis.ActuatorSearch, rerun func(Edit) string) error {
	ids := func(set []analysis.Actuator) []string {
		list := make([]string, len(set))
		for i, actuator := range set {
			list[i] = fmt.Sprintf("%s=%d", actuator.State, circuit.Bit(actuator.Value))
		}
		return list
	}
	result := actuatorsJSON{show.NewHeader(a.Plant), [][]string{}, []actuatorsSetJSON{}, search.Complete, [][]string{}, nil}
	if a.marks() {
		result.Doses = []*bool{}
	}
	for _, set := range search.Sets {
		design := actuatorsSetJSON{SettleSteps: set.SettleSteps, AlmostSurely: set.AlmostSurely, Command: rerun(designCommand(set))}
		if !a.promise().Slow() {
			design.Delays = perOutput(a.Plant, set.Delays)
		}
		if a.marks() {
			result.Doses = append(result.Doses, set.Dose)
		}
		if len(a.Plant.Initial) > 0 && !set.AlmostSurely {
			design.StartupSteps = &set.StartupSteps
		}
		result.Sets, result.Designs = append(result.Sets, ids(set.Actuators)), append(result.Designs, design)
	}
	for _, set := range search.Undecided {
		result.Undecided = append(result.Undecided, ids(set))
	}
	return writeJSON(w, result)
}
