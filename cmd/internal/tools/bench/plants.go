package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"bcnc/internal/testkit/cases"
	"bcnc/internal/testkit/families"
)

// A model is a generated plant in a file.
type model struct {
	families.Plant
	path string
}

// models writes the named plants, or finds those that stand in for them.
func (s *suite) models(names ...string) (all []model, err error) {
	for _, name := range sampled(names, s.sample) {
		m := model{Plant: families.Must(name)}
		if m.path, err = s.write(name+".bcn", m.Text); err != nil {
			return nil, err
		}
		for folder := range strings.SplitSeq(s.plants, ",") {
			if _, err := os.Stat(filepath.Join(folder, name+".bcn")); folder != "" && err == nil {
				m.path = filepath.Join(folder, name+".bcn")
			}
		}
		all = append(all, m)
	}
	return all, nil
}

// family is the name without its size.
func (m model) family() string { return regexp.MustCompile(`-\d+`).ReplaceAllString(m.Name, "") }

// design is the main job: to design a controller, prove it, and write it to a file.
func (m model) design(program, file string) trial {
	return command(program, words("decouple", m.path, "-o", file), m.Flags).expecting(verdict(m.Decouplable))
}

func (s *suite) buddyOn(m model) timing {
	t := command(s.buddyDecouple, words(m.path), m.Flags).expecting(verdict(m.Decouplable))
	t.family = m.family()
	return s.timeBuddy(s.runs, t)
}

// A cost is what bcnc took for a plant.
type cost struct {
	model
	timing
	memory float64
	gates  int // of the controller in logic form; -1 if there is none
}

var gateCount = regexp.MustCompile(`logic form, ([\d,]+) gate`)

// costOf adds to a plant's time what takes a run of its own to measure. That run
// also checks the size of the region, and leaves the header in logic form.
func (s *suite) costOf(m model, took timing) cost {
	c := cost{model: m, timing: took, memory: s.peak(m.design(s.bcnc, s.header()), took), gates: -1}
	if !took.answered() || !m.Decouplable {
		return c
	}
	want := cases.Answer{Decouplable: true}
	if m.Region != nil {
		want.RegionStates = m.Region.String()
	}
	checked := m.design(s.bcnc, s.header()).expecting(answer(want))
	checked.words, checked.patience = append(checked.words, "--json", "--form", "logic", "--name", "k"), 2*s.patience
	if result := s.once(checked); !result.answered() {
		c.wrong = result.wrong
		return c
	}
	text, _ := os.ReadFile(s.header())
	if match := gateCount.FindSubmatch(text); match != nil {
		c.gates, _ = strconv.Atoi(strings.ReplaceAll(string(match[1]), ",", ""))
	}
	return c
}

func (s *suite) header() string { return s.path("k.h") }

func (s *suite) measure(m model) cost {
	return s.costOf(m, s.time(s.runs, m.design(s.bcnc, s.header()))[0])
}

func (s *suite) peeling() error {
	models, err := s.models(families.Peeling...)
	if err != nil {
		return err
	}
	heading("Plant", "Answer", "bcnc", "Memory", "Older", "bcnc / older", "BuDDy", "BuDDy / bcnc", "ABC", "ABC / bcnc")
	var costs []cost
	for _, m := range models {
		// These runs are short, so more of them are cheap, and the ratio needs them.
		const boost = 4
		both := s.time(boost*s.runs, m.design(s.bcnc, s.header()), m.design(s.older, s.header()))
		ours, older, buddy := s.costOf(m, both[0]), both[1], s.buddyOn(m)
		abc, err := s.timeQBF(m)
		if err != nil {
			return err
		}
		costs = append(costs, ours)
		row(m.Name, yesOrNo(m.Decouplable), ours.timing.String(), megabytes(ours.memory), older.String(), ours.over(older),
			buddy.String(), buddy.over(ours.timing), abc.String(), abc.over(ours.timing))
	}
	printGrowth(costs)
	return nil
}

func (s *suite) mixing() error { return s.againstBuddy("mixing-64", "mixing-256") }

func (s *suite) tangled() error { return s.againstBuddy(families.Tangled...) }

func (s *suite) regions() error {
	return s.againstBuddy("wear-10", "wear-20", "wear-32", "requires-1000", "requires-10000")
}

func (s *suite) againstBuddy(names ...string) error {
	models, err := s.models(names...)
	if err != nil {
		return err
	}
	heading("Plant", "bcnc", "Memory", "Gates a channel", "BuDDy", "BuDDy / bcnc")
	var costs []cost
	for _, m := range models {
		ours, buddy := s.measure(m), s.buddyOn(m)
		costs = append(costs, ours)
		row(m.Name, ours.timing.String(), megabytes(ours.memory), ours.gatesPerChannel(), buddy.String(), buddy.over(ours.timing))
	}
	printGrowth(costs)
	return nil
}

func (c cost) gatesPerChannel() string {
	if c.gates <= 0 {
		return count(c.gates)
	}
	return ratio(float64(c.gates), float64(c.Channels))
}

// printGrowth compares each plant with the one listed before it in its family.
func printGrowth(costs []cost) {
	heading("Growth", "Time", "Memory", "Gates")
	last := map[string]cost{}
	for _, c := range costs {
		if before, ok := last[c.family()]; ok {
			row(c.Name+" / "+before.Name, c.over(before.timing), ratio(c.memory, before.memory), ratio(float64(max(c.gates, 0)), float64(max(before.gates, 0))))
		}
		last[c.family()] = c
	}
}

// tanks measures the settle design on many like parts that share one input.
func (s *suite) tanks() error {
	models, err := s.models("tanks-10", "tanks-100", "levels-100", "levels-1000")
	if err != nil {
		return err
	}
	compiler := installed("avr-gcc")
	heading("Plant", "bcnc", "Memory", "Gates a channel", "Bytes of AVR flash", "Flash / a tenth the size")
	var costs []cost
	flash := map[string]int{}
	for _, m := range models {
		ours, bytes := s.measure(m), -1
		if compiler != "" && ours.gates >= 0 {
			if bytes, err = s.flash(compiler); err != nil {
				return err
			}
		}
		row(m.Name, ours.timing.String(), megabytes(ours.memory), ours.gatesPerChannel(), count(bytes), ratio(float64(max(bytes, 0)), float64(flash[m.family()])))
		costs, flash[m.family()] = append(costs, ours), max(bytes, 0)
	}
	printGrowth(costs)
	return nil
}

// flash returns the size of the code that calls the header's controller on an ATmega328P.
func (s *suite) flash(compiler string) (int, error) {
	source, err := s.write("call.c", "#include \"k.h\"\nvoid call(const uint8_t *x, const uint8_t *v, uint8_t *u) { k_control(x, v, u); }\n")
	if err == nil {
		err = prepare(compiler, "-std=c99", "-mmcu=atmega328p", "-Os", "-c", "-o", s.path("call.o"), source)
	}
	if err != nil {
		return 0, err
	}
	sizes, err := outputOf(exec.Command("avr-size", s.path("call.o")))
	if err != nil {
		return 0, err
	}
	var text int
	_, figures, _ := strings.Cut(sizes, "\n")
	_, err = fmt.Sscan(figures, &text)
	return text, err
}
