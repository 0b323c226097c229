package proof

import (
	"slices"
	"testing"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// countdownOf returns a countdown whose layer k holds where within does for the states, as
// a number, and the first reference.
func countdownOf(f *plant.Feedback, within func(x int, v bool, k int) bool) []plant.Countdown {
	c, states := f.Plant.Circuit, len(f.Plant.X)
	count := c.NewVars(4)
	layer := c.FromTable(slices.Concat(f.Plant.X, f.V[:1], count), func(i int) bool {
		return within(i%(1<<states), i>>states&1 != 0, i>>(states+1))
	})
	return []plant.Countdown{{Count: count, Layer: layer}}
}

func TestCountdowns(t *testing.T) {
	const late, lateStart, foreign = "longer to settle", "start-up takes longer", "a countdown reads"
	tank := spec{
		plant: "input U\nstate Level: 0..7\nLevel' = U ? Level + 1 : 0\nFull = Level == 7", k: []string{"V1"},
		promise: promise.Settle, settle: 7,
	}
	filling := func(x int, v bool, k int) bool { return v && x+k >= 7 || !v && (x < 7 || k > 0) }
	// The states are the level and then X.
	oven := spec{
		plant: "input U\nstate Level: 0..7\nLevel' = Level + 1\nX' = U & Level == 7\noutput X\ninitial Level == 0", k: []string{"V1"},
		region: "Level == 7", callable: "true", example: []bool{true, true, true, false}, starts: 7,
	}
	warming := func(x int, _ bool, k int) bool { return x%8+k >= 7 }
	for name, c := range map[string]struct {
		spec
		within func(x int, v bool, k int) bool
		change func(*plant.Feedback)
		want   string
	}{
		"settling":                 {spec: tank, within: filling},
		"a bound beyond the count": {spec: tank.with(func(s *spec) { s.settle = 16 }), within: filling},
		"a bound too low":          {spec: tank.with(func(s *spec) { s.settle = 6 }), within: filling, want: late},
		"a controller that stalls": {spec: tank.controlled("V1 & Level != 5"), within: filling, want: late},
		"layers twice as fast":     {spec: tank, within: func(x int, v bool, k int) bool { return filling(x, v, 2*k) }, want: late},
		"layers that end early":    {spec: tank, within: func(x int, v bool, k int) bool { return filling(x, v, k+1) }, want: late},
		"layers that hold all":     {spec: tank, within: func(int, bool, int) bool { return true }, want: late},
		"a state as the count": {
			spec: tank, within: filling, want: foreign,
			change: func(f *plant.Feedback) { d := &f.Hints.Countdowns.Approach[0]; d.Count = append(d.Count, f.Plant.X[0]) },
		},
		"a layer over an input": {
			spec: tank, within: filling, want: foreign,
			change: func(f *plant.Feedback) { f.Hints.Countdowns.Approach[0].Layer = f.Plant.U[0] },
		},
		"an empty layer": {
			spec: tank, within: filling, want: late,
			change: func(f *plant.Feedback) { f.Hints.Countdowns.Approach[0].Layer = circuit.False },
		},

		"a start-up":                  {spec: oven, within: warming},
		"a start-up too short":        {spec: oven.with(func(s *spec) { s.starts = 6 }), within: warming, want: lateStart},
		"a start-up that ends early":  {spec: oven, within: func(x int, v bool, k int) bool { return warming(x, v, k+1) }, want: lateStart},
		"a start-up over a reference": {spec: oven, within: func(x int, v bool, k int) bool { return v || warming(x, v, k) }, want: foreign},
	} {
		f := c.feedback(t)
		if c.starts > 0 {
			f.Hints.Countdowns.Startup = countdownOf(f, c.within)
		} else {
			f.Hints.Countdowns.Approach = countdownOf(f, c.within)
		}
		if c.change != nil {
			c.change(f)
		}
		expect(t, name, verdict(t, f, (*checker).prove), c.want)
	}
}
