package lift

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bcnc/compile"
	"bcnc/internal/front/syntax"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

// modelOf returns a model whose first two requirements are a condition and its care set.
func modelOf(t *testing.T, declarations, condition, care string) *Model {
	t.Helper()
	file, err := parser.Parse("m.bcn", fmt.Appendf(nil, "external %s\nIdle' = Idle; require %s; require %s", declarations, condition, care), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p := sealed.Open(net).Fork()
	if !strings.Contains(declarations, "let ") {
		p.Written = nil // or the answer would be among the phrases
	}
	return New(&plant.Feedback{Plant: p})
}

func TestConditionsAreFoundInTheirShortestWords(t *testing.T) {
	for _, c := range []struct{ declarations, condition, care, want string }{
		{"T: 0..30000, A", "A & T > 1234 & T < 20000", "1", "T >= 1235 & T <= 19999 & A"},
		{"X: 0..4000, Y: -5..4000", "X + 7 <= Y", "1", "X <= Y - 7"},
		{"X: 0..9, Y: 0..9", "X + Y == 0", "1", "X == 0 & Y == 0"},
		{"V: 0..2, A", "V > 0 & A", "V != 1", "V == 2 & A"},
		{"A, B, T: 0..99", "A & B & T < 50", "(A -> B) & (T >= 50 -> !A)", "A"},
		{"A, B, C", "C & (A ^ B)", "1", "C & A != B"},
		{"Trip, Rest: 0..9, Go; let able = !Trip & Rest == 0", "!Trip & (Rest < 1 & Go)", "1", "Go & able"},
	} {
		m := modelOf(t, c.declarations, c.condition, c.care)
		if got := m.Condition(m.Require[0], m.Care(m.Require[1])); got == nil || got.String() != c.want {
			t.Errorf("%s where %s is put as %v, want %s", c.condition, c.care, got, c.want)
		}
	}
}

func TestConditionsAreRightWhereverTheyAreCaredFor(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	var formula func(depth int) string
	formula = func(depth int) string {
		pick := func(list ...string) string { return list[random.IntN(len(list))] }
		if depth == 0 {
			return pick("A", "!B", pick("X", "Y", "X + Y", "X - 2 * Y", "X % 3")+pick(" < ", " == ", " >= ")+fmt.Sprint(random.IntN(9)-2))
		}
		return "(" + formula(depth-1) + pick(" & ", " | ", " ^ ") + formula(random.IntN(depth)) + ")"
	}
	for range 60 {
		condition, care := formula(3), formula(1)
		m := modelOf(t, "A, B, X: -3..8, Y: 1..5", condition, care)
		c, found := m.Circuit, m.Condition(m.Require[0], m.Care(m.Require[1]))
		if found == nil {
			t.Fatalf("nothing is found for %s", condition)
		}
		verbatim := m.Verbatim(c.Cone(m.Require[0]))[0]
		wrong := c.Or(c.And(m.Require[1], c.Xor(m.Require[0], m.Gates.Holds(found))), c.Xor(m.Require[0], m.Gates.Holds(verbatim)))
		cone := c.Cone(c.And(wrong, c.AndAll(m.InRange(m.Externals, m.E)...)))
		for word := range uint64(1) << (len(m.E) - 6) {
			if cone.Values(func(v circuit.Lit) uint64 { return circuit.Counting(slices.Index(m.E, v), word) })[0] != 0 {
				t.Fatalf("%s where %s is put as %s, and gate for gate as %s", condition, care, found, verbatim)
			}
		}
	}
}

func TestAPhraseReadsWhatItsLetsRead(t *testing.T) {
	random, m := rand.New(rand.NewPCG(3, 3)), modelOf(t, "A, B, C, D, E, F, G", "A", "1")
	var parts []*expr.Expr
	for _, v := range m.Sensors {
		parts = append(parts, v.Read())
	}
	for range 200 {
		e := expr.Make(syntax.Xor, parts[random.IntN(len(parts))], parts[random.IntN(len(parts))])
		if random.IntN(2) == 0 {
			e = expr.Let("", e).Read()
		}
		parts = append(parts, e)
	}
	for _, i := range random.Perm(len(parts)) {
		want := slices.DeleteFunc(expr.Reads(parts[i]), func(v *expr.Var) bool { return v.Value != nil })
		if got := m.variablesOf(parts[i]); !slices.Equal(got, want) {
			t.Fatalf("%v reads %d variables, want these %d in their order", parts[i], len(got), len(want))
		}
	}
}
