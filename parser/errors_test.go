package parser_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/compile"
	"bcnc/internal/front/source"
	"bcnc/internal/front/syntax"
	"bcnc/internal/limit"
	"bcnc/internal/testkit/modeltest"
	"bcnc/parser"
)

// headlines returns the lines of an error that are neither source nor caret.
func headlines(err error) (lines []string) {
	for line := range strings.Lines(fmt.Sprint(err)) {
		if !strings.HasPrefix(line, "  ") && line != "\n" {
			lines = append(lines, strings.TrimSpace(line))
		}
	}
	return lines
}

// An errorCase has a line in want for each error of the file: its place, then "~"
// and a part of its message.
type errorCase struct{ format, text, want string }

func checkErrors(t *testing.T, cases []errorCase) {
	t.Helper()
	for _, c := range cases {
		name := "m." + c.format
		_, err := modeltest.Load(name, c.text, compile.Options{})
		if err == nil || errors.Is(err, limit.ErrReached) || !matchesPlaces(name, headlines(err), c.want) {
			t.Errorf("%q: want\n%s\ngot\n%v", c.text, c.want, err)
		}
	}
}

func matchesPlaces(name string, got []string, want string) bool {
	return slices.EqualFunc(got, slices.Collect(strings.Lines(want)), func(got, want string) bool {
		place, part, _ := strings.Cut(strings.TrimSpace(want), "~")
		return strings.HasPrefix(got, strings.TrimSuffix(name+":"+place, ":")+": ") && strings.Contains(got, part)
	})
}

func TestErrors(t *testing.T) {
	checkErrors(t, []errorCase{
		{"bcn", "", "~the model is empty"},
		{"bcn", "# only a comment", "~the model is empty"},
		{"bcn", "X' = (a & b\nZ' = c &\nW' = d e", "1:6~never closed\n2:9~the line ends\n3:8~expected an operator"},
		{"bcn", "X' =\nZ' = X", "1:5~the line ends"},
		{"bcn", "X' = a &\n  & b\n  | c\nZ' = )", "2:3~found \"&\"\n4:6~found \")\""},
		{"bcn", "X' = a); Z' = $", "1:7~closes nothing\n1:15~found \"$\""},
		{"bcn", "X' = !\n a", "1:7~the line ends\n2:3~expected \"=\""},
		{"bcn", "input U,\nX' = U", "1:9~expected a name"},
		{"bcn", "input U V\nX' = V", "1:9~expected \",\""},
		{"bcn", "inputs U\nX' = U", "1:1~did you mean input?"},
		{"bcn", "X'' = a", "1:3~expected \"=\""},
		{"bcn", "X(t+2) = a", "1:2~a time is written"},
		{"bcn", "X' = Z(t+1)\nZ' = X'", "1:6~present values only\n2:6~present values only"},
		{"bcn", "X' = f(a)", "1:7~expected an operator or \"(t)\""},
		{"bcn", "2X' = a", "1:1~double quotes"},
		{"bcn", "X' = a\nand' = b", "2:4~the word before it"},
		{"bcn", "Ca2+c' = a", "1:4~double quotes"},
		{"bcn", "X' = \"a\nZ' = \"\"", "1:6~quote is never closed\n2:6~cannot be empty"},
		{"bcn", "X' = “a”", "1:6~straight double quotes"},
		{"bcn", "X\u02bc = Z\nZ' = Z", "1:2~U+02BC"},
		{"bcn", "X' = a\u02c6b\nZ' = a\u3164", "1:7~U+02C6\n2:7~U+3164"},
		{"bcn", "X' = X\u0304\nZ' = Z\u0305", "1:7~does not negate\n2:7~does not negate"},
		{"bcn", "X' = U1 & X | U\u03041 & !X", "1:15~write !U1"},
		{"bcn", "X' = a \x1b[2J", "1:8~U+001B"},
		{"bcn", "X' = a = b", "1:8~to compare"},
		{"bcn", "let a' = b", "1:5~a let has no next value"},
		{"bcn", "X' = delta2[1 2 1](a, b)", "1:6~needs 4 entries, but this one has 3"},
		{"bcn", "X' = delta2[1 3](a)", "1:15~from 1 to 2"},
		{"bcn", "X' = delta2[1,,2](a)", "1:15~from 1 to 2"},
		{"bcn", "X' = delta3[1 2](a)", "1:6~2^k rows"},
		{"bcn", "X' = delta4[1 2](a)", "1:6~expected delta2"},
		{"bcn", "X', Z' = delta2[1 2](a)", "1:10~expected delta4"},
		{"bcn", "X', Z' = a", "1:1~need delta4"},
		{"bcn", "X' = delta2[1 2\nZ' = X", "1:12~\"[\" is never closed"},
		{"bcn", "X' = delta2[1 2]", "1:17~arguments"},
		{"bcn", "L = δ4[1 2 3 4 4 3 2 1]", "1:24~L is written X1', X2' = delta4[...](U1, X1, X2), with the inputs first, and each H as Y = delta2[...](X1, X2)"},
		{"bcn", "δ4[1 2 3 4 4 3 2 1]", "1:20~L is written X1', X2' = delta4[...](U1, X1, X2)"},
		{"bcn", "\\delta_{2}[1, 2]\nX' = X", "1:17~Y = delta2[...](X1)"},
		{"bcn", "X' = X\ninit !X", "2:1~did you mean initial?"},
		{"bcn", "X' = X\nrequirement X", "2:1~did you mean require?"},
		{"bcn", "X' = 2", "1:6~needed here; give the state a range"},
		{"bcn", "H1 = δ₂[1 2 2 1]", "1:17~Y = delta2[...](X1, X2)"},
		{"bcn", "Pump = Start AND NOT Alarm\nAlarm = Pump", "1:1~no rule has a prime; a rule that gives a next value needs one; did you mean Pump'?"},
		{"bcn", "for i in 0.. {\n X[i]' = &\n}\nZ' = )", "1:14~found \"{\"\n2:10~found \"&\"\n4:6~found \")\""},
		{"bcn", "for i in 0..1\nX' = X", "1:14~expected the \"{\""},
		{"bcn", "X' = Ca2+ & a", "1:11~ends in a sign goes in double quotes"},
		{"bcn", "X' = a*b + c", "1:10~write \"|\" and \"&\""},
		{"bcn", "X' = a {> b\nZ' = X}", "1:8~expected an operator\n2:7~expected an operator"},
		{"bcn", "X' = IL-2", "1:8~a name with such a sign goes in double quotes"},
		{"bcn", "X' = X > 0.5", "1:11~whole number"},
		{"bcn", "X: 0..7", "1:2~as in state X: 0..7"},
		{"bcn", strings.Repeat("a, ", 60) + "b = c", "1:1~at most 30 names"},
		{"bcn", "input Fill\nX' = Fil\nZ' = & X\nX' = Z", "2:6~did you mean Fill?\n3:6~found \"&\"\n4:1~lines 2 and 4"},
		{"bcn", "X' = a\x00", "1:7~not a text file"},
		{"bcn", "\xef\xbb\xbfX' = a\nZ' = \xe9", "~line 2 is not"},
		{"bcn", "\xff\xfe\x00\x00X\x00\x00\x00", "~UTF-32"},
		{"bcn", "\xff\xfeX\x00\x00\xd8", "~line 1 is not text"},
		{"bcn", "PK\x03\x04\x00", "~compressed"},
	})
}

func TestAChosenInputIsNoTypo(t *testing.T) {
	_, err := modeltest.Load("m.bcn", "X' = a\nY = X", compile.Options{Inputs: []string{"X"}})
	want := []string{"m.bcn:2:5: output Y reads input X, but an output reads states only"}
	if diff := cmp.Diff(want, headlines(err)); diff != "" {
		t.Error(diff)
	}
}

func TestWarnings(t *testing.T) {
	for formula, want := range map[string]string{
		"a ^ b & c":           "a ^ (b & c)",
		"a & b ^ c":           "(a & b) ^ c",
		"d & (a | b ^ !c)":    "a | (b ^ !c)",
		"a -> b -> c":         "a -> (b -> c)",
		"(a ^ b) & c | d":     "",
		"a ^ (b & c) ^ d":     "",
		"(a -> b) -> c":       "",
		"a ^ b -> c <-> d":    "",
		"!(a & b) ^ !(c | d)": "",
	} {
		got := ""
		_, err := parser.Parse("m.bcn", []byte("X' = "+formula), parser.Options{Warn: func(message string) {
			_, got, _ = strings.Cut(message, "warning: this is read as ")
			got, _, _ = strings.Cut(got, ", since")
		}})
		if err != nil || got != want {
			t.Errorf("%s: warned of %q, want %q (error %v)", formula, got, want, err)
		}
	}
}

func TestHeaderReadAsARule(t *testing.T) {
	for text, want := range map[string]int{
		"Target, Function\nz, a":                       1,
		"targets, factors\nz, a\ntargets, factors":     1,
		"targets, factors\nz, a":                       0,
		"targets, factors\ntarget, drug\ndrug, drug\n": 0,
	} {
		got := 0
		_, err := parser.Parse("m.bnet", []byte(text), parser.Options{Warn: func(string) { got++ }})
		if err != nil || got != want {
			t.Errorf("%q: %d warnings, want %d (error %v)", text, got, want, err)
		}
	}
}

func TestInvisibleMarksChangeNoName(t *testing.T) {
	checkMeaning(t, "m.bcn", "z' = a\ufe0f & a\u034f & a\U000e0100 ↔\ufe0f 1", "input a\nz' 0011\n")
}

func TestABarIsALetterWhereItHidesNoName(t *testing.T) {
	checkMeaning(t, "alone.bcn", "z' = ūdens", "input ūdens\nz' 0011\n")
	checkMeaning(t, "declared.bcn", "input ū; u' = ū", "input ū\nu' 0011\n")
}

func TestSBMLResolvesNoEntity(t *testing.T) {
	path := filepath.Join(t.TempDir(), "name.txt")
	if err := os.WriteFile(path, []byte("a"), 0o600); err != nil {
		t.Fatal(err)
	}
	// Either would make a valid model if it were resolved.
	for _, definition := range []string{`SYSTEM "file://` + filepath.ToSlash(path) + `"`, `"a"`} {
		text := "<!DOCTYPE sbml [<!ENTITY name " + definition + ">]>" + qualRule("<ci>&name;</ci>")
		if _, err := modeltest.Load("m.sbml", text, compile.Options{}); err == nil || !strings.Contains(err.Error(), "never resolved") {
			t.Errorf("entity %s: got %v", definition, err)
		}
	}
}

func TestNestingLimit(t *testing.T) {
	nest := func(before, inner, after string, depth int) string {
		return strings.Repeat(before, depth) + inner + strings.Repeat(after, depth)
	}
	const aroundMath = 8 // the elements of qualRule, and <ci>
	for name, model := range map[string]func(depth int) string{
		"brackets.bcn":  func(depth int) string { return "z' = " + nest("!(", "a", ")", depth) },
		"negations.bcn": func(depth int) string { return "z' = " + nest("!", "a", "", depth) },
		"matrices.bcn":  func(depth int) string { return "z' = " + nest("delta2[2 1](", "a", ")", depth) },
		"calls.bnet":    func(depth int) string { return "z, " + nest("maj(0, 1, ", "a", ")", depth) },
		"m.aeon":        func(depth int) string { return "$z: " + nest("(a & ", "a", ")", depth) },
		"m.txt":         func(depth int) string { return "z* = " + nest("not(", "a", ")", depth) },
		"m.sbml": func(depth int) string {
			return qualRule(nest("<apply><not/>", "<ci>a</ci>", "</apply>", depth-aroundMath))
		},
	} {
		checkMeaning(t, name, model(syntax.MaxNesting), "input a\nz' 0011\n")
		if _, err := modeltest.Load(name, model(syntax.MaxNesting+1), compile.Options{}); !errors.Is(err, limit.ErrReached) {
			t.Errorf("%s past the limit: got %v", name, err)
		}
	}
}

func TestFlatChainsHaveNoLimit(t *testing.T) {
	checkMeaning(t, "or.bcn", "z' = a"+strings.Repeat("|a", 1_000_000), "input a\nz' 0011\n")
	checkMeaning(t, "implies.bcn", "z' = "+strings.Repeat("a->", 1_000_000)+"0", "input a\nz' 1100\n")
}

func TestSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.bcn")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, source.MaxSize+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := parser.ParseFile(path, parser.Options{}); !errors.Is(err, limit.ErrReached) || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestFormatOption(t *testing.T) {
	if _, err := parser.Parse("m.bcn", []byte("p, !p"), parser.Options{Format: parser.BNet}); err != nil {
		t.Errorf("the option should overrule the extension: %v", err)
	}
	_, err := parser.Parse("m.bcn", []byte("p' = !p"), parser.Options{Format: "sif"})
	want := []string{`unknown format "sif"; Options.Format takes bcn, bnet, aeon, booleannet, rules, bnd, cnet, boolsim, sbml, ginml, assr or aiger`}
	if diff := cmp.Diff(want, headlines(err)); diff != "" {
		t.Error(diff)
	}
}
