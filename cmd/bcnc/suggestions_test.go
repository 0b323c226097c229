package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/testenv"
)

// bcncIn runs bcnc in a folder, and returns what it prints and whether that is a yes.
func bcncIn(t *testing.T, dir string, args ...string) (output string, yes bool) {
	t.Helper()
	command := exec.Command("bcnc", args...)
	command.Dir = dir
	printed, err := command.Output()
	if status, _ := statusOf(err); err != nil && status != 1 {
		t.Fatalf("bcnc %q: %v", args, err)
	}
	return string(printed), err == nil
}

// followSuggestions does all that the report on a model suggests, as a user would, and
// returns how many suggestions there were.
func followSuggestions(t *testing.T, name, model string, flags []string) int {
	t.Helper()
	dir := t.TempDir()
	write := func(text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write(model)
	report, worked := bcncIn(t, dir, append([]string{"decouple", name}, flags...)...)
	suggestions := regexp.MustCompile(`(?m)(?:((?:^  \w+ .*\n)+)With that added.*\n)?^  bcnc (decouple .*)`).FindAllStringSubmatch(report, -1)
	for _, s := range suggestions {
		lines, command := s[1], shellWords(s[2])[0]
		write(model + "\n" + lines)
		printed, yes := bcncIn(t, dir, append(command, "--json")...)
		var answer, atRest struct {
			Inputs  []string
			Steered *int
			Region  string `json:"region_states"`
		}
		if err := json.Unmarshal([]byte(printed), &answer); err != nil || !yes {
			t.Errorf("%q gets no yes, after:\n%s", s[0], report)
			continue
		}
		if worked { // the suggestion is that of a note, and must end it
			if again, _ := bcncIn(t, dir, command...); strings.Contains(again, "Note:") || !regexp.MustCompile(`(?m)^  \S+ = [^0]`).MatchString(again) {
				t.Errorf("%q gives:\n%s", s[0], again)
			}
			continue
		}
		idle := regexp.MustCompile(`(?m)^  assume !?\S+$`).MatchString(lines) // a signal never acts
		if answer.Steered != nil {
			idle = *answer.Steered == 0
		} else if !idle {
			// The controller has nothing to do if the yes stands with every input off. A
			// requirement implies a region, unless every state is an initial one.
			command = append(command, "--require", "!("+strings.Join(append(answer.Inputs, "0"), " | ")+")")
			onRegion := slices.Contains(command, "--region")
			if !onRegion {
				command = append(command, "--initial", "1")
			}
			printed, yes = bcncIn(t, dir, append(command, "--json")...)
			idle = json.Unmarshal([]byte(printed), &atRest) != nil || yes && (!onRegion || atRest.Region == answer.Region)
		}
		if idle {
			t.Errorf("%q leaves the controller nothing to do, after:\n%s", s[0], report)
		}
	}
	return len(suggestions)
}

func TestSuggestionsForMachinesDoTheJob(t *testing.T) {
	preference := regexp.MustCompile(`(?m)^\s*(prefer|minimize|maximize) .*`)
	for _, folder := range []string{"testdata/machines", cases.Folder + "/plants"} {
		examples, err := cases.Examples(filepath.Join(testenv.Root(t), folder))
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range examples {
			t.Run(e.Name, func(t *testing.T) {
				t.Parallel()
				// Each gets a no, or a controller that its owner would not want.
				if followSuggestions(t, e.Name+".bcn", preference.ReplaceAllString(e.Text, ""), nil) == 0 {
					t.Error("nothing is suggested")
				}
			})
		}
	}
}

func TestSuggestionsForPublishedModelsDoTheJob(t *testing.T) {
	folder, every := testenv.Shared(t, "models/bbm"), 23
	if testenv.Thorough() {
		every = 3
	}
	tasks, err := cases.Read[cases.Task](filepath.Join(testenv.Root(t), cases.Folder, "bbm.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	noes, suggestions := 0, 0
	for i, task := range tasks {
		if i%every != 0 || task.Undecided || task.Decouplable {
			continue
		}
		model, err := os.ReadFile(task.Path(folder))
		if err != nil {
			t.Fatal(err)
		}
		noes++
		suggestions += followSuggestions(t, task.Model+".bnet", string(model), task.Arguments())
	}
	if 2*suggestions < noes {
		t.Errorf("%d noes got only %d suggestions", noes, suggestions)
	}
}
