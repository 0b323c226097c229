package main

import "bcnc/analysis"

type verdictResult struct {
	jsonNames
	Decoupled bool                `json:"decoupled"`
	Channels  []channelJSON       `json:"channels"`
	Witness   *counterexampleJSON `json:"witness,omitempty"`
	Pairing   []string            `json:"pairing,omitempty"`
}

type channelJSON struct {
	Input     string      `json:"input"`
	Output    string      `json:"output"`
	Decoupled bool        `json:"decoupled"`
	Xi        [4][2]int   `json:"xi"`
	Canonical *jsonMatrix `json:"canonical,omitempty"`
}

type counterexampleJSON struct {
	Input  string    `json:"input"`
	Output string    `json:"output"`
	Runs   []runJSON `json:"runs"`
}

type runJSON struct {
	State  assignment   `json:"state"`
	Inputs []assignment `json:"inputs"`
	Before int          `json:"before"`
	After  int          `json:"after"`
}

func verdictJSON(m model, v *analysis.Verdict) verdictResult {
	result := verdictResult{jsonNames: namesOf(m.Plant), Decoupled: v.Decoupled, Pairing: pick(m.Inputs, v.Pairing)}
	for i, channel := range v.Channels {
		c := channelJSON{Input: m.Inputs[i], Output: m.Outputs[i], Decoupled: channel.Decoupled, Xi: xiEntries(channel)}
		if form, ok := channel.Canonical(); ok {
			c.Canonical = matrixJSON(form)
		}
		result.Channels = append(result.Channels, c)
	}
	if c := v.Counterexample; c != nil {
		result.Witness = &counterexampleJSON{Input: m.Inputs[c.Channel], Output: m.Outputs[c.Channel]}
		for _, r := range c.Runs {
			run := runJSON{State: assignment{m.States, r.State}, Before: bit(r.Before), After: bit(r.After)}
			for _, u := range r.Inputs {
				run.Inputs = append(run.Inputs, assignment{m.Inputs, u})
			}
			result.Witness.Runs = append(result.Witness.Runs, run)
		}
	}
	return result
}
