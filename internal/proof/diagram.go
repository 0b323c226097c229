package proof

import (
	"errors"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file proves claims about a controller that was read off a large decision diagram.
// Written out, such a controller is too large for SAT, and swells every diagram that it
// is put into. So the inputs stay variables while a goal is built, and are then replaced
// one at a time, the last of Hints.Sequence first.

// sequenced reports whether Hints.Sequence defines each input once, from variables that
// are no later input, and is the feedback when it is written out.
func (k *checker) sequenced() bool {
	if len(k.Hints.Sequence) == 0 || len(k.Hints.Sequence) != len(k.Plant.U) {
		return false
	}
	values, isInput, ok := circuit.Substitution{}, portfolio.Member(k.Plant.U), true
	for _, w := range k.Hints.Sequence {
		if _, twice := values[w.Var]; twice || !isInput(w.Var) {
			return false
		}
		values[w.Var] = k.solver.Cone(w.Definition).Build(k.c, func(leaf circuit.Lit) circuit.Lit {
			_, earlier := values[leaf]
			ok = ok && earlier == isInput(leaf)
			return values.Of(leaf)
		})[0]
	}
	return ok && slices.Equal(values.All(k.Plant.U), k.K)
}

// A diagram holds functions of one step. Each need only be right within the premises.
type diagram struct {
	*checker
	*bdd.Manager
	given bdd.Ref
	held  map[circuit.Lit]bdd.Ref // the inputs that read only references, which go straight into the rules
}

// establishInSequence is establish for a feedback that is sequenced.
func (k *checker) establishInSequence(given []circuit.Lit, claims []claim) error {
	roots := slices.Concat(given, k.Plant.U)
	for _, w := range k.Hints.Sequence {
		roots = append(roots, w.Definition)
	}
	// The inputs serve all claims together, so that is how they are quickest to prove.
	var joint claim
	for _, c := range claims {
		joint.goals = append(joint.goals, k.c.Implies(k.c.AndAll(c.when...), k.c.AndAll(c.goals...)))
	}
	d := &diagram{checker: k, Manager: k.solver.NewManager(k.solver.Cone(append(roots, joint.goals...)...))}
	d.Trust(bdd.Tuned)
	d.held = map[circuit.Lit]bdd.Ref{}
	isReference := portfolio.Member(k.V)
	for _, w := range k.Hints.Sequence {
		if cone := k.solver.Cone(w.Definition); !slices.ContainsFunc(cone.Support(), func(v circuit.Lit) bool { return !isReference(v) }) {
			d.held[w.Var] = d.Build(cone)[0]
		}
	}
	d.given = d.Build(k.solver.Cone(k.c.AndAll(given...)))[0]
	if d.holds(k.c.AndAll(joint.goals...)) {
		k.budget.Answered(portfolio.Diagrams)
		return nil
	}
	last := len(claims) - 1
	for i, goal := range joint.goals[:last] {
		if !d.holds(goal) {
			return errors.New(claims[i].failure)
		}
	}
	return errors.New(claims[last].failure)
}

// holds reports whether the feedback makes goal true wherever the premises are.
func (d *diagram) holds(goal circuit.Lit) bool {
	f := d.stepped(goal)
	for _, w := range slices.Backward(d.Hints.Sequence) {
		if _, held := d.held[w.Var]; !held {
			f = d.replace(f, w)
		}
	}
	return d.Disjoint(d.given, f.Not())
}

// stepped builds f over the plant's rules, each simplified outside the premises.
func (d *diagram) stepped(f circuit.Lit) bdd.Ref {
	isRule := map[circuit.Node]bool{}
	for _, rule := range d.Plant.Next {
		isRule[rule.Node()] = !rule.IsConstant()
	}
	above := d.c.ConeAbove(func(n circuit.Node) bool { return isRule[n] }, f)
	leaves, mark := above.Support(), d.Mark()
	defer d.Release(mark)
	rules := d.BuildOver(d.solver.Cone(leaves...), d.leaf)
	d.Release(mark)
	d.Simplify(rules, d.given)
	value := make(map[circuit.Lit]bdd.Ref, len(leaves))
	for i, rule := range rules {
		value[leaves[i]] = d.Pin(rule)
	}
	return d.BuildOver(above, func(leaf circuit.Lit) bdd.Ref { return value[leaf] })[0]
}

// leaf returns a variable, or its value if it is a held input.
func (d *diagram) leaf(v circuit.Lit) bdd.Ref {
	if value, held := d.held[v]; held {
		return value
	}
	return d.Var(v)
}

// replace returns f with an input replaced by its definition.
func (d *diagram) replace(f bdd.Ref, w plant.Wire) bdd.Ref {
	defer d.Release(d.Mark())
	definition := d.BuildOver(d.solver.Cone(w.Definition), d.leaf, f)[0]
	return d.Replace(f, w.Var, definition)
}
