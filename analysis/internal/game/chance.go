package game

import "bcnc/internal/model/bdd"

// This file is what chance changes in the way to a target: one quantifier. A step must
// stay in the winning set for every random value, and come closer for some. A finite
// plant that always has such a chance takes it in the end, with probability 1 (de Alfaro,
// Henzinger and Kupferman, 1998).

// Staying adds to a duty that no step leaves a pinned set, and pins it. Without chance it
// adds nothing, as a step that surely comes closer to a target cannot leave the layers.
func (a *Arena) Staying(duty Duty, within bdd.Ref) Duty {
	if len(a.Random) == 0 {
		return duty
	}
	return Duty(a.Pin(a.Moves(duty, within)))
}

// Perhaps returns the choices under which f holds for some assumed random value, whatever
// the other disturbances are. Without chance, that is Surely.
func (a *Arena) Perhaps(f bdd.Ref) bdd.Ref {
	if len(a.Random) == 0 {
		return a.Surely(f)
	}
	return a.AndExists(a.counted, a.AndExists(a.assumed, f, a.random).Not(), a.disturbances).Not()
}

// Closer returns the moves that keep the duty and have a chance to lead into target.
// Without chance, that is Moves.
func (a *Arena) Closer(duty Duty, target bdd.Ref, keep ...bdd.Ref) bdd.Ref {
	return a.And(bdd.Ref(duty), a.perhapsAhead(target, keep))
}

func (a *Arena) perhapsAhead(target bdd.Ref, keep []bdd.Ref) bdd.Ref {
	if a.Async != nil {
		return a.Perhaps(a.afterSome(target, keep))
	}
	return a.Perhaps(a.Ahead(target, keep...))
}

// approach returns the layer after set, in an attractor that stays in within.
func (a *Arena) approach(duty Duty, set, within bdd.Ref) bdd.Ref {
	if a.Enumerate {
		return a.Or(set, a.And(within, a.forceByEnumeration(duty, set, a.Random)))
	}
	if len(a.Random) == 0 && a.Async == nil {
		return a.Or(set, a.And(within, a.Force(duty, set)))
	}
	if a.saturates() {
		if larger := a.growByTransitions(duty, set, within); larger != set {
			return larger
		}
	}
	return a.Or(set, a.And(within, a.answerable(duty, a.perhapsAhead(set, nil))))
}

// descending returns the moves for the layer after the given one. Where saturation has
// made that layer of many steps, those that do not end it need no help from the inputs.
func (a *Arena) descending(duty Duty, layer bdd.Ref, keep ...bdd.Ref) bdd.Ref {
	closer := a.Closer(duty, layer, keep...)
	if !a.saturates() {
		return closer
	}
	return a.Mux(a.Exists(closer, a.inputs), closer, bdd.Ref(duty))
}

// Reach is Attractor for a target that must be reached: surely, or else with probability 1.
// For that it drops the states that the layers leave out, until they cover the rest or
// a state of needed is among those dropped.
func (a *Arena) Reach(duty Duty, target, within, needed bdd.Ref) Ranking {
	if len(a.Random) == 0 {
		return a.Attractor(duty, target, within, needed)
	}
	for mark := a.Mark(); ; {
		ranking := a.Attractor(duty, target, within, within)
		covered := ranking.Reached()
		if a.Subset(within, covered) || !a.Subset(needed, covered) {
			return ranking
		}
		a.Release(mark)
		within = a.Pin(covered)
	}
}
