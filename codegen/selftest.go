package codegen

import (
	"context"
	"io"
	"math"
	"slices"
	"strconv"

	"bcnc/analysis"
	"bcnc/internal/bug"
	"bcnc/internal/emit/monitor"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/sample"
)

// A generated test draws what the outside world does from random bits, calls the
// controller, and steps a model of the plant beside the observer from package monitor.

const (
	// maxSweptBits is the most states, outside signals and references whose every
	// case is tested.
	maxSweptBits = 16

	// There are randomTrials, or fewer if they are so long that they would take more than
	// maxSteps in all. Likewise the cases are swept only within twice that.
	randomTrials = 2000
	leastTrials  = 20
	maxSteps     = 1 << 22

	// chanceSteps is the length of a trial that has no deadline to wait for.
	chanceSteps = 64

	// weightBits of noise draw a random signal that has weights.
	weightBits = 10
)

// A testPage fills the template of a test.
type testPage struct {
	page
	Noise, W *vector // the random bits of one step, and the disturbances
	Observer *vector
	Faults   *vector
	Messages []string // for each of Faults, quoted

	HasRegion, HasReady, HasUpdate, HasInitial bool

	Structs *structsAdapter // nil in the other forms
	Cases   *evaluated

	Model                string // the functions that stand for the plant and its world
	Start, ObserverStart string // as lists of bytes
	Command              string // likewise: the bits of Noise that hold the references and waivers

	Steps, HeldSteps   int // of a trial, and the first of them that hold one command
	Trials, SweptCases int
}

// A world is what happens to a plant in one step, as functions of its state and noise.
type world struct {
	noise      []circuit.Lit // a variable for each state, external, reference and disturbance
	initial, e []circuit.Lit
	v, w       []circuit.Lit
}

// newWorld adds gates to p.
func newWorld(p *plant.Plant, f *plant.Feedback) (outside *world, err error) {
	err = limit.Run(context.Background(), 0, nil, func(budget *limit.Budget) { outside = drawWorld(budget, p, f) })
	return outside, err
}

func drawWorld(budget *limit.Budget, p *plant.Plant, f *plant.Feedback) *world {
	budget.Stage("generating the test")
	c := p.Circuit
	x, e, v, w := c.NewVars(len(p.X)), c.NewVars(len(p.E)), c.NewVars(len(f.V)), c.NewVars(len(p.W))
	assumed := slices.Concat(p.Assume, p.InRange(p.Externals, p.E), p.InRange(p.Disturbances, p.W))
	drawn, w := weighted(p, w)
	outside := sample.Gates(budget, c, assumed, slices.Concat(p.E, p.W), slices.Concat(e, drawn))
	return &world{
		noise:   slices.Concat(x, e, v, w),
		initial: sample.Gates(budget, c, slices.Concat(p.Initial, p.InRange(p.States, p.X)), p.X, x),
		e:       outside[:len(e)],
		v:       sample.Gates(budget, c, slices.Concat(p.Requested(f.V), p.InRange(p.Outputs, f.V)), f.V, v),
		w:       outside[len(e):],
	}
}

// weighted returns a first draw of the disturbances in which each random signal goes by
// its weights, and the noise that it reads. Every value keeps some chance.
func weighted(p *plant.Plant, even []circuit.Lit) (drawn, noise []circuit.Lit) {
	c := p.Circuit
	drawn, noise = slices.Clone(even), slices.Clip(even)
	for _, signal := range p.Random {
		if signal.Weights == nil || len(signal.Weights) > 1<<weightBits {
			continue
		}
		// The signal's own noise is the lowest part of a number that picks its value.
		bits := plant.Bits(signal.Variable, drawn)
		more := c.NewVars(weightBits - len(bits))
		number, below := slices.Concat(bits, more), 0.0
		noise = append(noise, more...)
		clear(bits)
		for code, weight := range signal.Weights {
			reached := circuit.True
			if code > 0 {
				reached = plant.AtMost(c, number, int64(math.Round(below*float64(1<<weightBits-len(signal.Weights))))+int64(code)-1).Not()
			}
			for k := range bits {
				bits[k] = c.Mux(reached, circuit.Constant(code>>k&1 != 0), bits[k])
			}
			below += weight
		}
	}
	return drawn, noise
}

// start returns a state from which the guarantee holds.
func (w *world) start(p *plant.Plant, f *plant.Feedback) []bool {
	if len(p.Initial) > 0 || f.Example == nil {
		return p.Circuit.Eval(nil, w.initial...)
	}
	return f.Example
}

// command marks the bits of noise that decide the references and the waivers.
func (w *world) command(p *plant.Plant) []bool {
	waived := p.Circuit.Substitute(circuit.Substitution{}.Bind(p.E, w.e), p.Waived...)
	read := circuit.Assignment{}
	for _, v := range p.Circuit.Support(slices.Concat(w.v, waived)...) {
		read[v] = true
	}
	return read.Values(w.noise)
}

// writeTest models the plant from its rules as they are, unsimplified.
func writeTest(w io.Writer, k *analysis.Controller, opts Options, l *language) (err error) {
	defer bug.Catch(&err)
	common, f, err := newPage(k, opts)
	if err != nil {
		return err
	}
	loop := monitor.New(f)
	p := new(*f.Plant)
	p.Circuit = loop.Circuit
	outside, err := newWorld(p, f)
	if err != nil {
		return err
	}

	page := &testPage{page: common, HasRegion: testsRegion(f), HasReady: testsReady(f), HasUpdate: len(p.Memory) > 0, HasInitial: len(p.Initial) > 0}
	page.About = l.comment(aboutTest(f))
	noise := slices.Concat(p.States, p.Externals, f.References, p.Disturbances)
	page.Noise = newVector("noise", outside.noise, append(noise, slices.Repeat([]string{"weight"}, len(outside.noise)-len(noise))...))
	page.W = newVector("w", p.W, p.Disturbances)
	page.modelWorld(l, p, outside)
	page.modelObserver(l, p, f, loop)

	start := outside.start(p, f)
	page.Start = l.arrayLines(page.X.pack(start))
	page.Command = l.arrayLines(page.Noise.pack(outside.command(p)))

	page.planTrials(f)
	page.Cases = evaluate(&page.page, l, p, f, outside, start)
	if opts.Form == Structs {
		page.Structs = newAdapter(&page.page, f, l)
	}
	return render(w, l.test, page)
}

// planTrials makes a trial see the end of the start-up and then each output's answer. The
// observer judges a state in the step that leaves it, which takes one more.
func (page *testPage) planTrials(f *plant.Feedback) {
	page.Steps = f.StartupSteps + slices.Max(append([]int{1}, f.Delays...)) + 1
	wait := f.SettleSteps
	if f.Plant.Chance() && f.StartupSteps+f.SettleSteps > 0 {
		wait = chanceSteps
	}
	if wait > 0 {
		page.Steps += wait + 1
	}
	if f.Promise.Slow() {
		page.HeldSteps = f.StartupSteps + wait + 1
	}
	page.Trials = max(leastTrials, min(randomTrials, maxSteps/page.Steps))
	if page.Noise.Count <= maxSweptBits && page.Steps <= 2*maxSteps>>page.Noise.Count {
		page.SweptCases = 1 << page.Noise.Count
	}
}

// model adds a function that computes roots into the vector out.
func (page *testPage) model(l *language, c *circuit.Circuit, name string, out *vector, roots []circuit.Lit, in ...*vector) {
	fn := newFunction(l, page.Name, name, out, in...)
	page.Model += fn.private(fn.computeAll(c.Cone(roots...)))
}

func (page *testPage) modelWorld(l *language, p *plant.Plant, outside *world) {
	c, x, next := p.Circuit, page.X, newVector("next", nil, page.X.labels)
	if page.HasInitial {
		page.model(l, c, "draw_initial", next, slices.Concat(outside.initial, make([]circuit.Lit, len(p.E))), page.Noise)
	}
	page.model(l, c, "draw_externals", next, slices.Concat(p.X, outside.e), x, page.Noise)
	page.model(l, c, "draw_references", page.V, outside.v, page.Noise)
	page.model(l, c, "draw_disturbances", page.W, outside.w, x, page.Noise)
	page.model(l, c, "step", next, slices.Concat(p.Next, p.E), x, page.U, page.W)
	if page.HasUpdate {
		updated := slices.Clone(x.vars)
		for _, bit := range p.Memory {
			updated[bit] = p.Next[bit]
		}
		page.model(l, c, "step_memory", next, updated, x, page.U)
	}
}

func (page *testPage) modelObserver(l *language, p *plant.Plant, f *plant.Feedback, loop *monitor.Loop) {
	c, exists := p.Circuit, p.Circuit.AndAll(p.InRange(p.States, p.X)...)
	callable, ready := c.And(exists, f.CallableStates()), c.And(exists, f.Region)
	kinds := newVector("is", []circuit.Lit{loop.Callable, loop.Ready}, []string{"in_region", "ready"})
	page.model(l, c, "classify", kinds, []circuit.Lit{callable, ready}, page.X)

	var vars, next, faults []circuit.Lit
	var list, numbers []string
	for _, latch := range loop.Latches[len(p.X):] {
		vars, next, list = append(vars, latch.Var), append(next, latch.Next), append(list, latch.Name)
	}
	// The observer is silent in a run that nothing is promised for, so the test must not make one.
	for i, fault := range append(loop.Faults, monitor.Fault{Name: "the test has left what is promised", Lit: loop.Counted.Not()}) {
		faults, numbers = append(faults, fault.Lit), append(numbers, strconv.Itoa(i))
		page.Messages = append(page.Messages, strconv.Quote(fault.Name))
	}
	page.Observer, page.Faults = newVector("seen", vars, list), newVector("faults", nil, numbers)
	page.ObserverStart = l.arrayLines(page.Observer.pack(c.Eval(nil, next...)))
	in := []*vector{page.X, page.V, page.U, page.W, kinds, page.Observer}
	page.model(l, c, "judge", page.Faults, faults, in...)
	page.model(l, c, "observe", newVector("next", nil, list), next, in...)
}
