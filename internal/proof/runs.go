package proof

import (
	"errors"
	"math/rand/v2"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/portfolio"
)

// This file runs the closed loop 64 times at once, one run in each bit of a word.
// It only evaluates gates, so it would catch a gross fault in the solver.

const (
	// A run lasts for as many steps as the guarantee spans and spareSteps more, up to mostSteps.
	spareSteps, mostSteps = 2, 96
	// redraws bounds the tries at values that meet their conditions. A run that finds none ends.
	redraws = 4

	allRuns = ^uint64(0)
	// steadyRuns hold their references and waivers from the first step on.
	steadyRuns = allRuns >> 32
)

// A loop is the closed loop at one step.
type loop struct {
	*checker
	random *rand.PCG
	values []uint64 // of each variable, by node
	alive  uint64   // the runs in which every draw has met its conditions
	past   []moment
}

// A moment is what the promise needs to know of one step.
type moment struct {
	inRegion           uint64
	y, v, want, waived []uint64
}

func (k *checker) runAtRandom() error {
	p := k.Plant
	l := &loop{checker: k, random: rand.NewPCG(1, 2), values: make([]uint64, k.c.Len())}
	exists := p.InRange(p.States, p.X)
	l.alive = l.draw(p.X, append(exists, k.Callable), nil)(false)
	if k.HasRegion {
		for i, x := range p.X {
			if l.values[x.Node()] &= l.alive; k.Example[i] {
				l.values[x.Node()] |= ^l.alive
			}
		}
		l.alive = allRuns
	}

	waived := make([]circuit.Lit, len(p.Y))
	for i := range waived {
		waived[i] = p.Waiver(i)
	}
	signals := l.draw(slices.Concat(k.V, p.E, p.W), slices.Concat(k.outside(), p.InRange(p.Outputs, k.V), p.Requested(k.V)),
		slices.Concat(k.V, k.solver.Support(waived...)))
	watched := l.evaluator(slices.Concat(p.Y, k.V, k.Want, waived, []circuit.Lit{k.Region, k.Callable})...)
	control := l.evaluator(k.K...)
	step := l.evaluator(slices.Concat(p.Next, p.Require, p.InRange(p.Inputs, p.U))...)

	span := k.StartupSteps + max(k.SettleSteps, slices.Max(append([]int{1}, k.Delays...)))
	for t := range min(span+spareSteps, mostSteps) {
		alive := l.alive & signals(t > 0)
		seen, n := slices.Clone(watched()), len(p.Y)
		l.past = append(l.past, moment{seen[4*n], seen[:n], seen[n : 2*n], seen[2*n : 3*n], seen[3*n : 4*n]})
		if lost := ^seen[4*n+1]; lost&l.alive != 0 || t >= k.StartupSteps && (k.StartupSteps == 0 || !p.Chance()) && ^l.past[t].inRegion&l.alive != 0 {
			return errors.New("a random run is outside the states that the guarantee names")
		}
		if l.alive&(l.lateRuns(t)|l.unsettledRuns(t)) != 0 {
			return errors.New("a random run breaks the promise")
		}
		l.alive = alive
		l.set(p.U, control())
		next := step()
		if slices.ContainsFunc(next[len(p.X):], func(kept uint64) bool { return ^kept&l.alive != 0 }) {
			return errors.New("a random run breaks a requirement or a range")
		}
		l.set(p.X, next)
	}
	return nil
}

// lateRuns returns the runs in which an output is not, at step t, what it was bound
// to be one delay earlier.
func (l *loop) lateRuns(t int) (late uint64) {
	for _, output := range l.Plant.Variables(l.Plant.Outputs) {
		start := t - l.Delays[output.First]
		if start < 0 || !l.Promise.BindsEachStep() {
			continue
		}
		then, bound, wrong := l.past[start], l.past[start].inRegion, uint64(0)
		for i := output.First; i < output.First+output.Width(); i++ {
			for _, between := range l.past[start:t] {
				bound &^= between.waived[i]
			}
			if l.Promise.StaysPut() {
				bound &^= l.past[t-1].y[i] ^ then.want[i]
			}
			wrong |= l.past[t].y[i] ^ then.want[i]
		}
		late |= bound & wrong
	}
	return late
}

// unsettledRuns returns the steady runs in which an output is not at its reference
// at step t, though it has had the time.
func (l *loop) unsettledRuns(t int) (unsettled uint64) {
	if !l.Promise.Slow() || t < l.SettleSteps || l.Plant.Chance() {
		return 0
	}
	then := l.past[t-l.SettleSteps]
	for i, y := range l.past[t].y {
		unsettled |= (y ^ then.v[i]) &^ then.waived[i]
	}
	return unsettled & then.inRegion & steadyRuns
}

// draw returns a function that gives vars random values, and returns the runs in
// which those meet all conditions. If told to hold, it leaves the steady variables
// of the steady runs as they are.
func (l *loop) draw(vars, conditions, steady []circuit.Lit) func(hold bool) uint64 {
	conditions = l.solver.Factors(conditions)
	cone, holding, isSteady := l.solver.Cone(conditions...), l.evaluator(conditions...), portfolio.Member(steady)
	drawn := make([]bool, len(l.values))
	for _, v := range vars {
		drawn[v.Node()] = true
	}
	return func(hold bool) uint64 {
		redraw := func(v circuit.Lit, runs uint64) {
			if hold && isSteady(v) {
				runs &^= steadyRuns
			}
			l.values[v.Node()] ^= l.random.Uint64() & runs
		}
		for _, v := range vars {
			redraw(v, allRuns)
		}
		for try := 0; ; try++ {
			// Blame flows down from each broken condition to the variables that it reads.
			blame, met := cone.NewWords(), allRuns
			for i, holds := range holding() {
				blame[cone.Roots[i].Node()] |= ^holds
				met &= holds
			}
			if met == allRuns || try == redraws {
				return met
			}
			for n, g := range slices.Backward(cone.Gates) {
				blame[g.A.Node()] |= blame[n]
				blame[g.B.Node()] |= blame[n]
			}
			for _, n := range cone.Leaves {
				if drawn[cone.Source[n]] {
					redraw(cone.Source[n].Lit(), blame[n])
				}
			}
		}
	}
}

// evaluator returns a function that gives the present values of roots, in a list
// that its next call overwrites.
func (l *loop) evaluator(roots ...circuit.Lit) func() []uint64 {
	const gatesPerStep = 8
	cone := l.solver.Cone(roots...)
	words, results := cone.NewWords(), make([]uint64, len(roots))
	return func() []uint64 {
		l.budget.Spend(int64(len(words))/gatesPerStep + 1)
		for _, n := range cone.Leaves {
			words[n] = l.values[cone.Source[n]]
		}
		cone.Eval(words)
		for i, root := range cone.Roots {
			results[i] = words.Of(root)
		}
		return results
	}
}

func (l *loop) set(vars []circuit.Lit, values []uint64) {
	for i, v := range vars {
		l.values[v.Node()] = values[i]
	}
}
