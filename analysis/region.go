package analysis

import (
	"slices"

	"bcnc/internal/engine"
)

// largestRegion returns the greatest set W of states from which, for every v,
// some allowed input both gives v and stays in W.
func (s *study) largestRegion(problem engine.Problem) engine.Set {
	s.budget.Stage("shrinking the region")
	var region engine.Set
	for changed := true; changed && !region.Empty(); {
		region, changed = s.engine.Narrow(s.within(problem, region))
	}
	return region
}

// within returns the problem posed on region, with the next state kept in it.
func (s *study) within(problem engine.Problem, region engine.Set) engine.Problem {
	problem.Allowed = slices.Concat(problem.Allowed, s.advance(region...))
	problem.Care = region
	return problem
}

func (s *study) describe(region engine.Set) *Region {
	example := s.engine.Member(region)
	s.must(!slices.Contains(s.Circuit.Eval(example, region...), false), "a state of the region")
	return &Region{States: s.engine.Count(region, len(s.X)), Example: example.Values(s.X)}
}
