package parser_test

import (
	"testing"

	"bcnc/parser"
)

func TestLayoutOfPreferencesAndChance(t *testing.T) {
	for text, want := range map[string]string{
		"RANDOM A  With .5,B:0..2 with 1/2,0.25 ,\n2.5e-1,C;Asynchronous": "random A with .5, B: 0..2 with 1/2, 0.25,\n    2.5e-1, C\nasynchronous\n",
		"Prefer U==REF (Y[i+1]);minimize -U;maximize(U+1)":                "prefer U == ref(Y[i+1])\nminimize -U\nmaximize (U + 1)\n",
		"t'=U;prefer ref( t )":               "t' = U\nprefer ref(t)\n",
		`t'=ref(t);prefer ref("t")|min("t")`: "t' = ref\nprefer ref(\"t\") | min(\"t\")\n",
	} {
		if got, err := parser.Reformat("m.bcn", []byte(text), parser.Options{}); err != nil || string(got) != want {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
	}
}
