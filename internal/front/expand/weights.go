package expand

import (
	"math"
	"strconv"
	"strings"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/syntax"
)

// weightSlack is how far from 1 weights may sum. It forgives the rounding of a
// program that wrote them, but not 0.333 for a third.
const weightSlack = 1e-6

// chances returns the chance of each value of the random signal m, from the lowest.
func (e *expander) chances(m mention, weights []syntax.Weight) (chances []float64, fault *diag.Fault) {
	if fault := e.spend(uint64(len(weights)), m.Pos); fault != nil {
		return nil, fault
	}
	total := 0.0
	for _, weight := range weights {
		chance := valueOfWeight(weight.Text)
		if !(chance > 0 && chance <= 1) { // 0/0 fails too
			return nil, e.faultf(weight.Pos, "a weight must be above 0 and at most 1, and this one is %s", diag.Clip(weight.Text))
		}
		chances, total = append(chances, chance), total+chance
	}
	name, pos, count := e.in.Show(m.Symbol), weights[0].Pos, int64(len(weights))
	switch values := m.values.High - m.values.Low + 1; {
	case !m.hasRange && count > 1:
		return nil, e.faultf(pos, "%s is Boolean, so it takes one weight, the chance of 1; to give %d, add a range, as in %[1]s: 0..%[3]d", name, count, count-1)
	case !m.hasRange && total == 1:
		return nil, e.faultf(pos, "this leaves %s no chance to be 0; each value needs a chance above 0", name)
	case !m.hasRange:
		return []float64{1 - total, total}, nil
	case count != values:
		return nil, e.faultf(pos, "%s has the range %v, so it needs %s, but has %d", name, m.values, diag.Count(values, "weight", "weights"), count)
	case math.Abs(total-1) > weightSlack:
		return nil, e.faultf(pos, "the weights of %s sum to %.7g, not to 1; a weight may also be a fraction, such as 1/3", name, total)
	}
	return chances, nil
}

// valueOfWeight reads a scan.Weight. One that is out of range becomes 0 or infinite.
func valueOfWeight(text string) float64 {
	above, below, isFraction := strings.Cut(text, "/")
	value, _ := strconv.ParseFloat(above, 64)
	if isFraction {
		return value / valueOfWeight(below)
	}
	return value
}
