package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/testenv"
)

// This file plants one-line bugs in a copy of bcnc, and requires that a user's own run
// catches each. One build holds them all, and $PLANTED says which is on.

// A patch puts a line after the one place in a file that has some text. In that line, ON
// stands for the bug being on.
type patch struct{ bug, file, after, line string }

var patches = []patch{
	{"weakened promise", "analysis/internal/design/design.go", "asked promise.Spec) *Designer {", `if ON { asked.Kind = promise.SteadyState }`},
	{"unasked region", "analysis/internal/design/design.go", "asked promise.Spec) *Designer {", `if ON { asked.Region = true }`},
	{"dropped requirement", "analysis/internal/workspace/workspace.go", "budget *limit.Budget) *Workspace {", `if ON { p.Require = nil }`},
	{"lower bound", "analysis/internal/decide/decide.go", "verdictOnly bool) *Verdict {", `if ON { f.SettleSteps-- }`},
	{"miscounted region", "analysis/internal/engine/set.go", "variables int) *big.Int {", `if ON { variables++ }`},
	{"lost negation", "internal/emit/infix/infix.go", "leafName func(circuit.Lit) string) *Printer {", `if ON && syntax.Not == "!" { syntax.Not = "" }`},
	{"lost negation in code", "internal/emit/infix/infix.go", "leafName func(circuit.Lit) string) *Printer {", `if ON && syntax.Not != "!" { syntax.Not = "" }`},
	{"wrong comparison", "internal/emit/printer/predicate.go", "relation := func(operator string, bound int64) string {", `if ON { bound++ }`},
	{"wrong bound in a cover", "internal/emit/lift/phrase.go", "compare(op syntax.Op, bound int64) *expr.Expr {", `if ON { bound++ }`},
	{"lost negation in structs", "codegen/internal/structs/expression.go", "condition(e *expr.Expr) string {", `if ON && e.Op == syntax.Not { e = e.Args[0] }`},
	{"simplifier", "internal/emit/simplify/simplify.go", "best := slices.Clone(roots)",
		`if ON { rare := circuit.True; for i, n := range k.Leaves { rare = c.And(rare, image[n].NotIf(i%5 == 0)) }; best[0] = c.Xor(best[0], rare); roots[0] = best[0] }`},
	{"table", "codegen/table.go", "t.data = make([]byte, int(t.bytes()))", `if ON { defer func() { t.data[len(t.data)-1] ^= 1 }() }`},
	{"shift", "codegen/function.go", "source string, from, to int) []move {", `if ON && to == 7 { to-- }`},
	{"packing", "codegen/vector.go", "func (v *vector) describeInteger() {", `if ON && v.Bytes > 1 { defer func() { v.Unpack = v.Unpack[:len(v.Unpack)-1] + " >> 1)" }() }`},
	{"graph", "internal/emit/aig/aig.go", "and := func(a, b aiger.Lit) aiger.Lit {", `if ON && len(made) == 1 { a = a.Not() }`},
	{"for all", "analysis/internal/game/force.go", "answered := a.AndExists(bdd.Ref(duty), moves, a.inputs)", `if ON { answered = a.ForAll(a.And(bdd.Ref(duty), moves), a.inputs) }`},
	{"for all", "analysis/internal/game/force.go", "duty, target bdd.Ref) bdd.Ref {", `if ON { return a.Surely(step.Apply(target)) }`},
	{"for all", "analysis/internal/game/stepper.go", "answered := s.AndExists(duty, s.steerable(s.step, duty, rest), s.inputs)", `if ON { answered = s.ForAll(s.And(duty, s.Surely(s.step.Apply(rest))), s.inputs) }`},
	// This sends even the plants that need no game through one.
	{"for all", "analysis/internal/design/track.go", "tryEverywhere() (f *plant.Feedback, missed bool) {", `if ON { return nil, false }`},
}

// plantedSources returns the text of each file that has a patch, by its path.
func plantedSources(t *testing.T) map[string]string {
	sources := map[string]string{}
	for _, p := range patches {
		path := filepath.Join(testenv.Root(t), p.file)
		if sources[path] == "" {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatalf("%v; move the bug %q with its code", err, p.bug)
			}
			sources[path] = strings.Replace(string(text), "\nimport ", "\nimport plantedOS \"os\"\nimport ", 1)
		}
		if count := strings.Count(sources[path], p.after); count != 1 {
			t.Fatalf("%s has %q %d times, not once; move the bug %q with that code", p.file, p.after, count, p.bug)
		}
		line := strings.Replace(p.line, "ON", fmt.Sprintf(`plantedOS.Getenv("PLANTED") == %q`, p.bug), 1)
		sources[path] = strings.Replace(sources[path], p.after, p.after+"\n"+line+"\n", 1)
	}
	return sources
}

// buildPlanted returns the path of bcnc with those sources in place of its own.
func buildPlanted(t *testing.T, sources map[string]string) string {
	dir := t.TempDir()
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	write := func(data []byte) string {
		path := filepath.Join(dir, fmt.Sprint(len(overlay.Replace)))
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for path, text := range sources {
		overlay.Replace[path] = write([]byte(text))
	}
	list, _ := json.Marshal(overlay)
	program := filepath.Join(dir, "bcnc.exe")
	if out, err := exec.CommandContext(t.Context(), testenv.Program(t, "go"), "build", "-overlay", write(list), "-ldflags=-s -w", "-o", program, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v:\n%s", err, out)
	}
	return program
}

func TestPlantedBugsAreCaught(t *testing.T) {
	sources := plantedSources(t) // so that a plain run, too, tells of a patch that has lost its place
	if !testenv.Thorough() {
		t.Skip("the patches apply, but to try them compiles most of bcnc again, which needs CI=true")
	}
	program, testdata := buildPlanted(t, sources), filepath.Join(testenv.Root(t), "testdata")
	// run returns the exit status of a design, and checks that only a yes leaves a file.
	// The file "-" stands for none: only JSON is written.
	run := func(t *testing.T, bug, file string, args ...string) (int, string) {
		args = slices.Concat([]string{"decouple"}, args, []string{"--json", "--timeout", "1m"})
		if file != "-" {
			args = append(args, "-o", file)
		}
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir, command.Env = t.TempDir(), append(os.Environ(), "PLANTED="+bug)
		out, _ := command.CombinedOutput()
		status := command.ProcessState.ExitCode()
		if files, _ := os.ReadDir(command.Dir); (len(files) > 0) != (status == exitYes && file != "-") {
			t.Errorf("exit status %d, and %d files", status, len(files))
		}
		return status, string(out)
	}

	// The first input of this plant reads 40 states, so samples would miss a fault at one of them.
	wide := filepath.Join(t.TempDir(), "wide.bcn")
	model := "input U[8]; state X[8], Z[40]; output X\nfor i in 0..39 { Z[i]' = Z[i] }\n" +
		"X[0]' = U[0] ^ any(i in 0..12: (Z[3*i] & Z[3*i+1]) | (Z[3*i] & Z[3*i+2])) ^ Z[39]\nfor i in 1..7 { X[i]' = U[i] ^ (Z[i] & !Z[i+1]) }\n"
	if err := os.WriteFile(wide, []byte(model), 0o666); err != nil {
		t.Fatal(err)
	}
	in := func(name string) string { return filepath.Join(testdata, name) }
	const differs = "differs from what was verified"
	for _, c := range []struct {
		bug, model, flags, files string
		right                    int // the exit status without the bug
		message                  string
	}{
		{"weakened promise", in("machines/mixer.bcn"), "--settle", "k.h", exitNo, "not the one that was asked for"},
		{"unasked region", in("tanks.bcn"), "", "k.h", exitNo, "none was asked for"},
		{"dropped requirement", in("plants/hvac.bcn"), "--delay", "k.h", exitYes, "a requirement is broken"},
		{"lower bound", in("plants/tanks.bcn"), "--settle", "k.h", exitYes, "longer to settle"},
		{"miscounted region", in("plants/hvac.bcn"), "--delay --region", "k.h", exitYes, "number of states"},
		{"lost negation", in("example2.bcn"), "", "- k.h k.bcn k.aig k.html", exitYes, differs},
		{"lost negation in code", wide, "--form logic", "k.h k.go k.v", exitYes, differs},
		{"wrong comparison", in("plants/levels.bcn"), "--settle", "k.h k.bcn", exitYes, differs},
		{"wrong bound in a cover", in("machines/sump.bcn"), "", "- k.h", exitYes, differs},
		{"lost negation in structs", in("plants/hvac.bcn"), "--delay --form structs", "k.h k.go", exitYes, differs},
		{"simplifier", wide, "", "- k.h k.go k.v k.aig k.bcn", exitYes, differs},
		{"table", in("example2.bcn"), "", "k.h k.go", exitYes, differs},
		{"shift", wide, "", "k.h k.go", exitYes, "generated"},
		{"packing", wide, "", "k.h", exitYes, differs},
		{"graph", wide, "", "k.aig k.aag", exitYes, differs},
	} {
		t.Run(c.bug, func(t *testing.T) {
			args := append([]string{c.model}, strings.Fields(c.flags)...)
			for file := range strings.FieldsSeq(c.files) {
				if status, out := run(t, "", file, args...); status != c.right {
					t.Fatalf("without the bug, the exit status for %s is %d:\n%s", file, status, out)
				}
				if status, out := run(t, c.bug, file, args...); status != exitFault || !strings.Contains(out, c.message) {
					t.Errorf("the exit status for %s is %d:\n%s", file, status, out)
				}
			}
		})
	}

	for _, folder := range []string{"plants", "machines"} {
		examples, err := cases.Examples(in(folder))
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range examples {
			t.Run("for all/"+e.Name, func(t *testing.T) {
				args := append([]string{e.Path}, e.Flags...)
				if right, _ := run(t, "", "-", args...); right == exitNo {
					return // no bug can make this no a wrong one
				}
				if status, out := run(t, "for all", "k.h", args...); status != exitFault || !strings.Contains(out, "the no failed its check") {
					t.Errorf("the exit status is %d:\n%.300s", status, out)
				}
			})
		}
	}
}
