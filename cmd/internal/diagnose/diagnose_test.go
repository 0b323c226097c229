package diagnose

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"bcnc/compile"
	"bcnc/diagnostic"
	"bcnc/internal/front/source"
)

func TestFindings(t *testing.T) {
	type marked struct {
		Severity  diagnostic.Severity
		Text, Fix string
		At        Position
	}
	for content, want := range map[string][]marked{
		"input Pump\nX' = Pump":                          nil,
		"input Pump\r\n\"😀e\u0301\"' =\u200b\u00a0Pmup":  {{diagnostic.Error, "Pmup", "Pump", Position{1, 11}}},
		"\ufeffinput A, B # \u2028X' = A":                {{diagnostic.Note, "B", "", Position{0, 10}}},
		"X' = A ^ B & C\rY' = )":                         {{diagnostic.Warning, "^", "", Position{0, 7}}, {diagnostic.Error, ")", "", Position{1, 5}}},
		"input U[2]\nfor i in 0..2 {\n  X[i]' = U[i]\n}": {{diagnostic.Error, "U", "", Position{2, 10}}},
		"X = !X":      {{diagnostic.Error, "X", "X'", Position{}}},
		"X[0] = U":    {{diagnostic.Error, "X", "", Position{}}},
		"":            {{}},
		"X' = \x00 U": {{}},
	} {
		text := NewText(content)
		findings, err := Model(t.Context(), "m.bcn", text, "", compile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var got []marked
		for _, f := range findings {
			got = append(got, marked{f.Severity, content[f.From:f.To], f.Fix, text.Position(f.From)})
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%q: %v\n%s", content, findings, diff)
		}
	}
}

// Whatever stands before a character, its place in the clean text leads back to it.
func TestPlacesSurviveCleaning(t *testing.T) {
	pieces := []string{"a", "e", "\u0301", "\u0323", "é", "😀", "\r", "\n", "\r\n", "\u200b", "\ufeff", "\u00a0", "\u2028", "\u1100", "\u1161", "\u11a8", "\u212b", "\u0958", "\u2000"}
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		before := ""
		for range random.IntN(9) {
			before += pieces[random.IntN(len(pieces))]
		}
		text := NewText(before + "@" + pieces[random.IntN(len(pieces))])
		if got := text.FromClean(len(source.Clean(before))); got != len(before) {
			t.Fatalf("%+q: the mark is at %d, not at %d", text.Content, len(before), got)
		}
		if got := text.Offset(text.Position(len(before))); got != len(before) {
			t.Fatalf("%+q: offset %d comes back as %d", text.Content, len(before), got)
		}
	}
}

// countdown is done from its nth look on, so that a test needs no clock.
type countdown struct {
	context.Context
	looks *int
}

func (c countdown) Err() error {
	if *c.looks--; *c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestWorkStopsWhenCancelled(t *testing.T) {
	for _, content := range []string{"for i in 0..99999 { X[i]' = !X[i] }", strings.Repeat("require A\n", 1000) + "X' = A"} {
		looks := 3
		findings, err := Model(countdown{context.Background(), &looks}, "m.bcn", NewText(content), "", compile.Options{})
		if !errors.Is(err, context.Canceled) || findings != nil || looks < -10 {
			t.Errorf("%.30q: got %v and %v, after %d further looks", content, findings, err, -looks)
		}
	}
}
