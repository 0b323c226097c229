package report_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"bcnc/analysis"
	"bcnc/cmd/internal/report"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/internal/testkit/cases"
	"bcnc/parser"
)

// reports returns the text and the JSON of a design.
func reports(t *testing.T, model string, opts analysis.DecoupleOptions) (text, object []byte) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("%v\nunder %+v in:\n%s", err, opts, model)
		}
	}
	file, err := parser.Parse("m.bcn", []byte(model), parser.Options{})
	check(err)
	net, err := compile.Compile(file, compile.Options{})
	check(err)
	design, err := analysis.Decouple(t.Context(), net, opts)
	check(err)
	o, err := report.NewOutcome(t.Context(), net, opts, design, false)
	check(err)
	check(o.Loosen(t.Context(), codegen.Options{}))

	var words, data bytes.Buffer
	(&report.Text{Out: &words, Rerun: func(e report.Edit) string { return fmt.Sprint(e) }}).Design(o, nil)
	check(report.DesignJSON(&data, o))
	return words.Bytes(), data.Bytes()
}

// bitName matches the name of a bit of an integer in the listed models.
var bitName = regexp.MustCompile(`[A-Z]\d*\.\d`)

func TestListedKeysArePrinted(t *testing.T) {
	for list, every := range map[string]int{"plants": 1, "outside": 8, "integers": 6} {
		for i, c := range cases.Models(t, list) {
			if i%every != 0 {
				continue
			}
			for _, want := range c.Decouple {
				opts := want.Flags.Decouple()
				text, object := reports(t, c.Model, opts)
				var got struct {
					cases.Answer
					Proof string
				}
				if err := json.Unmarshal(object, &got); err != nil {
					t.Fatal(err)
				}
				slow := slices.ContainsFunc([]string{"--settle", "--steady-state"}, want.Flags.Has)
				switch err := want.Check(got.Answer); {
				case err != nil:
					t.Errorf("%v\n%s%s", err, object, c.Model)
				case slow && got.Delays != nil, !slow && got.SettleSteps != nil, got.Proof != "checked":
					t.Errorf("a key is out of place under %v in %s", want.Flags, object)
				case bitName.Match(text) || bitName.Match(object):
					t.Errorf("a report speaks of bits:\n%s%s", text, object)
				}
			}
		}
	}
}
