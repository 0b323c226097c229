package game

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// This file turns the layers of an attractor into moves.

// Descent returns, pinned, the moves that lead from each layer to the one before it. It
// leaves the controller free in the first layer, and outside the last.
func (a *Arena) Descent(duty Duty, r Ranking) bdd.Ref {
	if c := r.countdown; c != nil {
		c.charge(a.budget)
		return a.Pin(a.takeBack(c.Manager, c.descent(r.Steps)))
	}
	mark := a.Mark()
	moves := a.byLayer(r.Layers, a.descents(duty, r))
	a.Release(mark)
	return a.Pin(moves)
}

// descents returns, pinned, the moves for each layer. Those for the first are all moves.
func (a *Arena) descents(duty Duty, r Ranking) []bdd.Ref {
	a.TrustOwn()
	moves, duty := []bdd.Ref{bdd.True}, a.Staying(duty, r.Reached())
	for _, layer := range r.Layers[:len(r.Layers)-1] {
		moves = append(moves, a.Pin(a.descending(duty, layer)))
	}
	return moves
}

// byLayer returns, at each state, the moves of the first layer that holds it, and outside
// the layers all moves. It joins them in pairs, as each join passes over all that it has.
func (a *Arena) byLayer(layers, moves []bdd.Ref) bdd.Ref {
	var join func(first, last int) bdd.Ref
	join = func(first, last int) bdd.Ref {
		if first == len(moves) {
			return bdd.True
		} else if first == last {
			return moves[first]
		}
		mark, middle := a.Mark(), (first+last)/2
		joined := a.Mux(layers[middle], join(first, middle), join(middle+1, last))
		a.Release(mark)
		a.Tidy(joined)
		return a.Pin(joined)
	}
	return join(0, len(moves))
}

// Steering returns, pinned, moves that stay in the first layer and descend from the others,
// for a controller that needs only one of them. If those of the layers have more than many
// nodes, it first fixes each input for which one value is never worse, and returns those values
// apart. In a large network that is most inputs, and the joined moves are then far smaller.
// If they are still large, it does the same for each value of commands, which must be few parameters.
func (a *Arena) Steering(duty Duty, r Ranking, many int, commands ...circuit.Lit) (moves bdd.Ref, fixed []circuit.Lit) {
	if r.countdown != nil {
		closer := a.Descent(duty, r)
		return a.Pin(a.Mux(r.Layers[0], a.Moves(duty, r.Layers[0]), closer)), nil
	}
	mark, each := a.Mark(), a.descents(duty, r)
	each[0] = a.Pin(a.Moves(duty, r.Layers[0]))
	if a.Size(each...) > many {
		fixed = a.fixHarmless(each, a.Inputs)
	}
	if len(commands) > 0 && a.Size(each...)/caseByCase > many {
		open := slices.DeleteFunc(a.Support(each...), func(v circuit.Lit) bool { return !slices.Contains(a.Inputs, v) })
		moves = a.byCommand(commands, open, r.Layers, each)
	} else {
		moves = a.byLayer(r.Layers, each)
	}
	a.Release(mark)
	return a.Pin(moves), fixed
}

// Inputs are fixed once the moves have many nodes. With caseByCase times as many, they are
// fixed under each command apart.
const caseByCase = 2

// byCommand is byLayer, pinned, with the harmless values of inputs required under each value of commands.
func (a *Arena) byCommand(commands, inputs []circuit.Lit, layers, moves []bdd.Ref) bdd.Ref {
	if len(commands) == 0 {
		fixed := a.fixHarmless(moves, inputs)
		return a.Pin(a.And(a.byLayer(layers, moves), a.Cube(fixed...)))
	}
	under := func(value circuit.Lit) bdd.Ref {
		sets := slices.Concat(layers, moves)
		for i, f := range sets {
			sets[i] = a.Pin(a.Restrict(f, a.Cube(value)))
		}
		return a.byCommand(commands[1:], inputs, sets[:len(layers)], sets[len(layers):])
	}
	high, low := under(commands[0]), under(commands[0].Not())
	return a.Pin(a.Mux(a.Var(commands[0]), high, low))
}

// fixHarmless returns values of inputs that spoil none of moves, and puts them in, pinned.
func (a *Arena) fixHarmless(moves []bdd.Ref, inputs []circuit.Lit) (fixed []circuit.Lit) {
	for open := slices.Clone(inputs); ; {
		var values []circuit.Lit
		for _, u := range open {
			values = append(values, u.Not(), u)
		}
		for _, f := range moves {
			values = a.Harmless(f, values)
		}
		if values = slices.CompactFunc(values, func(k, l circuit.Lit) bool { return k == l.Not() }); len(values) == 0 {
			return fixed
		}
		for i, f := range moves {
			moves[i] = a.Pin(a.Restrict(f, a.Cube(values...)))
		}
		fixed = append(fixed, values...)
		open = slices.DeleteFunc(open, func(u circuit.Lit) bool { return slices.Contains(values, u) || slices.Contains(values, u.Not()) })
	}
}
