package grammar

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bcnc/internal/front/diag"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/testkit/families"
)

// agree requires the grammar alone to take just the texts that the loops take, and
// to give the same tree, positions and warnings. It reports whether they took this one.
func agree(t *testing.T, content string) bool {
	t.Helper()
	text := &source.Text{Name: "m.bcn", Content: content}
	refIsFunction := len(content)%2 == 0 // so that half of the texts try each reading of ref(t)
	byLoops, byGrammar, took := newReader(text, refIsFunction), newReader(text, refIsFunction), true
	byLoops.read(false)
	for took && byGrammar.atStatement() {
		took = byGrammar.parseStatement()
	}
	if took == byLoops.Diags.Failed() {
		t.Fatalf("%q: the grammar takes it: %v; the loops say: %v", content, took, byLoops.Diags.Err())
	}
	if !took {
		return false
	}
	a, b := byLoops.File, byGrammar.File
	if !syntax.SameTree(a, b) || !slices.Equal(a.Statements, b.Statements) || !slices.Equal(a.Targets, b.Targets) || !slices.Equal(a.Nodes, b.Nodes) {
		t.Fatalf("%q: the trees differ:\n%v\n%v", content, a, b)
	}
	warnings := func(r *reader) (all []string) {
		r.Diags.Deliver(diag.Sink{Warn: func(warning string) { all = append(all, warning) }})
		return all
	}
	if a, b := warnings(byLoops), warnings(byGrammar); !slices.Equal(a, b) {
		t.Fatalf("%q: the warnings differ:\n%v\n%v", content, a, b)
	}
	return true
}

// productions is the language once more, as a generator. The first choice of each ends soon.
var productions = map[string][]string{
	"$model": {"$statement", "$statement $end $model"},
	"$end":   {"\n", ";", "\n \n", "; \n", "#c\n"},
	"$statement": {
		"$variable $time = $formula", "let $variable = $formula", "$variable ' , $variable = delta4 [ 1 4 ] ( $formula )",
		"$declare $declared", "$declare $declared , $declared", "$condition $formula",
		"waive $variable when $formula", "WAIVE $variable , $variable When $formula", "const $name = $formula",
		"random $drawn", "Random $drawn , $drawn", "asynchronous",
		"for $name in $range { $model }", "For $name IN $range \n { \n $model \n }", "for $name in $range { }",
	},
	"$declare":   {"input", "external", "disturbance", "state", "memory", "Output"},
	"$condition": {"require", "assume", "request", "INITIAL", "prefer", "minimize", "Maximize"},
	"$drawn":     {"$declared", "$declared with $weight", "$declared WITH $weight , $weight , $weight"},
	"$weight":    {"0.5", "1", ".25", "1/3", "1e-3", "-0.1"},
	"$declared":  {"$variable", "$variable : $range"},
	"$range":     {"$formula .. $formula"},
	"$time":      {"'", "", "(t+1)", "(t)"},
	"$variable":  {"$name", "$name", "$name [ $formula ]", "$name [ $formula ] [ 1 ]"},
	"$name":      {"a", "b", "t", `"a b"`, "for", "in", "when", "min", "sum", "state", "const", "delta2", "ref", "with", "random", "prefer", "asynchronous"},
	"$formula":   {"$operand", "$operand", "$formula $operator $formula", "$formula $operator $formula", "$formula ? $formula : $formula"},
	"$operator":  strings.Fields("& | ^ -> <-> and ⊕ + - * / % == != < <= > ≥"),
	"$operand": {
		"$name", "$variable", "$variable (t)", "0", "true", "17", "! $operand", "- $operand", "( $formula )", "( $formula )",
		"ref ( $variable )", "max ( $formula )", "MIN ( $formula , $formula )", "any ( $name in $range : $formula )", "sum ( $name in $range : $formula )",
		"δ₂ [ 1 , 2 ] ( $formula )", "delta2 [ 1 ] ( )", "delta2 [ 1 2 2 1 ] ( $formula , $formula )",
	},
}

func derive(random *rand.Rand, symbol string, depth int) (tokens []string) {
	choices, ok := productions[symbol]
	if !ok {
		return []string{symbol}
	}
	choice := choices[random.IntN(len(choices))]
	if depth <= 0 && strings.Contains(strings.Join(choices, ""), "$") {
		choice = choices[0]
	}
	for part := range strings.SplitSeq(choice, " ") {
		tokens = append(tokens, derive(random, part, depth-1)...)
	}
	return tokens
}

// randomModel returns a derivation, often with a token added, dropped or moved, or a line broken.
func randomModel(random *rand.Rand) string {
	tokens := derive(random, "$model", 3+random.IntN(5))
	for range random.IntN(3) {
		at, other := random.IntN(len(tokens)), tokens[random.IntN(len(tokens))]
		switch random.IntN(5) {
		case 0:
			tokens[at] = ""
		case 1:
			tokens[at] = other
		case 2:
			tokens = slices.Insert(tokens, at, other)
		default:
			tokens = slices.Insert(tokens, at, "\n")
		}
	}
	return strings.Join(tokens, " ")
}

func TestTheGrammarAndTheLoopsAgree(t *testing.T) {
	const models = 3000
	random, taken := rand.New(rand.NewPCG(1, 1)), 0
	for range models {
		if agree(t, randomModel(random)) {
			taken++
		}
	}
	if taken < models/4 || taken > 3*models/4 {
		t.Errorf("%d of %d models are right; the test needs many of both kinds", taken, models)
	}
	for _, name := range []string{"chain-16", "dense-16", "levels-3", "tanks-3"} {
		if !agree(t, families.Must(name).Text) {
			t.Errorf("%s is refused", name)
		}
	}
}

func FuzzParsersAgree(f *testing.F) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		f.Add(randomModel(random))
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) < maxTokens/2 {
			agree(t, text)
		}
	})
}

func TestTheLoopsTakeOverForAHugeStatement(t *testing.T) {
	r := newReader(&source.Text{Content: "X' = a" + strings.Repeat("&a", maxTokens) + "\nfor i in 0..1 { Y[i] = X }"}, false)
	if r.read(true); r.Diags.Failed() || len(r.File.Statements) != 4 || len(r.statements.parsed) != 1 {
		t.Errorf("%d statements, %d by the grammar; error %v", len(r.File.Statements), len(r.statements.parsed), r.Diags.Err())
	}
}

func TestAnUndeclaredRefBesideTGetsAWarning(t *testing.T) {
	for text, warns := range map[string]bool{
		"t' = U; output t; require U -> ref(t)":          true,
		"t' = U; output t; require U -> ref":             false,
		"input U; t' = U; output t; require U -> ref(t)": false,
		"Y' = ref(t)": false,
	} {
		warning := ""
		if _, err := Parse("m.bcn", text, func(message string) { warning = message }); err != nil || strings.Contains(warning, "an input called ref") != warns {
			t.Errorf("%s: the warning is %q (error: %v)", text, warning, err)
		}
	}
}
