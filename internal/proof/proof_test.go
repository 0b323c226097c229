package proof

import (
	"context"
	"errors"
	"fmt"
	"go/build"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// A spec is a plant and a guarantee, as text. References are V1 and V2.
type spec struct {
	plant             string
	k                 []string
	region, callable  string
	example           []bool
	promise           promise.Kind
	delay             int
	approach, startup []string // the layers between the first and the last
	settle, starts    int
}

// feedback reads each formula of s as one more requirement, and takes it off again.
func (s spec) feedback(t *testing.T) *plant.Feedback {
	t.Helper()
	sets := []string{"true", "true"}
	if s.region != "" {
		sets = []string{s.region, s.region}
	}
	if s.callable != "" {
		sets[1] = s.callable
	}
	formulas := slices.Concat(s.k, sets, s.approach, s.startup)
	p := load(t, s.plant+"\ninput V1, V2\nrequire "+strings.Join(formulas, "\nrequire "))
	inputs, required := len(p.U)-2, len(p.Require)-len(formulas)
	v, lits := p.U[inputs:][:len(p.Y)], p.Require[required:]
	p.Inputs, p.U, p.Require = p.Inputs[:inputs], p.U[:inputs], p.Require[:required]
	take := func(n int) []circuit.Lit {
		taken := slices.Clone(lits[:n])
		lits = lits[n:]
		return taken
	}
	f := &plant.Feedback{
		Plant: p, V: v, Want: slices.Clone(v), K: take(len(s.k)), Promise: s.promise, Delays: slices.Repeat([]int{max(s.delay, 1)}, len(v)),
		HasRegion: s.region != "", Example: s.example, SettleSteps: s.settle, StartupSteps: s.starts,
	}
	f.Region, f.Callable = take(1)[0], take(1)[0]
	f.Hints.Approach = append(one(circuit.False), take(len(s.approach))...)
	f.Hints.Startup = append(one(f.Region), take(len(s.startup))...)
	return f
}

// integer makes the first two of some bits a variable from 0 to 2.
func integer(p *plant.Plant, lists ...[]string) {
	if p.Integers == nil {
		p.Integers = map[string]plant.Range{}
	}
	for _, names := range lists {
		p.Integers[names[0]] = plant.Range{Name: names[0], High: 2}
	}
}

// verdict returns the error of one stage of the checker.
func verdict(t rapid.TB, f *plant.Feedback, stage func(*checker) error) (failure error) {
	if err := limit.Run(context.Background(), 0, nil, func(b *limit.Budget) { failure = stage(newChecker(b, f)) }); err != nil {
		t.Fatal(err)
	}
	return failure
}

var (
	toggle = spec{plant: "input U\nX' = X ^ U\noutput X", k: []string{"X ^ V1"}}
	pair   = spec{plant: "input U1, U2\nA' = U1\nB' = U2\noutput A, B", k: []string{"V1", "V2"}}
	line   = spec{plant: "input U\nA' = U\nB' = A\noutput B", k: []string{"V1"}, delay: 2}
	gated  = spec{plant: "input U, Keep\nX' = U & G\nG' = G & Keep\noutput X", k: []string{"V1", "true"}, region: "G", example: []bool{false, true}}
	windy  = spec{plant: "input U\nexternal E\ndisturbance W\nX' = U ^ E ^ W\noutput X\nassume !W", k: []string{"V1 ^ E"}}
	// The wall switch acts a step after the command does.
	stairs = spec{plant: "input U\nexternal Wall\nA' = U\nB' = A ^ Wall\noutput B\nwaive B when Wall", k: []string{"V1"}, delay: 2}
	warmUp = spec{
		plant: "input U\nX' = U & G\nG' = H\nH' = true\nDead' = Dead\noutput X\ninitial !G & !H & !Dead\nrequire G | !U", k: []string{"V1 & G"},
		region: "G & H & !Dead", callable: "(H | !G) & !Dead", example: []bool{false, true, true, false}, starts: 2, startup: []string{"H"},
	}
	// X can move only while C is true, which is every other step.
	slow = spec{
		plant: "input U\nX' = (C & U) | (!C & X)\nC' = !C\noutput X", k: []string{"V1"},
		promise: promise.Settle, settle: 2, approach: []string{"C | !(X ^ V1)"},
	}
)

func (s spec) with(change func(*spec)) spec {
	change(&s)
	return s
}

func (s spec) controlled(k ...string) spec { return s.with(func(s *spec) { s.k = k }) }

func (s spec) rewritten(old, new string) spec {
	return s.with(func(s *spec) { s.plant = strings.Replace(s.plant, old, new, 1) })
}

// Each wrong guarantee differs from a right one in one thing, and must fail for that.
func TestGuarantees(t *testing.T) {
	const late, unseen = "does not follow", "what it cannot see"
	glitch := spec{plant: "input U\nX' = U\nP' = X\noutput X", k: []string{"V1"}, promise: promise.Settle, settle: 1}
	// B is wrong for a step whenever A moves.
	swing := spec{
		plant: "input U1, U2\nA' = U1\nB' = U2\noutput A, B", k: []string{"V1", "V2 ^ (A ^ V1)"},
		promise: promise.SteadyState, settle: 2, approach: []string{"!(A ^ V1)"},
	}
	for name, c := range map[string]struct {
		spec
		change      func(*plant.Feedback)
		proof, runs string // part of each stage's error; "" if it must pass, "?" if it may
	}{
		"one step":             {spec: toggle},
		"a negated controller": {spec: toggle.controlled("!(X ^ V1)"), proof: late, runs: "breaks the promise"},
		"crossed outputs":      {spec: pair.controlled("V2", "V1"), proof: late, runs: "breaks the promise"},
		"a delay":              {spec: line},
		"a delay too short":    {spec: line.with(func(s *spec) { s.delay = 1 }), proof: late, runs: "breaks the promise"},
		"a delay too long":     {spec: line.with(func(s *spec) { s.delay = 3 }), proof: late, runs: "breaks the promise"},
		"a later input that cancels the first": {
			spec: line.rewritten("B' = A", "B' = A ^ U ^ C\nC' = U"), proof: late, runs: "breaks the promise",
		},

		"a region":             {spec: gated},
		"a region too large":   {spec: gated.with(func(s *spec) { s.region = "G | X" }).rewritten("G & Keep", "Keep"), proof: late, runs: "breaks the promise"},
		"a step out of it":     {spec: gated.controlled("V1", "X"), proof: "next state is outside", runs: "is outside"},
		"an empty region":      {spec: gated.with(func(s *spec) { s.region = "false" }), proof: "example", runs: "is outside"},
		"an unstated region":   {spec: gated, change: func(f *plant.Feedback) { f.HasRegion = false }, proof: "names no region"},
		"too few callable":     {spec: gated.with(func(s *spec) { s.callable = "G & X" }), proof: "region has a state that is not callable", runs: "?"},
		"too many callable":    {spec: gated.with(func(s *spec) { s.callable = "true" }), proof: "with no start-up", runs: "is outside"},
		"a broken requirement": {spec: gated.rewritten("output", "require !(U & X)\noutput"), proof: "requirement", runs: "requirement"},
		"plain safety":         {spec: spec{plant: "input U\nX' = U\nrequire !(X & U)", k: []string{"!X"}}},
		"plain safety, broken": {spec: spec{plant: "input U\nX' = U\nrequire !(X & U)", k: []string{"true"}}, proof: "requirement", runs: "requirement"},

		"an assumption":                      {spec: windy},
		"no assumption":                      {spec: windy.rewritten("assume !W", ""), proof: late, runs: "breaks the promise"},
		"an ignored external":                {spec: windy.controlled("V1"), proof: late, runs: "breaks the promise"},
		"a read disturbance":                 {spec: windy.rewritten("assume !W", "").controlled("V1 ^ E ^ W"), proof: unseen},
		"a read input":                       {spec: pair.controlled("V1", "V2 ^ U1 ^ V1"), proof: unseen, runs: "?"},
		"a later assumption":                 {spec: stairs.rewritten("waive B when Wall", "assume !Wall")},
		"an assumption two steps on":         {spec: stairs.rewritten("B' = A ^ Wall", "C' = A\nB' = C ^ Wall").rewritten("waive B when Wall", "assume !Wall").with(func(s *spec) { s.delay = 3 })},
		"an external that cancels if held":   {spec: line.rewritten("A' = U\nB' = A", "external E\nA' = U ^ E\nB' = A ^ E"), proof: late, runs: "breaks the promise"},
		"a disturbance that cancels if held": {spec: line.rewritten("A' = U\nB' = A", "disturbance W\nA' = U ^ W\nB' = A ^ W"), proof: late, runs: "breaks the promise"},
		"a later waiver":                     {spec: stairs},
		"an earlier waiver":                  {spec: stairs.rewritten("A' = U\nB' = A ^ Wall", "A' = U ^ Wall\nB' = A")},
		"no waiver":                          {spec: stairs.rewritten("waive B when Wall", ""), proof: late, runs: "breaks the promise"},
		"another's waiver":                   {spec: pair.rewritten("output A, B", "output A, B\nexternal E\nwaive A when E").controlled("V1 & !E", "V2 & !E"), proof: late, runs: "breaks the promise"},
		"a request":                          {spec: pair.rewritten("output A, B", "output A, B\nrequest A ^ B").controlled("V1", "!V1")},
		"a request too narrow":               {spec: pair.rewritten("output A, B", "output A, B\nrequest A | B").controlled("V1", "!V1"), proof: late, runs: "breaks the promise"},

		"a start-up":                {spec: warmUp},
		"a start-up too quick":      {spec: warmUp.with(func(s *spec) { s.starts, s.startup = 1, nil }), proof: "start-up takes longer", runs: "is outside"},
		"a false start-up layer":    {spec: warmUp.with(func(s *spec) { s.startup = []string{"true"} }), proof: "start-up takes longer"},
		"a lost initial state":      {spec: warmUp.rewritten("!H & !Dead", "!H"), proof: "initial state"},
		"a step out of callable":    {spec: warmUp.with(func(s *spec) { s.callable = "!(G ^ H) & !Dead" }), proof: "next state is not callable", runs: "is outside"},
		"a requirement at start-up": {spec: warmUp.controlled("V1"), proof: "requirement", runs: "requirement"},
		"a start-up and a step out of the region": {
			spec:  spec{plant: "G' = H\nH' = true\nrequire true", region: "!(G ^ H)", callable: "true", example: []bool{true, true}, starts: 2, startup: []string{"H"}},
			proof: "next state is outside",
		},
		"a start-up and a wrong output": {
			spec: warmUp.controlled("!V1 & G"), proof: late, runs: "breaks the promise",
		},

		"settling":             {spec: slow},
		"settling too quick":   {spec: slow.with(func(s *spec) { s.settle, s.approach = 1, nil }), proof: "longer to settle", runs: "breaks the promise"},
		"a false layer":        {spec: slow.with(func(s *spec) { s.approach = []string{"true"} }), proof: "longer to settle"},
		"settling at once":     {spec: glitch},
		"settling when waived": {spec: glitch.rewritten("X' = U", "external E1, E2\nwaive X when E1 & E2\nX' = U ^ (E1 & E2)")},
		"a swing":              {spec: swing},
		"a swing under settle": {spec: swing.with(func(s *spec) { s.promise = promise.Settle }), proof: "stay put", runs: "breaks the promise"},
		"settling after a delay": {
			spec: line.with(func(s *spec) { s.promise, s.settle, s.approach = promise.Settle, 2, []string{"!(A ^ V1)"} }),
		},
		// It would settle if E stood still, and the layer says so.
		"a layer that holds an external": {
			spec: spec{
				plant: "input U\nexternal E\nX' = U ^ E ^ P\nP' = E\noutput X", k: []string{"V1"},
				promise: promise.SteadyState, settle: 2, approach: []string{"!(P ^ E)"},
			},
			proof: "longer to settle", runs: "?",
		},
		"a layer that holds a disturbance": {
			spec: spec{
				plant: "input U\ndisturbance W\nX' = U ^ W ^ P\nP' = W\noutput X", k: []string{"V1"},
				promise: promise.SteadyState, settle: 2, approach: []string{"!(P ^ W)"},
			},
			proof: "not held", runs: "breaks the promise",
		},

		"a weak design": {spec: spec{plant: "input U\nX' = X | U\noutput X", k: []string{"V1"}}, change: func(f *plant.Feedback) {
			f.Weak, f.Want[0] = true, f.Plant.Circuit.Or(f.Plant.Y[0], f.V[0])
		}},
		"an unstated weak design": {spec: spec{plant: "input U\nX' = X | U\noutput X", k: []string{"V1"}}, change: func(f *plant.Feedback) {
			f.Want[0] = f.Plant.Circuit.Or(f.Plant.Y[0], f.V[0])
		}, proof: "other than its reference"},
		"a weak design that couples": {spec: pair.controlled("V1 | B", "V2"), change: func(f *plant.Feedback) {
			f.Weak, f.Want[0] = true, f.K[0]
		}, proof: "other than its reference"},

		"an integer reference": {spec: pair.controlled("V1 & !V2", "V2"), change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.Inputs, f.Plant.Outputs) }},
		"an integer state": {
			spec:   spec{plant: "input U\nA' = A\nB' = B\nX' = U ^ (A & B)\noutput X", k: []string{"V1"}},
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.States) },
		},
		"an integer initial state": {
			spec:   spec{plant: "input U\nA' = A\nB' = B\nX' = U\noutput X\ninitial A", k: []string{"V1"}, region: "!B", example: make([]bool, 3)},
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.States) },
		},
		"a layer over an integer external": {
			spec:   slow.rewritten("output X", "output X\nexternal E1, E2").with(func(s *spec) { s.approach = []string{"(C | !(X ^ V1)) & !(E1 & E2)"} }),
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.Externals) },
		},
		"integer signals": {
			spec:   line.rewritten("B' = A", "external E1, E2\ndisturbance W1, W2\nB' = A ^ (E1 & E2) ^ (W1 & W2)"),
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.Externals, f.Plant.Disturbances) },
		},
		"a later integer input": {
			spec:   spec{plant: "input U1, U2\nA' = U1\nB' = A ^ (U1 & U2)\noutput B", k: []string{"V1", "false"}, delay: 2},
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.Inputs) },
		},
		"an input beyond its range": {spec: pair, change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.Inputs) }, proof: "input beyond", runs: "a range"},
		"a state beyond its range": {
			spec:   toggle.rewritten("X' =", "A' = true\nB' = true\nX' ="),
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.States) }, proof: "leaves its range",
		},
		"an example beyond its range": {
			spec:   spec{plant: "input U\nA' = A\nB' = B\nX' = U\noutput X", k: []string{"V1"}, region: "A & B", example: []bool{true, true, false}},
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.States) }, proof: "example",
		},
		// On its way from 2 to 1 it passes through 0, and on the way from 0 to 2 through 1.
		"an integer whose bits swing": {
			spec: pair.controlled("(V1 & !B) | (V2 & !A & !B)", "V2 & (A | B)").with(func(s *spec) {
				s.promise, s.settle, s.approach = promise.Settle, 2, []string{"!(V1 & B) & (!V2 | A | B)"}
			}),
			change: func(f *plant.Feedback) { integer(f.Plant, f.Plant.Outputs) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := c.feedback(t)
			if c.change != nil {
				c.change(f)
			}
			expect(t, "the proof", verdict(t, f, (*checker).prove), c.proof)
			expect(t, "the random runs", verdict(t, f, (*checker).runAtRandom), c.runs)
			inSequence(f)
			expect(t, "the proof in sequence", verdict(t, f, (*checker).prove), c.proof)
		})
	}
}

func expect(t *testing.T, stage string, err error, want string) {
	t.Helper()
	if want != "?" && ((err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want)) {
		t.Errorf("%s gave %v; want %q", stage, err, want)
	}
}

func TestMalformedGuarantees(t *testing.T) {
	for name, c := range map[string]struct {
		spec
		change func(*plant.Feedback)
		want   string
	}{
		"no rule":              {toggle, func(f *plant.Feedback) { f.K = nil }, "wrong length"},
		"no reference":         {toggle, func(f *plant.Feedback) { f.V = nil }, "wrong length"},
		"no wanted value":      {toggle, func(f *plant.Feedback) { f.Want = nil }, "wrong length"},
		"no delay":             {toggle, func(f *plant.Feedback) { f.Delays = nil }, "wrong length"},
		"no example":           {gated, func(f *plant.Feedback) { f.Example = nil }, "wrong length"},
		"a fourth promise":     {slow, func(f *plant.Feedback) { f.Promise = 3 }, "unknown"},
		"a negative promise":   {slow, func(f *plant.Feedback) { f.Promise = -1 }, "unknown"},
		"a weak slow promise":  {slow, func(f *plant.Feedback) { f.Weak = true }, "unknown"},
		"no time to settle":    {slow, func(f *plant.Feedback) { f.SettleSteps = 0 }, "too low"},
		"a negative start-up":  {toggle, func(f *plant.Feedback) { f.StartupSteps = -1 }, "too low"},
		"no layers":            {slow, func(f *plant.Feedback) { f.Hints.Approach = nil }, "without its layers"},
		"no start-up layers":   {warmUp, func(f *plant.Feedback) { f.Hints.Startup = nil }, "without its layers"},
		"a delay of 0":         {toggle, func(f *plant.Feedback) { f.Delays[0] = 0 }, "delay is below"},
		"two delays in one":    {pair, func(f *plant.Feedback) { integer(f.Plant, f.Plant.Outputs); f.Delays[1] = 2 }, "differs"},
		"one reference twice":  {pair, func(f *plant.Feedback) { f.V[1], f.Want[1], f.K[1] = f.V[0], f.V[0], f.V[0] }, "of its own"},
		"a constant reference": {pair, func(f *plant.Feedback) { f.V[1], f.Want[1], f.K[1] = 0, 0, 0 }, "of its own"},
		"a negated reference":  {toggle, func(f *plant.Feedback) { f.V[0] = f.V[0].Not() }, "of its own"},
		"a state as reference": {pair, func(f *plant.Feedback) { x := f.Plant.X[0]; f.V[1], f.Want[1], f.K[1] = x, x, x }, "of its own"},
		"a region over v":      {gated, func(f *plant.Feedback) { f.Region = f.V[0].Not() }, "more than the state"},
		"callable over v":      {gated, func(f *plant.Feedback) { f.Callable = f.V[0] }, "more than the state"},
		"a start-up over v":    {warmUp, func(f *plant.Feedback) { f.Hints.Startup[1] = f.V[0] }, "more than the state"},
	} {
		f := c.feedback(t)
		c.change(f)
		expect(t, name, verdict(t, f, (*checker).check), c.want)
	}
}

// cells returns so many like parts. One fails if all of 40 of its states are true,
// which no random run meets.
func cells(count, faulty int) spec {
	s := spec{plant: "output X0\ninput U\nX0' = U\n", k: []string{"V1"}, region: "true", example: make([]bool, 1+2*count+40)}
	needle := "N0"
	for i := range 40 {
		s.plant += fmt.Sprintf("N%d' = N%[1]d\n", i)
		needle += fmt.Sprintf(" & %sN%d", "!"[:i%2], i)
	}
	for i := range count {
		s.plant += fmt.Sprintf("A%d' = B%[1]d\nB%[1]d' = A%[1]d\nrequire !(A%[1]d & B%[1]d & U)\n", i)
		s.region += fmt.Sprintf(" & !(A%d & B%[1]d)", i)
		if i == faulty {
			s.plant += fmt.Sprintf("require !(A%d & %s)\n", i, needle)
		}
	}
	return s
}

func TestManyParts(t *testing.T) {
	const count = 3 * fewPremises
	for faulty, want := range map[int]string{-1: "", 0: "requirement", count - 1: "requirement"} {
		f := cells(count, faulty).feedback(t)
		f.Hints.Order = slices.Clone(f.Plant.X[len(f.Plant.X)/2:])
		expect(t, "the checker", verdict(t, f, (*checker).check), want)
	}

	// This requirement holds only by a premise that shares no variable with it.
	far := cells(count, -1).rewritten("N0' = N0", "N0' = N0\nrequire !(N0 & N1)")
	far.region += " & !(N0 & N1 & N2) & !(N3 & !N2) & (N3 | N2)"
	far.example[3] = true
	expect(t, "the proof", verdict(t, far.feedback(t), (*checker).prove), "")
}

// Each of these feedbacks keeps its own guarantee, which is not what the caller asked for.
func TestTheCallerSaysWhatIsOwed(t *testing.T) {
	steady := toggle.with(func(s *spec) { s.promise, s.settle = promise.SteadyState, 1 })
	for name, c := range map[string]struct {
		spec   spec
		asked  promise.Spec
		change func(caller *plant.Plant, f *plant.Feedback)
		want   string
	}{
		"as asked":         {spec: steady, asked: promise.Spec{Kind: promise.SteadyState}},
		"a looser promise": {spec: steady, asked: promise.Spec{Kind: promise.Settle}, want: "not the one"},
		"a weak design":    {spec: toggle, change: func(_ *plant.Plant, f *plant.Feedback) { f.Weak = true }, want: "not the one"},
		"a region":         {spec: gated, want: "only on a region"},
		"a delay":          {spec: line, want: "has a delay"},
		"another circuit":  {spec: toggle, change: func(p *plant.Plant, _ *plant.Feedback) { p.Circuit.NewVar() }, want: "another plant"},
		"a dropped rule":   {spec: toggle, change: func(p *plant.Plant, _ *plant.Feedback) { p.Require = p.U }, want: "requirement"},
	} {
		f := c.spec.feedback(t)
		caller := f.Plant.Fork()
		if c.change != nil {
			c.change(caller, f)
		}
		expect(t, name, verdict(t, f, func(k *checker) error { return Check(k.budget, caller, c.asked, f) }), c.want)
	}
}

func TestALimitIsNoYes(t *testing.T) {
	f, returned := cells(40, -1).feedback(t), false
	err := limit.Run(limit.WithEffort(t.Context(), 100), 0, nil, func(b *limit.Budget) { returned = Check(b, f.Plant, promise.Spec{}, f) == nil })
	if returned || !errors.Is(err, limit.ErrReached) {
		t.Errorf("got %v, %v", returned, err)
	}
}

func TestTheCheckerStandsAlone(t *testing.T) {
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range pkg.Imports {
		if strings.HasPrefix(path, "bcnc/") && !strings.HasPrefix(path, "bcnc/internal/model/") && path != "bcnc/internal/promise" && path != "bcnc/internal/limit" && path != "bcnc/internal/bug" {
			t.Errorf("the checker imports %s", path)
		}
	}
}
