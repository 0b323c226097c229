package codegen_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bcnc/codegen"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
	"bcnc/internal/testkit/cases"
)

// writeC writes k.h and k_test.c, and returns the header.
func (w workshop) writeC(f *plant.Feedback, form codegen.Form) string {
	opts := codegen.Options{Name: "k", Form: form}
	header, _ := cSource(w, f, opts)
	var test strings.Builder
	if err := codegen.CTest(&test, controller(f), opts); err != nil {
		w.Fatal(err)
	}
	w.write("k.h", header)
	w.write("k_test.c", test.String())
	return header
}

// flipEntry returns source with the lowest bit of a table's first byte flipped.
func flipEntry(t *testing.T, source string) string {
	at := regexp.MustCompile(`\{\n\s+0x(..),`).FindStringSubmatchIndex(source)
	if at == nil {
		t.Fatalf("there is no table in:\n%s", source)
	}
	entry, _ := strconv.ParseUint(source[at[2]:at[3]], 16, 8)
	return fmt.Sprintf("%s%02x%s", source[:at[2]], entry^1, source[at[3]:])
}

// selfTested returns controllers that between them use each part of the tests.
func selfTested(t *testing.T) []*plant.Feedback {
	var long strings.Builder
	for i := range 70 {
		fmt.Fprintf(&long, "X%d' = U%[1]d ^ (X%d & !X%d)\noutput X%[1]d\n", i, (i+1)%70, (i+9)%70)
	}
	named := example(t, "tanks")
	hostile := awkward(rand.New(rand.NewPCG(1, 1))).Plant
	named.Plant.Source, named.Plant.States, named.Plant.Inputs, named.Plant.Outputs = hostile.Source, hostile.States[8:11], hostile.States[2:4], hostile.States[24:26]
	return []*plant.Feedback{
		example(t, "bridge"), example(t, "conveyor"), named,
		designed(t, compiled(t, "long.bcn", []byte(long.String()))),
		designed(t, compiled(t, "weak.bcn", []byte("A' = A & U; B' = B; Y = A; Z = B")), "--definition", "weak"),
	}
}

// narrowWorld allows almost no draw: one button of twenty, one of the 2^12 vectors
// of references, and one initial state.
const narrowWorld = `input U[12]
external Button[20], Speed: -2..2
disturbance Gust: 0..4
state X[12], Pressed: 0..20, Push: -2..6, Last
for i in 0..11 { X[i]' = U[i]; Y[i] = X[i]; initial X[i] }
Pressed' = sum(i in 0..19: Button[i]); Push' = Speed + Gust; Last' = Button[0]
assume sum(i in 0..19: Button[i]) == 1
assume !(Last & Button[0]) & Speed + Gust <= 3
request all(i in 0..11: Y[i])
initial Pressed == 1 & Push == 0
waive Y[0] when Button[3]
require Pressed == 1 & Push <= 3`

// safetyGame has no output, and so no reference.
const safetyGame = "input Brake; external Near; Moving' = !Brake; initial !Moving; require !(Near & !Brake)"

// inRealWorlds returns controllers under each promise, with every kind of statement.
func inRealWorlds(t *testing.T) []*plant.Feedback {
	all := []*plant.Feedback{
		example(t, "plants/trim", "--settle"), example(t, "plants/relays", "--steady-state"),
		designed(t, compiled(t, "narrow.bcn", []byte(narrowWorld)), "--settle"),
		designed(t, compiled(t, "game.bcn", []byte(safetyGame))),
	}
	for _, name := range realPlants {
		all = append(all, example(t, name))
	}
	return all
}

// writeCTests writes all.c, a program that runs the generated test of each feedback
// against the header that edit makes of its own, and prints a line for each.
func (w workshop) writeCTests(feedbacks []*plant.Feedback, edit func(i int, header string) string) {
	w.writeCTestsIn(func(i int) codegen.Form { return codegen.Form(i % 2 * int(codegen.Logic)) }, feedbacks, edit)
}

func (w workshop) writeCTestsIn(form func(i int) codegen.Form, feedbacks []*plant.Feedback, edit func(i int, header string) string) {
	var text, calls strings.Builder
	for i, f := range feedbacks {
		opts := codegen.Options{Name: fmt.Sprint("k", i), Form: form(i)}
		header, _ := cSource(w, f, opts)
		if edit != nil {
			header = edit(i, header)
		}
		w.write(opts.Name+".h", header)
		fmt.Fprintf(&text, "#define K%d_TEST_NO_MAIN\n", i)
		if err := codegen.CTest(&text, controller(f), opts); err != nil {
			w.Fatal(err)
		}
		fmt.Fprintf(&calls, "show(k%d_test());\n", i)
	}
	w.write("all.c", text.String()+`#include <stdio.h>
static void show(const char *fault) { puts(fault ? fault : "ok"); }
int main(void) {`+calls.String()+"return 0; }\n")
}

func (w workshop) runCTests(flags ...string) []string {
	w.run(hostC, flags, words("-O0 -o all all.c"))
	return strings.Split(strings.TrimSuffix(w.run(words("./all")), "\n"), "\n")
}

func (w workshop) wantAllOK(feedbacks []*plant.Feedback, flags ...string) {
	w.Helper()
	for i, got := range w.runCTests(flags...) {
		if got != "ok" {
			w.Errorf("%s under promise %d: %s", feedbacks[i].Plant.Source, feedbacks[i].Promise, got)
		}
	}
}

func TestGeneratedCTests(t *testing.T) {
	t.Parallel()
	w, feedbacks := newWorkshop(t), append(selfTested(t), inRealWorlds(t)...)
	w.writeCTests(feedbacks, nil)
	for _, compiler := range [][]string{hostCpp, atmega, atmegaClang} {
		w.run(compiler, strict, words("-fsyntax-only all.c"))
	}
	w.wantAllOK(feedbacks, slices.Concat(strict, sanitizers)...)

	w.writeC(example(t, "example2"), codegen.Table)
	w.run(hostC, strict, words("-o test k_test.c"))
	if got := w.run(words("./test")); got != "k: ok\n" {
		t.Errorf("the test prints %q", got)
	}
	w.write("k.h", flipEntry(t, w.writeC(example(t, "example2"), codegen.Table)))
	w.run(hostC, words("-o test k_test.c"))
	if out, err := w.command("./test").Output(); err == nil || string(out) != "k: FAIL: an output does not follow its reference\n" {
		t.Errorf("a flipped entry gives %q and the error %v", out, err)
	}
}

// listed returns the feedback of every nth yes in a list of cases.
func listed(t *testing.T, list string, nth int) (feedbacks []*plant.Feedback) {
	yeses := 0
	for line, c := range cases.Models(t, list) {
		for _, a := range c.Decouple {
			if !a.Decouplable {
				continue
			}
			if yeses++; yeses%nth == 0 {
				feedbacks = append(feedbacks, designed(t, compiled(t, fmt.Sprintf("%s%d.bcn", list, line+1), []byte(c.Model)), a.Flags...))
			}
		}
	}
	return feedbacks
}

func TestListedPlantsPassTheirGeneratedTests(t *testing.T) {
	t.Parallel()
	w, feedbacks := newWorkshop(t), append(listed(t, "outside", 47), listed(t, "integers", 37)...)
	w.writeCTests(feedbacks, nil)
	w.wantAllOK(feedbacks, strict...)
}

// A wrongdoing is a change to an example's feedback, or to its header, and the
// fault that the generated test must then find.
type wrongdoing struct {
	fault, example string
	spoil          func(f *plant.Feedback)
	old, new       string
}

func (wrong wrongdoing) feedback(t *testing.T) *plant.Feedback {
	f := example(t, words(wrong.example)[0], words(wrong.example)[1:]...)
	if wrong.spoil != nil {
		wrong.spoil(f)
	}
	return f
}

var wrongdoings = []wrongdoing{
	{fault: "an output does not follow its reference", example: "plants/hvac", spoil: func(f *plant.Feedback) { f.K[1], f.K[2] = f.K[2], f.K[1] }},
	{fault: "an output does not follow its reference", example: "plants/hvac", spoil: func(f *plant.Feedback) { f.Plant.Waived[3] = circuit.False }},
	{fault: "an output does not follow its reference", example: "conveyor", spoil: func(f *plant.Feedback) { f.Delays[0]-- }},
	{fault: "a requirement is broken", example: "bridge", spoil: func(f *plant.Feedback) { f.K[0], f.K[1] = circuit.True, circuit.True }},
	{fault: "the plant is out of the region", example: "bridge", spoil: func(f *plant.Feedback) { f.Plant.Next[3] = circuit.False }},
	{fault: "the plant is not ready in time", example: "plants/trim", spoil: func(f *plant.Feedback) {
		f.K[1] = f.Plant.Circuit.And(f.K[1], f.Plant.X[0]) // the brake is kept on, but never put on
	}},
	{fault: "an output has not settled in time", example: "plants/relays", spoil: func(f *plant.Feedback) { f.SettleSteps-- }},
	{fault: "an output has not settled in time", example: "plants/levels", spoil: func(f *plant.Feedback) { f.SettleSteps-- }},
	{fault: "an output that has arrived moves away", example: "plants/power --steady-state", spoil: func(f *plant.Feedback) { f.Promise = promise.Settle }},
	{fault: "in_region is wrong", example: "plants/hvac", old: "return in[0];", new: "return in[0] | 1;"},
	{fault: "ready is wrong", example: "plants/trim", old: "return is[0];", new: "return is[0] | 1;"},
	{fault: "update is wrong", example: "plants/relays", old: "next[0] = (uint8_t)(", new: "next[0] = (uint8_t)(1u | "},
}

func TestGeneratedCTestFindsFaults(t *testing.T) {
	t.Parallel()
	var feedbacks []*plant.Feedback
	for _, wrong := range wrongdoings {
		feedbacks = append(feedbacks, wrong.feedback(t))
	}
	w := newWorkshop(t)
	w.writeCTests(feedbacks, func(i int, header string) string {
		return strings.Replace(header, wrongdoings[i].old, wrongdoings[i].new, 1)
	})
	for i, got := range w.runCTests() {
		if wrong := wrongdoings[i]; got != wrong.fault {
			t.Errorf("wrongdoing %d, to %s, gives %q, want %q", i, wrong.example, got, wrong.fault)
		}
	}
}

// The generated Go tests also check that the controller allocates nothing.
func TestGeneratedGoTests(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	w.write("go.mod", "module generated\n\ngo 1.18\n")
	var all strings.Builder
	add := func(name string, f *plant.Feedback, edit func(string) string) {
		var test strings.Builder
		if err := codegen.GoTest(&test, controller(f), codegen.Options{Package: "k"}); err != nil {
			t.Fatal(err)
		}
		source := goSource(t, f, codegen.Options{Package: "k"})
		checkFormatted(t, test.String())
		checkFormatted(t, source)
		if name == "" { // as it is, to show that it needs no edit
			w.write("k.go", source)
			w.write("k_test.go", test.String())
			return
		}
		_, declarations, _ := strings.Cut(edit(source), "\npackage k\n")
		_, tests, _ := strings.Cut(test.String(), "\"testing\"\n)\n")
		renamed := strings.ReplaceAll(topLevel.ReplaceAllString(declarations+tests, "k"+name+"$0"), "func Test", "func Test"+name)
		all.WriteString(strings.NewReplacer("k"+name+"bcnc_rand.", "rand.", "k"+name+"bcnc_testing.", "testing.").Replace(renamed))
	}
	add("", example(t, "plants/relays"), nil)
	for i, f := range append(selfTested(t), inRealWorlds(t)...) {
		add(fmt.Sprint("Good", i), f, strings.Clone)
	}
	want := map[string]string{"Flipped": "does not follow its reference"}
	add("Flipped", example(t, "example2"), func(source string) string { return flipEntry(t, source) })
	for i, wrong := range wrongdoings {
		if name := fmt.Sprint("Wrong", i); wrong.spoil != nil {
			add(name, wrong.feedback(t), strings.Clone)
			want[name] = wrong.fault
		}
	}
	w.write("all_test.go", "package k\n\nimport (\"math/rand\"; \"testing\")\n"+all.String())

	out, _ := w.command(words("go test -vet=all -gcflags=-N .")...).CombinedOutput()
	failures := regexp.MustCompile(`--- FAIL: Test(\w*)Control\w+ .*\n(.*)`).FindAllStringSubmatch(string(out), -1)
	found := 0
	for _, failure := range failures {
		switch fault, wrong := want[failure[1]]; {
		case wrong && strings.Contains(failure[2], "an evaluated step"): // which may fail as well
		case wrong && strings.Contains(failure[2], fault):
			found++
		default:
			t.Errorf("%s, want the fault %q", failure[0], fault)
		}
	}
	if found != len(want) {
		t.Errorf("%d tests fail, want %d:\n%s", found, len(want), out)
	}
}
