package proof

import (
	"errors"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file proves that the controller takes a best move. The claim is about the winning
// moves that the feedback states. That they are all the moves which win rests on the search.

// proveBest shows, under the premises of a step, that the controller's move is among the
// stated ones, and that no other of them has a lower cost.
func (k *checker) proveBest(step []circuit.Lit) error {
	p := k.Plant
	if len(p.Prefer) == 0 || k.Weak || p.LeavesNoChoice(k.Promise) {
		return nil
	}
	if !k.readsOnly(k.Moves, p.X, p.E, k.V, p.U) {
		return errors.New("the winning moves read what the controller cannot see")
	}
	if err := k.establish(step, []claim{{"the controller's move is not among the winning moves", nil, k.Moves}}); err != nil {
		return err
	}

	r := &rival{checker: k, inputs: circuit.Substitution{}.Bind(p.U, k.c.NewVars(len(p.U))), ours: p.Costs()}
	r.theirs = k.solver.Substitute(r.inputs, r.ours...)
	var order []circuit.Lit
	for _, v := range k.Hints.Order {
		order = append(order, v, r.inputs.Of(v))
	}
	defer func(arrange func([]circuit.Lit) []circuit.Lit) { k.solver.Arrange = arrange }(k.solver.Arrange)
	k.solver.Arrange = portfolio.Following(order)

	// A cheaper rival first differs in a bit of some one choice, so it is enough that each is best.
	const failure = "a winning move suits the preferences better than the controller's"
	var goals []circuit.Lit
	for _, choice := range k.solver.Independent(p.U, k.Moves, r.ours) {
		if k.solver.Tight(choice, r.ours) {
			goals = append(goals, r.loses(choice, choice.Costs))
		} else if !slices.Contains(k.Hints.ChoseApart, choice.Inputs[0]) {
			goals = append(goals, k.dearOnlyIfForced(choice, r.ours)...)
		} else {
			goals = append(goals, r.losesApart(choice)...)
		}
	}
	return k.establish(step, []claim{{failure, nil, goals}})
}

// dearOnlyIfForced returns that each bit of cost is 1 only where no move that agrees on the
// earlier bits makes it 0.
func (k *checker) dearOnlyIfForced(choice portfolio.Choice, costs []circuit.Lit) (goals []circuit.Lit) {
	roots, meaning := slices.Clone(choice.Conditions), circuit.Substitution{}
	for _, j := range choice.Costs {
		roots = append(roots, costs[j])
	}
	for _, d := range k.solver.Decisions(choice, costs, k.solver.Arrange(k.solver.Support(roots...))) {
		if goals = append(goals, k.c.And(d.Cost, d.Possible).Not()); d.StandIn {
			meaning[d.Var] = d.Cost
		}
	}
	return k.solver.Substitute(meaning, goals...)
}

// A rival is any other input, on variables of its own.
type rival struct {
	*checker
	inputs       circuit.Substitution
	ours, theirs []circuit.Lit // the bits of both costs, the most significant first
}

// loses returns that the rival breaks a condition of choice, or else is not cheaper. Only
// a first difference in one of the decisive bits counts.
func (r *rival) loses(choice portfolio.Choice, decisive []int) circuit.Lit {
	cheaper := circuit.False
	for _, j := range slices.Backward(choice.Costs) {
		cheaper = r.c.And(cheaper, r.c.Iff(r.ours[j], r.theirs[j]))
		if _, counts := slices.BinarySearch(decisive, j); counts {
			cheaper = r.c.Or(cheaper, r.c.And(r.ours[j], r.theirs[j].Not()))
		}
	}
	return r.c.And(r.c.AndAll(r.solver.Substitute(r.inputs, choice.Conditions...)...), cheaper).Not()
}

// losesApart returns smaller goals that imply loses. A cheaper rival first differs in some
// bit. For the bits of one part, its goal leaves out the conditions and bits of the others.
func (r *rival) losesApart(choice portfolio.Choice) (goals []circuit.Lit) {
	star, covered := r.solver.Star(choice, r.ours), map[int]bool{}
	for _, part := range star.Parts {
		own := part.Costs
		for _, j := range own {
			covered[j] = true
		}
		part.Costs = slices.Sorted(slices.Values(slices.Concat(own, star.HubCosts)))
		goals = append(goals, r.loses(part, own))
	}
	return append(goals, r.loses(choice, slices.DeleteFunc(slices.Clone(choice.Costs), func(j int) bool { return covered[j] })))
}
