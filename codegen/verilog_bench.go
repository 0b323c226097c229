package codegen

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"

	"bcnc/analysis"
	"bcnc/internal/emit/ident"
	"bcnc/internal/emit/monitor"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/simulate"
)

const (
	// benchRuns is the most runs in a test bench, each from a random first state.
	benchRuns = 32

	// benchWork bounds the gates that a test bench evaluates in all its steps, which
	// keeps its file small and its simulation within seconds. One run is always made.
	benchWork = 1 << 21

	// benchRounds is how many times over a run can see the outputs reach their references.
	benchRounds = 8

	// longWait is the most steps to wait for the outputs with a line for each.
	longWait = 256
)

// verilogBench describes a test bench. Its vectors have one spare bit at the top,
// lest any be empty.
type verilogBench struct {
	First, World, Latches int // the bits of each vector, without the spare one

	X, V   string // the parts of those vectors that the controller reads
	Hidden string // the mask of the memory bits in x
	Body   string // the wires of the plant and the monitor
	Next   string // what the latches take at the end of a step
	Faults []string
	Runs   string
}

// VerilogTest writes a test bench that runs the module from [Verilog] against the
// plant, and checks its guarantee.
func VerilogTest(w io.Writer, k *analysis.Controller, opts Options) error {
	page, f, err := newVerilogPage(k, opts)
	if err != nil {
		return err
	}
	page.About = verilogComment(aboutTest(f))

	p, loop := f.Plant, monitor.New(f)
	world := slices.Concat(f.V, p.E, p.W)
	bench := &verilogBench{First: len(p.X), World: len(world), Latches: len(loop.Latches), V: slice("world", 0, len(f.V))}
	var x []string
	if len(p.X) > 0 {
		x = append(x, slice("now", 0, len(p.X)))
	}
	if len(p.E) > 0 {
		x = append(x, slice("world", len(f.V), len(p.E)))
	}
	hidden := make([]bool, len(p.X)+len(p.E))
	for _, at := range p.Memory {
		hidden[at] = true
	}
	bench.X, bench.Hidden = concatenation(x), verilogNumber(hidden)

	gates := bench.describe(f, loop, world)
	if bench.Runs, err = verilogRuns(f, world, gates); err != nil {
		return err
	}
	page.Bench = bench
	return render(w, "test.v", page)
}

// describe fills in the plant and its monitor, and returns their size.
func (bench *verilogBench) describe(f *plant.Feedback, loop *monitor.Loop, world []circuit.Lit) int {
	p, body := f.Plant, newVerilogBody()
	var latchNames []string
	var now, roots []circuit.Lit
	for _, latch := range loop.Latches {
		latchNames, now, roots = append(latchNames, latch.Name), append(now, latch.Var), append(roots, latch.Next)
	}
	roots = append(roots, loop.Counted)
	for _, fault := range loop.Faults {
		bench.Faults, roots = append(bench.Faults, fault.Name), append(roots, fault.Lit)
	}
	body.read("now", latchNames, now)
	body.read("first", p.States, loop.First)
	body.read("world", slices.Concat(f.References, p.Externals, p.Disturbances), world)
	body.read("applied", p.Inputs, p.U)

	// A port that the controller lacks is as good as the one before it.
	callable := "1'b1"
	if testsRegion(f) {
		callable = "in_region"
	}
	ready := callable
	if testsReady(f) {
		ready = "ready"
	}
	body.sources[loop.Callable] = &verilogSource{wire: "is_callable", bit: callable}
	body.sources[loop.Ready] = &verilogSource{wire: "is_ready", bit: ready}

	cone := loop.Circuit.Cone(roots...)
	wires := ident.Suffixes(latchNames)
	for i := range wires {
		wires[i] = "next_" + wires[i]
	}
	bench.Next = concatenation(append(slices.Clip(wires), "1'b0"))
	wires = append(wires, "counted")
	for i := range loop.Faults {
		wires = append(wires, fmt.Sprint("fault", i))
	}
	body.compute(cone, func(root int) string { return "wire " + wires[root] })
	bench.Body = body.text.String()
	return len(cone.Gates)
}

// verilogRuns draws first states and outside signals by simulating the closed
// loop, since what may be assumed of a step depends on its state.
func verilogRuns(f *plant.Feedback, world []circuit.Lit, gates int) (string, error) {
	var probes []simulate.Probe
	for _, bit := range slices.Concat(world, f.Plant.X) {
		probes = append(probes, simulate.Probe{Bits: []circuit.Lit{bit}})
	}
	lag := 1 + max(f.SettleSteps, slices.Max(append([]int{1}, f.Delays...)))
	if f.StartupSteps+lag > longWait {
		return steadyRun(f, f.StartupSteps+lag)
	}
	steps := int64(f.StartupSteps + lag*min(benchRounds, max(2, benchWork/gates/lag)))
	opts := simulate.Options{Steps: &steps, Init: []string{"random"}}
	if slices.Contains(f.Plant.States, "random") {
		opts.Init = nil // the word would name that state
	}

	var text strings.Builder
	ctx, system, bits := context.Background(), simulate.Closed(f), make([]bool, len(probes))
	for seed := range min(benchRuns, 1+benchWork/gates/int(steps)) {
		opts.Seed = uint64(seed)
		run, err := system.Plan(ctx, opts)
		if err != nil {
			return "", err
		}
		err = run.Trace(ctx, probes).Run(func(t int64, values []int64) error {
			for i, value := range values {
				bits[i] = value != 0
			}
			if t == 0 {
				fmt.Fprintf(&text, "\n        start(%s);\n", withSpare(bits[len(world):]))
			}
			fmt.Fprintf(&text, "        step(%s);\n", withSpare(bits[:len(world)]))
			return nil
		})
		if err != nil {
			return "", err
		}
	}
	return text.String(), nil
}

// steadyRun returns one run in which the world changes only when it must, so that long
// stretches take one line. It gives two commands, and waits for each. Under the first,
// the other outside signals are as near 0 as they can be.
func steadyRun(f *plant.Feedback, wait int) (string, error) {
	p := f.Plant.Fork()
	outside, err := newWorld(p, f)
	if err != nil {
		return "", err
	}
	c, world := p.Circuit, slices.Concat(outside.v, outside.e, outside.w)
	next := c.Substitute(circuit.Substitution{}.Bind(p.U, f.K), p.Next...)
	next = c.Substitute(circuit.Substitution{}.Bind(slices.Concat(f.V, p.E, p.W), world), next...)
	cone, start := c.Cone(slices.Concat(world, next)...), outside.start(p, f)
	at, words, random := circuit.Assignment{}.Set(p.X, start), cone.NewWords(), rand.New(rand.NewPCG(1, 2))
	stepOnce := func() string {
		for _, n := range cone.Leaves {
			if words[n] = 0; at[cone.Source[n].Lit()] {
				words[n] = 1
			}
		}
		cone.Eval(words)
		values := make([]bool, len(cone.Roots))
		for i, root := range cone.Roots {
			values[i] = words.Of(root)&1 != 0
		}
		at.Set(p.X, values[len(world):])
		return withSpare(values[:len(world)])
	}

	var signals []string
	for _, drawn := range [...][]circuit.Lit{c.Support(outside.v...), outside.noise} {
		for _, bit := range drawn {
			at[bit] = signals == nil || random.IntN(2) == 0
		}
		for range wait {
			signals = append(signals, stepOnce())
		}
	}
	text := fmt.Appendf(nil, "\n        start(%s);\n", withSpare(start))
	for first, end := 0, 0; first < len(signals); first = end {
		for end < len(signals) && signals[end] == signals[first] {
			end++
		}
		text = fmt.Appendf(text, "        repeat (%d) step(%s);\n", end-first, signals[first])
	}
	return string(text), nil
}

func withSpare(bits []bool) string { return verilogNumber(append(slices.Clip(bits), false)) }
