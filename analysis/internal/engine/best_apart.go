package engine

import (
	"maps"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file finds the best move of many like parts in linear time, if no part needs to
// give way to another.
//
// Each part chooses as though it were alone. A hub takes its dearer value exactly where
// some part cannot do without it. Leaving conditions out can only lower a cost, so if
// these choices together meet every condition, no move is better.

// A hub is an input of many parts.
type hub struct {
	input   circuit.Lit
	cost    int         // the first bit of cost that settles it; past the last if none does
	cheaper circuit.Lit // the value that makes that bit 0
	needs   []circuit.Lit
}

// chooseApart returns nil if the parts cannot all have their way.
func (k *chooser) chooseApart(star portfolio.Star) circuit.Substitution {
	hubs, ok := k.hubsOf(star)
	if !ok || len(star.Parts) < 2 {
		return nil
	}
	feedback := circuit.Substitution{}
	for _, part := range star.Parts {
		own := k.choosePart(part, hubs)
		if own == nil {
			return nil
		}
		maps.Copy(feedback, own)
	}
	values := circuit.Substitution{}
	for _, h := range hubs {
		h.needs, h.cheaper = k.Substitute(values, h.needs...), k.Substitute(values, h.cheaper)[0]
		values[h.input] = k.c.Xor(h.cheaper, k.c.OrAll(h.needs...))
	}
	inputs := slices.Sorted(maps.Keys(feedback))
	maps.Copy(feedback.Bind(inputs, k.Substitute(values, feedback.All(inputs)...)), values)

	ties := k.Substitute(feedback, star.Ties...)
	if _, broken := k.Satisfy(k.c.And(k.c.AndAll(k.care(ties)...), k.c.AndAll(ties...).Not())); broken {
		return nil
	}
	for _, h := range hubs {
		k.derivations = append(k.derivations, k.derivationOf(h))
	}
	return feedback
}

// derivationOf tells the checker that a hub serves each part that needs it, so that the
// proof for one part need not look at the needs of all.
func (k *chooser) derivationOf(h *hub) plant.Derivation {
	wire, needed := k.c.NewVar(), k.c.OrAll(h.needs...)
	facts := []circuit.Lit{k.c.Implies(wire, needed)}
	for _, need := range h.needs {
		facts = append(facts, k.c.Implies(need, wire))
	}
	return plant.Derivation{
		Wires: []plant.Wire{{Var: wire, Definition: needed}}, Conclusions: facts,
		Lemmas: []plant.Lemma{{Then: facts, Unfold: []circuit.Lit{wire}, Opaque: h.needs}},
	}
}

// hubsOf returns the hubs in the order in which the costs settle them. It reports whether
// each cost on hubs alone is that simple: that one of them should have some value.
func (k *chooser) hubsOf(star portfolio.Star) (hubs []*hub, ok bool) {
	open := slices.Clone(star.Hubs)
	for _, j := range star.HubCosts {
		read := slices.DeleteFunc(slices.Clone(open), func(u circuit.Lit) bool { return !slices.Contains(k.Support(k.Costs[j]), u) })
		if len(read) == 0 {
			continue
		}
		cheaper, settles := k.Settles(k.Costs[j], read[0])
		if len(read) > 1 || !settles {
			return nil, false
		}
		hubs, open = append(hubs, &hub{input: read[0], cost: j, cheaper: cheaper}), slices.DeleteFunc(open, portfolio.Member(read))
	}
	for _, u := range open {
		hubs = append(hubs, &hub{input: u, cost: len(k.Costs), cheaper: circuit.False})
	}
	return hubs, true
}

// choosePart returns the best inputs of a part as functions that may read the hubs, and
// tells each hub where the part needs its dearer value. It returns nil if the part might
// suffer from that value when another part needs it.
func (k *chooser) choosePart(part portfolio.Choice, hubs []*hub) circuit.Substitution {
	own, isRead := part.Inputs, portfolio.Member(k.Support(k.roots(part, part.Costs)...))
	hubs = slices.DeleteFunc(slices.Clone(hubs), func(h *hub) bool { return !isRead(h.input) })
	costs := slices.Clone(part.Costs)
	for _, h := range hubs {
		if part.Inputs = append(slices.Clip(part.Inputs), h.input); h.cost < len(k.Costs) {
			costs = append(costs, h.cost)
		}
	}
	slices.Sort(costs)

	m := k.newMoves(part, costs)
	settle := func(h *hub, dear bdd.Ref) (harmless bool) {
		cheap, other := m.AndExists(m.remaining, dear.Not(), m.open), m.AndExists(m.remaining, dear, m.open)
		need := m.between(m.And(m.care, m.And(other, cheap.Not())), m.And(m.care, cheap))
		h.needs = append(h.needs, m.Export(k.c, need)[0])
		m.open = m.Pin(m.Exists(m.open, m.Var(h.input)))
		return m.Disjoint(m.And(m.care, cheap), other.Not())
	}
	for i, j := range costs {
		if len(hubs) == 0 || hubs[0].cost != j {
			m.lower(m.costs[i])
		} else if settle(hubs[0], m.costs[i]) {
			hubs = hubs[1:]
		} else {
			return nil
		}
	}
	for _, h := range hubs {
		if !settle(h, m.Var(h.input)) {
			return nil
		}
	}
	m.inputs = own
	return m.inputsFor()
}
