package parser_test

import (
	"strings"
	"testing"

	"bcnc/compile"
	"bcnc/internal/testkit/modeltest"
)

// Each word of the language is a name wherever a name can stand.
func TestKeywordsAreStillNames(t *testing.T) {
	models := []string{
		"@' = @ & u; Y = !@; require @ | u; output @",
		"@(t+1) = @(t) ^ u(t)",
		"@, b' = delta4[1 3](b)\nrequire @",
		"input @, u\nx' = u &\n@\nrequire (@)",
		"input u,\n@\nx' = @",
		"let @ = x; x' = @ -> u",
		"@ (t) = x; state x; x' = (\n@\n)",
	}
	words := strings.Fields("input state output let require external disturbance assume waive when request initial memory " +
		"const for in any all sum min max delta delta2 delta_8 prefer minimize maximize ref random with asynchronous")
	for _, model := range models {
		plain, err := modeltest.Load("m.bcn", strings.ReplaceAll(model, "@", "zz"), compile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, word := range words {
			for _, name := range []string{word, strings.ToUpper(word), strings.ToUpper(word[:1]) + word[1:]} {
				text, want := strings.ReplaceAll(model, "@", name), strings.ReplaceAll(modeltest.Tables(plain), "zz", name)
				checkMeaning(t, "m.bcn", text, want)
				checkMeaning(t, "m.bcn", reformat(t, text), want)
			}
		}
	}
}

func TestSpellingsOfAMatrix(t *testing.T) {
	for _, delta := range []string{"delta4", "DELTA4", "δ4", "δ_4", "δ₄", "δ_{4}", `\delta_4`, `\delta_{4} `} {
		checkMeaning(t, "m.bcn", "P', Q' = "+delta+"[2 3 4 1](P, Q)", "P' 1001\nQ' 1010\n")
	}
}
