package codegen_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/internal/model/aiger"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/families"
	"bcnc/internal/testkit/testenv"
)

// graphOf writes f in both forms, and reads the ASCII one back.
func graphOf(t *testing.T, write func(io.Writer, *analysis.Controller, bool) error, f *plant.Feedback) *aiger.File {
	t.Helper()
	var ascii, binary bytes.Buffer
	if err := write(&ascii, controller(f), false); err != nil {
		t.Fatal(err)
	}
	file, err := aiger.Read(ascii.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	want, _ := file.Binary()
	if err := write(&binary, controller(f), true); err != nil || !bytes.Equal(binary.Bytes(), want) {
		t.Fatalf("the binary form differs from the ASCII one (error: %v)", err)
	}
	return file
}

// A claim is a graph, and whether its output can never be 1.
type claim struct {
	label string
	graph *aiger.File
	holds bool
}

func proofClaim(t *testing.T, label string, f *plant.Feedback, holds bool) claim {
	t.Helper()
	return claim{label, graphOf(t, codegen.AIGERProof, f), holds}
}

// modelCheck has ABC decide every claim, in one process.
func modelCheck(t *testing.T, claims []claim) {
	t.Helper()
	w, script := newWorkshop(t), ""
	for i, c := range claims {
		data, err := c.graph.Binary()
		if err != nil {
			t.Fatal(err)
		}
		w.write(fmt.Sprint(i, ".aig"), string(data))
		script += fmt.Sprintf("read %d.aig; pdr\n", i)
	}
	w.write("script", script)
	output := w.run([]string{"berkeley-abc", "-q", "source script"})
	verdicts := regexp.MustCompile("Property proved|was asserted in frame").FindAllString(output, -1)
	if len(verdicts) != len(claims) || len(claims) == 0 {
		t.Fatalf("ABC decided %d of %d claims:\n%s", len(verdicts), len(claims), output[max(0, len(output)-2000):])
	}
	for i, c := range claims {
		if proved := verdicts[i] == "Property proved"; proved != c.holds {
			t.Errorf("%s: proved is %v, want %v", c.label, proved, c.holds)
		}
	}
}

func TestABCProvesEveryGuarantee(t *testing.T) {
	all := slices.Concat(shippedExports(t), oddExports(t), listedExports(t, "small", 4), listedExports(t, "outside", 5),
		listedExports(t, "integers", 3), listedExports(t, "plants", 2))
	for _, name := range []string{"chain-16", "crossbar-8", "multiplier-8", "twoway-4", "shared-4", "ring-4", "grid-2", "wear-4", "tanks-4"} {
		p := families.Must(name)
		all = append(all, mustExport(t, name+".bcn", p.Text, p.Flags...))
	}
	var claims []claim
	for _, e := range all {
		claims = append(claims, proofClaim(t, e.label, e.Feedback, true))
	}
	modelCheck(t, claims)
}

func TestABCProvesPublishedModels(t *testing.T) {
	const sample, mostStates = 6, 40
	var claims []claim
	for _, list := range []string{"bbm", "bbm-settle"} {
		tasks, models := cases.Tasks(t, list)
		tasks = slices.DeleteFunc(tasks, func(task cases.Task) bool { return !task.Decouplable || task.States > mostStates })
		for i := range sample {
			task := tasks[i*len(tasks)/sample]
			net, err := task.Network(models)
			if err != nil {
				t.Fatal(err)
			}
			e, ok := exportOfNetwork(t, net, task.Flags)
			if !ok {
				t.Fatalf("%v has no controller", task)
			}
			claims = append(claims, proofClaim(t, task.String(), e.Feedback, true))
		}
	}
	modelCheck(t, claims)
}

// altered returns a copy of f that change has edited.
func altered(f *plant.Feedback, change func(f *plant.Feedback, p *plant.Plant)) *plant.Feedback {
	g := *f
	g.Plant, g.K, g.Delays = f.Plant.Fork(), slices.Clone(f.K), slices.Clone(f.Delays)
	g.Plant.Next = slices.Clone(f.Plant.Next)
	change(&g, g.Plant)
	return &g
}

func TestABCRefutesAChangedRuleOrGate(t *testing.T) {
	var claims []claim
	for _, e := range shippedExports(t) {
		if len(e.Plant.Y) == 0 { // it promises nothing that either change is sure to break
			continue
		}
		// The rules are changed in the file, so the monitor must watch the latches.
		changed := proofClaim(t, e.label+" with its outputs' rules negated", e.Feedback, false)
		for _, x := range e.Plant.Circuit.Support(e.Plant.Y[0]) {
			latch := &changed.graph.Latches[slices.Index(e.Plant.X, x)]
			if latch.Next = latch.Next.Not(); len(e.Plant.Integers) == 0 {
				break
			}
		}
		claims = append(claims, changed, proofClaim(t, e.label+" with u negated", altered(e.Feedback, func(f *plant.Feedback, _ *plant.Plant) {
			for i := range f.K {
				f.K[i] = f.K[i].Not()
			}
		}), false))
	}
	// With as many inputs as outputs there is one right controller, so each gate matters.
	e := mustExport(t, "example2.bcn", string(contents(t, "../testdata/example2.bcn")))
	for i := range graphOf(t, codegen.AIGER, e.Feedback).Gates {
		changed := proofClaim(t, fmt.Sprint("example 2 with gate ", i, " changed"), e.Feedback, false)
		changed.graph.Gates[i].A = changed.graph.Gates[i].A.Not()
		claims = append(claims, changed)
	}
	modelCheck(t, claims)
}

// The lists' answers are the best possible, so no controller can keep a better one.
func TestABCRefutesAnOverstatedGuarantee(t *testing.T) {
	const each = 4
	var claims []claim
	taken := map[string]int{}
	for _, list := range []string{"outside", "integers"} {
		for i, model := range cases.Models(t, list) {
			answers := map[string]cases.Answer{}
			for _, answer := range model.Decouple {
				answers[strings.Join(answer.Flags, " ")] = answer
			}
			overstate := func(kind, flags string, applies func(cases.Answer) bool, change func(*plant.Feedback, *plant.Plant)) {
				if answer := answers[flags]; answer.Decouplable && applies(answer) && taken[list+kind] < each {
					taken[list+kind]++
					e := mustExport(t, fmt.Sprintf("%s%d.bcn", list, i+1), model.Model, answer.Flags...)
					claims = append(claims, proofClaim(t, e.label+" with "+kind, altered(e.Feedback, change), false))
				}
			}
			for _, flags := range []string{"--settle --region", "--steady-state --region"} {
				overstate("a shorter settling time", flags, func(a cases.Answer) bool { return *a.SettleSteps > 1 },
					func(f *plant.Feedback, _ *plant.Plant) { f.SettleSteps-- })
			}
			overstate("a shorter start-up", "--delay --region", func(a cases.Answer) bool { return a.StartupSteps != nil && *a.StartupSteps > 0 },
				func(f *plant.Feedback, _ *plant.Plant) { f.StartupSteps-- })
			overstate("no delay", "--delay --region", func(cases.Answer) bool { return !answers["--region"].Decouplable },
				func(f *plant.Feedback, _ *plant.Plant) { f.Delays = slices.Repeat([]int{1}, len(f.Delays)) })
			overstate("no region", "--region", func(cases.Answer) bool { return !answers[""].Decouplable },
				func(f *plant.Feedback, _ *plant.Plant) { f.Region, f.Callable = circuit.True, circuit.True })
			overstate("outputs that stay put", "--steady-state --region", func(cases.Answer) bool {
				return !answers["--settle --region"].Decouplable && !strings.Contains(model.Model, "request")
			}, func(f *plant.Feedback, _ *plant.Plant) { f.Promise = promise.Settle })
		}
	}
	for _, kind := range []string{"a shorter settling time", "a shorter start-up", "no delay", "no region", "outputs that stay put"} {
		if taken["outside"+kind]+taken["integers"+kind] == 0 {
			t.Errorf("no case has %s", kind)
		}
	}
	modelCheck(t, claims)
}

func TestABCRefutesAGuaranteeWithoutItsTerms(t *testing.T) {
	var claims []claim
	for _, c := range []struct {
		label, model, flags string
		change              func(f *plant.Feedback, p *plant.Plant)
	}{
		{"an assumption", "input U\ndisturbance W\nX' = U ^ W\nassume !W\noutput X", "", func(_ *plant.Feedback, p *plant.Plant) { p.Assume = nil }},
		{"a request", "input U\nA' = U\nB' = U\noutput A, B\nrequest A <-> B", "", func(_ *plant.Feedback, p *plant.Plant) { p.Request = nil }},
		{"a waiver", "input U\nexternal E\nX' = U & !E\noutput X\nwaive X when E", "", func(_ *plant.Feedback, p *plant.Plant) { p.Waived = nil }},
		{"a waiver, while settling", "input U\nexternal E\nX' = U & !E\noutput X\nwaive X when E", "--steady-state", func(_ *plant.Feedback, p *plant.Plant) { p.Waived = nil }},
		{"a requirement", "input U, S\nX' = U\noutput X\nrequire S", "", func(f *plant.Feedback, _ *plant.Plant) { f.K[1] = circuit.False }},
		{"an initial state", "input U\nA' = A\nX' = U & A\noutput X\ninitial A", "", func(_ *plant.Feedback, p *plant.Plant) { p.Initial = []circuit.Lit{circuit.True} }},
		{"an unread disturbance", "input U\ndisturbance W\nX' = U\noutput X", "", func(f *plant.Feedback, p *plant.Plant) {
			p.Next[0], f.K[0] = p.Circuit.Xor(p.U[0], p.W[0]), p.Circuit.Xor(f.V[0], p.W[0])
		}},
		{"an input's range", "input U, S: 0..2\nX' = U\noutput X", "", func(f *plant.Feedback, _ *plant.Plant) { f.K[1], f.K[2] = circuit.True, circuit.True }},
		{"a weak design's own output", "input U\nA' = A\nX' = X | U\noutput X", "--definition weak", func(f *plant.Feedback, p *plant.Plant) {
			f.K[0] = p.X[0]
			f.Want = []circuit.Lit{p.Circuit.Or(p.X[0], p.X[1])}
		}},
	} {
		e := mustExport(t, "terms.bcn", c.model, strings.Fields(c.flags)...)
		claims = append(claims, proofClaim(t, "with "+c.label, e.Feedback, true), proofClaim(t, "without "+c.label, altered(e.Feedback, c.change), false))
	}
	modelCheck(t, claims)
}

func TestProofNamesItsLatchesAndAssumptions(t *testing.T) {
	e := mustExport(t, "wind.bcn", "input U\nexternal Door\ndisturbance Wind\nWarm' = U ^ (Wind & Door)\nOld' = Warm\nassume !(Wind & Door)\noutput Warm")
	file := graphOf(t, codegen.AIGERProof, e.Feedback)
	var inputs []string
	for _, input := range file.Inputs {
		inputs = append(inputs, input.Name)
	}
	if want := []string{"Door", "Wind", "V1", "first:Warm", "first:Old"}; !slices.Equal(inputs, want) {
		t.Errorf("the inputs are %q, want %q", inputs, want)
	}
	if file.Latches[0].Name != "Warm" || file.Latches[1].Name != "Old" || len(file.Outputs) != 1 || !strings.Contains(file.Comment, "!Door | !Wind") {
		t.Errorf("got %+v", file)
	}
}

func TestAIGERComputesTheFeedback(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 7))
	for _, e := range slices.Concat(shippedExports(t), oddExports(t), []exported{{"awkward names", awkward(random)}}) {
		file, p := graphOf(t, codegen.AIGER, e.Feedback), e.Plant
		inputs := slices.Concat(p.X, p.E, e.V)
		if len(file.Inputs) != len(inputs) || len(file.Outputs) != len(p.U) || len(file.Latches) > 0 {
			t.Fatalf("%s: the graph has %d inputs and %d outputs", e.label, len(file.Inputs), len(file.Outputs))
		}
		given, values := map[circuit.Lit]uint64{}, make([]uint64, file.MaxVar+1)
		value := func(l aiger.Lit) uint64 { return values[l.Var()] ^ -uint64(l&1) }
		for i, input := range file.Inputs {
			given[inputs[i]] = random.Uint64()
			values[input.Lit.Var()] = given[inputs[i]]
		}
		for _, g := range file.Gates {
			values[g.Lit.Var()] = value(g.A) & value(g.B)
		}
		for i, want := range p.Circuit.Cone(e.K...).Values(func(v circuit.Lit) uint64 { return given[v] }) {
			if value(file.Outputs[i].Lit) != want {
				t.Errorf("%s: output %d is wrong", e.label, i)
			}
		}
	}
}

// solutionClaim solves a game, and checks the competition's rules on the form of a solution.
func solutionClaim(t *testing.T, name, text string) claim {
	t.Helper()
	game, err := aiger.Read([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	solution := graphOf(t, codegen.AIGER, mustExport(t, name, text).Feedback)
	same := func(a, b aiger.Port) bool { return a.Lit == b.Lit && a.Name == b.Name }
	old := solution.Gates[:len(game.Gates)]
	if !slices.EqualFunc(solution.Inputs, slices.DeleteFunc(game.Inputs, aiger.Port.IsControllable), same) ||
		!slices.EqualFunc(solution.Outputs, game.Outputs, same) ||
		!slices.EqualFunc(solution.Latches, game.Latches, func(a, b aiger.Latch) bool { return same(a.Port, b.Port) && a.Next == b.Next && a.Reset == b.Reset }) ||
		!slices.EqualFunc(old, game.Gates, func(a, b aiger.Gate) bool { return a.Lit == b.Lit && a.A == b.A && a.B == b.B }) ||
		solution.MaxVar != len(solution.Inputs)+len(solution.Latches)+len(solution.Gates) ||
		!strings.HasPrefix(solution.Comment, strings.TrimRight(game.Comment, "\n")) {
		t.Errorf("%s: the solution does not repeat the game", name)
	}
	for _, g := range solution.Gates[len(old):] {
		if slices.ContainsFunc(old, func(o aiger.Gate) bool { return o.Lit.Var() == g.A.Var() || o.Lit.Var() == g.B.Var() }) {
			t.Errorf("%s: the new gate %d reads one of the game's", name, g.Lit)
		}
	}
	return claim{name, solution, true}
}

func TestABCProvesASolutionOfAGame(t *testing.T) {
	// The output rises a step after grant differs from request & !busy. Busy follows grant.
	const game = "aag 8 2 2 1 4\n2\n4\n6 2\n8 17\n8\n10 4 7\n12 10 3\n14 11 2\n16 13 15\ni0 controllable_grant\ni1 request\nl0 busy\nc\nA credit.\n"
	solved, spoilt := solutionClaim(t, "grant.aag", game), solutionClaim(t, "grant.aag", game)
	last := &spoilt.graph.Gates[len(spoilt.graph.Gates)-1]
	last.A, spoilt.holds = last.A.Not(), false
	modelCheck(t, []claim{solved, spoilt})
}

func TestABCProvesSolutionsOfPublishedGames(t *testing.T) {
	var claims []claim
	for _, name := range []string{"demo-v12_2_REAL.aag", "ltl2dpa_04_2_REAL.aag", "cnt10y.aag", "mv10n.aag"} {
		claims = append(claims, solutionClaim(t, name, string(contents(t, filepath.Join(testenv.Shared(t, "games"), name)))))
	}
	modelCheck(t, claims)
}
