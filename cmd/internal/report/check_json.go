package report

import (
	"io"
	"slices"

	"bcnc/analysis"
	"bcnc/internal/emit/show"
	"bcnc/internal/model/plant"
)

type checkJSON struct {
	show.Header
	Decoupled bool                `json:"decoupled"`
	Channels  []channelJSON       `json:"channels"`
	Witness   *counterexampleJSON `json:"witness,omitempty"`
	Pairing   []string            `json:"pairing,omitempty"`
}

type channelJSON struct {
	Input     string      `json:"input"`
	Output    string      `json:"output"`
	Decoupled bool        `json:"decoupled"`
	Xi        *[4][2]int  `json:"xi,omitempty"`
	Canonical *matrixJSON `json:"canonical,omitempty"`
}

type counterexampleJSON struct {
	Input  string    `json:"input"`
	Output string    `json:"output"`
	Runs   []runJSON `json:"runs"`
}

type runJSON struct {
	State  show.Values   `json:"state"`
	Inputs []show.Values `json:"inputs"`
	Moves  []string      `json:"moves,omitempty"`
	Before int64         `json:"before"`
	After  int64         `json:"after"`
}

// CheckJSON writes the verdict of a check of p.
func CheckJSON(w io.Writer, p *plant.Plant, v *analysis.Verdict) error {
	result := checkJSON{Header: show.NewHeader(p), Decoupled: v.Decoupled, Witness: newCounterexampleJSON(p, v.Counterexample), Pairing: pairing(p, v)}
	for i, channel := range v.Channels {
		c := channelJSON{Input: result.Inputs[i], Output: result.Outputs[i], Decoupled: channel.Decoupled, Xi: xiEntries(channel)}
		if form, ok := channel.Canonical(); ok {
			c.Canonical = newMatrixJSON(form)
		}
		result.Channels = append(result.Channels, c)
	}
	return writeJSON(w, result)
}

// newCounterexampleJSON returns c, which may be nil, in the model's names. The
// text report is made from it too.
func newCounterexampleJSON(p *plant.Plant, c *analysis.Counterexample) *counterexampleJSON {
	if c == nil {
		return nil
	}
	result := &counterexampleJSON{Input: p.Variables(p.Inputs)[c.Channel].Name, Output: p.Variables(p.Outputs)[c.Channel].Name}
	for _, r := range c.Runs {
		run := runJSON{State: show.Read(p, p.States, r.State), Before: r.From, After: r.To}
		for _, u := range r.Inputs {
			run.Inputs = append(run.Inputs, show.Read(p, slices.Concat(p.Inputs, p.Externals, p.Disturbances[:p.NamedW()]), u))
			if mover := p.Mover(u[len(p.U)+len(p.E):]); mover != "" {
				run.Moves = append(run.Moves, mover)
			}
		}
		result.Runs = append(result.Runs, run)
	}
	return result
}
