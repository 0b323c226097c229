package portfolio

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"bcnc/internal/model/circuit"
)

// This file is SAT sweeping (Kuehlmann, 2004), with truth tables in place of SAT.

// firstCredit is how many proofs may fail. Each one that succeeds pays for another.
const firstCredit = 256

// The bounds on a local proof. Its cut may widen for a while on the way down.
const (
	proofLeaves = 10
	proofWidth  = 20
	proofGates  = 96
)

// Sweep returns roots with many equal gates merged. Random simulation proposes
// the pairs, and a truth table over a nearby cut proves them, or else algebra over
// GF(2). A controller that undoes a plant layer by layer cancels against it this way.
func (s *Solver) Sweep(roots []circuit.Lit) []circuit.Lit {
	if s.Kind == Table {
		return roots
	}
	cone := s.Cone(roots...)
	s.budget.Spend(4 * int64(len(cone.Gates)))
	random := rand.NewPCG(3, 4)
	samples := [2]circuit.Words{cone.NewWords(), cone.NewWords()}
	for _, words := range samples {
		for _, n := range cone.Leaves {
			words[n] = random.Uint64()
		}
		cone.Eval(words)
	}
	// A gate and its negation have one signature.
	signature := func(n circuit.Node) (key [2]uint64, negated bool) {
		flip := -(samples[0][n] & 1)
		return [2]uint64{samples[0][n] ^ flip, samples[1][n] ^ flip}, flip != 0
	}

	image := make(circuit.Image, len(cone.Gates))
	first := make(map[[2]uint64]circuit.Lit, len(cone.Gates))
	for _, n := range append([]circuit.Node{0}, cone.Leaves...) {
		key, negated := signature(n)
		image[n] = cone.Source[n].Lit()
		first[key] = image[n].NotIf(negated)
	}
	credit := firstCredit
	for n, g := range cone.Gates {
		if g.Op < circuit.And {
			continue
		}
		image[n] = s.c.Apply(g.Op, image.Of(g.A), image.Of(g.B))
		key, negated := signature(circuit.Node(n))
		twin, seen := first[key]
		switch twin = twin.NotIf(negated); {
		case !seen:
			first[key] = image[n].NotIf(negated)
		case twin == image[n] || credit == 0:
		case s.locallyEqual(image[n], twin) || s.LinearlyEqual(image[n], twin):
			image[n] = twin
			credit++
		default:
			credit--
		}
	}
	return image.All(cone.Roots)
}

// locallyEqual reports whether a and b are the same function of some cut below
// them. It opens the latest gates first, and uses the deepest narrow cut.
func (s *Solver) locallyEqual(a, b circuit.Lit) bool {
	var open []circuit.Node // the gates on the cut, ascending
	var vars []circuit.Node
	add := func(l circuit.Lit) {
		list := &open
		if s.c.Gate(l.Node()).Op < circuit.And {
			list = &vars
		}
		if i, there := slices.BinarySearch(*list, l.Node()); !there {
			*list = slices.Insert(*list, i, l.Node())
		}
	}
	add(a)
	add(b)
	floor := max(a, b).Node() + 1
	for opened := 0; opened < proofGates && len(open) > 0 && len(open)+len(vars) <= proofWidth; opened++ {
		n := open[len(open)-1]
		open = open[:len(open)-1]
		add(s.c.Gate(n).A)
		add(s.c.Gate(n).B)
		if len(open)+len(vars) <= proofLeaves {
			floor = n
		}
	}

	cone := s.c.ConeAbove(func(n circuit.Node) bool { return n < floor }, a, b)
	s.budget.Spend(4 * int64(len(cone.Gates)))
	values := cone.NewWords()
	for word := range uint64(1) << max(len(cone.Leaves)-6, 0) {
		for k, n := range cone.Leaves {
			values[n] = circuit.Counting(k, word)
		}
		if cone.Eval(values); values.Of(cone.Roots[0]) != values.Of(cone.Roots[1]) {
			return false
		}
	}
	return true
}

// LinearlyEqual reports whether a and b are the same sum over GF(2). It writes out the
// latest term of their difference until none is left, or that term is no sum. So it
// cancels a dense layer of XOR gates against its inverse, which no narrow cut can.
func (s *Solver) LinearlyEqual(a, b circuit.Lit) bool {
	if a.Negated() != b.Negated() { // an XOR gate never reads a negation
		return false
	}
	last := int(max(a, b).Node() / 64)
	if len(s.terms) <= last {
		s.terms = make([]uint64, 2*last+1)
	}
	first, count, opened := last, 0, 0
	toggle := func(l circuit.Lit) {
		word, bit := int(l.Node()/64), l.Node()%64
		s.terms[word] ^= 1 << bit
		first, count = min(first, word), count+2*int(s.terms[word]>>bit&1)-1
	}
	toggle(a)
	toggle(b)
	for word := last; count > 0; opened++ {
		for s.terms[word] == 0 {
			word--
		}
		n := circuit.Node(64*word + bits.Len64(s.terms[word]) - 1)
		g := s.c.Gate(n)
		if g.Op != circuit.Xor {
			clear(s.terms[first : word+1])
			break
		}
		toggle(n.Lit())
		toggle(g.A)
		toggle(g.B)
	}
	s.budget.Spend(int64(opened/8 + (last-first)/64))
	return count == 0
}
