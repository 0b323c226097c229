package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/testenv"
)

// requireClosedLoop runs a controller from every state, under all that the outside
// world may do.
func (w *world) requireClosedLoop(t tester, p timedPromise, d *analysis.Design) {
	f := sealed.Open(d.Controller)
	c := f.Plant.Circuit.Clone()
	k := table(c, f.K, f.V, f.Plant.E, f.Plant.X)
	region, callable := truths(c, []circuit.Lit{f.Region}, f.Plant.X), truths(c, []circuit.Lit{f.Callable}, f.Plant.X)
	successors := func(from map[int]bool, commands ...command) map[int]bool {
		to := map[int]bool{}
		for x := range from {
			for _, c := range commands {
				for _, e := range w.es {
					u := k[(x<<len(w.E)|e)<<len(w.Y)|c.v]
					if w.waived[e] == c.waived && w.possible(x, e) && !(slices.Contains(w.us, u) && w.surely(x, e, c.v, u, func(next int) bool {
						to[next] = true
						return callable[next] && (!region[x] || region[next] && w.keeps(p, c, x, next))
					})) {
						t.Fatalf("the controller fails at state %d with e = %d and %+v", x, e, c)
					}
				}
			}
		}
		return to
	}
	within := func(set []bool) map[int]bool {
		return setOf(slices.DeleteFunc(slices.Clone(w.xs), func(x int) bool { return !set[x] }))
	}
	if successors(within(callable), w.commands()...); w.Chance() {
		w.requireArrival(t, p, k, within(region), within(callable))
		return
	}

	starting := setOf(w.initial)
	for range d.StartupSteps {
		starting = successors(starting, w.commands()...)
	}
	for x := range starting {
		if !region[x] {
			t.Fatalf("the start-up can end at state %d", x)
		}
	}
	for _, c := range w.commands() {
		states := within(region)
		for range d.SettleSteps {
			states = successors(states, c)
		}
		// Later states lie among these, as the region holds the successors of its own.
		for x := range states {
			if p.Promise != analysis.Follow && (w.y[x]^c.v)&^c.waived != 0 {
				t.Fatalf("after %d steps of %+v the plant can be at state %d", d.SettleSteps, c, x)
			}
		}
	}
}

// requireWitness holds all that a witness says to the definitions.
func (w *world) requireWitness(t tester, p timedPromise, region []int, n *analysis.Witness) {
	for i, step := range n.Run {
		x, e := pack(step.State), pack(step.Externals)
		at := w.index(x, e, pack(step.Inputs), pack(step.Disturbances))
		following := i + 1
		if following == len(n.Run) {
			following = n.Loop
		}
		near := func(a, b int) bool {
			return a == b || i+1 == len(n.Run) && w.y[a]&mask(n.Conflict) == w.y[b]&mask(n.Conflict)
		}
		if !w.assumed[at] || !slices.Contains(w.vs, pack(step.References)) || following >= 0 && !near(w.next[at], pack(n.Run[following].State)) {
			t.Fatalf("step %d of %+v is none", i, n)
		}
	}
	if _, reached := w.startup(region); n.Initial != nil && (!slices.Contains(w.initial, pack(n.Initial)) || reached[pack(n.Initial)]) {
		t.Fatalf("the initial state of %+v is none, or is not lost", n)
	}
	c := command{pack(n.Target), w.waived[pack(n.Externals)]}
	like := slices.DeleteFunc(slices.Clone(w.xs), func(x int) bool { return (x^pack(n.State))&mask(n.States) != 0 })
	if n.Cause == analysis.Trapped || n.Cause == analysis.Unsteady {
		served, _, steady := w.served(p, c, w.xs)
		if n.Cause == analysis.Unsteady {
			like = []int{pack(n.State)}
		}
		if w.requireTrap(t, n); n.Cause == analysis.Unsteady && steady > 0 || slices.ContainsFunc(like, func(x int) bool { return slices.Contains(served, x) }) && n.Trap == nil {
			t.Fatalf("%+v can be carried out", n)
		}
		return
	}
	if n.Cause == analysis.Unaffected {
		p.g = w.y
	}
	for _, x := range like {
		for _, e := range w.es {
			if (e^pack(n.Externals))&mask(n.Outside) == 0 && w.possible(x, e) &&
				w.forces(x, e, c.v, func(next int) bool { return (p.g[next]^c.v)&mask(n.Outputs)&^w.waived[e] == 0 }) {
				t.Fatalf("%+v is no obstacle at state %d with e = %d", n, x, e)
			}
		}
	}
	if last := len(n.Run) - 1; last >= 0 && (!slices.Equal(n.Run[0].State, n.Initial) || !slices.Equal(n.Run[last].State, n.State)) {
		t.Fatalf("the run of %+v has the wrong ends", n)
	}
}

func (w *world) requireTrap(t tester, n *analysis.Witness) {
	inside := func(x int) bool { return (x^pack(n.State))&mask(n.Trap) == 0 }
	for i, next := range w.next {
		x := i >> (len(w.E) + len(w.U) + len(w.W))
		if !slices.Contains(w.us, i>>len(w.W)&(1<<len(w.U)-1)) {
			continue
		}
		if (x^pack(n.State))&mask(n.Fixed) == 0 && (next^x)&mask(n.Fixed) != 0 {
			t.Fatalf("a fixed state of %+v changes at state %d", n, x)
		}
		if n.Trap != nil && inside(x) && (!inside(next) || (w.y[x]^pack(n.Target))&mask(n.Outputs) == 0) {
			t.Fatalf("the trap of %+v fails at state %d", n, x)
		}
	}
}

// requireDesign holds a design on some engines to brute force, and returns the last.
// That is nil if there is rightly no answer.
func (w *world) requireDesign(t tester, net *compile.Network, opts analysis.DecoupleOptions, engines ...analysis.Engine) (d *analysis.Design) {
	p, delays, vacuous := timedPromise{opts.Promise, w.y}, []int(nil), w.vacuous()
	if !vacuous && (opts.Delay || opts.Promise == analysis.Settle) {
		p.g, delays = w.findDelays()
	}
	region, settle := w.region(p)
	startup, _ := w.startup(region)
	partial := opts.Region || len(w.Require)+len(w.Initial) > 0
	yes := startup >= 0 && (len(region) == len(w.xs) || partial && len(region) > 0) && !slices.Contains(delays, 0)
	largest := opts.Region || len(w.Prefer) > 0 || len(w.Initial) == 0

	if w.Chance() {
		startup, settle = 0, 0
	}

	for _, opts.Engine = range engines {
		var err error
		switch d, err = analysis.Decouple(context.Background(), net, opts); {
		case errors.Is(err, analysis.ErrUndecided) && slices.Contains(delays, -1):
		case vacuous != (err != nil) || errors.Is(err, analysis.ErrInternal) || errors.Is(err, analysis.ErrUndecided):
			t.Fatalf("%+v: got the error %v; a yes would be empty: %v", opts, err, vacuous)
		case vacuous:
		case d.Decouplable != yes:
			t.Fatalf("%+v: wrong verdict %+v, %+v", opts, d, d.Witness)
		case !yes && slices.Contains(delays, 0):
			w.requireWitness(t, p, nil, d.Witness)
		case !yes:
			w.requireWitness(t, p, region, d.Witness)
		case d.StartupSteps != startup || partial != (d.Region != nil) || opts.Delay && !slices.Equal(cases.Of(net, d).Delays, delays) ||
			largest && (opts.Promise != analysis.Follow && d.SettleSteps != settle || partial && d.Region.States.Int64() != int64(len(region))):
			t.Fatalf("%+v: got %+v with %+v; want delays %v, %d steps to start, %d to settle, and %d states", opts, d, d.Region, delays, startup, settle, len(region))
		default:
			w.requireClosedLoop(t, p, d)
		}
	}
	return d
}

var allEngines = []analysis.Engine{analysis.Table, analysis.Symbolic, analysis.Auto}

func TestListedPlants(t *testing.T) {
	for _, list := range []string{"outside", "integers", "plants", "chance"} {
		t.Run(list, func(t *testing.T) {
			t.Parallel()
			for i, c := range cases.Models(t, list) {
				net := fromText(t, c.Model)
				w := worldIfSmall(net)
				for j, want := range c.Decouple {
					at := named{t, fmt.Sprintf("case %d, %v", i+1, want.Flags)}
					for k, engine := range allEngines {
						if !testenv.Takes(i + j + k) {
							continue
						}
						opts := want.Flags.Decouple()
						opts.Engine = engine
						var d *analysis.Design
						var err error
						if w != nil {
							d = w.requireDesign(at, net, opts, engine)
						} else if d, err = analysis.Decouple(t.Context(), net, opts); err != nil {
							at.Fatalf("%v", err)
						}
						if err := want.Check(cases.Of(net, d)); err != nil {
							at.Fatalf("engine %d: %v", engine, err)
						}
					}
				}
			}
		})
	}
}

// worldIfSmall returns nil if the tables would take long.
func worldIfSmall(net *compile.Network) *world {
	if p := sealed.Open(net); len(p.X)+len(p.E)+len(p.U)+len(p.W) > 18 {
		return nil
	}
	return newWorld(net)
}

// named says which case a failure belongs to.
type named struct {
	testing.TB
	name string
}

func (n named) Fatalf(format string, args ...any) {
	n.Helper()
	n.TB.Fatalf(n.name+": "+format, args...)
}

// drawWorld draws a plant of one to three channels, which may share inputs, states
// and outside signals, with any of the statements.
func drawWorld(t *rapid.T) string {
	d := &drafter{Rand: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 2))}
	sometimes := func(odds int, format string, args ...any) {
		if d.IntN(odds) == 0 {
			fmt.Fprintf(d, format+"\n", args...)
		}
	}
	p := 1 + d.IntN(3)
	inputs, externals, disturbances := numbered("U", min(p+d.IntN(2), 3)), numbered("E", d.IntN(3)), numbered("W", d.IntN(3)/2)
	for keyword, names := range [][]string{inputs, externals, disturbances} {
		if len(names) > 0 {
			fmt.Fprintln(d, []string{"input", "external", "disturbance"}[keyword], strings.Join(names, ", "))
		}
	}
	outside := slices.Concat(externals, disturbances)
	var states, outputs []string
	shared := slices.Concat(outside, inputs[len(inputs)-1:])
	if d.IntN(2) == 0 {
		states, shared = append(states, "S"), append(shared, "S")
		fmt.Fprintf(d, "S' = %s\n", d.formula(shared, 1))
	}
	for i := range p {
		own := numbered(fmt.Sprintf("X%d_", i), 1+d.IntN(2)*min(3-i, 2)/2)
		drive := inputs[i]
		for _, x := range own {
			side := d.formula(slices.Concat(own, shared, states[:d.IntN(len(states)+1)*d.IntN(2)]), d.IntN(2))
			fmt.Fprintf(d, "%s' = %s\n", x, []string{drive, drive + " ^ " + side, drive + " & (" + x + " | " + side + ")", drive + " | " + side}[d.IntN(4)])
			drive = x
		}
		states, outputs = append(states, own...), append(outputs, fmt.Sprint("Y", i))
		fmt.Fprintf(d, "Y%d = %s\n", i, drive)
		if len(externals) > 0 {
			sometimes(2, "waive Y%d when %s", i, d.formula(externals, d.IntN(2)))
		}
	}
	everything := slices.Concat(states, inputs, outside)
	sometimes(3, "require %s | %s", d.formula(everything, 1), d.formula(everything, 1))
	sometimes(4, "require %s | %s", d.formula(inputs, 1), d.formula(inputs, 0))
	sometimes(3, "initial %s & %s", d.formula(states, 1), d.formula(states, 0))
	sometimes(3, "request %s", d.formula(outputs, 1))
	sometimes(8, "memory T\nT' = %s", d.formula(slices.Concat(states, inputs, externals), 1))
	if len(outside) > 0 {
		sometimes(3, "assume %s | %s", d.formula(outside, 0), d.formula(slices.Concat(states, outside), 1))
		sometimes(4, "assume %s | %s", d.formula(outside, 0), d.formula(states, 0))
	}
	text := d.String()
	if strings.Contains(text, "require") && !strings.Contains(text, "waive") && !strings.Contains(text, "request") && d.IntN(3) == 0 {
		text = strings.ReplaceAll(text, "\nY", "\nlet Y") // a plain safety problem
	}
	t.Log(text)
	return text
}

func TestGamesAgainstBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := fromText(t, drawWorld(t))
		w := newWorld(net)
		for _, opts := range []analysis.DecoupleOptions{{}, {Delay: true}, {Promise: analysis.Settle}, {Promise: analysis.SteadyState}} {
			for _, opts.Region = range []bool{false, true} {
				w.requireDesign(t, net, opts, allEngines...)
			}
		}
	})
}

func TestEmptyYesIsRefused(t *testing.T) {
	const plant = "input U\nexternal E\nHot' = U\nY = Hot\n"
	for statements, want := range map[string]string{
		"initial Hot\ninitial !Hot":            "model.bcn:6:1: no state meets this initial condition together with those before it",
		"request Y & !Y":                       "model.bcn:5:1: no vector of references meets this request, so",
		"assume E\nassume !Hot":                "model.bcn:6:1: in a state with Hot = 1, nothing that the outside world can do meets this assumption, so",
		"assume E\nassume !E":                  "model.bcn:6:1: in every state, nothing that the outside world can do meets this assumption together",
		"assume E | !Hot\nwaive Y when E":      "in a state with Hot = 1, Y is waived whatever",
		"waive Y when E\nwaive Y when !E":      "in every state, Y is waived whatever",
		"state N: 0..2\nN' = N\nassume N < 2":  "in a state with N = 2, nothing",
		"state N: 0..2\nN' = N\ninitial N > 2": "no state meets this initial condition, so",
	} {
		if _, err := analysis.Decouple(t.Context(), fromText(t, plant+statements), analysis.DecoupleOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", statements, err, want)
		}
	}
}

func TestTheWinningSignalIsNamed(t *testing.T) {
	const stairs = "input Cmd\nexternal Idle, Wall\nRelay' = Cmd\nLamp' = Relay ^ Wall\nLit = Lamp"
	for _, opts := range []analysis.DecoupleOptions{{}, {Delay: true}, {Promise: analysis.SteadyState}} {
		d, err := analysis.Decouple(t.Context(), fromText(t, stairs), opts)
		if err != nil || !slices.Equal(d.Witness.Signals, []string{"Wall"}) || *d.Witness.Race != (analysis.Race{Signal: "Wall", Steps: 1, Input: "Cmd", InputSteps: 2}) {
			t.Errorf("%+v: got %+v, %v", opts, d.Witness, err)
		}
	}
	d, err := analysis.Decouple(t.Context(), fromText(t, "input U\ndisturbance Hum, Noise\nY' = U ^ Noise\nZ' = Hum\noutput Y"), analysis.DecoupleOptions{})
	if err != nil || !slices.Equal(d.Witness.Signals, []string{"Noise"}) || d.Witness.Race != nil {
		t.Errorf("got %+v, %v", d.Witness, err)
	}
}

// Abstractions are tried only on parts that take long, so this plays them directly.
func TestAbstractionsLoseOnlyIfThePlantDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		net := fromText(t, drawWorld(t))
		w := newWorld(net)
		opts := analysis.DecoupleOptions{Promise: rapid.SampledFrom([]analysis.Promise{analysis.Settle, analysis.SteadyState}).Draw(t, "promise"), Region: true}
		d := w.requireDesign(t, net, opts, analysis.Auto)
		if d == nil || len(w.Y) == 0 || d.Witness != nil && d.Witness.Cause == analysis.Unaffected {
			return
		}
		p := timedPromise{opts.Promise, w.y}
		if opts.Promise == analysis.Settle {
			p.g, _ = w.findDelays()
		}
		for shown := 1; shown < len(w.X); shown++ {
			n, err := analysis.LoseAbstractly(net, opts, shown)
			if err != nil || n != nil && d.Decouplable {
				t.Fatalf("with %d states shown, got %+v, %v", shown, n, err)
			}
			if region, _ := w.region(p); n != nil {
				w.requireWitness(t, p, region, n)
			}
		}
	})
}

// Dead is a trap, so the region lacks it. Y can only be held by way of C, which sets it.
func TestCommandThatIsHeldOnlyInATrapEmptiesTheRegion(t *testing.T) {
	const rules = "A' = U\nB' = A\nC' = B\nP' = %s\nQ' = P\nDead' = Dead | C\nY' = Dead | Q\noutput Y"
	for source, lost := range map[string]bool{"A": true, "Other": false} {
		net, opts := fromText(t, fmt.Sprintf(rules, source)), analysis.DecoupleOptions{Promise: analysis.SteadyState, Region: true}
		if w, err := analysis.LoseAbstractly(net, opts, 3); err != nil || (w != nil) != lost {
			t.Errorf("with P' = %s, got %+v, %v", source, w, err)
		}
	}
}

// A requirement gets a part of its own, in which no command is held.
func TestRequirementOnAnExternalThatWaives(t *testing.T) {
	net := fromText(t, "input F, U: 0..2\nexternal D\nstate L: 0..3\nX' = U > 0\nL' = (L + F) % 4\nH = L != 1\nwaive H when D\nrequire X | ((U <= 0) <-> D)")
	for _, promise := range []analysis.Promise{analysis.Settle, analysis.SteadyState} {
		if d := newWorld(net).requireDesign(t, net, analysis.DecoupleOptions{Promise: promise}, allEngines...); !d.Decouplable {
			t.Errorf("got %+v", d)
		}
	}
}

// With the output, the requirement's state drops out of the circuit. Without it, it matters.
func TestObstacleKeepsAStateThatOnlyFewerOutputsNeed(t *testing.T) {
	net := fromText(t, "input U\nexternal E\nX' = 1\nY = X\nwaive Y when !E\nrequire X | !E")
	newWorld(net).requireDesign(t, net, analysis.DecoupleOptions{}, analysis.Auto)
}

func TestASignalOfWhichOneBitIsReadIsNamed(t *testing.T) {
	net := fromText(t, "input U\ndisturbance W: 0..3\nX' = U\noutput X\nrequire W < 2")
	d := newWorld(net).requireDesign(t, net, analysis.DecoupleOptions{}, analysis.Auto)
	if d.Decouplable || !slices.Equal(d.Witness.Signals, []string{"W"}) {
		t.Errorf("got %+v", d.Witness)
	}
}

func TestAStateOfWhichOneBitIsReadCanTrap(t *testing.T) {
	net := fromText(t, "input U0: 0..3\nstate X0: 1..4, X1: 0..3, X2\noutput X2, Y1\nY1 = (X0 % 2 == 0)\nX1' = min(((X0 % 2 == 0) ? X2 : U0), (X2 / 1))\nX2' = (U0 > 0) | (X1 < 2) & X2\nX0' = (X0 - 1 + (U0 > 0)) % 4 + 1")
	d := newWorld(net).requireDesign(t, net, analysis.DecoupleOptions{Promise: analysis.SteadyState}, analysis.Auto)
	if d.Decouplable || d.Witness.Cause != analysis.Trapped {
		t.Errorf("got %+v", d.Witness)
	}
}
