package main

import (
	"slices"
	"testing"

	"bcnc/cmd/playground/internal/session"
	"bcnc/internal/testkit/testenv"
)

func TestExamplesStateTheirTitleAndFlags(t *testing.T) {
	examples, err := findExamples(testenv.Root(t))
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range examples {
		if e.Title == "" {
			t.Errorf("%s does not open with a comment", e.Path)
		}
	}
	at := slices.IndexFunc(examples, func(e example) bool { return e.Path == "plants/levels.bcn" })
	if at < 0 {
		t.Fatal("plants/levels.bcn is not in the menu")
	}
	if e := examples[at]; e.Title != "N tanks with eight levels each" || e.Settings != (session.Settings{Promise: "settle", More: "--const N=5"}) {
		t.Errorf("got %q and %+v", e.Title, e.Settings)
	}
}
