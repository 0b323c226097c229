package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/testkit/cases"
	"bcnc/parser"
)

func spelled(sets []analysis.ActuatorSet) (lists [][]string) {
	for _, set := range sets {
		list := []string{}
		for _, a := range set.Actuators {
			list = append(list, a.State+map[bool]string{false: "=0", true: "=1"}[a.Value])
		}
		lists = append(lists, list)
	}
	return lists
}

func TestListedActuators(t *testing.T) {
	t.Parallel()
	tasks, models := cases.Tasks(t, "actuators")
	doses, _ := cases.Tasks(t, "doses")
	for _, task := range slices.Concat(tasks, slices.DeleteFunc(doses, func(task cases.Task) bool { return task.Undecided })) {
		net, err := task.Network(models)
		if err != nil {
			t.Fatal(err)
		}
		found, err := analysis.Actuators(t.Context(), net, task.Flags.Actuators())
		if err != nil || !found.Complete {
			t.Fatalf("%v: got %+v, %v", task, found, err)
		}
		if diff := cmp.Diff(cases.Sorted(task.Sets), cases.Sorted(spelled(found.Sets))); diff != "" {
			t.Errorf("%v:\n%s", task, diff)
		}
	}
}

// drawCell draws a small network with no controls of its own, or few.
func drawCell(t *rapid.T) (text string, candidates []string) {
	d := &drafter{Rand: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 3))}
	candidates = numbered("A", 2+d.IntN(3))
	outputs := numbered("Y", 1+d.IntN(2))
	read := slices.Clone(candidates)
	for _, keyword := range []string{"input", "external", "disturbance", "random"} {
		if d.IntN(6) == 0 {
			read = append(read, keyword[:1])
			fmt.Fprintln(d, keyword, keyword[:1])
		}
	}
	for i, x := range slices.Concat(candidates, outputs) {
		fmt.Fprintf(d, "%s' = %s\n", x, d.formula(append(read, outputs[:d.IntN(2)*min(i, 1)]...), 1+d.IntN(2)))
	}
	fmt.Fprintln(d, "output", strings.Join(outputs, ", "))
	for _, statement := range []string{"request " + d.formula(outputs, 1), "initial " + d.formula(candidates, 1), "require A1 | " + d.formula(read, 1), "asynchronous"} {
		if d.IntN(3) == 0 {
			fmt.Fprintln(d, statement)
		}
	}
	if slices.Contains(read, "e") && d.IntN(2) == 0 {
		fmt.Fprintln(d, "waive Y1 when e")
	}
	t.Log(d.String())
	return d.String(), candidates
}

// The search must list what trying every set through the model flags does.
func TestActuatorsAgainstEverySet(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		text, candidates := drawCell(t)
		opts := analysis.ActuatorOptions{Max: 3, DecoupleOptions: rapid.SampledFrom([]analysis.DecoupleOptions{
			{Promise: analysis.SteadyState}, {Promise: analysis.Settle}, {Delay: true}, {}, doses, doses,
		}).Draw(t, "promise")}
		opts.Region = rapid.IntRange(0, 3).Draw(t, "region") == 0 && !opts.Doses
		found, err := analysis.Actuators(context.Background(), fromText(t, text), opts)
		if newWorld(fromText(t, text)).vacuous() {
			if err == nil {
				t.Fatal("an empty yes is not refused")
			}
			return
		}
		if err != nil || !found.Complete {
			t.Fatalf("got %+v, %v", found, err)
		}

		file, _ := parser.Parse("model.bcn", []byte(text), parser.Options{})
		var want []analysis.ActuatorSet
		var passed []int
		for set := range 1 << (2 * len(candidates)) {
			var flags compile.Options
			var actuators []analysis.Actuator
			for a, chosen := range unpack(set, 2*len(candidates)) {
				if list := []*[]string{&flags.Inhibit, &flags.Activate}[a%2]; chosen {
					*list, actuators = append(*list, candidates[a/2]), append(actuators, analysis.Actuator{State: candidates[a/2], Value: a%2 == 1})
				}
			}
			if len(actuators) > opts.Max || slices.ContainsFunc(passed, func(smaller int) bool { return smaller&^set == 0 }) {
				continue
			}
			if strings.Contains(text, "input") {
				flags.Inputs = []string{"i"}
			}
			net, err := compile.Compile(file, flags)
			if err != nil {
				t.Fatal(err)
			}
			d, err := analysis.Decouple(context.Background(), net, opts.DecoupleOptions)
			if err != nil {
				t.Fatal(err)
			}
			if !d.Decouplable {
				continue
			}
			listed := analysis.ActuatorSet{Actuators: actuators, SettleSteps: d.SettleSteps, StartupSteps: d.StartupSteps, Delays: d.Delays, AlmostSurely: d.AlmostSurely}
			if opts.Promise == analysis.SteadyState && !opts.Region {
				listed.Dose = new(newWorld(net).hasDoses(map[int]int{}, 0))
			}
			passed, want = append(passed, set), append(want, listed)
		}
		inOrder := cmpopts.SortSlices(func(a, b analysis.ActuatorSet) bool { return fmt.Sprint(a.Actuators) < fmt.Sprint(b.Actuators) })
		if diff := cmp.Diff(want, found.Sets, inOrder, cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
	})
}

// With no actuator Y has no delay, which any state shows. That state must not count against Y=0.
func TestActuatorsAreRefutedOnlyFromInitialStates(t *testing.T) {
	opts := analysis.ActuatorOptions{DecoupleOptions: analysis.DecoupleOptions{Delay: true}, Candidates: []string{"Y"}}
	found, err := analysis.Actuators(t.Context(), fromText(t, "asynchronous\nA' = Y\nY' = Y\noutput Y\nrequest Y\ninitial Y"), opts)
	if err != nil || fmt.Sprint(spelled(found.Sets)) != "[[Y=0] [Y=1]]" {
		t.Errorf("got %+v, %v", found, err)
	}
}

func TestActuatorOptions(t *testing.T) {
	net := fromText(t, "A' = 0\nB' = 0\nC' = 1\nLatch' = Latch\nY' = A | B | !C\noutput Y")
	for _, c := range []struct {
		opts     analysis.ActuatorOptions
		want     string
		complete bool
	}{
		{analysis.ActuatorOptions{}, "[[A=1] [B=1] [C=0]]", true},
		{analysis.ActuatorOptions{First: 2}, "[[A=1] [B=1]]", false},
		{analysis.ActuatorOptions{NoActivators: true}, "[[C=0]]", true},
		{analysis.ActuatorOptions{Exclude: []string{"A"}, NoInhibitors: true}, "[[B=1]]", true},
		{analysis.ActuatorOptions{Candidates: []string{"Y"}}, "[[Y=1]]", true},
		{analysis.ActuatorOptions{Candidates: []string{"Latch"}}, "[]", true},
	} {
		c.opts.Promise = analysis.SteadyState
		found, err := analysis.Actuators(t.Context(), net, c.opts)
		if err != nil || fmt.Sprint(spelled(found.Sets)) != c.want || found.Complete != c.complete || found.Hopeless != (c.want == "[]") {
			t.Errorf("%+v: got %+v, %v; want %s", c.opts, found, err, c.want)
		}
	}
	if _, err := analysis.Actuators(t.Context(), net, analysis.ActuatorOptions{Exclude: []string{"D"}}); err == nil || !strings.Contains(err.Error(), "Options.Exclude names D") {
		t.Errorf("an unknown state gives %v", err)
	}

	if found, err := analysis.Actuators(t.Context(), fromText(t, "X' = 0\nY = X"), analysis.ActuatorOptions{}); err != nil || fmt.Sprint(spelled(found.Sets)) != "[[X=1]]" {
		t.Errorf("a state that an output copies is a candidate, but got %+v, %v", found, err)
	}

	ctx, stop := context.WithCancel(t.Context())
	opts := analysis.ActuatorOptions{Found: func(analysis.ActuatorSet) { stop() }}
	opts.Promise = analysis.SteadyState
	if found, err := analysis.Actuators(ctx, net, opts); !errors.Is(err, context.Canceled) || len(found.Sets) != 1 || found.Complete {
		t.Errorf("a search that is stopped gives %+v, %v", found, err)
	}
}
