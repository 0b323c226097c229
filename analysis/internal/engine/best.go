package engine

import (
	"maps"
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// This file chooses, among the inputs that meet some conditions, those of least cost. The
// cost is a list of bits, the most significant first, so the choice is lexicographic: each
// bit in turn is made 0 wherever some remaining input allows. That takes one quantification
// for each bit, and never runs over the values of the inputs or of the cost.

// A Ranking is a problem without goals that has a solution, with a cost.
type Ranking struct {
	Inputs  []circuit.Lit
	Allowed []circuit.Lit
	Costs   []circuit.Lit
	Care    []circuit.Lit // a conjunction; the choice may be any outside it
	Order   []circuit.Lit // an order of variables in which Allowed has small diagrams
}

// Best returns a circuit for each input that matters, with an Order and ChoseApart for its proof.
func (e *Engine) Best(r Ranking) (feedback circuit.Substitution, hints plant.Hints) {
	k := &chooser{Engine: e, Ranking: r, arrange: portfolio.Following(r.Order), careOf: map[circuit.Lit][]condition{}}
	for _, f := range r.Care {
		if reads := e.Support(f); len(reads) > 0 {
			k.careOf[reads[0]] = append(k.careOf[reads[0]], condition{f, reads})
		}
	}
	feedback = circuit.Substitution{}
	for _, choice := range e.Independent(r.Inputs, r.Allowed, r.Costs) {
		maps.Copy(feedback, k.choose(choice))
	}
	return feedback, k.hints
}

type chooser struct {
	*Engine
	Ranking
	arrange func([]circuit.Lit) []circuit.Lit
	careOf  map[circuit.Lit][]condition // each factor of Care, under the first variable that it reads
	hints   plant.Hints
}

type condition struct {
	holds circuit.Lit
	reads []circuit.Lit
}

func (k *chooser) choose(choice portfolio.Choice) circuit.Substitution {
	if len(choice.Costs) == 0 {
		return k.Solve(Problem{Inputs: choice.Inputs, Allowed: choice.Conditions, Care: k.SetOf(k.care(choice.Conditions))}).Feedback()
	}
	if k.Tight(choice, k.Costs) {
		k.budget.Answered("best moves, in one diagram")
		m := k.newMoves(choice, choice.Costs)
		for _, bit := range m.costs {
			m.lower(bit)
		}
		if len(choice.Inputs) > portfolio.Narrow {
			k.hints.Order = append(k.hints.Order, m.Order()...)
		}
		return m.inputsFor()
	}
	if feedback := k.chooseApart(k.Star(choice, k.Costs)); feedback != nil {
		k.budget.Answered("best moves, part by part")
		k.hints.ChoseApart = append(k.hints.ChoseApart, choice.Inputs[0])
		return feedback
	}
	k.budget.Answered("best moves, in sequence")
	return k.chooseInSequence(choice)
}

// roots returns the conditions of a choice, and then some bits of cost.
func (k *chooser) roots(choice portfolio.Choice, costs []int) []circuit.Lit {
	roots := slices.Clone(choice.Conditions)
	for _, j := range costs {
		roots = append(roots, k.Costs[j])
	}
	return roots
}

// care returns the factors of Care that read only what roots do.
func (k *chooser) care(roots []circuit.Lit) (care []circuit.Lit) {
	reads := k.Support(roots...)
	isRead := portfolio.Member(reads)
	for _, v := range reads {
		for _, c := range k.careOf[v] {
			if !slices.ContainsFunc(c.reads, func(v circuit.Lit) bool { return !isRead(v) }) {
				care = append(care, c.holds)
			}
		}
	}
	return care
}

// moves are the inputs that remain for a choice, as one diagram.
type moves struct {
	*diagram
	engine    *Engine
	remaining bdd.Ref
	open      bdd.Ref // the cube of the inputs that are being chosen
	costs     []bdd.Ref
}

// newMoves builds the conditions of a choice, and some bits of cost.
func (k *chooser) newMoves(choice portfolio.Choice, costs []int) *moves {
	roots := k.roots(choice, costs)
	cone := k.Cone(append(roots, k.care(roots)...)...)
	manager := bdd.New(k.budget, k.arrange(cone.Support()))
	built := manager.Build(cone)
	m := &moves{diagram: &diagram{Manager: manager, inputs: choice.Inputs}, engine: k.Engine, costs: built[len(choice.Conditions):len(roots)]}
	m.care, m.open = m.Pin(m.AndAll(built[len(roots):]...)), m.Pin(m.Cube(choice.Inputs...))
	m.remaining = m.AndAll(built[:len(choice.Conditions)]...)
	m.TrustOwn()
	return m
}

// lower makes a bit of cost 0 wherever a remaining move does.
func (m *moves) lower(bit bdd.Ref) {
	possible := m.AndExists(m.remaining, bit.Not(), m.open)
	m.remaining = m.And(m.remaining, m.And(bit, possible).Not())
	m.Tidy(m.remaining)
}

// inputsFor returns one of the remaining moves, wherever there is any.
func (m *moves) inputsFor() circuit.Substitution {
	m.conditions, m.reach = []bdd.Ref{m.Pin(m.remaining)}, m.Pin(m.Exists(m.remaining, m.Cube(m.inputs...)))
	return m.feedback(m.engine.c, m.engine.budget)
}
