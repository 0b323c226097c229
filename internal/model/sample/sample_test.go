package sample

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/testkit/randlogic"
)

// One solver answers many questions, some of which have no solution.
func TestNearestSolution(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		const bits, free = 8, 6
		c := circuit.New()
		p := &plant.Plant{Circuit: c, X: c.NewVars(bits), States: strings.Split("ABCDEFGH", "")}
		condition := c.AndAll(randlogic.Functions(r, c, p.X, 3, 40)...)
		frameOf := func(number int) (frame []bool) {
			for k := range bits {
				frame = append(frame, number>>k&1 != 0)
			}
			return frame
		}
		sampler := Even(p, p.X, []circuit.Lit{condition}, p.Variables(p.States)[:free])
		for _, start := range rapid.SliceOfN(rapid.IntRange(0, 1<<bits-1), 6, 6).Draw(r, "starts") {
			got, want := frameOf(start), frameOf(start)
			for flips := range 1 << free {
				if frame := frameOf(start ^ flips); c.Eval(circuit.Assignment{}.Set(p.X, frame), condition)[0] {
					want = frame
					break
				}
			}
			if err := sampler.Meet(t.Context(), got, nil, nil); err != nil {
				r.Fatal(err)
			}
			// With no solution, the parts that have one still get it.
			if c.Eval(circuit.Assignment{}.Set(p.X, want), condition)[0] && !slices.Equal(got, want) {
				r.Fatalf("from %v: got %v, want %v", frameOf(start), got, want)
			}
		}
	})
}

// The chance of a solution is its weight over that of all solutions, however small that is.
func TestDrawsGoByTheWeightsAmongTheSolutions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		const draws = 1000
		c, mode := circuit.New(), plant.Range{Name: "Mode", Low: 1, High: 3 + random.Int64N(2)}
		p := &plant.Plant{Circuit: c, W: c.NewVars(4), Disturbances: append(mode.BitNames(), "A", "B"), Integers: map[string]plant.Range{"Mode.0": mode}}
		var signals []plant.RandomSignal
		for _, v := range p.Variables(p.Disturbances) {
			weights, total := make([]float64, v.High-v.Low+1), 0.0
			for i := range weights {
				weights[i] = []float64{1, 3, 1e-6, 2e-6}[random.IntN(4)]
				total += weights[i]
			}
			for i := range weights {
				weights[i] /= total
			}
			signals = append(signals, plant.RandomSignal{Variable: v, Weights: weights})
		}
		conditions := randlogic.Build(random, c, p.W, 2, 4)
		meets := randlogic.TruthTables(c.Cone(c.AndAll(append(p.InRange(p.Disturbances, p.W), conditions...)...)), p.W)[0]
		var want, got [16]float64
		total := 0.0
		for i := range want {
			if meets[i] == '1' {
				want[i] = signals[0].Weights[i&3] * signals[1].Weights[i>>2&1] * signals[2].Weights[i>>3]
				total += want[i]
			}
		}
		sampler, frame := Weighted(p, p.W, conditions, signals), make([]bool, len(p.W))
		for n := 0; n < draws && total > 0; n++ {
			for _, s := range signals {
				s.Store(frame, s.Low+int64(Code(s, random)))
			}
			if err := sampler.Meet(t.Context(), frame, nil, random); err != nil {
				t.Fatal(err)
			}
			got[randlogic.Case(circuit.Assignment{}.Set(p.W, frame), p.W)] += 1.0 / draws
		}
		for i := range want {
			if total > 0 && (math.Abs(got[i]-want[i]/total) > 0.07 || want[i] == 0 && got[i] > 0) {
				t.Fatalf("with the solutions %s and %v, case %04b has the share %.3f, want %.3f", meets, signals, i, got[i], want[i]/total)
			}
		}
	}
}
