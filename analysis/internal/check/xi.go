package check

import (
	"math/rand/v2"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file is Theorem 1 and Proposition 1: both one-step definitions can be
// read off Ξⁱ.

// moves is Ξⁱ. Entry [y][u][next] tells whether there is a state and input at which
// the output is y, its input is u, and the output goes to next.
type moves [2][2][2]bool

// A move is one such entry.
type move struct{ y, u, next int }

// allMoves lists the eight.
var allMoves = [...]move{{0, 0, 0}, {0, 0, 1}, {0, 1, 0}, {0, 1, 1}, {1, 0, 0}, {1, 0, 1}, {1, 1, 0}, {1, 1, 1}}

// surveyWords is how many words of 64 random cases are tried before any search.
const surveyWords = 4

// surveyChannels pairs input i with output i.
func (k *checker) surveyChannels() []channel {
	next, inputs := k.Advance(k.Y...), k.Variables(k.Inputs)
	var channels []channel
	for i, output := range k.Variables(k.Outputs) {
		channels = append(channels, channel{output: output, input: inputs[i], next: plant.Bits(output, next)})
	}
	k.survey(channels)
	return channels
}

// survey gives its moves to each channel that is two-valued. Outputs may share most
// of their gates, so as much as possible is done for all at once: random cases show
// the moves that occur, and a sweep rules out the others.
func (k *checker) survey(channels []channel) {
	var binary []*channel
	var y, u, next []circuit.Lit
	for i := range channels {
		if c := &channels[i]; c.output.High-c.output.Low == 1 && c.input.High-c.input.Low == 1 {
			c.moves, binary = new(moves), append(binary, c)
			y, u, next = append(y, k.Y[c.output.First]), append(u, k.inputBits(c.input)[0]), append(next, c.next[0])
		}
	}
	n, cone, random := len(binary), k.Engine.Cone(slices.Concat(y, u, next)...), rand.NewPCG(1, 2)
	for range surveyWords {
		words := cone.Values(func(circuit.Lit) uint64 { return random.Uint64() })
		is := func(root, value int) uint64 { return words[root] ^ uint64(value-1) }
		for i, c := range binary {
			for _, m := range allMoves {
				if is(i, m.y)&is(n+i, m.u)&is(2*n+i, m.next) != 0 {
					c.moves[m.y][m.u][m.next] = true
				}
			}
		}
	}

	forms := make([]circuit.Lit, n) // the canonical form that those cases suggest
	for i, c := range binary {
		forms[i] = k.Circuit.FromTable([]circuit.Lit{u[i], y[i]}, func(row int) bool { return c.moves[row/2][row%2][1] })
	}
	swept := k.Engine.Sweep(slices.Concat(forms, next))
	for i, c := range binary {
		c.next = swept[n+i : n+i+1]
		for _, m := range allMoves {
			seen := &c.moves[m.y][m.u]
			if ruledOut := swept[i] == c.next[0] && seen[1-m.next]; !seen[m.next] && !ruledOut {
				seen[m.next] = k.Possible(k.making(*c, m))
			}
		}
	}
}

// making returns the states and inputs at which a channel makes a move.
func (k *checker) making(c channel, m move) circuit.Lit {
	return k.Circuit.AndAll(k.Y[c.output.First].Is(m.y == 1), k.inputBits(c.input)[0].Is(m.u == 1), c.next[0].Is(m.next == 1))
}

// xi returns the matrix, in the paper's order: true first.
func (m *moves) xi() (xi [4][2]bool) {
	for row := range xi {
		for column := range xi[row] {
			xi[row][column] = m != nil && m[1-row/2][1-column][1-row%2]
		}
	}
	return xi
}

// coupledInXi finds two moves with the same output and input but different next
// outputs: a block of Ξⁱ that is not a logical vector. Without any, the channel
// meets Definition 2. A value that the output never takes has no moves at all.
func (k *checker) coupledInXi(c channel) breach {
	return k.bothMoves(c, func(m move) move { return move{m.y, m.u, 1 - m.next} })
}

// unsteeredInXi finds two moves with the same output, different inputs and the
// same next output. Without these or coupled ones, each block row of Ξⁱ sums to
// 1₂, and the channel meets Definition 1.
func (k *checker) unsteeredInXi(c channel) breach {
	return k.bothMoves(c, func(m move) move { return move{m.y, 1 - m.u, m.next} })
}

// bothMoves finds a move that the channel makes, and whose partner it makes too.
func (k *checker) bothMoves(c channel, partner func(move) move) breach {
	for _, a := range allMoves {
		if b := partner(a); c.moves[a.y][a.u][a.next] && c.moves[b.y][b.u][b.next] {
			return func() (runs [2]Run) {
				for i, m := range [2]move{a, b} {
					at, _ := k.Engine.Satisfy(k.making(c, m))
					runs[i] = k.oneStepFrom(at)
				}
				return runs
			}
		}
	}
	return nil
}
