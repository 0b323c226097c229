// Package cases reads the lists in testdata/cases: plants and tasks with known
// answers, for tests and benchmarks.
package cases

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bcnc/compile"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
)

// Folder is where the lists lie, from the root of the repository.
const Folder = "testdata/cases"

// A Small is a model in .bcn text with its answers under each set of flags.
type Small struct {
	Model    string
	Plant    string // the file under plants/ that Model was read from, if any
	Decouple []Answer
	Check    map[string]bool // the verdict of "bcnc check", by definition
}

// A Task is a design problem, or a search for actuators, on a published model.
type Task struct {
	Model   string // the name of its .bnet file, without the extension
	States  int
	Outputs []string

	Answer
	Undecided   bool // the answer is not known
	BruteForced bool `json:"brute_forced"`

	// Sets answers a search for actuators. The baseline found them in BaselineRuns
	// runs, one for each candidate set.
	Sets            [][]string
	BaselineRuns    int     `json:"baseline_runs"`
	BaselineSeconds float64 `json:"baseline_seconds"`
	Published       bool    // the sets are those of a published study
}

// Arguments returns the task's command line, after the command and the model.
func (t Task) Arguments() []string {
	return append([]string{"--outputs", strings.Join(t.Outputs, ",")}, t.Flags...)
}

func (t Task) String() string { return t.Model + " " + strings.Join(t.Arguments(), " ") }

// Sorted spells sets of actuators, so that lists of the same sets are equal.
func Sorted(sets [][]string) (spelt []string) {
	for _, set := range sets {
		spelt = append(spelt, strings.Join(slices.Sorted(slices.Values(set)), " "))
	}
	return slices.Sorted(slices.Values(spelt))
}

// Path returns the task's model in a folder of published models.
func (t Task) Path(models string) string { return filepath.Join(models, t.Model+".bnet") }

// Network compiles the task's model under its flags.
func (t Task) Network(models string) (*compile.Network, error) {
	file, err := parser.ParseFile(t.Path(models), parser.Options{})
	if err != nil {
		return nil, err
	}
	return compile.Compile(file, Flags(t.Arguments()).Compile())
}

// Models returns the entries of the list "small", "outside", "integers" or "plants".
func Models(t testing.TB, list string) []Small {
	t.Helper()
	models := mustRead[Small](t, list)
	for i, m := range models {
		if m.Plant != "" {
			text, err := os.ReadFile(filepath.Join(testenv.Root(t), Folder, "plants", m.Plant))
			if err != nil {
				t.Fatal(err)
			}
			models[i].Model = string(text)
		}
	}
	return models
}

// Tasks returns the entries of the list "bbm", "bbm-settle", "actuators" or "doses", and
// the folder of their models. It skips the test if that folder is absent.
func Tasks(t testing.TB, list string) (tasks []Task, models string) {
	t.Helper()
	return mustRead[Task](t, list), testenv.Shared(t, "models/bbm")
}

func mustRead[T Task | Small](t testing.TB, list string) []T {
	t.Helper()
	entries, err := Read[T](filepath.Join(testenv.Root(t), Folder, list+".jsonl"))
	if err != nil || len(entries) == 0 {
		t.Fatalf("no cases in the list %q: %v", list, err)
	}
	return entries
}

// Read returns the entries of a file that has one JSON object a line. An unknown
// key is an error, lest a part of an answer go unchecked.
func Read[T Task | Small](path string) ([]T, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	decoder := json.NewDecoder(file)
	decoder.DisallowUnknownFields()
	var entries []T
	for {
		var entry T
		if err := decoder.Decode(&entry); errors.Is(err, io.EOF) {
			return entries, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: entry %d: %w", path, len(entries)+1, err)
		}
		entries = append(entries, entry)
	}
}
