package game

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file steps an asynchronous plant by a transition for each state. One step composed
// over the pick would be as large as all their results together, for each node of a set.
// Fixed points go by saturation (Ciardo, Lüttgen and Siminiceanu, 2001): a transition is
// only tried once those lower in the order have nothing to add, which keeps the sets small.

// Async says that a step moves one state, and with it the memory.
type Async struct {
	Moves  [][]circuit.Lit      // the bits of each state that can be picked; all other states are memory
	Picked []circuit.Lit        // for each of them, the condition on Game.Random under which it is
	Rules  circuit.Substitution // the value that a state takes when it moves

	// Stepwise keeps the layers of an attractor one step apart, which takes longer.
	Stepwise bool
}

// AsyncOf returns how p is updated, or nil if all its states move at once. It adds gates.
func AsyncOf(p *plant.Plant) *Async {
	if p.Async == nil {
		return nil
	}
	async := &Async{Rules: circuit.Substitution{}.Bind(p.X, p.Rules())}
	for k, x := range p.Async.Moves {
		async.Moves, async.Picked = append(async.Moves, plant.Bits(x, p.X)), append(async.Picked, p.Picked(k))
	}
	return async
}

// A transition is the step in which one state is picked.
type transition struct {
	picked circuit.Lit
	states []circuit.Lit // those that move
	rules  *bdd.Composer

	reads      []circuit.Lit
	controlled bool // it reads an input
	signalled  bool // it reads an external or a disturbance
	neighbours []*transition
}

func (a *Arena) saturates() bool { return a.Async != nil && !a.Async.Stepwise && !a.Enumerate }

// buildTransitions does so on its first call. Only pinned sets and those in keep outlive it.
func (a *Arena) buildTransitions(keep ...bdd.Ref) {
	if a.Tidy(keep...); a.transitions != nil {
		return
	}
	states := slices.DeleteFunc(slices.Clone(a.Vars), func(v circuit.Lit) bool { _, isState := a.Rules[v]; return !isState })
	defer a.Release(a.Mark())
	rules := make(map[circuit.Lit]bdd.Ref, len(states))
	for i, rule := range a.Build(a.Circuit.Cone(a.Async.Rules.All(states)...), keep...) {
		rules[states[i]] = rule
	}
	movable := slices.Concat(a.Async.Moves...)
	memory := slices.DeleteFunc(states, func(x circuit.Lit) bool { return slices.Contains(movable, x) })

	// The picks of states that the game does not hold are all one transition.
	var transitions []*transition
	elsewhere := circuit.False
	for k, bits := range a.Async.Moves {
		own := slices.DeleteFunc(slices.Clone(bits), func(x circuit.Lit) bool { _, held := rules[x]; return !held })
		if len(own) == 0 {
			elsewhere = a.Circuit.Or(elsewhere, a.Async.Picked[k])
		} else {
			transitions = append(transitions, a.newTransition(a.Async.Picked[k], append(own, memory...), rules))
		}
	}
	if elsewhere != circuit.False {
		transitions = append(transitions, a.newTransition(elsewhere, memory, rules))
	}

	movers := map[circuit.Lit][]*transition{}
	for _, t := range transitions {
		for _, x := range t.states {
			movers[x] = append(movers[x], t)
		}
	}
	for _, t := range transitions {
		for _, x := range slices.Concat(t.states, t.reads) {
			for _, other := range movers[x] {
				t.neighbours, other.neighbours = append(t.neighbours, other), append(other.neighbours, t)
			}
		}
	}
	a.transitions = transitions
}

func (a *Arena) newTransition(picked circuit.Lit, states []circuit.Lit, rules map[circuit.Lit]bdd.Ref) *transition {
	t := &transition{picked: picked, states: states, rules: a.NewComposer()}
	for _, x := range states {
		t.rules.Set(x, rules[x])
		t.reads = append(t.reads, a.Support(rules[x])...)
	}
	for _, v := range t.reads {
		t.controlled = t.controlled || slices.Contains(a.Inputs, v)
		t.signalled = t.signalled || slices.Contains(a.Externals, v) || slices.Contains(a.Disturbances, v)
	}
	return t
}

// after returns the choices with which a transition leads into set.
func (a *Arena) after(t *transition, set bdd.Ref) bdd.Ref {
	if len(t.states) != 1 {
		return t.rules.Apply(set)
	}
	rule, _ := t.rules.Image(t.states[0])
	return a.Replace(set, t.states[0], rule)
}

// afterSome returns the choices with which some transition leads into set.
func (a *Arena) afterSome(set bdd.Ref, keep []bdd.Ref) bdd.Ref {
	keep = append(slices.Clip(keep), set)
	a.buildTransitions(keep...)
	some := bdd.False
	for _, t := range a.transitions {
		some = a.Or(some, a.after(t, set))
		a.Tidy(append(keep, some)...)
	}
	return some
}

// aheadByPick is Ahead. Only a witness needs to know which pick leads where.
func (a *Arena) aheadByPick(set bdd.Ref, keep []bdd.Ref) bdd.Ref {
	keep = append(slices.Clip(keep), set)
	a.buildTransitions(keep...)
	defer a.Release(a.Mark())
	ahead := bdd.False
	for _, t := range a.transitions {
		picked := a.Build(a.Circuit.Cone(t.picked), append(keep, ahead)...)[0]
		ahead = a.Mux(picked, a.after(t, set), ahead)
	}
	return ahead
}

// growByTransitions adds to set the states of within from which chance can lead into it,
// by transitions that no input bears on.
func (a *Arena) growByTransitions(duty Duty, set, within bdd.Ref) bdd.Ref {
	defer a.Release(a.Mark())
	within = a.Pin(a.And(within, a.answerable(duty, bdd.True)))
	return a.saturate(set, func(t *transition, set bdd.Ref) bdd.Ref {
		if t.controlled {
			return set
		}
		into := a.after(t, set)
		if t.signalled {
			into = a.answerable(Duty(bdd.True), a.Perhaps(into))
		}
		return a.Or(set, a.And(within, into))
	})
}

// shrinkByTransitions takes from set the states that lose to one transition, even if the
// controller knew of it. It may stop once a state of needed is gone.
func (a *Arena) shrinkByTransitions(duty Duty, set, needed bdd.Ref) bdd.Ref {
	// Where the assumptions leave the world no move, as under a command that cannot be
	// held, no state is lost.
	defer a.Release(a.Mark())
	excused := a.Pin(a.answerable(Duty(bdd.False), bdd.False))
	return a.saturate(set, func(t *transition, set bdd.Ref) bdd.Ref {
		switch {
		case !a.Subset(needed, set):
			return set
		case t.controlled || t.signalled:
			return a.And(set, a.answerable(duty, a.Surely(a.after(t, set))))
		}
		return a.And(set, a.Or(excused, a.after(t, set)))
	})
}

// saturate applies step to set until no transition changes it. Transitions that are no
// neighbours commute, so a change by one is seldom news to the other and is not passed on.
// The caller must therefore confirm the fixed point by a whole step.
func (a *Arena) saturate(set bdd.Ref, step func(*transition, bdd.Ref) bdd.Ref) bdd.Ref {
	a.buildTransitions(set)
	a.budget.Answered("saturation")
	due := make(map[*transition]bool, len(a.transitions))
	for _, t := range a.transitions {
		due[t] = true
	}
	var order []circuit.Lit
	queue := slices.DeleteFunc(slices.Clone(a.transitions), func(t *transition) bool { return len(t.states) == 0 })
	for {
		if !slices.Equal(order, a.Order()) {
			order = a.Order()
			level := make(map[circuit.Lit]int, len(order))
			for i, v := range order {
				level[v] = i
			}
			slices.SortStableFunc(queue, func(s, t *transition) int { return level[t.states[0]] - level[s.states[0]] })
		}
		first := slices.IndexFunc(queue, func(t *transition) bool { return due[t] })
		if first < 0 {
			return set
		}
		t := queue[first]
		a.Tidy(set)
		next := step(t, set)
		if due[t] = false; next != set {
			for _, other := range t.neighbours {
				due[other] = true
			}
		}
		set = next
	}
}
