package design

import (
	"slices"

	"bcnc/analysis/internal/engine"
	"bcnc/analysis/internal/shrink"
	"bcnc/analysis/internal/workspace"
	"bcnc/internal/front/names"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
)

// This file is the exact design for Definition 2, in place of Proposition 2.
//
// Under a weakly decoupling feedback, output i with the present value l goes to
// a set S(i, l) of next values, whatever the rest of the state is. So such a
// feedback exists if and only if some choice of nonempty sets has, at every
// state, their whole product among the vectors that the inputs reach.
//
// The choice is 4p unknowns. The search proposes the fullest choice that no known
// obstacle rules out, and learns a new obstacle each time that it fails.

// A choice holds a variable for each output, present value and next value: true
// if that next value is in the set.
type choice [][2][2]circuit.Lit

// A lesson is an obstacle, and the condition on the choice that avoids it.
type lesson struct {
	miss   engine.Miss
	avoids circuit.Lit
}

func (d *Designer) weak() (*plant.Feedback, *Loss) {
	d.Budget.Stage("choosing what to steer")
	d.Delays = d.oneStep()
	problem := d.problem(d.OutputVars)
	sets, unknowns, nonempty := d.newChoice()
	fullest := d.Engine.NewMaximizer(unknowns)
	fullest.Require(nonempty...)

	var lessons []lesson
	for {
		chosen, exists := fullest.Best()
		if !exists {
			return nil, d.inconsistent(unknowns, nonempty, lessons)
		}
		for i, y := range d.Y {
			for to := range 2 {
				problem.Goals[i].Asked[to] = d.Circuit.Mux(y, circuit.Constant(chosen[sets[i][1][to]]), circuit.Constant(chosen[sets[i][0][to]]))
			}
		}
		solution := d.Engine.SolveAll(problem)
		if len(solution.Misses) == 0 {
			return d.weakFeedback(problem, solution), nil
		}
		for _, miss := range solution.Misses {
			lessons = append(lessons, d.learn(sets, miss))
			fullest.Require(lessons[len(lessons)-1].avoids)
		}
	}
}

func (d *Designer) newChoice() (sets choice, unknowns, nonempty []circuit.Lit) {
	sets = make(choice, len(d.Y))
	for i := range sets {
		for now := range 2 {
			sets[i][now] = [2]circuit.Lit(d.Circuit.NewVars(2))
			unknowns = append(unknowns, sets[i][now][:]...)
			nonempty = append(nonempty, d.Circuit.OrAll(sets[i][now][:]...))
		}
	}
	return sets, unknowns, nonempty
}

// learn rules out every choice that asks for the targets of miss at its state.
func (d *Designer) learn(sets choice, miss engine.Miss) lesson {
	asks := circuit.True
	for k, i := range miss.Goals {
		now := d.Circuit.Eval(miss.State, d.Y[i])[0]
		asks = d.Circuit.And(asks, sets[i][circuit.Bit(now)][circuit.Bit(miss.Targets[k])])
	}
	return lesson{miss, asks.Not()}
}

// weakFeedback sends each output to v where both values may be asked for, and
// elsewhere to the one that may.
func (d *Designer) weakFeedback(problem engine.Problem, solution engine.Solution) *plant.Feedback {
	d.Budget.Stage("building the controller")
	f := d.feedback([]plan{d.oneStepPlan(problem, nil)}, solution.Feedback())
	f.Weak, f.Want = true, nil
	for _, goal := range problem.Goals {
		f.Want = append(f.Want, d.Circuit.Mux(d.Circuit.And(goal.Asked[0], goal.Asked[1]), goal.Reference, goal.Asked[1]))
	}
	f.K = d.Engine.Substitute(circuit.Substitution{}.Bind(f.V, f.Want), f.K...)
	return f
}

// inconsistent keeps the misses that are needed to rule out every choice.
func (d *Designer) inconsistent(unknowns, nonempty []circuit.Lit, lessons []lesson) *Loss {
	d.Budget.Stage("explaining the answer")
	d.Budget.Try(d.ExplainEffort(), func() {
		shrink.InPlace(&lessons, func(some []lesson) bool {
			conditions := slices.Clone(nonempty)
			for _, l := range some {
				conditions = append(conditions, l.avoids)
			}
			allowed := d.Engine.NewMaximizer(unknowns)
			allowed.Require(conditions...)
			_, exists := allowed.Best()
			return !exists
		})
	})

	var misses []engine.Miss
	for _, l := range lessons {
		misses = append(misses, l.miss)
	}
	return d.missed(Inconsistent, misses...)
}

// BeyondWeak names something in p that the weak design does not take, if there is any.
func BeyondWeak(p *plant.Plant) string {
	if p.Async != nil {
		return "asynchronous updating"
	}
	if name, found := FirstInteger(p); found {
		return "the integer " + name
	}
	switch {
	case len(p.E)+len(p.W) > 0:
		return "the outside signal " + names.Quote(p.Variables(slices.Concat(p.Externals, p.Disturbances))[0].Name)
	case len(p.Memory) > 0:
		return "memory"
	case len(p.Initial) > 0:
		return "an initial condition"
	case !workspace.AsInPaper(p):
		return "an assumption, a waiver or a request"
	}
	return ""
}

// FirstInteger returns the name of an integer variable of p, if it has one.
func FirstInteger(p *plant.Plant) (name string, found bool) {
	for _, v := range p.Variables(slices.Concat(p.Inputs, p.States, p.Outputs, p.Externals, p.Disturbances)) {
		if v.Integer {
			return names.Quote(v.Name), true
		}
	}
	return "", false
}
