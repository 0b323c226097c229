package infix

import "bcnc/internal/model/circuit"

// A Step is one expression to write: a root, or a gate that needs a name.
type Step struct {
	Node  circuit.Node
	Root  int  // the root's index, or -1
	Spelt bool // the expression spells out the gate, and is no mere name
}

// Steps returns the roots in turn, each after the named gates that it is the
// first to read. If such a gate is a later root, and lends allows it to be read
// by its name, that root moves up.
func (p *Printer) Steps(lends func(root int) bool) []Step {
	owner := make([]int32, len(p.gates)) // 1 + the first root that lends each gate a name
	for i := len(p.roots) - 1; i >= 0; i-- {
		if lends(i) {
			owner[p.roots[i].Node()] = int32(i + 1)
		}
	}
	var steps []Step
	written, walk := make([]bool, len(p.roots)), newWalk(p.gates)
	for i, root := range p.roots {
		walk.from(root.Node(), func(n circuit.Node) {
			if !p.cut[n] {
				return
			}
			steps = append(steps, Step{n, int(owner[n]) - 1, true})
			if owner[n] > 0 {
				written[owner[n]-1] = true
			}
		})
		if n := root.Node(); !written[i] {
			steps = append(steps, Step{n, i, p.gates[n].Op >= circuit.And && !p.cut[n]})
		}
	}
	return steps
}

// Reads adds to list each variable and named gate in the expression of a step. It is
// exact if no gate is repeated.
func (p *Printer) Reads(list []circuit.Node, step Step) []circuit.Node {
	if step.Spelt {
		return p.operands(list, step.Node)
	} else if step.Node != 0 {
		return append(list, step.Node)
	}
	return list
}

func (p *Printer) operands(list []circuit.Node, gate circuit.Node) []circuit.Node {
	for _, n := range [...]circuit.Node{p.gates[gate].A.Node(), p.gates[gate].B.Node()} {
		if p.named[n] == 0 && !p.cut[n] {
			list = p.operands(list, n)
		} else {
			list = append(list, n)
		}
	}
	return list
}

// A walk visits each gate once, after its operands. The deeper operand comes
// first, so that few values wait to be read.
type walk struct {
	gates []circuit.Gate
	depth []int32 // 0 for a node that needs no visit
	stack []circuit.Node
}

func newWalk(gates []circuit.Gate) *walk {
	depth := make([]int32, len(gates))
	for n, g := range gates {
		if g.Op >= circuit.And {
			depth[n] = 1 + max(depth[g.A.Node()], depth[g.B.Node()])
		}
	}
	return &walk{gates: gates, depth: depth}
}

func (w *walk) from(root circuit.Node, visit func(circuit.Node)) {
	if w.depth[root] == 0 {
		return
	}
	for w.stack = append(w.stack, root); len(w.stack) > 0; {
		n := w.stack[len(w.stack)-1]
		next, other := w.gates[n].A.Node(), w.gates[n].B.Node()
		if w.depth[other] > w.depth[next] {
			next = other
		}
		if w.depth[next] > 0 {
			w.stack = append(w.stack, next)
			continue
		}
		visit(n)
		w.depth[n], w.stack = 0, w.stack[:len(w.stack)-1]
	}
}
