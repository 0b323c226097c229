// Package simplify makes circuits smaller without changing what they compute,
// at a cost linear in their size. It replaces small parts with short formulas,
// and has the checker prove each pass.
package simplify

import (
	"errors"
	"fmt"
	"slices"

	"bcnc/internal/emit/memo"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/proof"
)

const (
	// smallGates is the size up to which a circuit gets several passes, and
	// each root is tried on its own.
	smallGates = 400

	// maxRootVars is the most variables that a root may mention and still be
	// tabulated, to see if it depends on few enough of them.
	maxRootVars = 14

	// maxGoals bounds the search for formulas to some tens of milliseconds.
	maxGoals = 10000

	// maxWindowGates keeps the work on one window constant.
	maxWindowGates = 64
)

// Cone returns a cone that is proved to have the functions of k, and has no more
// gates. Its leaves keep their sources. The source of a gate is 0, or that of a gate
// of k which it should equal or negate.
// If the proof shows a difference, it panics with an internal error.
func Cone(k *circuit.Cone) *circuit.Cone {
	for _, pass := range rewrite(k) {
		switch err := proof.Equal(pass.result, k, proof.Aids{Twins: pass.twins}); {
		case errors.Is(err, limit.ErrReached):
			return k
		case err != nil:
			panic(fmt.Errorf("%w, in simplifying it", err))
		}
		k = pass.result
	}
	return k
}

// simplified holds the cones of each circuit by their roots. A circuit only grows, so none goes stale.
var simplified memo.Table[circuit.Circuit, string, *circuit.Cone]

// Roots returns Cone(c.Cone(roots...)), and works it out only once, however many
// reports and files show the same feedback. Callers share the result, and must
// not change it.
func Roots(c *circuit.Circuit, roots ...circuit.Lit) *circuit.Cone {
	return simplified.Get(c, fmt.Sprint(roots), func() *circuit.Cone { return Cone(c.Cone(roots...)) })
}

// A pass is one rewriting of a cone.
type pass struct {
	result *circuit.Cone
	twins  []circuit.Node // for each node of the cone before, its node in the result, or 0
}

// rewrite returns passes that make k smaller, each from the result of the last.
func rewrite(k *circuit.Cone) (passes []pass) {
	d := newDeriver()
	take := func(p pass, changed bool) {
		if changed {
			passes, k = append(passes, p), p.result
		}
	}
	for {
		before := k.Size()
		if before <= smallGates {
			take(d.deriveRoots(k), true)
		}
		take(smaller(k, d.patchWindows(k)))
		if k.Size() >= before || k.Size() > smallGates {
			return passes
		}
	}
}

// deriveRoots replaces whole roots, where that makes the circuit smaller. Roots
// that share gates may gain only if all are replaced together.
func (d *deriver) deriveRoots(k *circuit.Cone) pass {
	c, image := build(k, nil)
	roots := image.All(k.Roots)
	best := slices.Clone(roots)
	for i, root := range roots {
		cone := c.Cone(root)
		if cone.Size() < len(cone.Leaves) || len(cone.Leaves) > maxRootVars || len(d.known) >= maxGoals {
			continue
		}
		table := Tabulate(cone)
		if len(table.Vars) > maxVars {
			continue
		}
		if formula := d.derive(table.truth(), cone.Size()); formula != nil {
			roots[i] = formula.Build(c, func(v circuit.Lit) circuit.Lit { return table.Vars[v.Node()-1] })[0]
			trial := slices.Clone(best)
			if trial[i] = roots[i]; c.Cone(trial...).Size() <= c.Cone(best...).Size() {
				best = trial
			}
		}
	}
	if c.Cone(roots...).Size() <= c.Cone(best...).Size() {
		best = roots
	}
	return newPass(k, image, c.Cone(best...))
}

// build copies k, with its patches, into a circuit whose first nodes are the
// variables of k in the order of their sources. It also returns each node there.
func build(k *circuit.Cone, patches map[circuit.Node]patch) (*circuit.Circuit, circuit.Image) {
	c, image := circuit.NewSized(len(k.Gates)+len(k.Gates)/4), make(circuit.Image, len(k.Gates))
	for _, n := range sortedLeaves(k) {
		image[n] = c.NewVar()
	}
	patched := make([]bool, len(k.Gates))
	for n := range patches {
		patched[n] = true
	}
	for n, g := range k.Gates {
		if patched[n] {
			p := patches[circuit.Node(n)]
			image[n] = p.formula.Build(c, func(v circuit.Lit) circuit.Lit { return image[p.over[v.Node()-1]] })[0]
		} else if g.Op >= circuit.And {
			image[n] = c.Apply(g.Op, image.Of(g.A), image.Of(g.B))
		}
	}
	return c, image
}

// smaller applies the patches to k, and reports whether they save gates.
func smaller(k *circuit.Cone, patches map[circuit.Node]patch) (pass, bool) {
	if len(patches) == 0 {
		return pass{}, false
	}
	c, image := build(k, patches)
	p := newPass(k, image, c.Cone(image.All(k.Roots)...))
	return p, p.result.Size() < k.Size()
}

// newPass returns the pass from k to result, a cone of the circuit that build made of k.
// It gives the nodes of result the sources that they have in k.
func newPass(k *circuit.Cone, image circuit.Image, result *circuit.Cone) pass {
	local := make([]circuit.Node, slices.Max(result.Source)+1)
	for n, source := range result.Source {
		local[source] = circuit.Node(n)
	}
	twins := make([]circuit.Node, len(image))
	for n, l := range image {
		if int(l.Node()) < len(local) {
			twins[n] = local[l.Node()]
		}
	}
	clear(result.Source)
	for n, twin := range twins {
		if k.Gates[n].Op == circuit.Var || result.Gates[twin].Op >= circuit.And {
			result.Source[twin] = k.Source[n]
		}
	}
	result.Source[0] = 0
	return pass{result, twins}
}

func sortedLeaves(k *circuit.Cone) []circuit.Node {
	leaves := slices.Clone(k.Leaves)
	slices.SortFunc(leaves, func(a, b circuit.Node) int { return int(k.Source[a]) - int(k.Source[b]) })
	return leaves
}
