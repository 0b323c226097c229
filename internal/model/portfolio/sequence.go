package portfolio

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// This file is directional resolution (Dechter and Rish, 1994) on diagrams. The decisions
// of a choice are quantified away, the last first, each from just the conditions that read
// it. They can then be taken in order without going back, and along a chain of parts that
// takes linear time.

// A Decision sets one variable: an input, or a stand-in for a bit of cost.
type Decision struct {
	Var     circuit.Lit
	Cheaper circuit.Lit // the value to give it if that can be done
	Cost    circuit.Lit // the bit that this value makes 0; for an input without one, False
	StandIn bool

	// Possible is over the earlier decisions. Where it is false, no later ones meet the
	// conditions with the cheaper value. Where it is true, some do, if any value has some.
	Possible circuit.Lit

	// Some value meets all of Meets exactly where Needs holds. Needs is among the Meets of an
	// earlier decision, unless it reads none.
	Meets []circuit.Lit
	Needs circuit.Lit
}

// Decisions returns the decisions of a choice: one for each bit of cost that earlier ones
// leave open, and then one for each other input. order has the variables, topmost first.
func (s *Solver) Decisions(choice Choice, costs, order []circuit.Lit) []Decision {
	decisions, conditions := s.listDecisions(choice, costs), slices.Clone(choice.Conditions)
	level, standIns := map[circuit.Lit]int{}, map[circuit.Lit][]circuit.Lit{}
	for i, v := range order {
		level[v] = i
	}
	turn, cheaper := map[circuit.Lit]int{}, []circuit.Lit{}
	for i, d := range decisions {
		if turn[d.Var], cheaper = i, append(cheaper, d.Cheaper); d.StandIn {
			lowest := slices.MaxFunc(s.Support(d.Cost), func(a, b circuit.Lit) int { return level[a] - level[b] })
			standIns[lowest], conditions = append(standIns[lowest], d.Var), append(conditions, s.c.Iff(d.Var, d.Cost))
		}
	}
	var vars []circuit.Lit
	for _, v := range order {
		vars = append(append(vars, v), standIns[v]...)
	}

	m := bdd.New(s.budget, vars)
	m.Trust(NarrowChain * len(vars))
	built := m.Build(s.Cone(append(cheaper, conditions...)...))
	buckets, passedOn := make([][]bdd.Ref, len(decisions)), make([][]int, len(decisions))
	file := func(f bdd.Ref) (last int) {
		last = -1
		for _, v := range m.Support(f) {
			if i, decided := turn[v]; decided {
				last = max(last, i)
			}
		}
		if last >= 0 {
			buckets[last] = append(buckets[last], f)
		}
		return last
	}
	for k, f := range built[len(decisions):] {
		if i := file(f); i >= 0 {
			decisions[i].Meets = append(decisions[i].Meets, conditions[k])
		}
	}
	possible, needs := make([]bdd.Ref, len(decisions)), make([]bdd.Ref, len(decisions))
	for i, d := range slices.Backward(decisions) {
		all := m.AndAll(buckets[i]...)
		low, high := m.Restrict(all, m.Cube(d.Var.Not())), m.Restrict(all, m.Cube(d.Var))
		possible[i], needs[i] = m.Pin(m.Mux(built[i], high, low)), m.Pin(m.Or(low, high))
		if earlier := file(needs[i]); earlier >= 0 {
			passedOn[earlier] = append(passedOn[earlier], i)
		}
		m.Tidy()
	}
	lits := m.Export(s.c, append(possible, needs...)...)
	for i := range slices.Backward(decisions) {
		d := &decisions[i]
		d.Possible, d.Needs = lits[i], lits[len(decisions)+i]
		for _, later := range passedOn[i] {
			d.Meets = append(d.Meets, decisions[later].Needs)
		}
	}
	return decisions
}

// NarrowChain is the most nodes for each variable in the diagram of a long chain in a good
// order, where a sift costs much and gains nothing.
const NarrowChain = 64

func (s *Solver) listDecisions(choice Choice, costs []circuit.Lit) (decisions []Decision) {
	isInput, taken := Member(choice.Inputs), map[circuit.Lit]bool{}
	for _, j := range choice.Costs {
		open := slices.DeleteFunc(s.Support(costs[j]), func(v circuit.Lit) bool { return !isInput(v) || taken[v] })
		if len(open) == 0 {
			continue
		}
		if cheaper, settles := s.Settles(costs[j], open[0]); len(open) == 1 && settles {
			decisions, taken[open[0]] = append(decisions, Decision{Var: open[0], Cheaper: cheaper, Cost: costs[j]}), true
		} else {
			decisions = append(decisions, Decision{Var: s.c.NewVar(), Cost: costs[j], StandIn: true})
		}
	}
	for _, u := range choice.Inputs {
		if !taken[u] {
			decisions = append(decisions, Decision{Var: u})
		}
	}
	return decisions
}

// Settles reports whether a bit of cost plainly says which value an input should have, and
// returns that value.
func (s *Solver) Settles(cost, input circuit.Lit) (cheaper circuit.Lit, ok bool) {
	cheaper = s.Substitute(circuit.Substitution{input: circuit.False}, cost)[0]
	return cheaper, s.Substitute(circuit.Substitution{input: circuit.True}, cost)[0] == cheaper.Not()
}
