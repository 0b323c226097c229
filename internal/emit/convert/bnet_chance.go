package convert

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file writes random signals as BoolNet's probabilities. BoolNet draws the rule of
// each node on its own, so that is possible for a signal that only one rule reads.

// mostOptions bounds the lines that one node gets.
const mostOptions = 256

// An option is one of the rules of a node, with its chance.
type option[Rule any] struct {
	rule   Rule
	chance float64
}

// optionsOf returns the rules of each state bit, with the random signals taken out where
// they can be. It also returns the names of the bits of the signals that remain.
func optionsOf(p *plant.Plant) (options [][]option[circuit.Lit], remaining []string) {
	signals, c := p.DeclaredRandom(), p.Circuit
	signalOf := make(map[circuit.Lit]int)
	for i, s := range signals {
		for _, v := range plant.Bits(s.Variable, p.W) {
			signalOf[v] = i
		}
	}
	readers := make([]int, len(signals))
	read := func(roots ...circuit.Lit) (found []int) {
		if len(signals) == 0 {
			return nil
		}
		for _, v := range c.Support(roots...) {
			if i, isRandom := signalOf[v]; isRandom && !slices.Contains(found, i) {
				found, readers[i] = append(found, i), readers[i]+1
			}
		}
		slices.Sort(found)
		return found
	}
	read(p.Assume...) // which changes the chances
	reads := make([][]int, len(p.X))
	for k, rule := range p.Rules() {
		reads[k] = read(rule)
	}

	isTaken := make([]bool, len(signals))
	for k, rule := range p.Rules() {
		rules := []option[circuit.Lit]{{rule, 1}}
		for _, i := range reads[k] {
			if s := signals[i]; readers[i] == 1 && s.High-s.Low < int64(mostOptions/len(rules)) {
				rules, isTaken[i] = split(p, rules, s), true
			}
		}
		options = append(options, rules)
	}
	for i, s := range signals {
		if readers[i] > 0 && !isTaken[i] {
			remaining = append(remaining, plant.Bits(s.Variable, p.Disturbances)...)
		}
	}
	return options, remaining
}

// split returns each rule under each value of a signal. Rules that come out the same are one.
func split(p *plant.Plant, rules []option[circuit.Lit], s plant.RandomSignal) (parts []option[circuit.Lit]) {
	for _, whole := range rules {
		for code := range s.High - s.Low + 1 {
			values := circuit.Substitution{}
			for k, v := range plant.Bits(s.Variable, p.W) {
				values[v] = circuit.Constant(code>>k&1 != 0)
			}
			part := option[circuit.Lit]{p.Circuit.Substitute(values, whole.rule)[0], whole.chance / float64(s.High-s.Low+1)}
			if s.Weights != nil {
				part.chance = whole.chance * s.Weights[code]
			}
			if i := slices.IndexFunc(parts, func(other option[circuit.Lit]) bool { return other.rule == part.rule }); i >= 0 {
				parts[i].chance += part.chance
			} else {
				parts = append(parts, part)
			}
		}
	}
	return parts
}
