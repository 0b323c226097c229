package main

import (
	"path/filepath"
	"slices"

	"bcnc/internal/testkit/cases"
)

// rest times the shipped machines, and the shipped tanks at two sizes, with and without --rest.
func (s *suite) rest() error {
	machines, err := cases.Examples(filepath.Join("testdata", "machines"))
	if err != nil {
		return err
	}
	heading("Model", "Without `--rest`", "With", "Ratio")
	compare := func(title, path string, flags ...string) timing {
		design := slices.Concat(words("decouple", path, "-o", s.header()), slices.DeleteFunc(flags, func(flag string) bool { return flag == "--rest" }))
		times := s.time(s.runs, command(s.bcnc, design), command(s.bcnc, design, words("--rest")))
		row(title, times[0].String(), times[1].String(), times[1].over(times[0]))
		return times[1]
	}
	for _, m := range sampled(machines, s.sample) {
		compare(m.Name, m.Path, m.Flags...)
	}
	levels := filepath.Join("testdata", "plants", "levels.bcn")
	small := compare("levels, N = 100", levels, "--settle", "--const", "N=100")
	large := compare("levels, N = 1000", levels, "--settle", "--const", "N=1000")
	row("N = 1000 / N = 100", "", large.over(small), "")
	return nil
}
