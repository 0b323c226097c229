package codegen

import (
	"math"
	"math/rand/v2"
	"slices"

	"bcnc/internal/emit/simplify"
	"bcnc/internal/front/diag"
	"bcnc/internal/front/names"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

const (
	// maxIndexBits keeps an index within 32 bits, and a table within reason.
	maxIndexBits = 28

	// workPerByte is how many evaluations of a gate, each of 64 cases, may be
	// spent for each byte of room. The default room takes under a second.
	workPerByte = 1 << 16

	// maxRecopied bounds the copies of gates that several inputs read.
	maxRecopied = 1 << 22

	// neighbours is how many earlier tables an input may join.
	neighbours = 8
)

// A column is the truth table of one plant input.
type column struct {
	input int
	simplify.Table
}

// tabulate changes p to table form, unless that takes more than room bytes. An
// input that is a constant or a copy of one variable needs no table of its own.
func (p *plan) tabulate(f *plant.Feedback, room int) error {
	columns, err := tabulateInputs(f, p.logic, room)
	if err != nil {
		return err
	}
	wires := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return len(c.Vars) > 1 })
	columns = slices.DeleteFunc(columns, func(c column) bool { return len(c.Vars) <= 1 })
	tables, bytes := arrange(columns, flashCosts)
	if bytes > room {
		tables, bytes = arrange(columns, codeCosts{})
	}
	if bytes > room {
		return tooLarge(inBytes(float64(bytes)), room)
	}

	var values []circuit.Lit
	p.logicInputs = nil
	for _, wire := range wires {
		if !slices.ContainsFunc(tables[:min(len(tables), neighbours)], func(t *table) bool { return t.adopt(wire) }) {
			value := circuit.False
			if len(wire.Vars) > 0 {
				value = wire.Vars[0]
			}
			values, p.logicInputs = append(values, value.NotIf(wire.At(0))), append(p.logicInputs, wire.input)
		}
	}
	order := variableOrder(f)
	for _, t := range tables {
		t.fill(order)
	}
	p.tables, p.logic = tables, f.Plant.Circuit.Cone(values...)
	p.size = Size{Form: Table, TableBytes: bytes, RegionGates: p.size.RegionGates}
	return nil
}

func tooLarge(size string, room int) error {
	return limit.Errorf("lookup tables would take %s, and the limit is %s; use Options.Form Logic, or raise Options.MaxTable",
		size, inBytes(float64(room)))
}

func inBytes(size float64) string {
	if size < 1024 {
		return diag.Count(int(math.Ceil(size)), "byte", "bytes")
	}
	return limit.Bytes(size)
}

// tabulateInputs returns a column for each root of k. It gives up as soon as
// they are known to pass the room, which for a large controller is early.
func tabulateInputs(f *plant.Feedback, k *circuit.Cone, room int) ([]column, error) {
	cones, err := inputCones(f, k)
	if err != nil {
		return nil, err
	}
	// Filling a table can take long, so first see whether all of them could fit.
	most := 0.0
	for _, cone := range cones {
		most += columnBytes(len(cone.Leaves))
	}
	for i, least := 0, 0.0; most > float64(max(room, defaultAutoTable)) && i < len(cones); i++ {
		if least += columnBytes(countDecisive(cones[i])); least > float64(room) {
			return nil, tooLarge("at least "+inBytes(least), room)
		}
	}

	var columns []column
	bytes, work := 0.0, 0.0
	for i, cone := range cones {
		if bytes+columnBytes(len(cone.Leaves)) > float64(room) {
			if least := bytes + columnBytes(countDecisive(cone)); least > float64(room) {
				return nil, tooLarge("at least "+inBytes(least), room)
			}
		}
		if work += math.Ldexp(float64(cone.Size()), max(len(cone.Leaves)-6, 0)); work > float64(max(room, defaultAutoTable))*workPerByte {
			return nil, limit.Errorf("the lookup table of %s, of up to %s, would take too long to fill; use Options.Form Logic, or raise Options.MaxTable",
				names.Quote(f.Plant.Inputs[i]), limit.Bytes(columnBytes(len(cone.Leaves))))
		}
		table := simplify.Tabulate(cone)
		columns, bytes = append(columns, column{i, table}), bytes+columnBytes(len(table.Vars))
	}
	return columns, nil
}

// inputCones splits k by root, unless no room could make tables of them.
func inputCones(f *plant.Feedback, k *circuit.Cone) ([]*circuit.Cone, error) {
	cones, gates := make([]*circuit.Cone, len(k.Roots)), 0
	for i := range cones {
		cones[i] = k.Part(i)
		if reads := len(cones[i].Leaves); reads > maxIndexBits {
			return nil, limit.Errorf("%s reads %d variables, so its lookup table could take 2^%d bytes, and no table may read more than %d; use Options.Form Logic",
				names.Quote(f.Plant.Inputs[i]), reads, reads-3, maxIndexBits)
		}
		if gates += cones[i].Size(); gates > k.Size()+maxRecopied {
			return nil, limit.Errorf("the inputs share too many of their %d gates to be tabulated one by one; use Options.Form Logic", k.Size())
		}
	}
	return cones, nil
}

// columnBytes is the least that a function of so many variables adds to tables.
func columnBytes(vars int) float64 {
	if vars < 2 {
		return 0
	}
	return math.Ldexp(1, vars-3)
}

// countDecisive returns a number of leaves that the root surely depends on.
func countDecisive(k *circuit.Cone) (count int) {
	// Random cases miss the leaves of a long conjunction, whose diagram is small. Up to
	// quickTable leaves, it is as quick to fill the table.
	const rounds, quickTable, diagramEffort = 4, 14, 1 << 15
	random, words, decisive := rand.NewPCG(1, 2), k.NewWords(), make([]bool, len(k.Leaves))
	for range rounds {
		for _, n := range k.Leaves {
			words[n] = random.Uint64()
		}
		k.Eval(words)
		value := words.Of(k.Roots[0])
		for i, n := range k.Leaves {
			if decisive[i] {
				continue
			}
			words[n] = ^words[n]
			k.Eval(words)
			words[n] = ^words[n]
			if words.Of(k.Roots[0]) != value {
				decisive[i] = true
				count++
			}
		}
	}
	if count < len(k.Leaves) && len(k.Leaves) > quickTable {
		limit.Within(diagramEffort, func(budget *limit.Budget) {
			m := bdd.New(budget, k.Support())
			count = len(m.Support(m.Build(k)...))
		})
	}
	return count
}

// arrange puts each column into the table where it costs least, or a new one.
func arrange(columns []column, costs codeCosts) (tables []*table, bytes int) {
	for _, c := range columns {
		alone := newTable(costs, c.Vars, c)
		best, at, saving := alone, len(tables), 0.0
		for i := max(len(tables)-neighbours, 0); i < len(tables); i++ {
			if t := tables[i]; len(t.columns) < 8 {
				vars := slices.Compact(slices.Sorted(slices.Values(slices.Concat(t.vars, c.Vars))))
				joined := newTable(costs, vars, append(slices.Clone(t.columns), c)...)
				if s := t.cost + alone.cost - joined.cost; s >= saving && len(vars) <= maxIndexBits {
					best, at, saving = joined, i, s
				}
			}
		}
		if at == len(tables) {
			tables = append(tables, nil)
		}
		tables[at] = best
	}
	for _, t := range tables {
		bytes += int(t.bytes())
	}
	return tables, bytes
}

// variableOrder numbers the states, the externals and the references, by node.
func variableOrder(f *plant.Feedback) []int {
	order := make([]int, f.Plant.Circuit.Len())
	for i, v := range slices.Concat(f.Plant.X, f.Plant.E, f.V) {
		order[v.Node()] = i
	}
	return order
}
