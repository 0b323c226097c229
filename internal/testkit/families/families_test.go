package families_test

import (
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/families"
	"bcnc/parser"
)

func TestPlantsHaveTheirAnswers(t *testing.T) {
	for _, name := range []string{
		"chain-1", "chain-5", "chain-5-needle", "spare-4", "spare-4-needle", "crossbar-2", "crossbar-6", "multiplier-8", "multiplier-8-needle",
		"dense-4", "dense-8-needle", "mixing-3", "mixing-64", "twoway-5", "twoway-5-needle", "shared-1", "shared-4", "ring-2", "ring-5", "grid-2", "wear-1", "wear-4",
		"requires-2", "requires-9",
	} {
		p := families.Must(name)
		if families.Must(name).Text != p.Text {
			t.Errorf("%s differs from one call to the next", name)
		}
		file, err := parser.Parse(name+".bcn", []byte(p.Text), parser.Options{})
		if err != nil {
			t.Fatal(err)
		}
		net, err := compile.Compile(file, compile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		design, err := analysis.Decouple(t.Context(), net, cases.Flags(p.Flags).Decouple())
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		want := cases.Answer{Decouplable: p.Decouplable}
		if p.Region != nil {
			want.RegionStates = p.Region.String()
		}
		if err := want.Check(cases.Of(net, design)); err != nil || len(net.Outputs()) != p.Channels {
			t.Errorf("%s has %d outputs of %d: %v", name, len(net.Outputs()), p.Channels, err)
		}
	}
}

func TestBadNames(t *testing.T) {
	for _, name := range []string{"", "chain", "chain-x", "chain-0", "rope-4", "ring-4-needle"} {
		if _, err := families.Named(name); err == nil {
			t.Errorf("%q names a plant", name)
		}
	}
}
