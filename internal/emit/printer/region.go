package printer

import (
	"fmt"
	"slices"
	"strings"

	"bcnc/internal/emit/readback"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// maxProbedValues is the most values of an integer that Fixed tries one by one.
const maxProbedValues = 1024

// Region returns the region of f as an expression, if one line holds it.
func Region(f *plant.Feedback) (string, bool) { return Condition(f.Plant, f.Region) }

// Everywhere reports whether the region of f leaves out no state. Codes beyond the
// range of an integer are no states, so its circuit need not be a constant.
func Everywhere(f *plant.Feedback) bool {
	if f.Region == circuit.True || len(f.Plant.Integers) == 0 {
		return f.Region == circuit.True
	}
	formula, _ := Region(f)
	return formula == "1"
}

// RegionRules returns the region of f as lets and then one formula without a
// name, if they number at most maxLines.
func RegionRules(f *plant.Feedback, maxLines int) ([]Formula, bool) {
	return NewScope(f.Plant).fit(maxLines, Plain("", f.Region))
}

// A probe asks whether a region has a state at which one variable has one value.
type probe struct {
	variable int
	value    int64
}

// Fixed returns conditions that every state of the region meets, each on one
// variable, such as "!Blocked" or "Level <= 3". It finds them by ternary
// simulation, which misses none in a circuit that came from a decision diagram.
func Fixed(f *plant.Feedback) []string {
	p := f.Plant
	cone, states := p.Circuit.Cone(f.Region), p.Variables(p.States)
	leaf := make(map[circuit.Lit]circuit.Node, len(cone.Leaves))
	for _, n := range cone.Leaves {
		leaf[cone.Source[n].Lit()] = n
	}
	var probes []probe
	for i, v := range states {
		read := slices.ContainsFunc(plant.Bits(v, p.X), func(bit circuit.Lit) bool { return leaf[bit] != 0 })
		for value := v.Low; read && v.High-v.Low < maxProbedValues && value <= v.High; value++ {
			probes = append(probes, probe{i, value})
		}
	}

	// Each probe in hand is one case.
	can, possible := cone.NewTernary(), make([][]int64, len(states))
	for batch := range slices.Chunk(probes, 64) {
		for _, n := range cone.Leaves {
			can[n.Lit()], can[n.Lit().Not()] = ^uint64(0), ^uint64(0)
		}
		for lane, probe := range batch {
			v := states[probe.variable]
			for k, bit := range plant.Bits(v, p.X) {
				if n := leaf[bit]; n != 0 {
					can[n.Lit().NotIf((probe.value-v.Low)>>k&1 != 0)] &^= 1 << lane
				}
			}
		}
		cone.EvalTernary(can)
		for lane, probe := range batch {
			if can[cone.Roots[0]]>>lane&1 != 0 {
				possible[probe.variable] = append(possible[probe.variable], probe.value)
			}
		}
	}

	var conditions []string
	for i, values := range possible {
		if len(values) > 0 {
			conditions = append(conditions, bounds(states[i], values[0], values[len(values)-1])...)
		}
	}
	if len(conditions) == 0 {
		return nil
	}
	claim := readback.Formulas{
		Variables: NewScope(p).variables(cone.Support()),
		Lines:     []readback.Line{{Text: strings.Join(conditions, " & "), Roots: []int{0}}},
		Want:      p.Circuit.Cone(circuit.True), Within: cone, Order: f.Hints.Order,
	}
	if tooHard(claim.Prove()) != nil {
		return nil
	}
	return conditions
}

// bounds returns what it takes to say that v lies in low..high.
func bounds(v plant.Variable, low, high int64) (conditions []string) {
	name := names.Quote(v.Name)
	switch {
	case low == high && v.Integer:
		return []string{fmt.Sprint(name, " == ", low)}
	case low == high && low == 0:
		return []string{"!" + name}
	case low == high:
		return []string{name}
	}
	if low > v.Low {
		conditions = append(conditions, fmt.Sprint(name, " >= ", low))
	}
	if high < v.High {
		conditions = append(conditions, fmt.Sprint(name, " <= ", high))
	}
	return conditions
}
