package simplify

import (
	"slices"

	"bcnc/internal/model/circuit"
)

// A window is a gate, with the gates below it that nothing else reads, down to
// at most maxVars leaves. Replacing it frees all of its gates.
type window struct {
	gates  []circuit.Node
	leaves []leaf
	values []truth // of the gates
}

type leaf struct {
	node  circuit.Node
	reads int32 // by gates of the window
}

// open makes w the window at root.
func (w *window) open(k *circuit.Cone, fanout []int32, root circuit.Node) {
	w.gates, w.leaves = w.gates[:0], w.leaves[:0]
	w.add(k, root)
	for len(w.gates) < maxWindowGates {
		best, least := -1, maxVars-len(w.leaves)+2
		for i, l := range w.leaves {
			if g := k.Gates[l.node]; g.Op >= circuit.And && l.reads == fanout[l.node] {
				if fresh := w.lacks(g.A) + w.lacks(g.B); fresh < least {
					best, least = i, fresh
				}
			}
		}
		if best < 0 {
			break
		}
		n := w.leaves[best].node
		w.leaves = slices.Delete(w.leaves, best, best+1)
		w.add(k, n)
	}
}

func (w *window) add(k *circuit.Cone, n circuit.Node) {
	w.gates = append(w.gates, n)
	for _, operand := range [...]circuit.Lit{k.Gates[n].A, k.Gates[n].B} {
		if i := w.index(operand.Node()); i >= 0 {
			w.leaves[i].reads++
		} else {
			w.leaves = append(w.leaves, leaf{operand.Node(), 1})
		}
	}
}

func (w *window) index(n circuit.Node) int {
	return slices.IndexFunc(w.leaves, func(l leaf) bool { return l.node == n })
}

func (w *window) lacks(l circuit.Lit) int {
	if w.index(l.Node()) < 0 {
		return 1
	}
	return 0
}

// isMinimal reports whether the window reads each leaf once.
func (w *window) isMinimal() bool { return len(w.gates) < len(w.leaves) }

// truth returns the function of the window, in which leaf k is variable k.
func (w *window) truth(k *circuit.Cone) truth {
	w.values = slices.Grow(w.values[:0], len(w.gates))
	values := w.values[:len(w.gates)]
	of := func(l circuit.Lit) truth {
		if i := w.index(l.Node()); i >= 0 {
			return variable(i).notIf(l.Negated())
		}
		return values[slices.Index(w.gates, l.Node())].notIf(l.Negated())
	}
	// A gate joined the window only after all that read it.
	for i, n := range slices.Backward(w.gates) {
		g := k.Gates[n]
		values[i] = of(g.A).apply(g.Op, of(g.B))
	}
	return values[0]
}

// A patch replaces a gate with a formula from deriver.derive.
type patch struct {
	formula *circuit.Cone
	over    []circuit.Node // the node that each of its variables stands for
}

// patchWindows covers k with windows, and returns a patch for each that has a
// smaller formula.
func (d *deriver) patchWindows(k *circuit.Cone) map[circuit.Node]patch {
	patches := make(map[circuit.Node]patch)
	fanout, covered := k.Fanout(), make([]bool, len(k.Gates))
	var w window
	for n := circuit.Node(len(k.Gates) - 1); n > 0 && len(d.known) < maxGoals; n-- {
		if k.Gates[n].Op == circuit.Var || covered[n] {
			continue
		}
		w.open(k, fanout, n)
		for _, inner := range w.gates {
			covered[inner] = true
		}
		if w.isMinimal() {
			continue
		}
		if formula := d.derive(w.truth(k), len(w.gates)); formula != nil {
			over := make([]circuit.Node, len(w.leaves))
			for i, l := range w.leaves {
				over[i] = l.node
			}
			patches[n] = patch{formula, over}
		}
	}
	return patches
}
