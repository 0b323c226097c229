package parser_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"testing"

	"bcnc/compile"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
	"bcnc/internal/testkit/modeltest"
)

// qual returns SBML with the species a and z, and the given transition for z.
func qual(transition string) string {
	return `<sbml><model><listOfQualitativeSpecies><qualitativeSpecies id="a"/><qualitativeSpecies id="z"/></listOfQualitativeSpecies>` +
		`<listOfTransitions><transition><listOfOutputs><output qualitativeSpecies="z"/></listOfOutputs>` + "\n" + transition +
		`</transition></listOfTransitions></model></sbml>`
}

// qualRule returns SBML in which z is 1 where math holds.
func qualRule(math string) string {
	return qual(`<listOfFunctionTerms><defaultTerm resultLevel="0"/><functionTerm resultLevel="1"><math>` + "\n" + math +
		`</math></functionTerm></listOfFunctionTerms>`)
}

// ginml returns a regulatory graph whose elements start on line 2.
func ginml(elements string) string {
	return `<gxl><graph class="regulatory">` + "\n" + elements + `</graph></gxl>`
}

// ginmlRule returns a graph in which a, from 0 to 2, acts on z from level 2. The
// elements of z start on line 3.
func ginmlRule(elements string) string {
	return ginml(`<node id="a" maxvalue="2" input="true"/><node id="b"/><edge id="a:z" from="a" to="z" minvalue="2"/><node id="z">` + "\n" + elements + `</node>`)
}

func zipped(t testing.TB, entry, content string) string {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	file, err := w.Create(entry)
	if err == nil {
		_, err = file.Write([]byte(content))
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return archive.String()
}

// claiming returns an archive of one entry, with another size stated for that entry.
func claiming(archive string, size uint32) string {
	const sizeOffset = 24 // in a record of the central directory
	changed := []byte(archive)
	binary.LittleEndian.PutUint32(changed[strings.LastIndex(archive, "PK\x01\x02")+sizeOffset:], size)
	return string(changed)
}

const graphEntry = "GINsim-data/regulatoryGraph.ginml"

func TestImportErrors(t *testing.T) {
	archive := zipped(t, graphEntry, ginmlRule(""))
	checkErrors(t, []errorCase{
		{"bnet", "p, q\nq, p\np, !q", "3:1~p is defined twice, on lines 1 and 3"},
		{"bnet", "p, p\np, q", "2:1~lines 1 and 2"},
		{"bnet", "targets, factors", "~the model is empty"},
		{"bnet", "p, p", "~every node is an input"},
		{"bnet", "z, A and B\ny, A OR B\nx, not A\nw, not(A)", "1:6~write \"&\"\n2:6~write \"|\"\n3:8~write \"!\"\n4:4~write \"!\""},
		{"bnet", `"z","a"`, "1:1~has no quotes"},
		{"bnet", "z, a ^ b", "1:6~xor"},
		{"bnet", "targets, factors, probabilities\nz, a, 0.4", "2:7~z sum to 0.4 over its 1 rule"},
		{"bnet", "z, a, 0.33\ny, z\nz, b, 0.33\nz, z, 0.33", "1:7~z sum to 0.99 over its 3 rules"},
		{"bnet", "z, a, 0.5\nz, b", "1:7~sum to 1.5"},
		{"bnet", "z, a\nz, b, 0.5", "2:7~the one on line 1 is certain"},
		{"bnet", "z, a, 0\nz, b, 1\ny, a, -0.5\ny, b, 1.5\nx, a, NaN", "1:7~above 0\n3:7~above 0\n4:7~at most 1\n5:7~above 0"},
		{"bnet", "z, a, 1/2\nz, b, 0,5", "1:7~decimal point\n2:7~decimal point"},
		{"bnet", "z, a, b", "1:7~expected a probability"},
		{"bnet", "z, a[-2]\ny, timeis(3)\nx, all[t=-3..-1](a[t])", "1:4~temporal\n2:4~temporal\n3:4~temporal"},
		{"bnet", "z, f(a)\ny, sumgt(a, b)", "1:4~unknown function f\n2:4~then a number"},
		{"bnet", "z, a & 2", "1:8~only Boolean models"},
		{"bnet", "z, (a\n& b)", "1:4~never closed\n2:1~name of a node"},
		{"bnet", "z = a\ntrue, a\ny,", "1:3~expected \",\"\n2:1~name of a node\n3:3~the line ends"},
		{"bnet", "z, a^b\ny, a*b\nx, z+y\nw, a->b\nv, z;\nu, 0.5", "1:4~a^b has no rule\n2:4~formula\n3:4~formula\n4:4~formula\n5:4~formula\n6:4~formula"},
		{"bnet", "z, a + b\ny, B cell", "1:6~expected an operator\n2:6~expected an operator"},
		{"bnet", "z* = a and b", "~the content is booleannet"},

		{"aeon", "a -> b\n$a: a", "1:6~b is regulated but has no rule"},
		{"aeon", "$b: f(a)", "1:5~unknown function f"},
		{"aeon", "b: a\n$c a\n$d: a\n$d: !a", "1:2~expected a regulation\n2:4~expected \":\"\n4:2~lines 3 and 4"},

		{"txt", "A* = B and Random", "1:12~A uses Random"},
		{"txt", "A = B and C\nD* = A", "1:5~write \"A* =\""},
		{"txt", "1: A* = B\n2: A* = C", "2:4~lines 1 and 2"},
		{"txt", "Dear reader", "~Options.Format"},
		{"txt", "a -> z", "1:6~Options.Format boolsim"},

		{"assr", "1\n1\n1 2 1", "3:1~needs 4 entries, but it has 3"},
		{"assr", "1\n0\n1 3", "3:3~from 1 to 2"},
		{"assr", "99\n0\n1", "1:1~number of states"},
		{"assr", "30\n30\n1", "3:1~needs 2^60 entries"},
		{"assr", "1\n0\n1 2\n[STATES] a b", "4:1~needs 1 name, but has 2"},
		{"assr", "1\n1\n1 2 1 2\n[STATES] a\n[CONTROLS] a", "4:10~a is defined twice"},

		{"sbml", "<sbml><model><listOfSpecies/></model></sbml>", "1:1~SBML without qual"},
		{"sbml", "<gxl/>", "1:1~not SBML"},
		{"sbml", "<sbml>\n<model></sbml>", "2:14~malformed XML"},
		{"sbml", strings.Replace(qual(""), `id="z"`, `id="a"`, 1), "1:68~a is defined twice"},
		{"sbml", qual(`<listOfInputs><input qualitativeSpecies="a"/></listOfInputs>`), "1:142~z is regulated but has no rule"},
		{"sbml", qual(`<listOfInputs><input qualitativeSpecies="a" transitionEffect="consumption"/></listOfInputs>`), "2:15~Petri net"},
		{"sbml", qualRule(`<apply><plus/><ci>a</ci></apply>`), "3:8~<plus> is not Boolean"},
		{"sbml", qualRule(`<cn type="rational">0<sep/>1</cn>`), "3:1~several parts"},
		{"sbml", qualRule(`<ci>A</ci>`), "3:1~unknown species A; did you mean a?"},
		{"sbml", qualRule(`<apply><not/></apply>`), "3:8~takes 1 argument"},
		{"sbml", withSpecies(`maxLevel="200"`, "<ci>a</ci>"), "1:40~from 0 to 127"},
		{"sbml", withSpecies(`maxLevel="0" initialLevel="1"`, "<ci>a</ci>"), "1:40~initialLevel"},
		{"sbml", strings.Replace(qual(`<listOfFunctionTerms><defaultTerm resultLevel="2"/></listOfFunctionTerms>`), `id="z"`, `id="z" maxLevel="1"`, 1), "2:22~from 0 to 1"},
		{"sbml", qualRule("<apply><and/><ci>a</ci><apply/></apply>"), "3:24~must hold one formula"},

		{"rules", "z = a XOR b\ny = ( a\nx\nw = 2", "1:7~xor\n2:5~never closed\n3:2~expected \"=\"\n4:5~only Boolean"},
		{"rules", "z = a\nz = b", "2:1~lines 1 and 2"},

		{"boolsim", "a | b -> z\n!a -> z\na -> z y\na ->\na & 2 -> y", "1:3~a line of its own\n2:1~\"^\" for not\n3:8~end of the line\n4:5~the line ends\n5:5~only Boolean"},

		{"cnet", ".n 1 0", "1:1~expected \".v\""},
		{"cnet", ".v 99999999999\n.n 1 0\n1", "1:1~nothing of node 2"},
		{"cnet", ".v 1\n.n 1 1 2", "2:1~from 1 to 1"},
		{"cnet", ".v 1\n.n 1 2 1", "2:1~the line lists 1"},
		{"cnet", ".v 1\n.n 1 1 1", "2:1~no rows"},
		{"cnet", ".v 1\n.n 1 0\n.n 1 0", "3:1~lines 2 and 3"},
		{"cnet", ".v 1\n.n 1 1 1\n 10 1", "3:2~each of 1 regulator"},
		{"cnet", ".v 1\n.n 1 1 1\n1 2", "3:1~level above 1"},
		{"cnet", ".v 1\n.n 1 1 1\n1 -", "3:1~deterministic"},
		{"cnet", ".v 2\n.n 2 0\n.n 1 2 1 2\n00 0\n-1 1\n1- 0", "6:1~line 5 gives 1"},
		{"cnet", ".v 1\n.p 3", "2:1~expected \".l\""},

		{"bnd", "Node z { logic = a }", "1:20~\";\""},
		{"bnd", "Node z { logic = (a", "1:20~the file ends"},
		{"bnd", "Node z { /* ", "1:10~never closed"},
		{"bnd", "Node z {}\nNode z {}", "2:6~lines 1 and 2"},
		{"bnd", "death { rate = 1; }", "1:1~PopMaBoSS"},
		{"bnd", "Node z { logic = $on; }\nNode y { logic = z + z > 1; }\nNode x { logic = f(z); }", "1:18~parameter $on\n2:20~has \"+\"\n3:18~has \"f\""},
		{"bnd", "Node z { logic = @a; a = @logic; }\nNode y { rate_up = @logic; }", "1:26~in terms of itself\n2:20~no attribute logic"},
		{"bnd", "Node z { rate_up = 1; rate_down = 1; }", "1:10~at random"},
		{"bnd", "Node z { rate_up = a ? 1 : 0; rate_down = a ? 0 : 1; }", "1:10~carry logic"},
		{"bnd", "Node z { logic = a; rate_up = @logic & b ? 1 : 0; }", "1:21~carry logic"},
		{"bnd", "Node z { logic = 1; rate_down = 1; }", "1:21~carry logic"},
		{"bnd", "Node z { logic = a; rate_up = 0; }", "1:21~carry logic"},
		{"bnd", "Node z { logic = a; rate_down = @logic ? 0.1 : 1; }", "1:21~carry logic"},
		{"bnd", "Node z { logic = a; rate_up = $off ? 0 : @logic; }", "1:21~carry logic"},

		{"aag", "aag 2 1 1 0 0\n2\n", "3:1~ends before latch 1 of 1"},
		{"aag", "aag 2 0 0 1 2\n2\n2 4 1\n4 2 1\n", "4:1~depends on itself"},
		{"aag", "aag 1 1 0 0 0 0 1\n", "1:1~invariant constraints"},
		{"aag", "aag 1 1 0 2 0\n2\n2\n3\ni0 controllable_u\n", "1:1~this has 2"},
		{"aag", "aag 2 1 1 1 0\n2\n4 2\n2\n", "4:1~output o0 reads input i0"},
		{"aig", "aig 2 1 0 0 1\n\x02", "~byte 15: the file is cut short"},

		{"ginml", `<gxl><graph class="dynamical"/></gxl>`, "1:6~only a regulatory graph"},
		{"ginml", ginml(`<node id="a"/><node id="a"/><node/><node id="b" maxvalue="0"/>`), "2:15~defined twice\n2:29~no usable id\n2:36~from 1 to 127"},
		{"ginml", ginml(`<node id="a"/><edge from="a" to="A"/><edge from="a" to="a" effects="2:dual"/>`), "2:15~did you mean a?\n2:38~from 1 to 1"},
		{"ginml", ginmlRule(`<parameter val="2"/>`), "3:1~from 0 to 1"},
		{"ginml", ginmlRule(`<parameter idActiveInteractions="b:z" val="1"/>`), "3:1~no edge with that id"},
		{"ginml", ginmlRule(`<value val="1"><exp str="a &amp;"/></value>`), "3:16~in this formula of z, expected a name"},
		{"ginml", ginmlRule(`<value val="1"><exp str="b"/></value>`), "3:16~b is no regulator"},
		{"ginml", ginmlRule(`<value val="1"><exp str="c"/></value>`), "3:16~unknown node c"},
		{"ginml", ginmlRule(`<value val="1"><exp str="a:1"/></value>`), "3:16~thresholds [2]"},
		{"ginml", `<!DOCTYPE gxl [<!ENTITY a "1">]>` + ginmlRule(`<parameter val="&a;"/>`), "3:19~never resolved"},
		{"zginml", "", "~damaged: not a valid zip file"},
		{"zginml", archive[:len(archive)/2], "~damaged"},
		{"zginml", archive[:80] + "garbled" + archive[87:], "~damaged"},
		{"zginml", claiming(archive, 10), "~damaged"},
		{"zginml", zipped(t, "notes.txt", ""), "~holds no regulatoryGraph.ginml"},
	})
}

func TestForeignFormatsAreNamed(t *testing.T) {
	bma := readFile(t, "testdata/imports/bma.json")
	checkErrors(t, []errorCase{
		{"json", bma, "~BioModelAnalyzer"},
		{"bnet", bma, "~BioModelAnalyzer"},
		{"txt", `{"a": [[{"b": 0}], [{"b": 1}]]}`, "~primes2bnet"},
		{"txt", `[{"data": 1}]`, "~this is JSON"},
		{"sbml", "version https://git-lfs.github.com/spec/v1\noid sha256:00\n", "~git lfs pull"},
		{"zginml", "<!DOCTYPE html>\n<html><p>", "~a web page"},
		{"xml", `<?xml version="1.0"?><graphml/>`, "~GraphML"},
		{"xml", `<sbml xmlns:celldesigner="c"><model/></sbml>`, "~CaSQ"},
		{"txt", "digraph g {\n a -> b;\n}", "~Graphviz"},
		{"net", "*Vertices 2\n1 \"a\"\n", "~Pajek"},
		{"txt", "a\t1\tb\nb\t-1\ta\n", "~SIF"},
		{"sif", "a -> b\n", "~SIF"},
		{"txt", "$u_a = 1;\na.istate = 0;\n", "~give the .bnd file"},
		{"txt", "time_tick = 0.5;\nmax_time = 5;\n", "~give the .bnd file"},
		{"txt", "a:2 <- b & c\n", "~mnet"},
		{"txt", "# c\n.model m\n.inputs a\n", "~BLIF"},
		{"txt", "INPUT(a)\nOUTPUT(b)\nb = DFF(a)\n", "~ISCAS"},
		{"txt", "[[1, 2], [2, 1]]", "~JSON"},
		{"txt", "c two clauses\np cnf 2 2\n1 2 0\n-1 0\n", "~DIMACS"},
		{"txt", "vertex(a).\nedge(a,b,1).\n", "~a logic program"},
		{"txt", "module m(a, b);\nassign b = a;\nendmodule", "~Yosys"},
		{"txt", "MODULE main\nVAR a : boolean;", "~SMV"},
		{"mat", "MATLAB 5.0 MAT-file\x00", "~.assr"},
		{"xlsx", zipped(t, "xl/workbook.xml", ""), "~a spreadsheet"},
		{"rds", "\x1f\x8b\x08\x00", "~saveNetwork"},
	})
}

func TestImportLimits(t *testing.T) {
	nest := func(before, inner, after string, depth int) string {
		return strings.Repeat(before, depth) + inner + strings.Repeat(after, depth)
	}
	for name, model := range map[string]func(depth int) string{
		"m.rules": func(depth int) string { return "z = " + nest("NOT ( ", "a", " )", depth) },
		"m.bnd":   func(depth int) string { return "Node a {} Node z { logic = " + nest("(a & ", "a", ")", depth) + "; }" },
		"not.bnd": func(depth int) string { return "a: a; z: " + nest("!", "a", "", depth) },
		"m.ginml": func(depth int) string {
			return ginml(`<node id="a" input="1"/><edge from="a" to="z"/><node id="z"><value val="1"><exp str="` + nest("(", "a", ")", depth) + `"/></value></node>`)
		},
	} {
		checkMeaning(t, name, model(syntax.MaxNesting), "input a\nz' 0011\n")
		if _, err := modeltest.Load(name, model(syntax.MaxNesting+1), compile.Options{}); !errors.Is(err, limit.ErrReached) {
			t.Errorf("%s past the limit: got %v", name, err)
		}
	}

	var doubling strings.Builder
	for i := range 60 {
		fmt.Fprintf(&doubling, "a%d = @a%d & @a%[2]d;", i, i+1)
	}
	for name, text := range map[string]string{
		"doubling.bnd": "Node z { logic = @a0; a60 = z; " + doubling.String() + "}",
		"wide.cnet":    fmt.Sprintf(".v 1\n.n 1 %d%s", syntax.MaxNesting+1, strings.Repeat(" 1", syntax.MaxNesting+1)),
		"wide.aig":     "aig 2000000000 2000000000 0 0 0\n",
		"bomb.zginml":  claiming(zipped(t, graphEntry, " "), source.MaxSize+1),
	} {
		if _, err := modeltest.Load(name, text, compile.Options{}); !errors.Is(err, limit.ErrReached) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
