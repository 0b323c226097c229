package parser

import (
	"context"

	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/sat"
)

// decideEffort bounds all that one file asks of the SAT solver to about a second.
const decideEffort = 1 << 24

// A decider answers a reader's questions about the logic in a file, until its effort is spent.
type decider struct{ spent int64 }

// canHold reports whether some values make goal true. If it is not sure, it says that none do.
func (d *decider) canHold(c *circuit.Circuit, goal circuit.Lit) (holds, isSure bool) {
	if goal.IsConstant() {
		return goal == circuit.True, true
	}
	if d.spent >= decideEffort {
		return false, false
	}
	err := limit.Run(limit.WithEffort(context.Background(), decideEffort-d.spent), 0, nil, func(budget *limit.Budget) {
		defer func() { d.spent += budget.Spent() }()
		cone := c.Cone(goal)
		budget.Spend(int64(len(cone.Gates)))
		holds = sat.New(cone).Solve(budget)
	})
	return holds, err == nil
}
