package simulate

import (
	"context"
	"math"

	"bcnc/internal/limit"
	"bcnc/internal/simulate/wave"
)

// MostRuns is the most runs that a mean may take.
const MostRuns = 10_000_000

// mostSums bounds the memory of the means, one for each signal and time, to 128 MiB.
const mostSums = 1 << 24

// addUpRuns makes every run, 64 at a time, and keeps the sum of each shown signal at each time.
func (r *Run) addUpRuns(ctx context.Context) error {
	probes := r.pickedProbes(false)
	if (r.Steps + 1) > mostSums/int64(max(1, len(probes))) {
		return limit.Errorf("the means of %d signals over %d steps pass the limit of %d values; show fewer signals, or take fewer steps", len(probes), r.Steps, mostSums)
	}
	sums := make(map[wave.Signal][]int64, len(probes))
	for _, probe := range probes {
		if max(probe.High, -(probe.Low+1)) >= math.MaxInt64/r.options.Runs {
			return limit.Errorf("the values of %s are too large to add up over %d runs", probe.Name, r.options.Runs)
		}
		sums[probe.Signal] = make([]int64, r.Steps+1)
	}
	columns := make([][]int64, len(probes))
	for i, probe := range probes {
		columns[i] = sums[probe.Signal]
	}
	m, world := newMachine(r.System, probes), r.newWorld()
	for first := int64(0); first < r.options.Runs; first += lanes {
		var dice []*die
		for number := first; number < min(first+lanes, r.options.Runs); number++ {
			d, err := world.newDie(ctx, uint64(number))
			if err != nil {
				return err
			}
			dice = append(dice, d)
		}
		r.progress("simulating", float64(first)/float64(r.options.Runs))
		err := r.drive(ctx, dice, func(t int64, frames [][]bool) error {
			for i, sum := range m.step(frames) {
				columns[i][t] += sum
			}
			return context.Cause(ctx)
		})
		if err != nil {
			return err
		}
	}
	r.sums = sums
	return nil
}

// replaySums is the Run of a trace of means. It takes the probes that addUpRuns has added up.
func (r *Run) replaySums(probes []Probe, visit func(t int64, values []int64) error) error {
	columns, values := make([][]int64, len(probes)), make([]int64, len(probes))
	for i, probe := range probes {
		columns[i] = r.sums[probe.Signal]
	}
	for t := range r.Steps + 1 {
		for i, column := range columns {
			values[i] = column[t]
		}
		if err := visit(t, values); err != nil {
			return err
		}
	}
	return nil
}
