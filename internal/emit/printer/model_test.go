package printer_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/internal/emit/printer"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/modeltest"
)

const chancy = `input U; random Slip with 0.1, Gust: 0..2 with 1/2, 1/4, 1/4; asynchronous
state Level: 0..2; output Level
Level' = Level + U - Slip; Windy' = Gust == 2
require U -> ref(Level) > Level
maximize ref(Level) * U + Windy`

func TestPreferencesAndChanceReadBack(t *testing.T) {
	p := read(t, chancy)
	text := write(t, p)
	if diff := cmp.Diff(modeltest.Tables(p), modeltest.Tables(read(t, text))); diff != "" {
		t.Errorf("%s\n%.2000s", text, diff)
	}
}

func TestAClosedLoopReadsItsReferencesAsInputs(t *testing.T) {
	p := read(t, chancy)
	f := &plant.Feedback{Plant: p, References: plant.BitNames(p.References()), V: p.V, K: []circuit.Lit{p.V[1]}}
	var text strings.Builder
	if err := printer.WriteClosedLoop(&text, f); err != nil {
		t.Fatal(err)
	}
	want := f.ClosedLoop()
	want.V = nil
	if diff := cmp.Diff(modeltest.Tables(want), modeltest.Tables(read(t, text.String()))); diff != "" {
		t.Errorf("%s\n%.2000s", &text, diff)
	}
}
