package proof

import (
	"fmt"
	"testing"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// fans returns so many fans on one switch, each needed while it is hot, and a controller that
// runs one of them always.
func fans(count, wasteful int) spec {
	s := spec{plant: "input U, On\nX' = U\noutput X\nprefer !On\n", k: []string{"V1", "false"}}
	for i := range count {
		s.plant += fmt.Sprintf("input Fan%d\nexternal Hot%[1]d\nrequire Hot%[1]d -> On & Fan%[1]d\nprefer !Fan%[1]d\n", i)
		s.k = append(s.k, fmt.Sprintf("Hot%d | %v", i, i == wasteful))
		s.k[1] += fmt.Sprint(" | Hot", i)
	}
	return s
}

func TestOnlyABestMoveIsProved(t *testing.T) {
	for _, count := range []int{2, 2 * portfolio.Narrow} {
		for name, c := range map[string]struct {
			spec spec
			want string
		}{
			"the best":          {fans(count, -1), ""},
			"a needless fan":    {fans(count, count-1), "suits the preferences better"},
			"a needless switch": {fans(count, -1).with(func(s *spec) { s.k[1] = "true" }), "suits the preferences better"},
		} {
			f := c.spec.feedback(t)
			f.Moves = f.Plant.Require
			for _, f.Hints.ChoseApart = range [][]circuit.Lit{nil, f.Plant.U} {
				expect(t, name, verdict(t, f, (*checker).prove), c.want)
			}
		}
	}
	f := fans(2, -1).feedback(t)
	f.Moves = one(f.Plant.U[1])
	expect(t, "a move that is not stated", verdict(t, f, (*checker).prove), "not among")
}
