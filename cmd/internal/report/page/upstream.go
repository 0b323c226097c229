package page

import (
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// A tracer follows the wiring of a plant backwards, through its states.
type tracer struct {
	*plant.Plant
	next map[circuit.Lit]circuit.Lit // the rule of each state bit
}

func newTracer(p *plant.Plant) tracer {
	return tracer{p, circuit.Substitution{}.Bind(p.X, p.Next)}
}

// upstream returns the variables that can act on roots, each with the fewest steps
// that the wiring allows for that. Those that roots read have 0.
func (t tracer) upstream(roots ...circuit.Lit) map[circuit.Lit]int {
	steps, seen := make(map[circuit.Lit]int), map[circuit.Node]bool{0: true}
	for step, stack := 0, append([]circuit.Lit{}, roots...); len(stack) > 0; step++ {
		var earlier []circuit.Lit
		for len(stack) > 0 {
			n := stack[len(stack)-1].Node()
			if stack = stack[:len(stack)-1]; seen[n] {
				continue
			}
			seen[n] = true
			if g := t.Circuit.Gate(n); g.Op != circuit.Var {
				stack = append(stack, g.A, g.B)
				continue
			}
			steps[n.Lit()] = step
			if rule, isState := t.next[n.Lit()]; isState {
				earlier = append(earlier, rule)
			}
		}
		stack = earlier
	}
	return steps
}

// nearest returns the fewest steps that upstream gave any of bits, or false.
func nearest(steps map[circuit.Lit]int, bits []circuit.Lit) (fewest int, found bool) {
	for _, bit := range bits {
		if count, ok := steps[bit]; ok && (!found || count < fewest) {
			fewest, found = count, true
		}
	}
	return fewest, found
}
