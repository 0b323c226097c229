package main

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strings"
)

// startUp compares the whole of a small job with a program that does nothing.
func (s *suite) startUp() error {
	source, err := s.write("empty.go", "package main\n\nfunc main() {}\n")
	if err != nil {
		return err
	}
	empty, err := s.build("empty", source)
	if err != nil {
		return err
	}
	// These are so short that they need many more runs than the rest.
	const boost = 40
	example := words("decouple", "testdata/example2.bcn")
	times := s.time(boost*s.runs, command(empty), command(s.bcnc, example), command(s.bcnc, example, words("-o", s.header())))
	heading("Process", "Time", "Over an empty Go program")
	for i, title := range words("An empty Go program", "Example 2", "Example 2, with its header written") {
		row(title, times[i].String(), times[i].over(times[0]))
	}
	return nil
}

// A largeInput is a job whose time would grow as the square of its size, if it were done naively.
type largeInput struct {
	title        string
	small, large int
	job          func(s *suite, size int) (trial, error)
}

var largeInputs = []largeInput{
	// A matrix has a power of two of columns, so this one grows by eight.
	{"Loading a random `.assr`, by columns", 1 << 17, 1 << 20, (*suite).randomMatrix},
	{"`check` on Yi = Yi-1 ^ Xi, by outputs", 4_000, 40_000, (*suite).runningParity},
	{"`decouple` with one input, by outputs", 4_000, 40_000, (*suite).oneInput},
	{"The same with `--json`, which tries no looser design", 4_000, 40_000, func(s *suite, outputs int) (trial, error) {
		t, err := s.oneInput(outputs)
		t.words = append(t.words, "--json")
		return t, err
	}},
	{"`simulate` with a stimulus, by columns", 5_000, 50_000, (*suite).wideStimulus},
}

func (s *suite) growth() error {
	heading("Job", "Size", "Time", "Size", "Time", "Ratio of sizes", "Ratio of times")
	for _, input := range sampled(largeInputs, s.sample) {
		small, smallErr := input.job(s, input.small)
		large, largeErr := input.job(s, input.large)
		if err := errors.Join(smallErr, largeErr); err != nil {
			return err
		}
		times := s.time(s.runs, small, large)
		row(input.title, count(input.small), times[0].String(), count(input.large), times[1].String(), count(input.large/input.small), times[1].over(times[0]))
	}
	return nil
}

// repeated returns a line for each number from 1 to count, with # for the number and < for the one before.
func repeated(line string, count int) string {
	var text strings.Builder
	for i := 1; i <= count; i++ {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(line, "#", fmt.Sprint(i)), "<", fmt.Sprint(i-1)))
	}
	return text.String()
}

func (s *suite) randomMatrix(columns int) (trial, error) {
	const inputs = 2
	states, random := bits.Len(uint(columns))-1-inputs, rand.New(rand.NewPCG(1, 1))
	text := fmt.Appendf(nil, "%d\n%d\n", states, inputs)
	for range columns {
		text = fmt.Appendf(text, "%d ", 1+random.IntN(1<<states))
	}
	path, err := s.write(fmt.Sprint("random", columns, ".assr"), string(text)+"\n")
	return command(s.bcnc, words("simulate", path, "--steps", "1")), err
}

func (s *suite) runningParity(outputs int) (trial, error) {
	path, err := s.write(fmt.Sprint("parity", outputs, ".bcn"), "let Y0 = 0\n"+repeated("X#' = U#\nY# = Y< ^ X#\n", outputs))
	return command(s.bcnc, words("check", path)).expecting(verdict(false)), err
}

func (s *suite) oneInput(outputs int) (trial, error) {
	path, err := s.write(fmt.Sprint("fan", outputs, ".bcn"), repeated("X#' = X# ^ U\nY# = X#\n", outputs))
	return command(s.bcnc, words("decouple", path)).expecting(verdict(false)), err
}

func (s *suite) wideStimulus(columns int) (trial, error) {
	path, modelErr := s.write(fmt.Sprint("wide", columns, ".bcn"), repeated("X#' = U#\n", columns))
	stimulus, err := s.write(fmt.Sprint("wide", columns, ".csv"), "t"+repeated(",U#", columns)+"\n0"+repeated(",1", columns)+"\n1"+repeated(",0", columns)+"\n")
	return command(s.bcnc, words("simulate", path, "--stimulus", stimulus, "--json")), errors.Join(modelErr, err)
}
