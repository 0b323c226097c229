package analysis

import (
	"context"

	"bcnc/compile"
)

// DivergeExactly decides Definition 3 for a channel by the exact search alone,
// which induction nearly always forestalls. It returns nil for a yes.
func DivergeExactly(net *compile.Network, engine Engine, channel int) (c *Counterexample, err error) {
	err = run(context.Background(), net, Options{Engine: engine}, func(s *study) {
		if runs := s.newTwins(channel, channel).searchBackwards(); runs != nil {
			c = &Counterexample{Channel: channel, Runs: s.closest(channel, channel, *runs)}
		}
	})
	return c, err
}

// VerifySpoiled designs a feedback on the largest region, negates its last input
// at one state with every v true, and returns whether verification objects.
func VerifySpoiled(net *compile.Network, state []bool) (objected bool, err error) {
	err = run(context.Background(), net, Options{}, func(s *study) {
		problem := s.problem(s.oneStep().values)
		problem = s.within(problem, s.largestRegion(problem))
		feedback, at := s.engine.Solve(problem).Feedback(), s.Circuit.AndAll(problem.References()...)
		for i, x := range s.X {
			at = s.Circuit.And(at, x.Is(state[i]))
		}
		last := s.U[len(s.U)-1]
		feedback[last] = s.Circuit.Xor(feedback[last], at)
		defer func() { objected = recover() != nil }()
		s.verified(&Design{}, problem, feedback, problem.References())
	})
	return objected, err
}
