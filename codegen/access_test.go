package codegen_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/codegen"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// layouts has a variable of each shape: negative, wide, in two dimensions, counted
// from 1 between those of another array, and in an array with a gap.
const layouts = `input Pump, Rate: -3..3, Fill[2]
external Draw[3], Heat: 15..40
state On, Grid[2][3]: -2..2, Wide: -2147483648..2147483647, Count: 0..40000
On' = Pump & Fill[0] & Fill[1] & Draw[0] & Draw[1] & Draw[2]; Wide' = Rate; Count' = Heat
for r in 0..1 { for c in 0..2 { Grid[r][c]' = 0 } }
for i in 1..2 { Low[i] = Grid[0][i] < 0; High[i] = Grid[0][i] > 0 }
Odd[0] = On; Odd[2] = !On`

// An access sets one variable, which must then have another value, and no other variable change.
type access struct {
	role, suffix string
	indices      []int
	variable     string
	set, get     int64
}

var accesses = []access{
	{"state", "On", nil, "On", 1, 1}, {"state", "On", nil, "On", 0, 0},
	{"state", "Grid", []int{0, 0}, "Grid[0][0]", -2, -2}, {"state", "Grid", []int{0, 2}, "Grid[0][2]", 1, 1},
	{"state", "Grid", []int{1, 1}, "Grid[1][1]", 3, 2}, {"state", "Grid", []int{1, 2}, "Grid[1][2]", -300, -2},
	{"state", "Wide", nil, "Wide", -2147483648, -2147483648}, {"state", "Wide", nil, "Wide", 2147483647, 2147483647},
	{"state", "Wide", nil, "Wide", -5, -5}, {"state", "Count", nil, "Count", 39999, 39999}, {"state", "Count", nil, "Count", 70000, 40000},
	{"external", "Draw", []int{2}, "Draw[2]", 1, 1}, {"external", "Heat", nil, "Heat", 21, 21}, {"external", "Heat", nil, "Heat", 0, 15},
	{"input", "Rate", nil, "Rate", -1, -1}, {"input", "Fill", []int{1}, "Fill[1]", 0, 0},
	{"reference", "Low", []int{2}, "Low[2]", 1, 1}, {"reference", "High", []int{1}, "High[1]", 0, 0},
	{"reference", "Odd_2_", nil, "Odd[2]", 1, 1},
}

// idle returns a feedback for a model that gives every input its lowest value.
func idle(t *testing.T, model string) *plant.Feedback {
	p := sealed.Open(compiled(t, "k.bcn", []byte(model))).Fork()
	v := p.Circuit.NewVars(len(p.Y))
	return &plant.Feedback{Plant: p, References: plant.BitNames(p.References()), V: v, Want: v,
		K: make([]circuit.Lit, len(p.U)), Delays: slices.Repeat([]int{1}, len(v)), Region: circuit.True}
}

// vectorBytes is room for any vector of layouts. Each starts as a pattern.
const vectorBytes, pattern = 12, 0xa5

// want returns what a program prints after a: the value, and the bytes of the vector.
func (a access) want(t *testing.T, p *plant.Plant) (text string, integer bool) {
	list := map[string][]string{"input": p.Inputs, "reference": p.Outputs}[a.role]
	if list == nil {
		list = slices.Concat(p.States, p.Externals)
	}
	variables := p.Variables(list)
	at := slices.IndexFunc(variables, func(v plant.Variable) bool { return v.Name == a.variable })
	if at < 0 {
		t.Fatalf("there is no %s", a.variable)
	}
	bits := make([]bool, 8*vectorBytes)
	for i := range bits {
		bits[i] = pattern>>(i%8)&1 != 0
	}
	variables[at].Store(bits, a.get)
	return fmt.Sprintf("%d %x\n", a.get, pack(bits, false)), variables[at].Integer
}

func (a access) arguments() (text string) {
	for _, i := range a.indices {
		text += fmt.Sprint(", ", i)
	}
	return "b" + text
}

func TestCGetsAndSetsEachVariable(t *testing.T) {
	t.Parallel()
	w, f := newWorkshop(t), idle(t, layouts)
	header, _ := cSource(t, f, codegen.Options{})
	w.write("k.h", header)
	var calls, want strings.Builder
	for _, a := range accesses {
		fmt.Fprintf(&calls, "k_set_%s_%s(%s, %d); show(k_get_%[1]s_%s(%s));\n", a.role, a.suffix, a.arguments(), a.set)
		text, _ := a.want(t, f.Plant)
		want.WriteString(text)
	}
	w.write("main.c", fmt.Sprintf(`#include "k.h"
#include <stdio.h>
#include <string.h>
static uint8_t b[%d];
static void show(int64_t value)
{
    printf("%%ld ", (long)value);
    for (size_t i = 0; i < sizeof b; i++) printf("%%02x", (unsigned)b[i]);
    puts("");
    memset(b, %d, sizeof b);
}
int main(void)
{
    memset(b, %[2]d, sizeof b);
    %s
    k_set_state_Grid(b, 0, 3, 1); k_set_reference_Low(b, 0, 0); show(k_get_external_Draw(b, 3));
    memset(b, 0, sizeof b);
    printf("%%d %%d %%d %%d ", K_NUM_STATES, K_NUM_STATE_Grid, K_NUM2_STATE_Grid, k_in_region(b));
    b[0] = 7 << K_STATE_Grid_0__0_;
    printf("%%d %%d\n", k_get_state_Grid(b, 0, 0), k_in_region(b));
    return 0;
}
`, vectorBytes, pattern, &calls))
	// An index out of bounds changes nothing, and a code beyond a range is in no region.
	want.WriteString("0 " + strings.Repeat("a5", vectorBytes) + "\n9 2 3 1 5 0\n")
	for _, compiler := range [][]string{hostCpp, atmega, atmegaClang} {
		w.run(compiler, strict, words("-fsyntax-only main.c"))
	}
	w.run(hostC, strict, sanitizers, words("-o main main.c"))
	if got := w.run(words("./main")); got != want.String() {
		t.Errorf("got\n%swant\n%s", got, &want)
	}
}

func TestGoGetsAndSetsEachVariable(t *testing.T) {
	t.Parallel()
	w, f := newWorkshop(t), idle(t, layouts)
	source := goSource(t, f, codegen.Options{Package: "main"})
	checkFormatted(t, source)
	w.write("k.go", source)
	var calls, want strings.Builder
	for _, a := range accesses {
		text, integer := a.want(t, f.Plant)
		name, value, get := strings.ToUpper(a.role[:1])+a.role[1:]+"_"+a.suffix, fmt.Sprint(a.set), "int64(%s)"
		if !integer {
			value, get = fmt.Sprint(a.set != 0), "map[bool]int64{true: 1}[%s]"
		}
		fmt.Fprintf(&calls, "Set%s(%s, %s); show("+get+")\n", name, a.arguments(), value, "Get"+name+"("+a.arguments()+")")
		want.WriteString(text)
	}
	w.write("main.go", fmt.Sprintf(`package main
import ("bytes"; "fmt")
var b = bytes.Repeat([]byte{%d}, %d)
func show(value int64) { fmt.Printf("%%d %%x\n", value, b); b = bytes.Repeat([]byte{%[1]d}, %d) }
func main() {
	%s
	defer func() { fmt.Println(NumState_Grid, Num2State_Grid, recover() != nil) }()
	GetState_Grid(b, 0, 3)
}
`, pattern, vectorBytes, &calls))
	w.write("go.mod", "module k\n\ngo 1.18\n")
	if got := w.run(words("go run -buildvcs=false -ldflags=-w .")); got != want.String()+"2 3 true\n" {
		t.Errorf("got\n%swant\n%s", got, &want)
	}
}

// The plant here is plain C, so that this rests on no circuit and no observer.
func TestLevelsSettleOnATmega328P(t *testing.T) {
	t.Parallel()
	w, f := newWorkshop(t), example(t, "plants/levels")
	w.writeC(f, codegen.Auto)
	got := w.simulate("#include \"k.h\"\n", fmt.Sprintf(`
    static uint8_t x[K_STATE_BYTES], v[K_OUTPUT_BYTES], u[K_INPUT_BYTES];
    int level[K_NUM_STATE_Level] = {0}, checks = 0, faults = 0;
    for (int command = 0; command < 100; command++) {
        const int wanted = rand(), drawn = rand() & rand();
        for (int step = 0; step < %d; step++) {
            int filled = 0;
            for (unsigned i = 0; i < K_NUM_STATE_Level; i++) {
                k_set_state_Level(x, i, level[i]);
                k_set_external_Draw(x, i, drawn >> i & 1);
                k_set_reference_Half(v, i, wanted >> i & 1);
            }
            faults += !k_ready(x);
            k_control(x, v, u);
            for (unsigned i = 0; i < K_NUM_STATE_Level; i++) {
                filled |= k_get_input_Fill(u, i);
                level[i] += (k_get_input_Pump(u) && k_get_input_Fill(u, i)) - (k_get_input_Dump(u, i) || drawn >> i & 1);
                level[i] = level[i] < 0 ? 0 : level[i] > 7 ? 7 : level[i];
            }
            faults += k_get_input_Pump(u) && !filled;
        }
        for (unsigned i = 0; i < K_NUM_STATE_Level; i++) {
            checks += !(drawn >> i & 1);
            faults += !(drawn >> i & 1) && (level[i] >= 4) != (wanted >> i & 1);
        }
    }
    printf("%%d faults, %%s checks", faults, checks > 100 ? "many" : "few");`, f.SettleSteps))
	if got != "0 faults, many checks" {
		t.Error(got)
	}
}

// The first array's offsets pass 16 bits, and the second one's indices do.
func TestOffsetsPast16BitsOnAVR(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t)
	for model, statements := range map[string]string{
		"input U; output Y; state Z[2200]: 0..4294967295; Y' = U; for i in 0..2199 { Z[i]' = Z[i] }": `
    k_set_state_Z(x, 2048, 5);
    printf("%d %d %d", x[8192], (int)k_get_state_Z(x, 0), (int)k_get_state_Z(x, 2048));`,
		`input U; output Y; state "Z[65536]": 0..7, "Z[65537]": 0..7; Y' = U; for i in 65536..65537 { Z[i]' = Z[i] }`: `
    k_set_state_Z(x, 65536, 5);
    printf("%d %d %d", x[0], k_get_state_Z(x, 0), k_get_state_Z(x, 65536));`,
	} {
		f := idle(t, model)
		f.Plant.Next = slices.Repeat([]circuit.Lit{circuit.False}, len(f.Plant.X)) // which keeps the header short
		header, _ := cSource(t, f, codegen.Options{Name: "k"})
		w.write("k.h", header)
		if got := w.simulateOn("atmega1284p", "#include \"k.h\"\nstatic uint8_t x[K_STATE_BYTES];\n", statements); got != "5 0 5" {
			t.Errorf("%s gives %q", model, got)
		}
	}
}

func TestLocalsHaveNoNameThatCppReserves(t *testing.T) {
	f := designed(t, compiled(t, "k.bcn", []byte(`input _u, u, "_"; A[0][1]' = _u ^ A_; A_' = u ^ A[0][1]; B__' = "_" ^ B__; output A[0][1], A_, B__`)))
	header, _ := cSource(t, f, codegen.Options{Name: "k", Form: codegen.Logic})
	for _, name := range regexp.MustCompile(`\w*__\w*`).FindAllString(regexp.MustCompile(`(?s)/\*.*?\*/`).ReplaceAllString(header, ""), -1) {
		if !regexp.MustCompile(`^(K_(NUM2?_)?(STATE|INPUT|OUTPUT|REFERENCE)|k_[gs]et)_`).MatchString(name) {
			t.Errorf("the header has the name %s", name)
		}
	}
	if !strings.Contains(header, "#define K_INPUT__u 0") {
		t.Errorf("a released name is gone:\n%s", header)
	}
}
