package analysis_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/analysis"
)

// recurrent returns the states in end components: sets in which the outside world can keep a
// run for ever, and visit each state again and again. For each state, choices has the
// successors that chance picks from after each choice of the world.
func recurrent(choices [][][]int) (states []int) {
	count := len(choices)
	for dropped := true; dropped; {
		reach := make([][]bool, count)
		for x := range choices {
			reach[x] = make([]bool, count)
			reach[x][x] = true
			for pending := []int{x}; len(pending) > 0; pending = pending[1:] {
				for _, successors := range choices[pending[0]] {
					for _, next := range successors {
						if !reach[x][next] {
							reach[x][next], pending = true, append(pending, next)
						}
					}
				}
			}
		}
		dropped = false
		for x, all := range choices {
			choices[x] = slices.DeleteFunc(all, func(successors []int) bool {
				return slices.ContainsFunc(successors, func(next int) bool { return !reach[next][x] })
			})
			dropped = dropped || len(choices[x]) < len(all)
		}
	}
	for x, left := range choices {
		if len(left) > 0 {
			states = append(states, x)
		}
	}
	return states
}

// requireArrival checks that no end component of the closed loop holds a state that misses
// its target. k has the input for each state, external and reference.
func (w *world) requireArrival(t tester, p timedPromise, k []int, region, callable map[int]bool) {
	choices := func(states map[int]bool, commands ...command) [][][]int {
		all := make([][][]int, len(w.y))
		for x := range states {
			for _, c := range commands {
				for _, e := range w.es {
					if w.waived[e] == c.waived {
						all[x] = append(all[x], w.draws(x, e, k[(x<<len(w.E)|e)<<len(w.Y)|c.v])...)
					}
				}
			}
		}
		return all
	}
	for _, x := range recurrent(choices(callable, w.commands()...)) {
		if !region[x] {
			t.Fatalf("the start-up can come back to state %d for ever", x)
		}
	}
	for _, c := range w.commands() {
		for _, x := range recurrent(choices(region, c)) {
			if p.Promise != analysis.Follow && (w.y[x]^c.v)&^c.waived != 0 {
				t.Fatalf("under %+v the plant can come back to state %d for ever", c, x)
			}
		}
	}
}

// drawChance draws a plant as drawWorld does, and leaves some of it to chance.
func drawChance(t *rapid.T) string {
	text := drawWorld(t)
	lines, kind := strings.Split(text, "\n"), rapid.IntRange(0, 3).Draw(t, "chance")
	for i, line := range lines {
		if x, rule, ok := strings.Cut(line, "' = "); ok && kind > 0 && x != "T" {
			lines[i] = x + "' = " + fmt.Sprintf(rapid.SampledFrom([]string{
				"%[1]s", "R ? (%s) : %s", "M == 2 ? (%s) : %s", "(%s) & (R | %s)", "(%s) ^ (M == 0 & !%s)",
			}).Draw(t, x), rule, x)
		}
	}
	if kind > 0 {
		lines = append(lines, "random R with 0.3", "random M: 0..2", rapid.SampledFrom([]string{"", "", "assume R | M > 0", "assume !R | X0_1"}).Draw(t, "assumption"))
		if strings.Contains(text, "disturbance") {
			lines = append(lines, rapid.SampledFrom([]string{"", "assume R | !W1"}).Draw(t, "link"))
		}
	}
	if kind < 2 {
		lines = append(lines, "asynchronous")
	}
	t.Log(strings.Join(lines, "\n"))
	return strings.Join(lines, "\n")
}

func TestChanceAgainstBruteForce(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		net := fromText(t, drawChance(t))
		w := worldIfSmall(net)
		if w == nil {
			return
		}
		for _, opts := range []analysis.DecoupleOptions{{Delay: true}, {Promise: analysis.Settle}, {Promise: analysis.SteadyState}} {
			opts.Region = rapid.Bool().Draw(t, "region")
			w.requireDesign(t, net, opts, allEngines...)
		}
	})
}

// An enemy may hold the door shut for ever, and chance cannot.
func TestChanceHelpsWhereAnEnemyDoesNot(t *testing.T) {
	const door = "input Motor\nOpen' = Arrives ? Motor : Open\noutput Open\n"
	for signal, want := range map[string]bool{"disturbance Arrives": false, "random Arrives with 0.001": true} {
		d, err := analysis.Decouple(context.Background(), fromText(t, door+signal), analysis.DecoupleOptions{Promise: analysis.Settle})
		if err != nil || d.Decouplable != want || d.AlmostSurely != want || d.SettleSteps != 0 {
			t.Errorf("%s: got %+v, %v", signal, d, err)
		}
	}
}

// Each state has a chance to reach the region at once, but the first also risks a trap.
func TestStartUpShunsARiskyShortcut(t *testing.T) {
	net := fromText(t, `input Hurry, U
random Luck
Broken' = Broken | !Ready & Hurry & !Luck
Warm' = Warm | Luck
Ready' = Ready | Luck & (Hurry | Warm)
Y' = U & Ready & !Broken
output Y
initial !Broken & !Warm & !Ready`)
	if d := newWorld(net).requireDesign(t, net, analysis.DecoupleOptions{}, allEngines...); !d.Decouplable || !d.AlmostSurely {
		t.Errorf("got %+v", d)
	}
}

// Each cell reads its neighbours, so a game would have to hold all of them in one diagram.
func TestAsynchronousCellsWithAnInputEach(t *testing.T) {
	net := fromText(t, `const N = 101
asynchronous
input U[N]
for i in 0..N-1 {
  X[i]' = U[i] ^ (X[(7*i+1)%N] & X[(31*i+2)%N]) ^ (i > 0 ? U[i-1] & X[(i+50)%N] : 0)
}
output X`)
	for _, promise := range []analysis.Promise{analysis.Settle, analysis.SteadyState} {
		d, err := analysis.Decouple(t.Context(), net, analysis.DecoupleOptions{Promise: promise})
		if err != nil || !d.Decouplable || !d.AlmostSurely || d.Proof != analysis.Checked {
			t.Errorf("%v: got %+v, %v", promise, d, err)
		}
	}
}

// The input reaches the output through 80 states, so no search of single states would end.
func TestLargeAsynchronousPlant(t *testing.T) {
	var text strings.Builder
	text.WriteString("asynchronous\ninput U\nexternal E\nX0' = U ^ (E & X79)\nY = X79\ninitial !X0\n")
	for i := 1; i < 80; i++ {
		fmt.Fprintf(&text, "X%d' = X%d\n", i, i-1)
	}
	d, err := analysis.Decouple(t.Context(), fromText(t, text.String()), analysis.DecoupleOptions{Promise: analysis.SteadyState})
	if err != nil || !d.Decouplable || d.Proof != analysis.Checked {
		t.Errorf("got %+v, %v", d, err)
	}
}
