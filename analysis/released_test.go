package analysis_test

import (
	"os"
	"path/filepath"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/modeltest"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
)

// The shipped examples have gained preferences. Their first texts must still be read as the
// same plants, and get the same promise.
func TestPreferencesLeaveTheExamplesTheirMeaning(t *testing.T) {
	root := testenv.Root(t)
	released, err := cases.Examples(filepath.Join(root, cases.Folder, "released"))
	if err != nil {
		t.Fatal(err)
	}
	for _, old := range released {
		folder := map[bool]string{true: "testdata", false: "testdata/plants"}[old.Name == "bridge"]
		shipped, err := os.ReadFile(filepath.Join(root, folder, old.Name+".bcn"))
		if err != nil {
			t.Fatal(err)
		}
		var nets [2]*compile.Network
		var designs [2]*analysis.Design
		for i, text := range [][]byte{[]byte(old.Text), shipped} {
			file, err := parser.Parse(old.Path, text, parser.Options{})
			if err == nil {
				nets[i], err = compile.Compile(file, compile.Options{})
			}
			if err == nil {
				designs[i], err = analysis.Decouple(t.Context(), nets[i], analysis.DecoupleOptions{Promise: analysis.Settle, Region: true})
			}
			if err != nil || !designs[i].Decouplable {
				t.Fatalf("%s gets no yes: %v", old.Name, err)
			}
		}
		first, now := sealed.Open(nets[0]), sealed.Open(nets[1])
		if err := modeltest.SameRules(first, now); err != nil || len(first.Prefer) > 0 || len(now.Prefer) == 0 {
			t.Errorf("%s: %d and %d preferences; %v", old.Name, len(first.Prefer), len(now.Prefer), err)
		}
		if a, b := designs[0], designs[1]; a.SettleSteps != b.SettleSteps || a.StartupSteps != b.StartupSteps || a.Region.States.Cmp(b.Region.States) != 0 {
			t.Errorf("%s: the promise was %+v, and is %+v", old.Name, a, b)
		}
	}
}
