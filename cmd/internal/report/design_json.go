package report

import (
	"io"
	"math"
	"strings"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/internal/emit/printer"
	"bcnc/internal/emit/show"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

type designJSON struct {
	show.Header
	Decouplable   bool           `json:"decouplable"`
	References    []string       `json:"references,omitempty"`
	Delays        []int          `json:"delays,omitempty"`
	K             *matrixJSON    `json:"K,omitempty"`
	SettleSteps   int            `json:"settle_steps,omitempty"`
	StartupSteps  *int           `json:"startup_steps,omitempty"`
	AlmostSurely  bool           `json:"almost_surely,omitempty"`
	Steered       *int           `json:"steered,omitempty"`
	RegionStates  string         `json:"region_states,omitempty"`
	RegionExample show.Values    `json:"region_example,omitzero"`
	RegionFormula string         `json:"region_formula,omitempty"`
	RegionFixes   []string       `json:"region_fixes,omitempty"`
	Rules         []string       `json:"rules,omitempty"`
	Proof         analysis.Proof `json:"proof,omitempty"`
	Code          *codeJSON      `json:"code,omitempty"`
	Witness       *witnessJSON   `json:"witness,omitempty"`
	Promise       string         `json:"promise"`
	Doses         bool           `json:"doses,omitempty"`
	Preferences   []string       `json:"preferences,omitempty"`
	Rest          bool           `json:"rest,omitempty"`
	Note          string         `json:"note,omitempty"`
	Explain       *explanation   `json:"explain,omitempty"`
}

type codeJSON struct {
	Form        string `json:"form"`
	TableBytes  int    `json:"table_bytes"`
	Gates       int    `json:"gates"`
	RegionGates int    `json:"region_gates"`
}

// promiseName names the promise that a yes keeps, or that a no is about.
func (o *Outcome) promiseName() string {
	if o.Weak {
		return "weak"
	}
	return kindOf(o.asked).String()
}

// DesignJSON writes an outcome.
func DesignJSON(w io.Writer, o *Outcome) error {
	p := o.plant
	result := designJSON{Header: show.NewHeader(p), Decouplable: o.Decouplable, Explain: o.explanation, Promise: o.promiseName(), Doses: o.asked.Doses, Proof: o.Proof}
	if !o.Decouplable {
		result.Witness = o.witnessJSON()
		return writeJSON(w, result)
	}
	result.References, result.K = plant.NamesOf(p.References()), newMatrixJSON(o.k)
	if !kindOf(o.asked).Slow() {
		result.Delays = perOutput(p, o.Delays)
	} else {
		result.SettleSteps = o.SettleSteps
	}
	if result.AlmostSurely = o.AlmostSurely; len(p.Initial) > 0 && !o.AlmostSurely {
		result.StartupSteps = &o.StartupSteps
	}
	if o.Weak {
		result.Steered = &o.Steered
	} else {
		for _, preference := range p.StatedPreferences() {
			result.Preferences = append(result.Preferences, preference.Text)
		}
		result.Rest = p.Rest
	}
	if n := o.note(); n != nil {
		result.Note = n.fact
	}
	if o.Region != nil {
		result.RegionStates, result.RegionExample = o.Region.States.String(), show.Read(p, p.States, o.Region.Example)
	}
	if o.Controller != nil {
		result.Rules, _ = o.rules()
		if o.Region != nil {
			f, whole := sealed.Open(o.Controller), false
			if result.RegionFormula, whole = printer.Region(f); !whole {
				result.RegionFixes = printer.Fixed(f)
			}
		}
	}
	if form := map[codegen.Form]string{codegen.Table: "table", codegen.Logic: "logic", codegen.Structs: "structs"}[o.Size.Form]; form != "" {
		result.Code = &codeJSON{form, o.Size.TableBytes, o.Size.Gates, o.Size.RegionGates}
	}
	return writeJSON(w, result)
}

type witnessJSON struct {
	obstacleJSON
	Cause     string         `json:"cause"`
	Conflict  []string       `json:"conflict"`
	Minimal   bool           `json:"minimal"`
	Delays    []int          `json:"delays,omitempty"`
	Others    []obstacleJSON `json:"others,omitempty"`
	Signals   []string       `json:"signals,omitempty"`
	Race      *raceJSON      `json:"race,omitempty"`
	Initial   show.Values    `json:"initial,omitempty"`
	After     show.Values    `json:"after,omitempty"`
	Trap      show.Values    `json:"trap,omitempty"`
	Attractor *attractorJSON `json:"attractor,omitempty"`
	Dose      show.Values    `json:"dose,omitempty"`
	Run       []stepJSON     `json:"run,omitempty"`
	Loop      *int           `json:"loop,omitempty"`
	Truncated bool           `json:"truncated,omitempty"`
}

type attractorJSON struct {
	Fixed show.Values `json:"fixed"`
	Free  []string    `json:"free"`
}

type raceJSON struct {
	Signal     string `json:"signal"`
	Output     string `json:"output"`
	Steps      int    `json:"steps"`
	Input      string `json:"input,omitempty"`
	InputSteps int    `json:"input_steps,omitempty"`
}

type obstacleJSON struct {
	State       show.Values `json:"state"`
	Externals   show.Values `json:"externals,omitempty"`
	Target      show.Values `json:"target"`
	When        show.Values `json:"when"`
	Unreachable show.Values `json:"unreachable"`
	Explanation string      `json:"explanation"`
}

func (o *Outcome) witnessJSON() *witnessJSON {
	p, w := o.plant, o.Witness
	result := &witnessJSON{
		obstacleJSON: o.obstacleJSON(w.Obstacle),
		Cause: [...]string{
			analysis.Unreachable: "unreachable", analysis.Unaffected: "unaffected", analysis.NoRegion: "no-region",
			analysis.Inconsistent: "inconsistent", analysis.Trapped: "trapped", analysis.Unsteady: "unsteady",
			analysis.NoStartup: "no-startup",
		}[w.Cause],
		Conflict: o.conflict(), Minimal: w.Minimal, Delays: perOutput(p, w.Delays),
		Signals: w.Signals, Trap: o.states(w.State, w.Trap), Run: o.run(), Truncated: w.Truncated,
	}
	for _, other := range w.Others {
		result.Others = append(result.Others, o.obstacleJSON(other))
	}
	if r := w.Race; r != nil {
		result.Race = &raceJSON{r.Signal, o.output(r.Output), r.Steps, r.Input, r.InputSteps}
	}
	result.Initial, result.After = show.Read(p, p.States, w.Initial), show.Read(p, p.Outputs, w.After)
	if result.Dose = show.Read(p, p.Inputs, w.Dose); w.Dose != nil {
		result.Explanation = strings.Join(o.noDose(), " ")
	}
	if o.hasAttractor() {
		result.Attractor = &attractorJSON{o.states(w.State, w.Fixed), o.freeStates()}
	}
	if o.loops() {
		result.Loop = &w.Loop
	}
	return result
}

func (o *Outcome) obstacleJSON(b analysis.Obstacle) obstacleJSON {
	p := o.plant
	return obstacleJSON{
		State: show.Read(p, p.States, b.State), Externals: show.Read(p, p.Externals, b.Externals), Target: show.Read(p, p.Outputs, b.Target),
		When: o.conditions(b), Unreachable: o.targets(b), Explanation: o.sentence(b, math.MaxInt),
	}
}
