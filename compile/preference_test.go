package compile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/modeltest"
)

// requireOrder checks that the preferences on the one input of a model rank its values as cost does.
func requireOrder(t *testing.T, model string, opts compile.Options, cost func(u int64) int64) {
	t.Helper()
	p, err := modeltest.Load("m.bcn", model, opts)
	if err != nil {
		t.Fatal(err)
	}
	input := p.Variables(p.Inputs)[0]
	bitsAt := func(value int64) string {
		u := make([]bool, len(p.U))
		input.Store(u, value)
		return fmt.Sprint(p.Circuit.Eval(circuit.Assignment{}.Set(p.U, u), p.Prefer[0].Cost...)) // "false" sorts before "true"
	}
	for a := input.Low; a <= input.High; a++ {
		for b := input.Low; b <= input.High; b++ {
			if (bitsAt(a) < bitsAt(b)) != (cost(a) < cost(b)) {
				t.Fatalf("%s: %d costs %s, and %d costs %s", model, a, bitsAt(a), b, bitsAt(b))
			}
		}
	}
}

func TestCostsOrderMovesAsTheirFormulasDo(t *testing.T) {
	formulas := map[string]func(int64) int64{
		"U":                 func(u int64) int64 { return u },
		"7":                 func(int64) int64 { return 7 },
		"3 - 2 * U":         func(u int64) int64 { return 3 - 2*u },
		"U * U - U":         func(u int64) int64 { return u*u - u },
		"max(U - 2, 2 - U)": func(u int64) int64 { return max(u-2, 2-u) },
		"min(-U, 1) + 100":  func(u int64) int64 { return min(-u, 1) + 100 },
	}
	for low := -9; low <= 3; low++ {
		for _, size := range []int{0, 1, 2, 5, 7, 8, 12} {
			model := fmt.Sprintf("input U: %d..%d; X' = X\n", low, low+size)
			for formula, value := range formulas {
				requireOrder(t, model+"minimize "+formula, compile.Options{}, value)
				requireOrder(t, model+"maximize "+formula, compile.Options{}, func(u int64) int64 { return -value(u) })
			}
			requireOrder(t, model, compile.Options{Rest: true}, func(u int64) int64 { return max(2*u, -2*u-1) })
			if err := modeltest.ConvertsToBCN("m.bcn", model, compile.Options{Rest: true}); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestPreferencesKeepTheirOrderAndText(t *testing.T) {
	p, err := modeltest.Load("m.bcn", `input U[30]
X' = all(i in 0..29: U[i])
output X
for i in 0..1 {
  prefer U[i] == ref(X)
  maximize U[i+1]
}
minimize sum(i in 0..29: U[i])`, compile.Options{Prefer: []string{"not U[7]"}, Rest: true})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, preference := range p.StatedPreferences() {
		got = append(got, p.Origins.Where(preference.Pos)+" "+preference.Text)
	}
	want := []string{
		"m.bcn:5 prefer U[0] == ref(X)", "m.bcn:6 maximize U[1]", "m.bcn:5 prefer U[1] == ref(X)", "m.bcn:6 maximize U[2]",
		"m.bcn:8 minimize sum(i in 0..29: U[i])", "--prefer prefer !U[7]",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if !p.Rest || !slices.EqualFunc(p.Prefer[len(want):], p.U, func(rest plant.Preference, u circuit.Lit) bool { return slices.Equal(rest.Cost, []circuit.Lit{u}) }) {
		t.Errorf("the last preferences are %v", p.Prefer[len(want):])
	}
}

func TestFlagsOfPreferencesAndChance(t *testing.T) {
	const model = "A' = U & B\nB' = V | A\nY = A"
	for _, c := range []struct {
		model string
		opts  compile.Options
		want  string
	}{
		{model + "; prefer V", compile.Options{Prefer: []string{"U == ref(Y)"}, Rest: true}, model + "; prefer V; prefer U == ref(Y); prefer !U; prefer !V"},
		{"t' = U; output t", compile.Options{Prefer: []string{"U <-> ref(t)"}}, `t' = U; output t; prefer U <-> ref("t")`},
		{model, compile.Options{Random: []string{"B"}, Async: true}, "random B; asynchronous; input U, V; A' = U & B; Y = A"},
		{"const N = 1; " + model, compile.Options{Async: true}, model + "; asynchronous"},
		{"random V with 1/4; " + model, compile.Options{Random: []string{"U", "V"}}, "random V with 0.25, U; " + model},
		{"random V with 1/4; " + model, compile.Options{Disturbances: []string{"V"}}, "disturbance V; " + model},
		{"random R[2]: 1..2 with .4, 6e-1; A' = R[0] > R[1]", compile.Options{Outputs: []string{"A"}},
			`random "R[0]": 1..2 with 0.4, 0.6, "R[1]": 1..2 with 2/5, 3/5; A' = R[0] > R[1]; output A`},
		{model + "; request Y; let r = ref(Y); require U -> r", compile.Options{}, model + "; require U -> ref(Y); request Y"},
	} {
		requireSameMeaning(t, c.model, c.opts, c.want)
		if err := modeltest.Converts("m.bcn", c.model, c.opts); err != nil {
			t.Error(err)
		}
	}
}

func TestWrongPreferencesAndChance(t *testing.T) {
	for line, want := range map[string]string{
		"prefer Draught":                          "14:8: this preference reads disturbance Draught, but",
		"random R; let r = R; minimize r + Heat":  "14:31: this preference reads random signal R through r, but",
		"prefer Heat + Warm":                      "14:13: Heat + Warm is an integer, but a Boolean is needed here",
		"maximize Heat * 1152921504606846976 * 2": "14:37: this value overflows",
		"prefer ref(Warm)":                        "14:12: Warm is no output, and only an output has a reference",
		"prefer ref(Cosi)":                        "14:12: unknown name Cosi; did you mean Cosy?",
		"prefer ref(!Cosy)":                       "14:8: ref takes the name of one output",
		"prefer ref(Cosy, Timer)":                 `14:16: expected the ")" of ref`,
		"const N = 1; prefer ref(N)":              "14:21: only an output has a reference, and this is a constant",
		"X' = ref(Cosy)":                          "14:6: the rule of X reads ref(Cosy), but only a preference or a requirement may",
		"memory X; let r = ref(Cosy); X' = r":     "14:35: the rule of memory X reads ref(Cosy) through r, but",
		"Y = ref(Y)":                              "14:5: output Y reads ref(Y), but",
		"assume ref(Cosy)":                        "14:8: this assumption reads ref(Cosy), but",
		"initial ref(Cosy)":                       "14:9: this initial condition reads ref(Cosy), but",
		"waive Cosy when ref(Cosy)":               "14:17: this waiver reads ref(Cosy), but",
		"request ref(Cosy)":                       "14:9: this request reads ref(Cosy), but in a request an output's own name",
		"random R; Y = R":                         "14:15: output Y reads random signal R, but",
		"random R; output R":                      "14:18: R is a random signal, so it cannot be an output",
		"random R; memory X; X' = R":              "14:26: the rule of memory X reads random signal R, but",
		"random R with 0":                         "14:15: a weight must be above 0 and at most 1, and this one is 0",
		"random R with 0/0":                       "14:15: a weight must be above 0",
		"random R with 1":                         "14:15: this leaves R no chance to be 0",
		"random R: 0..1 with -0.5, 1.5":           "14:21: a weight must be above 0 and at most 1, and this one is -0.5",
		"random R with 0.5, 0.5":                  "14:15: R is Boolean, so it takes one weight",
		"random R: 0..2 with 0.5, 0.5":            "14:21: R has the range 0..2, so it needs 3 weights, but has 2",
		"random R: 0..2 with .333, .333, .333":    "14:21: the weights of R sum to 0.999, not to 1",
		"random R with Heat":                      "14:15: expected a chance",
		"external E with 0.5":                     "14:12: only a random signal has weights",
		"asynchronous Warm":                       "14:14: expected the end of the line",
		"async":                                   `14:1: async is no keyword, and a rule would go on with "="; did you mean asynchronous?`,
		"minimise Heat":                           `14:1: minimise is no keyword, and a rule would go on with "="; did you mean minimize?`,
	} {
		if _, err := modeltest.Load("room.bcn", room+line, compile.Options{}); err == nil || !strings.HasPrefix(err.Error(), "room.bcn:"+want) {
			t.Errorf("%s: want %s, got %v", line, want, err)
		}
	}
}
