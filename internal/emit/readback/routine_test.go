package readback

import (
	"errors"
	"testing"

	"bcnc/internal/bug"
	"bcnc/internal/front/interval"
	"bcnc/internal/front/lower"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/expr"
)

// Each body is run with s.a as any uint8, and then judged at one value of it.
func TestRoutinesComputeAsTheirLanguageDoes(t *testing.T) {
	const overflows = -1
	for _, c := range []struct {
		language Language
		body     string
		a, want  int64
	}{
		{C, "return s->a * 200;", 163, 32600},
		{C, "return s->a * 200;", 164, overflows},
		{C, "return s->a * 200u;", 255, 51000},
		{C, "return (int32_t)s->a * 200;", 255, 51000},
		{C, "return s->a * 40000;", 255, 10200000},
		{C, "return s->a - 5u;", 4, overflows},
		{C, "return (s->a - 5) / 2;", 4, overflows},
		{C, "return 1 + s->a * 2 == 7 ? 8 : 9;", 3, 8},
		{C, "s->a++; return s->a;", 255, overflows},
		{C, "if (s->a < 255u) { s->a++; } return s->a;", 255, 255},
		{C, "int n[2]; for (int i = 0; i < 2; i++) { if (s->a == i) { n[i] = 3; } else if (s->a > 7) { n[i] = 4; } else { n[i] = 5; } } return 10 * n[0] + n[1];", 1, 53},
		{C, "const k_sensors was = *s; s->a = 0u; return was.a;", 9, 9},
		{Go, "return s.a * 2", 128, overflows},
		{Go, "n := int(s.a) * 200\nfor i := 3; i < 3; i++ {\nn = 0\n}\nreturn n", 255, 51000},
	} {
		gates := circuit.New()
		a := &expr.Var{Interval: interval.Interval{High: 255}, Bits: gates.NewVars(8)}
		r := Routine{Language: c.language, Circuit: gates, Gates: lower.NewGates(gates), Cells: map[string]Cell{"s.a": {[...]string{C: "uint8_t", Go: "uint8"}[c.language], a.Read()}}}
		if err := r.Run(c.body); err != nil {
			t.Fatalf("%s: %v", c.body, err)
		}
		at, got := circuit.Assignment{}, int64(0)
		for k, bit := range a.Bits {
			at[bit] = c.a>>k&1 != 0
		}
		for k, set := range gates.Eval(at, r.Gates.Code(r.Result, 0, 32)...) {
			if set {
				got |= 1 << k
			}
		}
		if gates.Eval(at, r.Overflow)[0] {
			got = overflows
		}
		if got != c.want {
			t.Errorf("%s gives %d at %d, want %d", c.body, got, c.a, c.want)
		}
	}
}

func TestRoutinesRefuseWhatIsUndefined(t *testing.T) {
	for _, body := range []string{"int n[2]; return n[0];", "int n[2]; n[2] = 1;", "int n; if (b) { n = 1; } return n;", "int n[2]; n[b] = 1;", "return 1; return 2;"} {
		gates := circuit.New()
		r := Routine{Circuit: gates, Gates: lower.NewGates(gates), Cells: map[string]Cell{"b": {"bool", bit(gates.NewVar())}}}
		if err := r.Run(body); !errors.Is(err, bug.ErrInternal) {
			t.Errorf("%s gives the error %v", body, err)
		}
	}
}
