package compile_test

import (
	"fmt"
	"log"

	"bcnc/compile"
	"bcnc/parser"
)

func ExampleCompile() {
	file, err := parser.Parse("lamp.bcn", []byte("Lit' = Lit ^ Press\nDark = !Lit"), parser.Options{})
	if err != nil {
		log.Fatal(err)
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(net.Inputs(), net.States(), net.Outputs())

	x, _ := net.Step([]bool{false}, []bool{true})
	y, _ := net.Observe(x)
	fmt.Println(x, y)
	// Output:
	// [Press] [Lit] [Dark]
	// [true] [false]
}
