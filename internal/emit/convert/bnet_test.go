package convert_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/compile"
	"bcnc/internal/emit/convert"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/modeltest"
	"bcnc/internal/testkit/testenv"
)

func toBNet(t *testing.T, name, text string) (p *plant.Plant, bnet string, losses []string) {
	t.Helper()
	p, err := modeltest.Load(name, text, compile.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	model, err := modeltest.Resolve(name, text, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	written, losses, err := convert.BNet(model)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return p, string(written), losses
}

// awkwardNames can all stand in a .bnet file that bcnc reads, and .bcn has quotedNames too.
var (
	awkwardNames = strings.Fields("4EBP1 _4EBP1 14-3-3 Ca2+ Ca2_plus a.b a;b a_b a_b_2 NFκB NFkappaB é e 中 文 Any ALL sumis Maj timeGT lifetimeis NA if targets _ T x")
	quotedNames  = []string{"true", "FALSE", "0", "1", "007", "a b", "a,b", "#", "!", "(", `"`, "A[0]", "A_0", "²"}
)

// randomModel returns rules over four nodes, in .bnet with its functions or in .bcn
// with its operators and perhaps an integer.
func randomModel(random *rand.Rand, native bool) (name, text string) {
	pool := slices.Clone(awkwardNames)
	templates := []string{"!%s", "!(!%s)", "(%s & %s)", "(%s | %s)", "!(%s | %s & %s)"}
	name, rule := "m.bnet", "%s, %s\n"
	if native {
		name, rule, pool = "m.bcn", "%s' = %s\n", append(pool, quotedNames...)
		templates = append(templates, "(%s ^ %s)", "(%s -> %s)", "(%s <-> %s)", "delta2[2 1 1 1](%s, %s)")
	} else {
		templates = append(templates, "maj(%s, %s, %s)", "maj(%s, %s)", "sumgt(%s, %s, 1)", "sumlt(%s, %s, %s, 2)", "sumis(%s, %s, 0)", "all(%s, %s)")
	}
	random.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
	nodes := pool[:4]
	if native {
		for i, node := range nodes {
			nodes[i] = names.Literal(node)
		}
	}
	atoms := slices.Concat(nodes, nodes, []string{"0", "1"})
	var formula func(depth int) string
	formula = func(depth int) string {
		if depth == 0 || random.IntN(4) == 0 {
			return atoms[random.IntN(len(atoms))]
		}
		result := templates[random.IntN(len(templates))]
		for strings.Contains(result, "%s") {
			result = strings.Replace(result, "%s", formula(depth-1), 1)
		}
		return result
	}
	if native && random.IntN(3) == 0 {
		text = fmt.Sprintf("state level: -1..2\nlevel' = level + (%s) - (%s)\n", formula(1), formula(1))
		atoms = append(atoms, "(level > 0)", "(level == 0)")
	}
	text += fmt.Sprintf(rule, nodes[0], "!"+formula(3))
	for _, node := range nodes[1:3] {
		text += fmt.Sprintf(rule, node, formula(3))
	}
	return name, text
}

// transitions returns the next state from each state of all nodes in the order of
// .bnet, the first node least significant.
func transitions(p *plant.Plant) string {
	nodes, next := slices.Concat(p.X, p.U), slices.Concat(p.Next, p.U)
	var table []byte
	for state := range 1 << len(nodes) {
		now := circuit.Assignment{}
		for k, v := range nodes {
			now[v] = state>>k&1 == 1
		}
		for _, value := range p.Circuit.Eval(now, next...) {
			table = append(table, '0'+byte(circuit.Constant(value)))
		}
	}
	return string(table)
}

// stepInBoolNet prints the transitions of each file, which it loads in BoolNet's two ways in turn.
const stepInBoolNet = `library(BoolNet)
options(warn = 2)
for (i in seq_len(as.integer(commandArgs(TRUE)))) {
	net <- loadNetwork(paste0(i, ".bnet"), symbolic = i %% 2 == 0)
	n <- length(net$genes)
	for (s in 0:(2^n - 1)) cat(stateTransition(net, as.integer(intToBits(s))[1:n]), sep = "")
	cat("\n")
}`

func TestBoolNetStepsAsBcncDoes(t *testing.T) {
	rscript, dir := testenv.Program(t, "Rscript"), t.TempDir()
	write := func(name, content string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	const count = 120
	random := rand.New(rand.NewPCG(1, 1))
	var models, want []string
	for i := range count {
		name, text := randomModel(random, i%4 < 2)
		p, bnet, losses := toBNet(t, name, text)
		write(fmt.Sprintf("%d.bnet", i+1), bnet)
		models, want = append(models, text+bnet), append(want, transitions(p))

		for k, node := range slices.Concat(p.States, p.Inputs) {
			spelling, _, _ := strings.Cut(strings.Split(bnet, "\n")[1+k], ",")
			warning := names.Quote(node) + " is now " + spelling
			if strings.HasPrefix(node, "level.") {
				warning = "level (-1..2) is now level_0 level_1"
			}
			if spelling != node && !strings.Contains(strings.Join(losses, "\n"), warning) {
				t.Errorf("no warning says that %s: %q", warning, losses)
			}
		}
	}
	write("step.R", stepInBoolNet)
	command := exec.CommandContext(t.Context(), rscript, "step.R", fmt.Sprint(count))
	command.Dir = dir
	out, err := command.CombinedOutput()
	if err != nil && strings.Contains(string(out), "library(BoolNet)") {
		testenv.Missing(t, "the R package BoolNet")
	}
	got := strings.Split(string(out), "\n")
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("BoolNet gives\n%s\nwant\n%s\nfor\n%s(error %v)", strings.Join(got[i:min(i+3, len(got))], "\n"), want[i], models[i], err)
		}
	}
}

func TestBNetIsWhatBoolNetAccepts(t *testing.T) {
	_, got, losses := toBNet(t, "m.bcn", `a' = !(!"4EBP1"); "4EBP1"' = a & NFκB & !0 & Any`)
	want := []string{
		`.bnet cannot quote a name, so "4EBP1" is now _4EBP1`,
		"BoolNet does not accept every name, so Any is now _Any, NFκB is now NFkappaB",
		".bnet does not keep the order of inputs; to restore it, read the file with --inputs _Any,NFkappaB",
	}
	if diff := cmp.Diff(want, losses); diff != "" || got != "targets, factors\na, _4EBP1\n_4EBP1, a & NFkappaB & 1 & _Any\n_Any, _Any\nNFkappaB, NFkappaB\n" {
		t.Errorf("got\n%s%s", got, diff)
	}
}

func TestRepeatedArgumentsAreSetApart(t *testing.T) {
	_, got, _ := toBNet(t, "m.bnet", "z, sumgt(z & 1, z, !!z, z, 1, 1)")
	if want := "targets, factors\nz, sumgt(z & 1, z, z | 0, z & 1 & 1, 1 & 1, 1)\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestRulesOfBitsStayShort(t *testing.T) {
	const model = `input a: 0..3, b: 0..3, c: 0..3; state x: 0..3
		x' = max(x - 1, min(x + 1, a == 3 & b < 2 ? 3 : a > 0 & c == 2 ? 2 : b > c ? 1 : 0))`
	if _, bnet, _ := toBNet(t, "m.bcn", model); len(bnet) > 1000 {
		t.Errorf("two bits take %d bytes", len(bnet))
	}
	if err := modeltest.Converts("m.bcn", model, compile.Options{}); err != nil {
		t.Error(err)
	}
}

func TestBNetTellsWhatItLeavesOut(t *testing.T) {
	const model = `input u; external e: 0..2; disturbance w; memory timer; state x: 0..3; output x, y
		x' = x + u - w; timer' = !timer; y = x == 3
		require u | timer; assume e < 2 | !w | r; waive y when e == 1; request y; initial x == 0
		random r with 0.1; asynchronous; let v = ref(y); prefer u == v`
	_, bnet, losses := toBNet(t, "m.bcn", model)
	want := []string{
		"x (0..3) is now x_0 x_1, e (0..2) is now e_0 e_1", "--external e_0,e_1", "--disturbances w", "--random r", "leaves out y", "--outputs x_0,x_1",
		"no require", "no assume", "no waive", "no request", "no initial", "no preferences", "--async", "no memory",
	}
	if !slices.EqualFunc(losses, want, strings.Contains) || !strings.HasSuffix(bnet, "timer, !timer\nu, u\ne_0, e_0\ne_1, e_1\nw, w\nr, r\n") {
		t.Errorf("got\n%s%s", bnet, strings.Join(losses, "\n"))
	}
}
