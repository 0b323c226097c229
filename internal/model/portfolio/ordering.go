package portfolio

import (
	"cmp"
	"slices"

	"bcnc/internal/model/circuit"
)

// An Ordering is an order of variables, topmost first, that one decision diagram
// passes on to the next.
type Ordering []circuit.Lit

// With returns o joined by vars. A new variable follows the known one that comes last
// before it in vars.
func (o Ordering) With(vars []circuit.Lit) Ordering {
	known, followers, leader := Member(o), map[circuit.Lit][]circuit.Lit{}, circuit.False
	for _, v := range vars {
		if known(v) {
			leader = v
		} else {
			followers[leader] = append(followers[leader], v)
		}
	}
	joined := append(Ordering{}, followers[circuit.False]...)
	for _, v := range o {
		joined = append(append(joined, v), followers[v]...)
	}
	return joined
}

// Of returns those of vars that o holds, in its order.
func (o Ordering) Of(vars []circuit.Lit) []circuit.Lit {
	wanted := Member(vars)
	return slices.DeleteFunc(slices.Clone(o), func(v circuit.Lit) bool { return !wanted(v) })
}

// Learn puts some of the variables of o into a new order, within the places that they hold.
func (o Ordering) Learn(order []circuit.Lit) {
	learnt := Member(order)
	for i, v := range o {
		if learnt(v) {
			o[i], order = order[0], order[1:]
		}
	}
}

// Following returns an arrangement of variables by order. One that order does not
// list comes right after the last one before it that it does.
func Following(order []circuit.Lit) func([]circuit.Lit) []circuit.Lit {
	listed := make(map[circuit.Lit]int, len(order))
	for i, v := range order {
		listed[v] = i + 1
	}
	return func(support []circuit.Lit) []circuit.Lit {
		rank, last := make(map[circuit.Lit]int, len(support)), 0
		for _, v := range support {
			last = cmp.Or(listed[v], last)
			rank[v] = last
		}
		slices.SortStableFunc(support, func(a, b circuit.Lit) int { return rank[a] - rank[b] })
		return support
	}
}

// Interleaved returns the other variables of order, and then the bits of integers by falling
// weight, which keeps the diagrams of sums and comparisons small. Each integer lists its
// lowest bit first.
func Interleaved(order []circuit.Lit, integers [][]circuit.Lit) []circuit.Lit {
	weight := map[circuit.Lit]int{}
	for _, bits := range integers {
		for k, bit := range bits {
			weight[bit] = k - 64
		}
	}
	order = slices.Clone(order)
	slices.SortStableFunc(order, func(a, b circuit.Lit) int { return weight[b] - weight[a] })
	return order
}
