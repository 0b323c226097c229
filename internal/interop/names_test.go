package interop

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/emit/dot"
	"bcnc/internal/front/names"
	"bcnc/internal/model/aiger"
	"bcnc/internal/sealed"
	"bcnc/internal/simulate"
	"bcnc/internal/testkit/modeltest"
)

// awkwardNames returns names that differ only in what some format must change.
func awkwardNames(random *rand.Rand, count int) (list []string) {
	stems := []string{"IL", "IL", "β", "beta", "é", "t", "V1", "2", "wire", "int", "any", "first", "$end", `\a`, "细胞"}
	joints := []string{"", "", "_", "_", " ", ".", ":", "-", "+", "/", ",", "[", "*/"}
	ends := []string{"", "", "2", "2", "2_2", "in", "waived", "]"}
	for len(list) < count {
		name := strings.TrimSpace(stems[random.IntN(len(stems))] + joints[random.IntN(len(joints))] + ends[random.IntN(len(ends))])
		if !slices.Contains(list, name) {
			list = append(list, name)
		}
	}
	return list
}

// A namedPlant has states that are its outputs, each with an input of its own.
type namedPlant struct {
	text           string
	inputs, states []string
	net            *compile.Network
	controller     *analysis.Controller
}

func TestEveryWriterKeepsAwkwardNamesApart(t *testing.T) {
	const pairs = 40
	for seed := range sampleSize(2) {
		list := awkwardNames(rand.New(rand.NewPCG(uint64(seed), 3)), 2*pairs)
		p := namedPlant{inputs: list[:pairs], states: list[pairs:]}
		p.text = fmt.Sprintf("input %s\noutput %s\n", names.Join(p.inputs), names.Join(p.states))
		for i, state := range p.states {
			p.text += fmt.Sprintf("%s' = %[1]s ^ %s\n", names.Quote(state), names.Quote(p.inputs[i]))
		}
		p.net = load(t, "names.bcn", p.text)
		p.controller = decouple(t, p.net).Controller
		for name, check := range map[string]func(folder){
			"models": p.checkModels, "traces": p.checkTraces, "VCD": p.checkVCD, "AIGER": p.checkAIGER,
			"Verilog": p.checkVerilog, "C": p.checkC, "Go": p.checkGo, "Graphviz": p.checkGraphviz,
		} {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) { check(newFolder(t)) })
		}
	}
}

// render writes a file, and returns its text.
func (f folder) render(name string, write func(io.Writer) error) string {
	f.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		f.Fatal(err)
	}
	f.write(name, text.String())
	return text.String()
}

// checkSpellings requires distinct spellings, and no change to a name that every format allows.
func (f folder) checkSpellings(original, spellings []string) {
	f.Helper()
	if len(spellings) != len(original) {
		f.Fatalf("%d names became %d: %q", len(original), len(spellings), spellings)
	}
	isPlain := regexp.MustCompile(`^[A-Za-z]\w*$`).MatchString
	for i, spelling := range spellings {
		if slices.Index(spellings, spelling) != i || isPlain(original[i]) && spelling != original[i] {
			f.Errorf("%q became %q, among %q", original[i], spelling, spellings)
		}
	}
}

func matches(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func (p namedPlant) checkModels(f folder) {
	if err := modeltest.Converts("names.bcn", p.text, compile.Options{}); err != nil {
		f.Error(err)
	}
}

func (p namedPlant) trace(f folder, format simulate.Format) string {
	run, err := simulate.Open(sealed.Open(p.net)).Plan(f.Context(), simulate.Options{Show: []string{"inputs", "states"}})
	if err != nil {
		f.Fatal(err)
	}
	return f.render("run."+string(format), func(w io.Writer) error { return run.Write(f.Context(), w, format, simulate.Screen{}) })
}

func (p namedPlant) checkTraces(f folder) {
	rows, err := csv.NewReader(strings.NewReader(p.trace(f, simulate.CSV))).ReadAll()
	if err != nil {
		f.Fatal(err)
	}
	f.checkSpellings(slices.Concat([]string{"the clock"}, p.inputs, p.states), rows[0])
	var run struct {
		Trace []struct{ Inputs, States map[string]int }
	}
	if err := json.Unmarshal([]byte(p.trace(f, simulate.JSON)), &run); err != nil || len(run.Trace[0].Inputs)+len(run.Trace[0].States) != 2*len(p.states) {
		f.Errorf("the JSON has lost a name (error: %v)", err)
	}
}

func (p namedPlant) checkVCD(f folder) {
	const declaration = `\$var wire 1 \S+ (\S+) \$end`
	dump := p.trace(f, simulate.VCD)
	declared := matches(declaration, dump)
	if len(declared) != 2*len(p.states) || strings.ContainsFunc(dump, func(r rune) bool { return r > '~' }) {
		f.Fatalf("the dump must declare every signal, and hold only ASCII:\n%s", dump)
	}
	f.checkSpellings(p.inputs, declared[:len(p.inputs)])
	f.checkSpellings(p.states, declared[len(p.inputs):])
	// GTKWave needs a display. Of its converters, vcd2vzt splits a name as the viewer does.
	for _, format := range []string{"fst", "vzt"} {
		f.run("vcd2"+format, "run.vcd", "run."+format)
		if back := matches(declaration, f.run(format+"2vcd", "run."+format)); !slices.Equal(slices.Sorted(slices.Values(back)), slices.Sorted(slices.Values(declared))) {
			f.Errorf("vcd2%s read %q as %q", format, declared, back)
		}
	}
}

func (p namedPlant) checkAIGER(f folder) {
	for name, write := range map[string]func(io.Writer, *analysis.Controller, bool) error{"k.aig": codegen.AIGER, "proof.aig": codegen.AIGERProof} {
		graph, err := aiger.Read([]byte(f.render(name, func(w io.Writer) error { return write(w, p.controller, true) })))
		if err != nil {
			f.Fatal(err)
		}
		var symbols []string
		for _, port := range slices.Concat(graph.Inputs, graph.Outputs) {
			symbols = append(symbols, port.Name)
		}
		if n := len(p.states); name == "k.aig" {
			f.checkSpellings(slices.Concat(p.states, p.inputs), slices.Concat(symbols[:n], symbols[2*n:]))
		}
		ports := matches(`(?m)^\s*wire (?:input|output) \d+ \\(\S+)$`, f.run("yosys", "-p", "read_aiger "+name+"; write_rtlil"))
		if slices.Sort(ports); !slices.Equal(ports, slices.Sorted(slices.Values(symbols))) {
			f.Errorf("Yosys read the ports %q as %q", symbols, ports)
		}
		if output := f.run("berkeley-abc", "-q", "read "+name+"; print_stats"); !strings.Contains(output, "i/o =") {
			f.Errorf("ABC cannot read %s:\n%s", name, output)
		}
	}
}

func (p namedPlant) checkVerilog(f folder) {
	f.render("k.v", func(w io.Writer) error { return codegen.Verilog(w, p.controller, codegen.Options{}) })
	f.run("yosys", "-q", "-p", "read_verilog k.v; proc; check -assert")
}

func (p namedPlant) checkC(f folder) {
	f.render("k.h", func(w io.Writer) error { _, err := codegen.C(w, p.controller, codegen.Options{}); return err })
	f.run("gcc", "-std=c99", "-Werror", "-fsyntax-only", "k.h")
}

func (p namedPlant) checkGo(f folder) {
	files := token.NewFileSet()
	text := f.render("k.go", func(w io.Writer) error { _, err := codegen.Go(w, p.controller, codegen.Options{}); return err })
	file, err := parser.ParseFile(files, "k.go", text, 0)
	if err == nil {
		_, err = new(types.Config).Check("k", files, []*ast.File{file}, nil)
	}
	if err != nil {
		f.Error(err)
	}
}

func (p namedPlant) checkGraphviz(f folder) {
	f.render("k.dot", func(w io.Writer) error { return dot.Write(w, sealed.Open(p.net), "") })
	if nodes := matches(`^\s*(\d+)`, f.run("gc", "-n", "k.dot")); !slices.Equal(nodes, []string{fmt.Sprint(2 * len(p.states))}) {
		f.Errorf("Graphviz counts %v nodes", nodes)
	}
}
