package proof

import (
	"pgregory.net/rapid"

	"bcnc/compile"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/parser"
)

// load returns the plant of a model. The shared test helpers print models, and
// so import this package.
func load(t rapid.TB, model string) *plant.Plant {
	file, err := parser.Parse("m.bcn", []byte(model), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return sealed.Open(net)
}
