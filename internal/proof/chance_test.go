package proof

import (
	"cmp"
	"strings"
	"testing"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// staged returns the feedback of s, with the sets of its approach and its start-up as stages.
func (s spec) staged(t *testing.T) *plant.Feedback {
	f := s.feedback(t)
	f.Hints.Chance.Approach = []plant.Stages{{Sets: f.Hints.Approach[1:]}}
	f.Hints.Chance.Startup = []plant.Stages{{Sets: f.Hints.Startup}}
	f.Hints.Approach, f.Hints.Startup = nil, nil
	return f
}

// Each guarantee is true, and each change makes it false in one way.
func TestArrivalWithProbabilityOne(t *testing.T) {
	const settled = "(A <-> V1) & (B <-> V1)"
	slips := spec{
		plant: "input U\ndisturbance W\nrandom R\nA' = R ? U : A\nB' = A\noutput B", k: []string{"V1"},
		promise: promise.SteadyState, settle: 1, approach: []string{settled},
	}
	picked := slips
	picked.plant = "input U\nexternal E\nasynchronous\nA' = U\nB' = A\noutput B"
	warms := spec{
		plant: "input U\nrandom R\nX' = U & G\nG' = G | R & !Dead\nDead' = Dead\noutput X\ninitial !G & !Dead", k: []string{"V1"},
		region: "G", callable: "!Dead | G", example: []bool{false, true, false}, starts: 1,
	}
	rule := func(old, now string) func(*spec) {
		return func(s *spec) { s.plant = strings.Replace(s.plant, old, now, 1) }
	}
	for name, c := range map[string]struct {
		spec
		change func(*spec)
		want   string
	}{
		"an enemy in place of chance":   {slips, rule("R ?", "W ?"), "never settle"},
		"an enemy that blocks chance":   {slips, rule("random R", "random R\nassume !(W & R)"), "never settle"},
		"chance that leaves the target": {slips, rule("R ? U : A", "R ? U : !A"), "never settle"},
		"a controller that gives up":    {slips, func(s *spec) { s.k = []string{"V1 & A"} }, "never settle"},
		"a target that is not met":      {slips, func(s *spec) { s.approach = []string{"A <-> V1"} }, "never settle"},
		"a pick that leaves the target": {picked, rule("B' = A", "B' = A ^ E"), "never settle"},
		"a second attractor":            {picked, rule("A' = U", "A' = A <-> B ? A : U"), "never settle"},
		"an external that holds a gate": {picked, rule("A' = U", "A' = E ? U : A"), "never settle"},
		"a pick that leaves the region": {picked, func(s *spec) { s.region, s.example = "A <-> B", []bool{false, false} }, "outside the region"},
		"a start-up that can be stuck":  {warms, func(s *spec) { s.callable = "true" }, "never end"},
		"a start-up that runs a risk":   {warms, rule("Dead' = Dead", "Dead' = Dead | !R & !G"), "not callable"},
	} {
		if err := verdict(t, c.staged(t), (*checker).check); err != nil {
			t.Errorf("%s: the true guarantee fails: %v", name, err)
		}
		c.change(&c.spec)
		if err := verdict(t, c.staged(t), (*checker).proveAll); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

// proveAll is the proof without the random runs, which could catch a fault in its place.
func (k *checker) proveAll() error {
	if err := k.prove(); err != nil {
		return err
	}
	return cmp.Or(k.proveUnrolled(), k.proveChance())
}

func TestResetWords(t *testing.T) {
	line := spec{
		plant: "input U\nasynchronous\nA' = U\nB' = A\noutput B", k: []string{"V1"},
		promise: promise.SteadyState, settle: 1, approach: []string{"A & B", "!A & !B"},
	}
	for _, c := range []struct {
		picks []int
		both  bool // there are stages for each reference
		holds bool
	}{{[]int{0, 1}, true, true}, {[]int{1, 0}, true, false}, {[]int{0}, true, false}, {[]int{0, 2}, true, false}, {[]int{0, 1}, false, false}} {
		f := line.staged(t)
		sets := f.Hints.Chance.Approach[0].Sets
		f.Hints.Chance.Approach = []plant.Stages{{Sets: sets[:1], Picks: c.picks, Given: f.V}}
		if c.both {
			f.Hints.Chance.Approach = append(f.Hints.Chance.Approach, plant.Stages{Sets: sets[1:], Picks: c.picks, Given: []circuit.Lit{f.V[0].Not()}})
		}
		if err := verdict(t, f, (*checker).proveAll); (err == nil) != c.holds {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestOutputsThatSettleWhenPicked(t *testing.T) {
	for _, c := range []struct {
		plant, k string
		promise  promise.Kind
		want     string
	}{
		{"A' = U ^ B\nB' = !B\nY = A", "V1 ^ B", promise.Settle, ""},
		{"A' = U ^ B\nB' = !B\nY = A", "V1", promise.SteadyState, "never settle"},
		{"A' = U ^ B\nB' = !B\nY = A", "V1 ^ B", promise.Follow, "one pick"},
		{"A' = U ^ !B\nB' = !B\nY = A ^ B", "V1", promise.SteadyState, "one pick"}, // it would do if both moved at once
	} {
		f := spec{plant: "input U\nasynchronous\n" + c.plant, k: []string{c.k}, promise: c.promise, settle: 1}.feedback(t)
		f.Hints.Approach, f.Hints.WhenPicked = nil, true
		if err := verdict(t, f, (*checker).proveAll); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestDoses(t *testing.T) {
	for _, c := range []struct {
		rule, k string
		steps   int
		want    string
	}{
		{"U", "V1", 2, ""},
		{"U", "V1", 1, "longer to settle"},
		{"U", "!V1", 2, "longer to settle"},
		{"U ^ E ^ Was", "V1", 3, "longer to settle"}, // it would cancel if E were the same at each step
		{"U", "V1 | A & B", 2, "reads more than the references"},
	} {
		f := spec{plant: "input U\nexternal E\nWas' = E\nA' = " + c.rule + "\nB' = A\noutput B", k: []string{c.k}, promise: promise.SteadyState, settle: c.steps}.feedback(t)
		f.Doses, f.Hints.Approach = true, nil
		if err := verdict(t, f, (*checker).proveAll); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
