package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/wiring"
	"bcnc/internal/limit"
	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file is localization abstraction (Kurshan, 1994) for the slow promises. The
// states far from the outputs are hidden, and the controller may set them as it likes.
// If it loses even so, the answer is no, and most noes on large plants come this way.

const (
	// fewestShown states cost too little to be worth hiding any.
	fewestShown = 12
	// An abstraction that hides under one state in leastHidden costs what the part does.
	leastHidden = 5
	// firstPlayEffort, some 1 ms, is enough for most parts as they stand.
	firstPlayEffort, longestTurn = 1 << 13, 1 << 20
	// Abstractions that have not lost within a second or so seldom do. Their turns stop growing sooner.
	lateShare = 4
	// Testing whether the commands can be held may cost one part in holdingShare of an
	// abstraction's effort, and leastHolding more for each.
	holdingShare, leastHolding = 2, 1 << 9
)

// Decide plays a part. Ever finer abstractions take turns with the part itself,
// until one of them loses or the part is played out.
func (d *Designer) Decide(p *Part) (g *Outcome) {
	states := len(d.Having(p.Vars, wiring.State))
	if !d.Asked.Slow() || len(p.Outputs) == 0 || d.Engine.Kind == engine.Table {
		return d.Play(p)
	}
	for _, bits := range d.timers(p) {
		if d.IsState(bits[0]) {
			states -= len(bits) - 1 // a timer costs about what one state does
		}
	}
	if states <= fewestShown {
		return d.Play(p)
	}
	var lost *Outcome
	whole := d.Budget.NewTask(func() { g = d.Play(p) })
	defer whole.Abandon()
	abstractions := d.Budget.NewTask(func() {
		for shown := fewestShown; shown < states-states/leastHidden; shown += shown / 4 {
			if coarse := d.Play(d.Abstract(p, shown)); !coarse.Won {
				lost = coarse
				return
			}
		}
	})
	defer abstractions.Abandon()
	played, abstracted := limit.OutOfEffort, limit.OutOfEffort
	for effort := int64(firstPlayEffort); played == limit.OutOfEffort || abstracted == limit.OutOfEffort; effort = min(effort+effort/4, longestTurn) {
		if played = whole.Turn(effort); played == limit.Done {
			return g
		}
		if abstracted = abstractions.Turn(min(effort, longestTurn/lateShare)); lost != nil {
			d.Budget.Answered("localization abstraction")
			return lost
		}
	}
	d.Budget.ExhaustMemory()
	return nil
}

// holdsTooLittle reports whether g is an abstraction in whose region the whole part cannot hold
// some command. If so, it records that for the certificate. effort is what the region took.
//
// This finds a command that can only be held by way of a trap. The trap lies near the outputs, but
// the proof that there is no other way may need far states. For one command, and with no attractor,
// those are cheap.
func (g *Outcome) holdsTooLittle(effort int64) (unheld bool) {
	d, whole, s := g.Designer, g.Part.Whole, g.Settling
	if whole == nil || !d.Partial || g.Region == g.States || g.Region == bdd.False || len(whole.Conditions[wiring.Waiver]) > 0 {
		return false
	}
	references := d.Having(whole.Vars, wiring.Reference)
	if len(references) > fewCommands {
		return false
	}
	vectors, _ := d.Vectors(references, whole.Conditions[wiring.Request], 1<<fewCommands)
	steady := g.Lits(s.ranking.Layers[0])[0]
	for i := 0; i < len(vectors) && !unheld; i++ {
		d.Budget.Try(leastHolding+effort/int64(holdingShare*len(vectors)), func() {
			fine, command := d.newOutcome(whole), d.Circuit.AndAll(holding(references, vectors[i])...)
			if unheld = fine.Invariant(fine.Duty, fine.All(command, steady), bdd.False) == bdd.False; unheld {
				s.farServed[s.lastRound], s.farShown = command.Not(), fine.Shown()
			}
		})
	}
	return unheld
}

// Abstract returns p with about so many states shown, the nearest to its outputs.
func (d *Designer) Abstract(p *Part, count int) *Part {
	roots := slices.Concat(p.Conditions[wiring.Assumption], p.Conditions[wiring.Requirement])
	for _, i := range plant.Positions(p.Outputs) {
		roots = append(roots, d.Y[i], d.Delays.Early[i])
	}
	queue := d.Having(d.Engine.Support(roots...), wiring.State)
	count = max(count, len(queue))
	shown, read := map[circuit.Lit]bool{}, map[circuit.Lit]bool{}
	coarse := &Part{Demands: p.Demands, Conditions: p.Conditions, Whole: p}
	coarse.Conditions[wiring.StateRange] = nil
	var show func(x circuit.Lit)
	show = func(x circuit.Lit) {
		i, isState := d.IndexIn(d.X, x)
		if !isState || shown[x] {
			return
		}
		shown[x], read[x] = true, true
		for _, v := range d.RuleReads(i) {
			if !read[v] {
				read[v], queue = true, append(queue, v)
			}
		}
		for _, r := range d.Limiting[x] {
			if r.Kind == wiring.StateRange && !slices.Contains(coarse.Conditions[wiring.StateRange], r.Holds) {
				coarse.Conditions[wiring.StateRange] = append(coarse.Conditions[wiring.StateRange], r.Holds)
				for _, bit := range r.Reads {
					show(bit)
				}
			}
		}
	}
	for needed := len(queue); len(queue) > 0 && (needed > 0 || len(shown) < count); needed-- {
		show(queue[0])
		queue = queue[1:]
	}
	for _, v := range p.Vars {
		if d.Role(v) != wiring.State || read[v] {
			coarse.Vars = append(coarse.Vars, v)
		}
		if d.Role(v) == wiring.State && read[v] && !shown[v] {
			coarse.Hidden = append(coarse.Hidden, v)
		}
	}
	return coarse
}
