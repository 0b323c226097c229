package main

import (
	"encoding/json"
	"regexp"
	"slices"

	"bcnc/internal/testkit/cases"
)

// doses compares the search for steady doses with a baseline that tries each set in turn.
func (s *suite) doses() error {
	known, open, err := s.tasks("doses")
	if err != nil {
		return err
	}
	columns := func(task cases.Task, sets int) []string {
		return words(task.Model, count(task.States), updating(task), "`"+task.Flags.Value("--request")+"`", count(sets))
	}
	heading("Model", "States", "Updating", "Request", "Sets found", "bcnc", "BuDDy", "BuDDy / bcnc")
	var ours, buddy total
	for _, task := range slices.DeleteFunc(known, func(task cases.Task) bool { return task.Published }) {
		took := s.time(s.runs, s.searchFor(task).expecting(listsSets(task.Sets)))[0]
		peer, err := s.buddyOnDoses(task)
		if err != nil {
			return err
		}
		ours.add("", took)
		buddy.add("", peer)
		row(append(columns(task, len(task.Sets)), took.String(), peer.String(), peer.over(took))...)
	}
	row("All", "", "", "", "", ours.sum.String(), buddy.sum.String(), buddy.sum.over(ours.sum))

	// The baseline gave up on these, so only the checker confirms their sets.
	heading("Model", "States", "Updating", "Request", "Sets found", "Complete", "bcnc")
	for _, task := range open {
		result, found := s.once(s.searchFor(task).expecting(anyVerdict)), search{}
		complete := json.Unmarshal([]byte(result.output), &found) == nil && found.Complete
		row(append(columns(task, len(found.Sets)), yesOrNo(complete), result.String())...)
	}
	return nil
}

func updating(task cases.Task) string {
	if task.Flags.Has("--async") {
		return "async"
	}
	return "sync"
}

// buddyOnDoses times the baseline, which takes a model whose inputs are held by rules.
func (s *suite) buddyOnDoses(task cases.Task) (timing, error) {
	p, err := load(s.modelOf(task))
	if err != nil || s.buddyDoses == "" {
		return timing{}, err
	}
	text, err := s.forBaseline(task)
	if err != nil {
		return timing{}, err
	}
	text = regexp.MustCompile(`(?m)^input (.*,\n)*.*\n`).ReplaceAllString(text, "")
	for _, u := range p.Inputs {
		text += u + "' = " + u + "\n"
	}
	path, err := s.write("task.bcn", text)
	if err != nil {
		return timing{}, err
	}
	candidates := slices.DeleteFunc(slices.Clone(p.States), func(x string) bool { return slices.Contains(task.Outputs, x) })
	return s.once(command(s.buddyDoses, words(path, updating(task), task.Flags.Value("--max")), candidates).expecting(func(_ int, output string) error {
		var got search
		if err := json.Unmarshal([]byte(output), &got); err != nil {
			return err
		}
		return sameSets(got.Sets, task.Sets)
	})), nil
}
