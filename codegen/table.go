package codegen

import (
	"math"
	"math/bits"
	"slices"

	"bcnc/internal/model/circuit"
)

// A table gives up to eight plant inputs at one look-up.
type table struct {
	vars    []circuit.Lit // bit k of an index is vars[k]
	columns []column      // bit k of an entry is columns[k]
	width   int           // of an entry: 1, 2, 4 or 8 bits
	cost    float64       // bytes of data and code
	data    []byte        // the first entry is in the lowest bits
}

// codeCosts estimates the bytes of code that reading a table takes.
type codeCosts struct{ lookUp, perVariable, unpack float64 }

// flashCosts are near enough for both Cortex-M0+ and AVR.
var flashCosts = codeCosts{lookUp: 16, perVariable: 6, unpack: 14}

// newTable returns a table without its data, packed if that saves flash.
func newTable(costs codeCosts, vars []circuit.Lit, columns ...column) *table {
	t := &table{vars: vars, columns: columns, width: 1 << bits.Len(uint(len(columns)-1))}
	if t.cost = t.bytes() + costs.unpack; t.cost >= math.Ldexp(1, len(vars)) {
		t.width = 8
		t.cost = t.bytes()
	}
	t.cost += costs.lookUp + costs.perVariable*float64(len(vars))
	return t
}

func (t *table) bytes() float64 { return math.Ceil(math.Ldexp(float64(t.width), len(t.vars)-3)) }

// adopt adds a column if that leaves the table's size as it is.
func (t *table) adopt(c column) bool {
	if len(t.columns) == t.width || slices.ContainsFunc(c.Vars, func(v circuit.Lit) bool { return !slices.Contains(t.vars, v) }) {
		return false
	}
	t.columns = append(t.columns, c)
	return true
}

// fill puts the variables and columns in order, so that neighbours move together,
// and computes the data.
func (t *table) fill(order []int) {
	slices.SortFunc(t.columns, func(a, b column) int { return a.input - b.input })
	t.vars = slices.SortedFunc(slices.Values(t.vars), func(a, b circuit.Lit) int { return order[a.Node()] - order[b.Node()] })
	t.data = make([]byte, int(t.bytes()))
	for bit, c := range t.columns {
		// Counting up sets one bit of the index and clears all below it.
		// toggles[k] is what that does to the column's own index.
		toggles, all := make([]int, len(t.vars)+1), 0
		for k, v := range t.vars {
			if position := slices.Index(c.Vars, v); position >= 0 {
				all |= 1 << position
			}
			toggles[k] = all
		}
		for index, own := 0, 0; index < 1<<len(t.vars); index++ {
			if c.At(own) {
				at := index*t.width + bit
				t.data[at/8] |= 1 << (at % 8)
			}
			own ^= toggles[bits.TrailingZeros(uint(index+1))]
		}
	}
}
