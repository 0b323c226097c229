package explain

import (
	"cmp"
	"maps"
	"slices"

	"bcnc/analysis/internal/wiring"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
)

// A run may always have shortRun steps. Beyond them, a plant without integers gets only one
// part in wanderingShare of the effort: its run seldom waits for a timer, and can wander for very long.
const (
	shortRun       = 64
	wanderingShare = 4
)

// counterRun gives w a run in which the world holds a command and keeps the plant out of
// A(c). The controller steers for the target, and the world away from it.
func (g *lostGame) counterRun(w *Witness, state, command circuit.Assignment) {
	e, s := g.explainer, g.Settling
	visited, states := map[string]int{}, e.Having(cmp.Or(g.Part.Whole, g.Part).Vars, wiring.State)
	state.Set(states, state.Values(states))
	hopeful := g.hopefulMoves(command)
	var spoilt []bdd.Ref
	if len(g.Externals)+len(g.Disturbances) > 0 {
		spoilt = append(g.holdingMoves(command), hopeful...)
	}
	served := g.Pin(g.at(command, s.Served))
	intoServed, closer := g.Pin(g.Ahead(served)), g.Pin(g.Closer(g.Duty, served))
	allowed, start := e.runEffort(), e.Budget.Spent()
	for stuck := false; !stuck; {
		key := stateKey(state.Values(states))
		if first, again := visited[key]; again {
			w.Loop = first
			return
		}
		steps, spent := len(w.Run), e.Budget.Spent()-start
		if steps >= shortRun && (!e.affords(steps, spent, allowed) || len(e.Integers) == 0 && spent > allowed/wanderingShare) {
			w.Truncated = true
			return
		}
		visited[key] = steps

		point := maps.Clone(state)
		maps.Copy(point, command)
		g.Tidy()
		chosen := g.cube(point)
		here := func(set bdd.Ref) bdd.Ref { return g.Restrict(set, chosen) }
		safe := here(intoServed)
		winning := here(g.Stuck(here(closer)))
		for _, moves := range spoilt {
			winning = g.prefer(winning, here(g.Stuck(here(g.Surely(here(moves))))))
		}
		g.choose(point, winning, wiring.External)
		chosen = g.cube(point)
		tries := here(bdd.Ref(g.Duty))
		if stuck = tries == bdd.False; !stuck {
			for _, moves := range hopeful {
				tries = g.prefer(tries, here(moves))
			}
			g.choose(point, tries, wiring.Input)
			chosen = g.cube(point)
			// The world's move leaves chance no way into A(c).
			spoiling := here(g.And(g.Assumed(), g.AndExists(g.Assumed(), safe, g.Cube(g.Random...)).Not()))
			for _, moves := range spoilt {
				spoiling = g.prefer(spoiling, here(moves).Not())
			}
			g.choose(point, spoiling, wiring.Disturbance)
		}
		var step Step
		step, state = e.step(point)
		w.Run = append(w.Run, step)
	}
}

// Either side in a witness looks ahead by at most farthest steps, for one part in
// foresightShare of the effort that an explanation gets.
const (
	farthest       = 8
	foresightShare = 16
)

// holdingMoves returns, for k = 1, 2, …, the moves after which the controller can hold
// a command's target for k steps. In a witness the world tries to spoil them.
func (g *lostGame) holdingMoves(command circuit.Assignment) (moves []bdd.Ref) {
	held := g.Pin(g.at(command, g.Settling.Arrived))
	g.explainer.Budget.Try(g.explainer.ConflictEffort()/foresightShare, func() {
		for before := bdd.False; held != before && len(moves) < farthest; {
			moves = append(moves, g.Pin(g.And(bdd.Ref(g.Duty), g.Ahead(held))))
			before, held = held, g.Pin(g.And(held, g.at(command, g.Force(g.Duty, held))))
		}
	})
	return moves
}

// hopefulMoves returns, for k = 1, 2, …, the moves that would reach a command's target
// within k steps, and keep it, if the world were kind. In a witness the controller
// tries for them, and the world tries to spoil them.
func (g *lostGame) hopefulMoves(command circuit.Assignment) (moves []bdd.Ref) {
	e := g.explainer
	choices := g.Pin(g.Cube(slices.Concat(g.Externals, g.Inputs, g.Disturbances)...))
	lawful := g.Pin(g.at(command, g.And(bdd.Ref(g.Duty), g.Assumed())))
	near := g.Pin(g.at(command, g.Settling.Arrived))
	e.Budget.Try(e.ConflictEffort()/foresightShare, func() {
		kept := near
		for before := bdd.False; kept != before && kept != bdd.False; {
			before, kept = kept, g.Pin(g.And(kept, g.AndExists(lawful, g.Ahead(kept), choices)))
		}
		near = g.prefer(near, kept)
		for before := bdd.False; near != before && len(moves) < farthest; {
			ahead := g.Pin(g.And(lawful, g.Ahead(near)))
			moves = append(moves, ahead)
			before, near = near, g.Pin(g.Or(near, g.Exists(ahead, choices)))
		}
	})
	return moves
}

func stateKey(values []bool) string {
	key := make([]byte, len(values))
	for i, value := range values {
		key[i] = byte(circuit.Bit(value))
	}
	return string(key)
}
