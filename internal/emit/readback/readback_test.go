package readback_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bcnc/internal/bug"
	"bcnc/internal/emit/readback"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

func expect(t *testing.T, text string, right bool, err error) {
	t.Helper()
	if (err == nil) != right || err != nil && !errors.Is(err, bug.ErrInternal) {
		t.Errorf("%q: got %v", text, err)
	}
}

func TestCodeMustGiveEveryBit(t *testing.T) {
	c := circuit.New()
	x := c.NewVars(3)
	want := c.Cone(c.Xor(x[0], c.And(x[1], x[2].Not())))
	const inC, inGo = "const uint8_t a = x[0]; const uint8_t b = x[0] >> 1; const uint8_t c = x[0] >> 2;", "a := x[0]\nb := x[0] >> 1\nc := x[0] >> 2\n"
	for _, code := range []struct {
		language readback.Language
		text     string
		right    bool
	}{
		{readback.C, inC + "u[0] = (a ^ b & ~c) & 1u;", true},
		{readback.C, inC + "u[0] = (a ^ b & c) & 1u;", false},
		{readback.C, inC + "u[0] = a ^ b & ~c;", false},               // the spare bits are not 0
		{readback.C, inC + "u[0] = u[0] | (a ^ b & ~c) & 1u;", false}, // u had no value
		{readback.C, inC + "u[0] = (a ^ b & ~c ^ x[0] >> 3) & 1u;", false},
		{readback.C, inC + "u[1] = (a ^ b & ~c) & 1u;", false},
		{readback.C, inC, false},
		{readback.Go, inGo + "u[0] = (a ^ b & ^c) & 1", true},
		{readback.Go, inGo + "u[0] = (b & ^c | 0 ^ a) & 1", true},
		{readback.C, inC + "u[0] = (b & ~c | 0 ^ a) & 1;", false}, // here ^ binds more tightly than |
		{readback.Go, "var t = [1]byte{0xa6}\nu[0] = (t[0] >> (x[0] & 7)) & 1", true},
		{readback.Go, "var t = [1]byte{0x26}\nu[0] = (t[0] >> (x[0] & 7)) & 1", false},
		{readback.Go, "var t = [7]byte{0, 1, 1, 0, 0, 1, 0}\nu[0] = t[x[0] & 7] & 1", false},
		{readback.Verilog, "assign u[0] = x[0] ^ (x[1] & ~x[2]);", true},
		{readback.Verilog, "assign u[0] = x[0] ^ (x[2] & ~x[1]);", false},
	} {
		p := readback.NewProgram(code.language, 0)
		p.Input("x", x)
		p.Output("u", 1)
		expect(t, code.text, code.right, cmp.Or(p.Run(code.text), p.Prove("u", []int{0}, want, nil)))
	}
}

func TestAnIntegerMustBeRightWithinTheRanges(t *testing.T) {
	c := circuit.New()
	bits, levels := c.NewVars(2), &plant.Range{Low: 1, High: 3}
	for _, line := range []struct {
		text           string
		clamped, right bool
	}{
		{"ref(L[0])", false, true},
		{"min(ref(L[0]), 3)", false, true}, // it differs only at a code that does not exist
		{"min(ref(L[0]), 2)", false, false},
		{"ref(L[0]) + 4", false, false}, // its low bits are right
		{"ref(L[0]) == 1 ? 0 : ref(L[0])", false, false},
		{"ref(L[0]) == 1 ? 0 : ref(L[0])", true, true},
		{"L[0]", false, false},
		{"ref(L[0]) +", false, false},
	} {
		expect(t, line.text, line.right, readback.Formulas{
			Variables: []readback.Variable{{Spelling: "ref(L[0])", Integer: levels, Bits: bits}},
			Lines:     []readback.Line{{Text: line.text, Integer: levels, Clamped: line.clamped, Roots: []int{0, 1}}},
			Want:      c.Cone(bits...),
		}.Prove())
	}
}

// randomCode returns a C expression over x[0], and its value where an int has 16 bits.
func randomCode(random *rand.Rand, depth int) (string, func(x uint16) uint16) {
	n := uint16(random.IntN(256))
	if depth == 0 && n%4 == 0 {
		return fmt.Sprintf("%#xu", n/4), func(uint16) uint16 { return n / 4 }
	} else if depth == 0 {
		return "x[0]", func(x uint16) uint16 { return x }
	}
	left, a := randomCode(random, depth-1)
	right, b := randomCode(random, random.IntN(depth))
	switch by := n % 10; random.IntN(8) {
	case 0:
		return "(" + left + " & " + right + ")", func(x uint16) uint16 { return a(x) & b(x) }
	case 1:
		return "(" + left + " | " + right + ")", func(x uint16) uint16 { return a(x) | b(x) }
	case 2:
		return "(" + left + " ^ " + right + ")", func(x uint16) uint16 { return a(x) ^ b(x) }
	case 3:
		return "~" + left, func(x uint16) uint16 { return ^a(x) }
	case 4:
		return "(uint8_t)" + left, func(x uint16) uint16 { return a(x) & 0xff }
	case 5:
		return fmt.Sprintf("(%s << %d)", left, by), func(x uint16) uint16 { return a(x) << by }
	default:
		return fmt.Sprintf("(%s >> %d)", left, by), func(x uint16) uint16 { return a(x) >> by }
	}
}

// The reader may leave a bit unknown, but must never give one a wrong value.
func TestEachBitThatIsReadHasItsValue(t *testing.T) {
	const cases = 1500
	random, known := rand.New(rand.NewPCG(1, 1)), 0
	for range cases {
		c := circuit.New()
		x := c.NewVars(8)
		code, value := randomCode(random, 1+random.IntN(4))
		bit := random.IntN(3) * random.IntN(6)
		code = fmt.Sprintf("u[0] = (%s >> %d) & 1u;", code, bit)
		prove := func(wrongAt int) error {
			p := readback.NewProgram(readback.C, 0)
			p.Input("x", x)
			p.Output("u", 1)
			want := c.FromTable(x, func(i int) bool { return (value(uint16(i))>>bit&1 != 0) != (i == wrongAt) })
			return cmp.Or(p.Run(code), p.Prove("u", []int{0}, c.Cone(want), nil))
		}
		if err := prove(-1); err == nil {
			known++
		} else if !strings.Contains(err.Error(), "stray bit") {
			t.Fatalf("%s: %v", code, err)
		}
		expect(t, code, false, prove(random.IntN(256)))
	}
	if known < cases/2 {
		t.Errorf("only %d of %d bits are known", known, cases)
	}
}
