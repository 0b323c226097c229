package diagnostic_test

import (
	"errors"
	"fmt"
	"testing"

	"bcnc/compile"
	"bcnc/diagnostic"
	"bcnc/parser"
)

func load(text string, opts compile.Options) error {
	file, err := parser.Parse("tank.bcn", []byte(text), parser.Options{})
	if err == nil {
		_, err = compile.Compile(file, opts)
	}
	return err
}

func Example() {
	err := load("input Fill\nFull' = Full | Fil", compile.Options{})
	if d, ok := errors.AsType[*diagnostic.Diagnostic](err); ok {
		fmt.Println(d.Line, d.Column, d.Length, d.Suggestion)
	}
	fmt.Println(err)
	// Output:
	// 2 16 3 Fill
	// tank.bcn:2:16: unknown name Fil; did you mean Fill?
	//   Full' = Full | Fil
	//                  ^
}

func TestEachFaultCoversItsToken(t *testing.T) {
	for text, want := range map[string][]string{
		"input Füll\nÄ' = Füll & Fülle":      {"Fülle"},
		"input a\nX' = \"a \"\"b\"\"\" & c2": {`"a ""b"""`, "c2"},
		"X' = <-> a\nZ' = a & >= b\nW' = )":  {"<->", ">=", ")"},
		"X' = a &":                           {""},
		"input U[99999999]":                  {"U"},
	} {
		list, ok := errors.AsType[*diagnostic.List](load(text, compile.Options{}))
		if !ok || len(list.Diagnostics) != len(want) {
			t.Fatalf("%q gives %v", text, list)
		}
		for i, d := range list.Diagnostics {
			if got := string([]rune(d.Source)[d.Column-1:][:d.Length]); got != want[i] {
				t.Errorf("%q: fault %d covers %q, want %q", text, i, got, want[i])
			}
		}
	}
}

func TestFaultsOfOptions(t *testing.T) {
	for want, opts := range map[diagnostic.Diagnostic]compile.Options{
		{File: "--require", Line: 1, Column: 2, Length: 3, Source: "!Fil", Message: "Fil is not in the model", Suggestion: "Fill"}: {Require: []string{"!Fil"}},
		{File: "tank.bcn", Message: "Options.Outputs names full, which is not in the model", Suggestion: "Full"}:                   {Outputs: []string{"full"}},
	} {
		if got, ok := errors.AsType[*diagnostic.Diagnostic](load("Full' = Fill", opts)); !ok || *got != want {
			t.Errorf("got %#v, want %#v", got, want)
		}
	}
}
