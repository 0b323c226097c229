package printer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// tabulated returns a feedback whose one input U, in the given range, is a function
// of the states.
func tabulated(states []plant.Range, u plant.Range, function func(x []int64) int64) *plant.Feedback {
	p := &plant.Plant{Circuit: circuit.New(), Integers: make(map[string]plant.Range)}
	bitNames := func(r plant.Range) []string {
		if r.Low == 0 && r.High == 1 {
			return []string{r.Name}
		}
		p.Integers[r.BitNames()[0]] = r
		return r.BitNames()
	}
	for _, r := range states {
		p.States = append(p.States, bitNames(r)...)
	}
	p.Inputs = bitNames(u)
	p.X, p.U = p.Circuit.NewVars(len(p.States)), p.Circuit.NewVars(len(p.Inputs))
	f, variables := &plant.Feedback{Plant: p}, p.Variables(p.States)
	for k := range p.U {
		f.K = append(f.K, p.Circuit.FromTable(p.X, func(i int) bool {
			var x []int64
			for _, v := range variables {
				x = append(x, v.Low+int64(i>>v.First&(1<<v.Width()-1)))
			}
			return (function(x)-u.Low)>>k&1 != 0
		}))
	}
	return f
}

func count(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

func TestIntegerRulesReadWell(t *testing.T) {
	states := []plant.Range{{Name: "X", High: 6}, {Name: "V", Low: -2, High: 5}, {Name: "A", High: 1}, {Name: "B", High: 1}}
	for want, function := range map[string]func(x, v, a, b int64) int64{
		"3":                      func(x, v, a, b int64) int64 { return 3 },
		"V - X":                  func(x, v, a, b int64) int64 { return v - x },
		"X + A - B":              func(x, v, a, b int64) int64 { return x + a - b },
		"min(max(V - X, -1), 1)": func(x, v, a, b int64) int64 { return min(max(v-x, -1), 1) },
		"(X + V) % 5":            func(x, v, a, b int64) int64 { return (x + v + 5) % 5 },
		"(X + V + 2) / 2":        func(x, v, a, b int64) int64 { return (x + v + 2) / 2 },
		"X <= 1 ? V - X : 3":     func(x, v, a, b int64) int64 { return 3 + count(x < 2)*(v-x-3) },
		"A & !B ? 5 - X : V":     func(x, v, a, b int64) int64 { return v + a*(1-b)*(5-x-v) },
	} {
		f := tabulated(states, plant.Range{Name: "U", Low: -8, High: 7}, func(x []int64) int64 { return function(x[0], x[1], x[2], x[3]) })
		if got, _ := printer.Feedback(f, 9); !slices.Equal(got, []string{"U = " + want}) {
			t.Errorf("%s is printed as %q", want, got)
		}
	}
	for want, holds := range map[string]func(x, v int64, a bool) bool{
		"X >= 4":          func(x, v int64, a bool) bool { return x >= 4 },
		"X != 3":          func(x, v int64, a bool) bool { return x != 3 },
		"X == V + 1":      func(x, v int64, a bool) bool { return x == v+1 },
		"X + V <= 3":      func(x, v int64, a bool) bool { return x+v <= 3 },
		"V >= 1 & V <= 3": func(x, v int64, a bool) bool { return 1 <= v && v <= 3 },
		"X < V | A":       func(x, v int64, a bool) bool { return x < v || a },
		"V % 3 == 1":      func(x, v int64, a bool) bool { return (v+3)%3 == 1 },
	} {
		f := tabulated(states, plant.Range{Name: "U", High: 1}, func(x []int64) int64 { return count(holds(x[0], x[1], x[2] == 1)) })
		if got, _ := printer.Feedback(f, 9); !slices.Equal(got, []string{"U = " + want}) {
			t.Errorf("%s is printed as %q", want, got)
		}
	}
}

// No table can list these, so each is guessed from a sample and then proved.
func TestWideIntegersReadWell(t *testing.T) {
	for _, rule := range []string{
		"X' = X + U", "X' = A ? X - U : X", "X' = X >= 700 ? 3 : X + U", "X' = (X + U) % 1001", "X' = (X + T) / 2",
		"T' = T + 1", "T' = T >= 86399999 ? 0 : T + 1", "A' = T >= 1000000", "A' = X == U", "A' = A & X + U <= 1234",
		"A' = T <= 60000 & T >= 5000",
	} {
		p := read(t, "input U: -1000..1000; state X: 0..1000, T: 0..100000000, A\n"+rule+"\n"+
			strings.Join(slices.DeleteFunc([]string{"X' = 0", "T' = 0", "A' = 0"}, func(other string) bool { return other[0] == rule[0] }), "\n"))
		text := write(t, p)
		if checkText(t, text, p, circuit.True); !strings.Contains(text, rule+"\n") {
			t.Errorf("%s is printed as\n%.600s", rule, text)
		}
	}
}

func TestLargeRegionsShowWhatTheyFix(t *testing.T) {
	states := []plant.Range{{Name: "A", High: 1}, {Name: "B", High: 1}, {Name: "X", Low: 1, High: 7}, {Name: "T", High: 3}, {Name: "C", High: 1}}
	f := tabulated(states, plant.Range{Name: "U", High: 1}, func(x []int64) int64 {
		return count(x[0] == 1 && x[1] == 0 && 2 <= x[2] && x[2] <= 4+x[4] && x[3] == 2)
	})
	f.Region = f.K[0]
	if got, want := strings.Join(printer.Fixed(f), ", "), "A, !B, X >= 2, X <= 5, T == 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	c := circuit.New()
	f = &plant.Feedback{Plant: &plant.Plant{Circuit: c, X: c.NewVars(200)}}
	for i, x := range f.Plant.X[:199] {
		f.Plant.States, f.Region = append(f.Plant.States, fmt.Sprint("X", i)), c.Xor(f.Region, x)
	}
	f.Plant.States, f.Region = append(f.Plant.States, "Blocked"), c.And(f.Region, f.Plant.X[199].Not())
	if formula, ok := printer.Region(f); ok || !slices.Equal(printer.Fixed(f), []string{"!Blocked"}) {
		t.Errorf("the region is %q, and fixes %q", formula, printer.Fixed(f))
	}
}
