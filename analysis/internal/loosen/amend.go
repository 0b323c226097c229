package loosen

import (
	"slices"

	"bcnc/analysis/internal/explain"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// This file looks for statements that turn a no into a yes, by counterexample-
// guided refinement: each witness suggests statements that rule it out, and the
// amended plant is designed again.

// A remedy is a kind of statement.
type remedy int

const (
	waivers remedy = iota
	assumptions
	requests
)

// An amendment is a statement that puts a harmful case out of account.
type amendment struct {
	kind   remedy
	harm   cube           // over the outside signals, or for a request the references
	output plant.Variable // what a waiver excuses
}

// String returns the statement, or for a request just its formula.
func (a amendment) String() string {
	switch a.kind {
	case waivers:
		return "waive " + names.Quote(a.output.Name) + " when " + a.harm.String()
	case assumptions:
		return "assume " + a.harm.negation()
	}
	return a.harm.negation()
}

// amended returns the plant with more statements.
func (l *loosening) amended(all []amendment) *plant.Plant {
	p := new(*l.plant)
	p.Assume, p.Request, p.Waived = slices.Clip(p.Assume), slices.Clip(p.Request), slices.Clone(p.Waived)
	for _, a := range all {
		switch harm := a.harm.lit(p.Circuit); a.kind {
		case assumptions:
			p.Assume = append(p.Assume, harm.Not())
		case requests:
			p.V, p.Request = l.Refs, append(p.Request, harm.Not())
		case waivers:
			if p.Waived == nil {
				p.Waived = slices.Repeat([]circuit.Lit{circuit.False}, len(p.Y))
			}
			for k, waived := range plant.Bits(a.output, p.Waived) {
				p.Waived[a.output.First+k] = p.Circuit.Or(waived, harm)
			}
		}
	}
	return p
}

const (
	// mostAmendments are as many statements as a reader will take from a report.
	mostAmendments = 8

	// mostRefinements are enough designs to guess wrong once at each of them.
	mostRefinements = 3 * mostAmendments
)

// amend returns waivers or assumptions under which the plant gets a yes: for what was
// asked if possible. If no promise works without them, a looser one may come with them.
func (l *loosening) amend(kind remedy, plain *ladder, helpless bool) *Alternative {
	rungs := []promise.Spec{l.asked}
	if helpless && len(l.Y) > 0 {
		rungs = append(rungs, l.rung(l.asked.Kind, true, true), l.loosest())
	}
	for _, rung := range slices.Compact(rungs) {
		w := l.no
		if rung != l.asked || l.weak {
			w = l.witness(plain.decide(rung, l.effort.slow))
		}
		r := &refinement{loosening: l, kind: kind, rung: rung}
		found, won := r.from(nil, w)
		if found, won = l.pruned(found, won); !slices.ContainsFunc(found, func(a amendment) bool { return a.kind == kind }) {
			continue
		}
		if a := l.suggest(found, won); a != nil {
			if a.Request != "" {
				a.Statements, a.Request = append(a.Statements, "request "+a.Request), ""
			}
			return a
		}
	}
	return nil
}

// suggest returns the amendments under which a trial was won, with the strongest promise
// that they allow. It returns nil if they remove the job.
func (l *loosening) suggest(found []amendment, won *trial) *Alternative {
	if !l.leavesJob(won) {
		return nil
	}
	if !l.effort.hurried {
		// A stronger promise has a smaller region, which may be just the states that have arrived.
		if stronger := l.ladderAbove(won).climb(); stronger.won() && (stronger == won || !stronger.feedback.HasRegion || l.leavesJob(stronger)) {
			won = stronger
		}
	}
	a := l.proved(won)
	if a == nil {
		return nil
	}
	var unwanted []cube
	for _, statement := range found {
		if statement.kind == requests {
			unwanted = append(unwanted, statement.harm)
		} else {
			a.Statements = append(a.Statements, statement.String())
		}
	}
	a.Request = noneOf(shortened(unwanted))
	return a
}

// pruned drops the statements that later ones have made needless.
func (l *loosening) pruned(found []amendment, won *trial) ([]amendment, *trial) {
	for i := len(found) - 2; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(found), i, i+1)
		if t := l.try(l.amended(fewer), won.asked, l.effort.guess); t.won() {
			found, won = fewer, t
		}
	}
	return found, won
}

// A refinement is a depth-first search for statements of one kind, under one promise.
type refinement struct {
	*loosening
	kind    remedy
	rung    promise.Spec
	designs int // so far
}

// from adds a statement to those so far for each witness in turn, from w on, until
// the answer is yes. It returns nil if that does not come soon.
func (r *refinement) from(sofar []amendment, w *explain.Witness) ([]amendment, *trial) {
	if w == nil || len(sofar) == mostAmendments {
		return nil, nil
	}
	for _, a := range r.candidates(w) {
		if r.designs == mostRefinements || slices.ContainsFunc(sofar, func(old amendment) bool { return old.String() == a.String() }) {
			continue
		}
		more := append(slices.Clip(sofar), a)
		p := r.amended(more)
		if a.kind == assumptions && r.stills(p, a.harm) || r.vacuous(p) {
			continue
		}
		t := r.try(p, r.rung, r.effort.guess)
		if t.won() {
			return more, t
		}
		if r.designs++; !t.lost() {
			r.designs = mostRefinements
		}
		if found, won := r.from(more, r.witness(t)); found != nil {
			return found, won
		}
	}
	return nil, nil
}

// candidates returns statements that may rule w out, the likeliest first.
func (r *refinement) candidates(w *explain.Witness) (all []amendment) {
	// Beside waivers or assumptions, a request is only for what fails whatever the outside
	// world does: outputs that exclude each other, or one of several that a trap holds.
	trapped := len(w.Trap) > 0 && len(r.OutputVars) > 1
	if (len(w.Outputs) > 1 || trapped) && w.Signals == nil && r.rung == r.loosest() {
		return []amendment{r.neverAsk(w.Obstacle)}
	}
	for _, harm := range harms(r.plant, w, r.kind == assumptions) {
		if r.kind == assumptions {
			all = append(all, amendment{kind: assumptions, harm: harm})
		} else if output, ok := wronged(r.plant, w, harm); ok {
			all = append(all, amendment{waivers, harm, output})
		}
	}
	return all
}

// harms returns values of outside signals on which w may rest. A witness can blame a
// signal without telling which of its values does the harm, or blame none.
func harms(p *plant.Plant, w *explain.Witness, disturbancesToo bool) (all []cube) {
	if len(w.Outside) > 0 && w.Race == nil {
		return []cube{cubeOf(p.Variables(p.Externals), p.E, w.Externals, w.Outside)}
	}
	signals, lits := p.Variables(p.Externals), p.E
	if disturbancesToo {
		signals, lits = p.Variables(slices.Concat(p.Externals, p.Disturbances[:p.FirstRandom()])), slices.Concat(p.E, p.W)
	}
	for _, v := range signals {
		if len(all) < mostAmendments && (w.Signals == nil || slices.Contains(w.Signals, v.Name)) {
			bits := plant.Bits(v, lits)
			all = append(all, cube{{v, bits, v.Low, false}}, cube{{v, bits, v.High, false}})
			if v.High-v.Low > 1 {
				all = append(all, cube{{v, bits, v.High, true}}, cube{{v, bits, v.Low, true}})
			}
		}
	}
	return all
}

// wronged returns the output that w blames the outside world for. Of several, it
// prefers one that the harmful signals act on at once.
func wronged(p *plant.Plant, w *explain.Witness, harm cube) (plant.Variable, bool) {
	outputs, blamed := p.Variables(p.Outputs), w.Outputs
	if len(blamed) == 0 {
		blamed = w.Conflict
	}
	if w.Race != nil {
		blamed = []int{w.Race.Output}
	}
	if len(blamed) == 0 {
		return plant.Variable{}, false
	}
	step := circuit.Substitution{}.Bind(p.X, p.Next)
	direct := slices.IndexFunc(blamed[:min(len(blamed), mostAmendments)], func(i int) bool {
		return slices.Contains(p.Circuit.Support(p.Circuit.Substitute(step, p.Y[i])...), harm[0].bits[0])
	})
	return owner(outputs, blamed[max(direct, 0)]), true
}
