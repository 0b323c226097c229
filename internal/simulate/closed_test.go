package simulate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/sealed"
	"bcnc/internal/simulate"
	"bcnc/internal/simulate/wave"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
)

func designed(t *testing.T, name string, promise analysis.Promise) (*simulate.System, *analysis.Design) {
	path := filepath.Join(testenv.Root(t), "testdata", "plants", name)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	file, err := parser.Parse(path, text, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	design, err := analysis.Decouple(t.Context(), net, analysis.DecoupleOptions{Promise: promise})
	if err != nil || !design.Decouplable {
		t.Fatalf("%s has no feedback: %v", name, err)
	}
	return simulate.Closed(sealed.Open(design.Controller)), design
}

// Under a slow promise, every random command is seen arriving before the next is given.
func TestRandomReferencesAreSeenArriving(t *testing.T) {
	for _, name := range []string{"relays.bcn", "tanks.bcn", "power.bcn", "trim.bcn"} {
		for _, promise := range []analysis.Promise{analysis.Settle, analysis.SteadyState} {
			s, design := designed(t, name, promise)
			run, err := s.Plan(t.Context(), simulate.Options{Steps: new(int64(300)), Seed: 5})
			if err != nil {
				t.Fatal(err)
			}
			commands, arrived, before := 0, true, ""
			err = run.Trace(t.Context(), s.Probes).Run(func(time int64, values []int64) error {
				var v, y []int64
				var outputs []string
				command, waived := "", make(map[string]bool)
				for i, probe := range s.Probes {
					switch probe.Kind {
					case wave.Reference:
						v, command = append(v, values[i]), command+fmt.Sprint(values[i], " ")
					case wave.Waiver:
						waived[probe.Name], command = values[i] == 1, command+fmt.Sprint(values[i], " ")
					case wave.Output:
						y, outputs = append(y, values[i]), append(outputs, probe.Name)
					case wave.Startup:
						if values[i] == 1 && time >= int64(design.StartupSteps) {
							t.Errorf("%s: still starting at t = %d", name, time)
						}
					}
				}
				if command != before {
					if commands++; !arrived {
						t.Errorf("%s: the command changes at t = %d, before the last has arrived", name, time)
					}
				}
				arrived, before = true, command
				for i, output := range outputs {
					arrived = arrived && (waived[output] || y[i] == v[i])
				}
				return nil
			})
			if faults := run.Faults(); err != nil || faults != nil || commands < 20 {
				t.Errorf("%s: %d commands, the faults %q and the error %v", name, commands, faults, err)
			}
		}
	}
}

// With no bound on the wait, a command lasts until the output has rested at it.
func TestRandomReferencesWaitForChance(t *testing.T) {
	const model = "input U\nrandom Arrives with 0.1\nX' = Arrives ? U : X\noutput X"
	file, err := parser.Parse("door.bcn", []byte(model), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	design, err := analysis.Decouple(t.Context(), net, analysis.DecoupleOptions{Promise: analysis.SteadyState})
	if err != nil || !design.Decouplable {
		t.Fatalf("there is no feedback: %v", err)
	}
	s := simulate.Closed(sealed.Open(design.Controller))
	run, err := s.Plan(t.Context(), simulate.Options{Steps: new(int64(400))})
	if err != nil {
		t.Fatal(err)
	}
	var command, rested, changes int64
	err = run.Trace(t.Context(), s.Probes).Run(func(time int64, values []int64) error {
		v, y := values[0], values[len(values)-1]
		if time > 0 && v != command {
			if changes++; rested < 2 {
				t.Errorf("the reference changes at t = %d, before the output has rested at it", time)
			}
		}
		if command, rested = v, rested+1; y != v {
			rested = 0
		}
		return nil
	})
	if err != nil || changes < 5 {
		t.Errorf("the reference changed %d times (error: %v)", changes, err)
	}
}
