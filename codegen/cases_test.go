package codegen_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/families"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
)

func compiled(t testing.TB, name string, text []byte, outputs ...string) *compile.Network {
	t.Helper()
	file, err := parser.Parse(name, text, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{Outputs: outputs})
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func contents(t testing.TB, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// designed returns the feedback for a plant that has one, under the flags of
// bcnc decouple.
func designed(t testing.TB, net *compile.Network, flags ...string) *plant.Feedback {
	t.Helper()
	design, err := analysis.Decouple(t.Context(), net, cases.Flags(flags).Decouple())
	if err != nil || !design.Decouplable {
		t.Fatalf("%s %v has no controller (error: %v)", sealed.Open(net).Source, flags, err)
	}
	return sealed.Open(design.Controller)
}

// The shipped examples that have a controller: the paper's kind, and plants in the real world.
var (
	examples     = words("example1 example2 tanks bridge conveyor")
	realPlants   = words("plants/hvac plants/relays plants/tanks plants/power plants/trim plants/levels")
	exampleFlags = map[string]string{
		"tanks": "--region", "conveyor": "--delay", "plants/hvac": "--delay",
		"plants/relays": "--settle", "plants/tanks": "--settle", "plants/power": "--settle", "plants/levels": "--settle",
	}
)

// example returns the feedback for a plant in testdata, or else a benchmark plant,
// under its usual flags unless others are given.
func example(t testing.TB, name string, flags ...string) *plant.Feedback {
	t.Helper()
	if strings.Contains(name, "-") {
		p := families.Must(name)
		return designed(t, compiled(t, name+".bcn", []byte(p.Text)), append(flags, p.Flags...)...)
	}
	if len(flags) == 0 {
		flags = words(exampleFlags[name])
	}
	path := filepath.Join("..", "testdata", name+".bcn")
	return designed(t, compiled(t, path, contents(t, path)), flags...)
}

// closedLoop runs the plant under f with random references, checks the guarantee
// on that run, and returns its steps. Code that repeats each of them has driven
// the plant in the same way.
func closedLoop(t testing.TB, random *rand.Rand, f *plant.Feedback, count int) []step {
	t.Helper()
	p := f.Plant
	x := f.Example
	if !f.HasRegion {
		x = randomBits(random, len(p.X))
	}
	var steps []step
	var promised [][]bool
	for now := range count {
		s := stepAt(f, x, randomBits(random, len(f.V)))
		at := circuit.Assignment{}.Set(p.X, x).Set(f.V, s.v).Set(p.U, s.u)
		if !s.inRegion || slices.Contains(p.Circuit.Eval(at, p.Require...), false) {
			t.Fatalf("%s: step %d leaves the region or breaks a requirement", p.Source, now)
		}
		for i, y := range p.Circuit.Eval(at, p.Y...) {
			if then := now - f.Delays[i]; then >= 0 && y != promised[then][i] {
				t.Fatalf("%s: at step %d, %s is not as promised", p.Source, now, p.Outputs[i])
			}
		}
		if promised = append(promised, s.v); f.Weak {
			promised[now] = p.Circuit.Eval(at, f.Want...)
		}
		steps, x = append(steps, s), p.Circuit.Eval(at, p.Next...)
	}
	return steps
}

// driveAll runs each feedback in C and in Go, in closed loop if its plant is of the
// paper's kind. One that is a table by default runs as logic too.
func driveAll(t *testing.T, feedbacks []*plant.Feedback) {
	if len(feedbacks) == 0 {
		t.Fatal("there is no controller to run")
	}
	random := rand.New(rand.NewPCG(5, 5))
	var specimens []specimen
	for _, f := range feedbacks {
		var steps []step
		if p := f.Plant; !f.Promise.Slow() && len(p.E)+len(p.W)+len(p.Initial)+len(p.Integers)+len(p.Request) == 0 {
			steps = append(closedLoop(t, random, f, slices.Max(f.Delays)+30), randomSteps(random, f, 10)...)
		} else {
			steps = randomSteps(random, f, 200)
		}
		specimens = append(specimens, specimen{f.Plant.Source, f, codegen.Logic, steps})
		if size, _ := codegen.Measure(controller(f), codegen.Options{}); size.TableBytes > 0 {
			specimens = append(specimens, specimen{f.Plant.Source, f, codegen.Auto, steps})
		}
	}
	t.Logf("%d controllers in %d forms", len(feedbacks), len(specimens))
	t.Run("C", func(t *testing.T) { driveC(t, specimens) })
	t.Run("Go", func(t *testing.T) { driveGo(t, specimens) })
}

func TestExamplesInClosedLoop(t *testing.T) {
	t.Parallel()
	var feedbacks []*plant.Feedback
	for _, name := range slices.Concat(examples, realPlants) {
		feedbacks = append(feedbacks, example(t, name))
	}
	driveAll(t, feedbacks)
}

func TestSmallPlantsInClosedLoop(t *testing.T) {
	t.Parallel()
	var feedbacks []*plant.Feedback
	for line, c := range cases.Models(t, "small") {
		net := compiled(t, fmt.Sprintf("line%d.bcn", line+1), []byte(c.Model))
		for _, a := range c.Decouple {
			if a.Decouplable && testenv.Takes(line) {
				feedbacks = append(feedbacks, designed(t, net, a.Flags...))
				checkClosedLoopModel(t, feedbacks[len(feedbacks)-1])
			}
		}
	}
	// Compiling is the cost here, and many of these controllers are alike.
	var sample []*plant.Feedback
	for group := range slices.Chunk(feedbacks, 5) {
		sample = append(sample, group[0])
	}
	driveAll(t, sample)
}

// checkClosedLoopModel reads the model of a closed loop back, and holds it to the
// definition that its feedback was designed for.
func checkClosedLoopModel(t *testing.T, f *plant.Feedback) {
	var text bytes.Buffer
	if err := codegen.ClosedLoop(&text, controller(f)); err != nil {
		t.Fatal(err)
	}
	net := compiled(t, "closed.bcn", text.Bytes())
	if got := len(sealed.Open(net).Require); got != len(f.Plant.Require) {
		t.Fatalf("%d requirements became %d:\n%s", len(f.Plant.Require), got, &text)
	}
	if f.Region != circuit.True {
		return
	}
	var opts analysis.CheckOptions
	if f.Weak {
		opts.Definition = analysis.Weak
	} else if slices.Max(f.Delays) > 1 {
		opts.Definition = analysis.Trajectory
	}
	if verdict, err := analysis.Check(t.Context(), net, opts); err != nil || !verdict.Decoupled {
		t.Fatalf("the closed loop fails its check (error: %v):\n%s", err, &text)
	}
}

// Rules that were reshaped on the way out would leave the check 2^32 cases.
func TestLargeClosedLoopsPassTheirCheck(t *testing.T) {
	t.Parallel()
	for _, name := range words("chain-128 spare-128 multiplier-32 dense-28") {
		checkClosedLoopModel(t, example(t, name))
	}
}

func TestPublishedPlantsInClosedLoop(t *testing.T) {
	t.Parallel()
	var feedbacks []*plant.Feedback
	tasks, models := cases.Tasks(t, "bbm")
	for _, c := range tasks {
		if c.Decouplable {
			path := c.Path(models)
			feedbacks = append(feedbacks, designed(t, compiled(t, path, contents(t, path), c.Outputs...), c.Flags...))
		}
	}
	driveAll(t, feedbacks)
}
