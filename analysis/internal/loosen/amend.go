package loosen

import (
	"slices"

	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/explain"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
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

// amended returns p with more statements. p must have its V.
func amended(p *plant.Plant, all []amendment) *plant.Plant {
	p = p.Fork()
	p.Assume, p.Request, p.Waived = slices.Clip(p.Assume), slices.Clip(p.Request), slices.Clone(p.Waived)
	for _, a := range all {
		switch harm := a.harm.lit(p.Circuit); a.kind {
		case assumptions:
			p.Assume = append(p.Assume, harm.Not())
		case requests:
			p.Request = append(p.Request, harm.Not())
		case waivers:
			if p.Waived == nil {
				p.Waived = slices.Repeat([]circuit.Lit{circuit.False}, len(p.Y))
			}
			for k, waived := range plant.Bits(a.output, p.Waived) {
				p.Waived[a.output.First+k] = p.Circuit.Or(waived, harm)
			}
		}
	}
	if len(p.Request) == 0 && !readsReferences(p) {
		p.V = nil
	}
	return p
}

const (
	// mostAmendments are as many statements as a reader will take from a report.
	mostAmendments = 8

	// mostRefinements are enough designs to guess wrong once at each of them.
	mostRefinements = 3 * mostAmendments
)

// amend returns statements of one kind under which the plant gets a yes: for what
// was asked if possible, else for the strongest promise. strongest is what works
// without any, or nil.
func (l *loosening) amend(kind remedy, first *explain.Witness, strongest *Alternative) *Alternative {
	rungs := []promise.Spec{l.asked}
	if (strongest == nil || strongest.Verdict.Feedback.Weak) && l.stalls == 0 {
		rungs = append(rungs, l.rung(l.asked.Kind, true, true), l.loosest())
	}
	if kind == requests {
		slices.Reverse(rungs) // the loosest promise rules out the fewest references
	}
	base := l.plant
	if base.V == nil {
		base = base.Fork()
		base.V = base.Circuit.NewVars(len(base.Y))
	}
	for _, opts := range slices.CompactFunc(rungs, sameRung) {
		asked, w := sameRung(opts, l.asked), first
		if !asked || l.weak {
			w = l.try(l.plant, opts).Witness
		}
		r := &refinement{loosening: l, base: base, kind: kind, opts: opts}
		found, design := r.from(nil, w)
		if found, design = r.pruned(found, design); !slices.ContainsFunc(found, func(a amendment) bool { return a.kind == kind }) {
			continue
		}
		best := &Alternative{Asked: opts, Verdict: design}
		if p := amended(base, found); !asked {
			if d := l.try(p, l.asked); d.Yes() {
				best = &Alternative{Asked: l.asked, Verdict: d}
			} else if stronger := l.climb(p); stronger != nil && !stronger.Verdict.Feedback.Weak {
				best = stronger
			}
		}
		var unwanted []cube
		for _, a := range found {
			if a.kind == requests {
				unwanted = append(unwanted, a.harm)
			} else {
				best.Statements = append(best.Statements, a.String())
			}
		}
		if unwanted = shortened(unwanted); kind == requests {
			// Do not suggest a request for one vector on a region: that region may be just
			// the states which already meet it.
			if !best.Asked.Slow() && best.Asked.Region && !l.asked.Region && leavesOneVector(unwanted, l.plant) {
				best.Asked = l.rung(promise.Settle, false, false)
				if best.Verdict = l.try(amended(base, found), best.Asked); !best.Verdict.Yes() {
					return nil
				}
			}
			best.Request = noneOf(unwanted)
		} else if unwanted != nil {
			best.Statements = append(best.Statements, "request "+noneOf(unwanted))
		}
		return best
	}
	return nil
}

// leavesOneVector reports whether the cubes rule out all but one value of each output.
func leavesOneVector(unwanted []cube, p *plant.Plant) bool {
	return !slices.ContainsFunc(p.Variables(p.Outputs), func(y plant.Variable) bool {
		return int64(len(valuesOf(y, unwanted))) < y.High-y.Low
	})
}

func sameRung(a, b promise.Spec) bool {
	return a.Kind == b.Kind && a.Delay == b.Delay && a.Region == b.Region
}

// A refinement is a depth-first search for statements of one kind, under one promise.
type refinement struct {
	*loosening
	base    *plant.Plant // with its V
	kind    remedy
	opts    promise.Spec
	designs int // so far
}

// from adds a statement to those so far for each witness in turn, from w on, until
// the answer is yes. It returns nil if that does not come soon.
func (r *refinement) from(sofar []amendment, w *explain.Witness) ([]amendment, *decide.Verdict) {
	if w == nil || len(sofar) == mostAmendments {
		return nil, nil
	}
	for _, a := range r.candidates(w) {
		if r.designs == mostRefinements || slices.ContainsFunc(sofar, func(old amendment) bool { return old.String() == a.String() }) {
			continue
		}
		more, stalls := append(slices.Clip(sofar), a), r.stalls
		design := r.try(amended(r.base, more), r.opts)
		if design.Yes() {
			return more, design
		}
		if r.designs++; r.stalls > stalls {
			r.designs = mostRefinements
		}
		if found, design := r.from(more, design.Witness); found != nil {
			return found, design
		}
	}
	return nil, nil
}

// pruned drops the statements that later ones have made needless.
func (r *refinement) pruned(found []amendment, design *decide.Verdict) ([]amendment, *decide.Verdict) {
	for i := len(found) - 2; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(found), i, i+1)
		if d := r.try(amended(r.base, fewer), r.opts); d.Yes() {
			found, design = fewer, d
		}
	}
	return found, design
}

// candidates returns statements that may rule w out, the likeliest first.
func (r *refinement) candidates(w *explain.Witness) (all []amendment) {
	p := r.base
	// Beside waivers or assumptions, a request is only for outputs that exclude each
	// other whatever the outside world does.
	exclusive := len(w.Outputs) > 1 && w.Signals == nil && sameRung(r.opts, r.loosest())
	if exclusive || r.kind == requests && len(w.Outputs) > 0 {
		return []amendment{{kind: requests, harm: cubeOf(p.Variables(p.Outputs), p.V, w.Target, w.Outputs)}}
	}
	if r.kind == requests {
		return nil
	}
	for _, harm := range harms(p, w, r.kind == assumptions) {
		if r.kind == assumptions {
			all = append(all, amendment{kind: assumptions, harm: harm})
		} else if output, ok := wronged(p, w, harm); ok {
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
		signals, lits = p.Variables(slices.Concat(p.Externals, p.Disturbances)), slices.Concat(p.E, p.W)
	}
	for _, v := range signals {
		if len(all) < mostAmendments && (w.Signals == nil || slices.Contains(w.Signals, v.Name)) {
			bits := plant.Bits(v, lits)
			all = append(all, cube{{v, bits, v.Low, false}}, cube{{v, bits, v.High, false}})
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

// readsReferences reports whether a requirement or a preference of p reads a reference.
func readsReferences(p *plant.Plant) bool {
	roots := slices.Clone(p.Require)
	for _, preference := range p.Prefer {
		roots = append(roots, preference.Cost...)
	}
	return slices.ContainsFunc(p.Circuit.Support(roots...), portfolio.Member(p.V))
}
