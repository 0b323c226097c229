package families

import (
	"math/big"
	"math/bits"
	"slices"
	"strings"
)

// These families are built from invertible layers.

const (
	cellStates  = 8  // the first is the cell's output, and the second gates its leak
	cellTerms   = 4  // the products in the rule of a cell's output
	needleCells = 6  // a needle in a line fixes the states of this many cells
	fewChannels = 4  // the outputs of a multiplier and of a dense plant
	denseRounds = 12 // three for each channel
	denseTerms  = 12 // the products in each round
	rowSums     = 20 // for each row of a mixing matrix, which is enough to fill half of it
)

func (m *model) cell(i, size int) []string { return m.states[i*size : (i+1)*size] }

// endLine ends a plant whose cells stand in a line.
func (m *model) endLine() {
	middle := len(m.outputs) / 2
	m.hideNeedle(m.states[middle*cellStates : min(middle+needleCells, len(m.outputs))*cellStates])
	m.end()
}

func chain(m *model, cells int) {
	m.leakOnward(m.begin("A line of cells; each actuator leaks into the next cell.", cells, cells*cellStates))
}

func spare(m *model, cells int) {
	u := m.begin("A line of cells that leak onward; the state picks which of two inputs drives each.", 2*cells, cells*cellStates)
	drives := make([]string, cells)
	for i := range drives {
		drives[i] = m.choose(m.cell(i, cellStates)[2], u[2*i], u[2*i+1])
	}
	m.leakOnward(drives)
}

func (m *model) choose(condition, then, otherwise string) string {
	return m.let("(%s & %s) | (!%[1]s & %[3]s)", condition, then, otherwise)
}

func (m *model) leakOnward(drives []string) {
	for i, drive := range drives {
		cell := m.cell(i, cellStates)
		terms := []string{drive, m.noise(cell, cellTerms)}
		if i > 0 {
			terms = append(terms, and(drives[i-1], cell[1]))
		}
		m.output(cell[0], terms...)
	}
	m.endLine()
}

// crossbar leaves out the switches that would have a missing wire, if wires is not a power of two.
func crossbar(m *model, wires int) {
	var switches [][2]int
	for stage := range bits.Len(uint(wires - 1)) {
		for i := range wires {
			if j := i ^ 1<<stage; i < j && j < wires {
				switches = append(switches, [2]int{i, j})
			}
		}
	}
	w := m.begin("The inputs pass through a butterfly of switches that the state sets.", wires, len(switches)+wires)
	for k, pair := range switches {
		a, b := w[pair[0]], w[pair[1]]
		w[pair[0]], w[pair[1]] = m.choose(m.states[k], b, a), m.choose(m.states[k], a, b)
	}
	for i, state := range m.states[len(switches):] {
		m.output(state, w[i], state)
	}
	m.end()
}

func multiplier(m *model, width int) {
	u := m.begin("The drift is the product of two state registers.", fewChannels, 2*width+fewChannels)
	a, b := m.states[:width], m.states[width:2*width]
	product := slices.Repeat([]string{"0"}, width)
	for i := range width {
		carry := "0"
		for j := range width - i {
			sum, term := product[i+j], m.let("%s & %s", a[i], b[j])
			product[i+j] = m.let("%s ^ %s ^ %s", sum, term, carry)
			carry = m.let("(%s & %s) | (%s & (%[1]s ^ %[2]s))", sum, term, carry)
		}
	}
	for i, state := range m.states[2*width:] {
		terms := []string{u[i], product[width-1-i]}
		if i > 0 {
			terms = append(terms, and(u[i-1], product[width-1-fewChannels-i]))
		}
		m.output(state, terms...)
	}
	m.hideNeedle(m.states[:2*width])
	m.end()
}

// dense is an unbalanced Feistel network.
func dense(m *model, states int) {
	w := m.begin("Twelve invertible rounds mix the inputs with the whole state.", fewChannels, states)
	for round := range denseRounds {
		i := round % fewChannels
		others := slices.Concat(w[:i], w[i+1:])
		// The other wires are listed three times, so that they make up about a third of all factors.
		w[i] = m.let("%s ^ %s", w[i], m.noise(slices.Concat(m.states, others, others, others), denseTerms))
	}
	for i, wire := range w {
		m.output(m.states[i], wire)
	}
	m.hideNeedle(m.states)
	m.end()
}

// mixing starts from the identity matrix and adds rows to each other, which keeps it invertible.
func mixing(m *model, channels int) {
	u := m.begin("Each drive is the exclusive or of about half the inputs.", channels, channels)
	rows, drives := make([]*big.Int, channels), make([]string, channels)
	for i := range rows {
		rows[i] = powerOfTwo(i)
	}
	for range rowSums * channels {
		if i, j := m.random.IntN(channels), m.random.IntN(channels); i != j {
			rows[i].Xor(rows[i], rows[j])
		}
	}
	for i, row := range rows {
		var terms []string
		for k, input := range u {
			if row.Bit(k) == 1 {
				terms = append(terms, input)
			}
		}
		drives[i] = m.let("%s", strings.Join(terms, " ^ "))
	}
	for i, state := range m.states {
		terms := []string{drives[i], m.noise(m.states, 1)}
		if i >= 2 {
			terms = append(terms, and(drives[i-1], drives[i-2]))
		}
		m.output(state, terms...)
	}
	m.end()
}
