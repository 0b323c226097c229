package page

import (
	"context"
	"math/rand/v2"
	"slices"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/sample"
)

// Each signal is tried in observedRounds times 64 pairs of runs, of observedSteps
// steps each. A large plant gets one round, which keeps this below a second.
const (
	observedSteps  = 32
	observedRounds = 8
	largePlant     = 20_000 // gates
)

// observe tells, for each signal and each output, whether two random runs that
// start alike and differ only in that signal were seen to differ in the output.
func observe(ctx context.Context, p *plant.Plant, signals, outputs []heading) ([][]bool, error) {
	leaves := slices.Concat(p.X, p.U, p.E, p.W)
	variables := p.Variables(slices.Concat(p.States, p.Inputs, p.Externals, p.Disturbances))
	cone := p.Circuit.Cone(slices.Concat(leaves, p.Next, p.Y)...)
	state, next, y := cone.Roots[:len(p.X)], cone.Roots[len(leaves):][:len(p.X)], cone.Roots[len(leaves)+len(p.X):]
	random := rand.New(rand.NewPCG(0, 0))

	// The first run is the one that each of the others is compared with.
	runs, seen := []circuit.Words{cone.NewWords()}, make([][]bool, len(signals))
	varied := make([]plant.Variable, len(signals))
	for j, signal := range signals {
		runs, seen[j] = append(runs, cone.NewWords()), make([]bool, len(outputs))
		varied[j] = signal.variable
		varied[j].First = slices.Index(leaves, signal.bits[0])
	}
	rounds := observedRounds
	if cone.Size() > largePlant {
		rounds = 1
	}
	base, following := make([]uint64, len(leaves)), make([]uint64, len(state))
	for t := range rounds * observedSteps {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		// Half of the cases hold their drivers, since a slow plant ignores brief pulses.
		first, drawn := 0, ^uint64(0)
		if t%observedSteps > 0 {
			first, drawn = len(state), 1<<32-1
		}
		for _, v := range variables {
			if v.First >= first {
				draw(random, v, drawn, func(k int) *uint64 { return &base[v.First+k] })
			}
		}
		for r, words := range runs {
			var own plant.Variable
			if r > 0 {
				own = varied[r-1]
			}
			for at := first; at < len(leaves); at++ {
				if r == 0 || at < own.First || at >= own.First+own.Width() {
					words[cone.Roots[at].Node()] = base[at]
				}
			}
			if r > 0 {
				draw(random, own, drawn, func(k int) *uint64 { return &words[cone.Roots[own.First+k].Node()] })
			}
			cone.Eval(words)
		}
		for j, words := range runs[1:] {
			for i, output := range outputs {
				differs := func(bit circuit.Lit) bool { return words.Of(bit) != runs[0].Of(bit) }
				seen[j][i] = seen[j][i] || slices.ContainsFunc(plant.Bits(output.variable, y), differs)
			}
		}
		for _, words := range runs {
			for i, l := range next {
				following[i] = words.Of(l)
			}
			for i, l := range state {
				words[l.Node()] = following[i]
			}
		}
	}
	return seen, nil
}

// draw gives v a random value within its range in the chosen cases. Bit k of v is in word(k).
func draw(random *rand.Rand, v plant.Variable, cases uint64, word func(k int) *uint64) {
	fresh := sample.DrawLanes(plant.RandomSignal{Variable: v}, random)
	for k := range v.Width() {
		*word(k) = *word(k)&^cases | fresh[k]&cases
	}
}
