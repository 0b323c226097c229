package main

import (
	"path/filepath"
	"testing"

	"bcnc/internal/testkit/cases"
)

// The baseline's time is scaled by this count, so it must be the one that was recorded.
func TestCandidateSetsAreThoseOfTheBaseline(t *testing.T) {
	tasks, models := cases.Tasks(t, "actuators")
	s := suite{shared: filepath.Dir(filepath.Dir(models))}
	for _, task := range tasks {
		if sets, err := s.candidateSets(task); err != nil || len(sets) != task.BaselineRuns {
			t.Errorf("%v: %d sets, want %d (error: %v)", task, len(sets), task.BaselineRuns, err)
		}
	}
}

func TestChecksTellWrongAnswers(t *testing.T) {
	region, sets := answer(cases.Answer{Decouplable: true, RegionStates: "8"}), listsSets([][]string{{"A=0", "B=1"}, {"C=1"}})
	for i, c := range []struct {
		check  func(int, string) error
		status int
		output string
		right  bool
	}{
		{verdict(false), statusNo, "", true},
		{verdict(false), statusYes, "", false},
		{anyVerdict, statusNo, "", true},
		{anyVerdict, 70, "", false},
		{region, statusYes, `{"decouplable": true, "region_states": "8", "inputs": ["U"]}`, true},
		{region, statusYes, `{"decouplable": true, "region_states": "4"}`, false},
		{sets, statusYes, `{"complete": true, "sets": [["C=1"], ["B=1", "A=0"]]}`, true},
		{sets, statusYes, `{"complete": true, "sets": [["C=1"]]}`, false},
		{sets, statusYes, `{"complete": false, "sets": [["C=1"], ["B=1", "A=0"]]}`, false},
	} {
		if err := c.check(c.status, c.output); (err == nil) != c.right {
			t.Errorf("case %d: got %v", i+1, err)
		}
	}
}
