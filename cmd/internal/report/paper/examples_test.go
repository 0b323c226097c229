package paper

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/model/matrices"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/testenv"
	"bcnc/parser"
	"bcnc/stp"
)

// These tests reproduce every matrix that the paper prints.

// ok is for calls that only a fault can make fail.
func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func load(text string) *compile.Network {
	return ok(compile.Compile(ok(parser.Parse("m.bcn", []byte(text), parser.Options{})), compile.Options{}))
}

func example(t *testing.T, number int) *compile.Network {
	return load(string(ok(os.ReadFile(filepath.Join(testenv.Root(t), "testdata", fmt.Sprintf("example%d.bcn", number))))))
}

func want[T any](t *testing.T, name string, got T, printed string) {
	t.Helper()
	if printed = strings.Join(strings.Fields(printed), " "); fmt.Sprint(got) != printed {
		t.Errorf("%s = %v, want %s", name, got, printed)
	}
}

// xi returns each Ξⁱ of net.
func xi(t *testing.T, net *compile.Network) (matrices []stp.Dense) {
	for _, channel := range ok(analysis.Check(t.Context(), net, analysis.CheckOptions{})).Channels {
		matrices = append(matrices, must(stp.DenseFunc(4, 2, func(i, j int) int { return map[bool]int{true: 1}[channel.Xi[i-1][j-1]] })))
	}
	return matrices
}

// canonical returns [(δ₂¹)ᵀ Ξ  (δ₂²)ᵀ Ξ], the matrix of Corollary 1.
func canonical(xi stp.Dense) stp.Logical {
	m, _ := must(stp.DenseFunc(2, 4, func(i, j int) int { return xi.At((j-1)/2*2+i, (j-1)%2+1) })).Logical()
	return m
}

func TestExample1(t *testing.T) {
	net := example(t, 1)
	m := ok(Compute(t.Context(), sealed.Open(net)))
	want(t, "L", m.L, "δ8[3 4 1 2 3 4 3 4 2 1 4 3 4 3 4 3 5 6 5 6 7 8 5 6 6 5 6 5 8 7 6 5]")
	want(t, "H", m.H, "[δ2[1 1 1 1 2 2 2 2] δ2[1 2 1 2 1 2 1 2]]")
	xi := xi(t, net)
	want(t, "Ξ", xi, "[[1 0; 0 1; 1 0; 0 1] [1 0; 0 1; 0 1; 1 0]]")
	want(t, "the canonical form", []stp.Logical{canonical(xi[0]), canonical(xi[1])}, "[δ2[1 2 1 2] δ2[1 2 2 1]]")

	const third = "δ2[2 1 2 1 2 2 2 2 1 2 1 2 2 2 2 2 1 1 1 1 2 1 2 1 1 1 1 1 2 1 2 1]"
	d := ok(analysis.Decompose(t.Context(), net, analysis.Options{}))
	want(t, "(H₁ ∗ H₂) 1", d.Counts, "[2 2 2 2]")
	want(t, "P", d.P, "δ8[1 3 2 4 5 7 6 8]")
	want(t, "F", d.F, third)
	p3 := ok(d.Coordinates.H(t.Context()))[2]
	want(t, "P₃", p3, "δ2[1 1 2 2 1 1 2 2]")
	want(t, "H₁ ∗ H₂ ∗ P₃", must(stp.KhatriRao(m.H[0], m.H[1], p3)), d.P.String())
	want(t, "P₃ L (I₄ ⊗ Pᵀ)", must(stp.SemiTensor(p3, m.L, must(stp.Kronecker(must(stp.Identity(4)), must(d.P.Inverse()))))), third)
}

// halves writes a matrix that has one block for states 1 to 8, and one for 9 to 16.
func halves(rows int, first, second string) string {
	return fmt.Sprintf("δ%d[%s]", rows, strings.TrimSpace(strings.Repeat(first+" ", 8)+strings.Repeat(second+" ", 8)))
}

func TestExample2(t *testing.T) {
	net := example(t, 2)
	m := ok(Compute(t.Context(), sealed.Open(net)))
	want(t, "L", m.L, `δ16[3 8 3 8 8 3 8 3   4 14 4 14 14 4 14 4   10 13 10 13 13 10 13 10   12 15 12 15 15 12 15 12
		6 1 6 1 1 6 1 6   5 11 5 11 11 5 11 5   15 12 15 12 12 15 12 15   9 9 9 9 9 9 9 9]`)
	want(t, "H", m.H, "[δ2[2 2 2 1 2 2 2 2 2 1 2 1 1 1 1 1] δ2[2 2 1 1 2 2 1 1 1 1 2 2 1 1 2 2]]")
	want(t, "Ξ", xi(t, net), "[[1 1; 1 1; 1 1; 1 1] [1 1; 1 1; 1 1; 1 1]]")
	want(t, "K̂₁", m.Aux[0], halves(2, "2 1 2 1", "1 1 2 2"))
	want(t, "K̂₂", m.Aux[1], halves(2, "1 1 2 2", "1 2 2 1"))
	printedK := halves(4, "2 4 1 3", "1 2 4 3")
	want(t, "K̂", "δ4["+strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprint(Ones(m.Hat...)))+"]", printedK)

	f := sealed.Open(ok(analysis.Decouple(t.Context(), net, analysis.DecoupleOptions{})).Controller)
	k := must(matrices.Matrix(t.Context(), f.Plant.Circuit, f.K, f.Plant.X, f.V))
	want(t, "K", k, printedK)

	const closed = `δ16[10 13 10 13 13 10 13 10   4 14 4 14 14 4 14 4   15 12 15 12 12 15 12 15   12 15 12 15 15 12 15 12
		3 8 3 8 8 3 8 3   9 9 9 9 9 9 9 9   6 1 6 1 1 6 1 6   5 11 5 11 11 5 11 5]`
	loop := compile.Network(sealed.New(f.ClosedLoop()))
	want(t, "L̂", must(loop.L(t.Context())), closed)
	phi := must(stp.PowerReducing(16))
	want(t, "L̂ by Proposition 4", must(stp.SemiTensor(m.L, k, must(stp.Swap(4, 16)), must(stp.Kronecker(must(stp.Identity(4)), phi)))), closed)
	// The formula in the example itself has its columns in the order x, v.
	want(t, "L̂ by Example 2, swapped", must(stp.SemiTensor(m.L, k, must(stp.Swap(16, 64)), phi, must(stp.Swap(4, 16)))), closed)

	closedXi := xi(t, &loop)
	want(t, "the closed loop's Ξ", closedXi, "[[1 0; 0 1; 1 0; 0 1] [1 0; 0 1; 1 0; 0 1]]")
	want(t, "its canonical form", canonical(closedXi[0]), "δ2[1 2 1 2]")
	d := ok(analysis.Decompose(t.Context(), &loop, analysis.Options{}))
	want(t, "(H₁ ∗ H₂) 1", d.Counts, "[4 3 4 5]")
	want(t, "decomposable", d.Decomposable, "false")
}

// The plant below Proposition 2 has K̄₁x = δ2[1 2 2 2] and K̄₂x = δ2[1 1 1 2].
func TestBarWithAZeroColumn(t *testing.T) {
	m := ok(Compute(t.Context(), sealed.Open(load("A' = U1 & U2; B' = U1 | U2; output A, B"))))
	want(t, "K̄ x", m.Bar[0], "[1 0 0 0; 0 0 1 0; 0 0 1 0; 0 0 0 1]")
}
