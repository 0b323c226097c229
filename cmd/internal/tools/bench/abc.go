package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"bcnc/compile"
	"bcnc/internal/emit/aig"
	"bcnc/internal/model/aiger"
	"bcnc/internal/model/circuit"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/internal/testkit/families"
	"bcnc/parser"
)

// load compiles a model as it is written.
func load(path string) (*plant.Plant, error) {
	file, err := parser.ParseFile(path, parser.Options{})
	if err != nil {
		return nil, err
	}
	net, err := compile.Compile(file, compile.Options{})
	if err != nil {
		return nil, err
	}
	return sealed.Open(net).Fork(), nil
}

// nextOutputs returns h(f(x, u)).
func nextOutputs(p *plant.Plant) []circuit.Lit {
	return p.Circuit.Substitute(circuit.Substitution{}.Bind(p.X, p.Next), p.Y...)
}

func (s *suite) runABC(format string, args ...any) trial {
	return command(s.abc, words("-q", fmt.Sprintf(format, args...)))
}

// timeQBF has ABC search for a state and a target that every input misses. It only decides.
func (s *suite) timeQBF(m model) (timing, error) {
	p, err := load(m.path)
	if err != nil {
		return timing{}, err
	}
	c, g := p.Circuit, aig.New(new(aiger.File))
	target, missed := c.NewVars(len(p.Y)), circuit.False
	for i, y := range nextOutputs(p) {
		missed = c.Or(missed, c.Xor(y, target[i]))
	}
	g.Bind(p.X, g.AddInputs("", p.States))
	g.Bind(target, g.AddInputs("target:", p.Outputs))
	g.Bind(p.U, g.AddInputs("", p.Inputs))
	g.AddOutput("missed", g.AddCone(c.Cone(missed))[0])
	data, err := g.Binary()
	if err != nil {
		return timing{}, err
	}
	path, err := s.write("miter.aig", string(data))
	t := s.runABC("&r %s; &qbf -P %d -I 1000000", path, len(p.X)+len(target))
	t.check, t.family = prints(map[bool]string{true: "is UNSAT", false: "is SAT"}[m.Decouplable]), m.family()
	return s.timePeer(s.runs, t), err
}

// shipped returns each shipped example that has a controller, under the strongest promise that works.
func (s *suite) shipped() (all []model) {
	top, _ := filepath.Glob(filepath.Join("testdata", "*.bcn"))
	plants, _ := filepath.Glob(filepath.Join("testdata", "plants", "*.bcn"))
	for _, path := range sampled(append(top, plants...), s.sample) {
		for _, flags := range [][]string{nil, {"--delay"}, {"--delay", "--region"}, {"--settle"}, {"--steady-state"}} {
			if result := s.once(command(s.bcnc, words("decouple", path, "--json"), flags).expecting(anyVerdict)); result.status == statusYes {
				name, _ := filepath.Rel("testdata", path)
				all = append(all, model{families.Plant{Name: name, Flags: flags, Decouplable: true}, path})
				break
			}
		}
	}
	return all
}

// exports calls visit for each shipped example and benchmark plant that has a
// controller, once the given file is written for it.
func (s *suite) exports(file string, visit func(model)) error {
	generated, err := s.models(slices.Concat(families.Peeling, families.Tangled, words("wear-10", "wear-20", "wear-32"))...)
	if err != nil || s.abc == "" {
		return err
	}
	for _, m := range append(s.shipped(), generated...) {
		t := m.design(s.bcnc, file)
		if t.family = m.family(); !m.Decouplable || s.outrun[s.abc+" "+file+m.family()] {
			continue
		}
		if s.timePeer(1, t).answered() {
			visit(m)
		} else {
			row(m.Name, "bcnc gave no answer")
		}
	}
	return nil
}

var andCount = regexp.MustCompile(`and = *(\d+)`)

// gates compares the exported controller with what ABC's optimiser leaves of it.
func (s *suite) gates() error {
	heading("Plant", "And gates", "After dc2, three times", "Ratio")
	file := s.path("controller.aig")
	var mean geometricMean
	err := s.exports(file, func(m model) {
		data, _ := os.ReadFile(file)
		graph, err := aiger.Read(data)
		if err != nil {
			s.wrong = append(s.wrong, fmt.Errorf("%s: %w", m.Name, err))
			return
		}
		optimise := s.runABC("read %s; dc2; dc2; dc2; print_stats", file).expecting(prints("and ="))
		optimise.patience = 6 * s.patience // it is not being timed, and the mean needs every plant
		before, after := len(graph.Gates), -1
		if match := andCount.FindStringSubmatch(s.once(optimise).output); match != nil {
			after, _ = strconv.Atoi(match[1])
			mean.add(float64(max(before, 1)), float64(max(after, 1)))
		}
		row(m.Name, count(before), count(after), ratio(float64(before), float64(max(after, 0))))
	})
	row(fmt.Sprint("Geometric mean of ", mean.count), "", "", mean.String())
	return err
}

// proofs times ABC's model checker on each proof file, up to the first size of a family that it cannot prove.
func (s *suite) proofs() error {
	heading("Plant", "Proved in")
	file := s.path("plant_proof.aig")
	return s.exports(file, func(m model) {
		t := s.runABC("read %s; pdr", file).expecting(prints("Property proved"))
		t.family = file + m.family()
		row(m.Name, s.timePeer(1, t).String())
	})
}
