package aiger_test

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"bcnc/internal/model/aiger"
	"bcnc/internal/testkit/testenv"
)

// One circuit in both forms. The ASCII one has gaps in its numbering, and gates out of order.
const (
	symbols    = "i1 controllable_go\nl0 a name with blanks\no0 err\nc\nline one\nline two\n"
	asciiForm  = "aag 9 2 3 1 2\n4\n2\n6 15\n8 1 1\n18 6 18\n14\n14 12 19\n12 2 5\n" + symbols
	binaryForm = "aig 7 2 3 1 2\n15\n1 1\n6 10\n14\n\x08\x01\x02\x01" + symbols
)

func forms(t *testing.T, data []byte) (ascii, binary []byte) {
	t.Helper()
	f, err := aiger.Read(data)
	if err == nil {
		ascii, err = f.ASCII()
	}
	if err == nil {
		binary, err = f.Binary()
	}
	if err != nil {
		t.Fatalf("%v in %.200q", err, data)
	}
	return ascii, binary
}

func TestBothForms(t *testing.T) {
	if ascii, binary := forms(t, []byte(asciiForm)); string(ascii) != asciiForm || string(binary) != binaryForm {
		t.Errorf("got %q and %q", ascii, binary)
	}
	const renumbered = "aag 7 2 3 1 2\n2\n4\n6 15\n8 1 1\n10 6 10\n14\n12 4 3\n14 12 11\n" + symbols
	if ascii, binary := forms(t, []byte(binaryForm)); string(ascii) != renumbered || string(binary) != binaryForm {
		t.Errorf("got %q and %q", ascii, binary)
	}
}

func TestBuilding(t *testing.T) {
	var f aiger.File
	state, input := f.AddLatch("x"), f.AddInput("u")
	f.Latches[0].Next = f.AddGate(state.Not(), input)
	f.AddOutput("y", state)
	got, err := f.Binary()
	if want := "aig 3 1 1 1 1\n6\n4\n\x01\x03i0 u\nl0 x\no0 y\n"; err != nil || string(got) != want {
		t.Errorf("got %q and error %v, want %q", got, err, want)
	}
}

func TestErrors(t *testing.T) {
	// "@" marks the place of each error.
	for text, want := range map[string]string{
		"@":                                     "starts with",
		"@aag 1 1 0 0\n":                        "starts with",
		"@aag 1 -1 0 0 0\n":                     "starts with",
		"@aag 1 1 1 0 0\n":                      "make 2",
		"@aig 3 1 1 0 0\n":                      "make 2",
		"aag 1 1 0 1 0 1\n2\n2\n@2\n":           "bad-state properties beside",
		"@aig2 1 1 0 0 0\n":                     "without -c",
		"@aag 1 1 0 0 0 0 1\n":                  "invariant constraints",
		"@aag 1 1 0 0 0 0 0 1\n":                "justice properties",
		"@aag 1 1 0 0 0 0 0 0 1\n":              "fairness constraints",
		"@aig 4194305 4194305 0 0 0\n":          "limit",
		"@aag 99999999999999999999 0 0 0 0\n":   "limit",
		"aag 2 2 0 0 0\n2\n@":                   "ends before input 2 of 2",
		"aag 2 1 0 0 1\n2\n@4 2":                "ends within gate 1 of 1",
		"aag 20 1 0 0 1\n2\n@4 2 3":             "may be cut short",
		"aag 2 1 0 0 1\n2\n@4 2\n":              "needs 3 literals",
		"aag 2 1 0 0 1\n2\n@i0 a\n":             `found "i0"`,
		"aag 1 1 0 1 0\n2\n@4\n":                "largest is 3",
		"aag 1 1 0 0 0\n@3\n":                   "even literal",
		"aag 2 2 0 0 0\n2\n@2\n":                "defined twice",
		"aag 2 1 0 1 0\n2\n@5\n":                "no input, latch or gate",
		"aag 2 1 1 0 0\n2\n@4 2 2\n":            "reset value",
		"aag 1 0 0 0 1\n@2 3 1\n":               "gate 2 depends on itself",
		"aag 3 0 0 0 3\n2 4 1\n4 1 7\n@6 4 1\n": "gate 4 depends on itself, through gate 6",
		"aag 2 1 0 0 0\n2\n@4 2 2\n":            "more lines",
		"aag 1 1 0 0 0\n2\n@i1 a\n":             "too few",
		"aag 1 1 0 0 0\n2\ni0 a\n@i0 b\n":       "i0 twice",
		"aag 1 1 0 0 0\n2\n@hello\n":            "expected a symbol",
		"aig 2 1 0 0 1\n\x02@":                  "ends within gate 1 of 1",
		"aig 2 1 0 0 1\n@\x82":                  "ends within gate 1 of 1",
		"aig 2 1 0 0 1\n@\x05\x00":              "below 0",
		"aig 2 1 0 0 1\n@\x00\x02":              "depends on itself",
		"aig 1 1 0 0 0\n@i0 contr":              "within the symbol table",
	} {
		_, err := aiger.Read([]byte(strings.Replace(text, "@", "", 1)))
		got, ok := errors.AsType[*aiger.Error](err)
		if !ok || got.At != strings.Index(text, "@") || !strings.Contains(got.Message, want) || got.IsLimit != (want == "limit") {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestABCAgrees(t *testing.T) {
	abc, dir := testenv.Program(t, "berkeley-abc"), t.TempDir()
	game, err := os.ReadFile(testenv.Shared(t, "games/amba3b5y.aag"))
	if err != nil {
		t.Fatal(err)
	}
	// run has ABC read ours.aig, which holds data in our binary form.
	run := func(data []byte, script string) []byte {
		_, binary := forms(t, data)
		if err := os.WriteFile(filepath.Join(dir, "ours.aig"), binary, 0o600); err != nil {
			t.Fatal(err)
		}
		command := exec.CommandContext(t.Context(), abc, "-q", "read ours.aig; "+script)
		command.Dir = dir
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		return out
	}
	run(game, "write_aiger -s first.aig; dc2; write_aiger -s rewritten.aig")
	rewritten, err := os.ReadFile(filepath.Join(dir, "rewritten.aig"))
	if err != nil {
		t.Fatal(err)
	}
	ascii, _ := forms(t, rewritten)
	if out := run(ascii, "cec first.aig"); !bytes.Contains(out, []byte("Networks are equivalent")) {
		t.Errorf("ABC says: %s", out)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(asciiForm))
	f.Add([]byte(binaryForm))
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := aiger.Read(data); err != nil {
			if fault, ok := errors.AsType[*aiger.Error](err); !ok || fault.At > len(data) {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		ascii, binary := forms(t, data)
		_, fromASCII := forms(t, ascii)
		if _, again := forms(t, binary); !bytes.Equal(binary, again) || !bytes.Equal(binary, fromASCII) {
			t.Fatalf("%q came back as %q and %q", binary, again, fromASCII)
		}
	})
}
