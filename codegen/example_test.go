package codegen_test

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

func ExampleC() {
	file, err := parser.ParseFile("../testdata/example2.bcn", parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	design, err := analysis.Decouple(context.Background(), net, analysis.DecoupleOptions{})
	if err != nil {
		log.Fatal(err)
	}
	var header strings.Builder
	size, err := codegen.C(&header, design.Controller, codegen.Options{Name: "k"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(size)
	for line := range strings.Lines(header.String()) {
		if strings.Contains(line, "k_control_bits") {
			fmt.Print(line)
		}
	}
	// Output:
	// table form, 8 bytes
	// static inline uint8_t k_control_bits(uint8_t x, uint8_t v)
}
