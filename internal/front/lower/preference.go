package lower

import (
	"slices"

	"bcnc/internal/front/interval"
	"bcnc/internal/front/names"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

func (l *lowerer) prefer(s syntax.Statement) {
	var cost []circuit.Lit
	switch s.Kind {
	case syntax.Prefer:
		cost = []circuit.Lit{l.holds(s).Not()}
	case syntax.Minimize:
		cost = costOf(l.values(s)[0].asNumber())
	default:
		cost = costOf(negate(l.values(s)[0].asNumber()))
	}
	l.plant.Prefer = append(l.plant.Prefer, plant.Preference{Cost: cost, Text: l.Quote(s), Pos: s.Pos})
}

// costOf returns bits that order moves as n does. Its offset is the same for all.
func costOf(n number) []circuit.Lit {
	if n.IsPoint() {
		return nil
	}
	cost := slices.Clone(n.bits)
	slices.Reverse(cost)
	return cost
}

// rest adds the preference that each input is near 0, if the model asks for that.
func (l *lowerer) rest() {
	if l.plant.Rest = l.Rest; !l.Rest {
		return
	}
	for _, input := range l.Inputs {
		l.plant.Prefer = append(l.plant.Prefer, plant.Preference{
			Cost: l.distanceFromZero(l.now.get(input).asNumber()),
			Text: "rest " + names.Quote(l.Names[input]), Pos: source.Nowhere, Rest: true,
		})
	}
}

// distanceFromZero returns a cost that orders the values of n as 0, -1, 1, -2, 2 and so on.
func (l *lowerer) distanceFromZero(n number) []circuit.Lit {
	switch {
	case n.Low >= 0:
		return costOf(n)
	case n.High <= 0:
		return costOf(negate(n))
	}
	isNegative := l.gates.less(n, constant(0))
	size := l.gates.fit(l.gates.choose(isNegative, negate(n), n), interval.Interval{High: max(-n.Low, n.High)})
	return append(costOf(size), isNegative.Not())
}
