package main

import (
	"math"

	"bcnc/analysis"
	"bcnc/codegen"
)

type designResult struct {
	jsonNames
	Decouplable   bool         `json:"decouplable"`
	References    []string     `json:"references,omitempty"`
	Delays        []int        `json:"delays,omitempty"`
	K             *jsonMatrix  `json:"K,omitempty"`
	Steered       *int         `json:"steered,omitempty"`
	RegionStates  string       `json:"region_states,omitempty"`
	RegionExample *assignment  `json:"region_example,omitempty"`
	Code          *codeJSON    `json:"code,omitempty"`
	Witness       *witnessJSON `json:"witness,omitempty"`
	Explain       *explanation `json:"explain,omitempty"`
}

type codeJSON struct {
	Form        string `json:"form"`
	TableBytes  int    `json:"table_bytes"`
	Gates       int    `json:"gates"`
	RegionGates int    `json:"region_gates"`
}

func (o *outcome) json() designResult {
	result := designResult{jsonNames: namesOf(o.Plant), Decouplable: o.Decouplable, Delays: o.Delays, K: matrixJSON(o.k), Explain: o.explanation}
	if !o.Decouplable {
		result.Witness = o.witnessJSON()
		return result
	}
	result.References = o.FreshNames("V", len(o.Outputs))
	if o.Weak {
		result.Steered = &o.Steered
	}
	if o.Region != nil {
		result.RegionStates, result.RegionExample = o.Region.States.String(), &assignment{o.States, o.Region.Example}
	}
	if form := map[codegen.Form]string{codegen.Table: "table", codegen.Logic: "logic"}[o.size.Form]; form != "" {
		result.Code = &codeJSON{form, o.size.TableBytes, o.size.Gates, o.size.RegionGates}
	}
	return result
}

type witnessJSON struct {
	obstacleJSON
	Cause    string         `json:"cause"`
	Conflict []string       `json:"conflict"`
	Minimal  bool           `json:"minimal"`
	Delays   []int          `json:"delays"`
	Others   []obstacleJSON `json:"others,omitempty"`
}

type obstacleJSON struct {
	State       assignment `json:"state"`
	Target      assignment `json:"target"`
	When        assignment `json:"when"`
	Unreachable assignment `json:"unreachable"`
	Explanation string     `json:"explanation"`
}

func (o *outcome) witnessJSON() *witnessJSON {
	w := o.Witness
	result := &witnessJSON{
		obstacleJSON: o.obstacleJSON(w.Obstacle),
		Cause: [...]string{
			analysis.Unreachable: "unreachable", analysis.Unaffected: "unaffected",
			analysis.NoRegion: "no-region", analysis.Inconsistent: "inconsistent",
		}[w.Cause],
		Conflict: append([]string{}, pick(o.Outputs, w.Conflict)...), Minimal: w.Minimal, Delays: w.Delays,
	}
	for _, other := range w.Others {
		result.Others = append(result.Others, o.obstacleJSON(other))
	}
	return result
}

func (o *outcome) obstacleJSON(b analysis.Obstacle) obstacleJSON {
	return obstacleJSON{
		State: assignment{o.States, b.State}, Target: assignment{o.Outputs, b.Target},
		When:        assignment{pick(o.States, b.States), pick(b.State, b.States)},
		Unreachable: assignment{pick(o.Outputs, b.Outputs), pick(b.Target, b.Outputs)},
		Explanation: o.sentence(b, math.MaxInt),
	}
}
