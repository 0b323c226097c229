package analysis_test

import (
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"testing"

	"bcnc/analysis"
	"bcnc/internal/cases"
	"bcnc/internal/testenv"
)

var definitions = map[string]analysis.Definition{"one-step": analysis.OneStep, "weak": analysis.Weak, "trajectory": analysis.Trajectory}

func optionsFor(flags []string) analysis.DecoupleOptions {
	opts := analysis.DecoupleOptions{Delay: slices.Contains(flags, "--delay"), Region: slices.Contains(flags, "--region")}
	if i := slices.Index(flags, "--definition"); i >= 0 {
		opts.Definition = definitions[flags[i+1]]
	}
	return opts
}

func TestSmallCases(t *testing.T) {
	small, err := cases.Read[cases.Small](testenv.Shared(t, "cases/small.jsonl"))
	if err != nil || len(small) == 0 {
		t.Fatal("no cases: ", err)
	}
	for i, c := range small {
		for name, want := range c.Check {
			if requireCheck(t, c.Model, definitions[name]) != want {
				t.Errorf("case %d: the %s check should give %v", i+1, name, want)
			}
		}
		for _, want := range c.Decouple {
			d := requireDesign(t, c.Model, optionsFor(want.Flags))
			if d == nil || d.Decouplable != want.Decouplable || d.Steered != want.Steered ||
				want.Delays != nil && !slices.Equal(d.Delays, want.Delays) ||
				want.RegionStates != "" && d.Region.States.String() != want.RegionStates {
				t.Errorf("case %d: got %+v, want %+v", i+1, d, want)
			}
		}
	}
}

func publishedTasks(t testing.TB) (tasks []cases.Task, path func(cases.Task) string) {
	tasks, err := cases.Read[cases.Task](testenv.Shared(t, "cases/bbm.jsonl"))
	if err != nil || len(tasks) == 0 {
		t.Fatal("no tasks: ", err)
	}
	folder := testenv.Shared(t, "models/bbm")
	return tasks, func(task cases.Task) string { return filepath.Join(folder, task.Model+".bnet") }
}

func TestPublishedModels(t *testing.T) {
	tasks, path := publishedTasks(t)
	for _, task := range tasks {
		if task.Undecided {
			continue
		}
		d, err := analysis.Decouple(t.Context(), fromFile(t, path(task), task.Outputs...), optionsFor(task.Flags))
		if err != nil || d.Decouplable != task.Decouplable || !slices.Equal(d.Delays, task.Delays) {
			t.Errorf("%v: got %+v, %v", task, d, err)
		} else if task.RegionLog2 != nil {
			size, _ := new(big.Float).SetInt(d.Region.States).Float64()
			if math.Abs(math.Log2(size)-*task.RegionLog2) > 1e-6 {
				t.Errorf("%v: the region has 2^%v states, want 2^%v", task, math.Log2(size), *task.RegionLog2)
			}
		}
	}
}

func TestBenchmarkPlants(t *testing.T) {
	folder := testenv.Shared(t, "bench")
	plants, err := cases.Plants(folder)
	if err != nil || len(plants) == 0 {
		t.Fatal("no plants: ", err)
	}
	for _, p := range plants {
		d, err := analysis.Decouple(t.Context(), fromFile(t, filepath.Join(folder, p.Name+".bcn")), analysis.DecoupleOptions{})
		if err != nil || d.Decouplable != p.Decouplable {
			t.Errorf("%s: got %+v, %v", p.Name, d, err)
		}
	}
}
