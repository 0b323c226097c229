package page

import (
	"context"
	"fmt"
	"slices"
	"unicode/utf8"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/simulate/wave"
)

// The most rows and columns of a matrix. Two of this size fit side by side.
const (
	mostOutputs = 16
	mostInputs  = 16
	mostOutside = 6
)

// A link is an entry of a matrix: how a signal bears on an output.
type link struct{ Class, Meaning string }

var (
	apart   = link{"apart", "no effect"}
	moves   = link{"moves", "moves it"}
	wired   = link{"wired", "is wired to it, but was not seen to move it"}
	steers  = link{"steers", "steers it"}
	alone   = link{"alone", "is the only reference that can move it"}
	swings  = link{"swings", "may move it until it has settled"}
	excuses = link{"excuses", "can waive it"}
)

// A heading names a row or a column.
type heading struct {
	Name string
	Kind wave.Kind

	variable plant.Variable
	bits     []circuit.Lit
}

// A matrix has a row for each output.
type matrix struct {
	Title         string
	Rows, Columns []heading
	Links         [][]link
}

// Upright reports whether the names of the columns are too long to lie flat.
func (m matrix) Upright() bool {
	return slices.ContainsFunc(m.Columns, func(h heading) bool { return utf8.RuneCountInString(h.Name) > 2 })
}

// An influence tells which signals move which outputs.
type influence struct {
	Matrices []matrix // before the feedback, and after it if there is one
	Remarks  []string

	plant    *plant.Plant
	upstream []map[circuit.Lit]int // of each row
}

// Legend returns the kinds of link that occur, in order of appearance.
func (in *influence) Legend() (legend []link) {
	for _, m := range in.Matrices {
		for _, l := range slices.Concat(m.Links...) {
			if l != apart && !slices.Contains(legend, l) {
				legend = append(legend, l)
			}
		}
	}
	return legend
}

func headings(p *plant.Plant, kind wave.Kind, variables []plant.Variable, bits []circuit.Lit) []heading {
	list := make([]heading, len(variables))
	for i, v := range variables {
		list[i] = heading{caption(p, v.Name), kind, v, plant.Bits(v, bits)}
	}
	return list
}

func caption(p *plant.Plant, name string) string {
	return printer.Printable(wave.Signal{Name: name, Label: printer.Label(p, name)}.Caption())
}

// newInfluence works out the matrix of the plant alone.
func newInfluence(ctx context.Context, p *plant.Plant) (*influence, error) {
	in := &influence{plant: p}
	outputs := headings(p, wave.Output, p.Variables(p.Outputs), p.Y)
	m := matrix{Title: "Without feedback", Rows: outputs[:min(len(outputs), mostOutputs)]}
	tracer := newTracer(p)
	for _, y := range m.Rows {
		in.upstream = append(in.upstream, tracer.upstream(y.bits...))
	}
	inputs := headings(p, wave.Input, p.Variables(p.Inputs), p.U)
	outside := slices.Concat(headings(p, wave.External, p.Variables(p.Externals), p.E),
		headings(p, wave.Disturbance, p.Variables(p.Disturbances[:p.NamedW()]), p.W))
	m.Columns = slices.Concat(in.closest(inputs, mostInputs), in.closest(outside, mostOutside))
	if signals := len(inputs) + len(outside); len(m.Rows) < len(outputs) || len(m.Columns) < signals {
		in.Remarks = append(in.Remarks, fmt.Sprintf("Shown: the first %d of the %d outputs, and %d of the %d inputs and outside signals.",
			len(m.Rows), len(outputs), len(m.Columns), signals))
	}

	seen, err := observe(ctx, p, m.Columns, m.Rows)
	if err != nil {
		return nil, err
	}
	m.fill(func(i, j int) link {
		switch _, reaches := nearest(in.upstream[i], m.Columns[j].bits); {
		case seen[j][i]:
			return moves
		case reaches:
			return wired
		}
		return apart
	})
	in.Matrices = []matrix{m}
	return in, nil
}

// closest keeps at most so many signals, in their order: those that are wired
// to the earliest rows.
func (in *influence) closest(signals []heading, most int) []heading {
	if len(signals) <= most {
		return signals
	}
	kept := make([]bool, len(signals))
	for _, steps := range in.upstream {
		for j, signal := range signals {
			if _, reaches := nearest(steps, signal.bits); reaches && !kept[j] && most > 0 {
				kept[j], most = true, most-1
			}
		}
	}
	var list []heading
	for j, signal := range signals {
		if kept[j] {
			list = append(list, signal)
		}
	}
	return list
}

func (m *matrix) fill(entry func(row, column int) link) {
	m.Links = make([][]link, len(m.Rows))
	for i := range m.Rows {
		for j := range m.Columns {
			m.Links[i] = append(m.Links[i], entry(i, j))
		}
	}
}

// close adds the matrix of the closed loop, which restates the proved promise.
func (in *influence) close(f *plant.Feedback) {
	before := in.Matrices[0]
	m := matrix{Title: "With feedback", Rows: before.Rows}
	m.Columns = headings(f.Plant, wave.Reference, f.Plant.References()[:len(m.Rows)], f.V)
	for _, column := range before.Columns {
		if column.Kind != wave.Input {
			m.Columns = append(m.Columns, column)
		}
	}
	loop := newTracer(f.ClosedLoop())
	var waivers, upstream []map[circuit.Lit]int
	for _, y := range m.Rows {
		waivers = append(waivers, loop.upstream(f.Plant.Waiver(y.variable.First)))
		upstream = append(upstream, loop.upstream(y.bits...))
	}
	m.fill(func(i, j int) link {
		_, waives := nearest(waivers[i], m.Columns[j].bits)
		_, reaches := nearest(upstream[i], m.Columns[j].bits)
		switch {
		case i == j && f.Weak:
			return alone
		case i == j:
			return steers
		case waives:
			return excuses
		case reaches && !f.Promise.BindsEachStep():
			return swings
		}
		return apart
	})
	in.Matrices = append(in.Matrices, m)
	if f.Promise.StaysPut() {
		in.Remarks = append(in.Remarks, "With feedback, this holds for an output that has arrived.")
	}
}

// pairing returns, by the position of an input among the variables, that of the
// output whose reference drives it when there is no feedback. As in the paper that
// is its own position if it can be; else an output takes the free input that is
// wired to it and to the fewest others.
func (in *influence) pairing() map[int]int {
	p := in.plant
	inputs, outputs := p.Variables(p.Inputs), p.Variables(p.Outputs)
	fanout := make([]int, len(inputs))
	reaches := func(j, i int) bool {
		_, ok := nearest(in.upstream[i], plant.Bits(inputs[j], p.U))
		return ok
	}
	for j := range inputs {
		for i := range in.upstream {
			if reaches(j, i) {
				fanout[j]++
			}
		}
	}
	pairs := make(map[int]int)
	fits := func(j, i int) bool {
		_, taken := pairs[j]
		return !taken && inputs[j].Low == outputs[i].Low && inputs[j].High == outputs[i].High && (i >= len(in.upstream) || reaches(j, i))
	}
	for i := range outputs {
		best := -1
		if len(inputs) == len(outputs) && fits(i, i) {
			best = i
		} else if i < len(in.upstream) {
			for j := range inputs {
				if fits(j, i) && (best < 0 || fanout[j] < fanout[best]) {
					best = j
				}
			}
		}
		if best >= 0 {
			pairs[best] = i
		}
	}
	return pairs
}
