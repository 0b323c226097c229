package loosen

import (
	"bcnc/analysis/internal/decide"
	"bcnc/analysis/internal/design"
	"bcnc/analysis/internal/explain"
	"bcnc/internal/model/plant"
	"bcnc/internal/promise"
)

// A trial is one design. Most are only a step on the way, so a yes is proved and a no
// is explained only on request. With neither a feedback nor a loss, it is undecided.
type trial struct {
	plant    *plant.Plant
	asked    promise.Spec
	effort   int64 // that it was allowed
	designer *design.Designer
	feedback *plant.Feedback
	loss     *design.Loss
	witness  *explain.Witness
}

func (t *trial) won() bool  { return t != nil && t.feedback != nil }
func (t *trial) lost() bool { return t != nil && t.loss != nil }

// try designs p, which is on the circuit of the search.
func (l *loosening) try(p *plant.Plant, asked promise.Spec, effort int64) *trial {
	t := &trial{plant: p, asked: asked, effort: effort}
	if admitted, err := decide.Admit(p, asked); err == nil {
		l.run(t, admitted)
	}
	return t
}

func (l *loosening) run(t *trial, asked promise.Spec) {
	l.withDesigner(t.plant, asked, t.effort, func(d *design.Designer) {
		t.designer = d
		t.feedback, t.loss, _ = d.Design() // a limit on the delay leaves it undecided
	})
}

// withDesigner is within, for work that needs a designer set up.
func (l *loosening) withDesigner(p *plant.Plant, asked promise.Spec, effort int64, work func(*design.Designer)) {
	l.setUp += setUpEffort + setUpEffortPerOutput*int64(len(p.Y))
	l.within(effort, func() {
		w := l.Workspace
		if p != l.plant {
			w = l.On(p)
		}
		if l.last == nil {
			l.last = design.New(w, asked)
		} else {
			l.last = l.last.Related(w, asked)
		}
		work(l.last)
	})
}

// within calls work with so much effort, or what the search has left.
func (l *loosening) within(effort int64, work func()) {
	if left := l.left(); left > 0 {
		l.Budget.Try(min(effort, left), work)
	}
}

func (l *loosening) left() int64 { return l.effort.total - l.Budget.Spent() - l.setUp }

// witness returns why a trial was lost, or nil.
func (l *loosening) witness(t *trial) *explain.Witness {
	if t.lost() && t.witness == nil {
		t.designer.Terse = false
		l.within(l.effort.guess, func() { t.witness = explain.Loss(t.designer, t.loss) })
		t.designer.Terse = true
	}
	return t.witness
}

// proved returns a trial that was won as an alternative, or nil. The proof may go past
// the effort of the search, which would otherwise be wasted.
func (l *loosening) proved(t *trial) (a *Alternative) {
	if t.won() {
		l.Budget.Try(2*max(l.effort.direct, l.effort.slow), func() {
			a = &Alternative{Asked: t.asked, Verdict: decide.Prove(t.designer.Workspace, t.plant, t.designer.Asked, t.feedback, false)}
		})
	}
	return a
}
