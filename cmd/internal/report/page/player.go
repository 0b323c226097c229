package page

import (
	"context"
	"slices"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/simulate"
	"bcnc/internal/simulate/wave"
)

// A player is what the page's script runs. The types in assets/model.js mirror
// these, and say what each field means.
type player struct {
	Loops   []loop    `json:"loops"`
	Rows    []*row    `json:"rows"`
	Start   []int     `json:"start"`
	Script  [][]int64 `json:"script"`
	Repeat  int       `json:"repeat"`
	Settle  int       `json:"settle"`
	Witness bool      `json:"witness"`

	index map[rowKey]int
}

type loop struct {
	Title string        `json:"title"`
	Gates []circuit.Lit `json:"gates"`
	State []circuit.Lit `json:"state"`
	Next  []circuit.Lit `json:"next"`
}

type row struct {
	Name    string `json:"name"`
	Caption string `json:"caption"`
	Kind    string `json:"kind"`
	Integer bool   `json:"integer"`
	Low     int64  `json:"low"`
	High    int64  `json:"high"`

	Reads  [][]circuit.Lit `json:"reads"`
	Drives [][]circuit.Lit `json:"drives"`

	Drawn   bool      `json:"drawn,omitempty"`
	Tied    bool      `json:"tied,omitempty"`
	Weights []float64 `json:"weights,omitempty"`

	Control   int    `json:"control"`
	Reference int    `json:"reference"`
	Lag       int    `json:"lag"`
	Waiver    int    `json:"waiver"`
	Tag       string `json:"tag,omitempty"`
	Blamed    bool   `json:"blamed,omitempty"`
}

// none is the value of a position that points nowhere.
const none = -1

type rowKey struct {
	kind wave.Kind
	name string
}

var markCaptions = map[wave.Kind]string{
	wave.Startup: "starting up", wave.BrokenRequest: "request broken",
	wave.BrokenAssumption: "assumption broken", wave.Violation: "requirement violated",
}

// addRow returns the row of a signal, which it makes if there is none.
func (pl *player) addRow(s wave.Signal, loops int) *row {
	if r := pl.row(s.Kind, s.Name); r != nil {
		return r
	}
	r := &row{
		Name: s.ID(), Caption: printer.Printable(s.Caption()), Kind: s.Kind.String(), Integer: s.Integer, Low: s.Low, High: s.High,
		Reads: make([][]circuit.Lit, loops), Drives: make([][]circuit.Lit, loops),
		Control: none, Reference: none, Waiver: none,
	}
	if words, ok := markCaptions[s.Kind]; ok {
		r.Caption = words
	}
	pl.index[rowKey{s.Kind, s.Name}], pl.Rows = len(pl.Rows), append(pl.Rows, r)
	return r
}

func (pl *player) position(kind wave.Kind, name string) int {
	if i, ok := pl.index[rowKey{kind, name}]; ok {
		return i
	}
	return none
}

func (pl *player) row(kind wave.Kind, name string) *row {
	if i := pl.position(kind, name); i != none {
		return pl.Rows[i]
	}
	return nil
}

// newPlayer returns a player with a loop for each system, the open one first, and
// a row for each signal. A state that is also an output has only the output's row.
func newPlayer(p *plant.Plant, systems ...*simulate.System) *player {
	pl := &player{Repeat: none, Start: []int{}, index: make(map[rowKey]int)}
	for _, v := range p.References() {
		pl.addRow(wave.Signal{Name: v.Name, Kind: wave.Reference, Integer: v.Integer, Low: v.Low, High: v.High}, len(systems))
	}
	outputs := make(map[string]bool)
	for _, v := range p.Variables(p.Outputs) {
		outputs[v.Name] = true
	}
	for k, s := range systems {
		probes := slices.DeleteFunc(withPick(s), func(probe simulate.Probe) bool {
			return probe.Kind == wave.State && outputs[probe.Name]
		})
		roots := slices.Concat(s.Plant.X, s.Plant.Next)
		for _, probe := range probes {
			roots = append(roots, probe.Bits...)
		}
		cone, n := s.Plant.Circuit.Cone(roots...), len(p.X)
		pl.Loops = append(pl.Loops, loop{[...]string{"Without feedback", "With feedback"}[k], flatten(cone), cone.Roots[:n], cone.Roots[n : 2*n]})
		bits := cone.Roots[2*n:]
		for _, probe := range probes {
			r := pl.addRow(probe.Signal, len(systems))
			r.Reads[k], bits = bits[:len(probe.Bits)], bits[len(probe.Bits):]
			if probe.Kind < wave.Input || probe.Kind == wave.Input && k == 0 {
				r.Drives[k] = r.Reads[k]
			}
		}
	}
	assumed := p.Circuit.Support(p.Assume...)
	for _, signal := range p.Random {
		r := pl.row(wave.Random, signal.Name)
		r.Drawn, r.Weights = true, signal.Weights
		r.Tied = slices.ContainsFunc(plant.Bits(signal.Variable, p.W), func(v circuit.Lit) bool { return slices.Contains(assumed, v) })
	}
	if p.Async != nil {
		pl.row(wave.Random, p.Async.Pick.Name).Kind = "pick" // which the table does not list
	}
	for i, y := range p.Variables(p.Outputs) {
		r := pl.row(wave.Output, y.Name)
		r.Waiver, pl.Rows[i].Tag = pl.position(wave.Waiver, y.Name), "for "+r.Caption // the references are the first rows
	}
	return pl
}

// withPick returns the probes of a system, after one for the choice of the state that moves, if it has that.
func withPick(s *simulate.System) []simulate.Probe {
	if s.Plant.Async == nil {
		return slices.Clone(s.Probes)
	}
	pick := s.Plant.Async.Pick
	signal := wave.Signal{Name: pick.Name, Kind: wave.Random, Integer: true, High: pick.High}
	return slices.Concat([]simulate.Probe{{Signal: signal, Bits: plant.Bits(pick, s.Plant.W)}}, s.Probes)
}

// flatten returns three numbers for each node: its kind of gate, and its operands.
func flatten(cone *circuit.Cone) []circuit.Lit {
	gates := make([]circuit.Lit, 0, 3*len(cone.Gates))
	for _, g := range cone.Gates {
		gates = append(gates, circuit.Lit(g.Op), g.A, g.B)
	}
	return gates
}

// addControl lets the user set a row. Its values in the script are those of at.
func (pl *player) addControl(r *row, at func(t int) int64) {
	r.Control = len(pl.Script[0])
	for t := range pl.Script {
		pl.Script[t] = append(pl.Script[t], at(t))
	}
}

func (pl *player) setLength(steps int) {
	for range steps {
		pl.Script = append(pl.Script, []int64{})
	}
}

func (pl *player) setStart(state []bool) {
	for _, bit := range state {
		pl.Start = append(pl.Start, circuit.Bit(bit))
	}
}

// The run that a page opens with fills its width, and holds each set of
// references long enough for the eye to follow.
const (
	sampleSteps = 23
	sampleHold  = 4
)

// livePlayer returns the plant without and with its feedback, and a sample run.
func livePlayer(ctx context.Context, f *plant.Feedback, in *influence) (*player, error) {
	p, closed := f.Plant, simulate.Closed(f)
	pl := newPlayer(p, simulate.Open(p), closed)
	run, err := closed.Plan(ctx, simulate.Options{Steps: new(int64(sampleSteps)), Seed: 1, Hold: sampleHold})
	if err != nil {
		return nil, err
	}
	probes := withPick(closed)
	sample := make([][]int64, len(probes)) // by probe, then by time
	err = run.Trace(ctx, probes).Run(func(_ int64, values []int64) error {
		for i, value := range values {
			sample[i] = append(sample[i], value)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	pl.setStart(run.Start())
	pl.setLength(sampleSteps + 1)
	if pl.Settle = f.SettleSteps; p.Chance() && f.Promise.Slow() {
		pl.Settle = none
	}

	references, inputs := p.References(), p.Variables(p.Inputs)
	for j, i := range in.pairing() {
		u, v := pl.row(wave.Input, inputs[j].Name), pl.row(wave.Reference, references[i].Name)
		v.Drives[0], u.Drives[0], u.Tag = u.Drives[0], nil, "← "+v.Caption
	}
	for i, probe := range probes {
		switch r := pl.row(probe.Kind, probe.Name); {
		case probe.Kind < wave.Input:
			pl.addControl(r, func(t int) int64 { return sample[i][t] })
		case probe.Kind == wave.Input && r.Drives[0] != nil:
			// A spare input that the feedback keeps on most of the time, such as a pump,
			// starts on: the open loop might otherwise do nothing at all.
			usual := slices.Sorted(slices.Values(sample[i]))[len(sample[i])/4]
			if probe.Low < 0 && probe.High >= 0 {
				usual = 0
			}
			pl.addControl(r, func(int) int64 { return usual })
		}
	}
	for i, y := range p.Variables(p.Outputs) {
		r := pl.row(wave.Output, y.Name)
		if !f.Weak {
			r.Reference = pl.position(wave.Reference, references[i].Name)
		}
		if !f.Promise.Slow() {
			r.Lag = f.Delays[y.First]
		}
	}
	return pl, nil
}
