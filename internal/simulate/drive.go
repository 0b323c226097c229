package simulate

import (
	"context"
	"math/rand/v2"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/sample"
)

// One seed gives an unrelated stream of random bits for each purpose, so a model
// has the same outside signals with and without its feedback. The numbers are
// part of what a seed means.
const (
	inputStream = iota
	startStream
	externalStream
	disturbanceStream
	rangeStream
	repairStream
	chanceStream
	chanceRepairStream
)

// stream returns the bits for one purpose in one of the runs, which count from 0.
func (r *Run) stream(number, purpose uint64) *rand.Rand {
	// PCG's streams are related if their seeds differ little, so later runs spread theirs.
	const goldenRatio = 0x9e3779b97f4a7c15
	return rand.New(rand.NewPCG(r.options.Seed^number*goldenRatio, purpose+number*goldenRatio<<8))
}

// restSteps is how long a slow promise's outputs are seen at their references,
// at least, before random references change again.
const restSteps = 2

// holdSteps returns how long random references are held, and 1 if they are not.
func (r *Run) holdSteps() int64 {
	hold := max(r.options.Hold, 1)
	if f := r.feedback; f != nil && f.Promise.Slow() {
		return max(hold, int64(f.SettleSteps)+restSteps)
	}
	return hold
}

func (s *System) startupSteps() int64 {
	if s.feedback == nil {
		return 0
	}
	return int64(s.feedback.StartupSteps)
}

// commandBits marks the bits of a frame that must be held for the outputs to
// settle: the references, and the externals that decide the waivers.
func (s *System) commandBits() []bool {
	command := circuit.Assignment{}
	for _, v := range slices.Concat(s.Plant.U, s.Plant.Circuit.Support(s.Plant.Waived...)) {
		command[v] = true
	}
	return command.Values(s.frame)
}

// A world is what the dice of all runs share.
type world struct {
	*Run
	terms, weighted sample.Sampler
	starts          sample.Sampler // if each run draws its first state
	integers        []plant.Variable
	free            []bool // for each of chance, whether it is left to be drawn
	fresh           []bool
	command         []bool   // nil if no bit is ever held
	arrival         *machine // if the wait for the outputs has no bound, it tells that they are there
}

func (r *Run) newWorld() *world {
	drawn := r.randomDrivers()
	w := &world{
		Run: r, fresh: make([]bool, r.driverBits()), terms: sample.Even(r.Plant, r.frame, r.terms, drawn),
		integers: slices.DeleteFunc(slices.Clone(r.drivers), func(v plant.Variable) bool { return !v.Integer }),
	}
	isDrawn := make(map[int]bool)
	for _, v := range drawn {
		isDrawn[v.First] = true
	}
	var signals []plant.RandomSignal
	for i, signal := range r.chance {
		if w.free = append(w.free, isDrawn[signal.First] || i >= len(r.Plant.DeclaredRandom())); isDrawn[signal.First] {
			signals = append(signals, signal)
		}
	}
	if len(signals) > 0 {
		w.weighted = sample.Weighted(r.Plant, r.frame, r.Plant.Assume, signals)
	}
	if r.options.Runs > 1 && r.drawsStart {
		w.starts = r.startSampler(nil)
	}
	if r.holdSteps() > 1 {
		w.command = r.commandBits()
	}
	if r.waitsOnChance() {
		w.arrival = newMachine(r.System, []Probe{{Bits: []circuit.Lit{r.arrived()}}})
	}
	return w
}

// waitsOnChance reports whether the outputs arrive with probability 1, and within no bound.
func (s *System) waitsOnChance() bool {
	return s.feedback != nil && s.feedback.Promise.Slow() && s.Plant.Chance()
}

// arrived returns the condition that the promise has begun, and each output is at its reference or waived.
func (s *System) arrived() circuit.Lit {
	p, arrived := s.Plant, s.feedback.Region
	for i, y := range p.Y {
		arrived = p.Circuit.And(arrived, p.Circuit.Or(p.Waiver(i), p.Circuit.Iff(y, s.feedback.V[i])))
	}
	return arrived
}

// A die draws the drivers of one run, step after step.
type die struct {
	*world
	values []bool // the run's frame

	inputs, externals, disturbances, ranges, repairs, chances, chanceRepairs *rand.Rand

	heldFor, restedFor int64 // the steps of the present command, and the last of them with the outputs there
}

func (w *world) newDie(ctx context.Context, number uint64) (*die, error) {
	stream := func(purpose uint64) *rand.Rand { return w.stream(number, purpose) }
	d := &die{
		world: w, values: slices.Clone(w.start),
		inputs: stream(inputStream), externals: stream(externalStream), disturbances: stream(disturbanceStream),
		ranges: stream(rangeStream), repairs: stream(repairStream), chances: stream(chanceStream), chanceRepairs: stream(chanceRepairStream),
	}
	if number > 0 && w.drawsStart {
		return d, w.drawStart(ctx, d.values, w.starts, stream(startStream))
	}
	return d, nil
}

// throw gives the frame its drivers at time t. Row is that of the stimulus, or nil.
func (d *die) throw(ctx context.Context, t int64, row []int64) error {
	held := d.drawEvenly(t)
	for k, value := range row {
		d.drivers[d.stimulus.columns[k].driver].Store(d.values, value)
	}
	d.store(d.values, d.set)
	if err := d.terms.Meet(ctx, d.values, held, d.repairs); err != nil {
		return err
	}
	// So far the random signals only showed that some value goes with the rest. Chance moves last.
	for i, signal := range d.chance {
		if code := sample.Code(signal, d.chances); d.free[i] {
			signal.Store(d.values, signal.Low+int64(code))
		}
	}
	if err := d.weighted.Meet(ctx, d.values, nil, d.chanceRepairs); err != nil || d.arrival == nil {
		return err
	}
	if held == nil {
		d.heldFor, d.restedFor = 0, 0
	}
	d.heldFor++
	d.restedFor = (d.restedFor + 1) * d.arrival.look([][]bool{d.values})[0]
	return nil
}

// drawEvenly draws the drivers, and returns the bits that it held instead, or nil. Every
// driver is drawn, even one that is given, so that giving one leaves the others as they were.
func (d *die) drawEvenly(t int64) (held []bool) {
	m, e := len(d.Plant.U), len(d.Plant.E)
	fill(d.fresh[:m], d.inputs)
	fill(d.fresh[m:m+e], d.externals)
	fill(d.fresh[m+e:], d.disturbances)
	bringInRange(d.fresh, d.integers, d.ranges)
	if t > 0 && d.keepsCommand(t) {
		held = d.command
	}
	for i, value := range d.fresh {
		if held == nil || !held[i] {
			d.values[i] = value
		}
	}
	return held
}

func (d *die) keepsCommand(t int64) bool {
	if d.arrival != nil {
		return d.restedFor < restSteps || d.heldFor < d.holdSteps()
	}
	since := t - d.startupSteps()
	return since <= 0 || since%d.holdSteps() != 0
}

func fill(values []bool, random *rand.Rand) {
	var bits uint64
	for i := range values {
		if i%64 == 0 {
			bits = random.Uint64()
		}
		values[i] = bits>>(i%64)&1 != 0
	}
}

// bringInRange draws again each variable whose bits hold a code beyond its range.
func bringInRange(frame []bool, variables []plant.Variable, random *rand.Rand) {
	for _, v := range variables {
		if span := uint64(v.High - v.Low); uint64(v.Value(frame)-v.Low) > span {
			v.Store(frame, v.Low+int64(random.Uint64N(span+1)))
		}
	}
}

// drive calls visit with the frame of each die at each time. Visit moves their states on.
func (r *Run) drive(ctx context.Context, dice []*die, visit func(t int64, frames [][]bool) error) error {
	frames := make([][]bool, len(dice))
	for i, d := range dice {
		frames[i] = d.values
	}
	var t int64
	step := func(row []int64) error {
		for _, d := range dice {
			if err := d.throw(ctx, t, row); err != nil {
				return err
			}
		}
		t++
		return visit(t-1, frames)
	}

	var last []int64
	if r.stimulus != nil {
		for row, err := range r.stimulus.rows() {
			if err == nil {
				last, err = row, step(row)
			}
			if err != nil || t > r.Steps {
				return err
			}
		}
	}
	for t <= r.Steps {
		if err := step(last); err != nil {
			return err
		}
	}
	return nil
}

// randomDrivers returns the drivers that neither a setting nor the stimulus gives.
func (r *Run) randomDrivers() []plant.Variable {
	given := r.set
	if r.stimulus != nil {
		given = slices.Clone(given)
		for _, c := range r.stimulus.columns {
			given = append(given, setting{variable: c.driver})
		}
	}
	return r.unset(0, len(r.drivers), given)
}
