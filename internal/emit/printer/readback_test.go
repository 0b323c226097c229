package printer_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/randlogic"
)

// outline returns all that a plant declares.
func outline(p *plant.Plant) string {
	var lists [][]plant.Variable
	for _, list := range [][]string{p.Inputs, p.Externals, p.Disturbances, p.States, p.Outputs} {
		lists = append(lists, p.Variables(list))
	}
	return fmt.Sprint(lists, slices.Sorted(slices.Values(p.Memory)))
}

// behaviour returns all that a plant says of one step, from the values of its
// inputs, outside signals, states and references.
func behaviour(p *plant.Plant, bits []bool) []bool {
	at := circuit.Assignment{}.Set(slices.Concat(p.U, p.E, p.W, p.X, p.V), bits)
	roots := slices.Concat(p.Next, p.Y)
	for i := range p.Y {
		roots = append(roots, p.Waiver(i))
	}
	values := p.Circuit.Eval(at, roots...)
	for _, list := range [][]circuit.Lit{p.Require, p.Assume, p.Initial, p.Request} {
		values = append(values, !slices.Contains(p.Circuit.Eval(at, list...), false))
	}
	return values
}

// checkText holds the model in text to want, at random steps that meet care.
func checkText(t rapid.TB, text string, want *plant.Plant, care circuit.Lit) {
	t.Helper()
	if bit := regexp.MustCompile(`\w\.\d`).FindString(text); bit != "" {
		t.Fatalf("%s is a bit:\n%s", bit, text)
	}
	got, random := read(t, text), rand.New(rand.NewPCG(1, 1))
	if outline(got) != outline(want) {
		t.Fatalf("the variables are %s, want %s:\n%s", outline(got), outline(want), text)
	}
	list := slices.Concat(want.Inputs, want.Externals, want.Disturbances, want.States, want.Outputs)
	for range 40 {
		bits := make([]bool, len(list))
		for _, v := range want.Variables(list) {
			v.Store(bits, v.Low+random.Int64N(v.High-v.Low+1))
		}
		cared := want.Circuit.Eval(circuit.Assignment{}.Set(slices.Concat(want.U, want.E, want.W, want.X), bits), care)[0]
		if cared && !slices.Equal(behaviour(got, bits), behaviour(want, bits)) {
			t.Fatalf("the meaning differs where %v are %v:\n%s", list, bits, text)
		}
	}
}

// Random gates over the bits of integers are the worst case for lifting: no table
// is short, and the widest integers have none.
func TestIntegerPlantsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var model strings.Builder
		for i := range rapid.IntRange(1, 3).Draw(t, "integers") {
			low, span := rapid.IntRange(-9, 9).Draw(t, "low"), rapid.SampledFrom([]int{0, 1, 2, 2, 3, 3, 4, 5, 6, 7, 12, 1 << 17}).Draw(t, "span")
			fmt.Fprintf(&model, "state X%d: %d..%d; X%[1]d' = 0\n", i, low, low+span)
		}
		p := read(t, model.String()+"input U: -1..1; external E; B' = E & U == 0").Fork()
		c, vars := p.Circuit, slices.Concat(p.X, p.U, p.E)
		random, size := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), rapid.SampledFrom([]int{3, 10, 30}).Draw(t, "size")
		p.Next, p.Require = randlogic.Build(random, c, vars, len(p.X), size), randlogic.Build(random, c, vars, 2, size)
		for _, x := range p.Variables(p.States) { // no plant's rule gives a code beyond a range
			bits := plant.Bits(x, p.Next)
			fits := c.AndAll(p.InRange(plant.Bits(x, p.States), bits)...)
			for k := range bits {
				bits[k] = c.And(bits[k], fits)
			}
		}
		checkText(t, write(t, p), p, circuit.True)
	})
}

func TestAGameWithoutAStateReadsBack(t *testing.T) {
	p := read(t, "input B; external A; X' = 0; require B | !A")
	p.States, p.X, p.Next = nil, nil, nil
	if got := read(t, write(t, p)); !slices.Equal(got.States, []string{"Idle1"}) || len(got.Require) != 1 {
		t.Errorf("the model has the states %v, and %d requirements", got.States, len(got.Require))
	}
}

func TestAClosedLoopWithPartOfAnArrayAsInputsReadsBack(t *testing.T) {
	net := compile.Network(sealed.New(read(t, `input "F[1]"; external "F[0]"; X' = F[0] ^ F[1]; output X`)))
	design, err := analysis.Decouple(t.Context(), &net, analysis.DecoupleOptions{})
	if err != nil {
		t.Fatal(err)
	}
	f := sealed.Open(design.Controller)
	var text strings.Builder
	if err := printer.WriteClosedLoop(&text, f); err != nil {
		t.Fatal(err)
	}
	checkText(t, text.String(), f.ClosedLoop(), circuit.True)
}

func TestListedClosedLoopsReadBack(t *testing.T) {
	yeses := 0
	for _, c := range slices.Concat(cases.Models(t, "outside"), cases.Models(t, "integers"), cases.Models(t, "plants")) {
		p := read(t, c.Model)
		checkText(t, write(t, p), p, circuit.True)
		for _, a := range c.Decouple {
			if !a.Decouplable {
				continue
			}
			if yeses++; yeses%5 > 0 {
				continue
			}
			net := compile.Network(sealed.New(p))
			design, err := analysis.Decouple(t.Context(), &net, a.Flags.Decouple())
			if err != nil {
				t.Fatal(err)
			}
			f := sealed.Open(design.Controller)
			var text strings.Builder
			if err := printer.WriteClosedLoop(&text, f); err != nil {
				t.Fatal(err)
			}
			loop := f.ClosedLoop()
			if len(loop.Request) > 0 { // which are over the references of a further feedback
				own := loop.Circuit.NewVars(len(loop.Y))
				loop.Request, loop.V = loop.Requested(own), own
			}
			checkText(t, text.String(), loop, loop.Circuit.AndAll(loop.InRange(p.Inputs, f.K)...))
		}
	}
}
