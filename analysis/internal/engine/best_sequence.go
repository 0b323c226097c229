package engine

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// chooseInSequence takes the decisions of a choice one by one, so each input may read those
// before it. It also derives, a decision at a time, that the result is allowed and best.
func (k *chooser) chooseInSequence(choice portfolio.Choice) circuit.Substitution {
	roots := k.roots(choice, choice.Costs)
	order := k.arrange(k.Support(append(k.cuthillMcKee(Problem{Inputs: choice.Inputs, Allowed: roots}), roots...)...))
	decisions := k.Decisions(choice, k.Costs, order)

	var proof plant.Derivation
	var best, standIns []circuit.Lit
	values, wires, meaning, shown := circuit.Substitution{}, circuit.Substitution{}, circuit.Substitution{}, map[circuit.Lit]bool{}
	for _, d := range decisions {
		definition := k.c.Iff(d.Cheaper, d.Possible)
		values[d.Var], wires[d.Var] = k.Substitute(values, definition)[0], k.c.NewVar()
		if best = append(best, k.c.And(d.Cost, d.Possible).Not()); d.StandIn {
			meaning[d.Var], standIns = d.Cost, append(standIns, k.c.Iff(d.Var, d.Cost))
		}
		wired := k.Substitute(wires, slices.Concat([]circuit.Lit{definition, d.Needs}, d.Meets)...)
		if !shown[wired[1]] {
			proof.Premises = append(proof.Premises, wired[1])
		}
		for _, fact := range wired[2:] {
			shown[fact] = true
		}
		proof.Wires = append(proof.Wires, plant.Wire{Var: wires[d.Var], Definition: wired[0]})
		proof.Lemmas = append(proof.Lemmas, plant.Lemma{Given: wired[1:2], Then: wired[2:], Unfold: []circuit.Lit{wires[d.Var]}})
	}
	standIns, best = k.Substitute(wires, standIns...), k.Substitute(wires, k.Substitute(meaning, best...)...)
	for i, d := range decisions {
		proof.Lemmas = append(proof.Lemmas, plant.Lemma{Given: standIns, Then: best[i : i+1], Unfold: []circuit.Lit{wires[d.Var]}})
	}
	proof.Conclusions = append(best, k.Substitute(wires, choice.Conditions...)...)
	for _, v := range order {
		k.hints.Order = append(k.hints.Order, v, wires.Of(v))
	}
	k.derivations = append(k.derivations, proof)
	return values
}
