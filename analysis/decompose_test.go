package analysis_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/matrices"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

func decomposeText(t testing.TB, text string) (*compile.Network, *analysis.Decomposition) {
	t.Helper()
	file, err := parser.Parse("m.bcn", []byte(text), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	d, err := analysis.Decompose(t.Context(), net, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return net, d
}

func TestTheFormKeepsItsPreferences(t *testing.T) {
	net, d := decomposeText(t, "input U\nA' = U ^ B ^ A\nB' = B ^ A\nY = A ^ B\nprefer U & B | A & !B\nminimize A + B + ref(Y)\nrequire U | ref(Y) | A")
	p, form, change := sealed.Open(net), sealed.Open(d.Form), sealed.Open(d.Coordinates)
	z, got := table(change.Circuit, change.Y, change.X), table(form.Circuit, form.Costs(), form.X, form.U, form.V)
	for point, want := range table(p.Circuit, p.Costs(), p.X, p.U, p.V) {
		if x := point % len(z); got[point-x+z[x]] != want {
			t.Errorf("at point %d the form has the cost %d, want %d", point, got[point-x+z[x]], want)
		}
	}
	if len(change.Prefer)+len(change.Require) > 0 {
		t.Error("the coordinates keep a statement on the references of other outputs")
	}
}

// A tabled plant meets Definition 2 by construction. Its numbers count from 0.
type tabled struct {
	n, p    int
	output  []int // by state
	next    []int // by input, then state
	classes [][]int
}

func randomTabled(random *rand.Rand) tabled {
	m := tabled{n: 1 + random.IntN(4)}
	m.p = 1 + random.IntN(min(m.n, 3))
	m.classes = make([][]int, 1<<m.p)
	spoiled := random.IntN(2) == 0
	for x, place := range random.Perm(1 << m.n) {
		y := place % (1 << m.p)
		if spoiled && place != y {
			y = random.IntN(1 << m.p)
		}
		m.output, m.classes[y] = append(m.output, y), append(m.classes[y], x)
	}
	// Bit i of each of these is one entry in the rule of channel i.
	a, b, c, d := random.Int(), random.Int(), random.Int(), random.Int()
	for u := range 1 << m.p {
		for _, y := range m.output {
			class := m.classes[(a^b&u^c&y^d&u&y)%(1<<m.p)]
			m.next = append(m.next, class[random.IntN(len(class))])
		}
	}
	return m
}

// text writes the plant, with idle states that make it large.
func (m tabled) text(idle int) string {
	list := func(format string, count int) string {
		items := make([]string, count)
		for i := range items {
			items[i] = fmt.Sprintf(format, i+1)
		}
		return strings.Join(items, ", ")
	}
	delta := func(bits int, columns []int) string {
		columns = slices.Clone(columns)
		for j := range columns {
			columns[j]++
		}
		return fmt.Sprintf("delta%d%v", 1<<bits, columns)
	}
	text := fmt.Sprintf("%s = %s(%s, %s)\n%s = %s(%[4]s)\nrequire X1 | U1\n",
		list("X%d'", m.n), delta(m.n, m.next), list("U%d", m.p), list("X%d", m.n), list("Y%d", m.p), delta(m.p, m.output))
	for i := range idle {
		text += fmt.Sprintf("W%d' = X1 & W%d\n", i, (i+1)%idle)
	}
	return text
}

func TestDecomposeAgainstTheorem2(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		m, idle := randomTabled(random), int(seed%2*70)
		net, d := decomposeText(t, m.text(idle))
		share, equal := 1<<(m.n-m.p), true
		for y, class := range m.classes {
			want := new(big.Int).Lsh(big.NewInt(int64(len(class))), uint(idle))
			if d.Counts[y].Cmp(want) != 0 || slices.Equal(d.Scarce, matrices.Values(y+1, m.p)) && (len(class) >= share || d.ScarceCount.Cmp(want) != 0) {
				t.Fatalf("seed %d: the classes are %v, but got %+v", seed, m.classes, d)
			}
			equal = equal && len(class) == share
		}
		if d.Decomposable != equal || equal == (d.Scarce != nil) {
			t.Fatalf("seed %d: the classes are %v, but got %+v", seed, m.classes, d)
		}
		if !equal {
			continue
		}
		checkFormRunsAlike(t, net, d, random)
		if idle > 0 {
			continue
		}
		rank := func(x int) int { return slices.Index(m.classes[m.output[x]], x) }
		for column, next := range m.next {
			u, x := column>>m.n, column%(1<<m.n)
			if z := m.output[x]*share + rank(x); d.P.Col(x+1) != z+1 || d.F.Col(u<<m.n+z+1) != rank(next)+1 {
				t.Fatalf("seed %d: P = %v and F = %v are wrong at state %d, input %d", seed, d.P, d.F, x+1, u+1)
			}
		}
	}
}

func checkFormRunsAlike(t *testing.T, net *compile.Network, d *analysis.Decomposition, random *rand.Rand) {
	t.Helper()
	draw := func(names []string) (values []bool) {
		for range names {
			values = append(values, random.IntN(2) == 0)
		}
		return values
	}
	x := draw(net.States())
	z, _ := d.Coordinates.Observe(x)
	for range 12 {
		u := draw(net.Inputs())
		x, _ = net.Step(x, u)
		z, _ = d.Form.Step(z, u)
		y, _ := net.Observe(x)
		yOfZ, _ := d.Form.Observe(z)
		if want, _ := d.Coordinates.Observe(x); !slices.Equal(z, want) || !slices.Equal(z[:len(y)], y) || !slices.Equal(yOfZ, y) {
			t.Fatalf("the form is at %v with outputs %v, want %v and %v", z, yOfZ, want, y)
		}
	}
}

// frozen returns a plant whose states keep their values, so that any outputs
// meet Definition 2.
func frozen(states, outputs int, output func(i int) string) string {
	var text strings.Builder
	for i := range outputs {
		fmt.Fprintf(&text, "input U%d\nY%[1]d = %s\n", i, output(i))
	}
	for i := range states {
		fmt.Fprintf(&text, "X%d' = X%[1]d\n", i)
	}
	return text.String()
}

func TestDecomposeLarge(t *testing.T) {
	allBut := func(n int) func(int) string {
		return func(i int) string {
			text := "0"
			for k := range n {
				if k != i {
					text += fmt.Sprintf(" ^ X%d", k)
				}
			}
			return text
		}
	}
	for name, c := range map[string]struct {
		states, outputs int
		output          func(int) string
		scarce          string // the count on a no
	}{
		"a chain of pivots": {300, 200, func(i int) string { return fmt.Sprintf("X%d ^ (X%d & X%d)", i, i+1, i+2) }, ""},
		"small groups":      {300, 100, func(i int) string { return fmt.Sprintf("X%d & X%d | !X%[1]d & X%[3]d", 3*i, 3*i+1, 3*i+2) }, ""},
		"a regular matrix":  {24, 24, allBut(24), ""},
		"a singular matrix": {25, 25, allBut(25), "0"},
		"conjunctions":      {90, 40, func(i int) string { return fmt.Sprintf("X%d & X%d", 2*i, 2*i+1) }, "1024"},
		"one wide gate":     {40, 1, func(int) string { return strings.ReplaceAll(allBut(40)(-1), "^", "|") }, "1"},
	} {
		t.Run(name, func(t *testing.T) {
			net, d := decomposeText(t, frozen(c.states, c.outputs, c.output))
			if d.Decomposable != (c.scarce == "") || !d.Decomposable && d.ScarceCount.String() != c.scarce {
				t.Fatalf("got %v with the count %v, want the count %q", d.Decomposable, d.ScarceCount, c.scarce)
			}
			if d.Decomposable {
				checkFormRunsAlike(t, net, d, rand.New(rand.NewPCG(1, 0)))
			}
		})
	}
}

func BenchmarkDecompose(b *testing.B) {
	text := frozen(10240, 1280, func(i int) string { return fmt.Sprintf("X%d ^ (X%d & X%d)", i, i+1, 8*i+2) })
	for b.Loop() {
		decomposeText(b, text)
	}
}

func TestDecomposeCarriesTheOutsideWorld(t *testing.T) {
	net := fromText(t, "input U\nexternal E\nA' = U ^ B ^ E\nB' = B ^ E\nY = A ^ B\nassume !E | A\ninitial A & !B\nrequest Y")
	d, err := analysis.Decompose(t.Context(), net, analysis.Options{})
	if err != nil || !d.Decomposable {
		t.Fatalf("got %+v, %v", d, err)
	}
	was, now, z := newWorld(net), newWorld(d.Form), newWorld(d.Coordinates).y
	if len(now.initial) != 1 || now.initial[0] != z[was.initial[0]] || len(now.vs) != 1 {
		t.Errorf("the form starts at %v and is asked for %v", now.initial, now.vs)
	}
	for i, next := range was.next {
		if j := z[i>>2]<<2 | i&3; now.next[j] != z[next] || now.assumed[j] != was.assumed[i] {
			t.Errorf("the form differs at step %d", i)
		}
	}

	if _, err := analysis.Decompose(t.Context(), fromText(t, "state N: 0..2\nN' = N\nY' = U\noutput Y"), analysis.Options{}); err == nil || !strings.Contains(err.Error(), "N is an integer") {
		t.Errorf("an integer gives %v", err)
	}
}
