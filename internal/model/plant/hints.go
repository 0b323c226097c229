package plant

import "bcnc/internal/model/circuit"

// Hints shorten the proof of a feedback. They are no part of its guarantee, and
// the checker proves each before it leans on it.
type Hints struct {
	// Approach[k], for k from 0 to SettleSteps, holds the states of Region from
	// which at most k more steps are needed. It is over X, V and E, and reads E only
	// to tell which outputs are waived.
	Approach []circuit.Lit

	// Startup[k], for k from 0 to StartupSteps, holds the states that are at most k
	// steps from Region.
	Startup []circuit.Lit

	// Countdowns stand for those layers in the parts of the plant where they are many.
	// The layers then speak of the other parts alone, and may be fewer than the steps.
	Countdowns struct{ Approach, Startup []Countdown }

	// Chance stands for layers and countdowns if the plant has chance.
	Chance struct{ Approach, Startup []Stages }

	// WhenPicked stands for Chance.Approach in an asynchronous plant, if each output takes its
	// reference whenever the one state that it reads is picked.
	WhenPicked bool

	// Order lists variables, topmost first, in an order under which the designer's
	// decision diagrams were small.
	Order []circuit.Lit

	// Sequence, if set, is the feedback again, an input at a time. Each Var is an input,
	// and its definition may read the inputs before it.
	Sequence []Wire

	// Cases are conditions by which the controller picks one of several laws. Each claim is
	// proved where the first holds, then where only the second does, and so on.
	Cases []circuit.Lit

	// ChoseApart has an input of each group of many whose parts chose their best moves alone.
	ChoseApart []circuit.Lit

	// Derivations show, step by step, why parts of the feedback work.
	Derivations []Derivation
}

// A Countdown is all layers of one part of a plant, as one function of their number.
type Countdown struct {
	Count []circuit.Lit // new variables for the bits of that number, from the least significant
	Layer circuit.Lit   // over those, and what a single layer reads
	Order []circuit.Lit // as in Hints, for the diagram of Layer
}

// At returns layer k, or the last that Count can name. It adds gates to c.
func (d Countdown) At(c *circuit.Circuit, k int) circuit.Lit {
	bits, beyond := circuit.Substitution{}, k>>len(d.Count) != 0
	for i, bit := range d.Count {
		bits[bit] = circuit.Constant(beyond || k>>i&1 != 0)
	}
	return c.Substitute(bits, d.Layer)[0]
}

// Stages lead one part of a plant to its target with probability 1.
type Stages struct {
	// Sets are ever larger, and no step leaves the first or the last. From each but the
	// first, a step has a chance to enter the one before it. In an asynchronous plant
	// that may take many steps.
	Sets []circuit.Lit

	// Picks, if set, are positions in Async.Moves. Picked in this order, those states take
	// the plant from anywhere into the first set, so no other set is needed.
	Picks []int

	// Given holds literals of references. The stages say nothing of other commands.
	Given []circuit.Lit
}

// A Derivation is part of a feedback as a straight-line program, with a proof of
// what it achieves. Its wires are new variables, so each lemma is a small formula
// however long the program is, as in extended resolution (Tseitin, 1968).
//
// A lemma may be given a premise, what an earlier lemma shows, or that a wire
// equals its value: its definition with all wires written out.
type Derivation struct {
	Wires       []Wire
	Premises    []circuit.Lit // true wherever the feedback may be called
	Lemmas      []Lemma
	Conclusions []circuit.Lit // what the lemmas show of the wires that stand for inputs
}

// A Wire names a function of X, E, V and earlier wires.
type Wire struct{ Var, Definition circuit.Lit }

// A Lemma says that all of Then holds where all of Given does.
type Lemma struct {
	Given, Then []circuit.Lit
	Unfold      []circuit.Lit // the wires whose definitions it needs
	Opaque      []circuit.Lit // gates that it need not look into
}
