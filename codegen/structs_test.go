package codegen_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
)

// shipped designs the examples of a folder in testdata that have a controller, under the
// flags in their opening comments. With names, it designs only those.
func shipped(t testing.TB, folder string, names ...string) (all []*plant.Feedback) {
	t.Helper()
	examples, err := cases.Examples("../testdata/" + folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range examples {
		if len(names) == 0 || slices.Contains(names, strings.TrimSuffix(e.Name, ".bcn")) {
			all = append(all, designedWith(t, e.Path, e.Text, nil, e.Flags...))
		}
	}
	return all
}

// designedWith is designed, for flags that also change the model, and other values of its consts.
func designedWith(t testing.TB, name, text string, consts map[string]int64, flags ...string) *plant.Feedback {
	t.Helper()
	file, err := parser.Parse(name, []byte(text), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	opts := cases.Flags(flags).Compile()
	opts.Const = consts
	net, err := compile.Compile(file, opts)
	if err != nil {
		t.Fatal(err)
	}
	return designed(t, net, flags...)
}

// machine designs one of testdata/machines, at 100 ticks a second if it has a const for that.
func machine(t testing.TB, name string, flags ...string) *plant.Feedback {
	text, consts := string(contents(t, "../testdata/machines/"+name+".bcn")), map[string]int64(nil)
	if strings.Contains(text, "const TPS") {
		consts = map[string]int64{"TPS": 100}
	}
	return designedWith(t, name+".bcn", text, consts, flags...)
}

// Each of these has something that code for a small part can get wrong.
var trickyModels = []struct{ flags, text string }{
	// Arithmetic past 16 and 32 bits, and quotients of negative numbers.
	{"", `input U; external A: -300..300, B: 0..300, C: 0..65535
memory Product: -90000..90000, Third: -100..100, Rest: 0..6, Huge: 0..4294967295, Small: -128..127, Slow: 0..65535
Product' = A * B; Third' = (A - U) / 3; Rest' = A % 7; Huge' = Huge + C; Small' = Small - U; Slow' = Slow + 1
X' = U; output X`},
	// Memory that trades places, shifts along a row, and fills a grid.
	{"", `input U; external In: 0..9; memory P, Q, Row[5]: 0..9, Grid[2][3]: -4..4, Most: 0..9
P' = Q ^ U; Q' = P; Most' = max(Most, In); X' = U; output X
for i in 0..4 { Row[i]' = i == 0 ? In : Row[i-1] }
for i in 0..1 { for j in 0..2 { Grid[i][j]' = U ? Grid[i][j] + 1 : -i - j } }`},
	// Names that C, C++, Go, Arduino or the generated code has taken.
	{"", `const OK = 5; input int, "Ca2+"; external HIGH, _x, next: 0..OK, K_OK; memory class, Step, step, PB0: 0..OK
let m = HIGH & _x; let was = next > 2 | K_OK; let found = m ^ was
class' = found; Step' = class; step' = Step; PB0' = PB0 + found
"B0"' = int ^ found; range' = "Ca2+"; output "B0", range`},
	// An integer input, with a range that leaves out 0, and a wide one.
	{"--region", `input Push: 2..5, Set: -500..500; external Drift: -20..20; state Level: 2..5, Speed: -400..400
Level' = Push; Speed' = Set + Drift; output Level, Speed`},
	// Disturbances that are tried one by one, in a row of like parts, and one too wide for that.
	{"--settle", `input Fill[4]; disturbance Leak[4], Gust: 0..999; state Level[4]: 0..3, Wind: 0..1010, Last: 0..3
for i in 0..3 { let gain[i] = 2 * Fill[i] - 1 + (Fill[i] & Leak[i]); Level[i]' = Level[i] + gain[i]; Full[i] = Level[i] == 3 }
Wind' = Gust + Last; Last' = Level[0]; assume Gust >= Last`},
	// A rule that only gates can say, and no input at all.
	{"", "input U; memory M; X' = U ^ M; M' = δ2[2 1 1 1](X, U); output X"},
	{"", "external E; memory M; M' = E; assume !(M & E); require !(M & E)"},
	// Chance.
	{"--settle", `input Go; random Slip with 0.9, Kick: 0..2 with 0.001, 0.009, 0.99; state At: 0..9, Seen: 0..2
At' = At + (Slip ? 0 : 2 * Go - 1); Seen' = Kick; Far = At == 9`},
	{"--steady-state --async", "input U; A' = U; B' = A; C' = B & A; output C"},
	// A requirement that reads a reference, during the start-up too.
	{"--settle", `input Heat, Vent, Arm; state Armed, Temp: 0..3; initial !Armed; Armed' = Arm
Temp' = Armed ? Temp + Heat - Vent : Temp; output Temp; require Heat -> Temp < ref(Temp); prefer !Vent`},
	// Disturbances that share a budget, too many to try at run time.
	{"", `input Fill[16]; disturbance Leak[16]; state Level[16]: 0..20; assume sum(i in 0..15: Leak[i]) <= 3
for i in 0..15 { Level[i]' = Level[i] + Fill[i] - Leak[i]; require Level[i] > 0; initial Level[i] == 5 }`},
}

// tricky designs the models at the given places in trickyModels, or else all.
func tricky(t *testing.T, only ...int) (all []*plant.Feedback) {
	for i, model := range trickyModels {
		if only == nil || slices.Contains(only, i) {
			all = append(all, designedWith(t, fmt.Sprint("tricky", i, ".bcn"), model.text, nil, words(model.flags)...))
		}
	}
	return all
}

// structured returns controllers that between them use each part of the structs form.
func structured(t *testing.T) []*plant.Feedback {
	if !testenv.Thorough() {
		return tricky(t, 1, 2, 4, 6, 7, 9)
	}
	return slices.Concat(tricky(t), selfTested(t), inRealWorlds(t), shipped(t, "machines"))
}

func TestStructsPassTheirGeneratedCTests(t *testing.T) {
	t.Parallel()
	w, feedbacks := newWorkshop(t), structured(t)
	w.writeCTestsIn(func(int) codegen.Form { return codegen.Structs }, feedbacks, nil)
	for _, compiler := range [][]string{hostCpp, atmega, atmegaClang} {
		w.run(compiler, strict, words("-fsyntax-only all.c"))
	}
	trials := make([]string, len(feedbacks))
	for i := range trials {
		trials[i] = fmt.Sprintf("-DK%d_TEST_TRIALS=40", i)
	}
	w.wantAllOK(feedbacks, slices.Concat(strict, sanitizers, trials)...)
}

func TestListedPlantsPassAsStructs(t *testing.T) {
	t.Parallel()
	nth := 149
	if testenv.Thorough() {
		nth = 23
	}
	w, feedbacks := newWorkshop(t), append(listed(t, "outside", 3*nth), listed(t, "integers", nth)...)
	w.writeCTestsIn(func(int) codegen.Form { return codegen.Structs }, feedbacks, nil)
	w.wantAllOK(feedbacks, strict...)
}

func TestStructsPassTheirGeneratedGoTests(t *testing.T) {
	t.Parallel()
	w, feedbacks := newWorkshop(t), structured(t)
	w.write("go.mod", "module generated\n\ngo 1.18\n")
	var all strings.Builder
	public := regexp.MustCompile(`\b(bcnc_|(Sensors|References|Inputs|Memory|Status|OK|OutOfRegion|BadRequest|BrokenAssumption|Starting|DEAD|STROKE|GATE|LIFT|REST|HOLD|HOP|DWELL|FLOORS|LEAST|CLEAR|MIX|FILL|WINDOW)\b)`)
	for i, f := range feedbacks {
		opts := codegen.Options{Package: "k", Form: codegen.Structs}
		var test strings.Builder
		if err := codegen.GoTest(&test, controller(f), opts); err != nil {
			t.Fatal(err)
		}
		source := goSource(t, f, opts)
		checkFormatted(t, source)
		checkFormatted(t, test.String())
		// One package builds far sooner than many, so each file gets its own names.
		_, declarations, _ := strings.Cut(source, "\npackage k\n")
		_, tests, _ := strings.Cut(test.String(), "\"testing\"\n)\n")
		k := fmt.Sprint("K", i)
		renamed := regexp.MustCompile(`trial < \d+\+\d+;`).ReplaceAllString(public.ReplaceAllString(declarations+tests, k+"$0"), "trial < 40;")
		all.WriteString(strings.NewReplacer(k+"bcnc_rand.", "rand.", k+"bcnc_testing.", "testing.", "func Test", "func Test"+k).Replace(renamed))
	}
	w.write("all_test.go", "package k\n\nimport (\"math/rand\"; \"testing\")\n"+all.String())
	w.run(words("go test -vet=all -gcflags=-N ."))
}

// Any circuit must come out right, though no words of a model fit it.
func TestArbitraryFeedbacksAreWrittenAsStructs(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 10 {
		f := inTheWorld(random, arbitrary(random, 12, 5, 3, 9, 40), 2)
		if header, size := cSource(t, f, codegen.Options{Form: codegen.Structs}); size.Form != codegen.Structs || !strings.Contains(header, "u->U5 = ") {
			t.Errorf("the form is %v, and the header:\n%s", size, header)
		}
	}
}

func TestStructsReadAsRules(t *testing.T) {
	for _, c := range []struct {
		f    *plant.Feedback
		want []string
	}{
		{machine(t, "door", "--settle"), []string{
			"u->Fwd = !s->Wide && (m->RestR == 0u) && (r->Where == 2u);",
			"if (m->Run < K_STROKE) {\n            m->Run++;",
			"const bool between = !s->Shut && !s->Wide;",
			"uint16_t Run; /* 0..300 */",
		}},
		{machine(t, "sump"), []string{"for (int i = 0; i < 2; i++) {\n        able[i] = !s->Trip[i] && (m->Rest[i] == 0u);", "const bool pumping = "}},
		{machine(t, "lift", "--settle", "--rest"), []string{"(int)s->Height < (((int)r->Served - 1) * (int)K_HOP)"}},
		{designedWith(t, "k.bcn", string(contents(t, "../testdata/machines/compressors.bcn")), map[string]int64{"N": 7, "HOLD": 8}, "--settle"),
			[]string{"{\n    for (int i = 0; i < 7; i++) {\n        bool all = true;\n        for (int j = 0; j < i; j++) {"}},
		{machine(t, "reservoir"), []string{"u->Out = ((int)s->Level + (2 * (int)s->A) + (2 * (int)s->B)) >= 57;"}},
	} {
		header, _ := cSource(t, c.f, codegen.Options{Name: "k", Form: codegen.Structs})
		for _, want := range c.want {
			if !strings.Contains(header, want) {
				t.Errorf("the header lacks %q:\n%s", want, header)
			}
		}
	}
}

// valve has a way to each status.
const valve = `input Drive: -1..1, Gear: 2..3, Arm; external Hot, Load: 0..5; state Jammed, Armed, At: 0..2; memory Warm: 0..3, Last: -1..1
Jammed' = Jammed; Armed' = Arm; At' = Armed & !Jammed ? Drive + 1 : 1; Warm' = Warm + Load; Last' = Drive
output At; request At != 1; assume !(Hot & Load == 0); initial !Jammed & !Armed`

func TestEachStatusIsProvoked(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	w.writeC(designed(t, compiled(t, "valve.bcn", []byte(valve))), codegen.Structs)
	w.write("main.c", `#include "k.h"
#include <stdio.h>
static void step(bool jammed, bool armed, bool hot, uint8_t load, uint8_t at)
{
    const k_sensors s = {jammed, armed, 0, hot, load};
    const k_references r = {at};
    k_inputs u = {1, 3, true};
    k_memory m = {3, 1};
    k_status status;
    k_init(&m);
    status = k_step(&m, &s, &r, &u);
    printf("%d: ", (int)status);
    if (status == K_STARTING) {
        printf("arm %d\n", u.Arm);
    } else {
        printf("%d %d %d, memory %d %d\n", u.Drive, status == K_OK ? 2 : u.Gear, u.Arm, m.Warm, m.Last);
    }
}
int main(void)
{
    step(false, true, false, 1, 0);
    step(true, true, true, 0, 1);
    step(false, true, false, 255, 2);
    step(false, true, true, 0, 1);
    step(false, true, false, 2, 3);
    step(false, false, true, 0, 2);
    step(false, false, false, 0, 2);
    return K_OK != 0 || K_OUT_OF_REGION != 1 || K_BAD_REQUEST != 2 || K_BROKEN_ASSUMPTION != 3;
}
`)
	w.run(hostC, strict, sanitizers, words("-O0 -o main main.c"))
	const want = `0: -1 2 1, memory 1 -1
1: 0 2 0, memory 0 0
1: 0 2 0, memory 3 0
2: 0 2 0, memory 0 0
2: 0 2 0, memory 2 0
3: 0 2 0, memory 0 0
4: arm 1
`
	if got := w.run(words("./main")); got != want {
		t.Errorf("the steps give\n%swant\n%s", got, want)
	}
}

// The door leaves its frame at tick 0, and its run is counted from tick 1. So with a stroke
// of 300 it must have arrived after tick 301.
func TestADeadLimitSwitchIsNoticedInTime(t *testing.T) {
	t.Parallel()
	w, f := newWorkshop(t), machine(t, "door", "--settle")
	for form, program := range map[codegen.Form]string{
		codegen.Structs: `k_memory m;
    k_sensors s = {true, false, false};
    const k_sensors next = {false, false, false};
    const k_references r = {2};
    k_inputs u;
    for (k_init(&m); tick < 999; tick++, s = next) {
        const k_memory before = m;
        if (k_step(&m, &s, &r, &u) != K_OK || !u.Fwd || !k_expected(&before, &s, &u, &next)) break;
    }`,
		codegen.Logic: `uint8_t x[K_STATE_BYTES] = {0}, next[K_STATE_BYTES] = {0}, v[1] = {2}, u[1];
    for (k_set_state_Shut(x, 1); tick < 999; tick++, k_set_state_Shut(x, 0)) {
        k_control(x, v, u);
        if (!k_get_input_Fwd(u) || !k_expected(x, u, next)) break;
        k_update(x, u);
    }`,
	} {
		w.writeC(f, form)
		if got := w.simulate("#include \"k.h\"\n", "int tick = 0;\n    "+program+`printf("%d", tick);`); got != "301" {
			t.Errorf("in form %d the door is given up at tick %s", form, got)
		}
	}
}

// Which numbers are products of A and B is too hard to work out, but Sum shares them and is not.
func TestEntangledDisturbancesLeaveALenientTest(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	f := designed(t, compiled(t, "k.bcn", []byte(`input U; disturbance A: 0..65535, B: 0..65535; state Product: 0..4294967295, Sum: 0..255
Product' = A * B; Sum' = 2 * (A % 8) + U; X' = U; output X`)))
	for form, call := range map[codegen.Form]string{
		codegen.Structs: `const k_memory m = {0};
    const k_sensors s = {0, 0, false}, next = {4294967295u, sum, x};
    const k_inputs u = {true};
    return k_expected(&m, &s, &u, &next);`,
		codegen.Logic: `const uint8_t now[K_STATE_BYTES] = {0}, u[] = {1}, next[] = {255, 255, 255, 255, sum, x};
    return k_expected(now, u, next);`,
	} {
		header, _ := cSource(t, f, codegen.Options{Name: "k", Form: form})
		w.write("k.h", header)
		w.write("main.c", "#include \"k.h\"\n#include <stdio.h>\nstatic int expects(uint8_t sum, uint8_t x)\n{\n    "+call+`
}
int main(void) { return printf("%d %d %d %d", expects(15, 1), expects(14, 1), expects(17, 1), expects(15, 0)) < 0; }
`)
		w.run(hostC, strict, words("-o main main.c"))
		if got := w.run(words("./main")); got != "1 0 0 0" || !strings.Contains(header, "work out exactly: Product, Sum. */") {
			t.Errorf("the steps give %q, with the header:\n%s", got, header)
		}
	}
}

func TestAnEntangledAssumptionLeavesALenientStep(t *testing.T) {
	f := idle(t, "input U; external E: 0..4294967295; disturbance A: 0..65535, B: 0..65535; X' = U; output X; assume A * B == E")
	header, _ := cSource(t, f, codegen.Options{Form: codegen.Structs})
	if strings.Count(header, "exactly: the assumptions. */") != 2 {
		t.Errorf("the step and its test do not both say that they are lenient:\n%s", header)
	}
}

func TestDisturbancesOnOneBudgetAreCheckedExactly(t *testing.T) {
	if header, _ := cSource(t, tricky(t, 10)[0], codegen.Options{Form: codegen.Structs}); strings.Contains(header, "may miss a fault") {
		t.Errorf("the test of a step is lenient:\n%s", header)
	}
}

// With no trial, only the evaluated steps are left to find a fault. They would find one
// that the printer had put in the test's own plant too.
func TestEvaluatedStepsFindFaults(t *testing.T) {
	t.Parallel()
	faults := []struct {
		form          codegen.Form
		old, new, why string
	}{
		{codegen.Logic, "~", "", "an evaluated step has "},
		{codegen.Logic, "return is[0];\n}\n\nstatic inline uint32_t", "return 1;\n}\n\nstatic inline uint32_t", "an evaluated step is expected otherwise"},
		{codegen.Structs, "u->Arm = true", "u->Arm = false", "an evaluated step has other inputs"},
		{codegen.Structs, "m->Last = u->Drive", "m->Last = 0", "an evaluated step has other memory"},
		{codegen.Structs, "r->At != 1u", "true", "an evaluated step has another status"},
		{codegen.Structs, "return !(s->Hot", "return true || !(s->Hot", "an evaluated step has another status"},
	}
	w, f := newWorkshop(t), designed(t, compiled(t, "valve.bcn", []byte(valve)))
	var flags []string
	w.writeCTestsIn(func(i int) codegen.Form { return faults[i].form }, slices.Repeat([]*plant.Feedback{f}, len(faults)), func(i int, header string) string {
		flags = append(flags, fmt.Sprintf("-DK%d_TEST_TRIALS=0", i))
		return strings.ReplaceAll(header, faults[i].old, faults[i].new)
	})
	for i, got := range w.runCTests(flags...) {
		if !strings.HasPrefix(got, faults[i].why) {
			t.Errorf("without %q the test gives %q", faults[i].old, got)
		}
	}
}
