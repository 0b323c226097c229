package compile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/compile"
	"bcnc/internal/testkit/modeltest"
	"bcnc/parser"
)

func TestNameErrors(t *testing.T) {
	for _, c := range []struct{ text, inputs, outputs, want string }{
		{text: "input Fill\nX' = fill", want: "m.bcn:2:6: unknown name fill; did you mean Fill?"},
		{text: "input U\nX' = Other", want: "m.bcn:2:6: unknown name Other; give it a rule"},
		{text: "X' = U\n\nlet X = U", want: "m.bcn:3:5: X is defined twice, on lines 1 and 3"},
		{text: "X' = U\nX = X", want: "m.bcn:2:1: X is defined twice, on lines 1 and 2; to make a state an output, write: output X"},
		{text: "input U\nU' = U\nX' = U", want: "m.bcn:2:1: U is defined twice, on lines 1 and 2; an input has no rule"},
		{text: "X' = U\noutput X, X", want: "m.bcn:2:11: X is listed twice"},
		{text: "Tank' = U\noutput Tnak", want: "m.bcn:2:8: output Tnak has no rule; did you mean Tank?"},
		{text: "X' = U\nY = X\nstate Y", want: "m.bcn:3:7: Y is no state"},
		{text: "input U\nX' = U\noutput U", want: "m.bcn:3:8: U is an input"},
		{text: "input U\nX' = U\nY = X & U", want: "m.bcn:3:9: output Y reads input U, but"},
		{text: "input U\nX' = U\nY = a\nlet a = b\nlet b = U", want: "m.bcn:3:5: output Y reads input U through a"},
		{text: "Tank' = U\nY = Tnak", want: "m.bcn:2:5: output Y reads input Tnak, but an output reads states only (a name without a rule is an input); did you mean Tank?"},
		{text: "X' = a\nlet a = Y\nY = !a", want: "m.bcn:3:6: a is defined in terms of itself, in the cycle a -> Y -> a"},
		{text: "Y = 1", want: "m.bcn:1:1: the model has no state"},
		{text: "v_A' = U", outputs: "A", want: "m.bcn: Options.Outputs names A, which is not in the model; did you mean v_A?"},
		{text: "X' = U", outputs: "Growth", want: "m.bcn: Options.Outputs names Growth, which is not in the model; it has X, U"},
		{text: "input U[3]; for i in 0..1 { X[i]' = U[i] }", outputs: "X[2]", want: "m.bcn: Options.Outputs names X[2], which is not in the model; the array runs from X[0] to X[1]"},
		{text: "X' = U", outputs: "X X", want: "m.bcn: Options.Outputs names X twice"},
		{text: "X' = U", outputs: "U", want: "m.bcn: U is an input"},
		{text: "X' = Z\nZ' = X\nY = X", inputs: "X", want: "m.bcn:3:5: output Y reads input X"},
	} {
		_, err := modeltest.Load("m.bcn", c.text, compile.Options{Inputs: strings.Fields(c.inputs), Outputs: strings.Fields(c.outputs)})
		if err == nil || !strings.HasPrefix(err.Error(), c.want) || strings.Count(err.Error(), "m.bcn") != 1 {
			t.Errorf("%q: want only\n%s\ngot\n%v", c.text, c.want, err)
		}
	}
}

func TestChoosingInputsAndOutputs(t *testing.T) {
	for _, c := range []struct{ name, text, inputs, outputs, want string }{
		{"m.bnet", "a, u & b\nb, !a", "b", "a", "input b\na' 00000101\nu' 01010101\na 00110011\n"},
		{"m.bnet", "a, u & !v", "v u", "", "input v, u\na' 00110000\n"},
		{"m.bcn", "X' = U ^ Y\nY = !X\nlet z = !Y", "", "z X", "input U\nX' 1001\nz 0101\nX 0101\n"},
		{"m.bcn", "X' = a\nlet a = !X", "a", "", "input a\nX' 0011\n"},
		{"m.bcn", "A', B', C = delta8[1 4 6 7](A, B)", "A", "B", "input A\nB' 0101\nB 0101\n"},
	} {
		opts := compile.Options{Inputs: strings.Fields(c.inputs), Outputs: strings.Fields(c.outputs)}
		p, err := modeltest.Load(c.name, c.text, opts)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(c.want, modeltest.Tables(p)); diff != "" {
			t.Errorf("%q:\n%s", c.text, diff)
		}
		if err := modeltest.Converts(c.name, c.text, opts); err != nil {
			t.Error(err)
		}
	}
}

func TestLongChainOfLetsInAnyOrder(t *testing.T) {
	const count = 200_001
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "let g%d = !g%d\n", i, i+1)
	}
	fmt.Fprintf(&text, "X' = g0\nlet g%d = U", count)
	p, err := modeltest.Load("m.bcn", text.String(), compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := modeltest.Tables(p); got != "input U\nX' 1100\n" {
		t.Error(got)
	}
}

func TestNoteOnIdleInputs(t *testing.T) {
	wide := "x1"
	for i := 2; i <= 40; i++ {
		wide += fmt.Sprintf(" & x%d", i)
	}
	for text, want := range map[string]string{
		"z' = p & q | p & !q":                             "q",
		"z' = p & q | p & !q\ny' = q":                     "",
		"input p, q\nz' = p":                              "q",
		"input p, q\nz' = p\nlet unused = q":              "q",
		"input p, q\nz' = p\nrequire q":                   "",
		"z' = (a & q) | (b & !q) | a | b":                 "q",
		"z' = q & a & b & c & d & e & f & g & h & i & !j": "",
		"z' = q & " + wide:                                "", // q matters in one case of 2^40
	} {
		var idle []string
		_, err := modeltest.Load("m.bcn", text, compile.Options{Warn: func(message string) {
			_, rest, _ := strings.Cut(message, "note: input ")
			name, _, _ := strings.Cut(rest, " has no effect")
			idle = append(idle, name)
		}})
		if got := strings.Join(idle, " "); err != nil || got != want {
			t.Errorf("%q: idle inputs %q, want %q (error %v)", text, got, want, err)
		}
	}
}

// Every function of three inputs, written as a sum of products: a note must
// name exactly the inputs that its table ignores.
func TestNoteAgreesWithTruthTables(t *testing.T) {
	for table := range 256 {
		text := "input u0, u1, u2\nz' = 0"
		for row := range 8 {
			if table>>row&1 == 1 {
				text += fmt.Sprintf(" | (u0 <-> %d) & (u1 <-> %d) & (u2 <-> %d)", row&1, row>>1&1, row>>2)
			}
		}
		notes := ""
		if _, err := modeltest.Load("m.bcn", text, compile.Options{Warn: func(message string) { notes += message }}); err != nil {
			t.Fatal(err)
		}
		for k := range 3 {
			idle := true
			for row := range 8 {
				idle = idle && table>>row&1 == table>>(row^1<<k)&1
			}
			if strings.Contains(notes, fmt.Sprintf("input u%d has no effect", k)) != idle {
				t.Errorf("table %08b: u%d is idle: %v, but the notes are %q", table, k, idle, notes)
			}
		}
	}
}

func TestVectorsOfTheWrongLength(t *testing.T) {
	file, err := parser.Parse("m.bcn", []byte("X' = U"), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := net.Step([]bool{true}, nil); err == nil {
		t.Error("Step took too few inputs")
	}
	if _, err := net.Observe(nil); err == nil {
		t.Error("Observe took too few states")
	}
}
