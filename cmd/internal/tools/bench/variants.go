package main

import (
	"os"
	"strings"

	"bcnc/internal/testkit/families"
)

// variants times small changes to large plants, each beside the plant as it is.
func (s *suite) variants() error {
	models, err := s.models(families.Varied...)
	if err != nil {
		return err
	}
	heading("Plant", "With `--region`", "Change", "Time", "Ratio")
	for _, m := range models {
		text, err := os.ReadFile(m.path)
		if err != nil {
			return err
		}
		m.Text = string(text)
		for _, v := range families.Vary(m.Plant) {
			path, err := s.write("variant.bcn", v.Text)
			if err != nil {
				return err
			}
			design := words("decouple", "-o", s.header())
			times := s.time(s.runs, command(s.bcnc, design, words(m.path, "--region")), command(s.bcnc, design, words(path), v.Flags).expecting(anyVerdict))
			row(m.Name, times[0].String(), strings.TrimPrefix(v.Name, m.Name+" "), times[1].String(), times[1].over(times[0]))
		}
	}
	return nil
}
