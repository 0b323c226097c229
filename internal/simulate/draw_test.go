package simulate

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/modeltest"
	"bcnc/internal/testkit/randlogic"
)

func load(t testing.TB, text string) *System {
	t.Helper()
	p, err := modeltest.Load("m.bcn", text, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Open(p)
}

// An assumption is broken exactly when no value of the random signals keeps it.
func TestDrawsKeepToAssumptions(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		c := circuit.New()
		p := &plant.Plant{
			Circuit: c, E: c.NewVars(3), W: c.NewVars(1), X: c.NewVars(1),
			Externals: []string{"A", "B", "C"}, Disturbances: []string{"W"}, States: []string{"X"},
		}
		variables := slices.Concat(p.E, p.W, p.X)
		p.Next, p.Assume = []circuit.Lit{p.X[0].Not()}, randlogic.Functions(r, c, variables, 3, 12)
		assumed := c.AndAll(p.Assume...)
		keeps := func(row string) bool {
			values := circuit.Assignment{}
			for i, v := range variables {
				values[v] = row[i] == '1'
			}
			return c.Eval(values, assumed)[0]
		}
		for _, row := range play(t, Open(p), Options{Set: []string{"A"}, Seed: rapid.Uint64().Draw(r, "seed")}) {
			possible := false
			for free := range 8 {
				possible = possible || keeps(fmt.Sprintf("1%03b%c", free, row[4]))
			}
			if marked := row[len(row)-1] == '1'; row[0] != '1' || keeps(row) != possible || marked == possible {
				r.Fatalf("the step is %s, and keeping the assumptions is possible: %v", row, possible)
			}
		}
	})
}

// oneHot assumes that exactly one of n externals is 1, which one draw in 2ⁿ/n meets.
func oneHot(t testing.TB, n int) *System {
	text := "X' = !X\nlet none0 = 1\nlet one0 = 0\n"
	for i := 1; i <= n; i++ {
		text += fmt.Sprintf("external E%d\nlet none%[1]d = none%[2]d & !E%[1]d\nlet one%[1]d = one%[2]d & !E%[1]d | none%[2]d & E%[1]d\n", i, i-1)
	}
	return load(t, text+fmt.Sprint("assume one", n))
}

func TestDrawsFindARareSolution(t *testing.T) {
	const n = 48
	opts := Options{Steps: steps(60), Seed: 3}
	rows, chosen := play(t, oneHot(t, n), opts), make(map[int]bool)
	for _, row := range rows {
		if chosen[strings.IndexByte(row, '1')] = true; strings.Count(row[:n], "1") != 1 {
			t.Fatalf("the externals are %s", row[:n])
		}
	}
	if len(chosen) < n/2 {
		t.Errorf("only %d of the %d solutions came up in %d steps", len(chosen), n, len(rows))
	}
	if !slices.Equal(rows, play(t, oneHot(t, n), opts)) {
		t.Error("one seed gives two runs")
	}
}

func BenchmarkRareSolution(b *testing.B) {
	for _, n := range []int{50, 500} {
		b.Run(fmt.Sprint(n, "-signals"), func(b *testing.B) {
			for s := oneHot(b, n); b.Loop(); {
				write(b, io.Discard, s, Options{}, CSV)
			}
		})
	}
}

func TestIntegersAreDrawnEvenlyWithinTheirRange(t *testing.T) {
	for assumption, want := range map[string]string{"": "12345", "assume E != 2": "1345"} {
		const draws = 4000
		counts := make(map[byte]int)
		for _, row := range play(t, load(t, "external E: 1..5\nX' = E > 3\n"+assumption), Options{Steps: steps(draws - 1)}) {
			counts[row[0]]++
		}
		for value, count := range counts {
			if even := draws / len(want); !strings.Contains(want, string(value)) || count < even*85/100 || count > even*115/100 {
				t.Errorf("%q: %c came up %d times in %d", assumption, value, count, draws)
			}
		}
	}
}

func TestStart(t *testing.T) {
	const (
		plain    = "A' = A\nB' = B\nC' = C\n"
		initial  = plain + "initial A | B\ninitial B -> C\n"
		integers = "state L: -1..3, B, M: 2..4\nL' = L\nB' = B\nM' = M\n"
		array    = "state A[3]\nfor i in 0..2 { A[i]' = A[i] }\n"
	)
	for model, cases := range map[string]map[string]string{
		plain: {
			"": "0 0 0", "B=1": "0 1 0", "A,C=0": "1 0 0", "110": "1 1 0", "1,1,0": "1 1 0", "2": "1 1 0",
			"δ8^1": "1 1 1", "delta8[5]": "0 1 1", "delta^8": "0 0 0", "δ₈[4]": "1 0 0", "δ_8^4": "1 0 0",
			"10": "2 of the 3 bits", "9": "outside 1 to 2^3", "δ8^0": "outside", "δ16^2": "does not fit",
			"D=1": "no state is named D", "A=2": "must be 0 or 1", "A=1,A=0": "both 0 and 1", "deltaX^2": "no state is named",
		},
		initial:                        {"": "1 0 0", "A=0": "0 1 1", "B": "1 1 1", "A=0,B=0": "not an initial one"},
		integers + "initial M > L + 2": {"L=1": "1 0 4"},
		integers: {
			"": "0 0 2", "L=-1,B": "-1 1 2", "3,0,4": "3 0 4", "δ30^1": "3 1 4", "δ30^8": "2 1 3", "δ30^30": "-1 0 2",
			"L=4": "from -1 to 3", "L": "L needs a value", "L.0=1": "no state is named", "304": "each of the 3 states",
		},
		array: {"A=1": "1 1 1", "A[1]": "0 1 0"},
	} {
		s := load(t, model)
		for text, want := range cases {
			var got string
			run, err := s.Plan(t.Context(), Options{
				Init: strings.FieldsFunc(text, func(r rune) bool { return r == ',' }), Warn: func(warning string) { got = warning },
			})
			if err != nil {
				got = err.Error()
			} else if got == "" {
				var values []int64
				for _, v := range s.states {
					values = append(values, v.Value(run.start))
				}
				got = strings.Trim(fmt.Sprint(values), "[]")
			}
			if isValues := strings.Trim(want, "-01234 ") == ""; got != want && (isValues || !strings.Contains(got, want)) {
				t.Errorf("%q, --init %s: got %q, want %q", model, text, got, want)
			}
		}
	}
	seen := make(map[string]bool)
	for seed := range uint64(40) {
		seen[play(t, load(t, initial), Options{Init: []string{"random"}, Seed: seed})[0]] = true
	}
	if got := slices.Sorted(maps.Keys(seen)); !slices.Equal(got, []string{"011", "100", "101", "111"}) {
		t.Errorf("the random starts are %v, which are not just the initial states", got)
	}
}
