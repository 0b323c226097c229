package analysis_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"bcnc/analysis"
	"bcnc/codegen"
	"bcnc/compile"
	"bcnc/parser"
)

// From a model file to a C header.
func Example() {
	file, err := parser.ParseFile("../testdata/example2.bcn", parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	design, err := analysis.Decouple(context.Background(), net, analysis.DecoupleOptions{})
	if err != nil || !design.Decouplable {
		log.Fatal("no controller: ", err)
	}
	var header strings.Builder
	size, err := codegen.C(&header, design.Controller, codegen.Options{Name: "k"})
	fmt.Println(size, strings.Contains(header.String(), "k_control_bits"), err)
	// Output: table form, 8 bytes true <nil>
}

func load(path string) *compile.Network {
	file, err := parser.ParseFile(path, parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return net
}

// A no comes with the few values that cause it.
func ExampleDecouple() {
	net := load("../testdata/tanks.bcn")
	design, err := analysis.Decouple(context.Background(), net, analysis.DecoupleOptions{})
	if err != nil {
		log.Fatal(err)
	}
	w := design.Witness
	state, output := w.States[0], w.Outputs[0]
	fmt.Println("when", net.States()[state], "is", w.State[state], "then", net.Outputs()[output], "cannot become", w.Target[output])

	if design, err = analysis.Decouple(context.Background(), net, analysis.DecoupleOptions{Region: true}); err != nil {
		log.Fatal(err)
	}
	fmt.Println("but a feedback works on", design.Region.States, "states")
	// Output:
	// when Blocked is true then High cannot become true
	// but a feedback works on 4 states
}

func ExampleCheck() {
	verdict, err := analysis.Check(context.Background(), load("../testdata/example1.bcn"), analysis.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, channel := range verdict.Channels {
		fmt.Println(channel.Canonical())
	}
	// Output:
	// δ2[1 2 1 2] true
	// δ2[1 2 2 1] true
}
