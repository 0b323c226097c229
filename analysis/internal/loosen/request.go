package loosen

import (
	"cmp"
	"slices"

	"bcnc/analysis/internal/explain"
	"bcnc/internal/promise"
)

// request returns a request under which the plant gets a yes.
func (l *loosening) request(plain *ladder) *Alternative {
	if len(l.Y) == 0 {
		return nil
	}
	// The loosest promise rules out the fewest references, but costs the most.
	rungs := slices.Compact([]promise.Spec{l.loosest(), l.rung(l.asked.Kind, true, true), l.asked})
	if l.effort.hurried {
		rungs = []promise.Spec{l.asked, l.loosest()}
	}
	for _, rung := range rungs {
		unmet := []explain.Obstacle{l.no.Obstacle}
		if rung != l.asked || l.weak {
			unmet = l.unmet(plain.decide(rung, l.effort.guess))
		}
		found, won := l.narrow(rung, unmet)
		if !won.won() {
			continue
		}
		if won.designer.Partial && !l.effort.hurried { // without a region, each was sure to be needed
			found, won = l.pruned(found, won)
		}
		if a := l.suggest(found, won); a != nil {
			return a
		}
	}
	return nil
}

// narrow rules out the references that each loss rests on, until a rung is won.
func (l *loosening) narrow(rung promise.Spec, unmet []explain.Obstacle) (found []amendment, won *trial) {
	for len(unmet) > 0 && len(found)+len(unmet) <= mostAmendments {
		for _, o := range unmet {
			found = append(found, l.neverAsk(o))
		}
		p := l.amended(found)
		switch left := l.vectors(p); {
		case left == 0, left == 1 && l.effort.hurried && cmp.Or(l.promised, l.fewer) != nil: // a single vector is the last resort
			return nil, nil
		case left == 1 && rung.Region && !l.asked.Region: // see leavesJob
			rung = l.rung(promise.SteadyState, false, false)
		}
		t := l.try(p, rung, l.effort.guess)
		if t.won() {
			return found, t
		}
		unmet = l.unmet(t)
	}
	return nil, nil
}

// unmet returns the references on which a trial was lost.
func (l *loosening) unmet(t *trial) (all []explain.Obstacle) {
	if t.lost() {
		l.within(l.effort.guess, func() { all = explain.Unmet(t.designer, t.loss, mostAmendments+1) })
	}
	return all
}

// neverAsk returns the request that rules out the target of an obstacle.
func (l *loosening) neverAsk(o explain.Obstacle) amendment {
	return amendment{kind: requests, harm: cubeOf(l.OutputVars, l.Refs, o.Target, o.Outputs)}
}
