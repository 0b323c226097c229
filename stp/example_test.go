package stp_test

import (
	"fmt"

	"bcnc/stp"
)

// A Boolean function is a matrix, and applying it is a product.
func Example() {
	and, _ := stp.Delta(2, 1, 2, 2, 2)
	not, _ := stp.Delta(2, 2, 1)
	nand, _ := stp.SemiTensor(not, and)
	x, _ := stp.Vector(true, false)
	y, _ := stp.SemiTensor(nand, x)
	fmt.Println(nand, x, y)
	// Output: δ2[2 1 1 1] δ4[2] δ2[1]
}

// The swap matrix turns "x implies y" into "y implies x".
func ExampleSwap() {
	implies, _ := stp.ParseDelta("δ2[1 2 1 1]")
	swap, _ := stp.Swap(2, 2)
	fmt.Println(stp.SemiTensor(implies, swap))
	// Output: δ2[1 1 2 1] <nil>
}

// The row sums of H₁ ∗ H₂ count the states that give each output vector.
func ExampleKhatriRao() {
	h1, _ := stp.ParseDelta("δ2[1 1 1 2]")
	h2, _ := stp.ParseDelta("δ2[1 2 2 2]")
	h, _ := stp.KhatriRao(h1, h2)
	dense, _ := h.Dense()
	ones, _ := stp.Ones(4, 1)
	counts, _ := stp.SemiTensor(dense, ones)
	fmt.Println(h, counts, counts.Sgn())
	// Output: δ4[1 2 2 4] [1; 2; 0; 1] [1; 1; 0; 1]
}
