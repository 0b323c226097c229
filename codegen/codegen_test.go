package codegen_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/parser"
)

// awkward returns a feedback whose names and file name try to break its code.
func awkward(random *rand.Rand) *plant.Feedback {
	names := []string{"int", "func", "Ca2+c", "Ca2_c", "Ca2-c", "p53", "P53", "αβ", "*/", "/*", "*//*", `??/`, `a\`, "BYTES", "2x", "_",
		"__VA_ARGS__", "and", "x", "kept", "%s", "{{.}}", "a\u202eb", "a\u2028b", "a\nb", strings.Repeat("w", 72) + " +build ignore", `"`}
	f := arbitrary(random, len(names), 5, 3, 4, 12)
	f.Plant.Source, f.Plant.States, f.Plant.Inputs, f.Plant.Outputs = "7 */\n#error.bcn", names, nil, names[11:14]
	for _, name := range names[7:12] {
		f.Plant.Inputs = append(f.Plant.Inputs, "u"+name)
	}
	f.HasRegion, f.Region, f.Example = true, f.Plant.Circuit.Or(f.Plant.X[8], f.Plant.X[12]), randomBits(random, len(names))
	f.K[0] = f.Plant.Circuit.AndAll(f.Plant.X[8:13]...)
	return f
}

// varied returns controllers of every shape, in both forms.
func varied() (specimens []specimen) {
	random := rand.New(rand.NewPCG(6, 1))
	add := func(label string, f *plant.Feedback, forms ...codegen.Form) {
		for _, form := range forms {
			specimens = append(specimens, specimen{label, f, form, randomSteps(random, f, 100)})
		}
	}
	both := []codegen.Form{codegen.Table, codegen.Logic}
	for i, size := range [][3]int{{0, 1, 1}, {2, 0, 1}, {1, 1, 1}, {4, 2, 2}, {8, 8, 8}, {9, 17, 3}, {16, 9, 16}, {33, 3, 17}, {64, 33, 2}, {65, 2, 9}} {
		add(fmt.Sprint("size ", size), arbitrary(random, size[0], size[1], size[2], 3+i%6, 10+5*i), both...)
	}
	for _, inputs := range []int{1, 2, 3, 5} { // entries of each width
		f := arbitrary(random, 6, inputs, 1, 0, 0)
		for i := range f.K {
			f.K[i] = f.Plant.Circuit.FromTable(f.Plant.X, func(int) bool { return random.IntN(2) == 0 })
		}
		add(fmt.Sprint(inputs, " dense inputs"), f, codegen.Table)
	}
	add("logic in parts", arbitrary(random, 40, 20, 5, 45, 600), codegen.Logic)
	add("awkward names", awkward(random), both...)
	for _, size := range [][4]int{{2, 1, 1, 0}, {8, 3, 2, 2}, {21, 6, 9, 3}} {
		add(fmt.Sprint("in the world, size ", size), inTheWorld(random, arbitrary(random, size[0], size[2], size[3], 5, 20), size[1]), both...)
	}
	add("an update in parts", inTheWorld(random, arbitrary(random, 70, 3, 1, 5, 20), 10), codegen.Logic)
	return specimens
}

// parity returns a feedback whose one input depends on every state.
func parity(states int) *plant.Feedback {
	f := arbitrary(rand.New(rand.NewPCG(1, 1)), states, 1, 1, 0, 0)
	f.K[0], f.HasRegion, f.Region = circuit.False, false, circuit.True
	for _, x := range f.Plant.X {
		f.K[0] = f.Plant.Circuit.Xor(f.K[0], x)
	}
	return f
}

// withWideIndex adds a table too large for a small part.
func withWideIndex(specimens []specimen) []specimen {
	f := parity(17)
	return append(specimens, specimen{"a wide index", f, codegen.Table, randomSteps(rand.New(rand.NewPCG(1, 1)), f, 100)})
}

func TestCComputesTheFeedbackUnderSanitizers(t *testing.T) {
	t.Parallel()
	driveC(t, withWideIndex(varied()), sanitizers...)
}

func TestGoComputesTheFeedback(t *testing.T) {
	t.Parallel()
	driveGo(t, withWideIndex(varied()))
}

func TestCCompilesWithoutADiagnostic(t *testing.T) {
	t.Parallel()
	for _, compiler := range [][]string{hostC, hostCpp, cortexM0, atmega, atmegaClang} {
		t.Run(compiler[0], func(t *testing.T) {
			w := newWorkshop(t)
			w.writeCallers(withWideIndex(varied()))
			w.run(compiler, strict, words("-c callers.c"))
		})
	}
}

func TestFormFollowsTheRoom(t *testing.T) {
	for _, test := range []struct {
		states int
		opts   codegen.Options
		want   string
	}{
		{1, codegen.Options{}, "wires only, 0 table bytes"},
		{3, codegen.Options{}, "table form, 8 bytes"},
		{3, codegen.Options{MaxTable: 1}, "table form, 1 byte"},
		{3, codegen.Options{MaxTable: -1}, "logic form, 2 gates"},
		{3, codegen.Options{Form: codegen.Logic}, "logic form, 2 gates"},
		{15, codegen.Options{}, "table form, 4096 bytes"},
		{15, codegen.Options{MaxTable: 4095}, "logic form, 14 gates"},
		{16, codegen.Options{}, "logic form, 15 gates"},
		{16, codegen.Options{Form: codegen.Table}, "table form, 8192 bytes"},
		{24, codegen.Options{Form: codegen.Table}, "lookup tables would take at least 2 MiB, and the limit is 1 MiB; use Options.Form Logic, or raise Options.MaxTable"},
		{2000, codegen.Options{Form: codegen.Table}, "U1 reads 2000 variables, so its lookup table could take 2^1997 bytes, and no table may read more than 28; use Options.Form Logic"},
	} {
		size, err := codegen.Measure(controller(parity(test.states)), test.opts)
		got := size.String()
		if errors.Is(err, analysis.ErrUndecided) {
			got = err.Error()
		}
		if got != test.want {
			t.Errorf("%d states with %+v: got %q (error: %v), want %q", test.states, test.opts, got, err, test.want)
		}
	}
}

func TestTablesSkipVariablesThatCancel(t *testing.T) {
	f := parity(20)
	for _, x := range f.Plant.X[:17] {
		f.K[0] = f.Plant.Circuit.Xor(f.K[0], x)
	}
	header, size := cSource(t, f, codegen.Options{})
	if size.TableBytes != 8 || !strings.Contains(header, "Index, lowest bit first: X18, X19, X20 ") {
		t.Errorf("%v:\n%s", size, header)
	}
}

func TestSameControllerSameBytes(t *testing.T) {
	again := varied()
	for i, s := range varied() {
		first, _ := cSource(t, s.Feedback, codegen.Options{Form: s.form})
		if second, _ := cSource(t, again[i].Feedback, codegen.Options{Form: s.form}); first != second {
			t.Errorf("%v differs from one run to the next", s)
		}
	}
}

func TestClashingHeadersDoNotCompile(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	write := func(file, name, rule string) {
		header, _ := cSource(t, designed(t, compiled(t, "plant.bcn", []byte(rule+"; output Lamp"))), codegen.Options{Name: name})
		w.write(file, header)
	}
	write("left.h", "", "Lamp' = Switch")
	write("copy.h", "", "Lamp' = Switch")
	write("right.h", "", "Lamp' = !Switch")
	write("upper.h", "Plant", "Lamp' = Switch")
	write("renamed.h", "other", "Lamp' = !Switch")
	w.write("old.h", "#define BCNC_PLANT_H\n") // as the first release wrote its guard
	for headers, clash := range map[string]bool{"left left copy renamed": false, "left right": true, "left upper": true, "old left": true} {
		var text strings.Builder
		for _, header := range words(headers) {
			fmt.Fprintf(&text, "#include \"%s.h\"\n", header)
		}
		w.write("both.c", text.String())
		out, err := w.command(slices.Concat(hostC, strict, words("-fsyntax-only both.c"))...).CombinedOutput()
		if (err != nil) != clash || strings.Contains(string(out), "--name") != clash {
			t.Errorf("%s: the compiler gives the error %v and:\n%s", headers, err, out)
		}
	}
}

func TestEveryFileStatesTheContract(t *testing.T) {
	const model = `input Valve, Wind, Rain
external Door
disturbance Leak
memory Timer
Flow' = Valve ^ Wind ^ Rain; Timer' = Door; Wet' = Leak
output Flow
assume !(Door & Leak); waive Flow when Door; request Flow`
	file, err := parser.Parse("plant.bcn", []byte(model), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{Inputs: []string{"Valve"}})
	if err != nil {
		t.Fatal(err)
	}
	k := controller(designed(t, net))
	var c, goSource, cTest, goTest, closed strings.Builder
	_, cErr := codegen.C(&c, k, codegen.Options{})
	_, goErr := codegen.Go(&goSource, k, codegen.Options{})
	if err := errors.Join(cErr, goErr, codegen.CTest(&cTest, k, codegen.Options{}), codegen.GoTest(&goTest, k, codegen.Options{}), codegen.ClosedLoop(&closed, k)); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{c.String(), goSource.String(), cTest.String(), goTest.String(), closed.String()} {
		prose := strings.Join(words(regexp.MustCompile(`(?m)^( \*|//|#)`).ReplaceAllString(text, "")), " ")
		for _, term := range []string{
			"The held inputs Wind and Rain are assumed never to change. The promise ends if one does.",
			"assumed: !Door | !Leak", "Flow when Door", "references always meet: V1", "initial state: !Timer", "keeps Timer in its memory",
		} {
			if !strings.Contains(prose, term) {
				t.Errorf("%q is not in:\n%.1500s", term, text)
			}
		}
	}
}

func TestARegionOfAllStatesIsNotSpeltOut(t *testing.T) {
	f := idle(t, "input U; state Timer: 0..4; Timer' = Timer + U")
	x, c := f.Plant.X, f.Plant.Circuit
	f.HasRegion, f.Example = true, make([]bool, len(x))
	f.Region = c.And(x[2], c.Or(x[0], x[1])).Not() // the codes of 0..4
	f.Callable = f.Region
	if header, _ := cSource(t, f, codegen.Options{}); strings.Contains(header, "The region:") {
		t.Error(header)
	}
}

func TestBooleanModelsKeepTheirAPI(t *testing.T) {
	f := example(t, "tanks")
	header, _ := cSource(t, f, codegen.Options{Name: "k", Form: codegen.Logic})
	for source, want := range map[string]string{
		header: "K_NUM_STATES K_NUM_INPUTS K_NUM_OUTPUTS K_STATE_BYTES K_INPUT_BYTES K_OUTPUT_BYTES K_STATE_Upper K_STATE_Lower K_STATE_Blocked " +
			"K_INPUT_Fill K_INPUT_Divert K_OUTPUT_High K_OUTPUT_Low k_control k_control_bits k_in_region k_expected",
		goSource(t, f, codegen.Options{}): "NumStates NumInputs NumOutputs StateBytes InputBytes OutputBytes State_Upper State_Lower State_Blocked " +
			"Input_Fill Input_Divert Output_High Output_Low Control ControlBits InRegion Expected",
	} {
		var got []string
		for _, match := range regexp.MustCompile(`(?m)^(?:#define (K_\w+)|static inline \w+ (\w+)|(?:\t|func |const )([A-Z]\w+)(?: |$|\(x[, ]))`).FindAllStringSubmatch(source, -1) {
			got = append(got, strings.Join(match[1:], ""))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("the names are %v, want %s", got, want)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	for _, opts := range []codegen.Options{{Name: "2x"}, {Name: "a;b"}, {Package: "func"}, {Header: `a"b.h`}, {Form: 7}} {
		if _, err := codegen.C(io.Discard, controller(parity(2)), opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
	for _, k := range []*analysis.Controller{nil, {}} {
		if _, err := codegen.Go(io.Discard, k, codegen.Options{}); err == nil || codegen.ClosedLoop(io.Discard, k) == nil {
			t.Errorf("the controller %v is accepted", k)
		}
	}
}
