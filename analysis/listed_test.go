package analysis_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/families"
	"bcnc/internal/testkit/testenv"
)

func TestSmallCases(t *testing.T) {
	t.Parallel()
	for i, c := range cases.Models(t, "small") {
		if !testenv.Takes(i) {
			continue
		}
		for name, want := range c.Check {
			if requireCheck(t, c.Model, cases.Definitions[name]) != want {
				t.Errorf("case %d: the %s check should give %v", i+1, name, want)
			}
		}
		for _, want := range c.Decouple {
			if err := want.Check(cases.Of(fromText(t, c.Model), requireDesign(t, c.Model, want.Flags.Decouple()))); err != nil {
				t.Errorf("case %d, %v: %v", i+1, want.Flags, err)
			}
		}
	}
}

// requirePublished holds each task of a list that wanted accepts to its listed answer.
func requirePublished(t *testing.T, list string, engine analysis.Engine, wanted func(cases.Task) bool) {
	t.Parallel()
	tasks, models := cases.Tasks(t, list)
	for _, task := range tasks {
		if task.Undecided || !wanted(task) {
			continue
		}
		net, err := task.Network(models)
		if err != nil {
			t.Fatal(err)
		}
		opts := task.Flags.Decouple()
		opts.Engine = engine
		d, err := analysis.Decouple(t.Context(), net, opts)
		if err == nil {
			err = task.Check(cases.Of(net, d))
		}
		if err != nil {
			t.Errorf("%v: %v", task, err)
		} else if !d.Decouplable && opts.Promise == analysis.Follow && hitsTarget(net, d.Witness) {
			t.Errorf("%v: an input reaches the target of %+v", task, d.Witness)
		}
	}
}

func TestPublishedModels(t *testing.T) {
	requirePublished(t, "bbm", analysis.Auto, func(cases.Task) bool { return true })
}

func TestSlowPromisesOnPublishedModels(t *testing.T) {
	requirePublished(t, "bbm-settle", analysis.Auto, func(cases.Task) bool { return true })
}

func TestTableEngineOnPublishedModels(t *testing.T) {
	requirePublished(t, "bbm", analysis.Table, func(task cases.Task) bool { return len(task.Flags) == 0 })
}

// hitsTarget steps the plant from a witness under random inputs, with the states
// that are said not to matter random too.
func hitsTarget(net *compile.Network, w *analysis.Witness) bool {
	p := sealed.Open(net)
	cone, random := p.Circuit.Cone(slices.Concat(p.Next, p.Y)...), rand.NewPCG(1, 1)
	values := map[circuit.Lit]uint64{}
	for _, x := range p.X {
		values[x] = random.Uint64()
	}
	for _, i := range w.States {
		values[p.X[i]] = map[bool]uint64{true: math.MaxUint64}[w.State[i]]
	}
	hits, words := uint64(math.MaxUint64), cone.NewWords()
	for step := range slices.Max(w.Delays) + 1 {
		for _, u := range p.U {
			values[u] = random.Uint64()
		}
		for _, n := range cone.Leaves {
			words[n] = values[cone.Source[n].Lit()]
		}
		cone.Eval(words)
		for _, i := range w.Outputs {
			if w.Delays[i] == step {
				hits &= words.Of(cone.Roots[len(p.X)+i].Is(w.Target[i]))
			}
		}
		for i, x := range p.X {
			values[x] = words.Of(cone.Roots[i])
		}
	}
	return hits != 0
}

func TestBenchmarkPlants(t *testing.T) {
	for _, name := range families.Peeling {
		p := families.Must(name)
		d, err := analysis.Decouple(t.Context(), fromText(t, p.Text), analysis.DecoupleOptions{})
		if err != nil || d.Decouplable != p.Decouplable {
			t.Errorf("%s: got %+v, %v", p.Name, d, err)
		}
	}
}
