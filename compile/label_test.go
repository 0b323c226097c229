package compile_test

import (
	"slices"
	"strings"
	"testing"

	"bcnc/compile"
	"bcnc/internal/testkit/modeltest"
)

func TestAFlagTakesALabelForItsId(t *testing.T) {
	const model = `<sbml><model><listOfQualitativeSpecies>
		<qualitativeSpecies id="s1" name="Growth"/><qualitativeSpecies id="s2" name="s1"/>
		<qualitativeSpecies id="s3" name="Twin"/><qualitativeSpecies id="s4" name="Twin"/>
	</listOfQualitativeSpecies></model></sbml>`
	p, err := modeltest.Load("m.sbml", model, compile.Options{Inputs: []string{"s2"}, Outputs: []string{"Growth"}, Initial: []string{"Growth & s1"}})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(p.Outputs, []string{"s1"}) || !slices.Equal(p.Initial, p.Y) {
		t.Errorf("the outputs are %v, and the initial states %v", p.Outputs, p.Initial)
	}
	for want, opts := range map[string]compile.Options{
		"m.sbml: Options.Inhibit names Twin, but 2 nodes are called so; give one of their ids: s3, s4": {Inhibit: []string{"Twin"}},
		"--require:1:2: --require names Twin, but 2 nodes":                                             {Require: []string{"!Twin"}},
		"m.sbml: Options.Outputs names growth, which is not in the model; did you mean Growth?":        {Outputs: []string{"growth"}},
	} {
		if _, err := modeltest.Load("m.sbml", model, opts); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}
