package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/internal/limit"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/families"
)

// drawGated draws a plant that can follow its references while the states N and G allow it.
func drawGated(random *rand.Rand) string {
	one := func(options ...string) string { return options[random.IntN(len(options))] + "\n" }
	text := "input U1, U2, U3\nstate L: 0..2\noutput A, B\nB' = U2 ^ (U1 & G)\n" +
		one("A' = U1 & !N", "A' = N ? A : U1", "A' = N ? !A : U1", "A' = N & G ? B : U1", "A' = U1 ^ (U2 & N)", "A' = L == 2 & N ? 1 : U1") +
		one("N' = N", "N' = 0", "N' = N & U3", "N' = N & G", "N' = N & !A", "N' = G & U3", "N' = N & L > 0") +
		one("G' = G", "G' = U3", "G' = 0", "G' = G & !U3") + one("L' = L", "L' = L - 1", "L' = L + U3 - 1") +
		one("", "", "initial N", "initial N & G & L == 2", "initial !N") + one("", "", "require U3 -> !A", "require !(U3 & U1 & N)")
	if random.IntN(3) == 0 {
		text = strings.Replace(text, "N' = ", "N' = E & G | ", 1) + "external E\n" + one("", "assume E -> A", "waive A when E")
	}
	return text
}

// Rounds stand in for games only on large plants, so this calls them directly.
func TestRoundsAgreeWithGames(t *testing.T) {
	t.Parallel()
	seen, random := map[string]int{}, rand.New(rand.NewPCG(1, 2))
	for range 400 {
		text := drawGated(random)
		net, opts := fromText(t, text), analysis.DecoupleOptions{Promise: analysis.Promise(random.IntN(3)), Region: random.IntN(2) == 0}
		at := named{t, fmt.Sprintf("%s%+v", text, opts)}
		got, err := analysis.DecoupleByRounds(net, opts)
		if err != nil {
			at.Fatalf("%v", err)
		} else if got == nil {
			continue
		}
		w := newWorld(net)
		want, p := cases.Of(net, w.requireDesign(at, net, opts, analysis.Auto)), timedPromise{opts.Promise, w.y}
		if !opts.Region && len(w.Initial) > 0 { // any region with the fewest start-up steps will do
			want.RegionStates, want.SettleSteps = "", nil
		}
		if err := want.Check(cases.Of(net, got)); err != nil {
			at.Fatalf("%v", err)
		}
		if region, _ := w.region(p); got.Decouplable {
			w.requireClosedLoop(at, p, got)
			seen[fmt.Sprint("settle ", got.SettleSteps, " start ", min(got.StartupSteps, 1))]++
		} else {
			w.requireWitness(at, p, region, got.Witness)
			seen[fmt.Sprint("cause ", got.Witness.Cause)]++
		}
	}
	for _, kind := range []string{"settle 0 start 1", "settle 1 start 0", "settle 2 start 0", fmt.Sprint("cause ", analysis.Trapped), fmt.Sprint("cause ", analysis.NoStartup)} {
		if seen[kind] == 0 {
			t.Errorf("no answer has %s, of %v", kind, seen)
		}
	}
}

// Every run ends at C = 2, but the code 3, which C cannot have, would stay as it is.
func TestRoundsFindNoRegionBeyondARange(t *testing.T) {
	net := fromText(t, "input U\nexternal E\nstate C: 0..2\nC' = C == 0 ? 1 : C == 1 ? 2 : C\nA' = U ^ E\noutput A\nrequire C != 2")
	if d, err := analysis.DecoupleByRounds(net, analysis.DecoupleOptions{}); err != nil || d.Decouplable || d.Witness.Cause != analysis.NoRegion {
		t.Errorf("got %+v, %v", d, err)
	}
}

// The bound is on effort, and fails on any machine if one of these goes to a game.
func TestOneMoreLineCostsLittle(t *testing.T) {
	t.Parallel()
	for _, v := range families.Variants() {
		if _, err := analysis.Decouple(limit.WithEffort(t.Context(), 1<<23), fromText(t, v.Text), cases.Flags(v.Flags).Decouple()); err != nil {
			t.Errorf("%s: %v", v.Name, err)
		}
	}
}
