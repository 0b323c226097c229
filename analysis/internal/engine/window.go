package engine

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// This file finds layers for peeling: small windows of the circuit, next to the
// inputs, that a decision diagram proves to be onto.

// The bounds on the search for one layer. They let a window hold a stage of an adder
// or a crossbar, and keep the cost of a plant without layers linear.
const (
	narrowGates = 48
	wideGates   = 2048
	wideInputs  = 256

	// A wide window is given up after so many failed proofs, or failed simulations.
	windowProofs, windowDoubts = 4, 16
	// Wide windows that fail may cover the problem so many times. A layer pays for one more.
	failedCovers = 8
	// The inputs of a failed window with more than so many are not tried again.
	likeWindows = 8
	// The proof of a window may take so much effort for each gate.
	windowSetup, windowPerGate = 1 << 13, 64
	// windowTrials is how many values of the sides are simulated: all false, all true, then random.
	windowTrials = 6
)

// A window is a candidate layer: some inputs, and the gates nearest to them.
type window struct {
	*peeling
	wide    bool
	inputs  []circuit.Node
	nodes   []circuit.Node // inputs and gates, operands first
	pending []circuit.Node // gates that read the window, the shallowest last
	outputs int            // the nodes that something outside reads
}

// peelWindow looks for a layer that starts at the input u. A narrow window has
// u as its only input, and may have sides that read other inputs. A wide one
// takes in every input that it meets.
func (k *peeling) peelWindow(u circuit.Node) {
	for _, wide := range []bool{false, true} {
		if wide && k.credit < 0 {
			return
		}
		w := &window{peeling: k, wide: wide}
		found, ok := w.grow(u)
		k.e.budget.Spend(4 * int64(len(w.nodes)))
		for _, n := range w.nodes {
			k.inWindow[n] = 0
		}
		if ok {
			k.credit += wideGates
			k.strip(found)
			return
		}
		if wide {
			k.credit -= len(w.nodes) + len(w.pending)
		}
		if len(w.inputs) > likeWindows {
			for _, other := range w.inputs {
				k.isSeed[other] = false // it would grow much the same window
			}
		}
	}
}

// grow adds gates, the shallowest first, so that no side can read the window.
func (w *window) grow(u circuit.Node) (layer, bool) {
	most, proofs, doubts := narrowGates, 1, windowDoubts
	if w.wide {
		most, proofs = wideGates, windowProofs
	}
	for fits := w.add(u, most); fits && len(w.pending) > 0 && proofs > 0; {
		next := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		if w.inWindow[next] != 0 {
			continue
		}
		fits = w.add(next, most)
		if !fits || w.outputs > len(w.inputs) || w.wide && len(w.inputs) == 1 || slices.ContainsFunc(w.inputs, w.isOutput) {
			continue
		}
		if w.plausible() {
			proofs--
			if candidate := w.extract(); candidate.prove(w.e) {
				return candidate.layer, true
			}
		} else if doubts--; !w.wide || doubts == 0 {
			break // what u alone cannot steer here, it cannot steer further on
		}
	}
	return layer{}, false
}

// isOutput reports whether something outside the window reads n. For a node in
// the window, inWindow is one more than the number of such readers.
func (w *window) isOutput(n circuit.Node) bool { return w.inWindow[n] > 1 }

// add takes n in, and in a wide window all that it reads of the inputs. It
// reports whether the window is still within its bounds.
func (w *window) add(n circuit.Node, room int) bool {
	if room <= len(w.nodes) || len(w.inputs) > wideInputs || w.live[n] > wideGates {
		return false
	}
	if w.free[n] {
		w.inputs = append(w.inputs, n)
	} else {
		for _, operand := range w.operands(n) {
			if w.wide && w.driven[operand] && w.inWindow[operand] == 0 && !w.add(operand, room-1) {
				return false
			}
			if w.inWindow[operand] != 0 {
				if w.inWindow[operand]--; !w.isOutput(operand) {
					w.outputs--
				}
			}
		}
	}
	w.nodes, w.inWindow[n] = append(w.nodes, n), w.live[n]+1
	w.outputs++
	for _, reader := range w.readers[n] {
		if w.isGate(reader) {
			at, there := slices.BinarySearchFunc(w.pending, reader, func(a, b circuit.Node) int {
				return cmp.Or(cmp.Compare(w.depth[b], w.depth[a]), cmp.Compare(b, a))
			})
			if !there {
				w.pending = slices.Insert(w.pending, at, reader)
			}
		}
	}
	return true
}

// plausible reports whether, for a few values of the sides, random inputs give
// each output both values.
func (w *window) plausible() bool {
	if w.words == nil {
		w.words = w.cone.NewWords()
	}
	random := rand.NewPCG(7, 8)
	for trial := range uint64(windowTrials) {
		w.e.budget.Spend(int64(len(w.nodes)))
		for _, n := range w.nodes {
			if w.free[n] {
				w.words[n] = random.Uint64()
				continue
			}
			for _, operand := range w.operands(n) {
				if w.inWindow[operand] != 0 {
					continue
				}
				if w.words[operand] = -trial; trial > 1 {
					w.words[operand] = -(random.Uint64() & 1)
				}
			}
		}
		for _, n := range w.nodes {
			if g := w.cone.Gates[n]; !w.free[n] {
				w.words[n] = w.words.Apply(g)
			}
			if w.isOutput(n) && w.words[n]+1 <= 1 {
				return false
			}
		}
	}
	return true
}

// A candidate is a window copied into a circuit of its own, with a variable
// for each side.
type candidate struct {
	layer
	c        *circuit.Circuit
	problem  Problem
	sideVars []circuit.Lit
}

func (w *window) extract() *candidate {
	w.e.budget.Spend(8 * int64(len(w.nodes)))
	k := &candidate{c: circuit.New(), layer: layer{inputs: slices.Clone(w.inputs)}}
	image := make(map[circuit.Node]circuit.Lit, 2*len(w.nodes))
	of := func(l circuit.Lit) circuit.Lit {
		if _, known := image[l.Node()]; !known {
			image[l.Node()] = k.c.NewVar()
			k.sides, k.sideVars = append(k.sides, l.Node()), append(k.sideVars, image[l.Node()])
		}
		return image[l.Node()].NotIf(l.Negated())
	}
	for _, n := range w.nodes {
		if g := w.cone.Gates[n]; w.free[n] {
			image[n] = k.c.NewVar()
			k.problem.Inputs = append(k.problem.Inputs, image[n])
		} else {
			image[n] = k.c.Apply(g.Op, of(g.A), of(g.B))
		}
		if w.isOutput(n) {
			k.outputs = append(k.outputs, n)
			k.problem.Goals = append(k.problem.Goals, Goal{Value: image[n], Reference: k.c.NewVar(), Asked: Always})
		}
	}
	return k
}

// prove reports whether the window is a layer, and if so gives it its inverse.
func (k *candidate) prove(e *Engine) bool {
	e.budget.Try(windowSetup+windowPerGate*int64(k.c.Len()), func() {
		cone := k.c.Cone(k.problem.roots()...)
		d := newDiagram(bdd.New(e.budget, cone.Support()), k.problem, cone)
		if d.reach != bdd.True {
			return
		}
		k.inverse = func(outputs, sides []circuit.Lit) []circuit.Lit {
			feedback := d.feedback(k.c, e.budget)
			outer := circuit.Substitution{}.Bind(k.problem.References(), outputs).Bind(k.sideVars, sides)
			return k.c.Cone(feedback.All(k.problem.Inputs)...).Build(e.c, outer.Of)
		}
	})
	return k.inverse != nil
}
