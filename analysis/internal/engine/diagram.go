package engine

import (
	"slices"

	"bcnc/internal/model/bdd"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file decides a problem with decision diagrams, by a relational product with
// early quantification (Burch, Clarke and Long, 1991).

// A diagram is a problem held as decision diagrams.
type diagram struct {
	*bdd.Manager
	inputs     []circuit.Lit
	references []circuit.Lit
	conditions []bdd.Ref // each goal equals its reference; each constraint holds
	care       bdd.Ref   // over states and references
	reach      bdd.Ref   // some input meets all conditions
}

// newDiagram builds p in m, from a cone whose last roots are p.roots().
func newDiagram(m *bdd.Manager, p Problem, cone *circuit.Cone) *diagram {
	d := &diagram{Manager: m, references: p.References(), care: bdd.True}
	read := portfolio.Member(cone.Support())
	d.inputs = slices.DeleteFunc(slices.Clone(p.Inputs), func(u circuit.Lit) bool { return !read(u) })

	// Conjunctions grow cheaply upwards, so the lowest conditions come first.
	roots := m.Build(cone)[len(cone.Roots)-len(p.roots()):]
	for i := range slices.Backward(p.Goals) {
		goal := roots[rootsPerGoal*i:]
		d.conditions = append(d.conditions, m.Pin(m.Xor(goal[0], goal[3]).Not()))
		d.care = m.And(d.care, m.Mux(goal[3], goal[2], goal[1]))
	}
	roots = roots[rootsPerGoal*len(p.Goals):]
	d.conditions = append(d.conditions, roots[:len(p.Allowed)]...)
	slices.SortStableFunc(d.conditions, func(f, g bdd.Ref) int { return m.Top(g) - m.Top(f) })
	d.care = m.Pin(m.And(d.care, m.AndAll(roots[len(p.Allowed):]...)))
	d.joinRuns()
	d.reach = m.Pin(d.project())
	return d
}

// longRun is the most conditions in a row that project takes one by one if they free no
// input. Each may cost a pass over all that came before.
const longRun = 64

// joinRuns makes one condition of each longer run.
func (d *diagram) joinRuns() {
	if len(d.conditions) <= longRun {
		return
	}
	var joined, run []bdd.Ref
	for i, done := range d.schedule() {
		if run = append(run, d.conditions[i]); len(done) == 0 && i+1 < len(d.conditions) {
			continue
		}
		if len(run) > longRun {
			run = []bdd.Ref{d.Pin(d.AndAll(run...))}
		}
		joined, run = append(joined, run...), nil
	}
	d.conditions = joined
}

// schedule lists for each condition the inputs that no later one reads,
// topmost first.
func (d *diagram) schedule() [][]circuit.Lit {
	last := map[circuit.Lit]int{}
	for i, condition := range d.conditions {
		for _, v := range d.Support(condition) {
			last[v] = i
		}
	}
	done := make([][]circuit.Lit, len(d.conditions))
	isInput := portfolio.Member(d.inputs)
	for _, u := range d.Order() {
		if i, read := last[u]; read && isInput(u) {
			done[i] = append(done[i], u)
		}
	}
	return done
}

// project quantifies each input as soon as the last condition on it is in.
func (d *diagram) project() bdd.Ref {
	reach := bdd.True
	for i, done := range d.schedule() {
		reach = d.AndExists(reach, d.conditions[i], d.Cube(done...))
		d.Tidy(reach)
	}
	return reach
}

// missed holds for the states and references that are asked for and not reached.
func (d *diagram) missed() bdd.Ref { return d.And(d.care, d.reach.Not()) }

// failing holds for the states at which something is missed.
func (d *diagram) failing() bdd.Ref {
	return d.AndExists(d.care, d.reach.Not(), d.Cube(d.references...))
}

// diagram builds p over its real variables.
func (e *Engine) diagram(p Problem, cone *circuit.Cone) *diagram {
	d := newDiagram(e.NewManager(cone), p, cone)
	e.learnOrder(d.Manager)
	// A reference belongs beside its goal, wherever that lies next time.
	e.order = slices.DeleteFunc(e.order, portfolio.Member(d.references))
	return d
}

// cutDiagram builds p over cut points, or returns nil if p has none. What it
// finds holds for the plant once the cut points are read as their subcircuits.
func (e *Engine) cutDiagram(p Problem, whole *circuit.Cone) *diagram {
	open := portfolio.Member(p.Inputs, p.References())
	cone := e.CutCone(whole, func(v circuit.Lit) bool { return !open(v) })
	if cone == nil {
		return nil
	}
	return newDiagram(bdd.New(e.budget, cone.Support()), p, cone)
}

// feedback is that of d. The proof of a long one needs the order that d found.
func (e *Engine) feedback(d *diagram) circuit.Substitution {
	if len(d.inputs) > mostSeparate {
		e.PreferOrder(e.Support(d.Order()...))
	}
	return d.feedback(e.c, e.budget)
}
