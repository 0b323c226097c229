package analysis_test

import (
	"slices"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/circuit"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/modeltest"
	"bcnc/parser"
)

// loosen returns the alternatives to a no, each checked by reading the model again
// with its text, as a user would.
func loosen(t *testing.T, text string, opts analysis.DecoupleOptions) []analysis.Alternative {
	t.Helper()
	design := func(text string, changes compile.Options, opts analysis.DecoupleOptions) (*compile.Network, *analysis.Design) {
		file, err := parser.Parse("m.bcn", []byte(text), parser.Options{})
		if err != nil {
			t.Fatal(err)
		}
		net, err := compile.Compile(file, changes)
		if err != nil {
			t.Fatalf("%v\nunder %+v in:\n%s", err, changes, text)
		}
		d, err := analysis.Decouple(t.Context(), net, opts)
		if err != nil {
			t.Fatalf("%v\nunder %+v in:\n%s", err, changes, text)
		}
		return net, d
	}
	net, no := design(text, compile.Options{}, opts)
	found, err := analysis.Loosen(t.Context(), net, opts, no)
	if err != nil || no.Decouplable {
		t.Fatalf("got %v for a verdict of %v in:\n%s", err, no.Decouplable, text)
	}
	for _, a := range found {
		changes := compile.Options{Outputs: a.Outputs}
		if a.Request != "" {
			changes.Request = []string{a.Request}
		}
		if _, d := design(text+strings.Join(a.Statements, "\n"), changes, a.Options); !d.Decouplable {
			t.Errorf("%+v does not work for:\n%s", a, text)
		}
	}
	return found
}

func TestLoosenFindsTheStrongestListedPromise(t *testing.T) {
	ladder := []string{"", "--delay", "--region", "--delay --region", "--settle", "--settle --region", "--steady-state", "--steady-state --region"}
	const every = 4
	for _, list := range []string{"outside", "integers"} {
		for i, c := range cases.Models(t, list) {
			answers := make([]cases.Answer, len(ladder))
			for _, answer := range c.Decouple {
				answers[slices.Index(ladder, strings.Join(answer.Flags, " "))] = answer
			}
			if i%every != 0 || answers[0].Decouplable {
				continue
			}
			var got *analysis.DecoupleOptions
			if found := loosen(t, c.Model, analysis.DecoupleOptions{}); len(found) > 0 {
				if a := found[0]; a.Statements == nil && a.Request == "" && a.Outputs == nil && !a.Design.Weak {
					got = &a.Options
				}
			}
			best := slices.IndexFunc(answers, func(a cases.Answer) bool { return a.Decouplable })
			if best < 0 || answers[best].Flags.Has("--region") && asksOneVector(t, c.Model) {
				continue // loosen has checked whatever was found
			}
			if want := answers[best].Flags.Decouple(); got == nil || got.Promise != want.Promise || got.Delay != want.Delay || got.Region != want.Region {
				t.Errorf("got %+v, want %v for:\n%s", got, answers[best].Flags, c.Model)
			}
		}
	}
}

// asksOneVector reports whether the requests of a model leave no choice of references.
func asksOneVector(t *testing.T, text string) bool {
	p, err := modeltest.Load("m.bcn", text, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if p.V == nil {
		return false
	}
	vectors, conditions := 0, slices.Concat(p.Request, p.InRange(p.Outputs, p.V))
	for code := range 1 << len(p.V) {
		point := circuit.Assignment{}
		for i, v := range p.V {
			point[v] = code>>i&1 != 0
		}
		vectors += circuit.Bit(!slices.Contains(p.Circuit.Eval(point, conditions...), false))
	}
	return vectors == 1
}

func TestLoosenSuggestsStatements(t *testing.T) {
	for text, want := range map[string]string{
		"external W1, W2\nA' = U1 & !W1\nB' = U2 & !W2\noutput A, B\n":      "waive A when W1; waive B when W2",
		"external Supply\nA' = U & Supply\noutput A\n":                      "waive A when !Supply",
		"external Main, Spare\nA' = U & (Main | Spare)\noutput A\n":         "assume Main | Spare",
		"disturbance Load: 0..3\nA' = U & Load < 3\noutput A\n":             "assume Load != 3",
		"external Hot, Dry\nrequire Hot -> U\nrequire Dry -> !U\ninput U\n": "assume !Hot | !Dry",
		"external E\nA' = U1 & E\nB' = U2 & A\noutput A, B\n":               "waive A when !E; request A | !B",
		"A' = U1\nB' = U1 & U2\noutput A, B\n":                              "A | !B",
		"input U: 0..2\nstate A: 0..3\nA' = U\noutput A\n":                  "A != 3",
		"input U: 2..4\nstate A: 0..7\nA' = U == 3 ? 4 : U\noutput A\n":     "A >= 2 & A <= 4 & A != 3",
		"state A: 0..7\nA' = A + U\noutput A\n":                             "A == 7",
	} {
		var got []string
		for _, a := range loosen(t, text, analysis.DecoupleOptions{}) {
			if got = append(got, a.Statements...); a.Request != "" {
				got = append(got, a.Request)
			}
		}
		for _, line := range strings.Split(want, "; ") {
			if !slices.Contains(got, line) {
				t.Errorf("got %q, without %q, for:\n%s", got, line, text)
			}
		}
	}
}

func TestLoosenNeverRemovesTheJob(t *testing.T) {
	for job, text := range map[string]string{
		"a request for the states that have arrived": "input U\nA' = B\nB' = B\nC' = U\noutput A\n",
		"a request that is met at rest":              "A' = B\nB' = B & U\noutput A\n",
		"a request that is met at rest from reset":   "A' = A & !U\ninitial !A\noutput A\n",
		"a region of the states that have arrived":   "A' = A | U & B\nB' = B\noutput A\nrequest A\n",
		"a signal that never acts":                   "disturbance Supply\nA' = U & Supply\noutput A\n",
		"a hazard that never comes":                  "external Hot\nA' = U\nrequire !Hot\n",
		"an assumption that needs no controller":     "external L, R\nA' = U\nrequire !(L & R)\n",
	} {
		if found := loosen(t, text, analysis.DecoupleOptions{}); len(found) > 0 {
			t.Errorf("%s: got %+v", job, found)
		}
	}
}
