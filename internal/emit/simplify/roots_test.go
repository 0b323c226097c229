package simplify_test

import (
	"testing"

	"bcnc/internal/emit/simplify"
	"bcnc/internal/model/circuit"
)

func TestRootsAreSimplifiedOnce(t *testing.T) {
	c := circuit.New()
	x := c.NewVars(3)
	root := c.Or(c.And(x[0], x[1]), c.And(x[0], x[2]))
	first := simplify.Roots(c, root)
	if first.Size() != 2 || simplify.Roots(c, root) != first {
		t.Errorf("the cone has %d gates, or was not remembered", first.Size())
	}
	if simplify.Roots(c, root.Not()) == first || simplify.Roots(c.Clone(), root) == first {
		t.Error("other roots, or another circuit, share that cone")
	}
}
