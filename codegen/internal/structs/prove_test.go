package structs

import (
	"errors"
	"strings"
	"testing"

	"bcnc/compile"
	"bcnc/internal/bug"
	"bcnc/internal/emit/readback"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

func TestAnySlipInTheTextFailsItsProof(t *testing.T) {
	file, err := parser.Parse("k.bcn", []byte(`input U; external A: 0..200; memory Area: 0..40000, Wait[3]: 0..255, Was
Area' = A * A; Was' = !U; for i in 0..2 { Wait[i]' = Was ? Wait[i] + 1 : 0 }`), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	g := newGenerator(&plant.Feedback{Plant: sealed.Open(net)}, readback.C, "k")
	c := g.remember(false)
	w := g.newWriter(false)
	w.body(c)
	text := w.text.String()
	if err := g.prove(c, text); err != nil {
		t.Fatalf("%v:\n%s", err, text)
	}
	for _, slip := range [][2]string{
		{"!u->U", "u->U"},
		{"i < 3", "i < 2"},
		{"i < 3", "i < 4"},
		{"< 255u", "<= 255u"},
		{"(int32_t)s->A * (int32_t)s->A", "s->A * s->A"}, // which is right where int has 32 bits
		{"    for (", "    m->Was = !u->U;\n    for ("},
		{"    for (", "    u->U = !u->U;\n    for ("},
	} {
		if err := g.prove(c, strings.Replace(text, slip[0], slip[1], 1)); !errors.Is(err, bug.ErrInternal) {
			t.Errorf("with %q for %q the error is %v:\n%s", slip[1], slip[0], err, text)
		}
	}
}
