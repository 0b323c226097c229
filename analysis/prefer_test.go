package analysis_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/modeltest"
)

func compiled(t tester, text string, opts compile.Options) *compile.Network {
	p, err := modeltest.Load("model.bcn", text, opts)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return new(compile.Network(sealed.New(p)))
}

// choices returns the controller's input at each point x + 2ⁿe + 2ⁿ⁺ᵏv.
func choices(d *analysis.Design) []int {
	f := sealed.Open(d.Controller)
	return table(f.Plant.Circuit, f.K, f.Plant.X, f.Plant.E, f.V)
}

func TestListedPreferences(t *testing.T) {
	t.Parallel()
	for i, c := range cases.Models(t, "preferences") {
		for _, want := range c.Decouple {
			net, opts := compiled(t, c.Model, want.Flags.Compile()), want.Flags.Decouple()
			for _, opts.Engine = range allEngines {
				at := named{t, fmt.Sprintf("case %d, %v, engine %d", i+1, want.Flags, opts.Engine)}
				d, err := analysis.Decouple(t.Context(), net, opts)
				if err == nil {
					err = want.Check(cases.Of(net, d))
				}
				if err != nil {
					at.Fatalf("%v", err)
				}
				if want.Choice == "" {
					continue
				}
				for point, u := range choices(d) {
					if digit := want.Choice[point]; digit != '-' && strconv.Itoa(u) != string(digit) {
						at.Fatalf("the input at point %d is %d, want %c", point, u, digit)
					}
				}
			}
		}
	}
}

// A situation is the values of a drawn plant's variables, by name.
type situation map[string]int

// A wish is a statement, with its cost in Go's own arithmetic.
type wish struct {
	text string
	cost func(s situation) int
}

var wishes = []wish{
	{"prefer B", func(s situation) int { return 1 - s["B"] }},
	{"prefer B == E", func(s situation) int { return s["B"] ^ s["E"] }},
	{"prefer U == ref(Y)", func(s situation) int { return circuit.Bit(s["U"] != s["Y"]) }},
	{"prefer U != 0 | X", func(s situation) int { return circuit.Bit(s["U"] == 0 && s["X"] == 0) }},
	{"minimize U", func(s situation) int { return s["U"] }},
	{"maximize U - 2 * B", func(s situation) int { return 2*s["B"] - s["U"] }},
	{"minimize max(L + U - 2, 2 - L - U)", func(s situation) int { return max(s["L"]+s["U"]-2, 2-s["L"]-s["U"]) }},
	{"maximize (E ? U : B) + ref(Y)", func(s situation) int { return -[]int{s["B"], s["U"]}[s["E"]] - s["Y"] }},
}

// rest is what the option of that name adds.
var rest = []wish{
	{"", func(s situation) int { return 2*max(s["U"], -s["U"]) + circuit.Bit(s["U"] > 0) }},
	{"", func(s situation) int { return s["B"] }},
}

// drawWishfulPlant draws a plant of one output, so that it is played as one part.
func drawWishfulPlant(t *rapid.T) string {
	one := func(options ...string) string { return rapid.SampledFrom(options).Draw(t, "line") + "\n" }
	return "input U: -2..2, B\nexternal E\nstate L: 0..4, X\noutput Y: 0..2\n" +
		one("disturbance W", "disturbance W", "random W", "disturbance W\nasynchronous") +
		one("L' = L + U", "L' = L + U - (W & X)", "L' = B ? L + U : L - E", "L' = U + 2 - X", "L' = L + min(U, X) + B") +
		one("X' = B", "X' = X ^ B", "X' = B | X & E", "X' = U > 0") +
		one("Y = L / 2", "Y = min(L, 2)", "Y = (L >= 3) + X") +
		one("", "require U < 2 | B", "require B -> ref(Y) != 0 | X", "require U >= 0 | ref(Y) < 2", "require !(X & L == 4) & (E -> U != 1)") +
		one("", "", "initial L == 0", "initial L == 4 & X") + one("", "waive Y when E") + one("", "", "request Y != 1") + one("", "assume W -> E")
}

// winningMoves returns the inputs that win at x with e under the command c, by the
// definitions of docs/promises.md. layers lead to the region or, from there, to S(c).
func (w *world) winningMoves(p timedPromise, inRegion bool, layers []map[int]bool, c command, x, e int) []int {
	k := slices.IndexFunc(layers, func(layer map[int]bool) bool { return layer[x] })
	target, within := layers[max(k-1, 0)], layers[min(k, 1)*(len(layers)-1)]
	return slices.DeleteFunc(slices.Clone(w.us), func(u int) bool {
		return !w.nears(x, e, c.v, u, func(next int) bool { return within[next] && (!inRegion || w.keeps(p, c, x, next)) }, target)
	})
}

func TestPreferencesAgainstBruteForce(t *testing.T) {
	t.Parallel()
	compared := 0
	rapid.Check(t, func(t *rapid.T) {
		text, drawn := drawWishfulPlant(t), rapid.SliceOfN(rapid.SampledFrom(wishes), 1, 3).Draw(t, "wishes")
		for _, wish := range drawn {
			text += wish.text + "\n"
		}
		resting := rapid.Bool().Draw(t, "rest")
		if t.Log(text); resting {
			drawn = append(drawn, rest...)
		}
		net := compiled(t, text, compile.Options{Rest: resting})
		w := newWorld(net)
		costs := func(x, e, v, u int) (all []int) {
			s := situation{}
			for i, names := range [][]string{w.States, w.Externals, w.Outputs, w.Inputs} {
				for _, variable := range w.Variables(names) {
					s[variable.Name] = int(variable.Value(unpack([]int{x, e, v, u}[i], len(names))))
				}
			}
			for _, wish := range drawn {
				all = append(all, wish.cost(s))
			}
			return all
		}

		opts := analysis.DecoupleOptions{Promise: analysis.Promise(rapid.IntRange(0, 2).Draw(t, "promise")), Region: rapid.Bool().Draw(t, "region")}
		d := w.requireDesign(t, net, opts, rapid.SampledFrom(allEngines).Draw(t, "engine"))
		if d == nil || !d.Decouplable {
			return
		}
		p := timedPromise{opts.Promise, w.y}
		if opts.Promise == analysis.Settle {
			p.g, _ = w.findDelays()
		}
		region, _ := w.region(p)
		_, callable := w.startup(region)
		k, startup := choices(d), w.startupLayers(region)
		for _, c := range w.commands() {
			ways := map[bool][]map[int]bool{false: startup, true: startup[:1]}
			if p.Promise != analysis.Follow {
				ways[true] = w.settlingLayers(p, c, region)
			}
			for x := range callable {
				for _, e := range w.es {
					if w.waived[e] != c.waived {
						continue
					}
					chosen, moves := k[(c.v<<len(w.E)|e)<<len(w.X)|x], w.winningMoves(p, startup[0][x], ways[startup[0][x]], c, x, e)
					if compared++; !slices.Contains(moves, chosen) || slices.ContainsFunc(moves, func(u int) bool {
						return slices.Compare(costs(x, e, c.v, u), costs(x, e, c.v, chosen)) < 0
					}) {
						t.Fatalf("at state %d with e = %d and %+v, %d is not the best of %v", x, e, c, chosen, moves)
					}
				}
			}
		}
	})
	if compared == 0 {
		t.Error("no plant got a yes")
	}
}

// These plants have enough like parts for each to choose alone. Where that would be wrong,
// the parts must give way to each other.
func TestManyPartsChooseTogether(t *testing.T) {
	const n = 20
	needed := func(need []bool) bool { return slices.Contains(need, true) }
	orTheLast := func(need []bool) []bool { return append(slices.Clone(need[:n-1]), need[n-1] || !needed(need)) }
	always := func([]bool) bool { return true }
	for _, c := range []struct {
		inputs, lines string
		pump          func(need []bool) bool
		fill          func(need []bool) []bool
	}{
		{"Pump, Fill[N]", "require Pump -> any(i in 0..N-1: Fill[i])", needed, slices.Clone[[]bool]},
		{"Fill[N], Pump", "", needed, slices.Clone[[]bool]},
		{"Pump, Fill[N]", "prefer Pump", always, slices.Clone[[]bool]},
		{"Pump, Fill[N]", "prefer Pump\nrequire Pump -> any(i in 0..N-1: Fill[i])", always, orTheLast},
		{"Pump, Fill[N]", "prefer Pump\nrequire Pump -> any(i in 0..N-1: Need[i])", needed, slices.Clone[[]bool]},
		{"Pump, Fill[N]", "maximize min(sum(i in 0..N-1: Fill[i]), 1)", needed, orTheLast},
	} {
		text := fmt.Sprintf("const N = %d\ninput %s\nexternal Need[N]\nX' = X\nfor i in 0..N-1 {\nrequire Need[i] -> Pump & Fill[i]\n}\n%s", n, c.inputs, c.lines)
		net := compiled(t, text, compile.Options{Rest: true})
		d, err := analysis.Decouple(t.Context(), net, analysis.DecoupleOptions{})
		if err != nil || !d.Decouplable {
			t.Fatalf("%s: got %+v, %v", text, d, err)
		}
		for _, code := range []int{0, 1, 2, 1 << (n - 1), 0x5a5a5, 1<<n - 1} {
			need := unpack(code, n)
			u, err := d.Controller.Control(append([]bool{false}, need...), nil)
			if want := slices.Insert(c.fill(need), slices.Index(net.Inputs(), "Pump"), c.pump(need)); err != nil || !slices.Equal(u, want) {
				t.Errorf("%s\nfor the needs %x gives %v, %v; want %v", text, code, u, err, want)
			}
		}
	}
}

func TestNeedlessActionsAreFound(t *testing.T) {
	for text, want := range map[string]string{
		"input Valve\nexternal Hands\nX' = Valve\nrequire Valve -> Hands":    "Valve is always 0",
		"input Fan\nexternal Hot\nX' = Fan\nrequire Hot -> Fan":              "Fan is always 1; off wins with Hot = 0",
		"input Fan\nexternal Hot\nX' = Fan\nrequire Hot -> Fan\nprefer !Fan": "",
		"input Fan\nexternal Hot\nX' = Fan\nrequire Hot <-> Fan":             "",
		"input U, Spare\nX' = U\noutput X":                                   "",
	} {
		d, err := analysis.Decouple(t.Context(), fromText(t, text), analysis.DecoupleOptions{})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		if n := sealed.Open(d.Controller).Needless; n != nil {
			if n.Constant {
				got = fmt.Sprintf("%s is always %d", n.Input.Name, n.Value)
			}
			for _, s := range n.Case {
				got += fmt.Sprintf("; off wins with %s = %d", s.Name, s.Value)
			}
		}
		if got != want {
			t.Errorf("%s\ngives %q, want %q", text, got, want)
		}
	}
}
