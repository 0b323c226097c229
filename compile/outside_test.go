package compile_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/compile"
	"bcnc/internal/testkit/modeltest"
)

const room = `input Heat
external Window
disturbance Draught
memory Timer
Warm' = Heat & !Window & !Draught
Timer' = Heat
Cosy = Warm
let both = Cosy & Timer
output Timer
assume !(Window & Draught)
waive Cosy when Window
request !both
initial !Warm
`

func TestStatementsOfTheOutsideWorld(t *testing.T) {
	p, err := modeltest.Load("room.bcn", room, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := `input Heat
external Window
disturbance Draught
memory Timer
Warm' 00000000000000001111000000000000
Timer' 00000000000000001111111111111111
Timer 01010101010101010101010101010101
Cosy 00110011001100110011001100110011
assume 11111111111100001111111111110000
initial 11001100110011001100110011001100
initial 10101010101010101010101010101010
waive Cosy 00000000111111110000000011111111
request 1110
`
	if diff := cmp.Diff(want, modeltest.Tables(p)); diff != "" {
		t.Error(diff)
	}
	if got := p.Origins.Where(p.Origins.Waived[1]); got != "room.bcn:11" {
		t.Errorf("the waiver is at %s", got)
	}
}

// Each set of flags must mean what the text beside it does, and convert must write that.
func TestFlagsMeanTheirStatements(t *testing.T) {
	const model = "A' = U & B\nB' = V | A\nY = A"
	for _, c := range []struct {
		model string
		opts  compile.Options
		want  string
	}{
		{model, compile.Options{Externals: []string{"V"}}, "external V\n" + model},
		{model, compile.Options{Disturbances: []string{"B"}}, "input U, V; disturbance B; A' = U & B; Y = A"},
		{model, compile.Options{Set: map[string]int64{"U": 1, "B": 0}}, "input V; A' = 0; Y = A"},
		{model, compile.Options{HoldInputs: true, Externals: []string{"U"}}, "external U\n" + model + "; V' = V"},
		{model, compile.Options{Inputs: []string{"V"}, Inhibit: []string{"B", "A"}, Activate: []string{"A", "U"}},
			"input V, B_off, A_off, A_on, U_on; A' = U & B & !A_off | A_on; B' = (V | A) & !B_off; U' = U | U_on; Y = A"},
		{model, compile.Options{Request: []string{"!Y"}, Require: []string{"U -> V", "A | U"}, Initial: []string{"A\n& B # both"}},
			model + "; request !Y; require U -> V; require A | U; initial A & B"},
		{"P', Q' = delta4[2 3 4 1](P, Q)", compile.Options{Activate: []string{"Q"}}, "P' = P <-> Q; Q' = !Q | Q_on"},
		{"P', Q' = delta4[2 3 4 1](P, Q)", compile.Options{Set: map[string]int64{"P": 1}}, "Q' = !Q"},
		{"A' = U; require U | A", compile.Options{Externals: []string{"A"}}, "external A; require U | A"},
		{"A' = A_off; A_off' = A", compile.Options{Inhibit: []string{"A"}}, "A' = A_off & !A_off_; A_off' = A"},
		{"external E; A' = U; Y = A; waive Y when E", compile.Options{Outputs: []string{"A"}}, "external E; A' = U; output A"},
	} {
		requireSameMeaning(t, c.model, c.opts, c.want)
	}
}

func TestWhatAStatementMayRead(t *testing.T) {
	for line, want := range map[string]string{
		"assume Heat":                  "14:8: this assumption reads input Heat, but",
		"let a = Window; initial a":    "14:25: this initial condition reads external Window through a, but",
		"waive Cosy when Warm":         "14:17: this waiver reads state Warm, but",
		"waive Cosy when Draught":      "14:17: this waiver reads disturbance Draught, but",
		"waive Warm when Window":       "14:7: Warm is no output",
		"waive Cosy":                   `14:11: expected "," or "when"`,
		"request Warm":                 "14:9: this request reads state Warm, but",
		"memory Seen; Seen' = Draught": "14:22: the rule of memory Seen reads disturbance Draught, but",
		"memory Cosy":                  "14:8: Cosy is no state",
		"Open = Window":                "14:8: output Open reads external Window, but",
		"output Draught":               "14:8: Draught is a disturbance, so it cannot be an output",
		"Window' = Warm":               "14:1: Window is defined twice, on lines 2 and 14; an external has no rule",
	} {
		if _, err := modeltest.Load("room.bcn", room+line, compile.Options{}); err == nil || !strings.HasPrefix(err.Error(), "room.bcn:"+want) {
			t.Errorf("%s: want %s, got %v", line, want, err)
		}
	}
}

func TestWrongFlags(t *testing.T) {
	for want, opts := range map[string]compile.Options{
		"--request:1:8: Cosi is not in the model; did you mean Cosy?\n  Cosy & Cosi\n         ^": {Request: []string{"Cosy & Cosi"}},

		"--initial:1:5: expected an operator (& ^ | -> <->), but found \"=\"; to compare, write \"==\"\n": {Initial: []string{"Warm=1"}},

		"--require:1:7: expected a name":                             {Require: []string{"Heat &"}, Initial: []string{"Warm"}},
		"--require:1:5: expected an operator":                        {Require: []string{"Heat; X' = X"}},
		"--initial:1:1: this initial condition reads input":          {Initial: []string{"Heat"}},
		"room.bcn: Options.Set and Options.Externals both name Heat": {Set: map[string]int64{"Heat": 1}, Externals: []string{"Heat"}},
		"room.bcn: Options.Set gives Heat the value 2":               {Set: map[string]int64{"Heat": 2}},
		"room.bcn: Options.Set names Cosy, which is a let":           {Set: map[string]int64{"Cosy": 1}},
		"room.bcn: Options.Inhibit names Window, which is an exter":  {Inhibit: []string{"Window"}},
	} {
		if _, err := modeltest.Load("room.bcn", room, opts); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}

// requireSameMeaning checks that a model under opts means what plain does, and still
// does once it is converted to .bcn.
func requireSameMeaning(t *testing.T, model string, opts compile.Options, plain string) {
	t.Helper()
	got, err := modeltest.Load("m.bcn", model, opts)
	if err != nil {
		t.Fatal(err)
	}
	want, err := modeltest.Load("want.bcn", plain, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(modeltest.Tables(want), modeltest.Tables(got)); diff != "" {
		t.Errorf("%s, with %+v:\n%s", model, opts, diff)
	}
	if err := modeltest.ConvertsToBCN("m.bcn", model, opts); err != nil {
		t.Error(err)
	}
}
