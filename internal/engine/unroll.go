package engine

import (
	"slices"

	"bcnc/internal/circuit"
	"bcnc/internal/limit"
	"bcnc/internal/table"
)

// mostUnrolled is the most gates that the copies of a part may have together.
const mostUnrolled = 1 << 18

// An unrolling is a problem with one copy of its circuit for each value of the
// inputs. The copies read only states, and share what the inputs do not reach.
type unrolling struct {
	e       *Engine
	problem Problem
	copies  []Problem
	failing circuit.Lit   // the states at which a vector is missed
	cone    *circuit.Cone // of failing
}

// unrolledCost returns the effort of unrolling t and scanning its states.
func unrolledCost(t *task) int64 {
	m, p := len(t.Inputs), len(t.Goals)
	if m+p > 16 {
		return limit.Unbounded
	}
	gates := (len(t.cone.Gates) + 2<<p) << m
	if gates > mostUnrolled {
		return limit.Unbounded
	}
	return table.Cost(gates/2+1, len(t.cone.Leaves)-m-p)
}

func (e *Engine) unroll(p Problem) *unrolling {
	u := &unrolling{e: e, problem: p}
	cone := e.cone(e.hoistStates(p.driven(), member(p.Inputs))...)
	reached := make([]circuit.Lit, 1<<len(p.Goals))
	for value := range 1 << len(p.Inputs) {
		e.budget.Spend(int64(len(cone.Gates) + 2*len(reached)))
		fixed := circuit.Substitution{}
		for j, input := range p.Inputs {
			fixed[input] = circuit.Constant(value>>j&1 != 0)
		}
		roots := cone.Build(e.c, fixed.Of)
		u.copies = append(u.copies, p.withDriven(roots))

		choices := make([][2]circuit.Lit, len(p.Goals))
		for i := range choices {
			choices[i] = [2]circuit.Lit{roots[i].Not(), roots[i]}
		}
		half := len(choices) / 2
		low := e.products(e.c.AndAll(roots[len(p.Goals):]...), choices[:half])
		for h, high := range e.products(circuit.True, choices[half:]) {
			for l := range low {
				reached[h<<half|l] = e.c.Or(reached[h<<half|l], e.c.And(low[l], high))
			}
		}
	}

	asked := make([][2]circuit.Lit, len(p.Goals))
	for i, g := range p.Goals {
		asked[i] = g.Asked
	}
	for vector, wanted := range e.products(circuit.True, asked) {
		u.failing = e.c.Or(u.failing, e.c.And(wanted, reached[vector].Not()))
	}
	u.failing = e.c.And(u.failing, e.c.AndAll(p.Care...))
	u.cone = e.cone(u.failing)
	return u
}

// products returns base ∧ one choice from each pair, in every way: bit i of the
// index picks from pair i.
func (e *Engine) products(base circuit.Lit, pairs [][2]circuit.Lit) []circuit.Lit {
	products := []circuit.Lit{base}
	for _, pair := range pairs {
		count := len(products)
		for k := range count {
			products = append(products, e.c.And(products[k], pair[1]))
			products[k] = e.c.And(products[k], pair[0])
		}
	}
	return products
}

// selector returns the feedback that takes the first copy to hit the references.
func (u *unrolling) selector() circuit.Substitution {
	c := u.e.c
	values := make([]circuit.Lit, len(u.problem.Inputs))
	for value, at := range slices.Backward(u.copies) {
		hit := c.AndAll(at.Allowed...)
		for _, g := range at.Goals {
			hit = c.And(hit, c.Iff(g.Value, g.Reference))
		}
		for j := range values {
			values[j] = c.Mux(hit, circuit.Constant(value>>j&1 != 0), values[j])
		}
	}
	return circuit.Substitution{}.Bind(u.problem.Inputs, values)
}

// hoistStates regroups each chain of AND or of XOR gates so that its operands
// which read no input are combined first, and need not be copied.
func (e *Engine) hoistStates(roots []circuit.Lit, isInput func(circuit.Lit) bool) []circuit.Lit {
	cone := e.cone(roots...)
	driven, fanout := cone.Reading(isInput), cone.Fanout()

	// A driven gate is held as two halves, still to be joined by its own operation.
	type halves struct{ still, moving circuit.Lit }
	held := make([]halves, len(cone.Gates))
	whole := func(l circuit.Lit) circuit.Lit {
		n := l.Node()
		if op := cone.Gates[n].Op; driven[n] && op != circuit.Var {
			return e.c.Apply(op, held[n].still, held[n].moving).NotIf(l.Negated())
		}
		return cone.Source[n].Lit().NotIf(l.Negated())
	}
	for n, g := range cone.Gates {
		if !driven[n] || g.Op == circuit.Var {
			continue
		}
		neutral := circuit.Constant(g.Op == circuit.And)
		held[n] = halves{neutral, neutral}
		for _, l := range [2]circuit.Lit{g.A, g.B} {
			operand := halves{neutral, neutral}
			switch k := l.Node(); {
			case !driven[k]:
				operand.still = whole(l)
			case cone.Gates[k].Op == g.Op && fanout[k] == 1 && !l.Negated():
				operand = held[k]
			default:
				operand.moving = whole(l)
			}
			held[n] = halves{e.c.Apply(g.Op, held[n].still, operand.still), e.c.Apply(g.Op, held[n].moving, operand.moving)}
		}
	}
	regrouped := make([]circuit.Lit, len(roots))
	for i, root := range cone.Roots {
		regrouped[i] = whole(root)
	}
	return regrouped
}

// cover returns t as a scan over states and inputs.
func (e *Engine) cover(t *task) table.Cover {
	roots := []circuit.Lit{e.c.AndAll(t.Care...), e.c.AndAll(t.Allowed...)}
	for _, g := range t.Goals {
		roots = append(roots, g.Value, g.Asked[0], g.Asked[1])
	}
	cone := e.cone(roots...)
	return table.Cover{Cone: cone, Inputs: t.Inputs, States: slices.DeleteFunc(cone.Support(), member(t.Inputs))}
}
