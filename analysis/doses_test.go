package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/testenv"
)

var doses = analysis.DecoupleOptions{Promise: analysis.SteadyState, Doses: true}

// worksAsDoses reports whether the promise holds from the start with an input for each vector.
func (w *world) worksAsDoses(inputs map[int]int) bool {
	region, treated := w.xs, *w
	for before := -1; before != len(region); {
		before = len(region)
		for _, c := range w.commands() {
			if u, given := inputs[c.v]; given {
				treated.us = []int{u}
				region, _, _ = treated.served(timedPromise{analysis.SteadyState, w.y}, c, region)
			}
		}
	}
	if len(w.Initial) == 0 {
		return len(region) == len(w.xs)
	}
	return !slices.ContainsFunc(w.initial, func(x int) bool { return !slices.Contains(region, x) })
}

// hasDoses tries every way to give the vectors from the first on an input.
func (w *world) hasDoses(inputs map[int]int, first int) bool {
	if first == len(w.vs) {
		return true
	}
	if len(w.Initial) == 0 { // all states count, so no dose bears on another
		return !slices.ContainsFunc(w.vs, func(v int) bool {
			return !slices.ContainsFunc(w.us, func(u int) bool { return w.worksAsDoses(map[int]int{v: u}) })
		})
	}
	defer delete(inputs, w.vs[first])
	return slices.ContainsFunc(w.us, func(u int) bool {
		inputs[w.vs[first]] = u
		return w.worksAsDoses(inputs) && w.hasDoses(inputs, first+1)
	})
}

// requireDoses holds the design of doses to brute force, on every engine.
func (w *world) requireDoses(t tester, net *compile.Network) (yes bool) {
	yes = w.hasDoses(map[int]int{}, 0)
	for _, engine := range allEngines {
		opts := doses
		opts.Engine = engine
		d, err := analysis.Decouple(context.Background(), net, opts)
		if err != nil || d.Decouplable != yes {
			t.Fatalf("engine %d: got %+v, %v; want %v", engine, d, err, yes)
		}
		if n := d.Witness; n != nil {
			treated := *w
			treated.us = []int{pack(n.Dose)}
			if treated.requireTrap(t, n); len(n.Outputs) > 0 && w.worksAsDoses(map[int]int{pack(n.Target): pack(n.Dose)}) {
				t.Fatalf("the dose of %+v works", n)
			}
			continue
		}
		f := sealed.Open(d.Controller)
		if slices.ContainsFunc(f.Plant.Circuit.Support(f.K...), func(v circuit.Lit) bool { return !slices.Contains(f.V, v) }) || f.StartupSteps > 0 {
			t.Fatalf("%v is no dose", d.Controller.Rules())
		}
		if f.Needless != nil {
			t.Fatalf("a dose takes no preference, yet has the note %+v", f.Needless)
		}
		w.requireClosedLoop(t, timedPromise{analysis.SteadyState, w.y}, d)
	}
	return yes
}

func TestDosesAgainstBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		draw := rapid.SampledFrom([]func(*rapid.T) string{drawWorld, drawChance}).Draw(t, "kind")
		net := fromText(t, draw(t))
		if w := worldIfSmall(net); w != nil && !w.vacuous() && len(w.Y) > 0 {
			w.requireDoses(t, net)
		}
	})
}

// From the start either switch will do for Y, but after A has been used, Y cannot be lowered.
func TestDosesAreChosenTogether(t *testing.T) {
	const plant = "input B, A, C\nBurnt' = Burnt | A & !B\nStuck' = Stuck\nY' = (A | B & C | Burnt) & !Stuck\noutput Y\ninitial !Burnt & !Stuck\n"
	for statement, want := range map[string]bool{"": true, "require !B": false} {
		if net := fromText(t, plant+statement); newWorld(net).requireDoses(t, net) != want {
			t.Errorf("with %q, the answer should be %v", statement, want)
		}
	}
}

// Whichever of A and B moves first shuts the other out, and only A keeps C on.
const shutOut = "asynchronous\ninput U\nA' = A | !B & U\nB' = B | !A\nC' = B ? !C : A\noutput C\nrequest C\ninitial !A & !B & !C\n"

func TestFailedDoseShowsTheAttractorThatFails(t *testing.T) {
	for _, more := range []string{"state A, B, C", "state B, A, C"} {
		for _, engine := range allEngines {
			net, opts := fromText(t, shutOut+more), doses
			opts.Engine = engine
			d, err := analysis.Decouple(t.Context(), net, opts)
			if err != nil || d.Witness == nil || !d.Witness.State[slices.Index(sealed.Open(net).States, "B")] {
				t.Errorf("%s, engine %d: got %+v, %v", more, engine, d, err)
			}
		}
	}
}

// U would make Y hold from every state, but the initial one needs no help.
func TestDoseSetsNoNeedlessInput(t *testing.T) {
	for _, updating := range []string{"", "asynchronous"} {
		d, err := analysis.Decouple(t.Context(), fromText(t, "input U\nY' = Y | U\noutput Y\nrequest Y\ninitial Y\n"+updating), doses)
		if err != nil || !d.Decouplable || sealed.Open(d.Controller).K[0] != circuit.False {
			t.Errorf("%q: got %+v, %v", updating, d, err)
		}
	}
}

// With an assumption the doses come from one game, and without it from runs and traps.
func TestActuatorDosesFromInitialStates(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		states, text := numbered("X", 6), "asynchronous\nY = X6\nrequest Y\n"
		literal := func() string {
			return rapid.SampledFrom([]string{"", "", "!"}).Draw(t, "sign") + rapid.SampledFrom(states).Draw(t, "state")
		}
		for _, x := range states {
			text += fmt.Sprintf(rapid.SampledFrom([]string{"%s' = %s & %s | %s\n", "%s' = %s & (%s | %s)\n"}).Draw(t, "rule"), x, literal(), literal(), literal())
			text += fmt.Sprintf(rapid.SampledFrom([]string{"initial %s\n", "initial !%s\n", "# %s is free\n"}).Draw(t, "start"), x)
		}
		var lists [2][][]string
		for i, more := range []string{"", "assume X1 | !X1"} {
			found, err := analysis.Actuators(context.Background(), fromText(t, text+more), analysis.ActuatorOptions{DecoupleOptions: doses, Exclude: states[5:]})
			if err != nil || !found.Complete {
				t.Fatalf("%s%s\ngot %+v, %v", text, more, found, err)
			}
			lists[i] = spelled(found.Sets)
		}
		if !slices.EqualFunc(lists[0], lists[1], slices.Equal) {
			t.Fatalf("%sgot %v; the game gives %v", text, lists[0], lists[1])
		}
	})
}

func TestDosesRefuseWhatDoesNotGoWithThem(t *testing.T) {
	const plant = "input U\nY' = U\noutput Y\n"
	for _, c := range []struct {
		model string
		opts  analysis.DecoupleOptions
		want  string
	}{
		{plant, analysis.DecoupleOptions{Doses: true}, "steady state"},
		{plant, analysis.DecoupleOptions{Doses: true, Promise: analysis.Settle}, "steady state"},
		{plant, analysis.DecoupleOptions{Doses: true, Promise: analysis.SteadyState, Region: true}, "no region"},
		{plant + "prefer !U", doses, "model.bcn:4:1: "},
		{"input U\nX' = U\nrequire U", doses, "no outputs"},
	} {
		_, err := analysis.Decouple(t.Context(), fromText(t, c.model), c.opts)
		if err == nil || errors.Is(err, analysis.ErrInternal) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.opts, err, c.want)
		}
	}
}

// Reset words are only tried on many states. The table engine cannot take these, so the
// peer is the plain game, which an assumption that always holds calls in.
func TestDosesOnLongNetworks(t *testing.T) {
	t.Parallel()
	verdicts := map[bool]int{}
	for seed := range uint64(24) {
		d := &drafter{Rand: rand.New(rand.NewPCG(seed, 4))}
		states := numbered("X", 32)
		fmt.Fprintf(d, "asynchronous\ninput U\nY = X32\nrequest Y\nX1' = X32 | U & X%d | !X%d\n", 2+d.IntN(30), 2+d.IntN(30))
		for i := 1; i < len(states); i++ {
			side := []string{"", "", "", " | %s", " & %s", " & (X1 | !%s)"}[d.IntN(6)]
			fmt.Fprintf(d, "%s' = %s%s\n", states[i], states[i-1], strings.Replace(side, "%s", states[min(max(i+d.IntN(7)-3, 0), 31)], 1))
		}
		quick, err := analysis.Decouple(t.Context(), fromText(t, d.String()), doses)
		plain, plainErr := analysis.Decouple(t.Context(), fromText(t, d.String()+"assume X1 | !X1"), doses)
		if err != nil || plainErr != nil || quick.Decouplable != plain.Decouplable {
			t.Fatalf("%s\ngot %+v, %v; the game gives %+v, %v", d, quick, err, plain, plainErr)
		}
		verdicts[quick.Decouplable]++
	}
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("the networks are all alike: %v", verdicts)
	}
}

// With no input, a request gets a yes just if every attractor has the phenotype.
func TestAsynchronousAttractorsAgainstBoolNet(t *testing.T) {
	t.Parallel()
	rscript := testenv.BoolNet(t)
	tasks, models := cases.Tasks(t, "doses")
	tasks = slices.CompactFunc(slices.DeleteFunc(tasks, func(task cases.Task) bool { return task.States > 13 || task.Published }),
		func(a, b cases.Task) bool { return a.Model == b.Model })
	for _, task := range tasks {
		if slices.Contains([]string{"089", "091"}, task.Model) && !testenv.Thorough() {
			continue // BoolNet takes ten seconds to list their large attractors
		}
		// It prints each node with the values that it takes in some attractor.
		const script = `library(BoolNet); set.seed(1); net <- loadNetwork(commandArgs(TRUE)[1])
found <- getAttractors(net, type="asynchronous", startStates=1500, randomChainLength=300)
states <- do.call(rbind, lapply(found$attractors, function(a) t(sapply(a$involvedStates, function(s) as.integer(intToBits(s))[seq_along(net$genes)]))))
for (i in seq_along(net$genes)) cat("node", net$genes[i], paste(sort(unique(states[, i])), collapse=""), "\n")`
		out, err := exec.Command(rscript, "-e", script, task.Path(models)).Output()
		if err != nil {
			t.Fatalf("%s: %v", task.Model, err)
		}
		compared := 0
		for line := range strings.Lines(string(out)) {
			fields := strings.Fields(line)
			for value, request := range []string{"!", ""} {
				task.Outputs, task.Flags = fields[1:2], cases.Flags{"--async", "--max", "0", "--request", request + fields[1]}
				net, err := task.Network(models)
				if err != nil {
					continue // an input of the model is no output
				}
				for _, opts := range []analysis.DecoupleOptions{doses, {Promise: analysis.SteadyState}} {
					if d, err := analysis.Decouple(t.Context(), net, opts); err != nil || d.Decouplable != (fields[2] == fmt.Sprint(value)) {
						t.Errorf("%v: got %+v, %v; BoolNet's attractors have the values %s", task, d, err, fields[2])
					}
				}
				compared++
			}
		}
		if compared < 2*task.States {
			t.Errorf("%s: only %d verdicts were compared", task.Model, compared)
		}
	}
}
