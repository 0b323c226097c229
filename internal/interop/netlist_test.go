package interop

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bcnc/internal/model/circuit"
	"bcnc/internal/sealed"
)

// A netlist is a small plant, in formulas that Verilog and .bcn read alike.
type netlist struct {
	next    []string // of the registers r0, r1 and so on
	resets  []string // "0", "1", or "" for none
	outputs []string // y0, y1 and so on
}

// randomNetlist has outputs that the inputs drive, unless registers that tend to stick
// prevent it. So the verdict often turns on how those registers power up.
func randomNetlist(random *rand.Rand, allReset bool) (n netlist) {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	outputs, sticky := 1+random.IntN(2), 1+random.IntN(2)
	literal := func(from, count int) string { return fmt.Sprint(pick("", "!"), "r", from+random.IntN(count)) }
	for i := range outputs {
		drive := fmt.Sprintf("(u%d ^ %s)", i, pick("0", literal(0, outputs+sticky), fmt.Sprint("u", 1-i)))
		n.next = append(n.next, drive+pick(" & ", " | ", " ^ ")+literal(outputs, sticky))
		n.outputs = append(n.outputs, fmt.Sprint(pick("", "", "!"), "r", i))
	}
	for i := outputs; i < outputs+sticky; i++ {
		event := fmt.Sprintf("(%s & %s)", literal(0, outputs), pick("u0", "!u1", literal(outputs, sticky)))
		n.next = append(n.next, fmt.Sprint("r", i, pick(" & !", " | ", " ^ "), event))
	}
	for range n.next {
		if allReset {
			n.resets = append(n.resets, pick("0", "1"))
		} else {
			n.resets = append(n.resets, pick("0", "1", "", ""))
		}
	}
	return n
}

func (n netlist) bcn() string {
	text := "input u0, u1\ninitial 1\n"
	for i, next := range n.next {
		if text += fmt.Sprintf("r%d' = %s\n", i, next); n.resets[i] != "" {
			text += fmt.Sprintf("initial r%d <-> %s\n", i, n.resets[i])
		}
	}
	for i, output := range n.outputs {
		text += fmt.Sprintf("y%d = %s\n", i, output)
	}
	return text
}

func (n netlist) verilog() string {
	ports, body := "input clk, input u0, input u1", ""
	for i, reset := range n.resets {
		body += strings.TrimSuffix(fmt.Sprintf("reg r%d = %s", i, reset), " = ") + ";\n"
	}
	for i, next := range n.next {
		body += fmt.Sprintf("always @(posedge clk) r%d <= %s;\n", i, strings.ReplaceAll(next, "^ 0", "^ 1'b0"))
	}
	for i, output := range n.outputs {
		ports, body = fmt.Sprintf("%s, output y%d", ports, i), fmt.Sprintf("%sassign y%d = %s;\n", body, i, output)
	}
	return "module top(" + ports + ");\n" + body + "endmodule\n"
}

// A flow is a way from one file of a plant to another. In its script, @ stands for the plant.
type flow struct {
	file, script string
	needsResets  bool // the tool chooses a value for a missing reset, and so makes another plant
}

func (f flow) suits(n netlist) bool { return !f.needsResets || !slices.Contains(n.resets, "") }

var (
	yosysFlows = []flow{
		{file: "plain.aig", script: "write_aiger -symbols"},
		{file: "bare.aag", script: "write_aiger -ascii"},
		{file: "zinit.aig", script: "write_aiger -symbols -zinit"},
		{file: "zinit-bare.aag", script: "write_aiger -ascii -zinit"},
		{file: "synth.aig", script: "synth -noabc; dffunmap; aigmap; write_aiger -symbols -zinit -L", needsResets: true},
	}
	abcFlows = []flow{
		{file: "copy.aig", script: "read @plain.aig; write_aiger -s"},
		{file: "gia.aig", script: "&r @plain.aig; &w"},
		{file: "blif.aig", script: "read @.blif; strash; write_aiger -s"},
		{file: "undc.aig", script: "read @.blif; undc; strash; zero; write_aiger -s"},
		{file: "dc2.aig", script: "read @zinit.aig; dc2; write_aiger -s"},
		{file: "dc2-bare.aig", script: "read @zinit.aig; dc2; write_aiger"},
		{file: "retimed.aig", script: "read @zinit.aig; dretime; strash; dc2; write_aiger -s"},
		{file: "retimed-bare.aig", script: "read @zinit.aig; dretime; strash; dc2; write_aiger"},
		{file: "zero.aig", script: "read @.blif; strash; zero; write_aiger -s", needsResets: true},
		{file: "get.aig", script: "read @plain.aig; &get -n; &w", needsResets: true},
	}
)

func TestNetlistsKeepTheirVerdictThroughYosysAndABC(t *testing.T) {
	f, random := newFolder(t), rand.New(rand.NewPCG(1, 2))
	var plants []netlist
	var yosys, abc strings.Builder
	for i := range sampleSize(24) {
		n, stem := randomNetlist(random, i%3 == 0), fmt.Sprintf("p%d_", i)
		plants = append(plants, n)
		f.write(stem+".v", n.verilog())
		// prep, unlike synth, does not take a missing reset as leave to choose one.
		fmt.Fprintf(&yosys, "design -reset; read_verilog %s.v; prep -top top; simplemap; dffunmap; aigmap; opt_clean; write_blif %[1]s.blif\n", stem)
		for _, flow := range yosysFlows {
			if flow.suits(n) {
				fmt.Fprintf(&yosys, "%s %s%s\n", flow.script, stem, flow.file)
			}
		}
		for _, flow := range abcFlows {
			fmt.Fprintf(&abc, "%s %s%s\n", strings.ReplaceAll(flow.script, "@", stem), stem, flow.file)
		}
	}
	f.write("script.ys", yosys.String())
	f.write("script.abc", abc.String())
	f.run("yosys", "-q", "script.ys")
	f.run("berkeley-abc", "-q", "source script.abc")

	yeses := 0
	for i, n := range plants {
		want := decouple(t, load(t, "plant.bcn", n.bcn()))
		if want.Decouplable {
			yeses++
		}
		for _, flow := range slices.Concat(yosysFlows, abcFlows) {
			if !flow.suits(n) {
				continue
			}
			net := load(t, flow.file, f.read(fmt.Sprintf("p%d_%s", i, flow.file)))
			if got := decouple(t, net); got.Decouplable != want.Decouplable || got.StartupSteps != want.StartupSteps {
				t.Errorf("after %q the verdict is %v with %d steps of start-up, want %v with %d:\n%s",
					flow.script, got.Decouplable, got.StartupSteps, want.Decouplable, want.StartupSteps, n.bcn())
			}
			p := sealed.Open(net)
			if acting := p.Circuit.Support(p.Next...); len(p.U) > 3 && slices.ContainsFunc(p.U[3:], func(u circuit.Lit) bool { return slices.Contains(acting, u) }) {
				t.Errorf("after %q the controls are %q:\n%s", flow.script, p.Inputs, n.bcn())
			}
			if strings.HasSuffix(flow.script, "-s") && !slices.Contains(p.Outputs, "y0") {
				t.Errorf("after %q the outputs are %q", flow.script, p.Outputs)
			}
		}
	}
	if yeses == 0 || yeses == len(plants) {
		t.Errorf("%d of %d plants get a yes, so the sample tells little", yeses, len(plants))
	}
}
