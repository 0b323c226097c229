package simulate

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// means returns, by name, each signal's mean at each time.
func means(t *testing.T, s *System, opts Options) map[string][]float64 {
	t.Helper()
	byName := make(map[string][]float64)
	run, err := s.Plan(t.Context(), opts)
	if err == nil {
		probes := run.shownProbes(false)
		err = run.Trace(t.Context(), probes).Run(func(_ int64, sums []int64) error {
			for i, sum := range sums {
				byName[probes[i].Name] = append(byName[probes[i].Name], float64(sum)/float64(opts.Runs))
			}
			return nil
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return byName
}

func TestMeansApproachTheProbabilities(t *testing.T) {
	const hold = "X' = X\n"
	for _, c := range []struct {
		model, signal string
		opts          Options
		want          []float64
	}{
		{"random Fail with 0.2\nX' = X | Fail", "X", Options{}, []float64{0, 0.2, 0.36, 0.488}},
		{"random Fail with 0.2\nX' = X | Fail", "X", Options{Set: []string{"Fail=1"}}, []float64{0, 1, 1}},
		{hold + "random M: -1..1 with 0.6, 0.3, 0.1", "M", Options{}, []float64{-0.5, -0.5}},
		{hold + "random M: 0..2 with 0.6, 0.3, 0.1\nassume M > 0", "M", Options{}, []float64{1.25, 1.25}},
		{hold + "random M: 0..2 with 0.999996, 0.000003, 0.000001\nassume M > 0", "M", Options{}, []float64{1.25}},
		// Chance moves last: it is 1 with its own weight where E lets it, and never sways E by that weight.
		{"external E\nrandom R with 0.9\nassume R -> E\nX' = R", "X", Options{Set: []string{"E=1"}}, []float64{0, 0.9}},
		{"external E\nrandom R with 0.9\nassume R -> E\nX' = R", "X", Options{Set: []string{"E=0"}}, []float64{0, 0}},
		{"external E\nrandom R with 0.9\nassume R <-> E\nX' = R", "E", Options{}, []float64{0.5}},
		{"asynchronous\nA' = 1\nB' = 1\nC' = 1", "C", Options{}, []float64{0, 1.0 / 3, 5.0 / 9}},
		{"asynchronous\nmemory M\nA' = 1\nM' = !M", "M", Options{}, []float64{0, 1, 0}},
		{"A' = A\nB' = B\ninitial A | B", "A", Options{Init: []string{"random"}}, []float64{2.0 / 3, 2.0 / 3}},
	} {
		c.opts.Runs, c.opts.Steps = 4000, steps(int64(len(c.want)-1))
		got := means(t, load(t, c.model), c.opts)
		if !slices.EqualFunc(got[c.signal], c.want, func(a, b float64) bool { return math.Abs(a-b) < 0.03 }) || got["assumption_broken"] != nil {
			t.Errorf("%q: the means are %v, want %v for %s", c.model, got, c.want, c.signal)
		}
	}
}

func TestTheFirstOfManyRunsIsTheSingleRun(t *testing.T) {
	s := load(t, "asynchronous\nrandom R with 0.3\nA' = R ^ U\nB' = A ^ B")
	opts := Options{Seed: 7, Init: []string{"random"}, Steps: steps(30)}
	single := play(t, s, opts)
	if opts.Runs = 1; !slices.Equal(play(t, s, opts), single) {
		t.Error("the mean over one run is not that run")
	}
}

func TestAnAsynchronousStepMovesOneState(t *testing.T) {
	s := load(t, "asynchronous\nA' = !A\nB' = !B\nC' = !C")
	rows := play(t, s, Options{})
	if len(rows) != 31 || len(rows[0]) != 3 {
		t.Fatalf("the run is %q, and should show just the states, for ten steps each", rows)
	}
	for k := 1; k < len(rows); k++ {
		changes := 0
		for i := range rows[k] {
			changes += int(rows[k][i]^rows[k-1][i]) & 1
		}
		if changes != 1 {
			t.Errorf("a step leads from %s to %s", rows[k-1], rows[k])
		}
	}
	if _, err := s.Plan(t.Context(), Options{Set: []string{s.Plant.Async.Pick.Name + "=0"}}); err == nil || !strings.HasSuffix(err.Error(), "choose from A, B, C") {
		t.Errorf("setting the pick gives the error %v", err)
	}
}
