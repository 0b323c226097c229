package proof

import (
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
)

// promise returns what the guarantee claims for the outputs, from a state of the region.
func (k *checker) promise() []claim {
	if k.Hints.WhenPicked {
		return []claim{k.whenPicked()}
	}
	var claims []claim
	if k.Promise.BindsEachStep() {
		byDelay := map[int][]plant.Variable{}
		for _, output := range k.Plant.Variables(k.Plant.Outputs) {
			byDelay[k.Delays[output.First]] = append(byDelay[k.Delays[output.First]], output)
		}
		for _, delay := range slices.Compact(slices.Sorted(slices.Values(k.Delays))) {
			claims = append(claims, k.afterDelay(byDelay[delay], delay))
		}
	}
	if k.Promise.Slow() && !k.Plant.Chance() && !k.unrolled() {
		claims = append(claims, k.layerClaims(k.approach())...)
	}
	return claims
}

// afterDelay claims that outputs have their wanted values after so many steps,
// unless they are waived on the way. Under Settle it claims that only of those
// which have them one step sooner.
func (k *checker) afterDelay(outputs []plant.Variable, delay int) claim {
	var y, waived, want []circuit.Lit
	for _, output := range outputs {
		for i := output.First; i < output.First+output.Width(); i++ {
			y, waived, want = append(y, k.Plant.Y[i]), append(waived, k.Plant.Waiver(i)), append(want, k.Want[i])
		}
	}
	run := k.unroll(y, waived, delay)

	result := claim{failure: "an output does not follow its reference after the stated delay", when: run.legal}
	if k.Promise.StaysPut() {
		result.failure = "an output that has arrived does not stay put"
	}
	first := 0
	for _, output := range outputs {
		end, arrived := first+output.Width(), circuit.True
		for i := first; i < end && k.Promise.StaysPut(); i++ {
			arrived = k.c.And(arrived, k.c.Iff(run.sooner[i], want[i]))
		}
		for i := first; i < end; i++ {
			bound := k.c.And(arrived, run.excused[i].Not())
			result.goals = append(result.goals, k.c.Implies(bound, k.c.Iff(run.last[i], want[i])))
		}
		first = end
	}
	return result
}

// An unrolling is some outputs over some steps, as functions of the first state.
// The first step has the plant's own variables. Each later one has new variables
// for its signals, inputs included: a delay means that those come too late to matter.
type unrolling struct {
	last, sooner []circuit.Lit // the outputs after all steps, and after all but one
	excused      []circuit.Lit // whether each is waived at some step
	legal        []circuit.Lit // the later steps keep to the assumptions and ranges
}

// unroll works from the last step back, so that it copies only the rules that matter.
func (k *checker) unroll(y, waived []circuit.Lit, steps int) unrolling {
	p := k.Plant
	run := unrolling{last: k.advance(y...), sooner: y, excused: waived}
	for range steps - 1 {
		// What was the first step becomes the second.
		signals := slices.Concat(p.E, p.U, p.W)
		later := circuit.Substitution{}.Bind(signals, k.c.NewVars(len(signals)))
		postpone := func(functions []circuit.Lit) []circuit.Lit { return k.solver.Substitute(later, functions...) }

		run.last, run.sooner = k.advance(k.compact(postpone(run.last))...), k.advance(k.compact(postpone(run.sooner))...)
		run.legal = k.advance(postpone(slices.Concat(run.legal, k.outside(), p.InRange(p.Inputs, p.U)))...)
		run.excused = postpone(run.excused)
		for i := range waived {
			run.excused[i] = k.c.Or(run.excused[i], waived[i])
		}
	}
	return run
}

// compact keeps functions from growing by a copy of the rules at every step.
func (k *checker) compact(functions []circuit.Lit) []circuit.Lit {
	for i, f := range functions {
		functions[i] = k.solver.Compact(f, 1)
	}
	return functions
}

// approach is the way to y = v, while the references and the waived outputs are held. It
// starts anywhere in the region, which no step leaves, so the outputs then stay there too.
func (k *checker) approach() descent {
	p := k.Plant
	reached := circuit.True
	for i, y := range p.Y {
		reached = k.c.And(reached, k.c.Or(p.Waiver(i), k.c.Iff(y, k.V[i])))
	}

	// At the next step the externals may be any that waive the same outputs.
	nextStep, isWaiver := circuit.Substitution{}, portfolio.Member(p.Waived)
	for _, e := range p.E {
		if !isWaiver(e) && !isWaiver(e.Not()) {
			nextStep[e] = k.c.NewVar()
		}
	}
	held := k.solver.Substitute(nextStep, p.InRange(p.Externals, p.E)...)
	for i, waived := range k.solver.Substitute(nextStep, p.Waived...) {
		held = append(held, k.c.Iff(waived, p.Waived[i]))
	}

	return descent{
		failure: "the outputs take longer to settle than stated", from: k.Region, goal: reached, steps: k.SettleSteps,
		layers: k.Hints.Approach, countdowns: k.Hints.Countdowns.Approach, later: nextStep, held: held,
	}
}
