package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/parser"
)

var engines = map[string]analysis.Engine{"auto": analysis.Auto, "table": analysis.Table, "symbolic": analysis.Symbolic}

// tester is what both testing.TB and rapid.T offer.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

// fromText compiles .bcn text.
func fromText(t tester, text string) *compile.Network {
	t.Helper()
	file, err := parser.Parse("model.bcn", []byte(text), parser.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return net
}

// fromFile compiles a model file, with the given outputs if there are any.
func fromFile(t tester, path string, outputs ...string) *compile.Network {
	t.Helper()
	file, err := parser.ParseFile(path, parser.Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	net, err := compile.Compile(file, compile.Options{Outputs: outputs})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return net
}

// A drafter writes random models. Uniformly random plants are almost never
// decouplable, so it builds them from invertible layers and then spoils some.
type drafter struct {
	*rand.Rand
	strings.Builder
	lets int
}

func numbered(prefix string, count int) (names []string) {
	for i := range count {
		names = append(names, fmt.Sprint(prefix, i+1))
	}
	return names
}

func (d *drafter) formula(names []string, depth int) string {
	if depth == 0 || d.IntN(4) == 0 {
		return []string{"", "!"}[d.IntN(2)] + names[d.IntN(len(names))]
	}
	return "(" + d.formula(names, depth-1) + []string{" & ", " | ", " ^ "}[d.IntN(3)] + d.formula(names, depth-1) + ")"
}

func (d *drafter) let(format string, args ...any) string {
	d.lets++
	fmt.Fprintf(d, "let w%d = %s\n", d.lets, fmt.Sprintf(format, args...))
	return fmt.Sprint("w", d.lets)
}

// mix passes wires through one layer that is usually invertible.
func (d *drafter) mix(wires, states []string) {
	i, j := d.IntN(len(wires)), d.IntN(len(wires))
	a, b, side := wires[i], wires[j], d.formula(states, 2)
	switch d.IntN(6) {
	case 0, 1:
		wires[i] = d.let("%s ^ %s", a, d.formula(slices.Concat(states, wires[:i], wires[i+1:]), 2))
	case 2, 3:
		wires[i], wires[j] = d.let("%[1]s & %[2]s | !%[1]s & %[3]s", side, a, b), d.let("%[1]s & %[3]s | !%[1]s & %[2]s", side, a, b)
	case 4:
		wires[i] = d.let("%s ^ %s", a, side)
	case 5:
		wires[i] = d.let("%s & (%s | %s)", a, side, d.formula(slices.Concat(states, wires), 1))
	}
}

// drawModel draws a model with up to three inputs and outputs.
func drawModel(t *rapid.T, square, requirement bool) string {
	d := &drafter{Rand: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))}
	m, p := 1+d.IntN(3), 1+d.IntN(3)
	if square || d.IntN(2) == 0 {
		p = m
	}
	inputs, states := numbered("U", m), numbered("X", p+d.IntN(6-p)+d.IntN(2))
	fmt.Fprintf(d, "input %s\n", strings.Join(inputs, ", "))
	wires := slices.Clone(inputs)
	for range d.IntN(5) {
		d.mix(wires, states)
	}
	observed := slices.Clone(states[:p])
	for i, x := range states {
		rule := d.formula(states, d.IntN(3))
		switch {
		case i < m && d.IntN(8) > 0:
			rule = wires[i]
		case i >= p && d.IntN(2) == 0:
			k := d.IntN(p) // a lag on output k
			rule, observed[k] = observed[k], x
		case d.IntN(3) == 0:
			rule = d.formula(slices.Concat(states, wires), 3)
		}
		fmt.Fprintf(d, "%s' = %s\n", x, rule)
	}
	for i, y := range observed {
		if d.IntN(6) == 0 {
			y = d.formula(states, 2)
		}
		fmt.Fprintf(d, "Y%d = %s\n", i+1, y)
	}
	if requirement {
		fmt.Fprintf(d, "require %s | %s\n", d.formula(slices.Concat(states, inputs), 2), d.formula(slices.Concat(states, inputs), 1))
	}
	t.Log(d.String())
	return d.String()
}
