package engine

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// A peeling strips invertible layers off the input side of a problem. It is the
// elimination of unconstrained variables (Brummayer, 2009), taken from single gates
// to layers of several inputs.
//
// Suppose that some inputs reach the roots only through certain gates, and that
// whatever else those gates read, the inputs can give them any values. Then the
// gates may stand in for the inputs: the same vectors are reached at every
// state, so the smaller problem has the same answer, and its feedback extends
// by the layer's inverse. Chains, Feistel rounds and switching networks come
// apart completely this way, in linear time.
type peeling struct {
	e    *Engine
	cone *circuit.Cone
	rest Problem

	// By local node.
	driven  []bool // it reads an input
	free    []bool // it is an input, or has become one
	root    []bool
	live    []int32 // the gates and roots that still read it
	depth   []int32 // the longest path to it from an input
	readers [][]circuit.Node
	stands  map[circuit.Node]circuit.Lit // the variable for each input of rest

	layers   []layer
	changed  []circuit.Node // inputs to try as the operand of an XOR
	seeds    []circuit.Node // inputs to grow a window from
	isSeed   []bool
	inWindow []int32       // scratch for window
	words    circuit.Words // the same
	credit   int           // the gates that wide windows may still visit in vain
}

// A layer lets outputs stand in for inputs. Its inverse gives the inputs from
// the values of outputs and sides; if it is nil, the layer is one XOR gate.
type layer struct {
	inputs, outputs, sides []circuit.Node
	inverse                func(outputs, sides []circuit.Lit) []circuit.Lit
}

// peel returns nil if p has no invertible layer. Without windows, it looks only
// for those that are one XOR gate.
func (e *Engine) peel(p Problem, windows bool) *peeling {
	cone := e.Cone(p.driven()...)
	size := len(cone.Gates)
	e.budget.Spend(2 * int64(size))
	k := &peeling{
		credit: failedCovers * (size + wideGates),
		e:      e, cone: cone, driven: cone.Reading(portfolio.Member(p.Inputs)), live: cone.Fanout(),
		free: make([]bool, size), root: make([]bool, size), isSeed: make([]bool, size),
		depth: make([]int32, size), inWindow: make([]int32, size), readers: make([][]circuit.Node, size),
	}
	k.index()

	for {
		if last := len(k.changed) - 1; last >= 0 {
			u := k.changed[last]
			k.changed = k.changed[:last]
			k.peelXor(u)
		} else if windows && len(k.seeds) > 0 {
			u := k.seeds[0]
			k.seeds = k.seeds[1:]
			if k.isSeed[u] && k.live[u] > 0 && !k.root[u] {
				k.isSeed[u] = false
				k.peelWindow(u)
			}
		} else {
			break
		}
	}
	if len(k.layers) == 0 {
		return nil
	}
	e.budget.Answered("peeling")
	k.buildRest(p)
	return k
}

func (k *peeling) index() {
	room := make([]circuit.Node, 2*len(k.cone.Gates)+len(k.cone.Roots))
	for i, g := range k.cone.Gates {
		n := circuit.Node(i)
		if !k.driven[n] {
			continue
		}
		k.readers[n], room = room[:0:k.live[n]], room[k.live[n]:]
		if g.Op == circuit.Var {
			k.free[n] = true
			k.revisit(n)
		}
		for _, operand := range k.operands(n) {
			if k.driven[operand] {
				k.readers[operand] = append(k.readers[operand], n)
				k.depth[n] = max(k.depth[n], k.depth[operand]+1)
			}
		}
	}
	for _, root := range k.cone.Roots {
		k.root[root.Node()] = true
	}
}

func (k *peeling) operands(n circuit.Node) [2]circuit.Node {
	return [2]circuit.Node{k.cone.Gates[n].A.Node(), k.cone.Gates[n].B.Node()}
}

// isGate reports whether n is still a gate of the problem.
func (k *peeling) isGate(n circuit.Node) bool { return k.live[n] > 0 && !k.free[n] }

// revisit queues an input whose surroundings have changed.
func (k *peeling) revisit(u circuit.Node) {
	k.changed = append(k.changed, u)
	if !k.isSeed[u] {
		k.isSeed[u], k.seeds = true, append(k.seeds, u)
	}
}

// peelXor takes the commonest layer: an input whose only reader is an XOR gate.
func (k *peeling) peelXor(u circuit.Node) {
	if k.live[u] != 1 || k.root[u] {
		return
	}
	gate := k.readers[u][slices.IndexFunc(k.readers[u], k.isGate)]
	if k.cone.Gates[gate].Op == circuit.Xor {
		operands := k.operands(gate)
		nodes := []circuit.Node{u, gate, operands[0] ^ operands[1] ^ u}
		k.strip(layer{inputs: nodes[:1], outputs: nodes[1:2], sides: nodes[2:]})
	}
}

// strip makes inputs of a layer's outputs, and lets go of what only they read.
func (k *peeling) strip(l layer) {
	k.layers = append(k.layers, l)
	for _, n := range l.outputs {
		k.free[n] = true
	}
	for cut := slices.Clone(l.outputs); len(cut) > 0; cut = cut[1:] {
		for _, operand := range k.operands(cut[0]) {
			if !k.driven[operand] {
				continue
			}
			k.live[operand]--
			if k.free[operand] && k.live[operand] > 0 {
				k.revisit(operand)
			} else if !k.free[operand] && k.live[operand] == 0 {
				cut = append(cut, operand)
			}
		}
	}
	for _, n := range l.outputs {
		k.revisit(n)
	}
}

func (k *peeling) buildRest(p Problem) {
	c := k.e.c
	p.Inputs, k.stands = nil, map[circuit.Node]circuit.Lit{}
	image := make(circuit.Image, len(k.cone.Gates))
	for i, g := range k.cone.Gates {
		n := circuit.Node(i)
		image[n] = k.cone.Source[n].Lit()
		switch {
		case !k.driven[n] || k.live[n] == 0:
		case k.free[n]:
			if g.Op != circuit.Var {
				image[n] = c.NewVar()
			}
			k.stands[n], p.Inputs = image[n], append(p.Inputs, image[n])
		default:
			image[n] = c.Apply(g.Op, image.Of(g.A), image.Of(g.B))
		}
	}
	k.rest = p.withDriven(image.All(k.cone.Roots))
}

// invert turns a feedback for the rest into one for the whole problem, undoing
// the last layer first.
func (k *peeling) invert(inner circuit.Substitution) circuit.Substitution {
	c := k.e.c
	k.e.budget.Spend(2 * int64(len(k.cone.Gates)))
	image, known := make(circuit.Image, len(k.cone.Gates)), make([]bool, len(k.cone.Gates))
	for n, v := range k.stands {
		image[n] = inner[v]
	}
	// An input that nothing has set by the time it is read is spare, and stays false.
	var value func(n circuit.Node) circuit.Lit
	value = func(n circuit.Node) circuit.Lit {
		if !k.driven[n] {
			return k.cone.Source[n].Lit()
		}
		if g := k.cone.Gates[n]; !k.free[n] && !known[n] {
			a, b := value(g.A.Node()).NotIf(g.A.Negated()), value(g.B.Node()).NotIf(g.B.Negated())
			image[n], known[n] = c.Apply(g.Op, a, b), true
		}
		return image[n]
	}
	values := func(nodes []circuit.Node) []circuit.Lit {
		lits := make([]circuit.Lit, len(nodes))
		for i, n := range nodes {
			lits[i] = value(n)
		}
		return lits
	}
	for _, l := range slices.Backward(k.layers) {
		if l.inverse == nil {
			image[l.inputs[0]] = c.Xor(value(l.outputs[0]), value(l.sides[0]))
			continue
		}
		for i, f := range l.inverse(values(l.outputs), values(l.sides)) {
			image[l.inputs[i]] = f
		}
	}

	feedback := circuit.Substitution{}
	for _, n := range k.cone.Leaves {
		if k.driven[n] {
			feedback[k.cone.Source[n].Lit()] = image[n]
		}
	}
	return feedback
}
