package interop

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"bcnc/compile"
	"bcnc/internal/emit/convert"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/modeltest"
)

// The random networks have so many nodes, called a, b and so on.
const nodes = 3

// A chain holds the chance of each step from one state to another. Node i is bit i of a state.
type chain [1 << nodes][1 << nodes]float64

func randomFormula(random *rand.Rand, atoms []string, depth int) string {
	if depth == 0 || random.IntN(4) == 0 {
		return []string{"", "!"}[random.IntN(2)] + atoms[random.IntN(len(atoms))]
	}
	return "(" + randomFormula(random, atoms, depth-1) + []string{" & ", " | "}[random.IntN(2)] + randomFormula(random, atoms, depth-1) + ")"
}

// randomPBN has the rules of its nodes in any order, after the first of each.
func randomPBN(random *rand.Rand) string {
	var first, later []string
	for i := range nodes {
		splits := [][]float64{{0.3, 0.7}, {0.5, 0.5}, {0.2, 0.1, 0.7}, {0.33333, 0.33333, 0.33333}, {0.1, 0.2, 0.3, 0.15, 0.25}, {1}}
		for k, probability := range splits[random.IntN(len(splits)-max(0, 1-i))] {
			rule := randomFormula(random, []string{"a", "b", "c"}, 2)
			if probability < 1 && random.IntN(6) == 0 {
				rule = strconv.Itoa(random.IntN(2))
			} else if probability == 1 {
				rule += " & (a | !a)" // a node that only copies itself would be an input
			}
			if line := fmt.Sprintf("%c, %s, %v\n", 'a'+i, rule, probability); k == 0 {
				first = append(first, line)
			} else {
				later = append(later, line)
			}
		}
	}
	random.Shuffle(len(later), func(i, j int) { later[i], later[j] = later[j], later[i] })
	return "targets, factors, probabilities\n" + strings.Join(first, "") + strings.Join(later, "")
}

// randomNoisyPlant is a .bcn model whose random signals are each read by one rule.
func randomNoisyPlant(random *rand.Rand) string {
	text := "random R with 0.1\nrandom S\nrandom M: 0..2 with 0.5, 0.2, 0.3\nrandom N: -1..1\n"
	for i, noise := range [][]string{{"R", "S"}, {"(M == 0)", "(M < 2)"}, {"(N != 0)"}} {
		text += fmt.Sprintf("%c' = %s ^ %s\n", 'a'+i, noise[0], randomFormula(random, append(noise, "a", "b", "c"), 3))
	}
	return text
}

// chainOf goes through every value of the random signals.
func chainOf(p *plant.Plant) (steps chain) {
	for state := range steps {
	values:
		for codes := range 1 << len(p.W) {
			values, chance := circuit.Assignment{}, 1.0
			for i, v := range append(p.X[:nodes:nodes], p.W...) {
				values[v] = (codes<<nodes|state)>>i&1 != 0
			}
			for _, s := range p.Random {
				if value := s.Value(values.Values(p.W)); value > s.High {
					continue values
				} else if s.Weights != nil {
					chance *= s.Weights[value-s.Low]
				} else {
					chance /= float64(s.High - s.Low + 1)
				}
			}
			next := 0
			for i, value := range p.Circuit.Eval(values, p.Next...) {
				if value {
					next |= 1 << i
				}
			}
			steps[state][next] += chance
		}
	}
	return steps
}

// chainsInBoolNet prints a line for each file: the triples of a state, a next state and its probability.
const chainsInBoolNet = `library(BoolNet)
for (file in commandArgs(TRUE)) {
	net <- loadNetwork(file)
	n <- length(net$genes)
	number <- function(columns) as.matrix(columns) %*% 2^(0:(n - 1))
	if (inherits(net, "ProbabilisticBooleanNetwork")) {
		table <- getTransitionProbabilities(markovSimulation(net, numIterations = 1, returnTable = TRUE))
	} else {
		table <- getTransitionTable(getAttractors(net))
		table$probability <- 1
	}
	cat(rbind(c(number(table[1:n])), c(number(table[n + 1:n])), table$probability), "\n")
}`

// BoolNet loads random probabilistic files, and what convert makes of those and of .bcn models.
func TestBoolNetGivesTheSameTransitionProbabilities(t *testing.T) {
	f, random := newFolder(t), rand.New(rand.NewPCG(3, 4))
	var files []string
	var want []chain
	add := func(text string, steps chain) {
		files, want = append(files, fmt.Sprint(len(files), ".bnet")), append(want, steps)
		f.write(files[len(files)-1], text)
	}
	for i := range sampleSize(30) {
		name, text := "m.bnet", randomPBN(random)
		if i%3 == 0 {
			name, text = "m.bcn", randomNoisyPlant(random)
		}
		steps := chainOf(sealed.Open(load(t, name, text)))
		if name == "m.bnet" {
			add(text, steps)
		}
		model, err := modeltest.Resolve(name, text, compile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		bnet, losses, err := convert.BNet(model)
		if err != nil || len(losses) > 0 {
			t.Fatalf("%s\nloses %q (error: %v)", text, losses, err)
		}
		add(string(bnet), steps)
		if bcn, err := convert.BCN(model); err != nil || chainOf(sealed.Open(load(t, "m.bcn", string(bcn)))) != steps {
			t.Errorf("%s\nhas other probabilities as .bcn (error: %v):\n%s", text, err, bcn)
		}
	}
	f.write("chains.R", chainsInBoolNet)
	lines := strings.Split(strings.TrimSpace(f.run("Rscript", append([]string{"chains.R"}, files...)...)), "\n")
	if len(lines) != len(files) {
		t.Fatalf("BoolNet printed %q", lines)
	}
	for i, line := range lines {
		var got chain
		var from, to int
		var probability float64
		for fields := strings.NewReader(line); ; got[from][to] += probability {
			if _, err := fmt.Fscan(fields, &from, &to, &probability); err != nil {
				break
			}
		}
		for from := range got {
			for to := range got {
				// BoolNet does not scale probabilities that sum to 0.99999.
				if math.Abs(got[from][to]-want[i][from][to]) > 1e-4 {
					t.Fatalf("from state %d to %d, BoolNet has the probability %v and bcnc %v:\n%s", from, to, got[from][to], want[i][from][to], f.read(files[i]))
				}
			}
		}
	}
}
