package proof_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"bcnc/analysis"
	"bcnc/compile"
	"bcnc/internal/limit"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/model/portfolio"
	"bcnc/internal/promise"
	"bcnc/internal/proof"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/modeltest"
	"bcnc/internal/testkit/randlogic"
	"bcnc/internal/testkit/testenv"
)

// eachAnswer calls visit for the listed tasks whose answers come from brute force, or
// for a sample of them in a plain run.
func eachAnswer(t *testing.T, visit func(p *plant.Plant, model string, a cases.Answer)) {
	stride := 5
	if testenv.Thorough() {
		stride = 1
	}
	for _, list := range []string{"small", "outside", "integers", "chance"} {
		for i, c := range cases.Models(t, list) {
			for _, a := range c.Decouple {
				if i%stride != 0 || a.Flags.Value("--definition") == "trajectory" || a.Flags.Has("--doses") {
					continue
				}
				p, err := modeltest.Load("m.bcn", c.Model, a.Flags.Compile())
				if err != nil {
					t.Fatal(err)
				}
				visit(p, c.Model, a)
			}
		}
	}
}

// refutes reports whether the checker accepts a certificate that names all that is asked,
// once amend has changed it.
func refutes(t *testing.T, p *plant.Plant, flags cases.Flags, amend func(*proof.Certificate)) (accepted bool) {
	opts := flags.Decouple()
	asked := promise.Spec{
		Kind: promise.Kind(opts.Promise), Definition: promise.Definition(opts.Definition),
		Delay: opts.Delay, MaxDelay: analysis.DefaultMaxDelay, Region: opts.Region,
	}
	cert := proof.Certificate{Circuit: p.Circuit.Clone(), References: p.V, Outputs: plant.Positions(p.Variables(p.Outputs))}
	if p.V == nil {
		cert.References = cert.Circuit.NewVars(len(p.Y))
	}
	err := limit.Run(t.Context(), 0, nil, func(b *limit.Budget) {
		cert.Requirements = portfolio.New(cert.Circuit, nil, portfolio.Auto, b).Factors(p.Require)
		amend(&cert)
		accepted = proof.Refute(b, p, asked, cert) == nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return accepted
}

func TestWithoutHintsTheCheckerRefutesExactlyTheNoes(t *testing.T) {
	eachAnswer(t, func(p *plant.Plant, model string, a cases.Answer) {
		if a.Flags.Has("weak") {
			return
		}
		refuted := refutes(t, p, a.Flags, func(*proof.Certificate) {}) ||
			slices.ContainsFunc(p.Variables(p.Outputs), func(y plant.Variable) bool {
				return refutes(t, p, a.Flags, func(c *proof.Certificate) { c.Unaffected, c.Outputs = true, []int{y.First} })
			})
		if refuted == a.Decouplable {
			t.Fatalf("%v: refuted is %v for\n%s", a.Flags, refuted, model)
		}
	})
}

func TestNoCertificateRefutesAYes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	bits := func(count int) []bool {
		list := make([]bool, count)
		for i := range list {
			list[i] = random.IntN(2) == 0
		}
		return list
	}
	eachAnswer(t, func(p *plant.Plant, model string, a cases.Answer) {
		for try := 0; a.Decouplable && try < 8; try++ {
			accepted := refutes(t, p, a.Flags, func(c *proof.Certificate) {
				set := func(vars ...[]circuit.Lit) *circuit.Lit {
					choices := append(randlogic.Build(random, c.Circuit, slices.Concat(vars...), 2, 4), circuit.False, circuit.True)
					return []*circuit.Lit{nil, &choices[0], &choices[1], &choices[2], &choices[3]}[random.IntN(5)]
				}
				sometimes := func(circuit.Lit) bool { return random.IntN(3) == 0 }
				if served := set(p.X, c.References); served != nil {
					c.Served = map[int]circuit.Lit{random.IntN(2): *served}
				}
				c.Reached = set(p.X)
				c.Shown, c.Requirements = slices.DeleteFunc(slices.Clone(p.X), sometimes), slices.DeleteFunc(c.Requirements, sometimes)
				c.Outputs = c.Outputs[random.IntN(len(c.Outputs)+1)/2:]
				switch try {
				case 0:
					c.Unaffected = true
				case 1:
					c.Requirements = append(c.Requirements, circuit.False)
				case 2, 3:
					for range 1 + random.IntN(6) {
						c.Obstacles = append(c.Obstacles, proof.Obstacle{State: bits(len(p.X)), Target: bits(len(p.Y)), Outputs: c.Outputs})
					}
				}
			})
			if accepted {
				t.Fatalf("%v: try %d refutes\n%s", a.Flags, try, model)
			}
		}
	})
}

func TestEverySmallNoIsChecked(t *testing.T) {
	eachAnswer(t, func(p *plant.Plant, model string, a cases.Answer) {
		if a.Decouplable {
			return
		}
		design, err := analysis.Decouple(t.Context(), new(compile.Network(sealed.New(p))), a.Flags.Decouple())
		if err != nil || design.Proof != analysis.Checked {
			t.Fatalf("%v: got %+v, %v for\n%s", a.Flags, design, err, model)
		}
	})
}

// Only the initial condition reads Level, so the game has neither its rule nor the input Fill.
func TestAStateThatOnlyTheStartReadsStaysOutOfTheGame(t *testing.T) {
	const model = `input U, Fill; state Level: 0..2; output Y
Y' = U & !Stuck; Stuck' = Stuck; Level' = Level + Fill
initial `
	for initial, refuted := range map[string]bool{"Stuck == (Level == 2)": true, "Stuck == (Level > 2)": false} {
		p, err := modeltest.Load("m.bcn", model+initial, compile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := refutes(t, p, nil, func(*proof.Certificate) {}); got != refuted {
			t.Errorf("with initial %s, refuted is %v", initial, got)
		}
	}
}
