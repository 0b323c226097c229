package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"bcnc/internal/emit/show"
	"bcnc/internal/front/diag"
	"bcnc/internal/model/plant"
	"bcnc/internal/simulate/wave"
)

// DefaultSteps is the last time of a run that is given none.
const DefaultSteps = 10

// Options describe an experiment, in the words of the command's flags.
type Options struct {
	Init, Set, Show []string // the items of those flags
	Stimulus        *File    // may be nil; its last row lasts to the end
	Steps           *int64   // the last time; nil for the default
	Seed            uint64
	Runs            int64  // if above 0, the trace holds each signal's mean over so many runs
	Hold            int64  // the fewest steps for which random references are held
	Title           string // of figures; "" names the model

	Warn     func(text string)                // may be nil
	Progress func(stage string, done float64) // may be nil; done is negative if unknown
}

// A Run is an experiment on a system. Its values are worked out anew each time
// that it is written, so that they are never held in memory. Only means are.
type Run struct {
	*System
	Steps int64

	options    Options
	start      []bool                  // a frame, of which only the state counts
	drawsStart bool                    // each run has a first state of its own
	sums       map[wave.Signal][]int64 // over all runs, by time; nil for a single run
	set        []setting               // of variables
	stimulus   *stimulus               // may be nil
	shown      selection
	broken     map[wave.Kind]tally // of the requests and assumptions
	marked     map[wave.Kind]tally // in the latest pass
}

// A tally counts the times at which a mark is set.
type tally struct{ count, first int64 }

// Plan checks an experiment. A driver that it does not give is random.
func (s *System) Plan(ctx context.Context, opts Options) (*Run, error) {
	r := &Run{System: s, options: opts}
	r.Steps = r.defaultSteps()
	if opts.Steps != nil {
		r.Steps = *opts.Steps
	}
	if err := errors.Join(r.chooseDrivers(ctx), r.chooseStart(ctx, opts.Init), r.chooseShown(opts.Show)); err != nil {
		return nil, err
	}
	if opts.Runs > 0 {
		if err := r.addUpRuns(ctx); err != nil {
			return nil, err
		}
	}
	if err := r.findBrokenTerms(ctx); err != nil {
		return nil, err
	}
	return r, nil
}

// A run that waits on chance is long enough for a few commands, as a rule. One run of an
// asynchronous plant stops at a length that a figure can show; the means go on.
const (
	chanceSteps     = 40
	longestAsyncRun = 99
)

func (r *Run) defaultSteps() int64 {
	steps := int64(DefaultSteps)
	if async := r.Plant.Async; async != nil { // only one state moves in a step
		if steps *= int64(max(1, len(async.Moves))); r.options.Runs == 0 {
			steps = min(steps, longestAsyncRun)
		}
	}
	if r.waitsOnChance() {
		steps = max(steps, chanceSteps)
	}
	if r.holdSteps() > 1 { // a slow promise needs room for two commands to be seen arriving
		steps = max(steps, r.startupSteps()+2*r.holdSteps()-1)
	}
	return steps
}

// Start returns the bits of the first state.
func (r *Run) Start() []bool { return r.start[r.driverBits():] }

// Constants takes from the items of --set those for the inputs and states of p.
// A feedback must be designed with them in place; the rest are for its Run.
func Constants(p *plant.Plant, items []string) (constants map[string]int64, rest []string, err error) {
	variables := p.Variables(slices.Concat(p.Inputs, p.States))
	directory := newDirectory(plant.NamesOf(variables), p)
	var own []string
	for _, item := range items {
		if name, _ := directory.split(item); directory[name] != nil {
			own = append(own, item)
		} else {
			rest = append(rest, item)
		}
	}
	settings, err := parseSettings(own, variables, p, "input or state")
	if err != nil {
		return nil, nil, fmt.Errorf("--set: %w", err)
	}
	constants = make(map[string]int64)
	for _, s := range settings {
		constants[variables[s.variable].Name] = s.value
	}
	return constants, rest, nil
}

func (r *Run) chooseDrivers(ctx context.Context) (err error) {
	kind := "input or state"
	if r.feedback != nil {
		kind = "input of the closed loop or state"
	}
	if r.set, err = parseSettings(r.options.Set, r.variables, r.Plant, kind); err != nil {
		return fmt.Errorf("--set: %w", err)
	}
	file := r.options.Stimulus
	if file == nil {
		return nil
	}
	if len(r.drivers) == 0 {
		return fmt.Errorf("--stimulus: %s has no inputs; --inputs makes controls of its states", r.Plant.Source)
	}
	r.progress("reading the stimulus", -1)
	if r.stimulus, err = readStimulus(ctx, *file, r.System); err != nil {
		return err
	}
	if r.options.Steps == nil {
		r.Steps = r.stimulus.length - 1
	}
	r.warnOfStimulus()
	return nil
}

// warnOfStimulus says where the drivers are not simply those of the file.
func (r *Run) warnOfStimulus() {
	s := r.stimulus
	for _, warning := range s.warnings() {
		r.warnf("%s", warning)
	}
	byChance := func(v plant.Variable) bool { return len(r.chance) > 0 && v.First >= r.chance[0].First }
	if random := slices.DeleteFunc(r.randomDrivers(), byChance); len(random) > 0 {
		r.warnf("%s has no column for these inputs, so they are random: %s", s.Name, show.SomeNames(plant.NamesOf(random), mostNamesListed))
	}
	var overridden []string
	for _, set := range r.set {
		if _, ok := s.columnOf[set.variable]; ok {
			overridden = append(overridden, r.drivers[set.variable].Name)
		}
	}
	if len(overridden) > 0 {
		r.warnf("--set overrides these columns of %s: %s", s.Name, show.SomeNames(overridden, mostNamesListed))
	}
	// The inputs at the last time move no state, so they need no row.
	if r.Steps > s.length {
		r.warnf("%s ends at t = %d; its last row holds until t = %d", s.Name, s.length-1, r.Steps)
	}
}

// pollEvery is the number of gates evaluated between looks at the context.
const pollEvery = 1 << 16

// Trace returns the values of some of the system's probes. For a single run, the
// simulation happens in each call of the trace's Run. Means are there only for the
// probes that are shown.
func (r *Run) Trace(ctx context.Context, probes []Probe) wave.Trace {
	trace := wave.Trace{Signals: signalsOf(probes), Steps: r.Steps, Runs: r.options.Runs}
	trace.Run = func(visit func(int64, []int64) error) error {
		r.marked = make(map[wave.Kind]tally)
		counted := func(t int64, values []int64) error {
			r.countFaults(t, probes, values)
			return visit(t, values)
		}
		if r.sums != nil {
			return r.replaySums(probes, counted)
		}
		d, err := r.newWorld().newDie(ctx, 0)
		if err != nil {
			return err
		}
		m := newMachine(r.System, probes)
		stride := int64(pollEvery/(len(m.words)+len(m.cone.Roots)) + 1)
		return r.drive(ctx, []*die{d}, func(t int64, frames [][]bool) error {
			if t%stride == 0 {
				if ctx.Err() != nil {
					return context.Cause(ctx)
				}
				r.progress("simulating", float64(t)/float64(r.Steps+1))
			}
			return counted(t, m.step(frames))
		})
	}
	return trace
}

// countFaults relies on the order of the probes, in which faults come last.
func (r *Run) countFaults(t int64, probes []Probe, values []int64) {
	for i := len(probes) - 1; i >= 0 && probes[i].Kind.IsFault(); i-- {
		if values[i] == 0 {
			continue
		}
		seen, ok := r.marked[probes[i].Kind]
		if !ok {
			seen.first = t
		}
		seen.count += values[i]
		r.marked[probes[i].Kind] = seen
	}
}

// Faults tells, once the run has been written, what went wrong in it.
func (r *Run) Faults() (faults []string) {
	for _, fault := range []struct {
		kind wave.Kind
		what string
	}{
		{wave.BrokenRequest, "the references break a request"},
		{wave.BrokenAssumption, "an assumption is broken"},
		{wave.Violation, "a requirement is violated"},
	} {
		seen, ok := r.marked[fault.kind]
		if !ok {
			continue
		}
		steps := diag.Count(seen.count, "step", "steps")
		if r.options.Runs > 1 {
			steps += " of all the runs"
		}
		text := fmt.Sprintf("%s at %s, first at t = %d", fault.what, steps, seen.first)
		if r.feedback != nil && fault.kind != wave.Violation {
			text += "; from there on, the feedback promises nothing"
		}
		faults = append(faults, text)
	}
	return faults
}

func (r *Run) warnf(format string, args ...any) {
	if r.options.Warn != nil {
		r.options.Warn(fmt.Sprintf(format, args...))
	}
}

func (r *Run) progress(stage string, done float64) {
	if r.options.Progress != nil {
		r.options.Progress(stage, done)
	}
}
