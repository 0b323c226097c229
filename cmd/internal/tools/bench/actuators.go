package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"bcnc/internal/testkit/cases"
)

// baselineSample is how many candidate sets the baseline is timed on, for each search.
const baselineSample = 20

// A search is what "bcnc actuators --json" prints.
type search struct {
	Sets     [][]string
	Complete bool
}

func (s *suite) searchFor(task cases.Task) trial {
	return command(s.bcnc, words("actuators", s.modelOf(task), "--json"), task.Arguments())
}

// actuators compares the search with running the baseline on every candidate set.
func (s *suite) actuators() error {
	tasks, _, err := s.tasks("actuators")
	if err != nil {
		return err
	}
	heading("Model", "Request", "Sets found", "bcnc", "Candidate sets", "BuDDy, scaled from a sample", "BuDDy / bcnc")
	var ours, buddy total
	for _, task := range tasks {
		took := s.time(s.runs, s.searchFor(task).expecting(listsSets(task.Sets)))[0]
		candidates, err := s.candidateSets(task)
		if err != nil {
			return err
		}
		var peer total
		sample := sampled(candidates, cmp.Or(s.sample, baselineSample))
		for _, set := range sample {
			result, err := s.buddyOnTask(s.buddyGame, fitted(task, set))
			if err != nil {
				return err
			}
			peer.add("", result)
		}
		peer.sum.time = peer.sum.time * time.Duration(len(candidates)) / time.Duration(len(sample))
		ours.add("", took)
		buddy.add("", peer.sum)
		row(task.Model, "`"+task.Flags.Value("--request")+"`", count(len(task.Sets)), took.String(), count(len(candidates)), peer.sum.String(), peer.sum.over(took))
	}
	row("All", "", "", ours.sum.String(), "", buddy.sum.String(), buddy.sum.over(ours.sum))
	return nil
}

// listsSets asks for a complete search that finds just the given sets, in any order.
func listsSets(want [][]string) func(int, string) error {
	return func(status int, output string) error {
		var got search
		if err := json.Unmarshal([]byte(output), &got); err != nil {
			return err
		}
		if !got.Complete {
			return errors.New("the search is not complete")
		}
		return cmp.Or(sameSets(got.Sets, want), verdict(len(want) > 0)(status, output))
	}
}

func sameSets(got, want [][]string) error {
	if !slices.Equal(cases.Sorted(got), cases.Sorted(want)) {
		return fmt.Errorf("want the sets %v", want)
	}
	return nil
}

// candidateSets returns, in random order, the sets that a search one by one must
// try: all but those that hold a smaller set that works.
func (s *suite) candidateSets(task cases.Task) ([][]string, error) {
	p, err := load(s.modelOf(task))
	if err != nil {
		return nil, err
	}
	most, err := strconv.Atoi(task.Flags.Value("--max"))
	sets := [][]string{nil}
	for _, state := range p.States {
		if slices.Contains(task.Outputs, state) {
			continue
		}
		for _, actuator := range words(state+"=0", state+"=1") {
			for _, set := range sets {
				if len(set) < most {
					sets = append(sets, append(slices.Clip(set), actuator))
				}
			}
		}
	}
	sets = slices.DeleteFunc(sets[1:], func(set []string) bool {
		return slices.ContainsFunc(task.Sets, func(found []string) bool { return len(found) < len(set) && holdsAll(set, found) })
	})
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(sets), func(i, j int) { sets[i], sets[j] = sets[j], sets[i] })
	return sets, err
}

func holdsAll(set, part []string) bool {
	return !slices.ContainsFunc(part, func(actuator string) bool { return !slices.Contains(set, actuator) })
}

// fitted returns the design problem that a search poses for one set of actuators.
func fitted(search cases.Task, set []string) cases.Task {
	task := search
	task.Flags = cases.Flags{"--steady-state", "--request", search.Flags.Value("--request")}
	task.Decouplable = slices.ContainsFunc(search.Sets, func(found []string) bool { return holdsAll(set, found) })
	for value, flag := range words("--inhibit", "--activate") {
		var states []string
		for _, actuator := range set {
			if state, ok := strings.CutSuffix(actuator, fmt.Sprint("=", value)); ok {
				states = append(states, state)
			}
		}
		if len(states) > 0 {
			task.Flags = append(task.Flags, flag, strings.Join(states, ","))
		}
	}
	return task
}

// fates looks, in each published model of moderate size, for the fewest actuators
// that choose between apoptosis and proliferation.
func (s *suite) fates() error {
	const mostStates = 80
	paths, _ := filepath.Glob(filepath.Join(s.shared, modelsFolder, "*.bnet"))
	var tasks []cases.Task
	for _, path := range paths {
		p, err := load(path)
		if err != nil {
			return err
		}
		if fates := words(nodeFor(p.States, "apoptosis"), nodeFor(p.States, "proliferation")); len(p.X) <= mostStates && !slices.Contains(fates, "") {
			task := cases.Task{Model: strings.TrimSuffix(filepath.Base(path), ".bnet"), States: len(p.X), Outputs: fates}
			task.Flags = cases.Flags{"--steady-state", "--request", strings.Join(fates, " ^ "), "--max", "6", "--first", "1"}
			tasks = append(tasks, task)
		}
	}

	heading("Model", "States", "Outputs", "Answer", "bcnc")
	for _, task := range sampled(tasks, s.sample) {
		result, found := s.once(s.searchFor(task).expecting(anyVerdict)), search{}
		text := result.verdict()
		if json.Unmarshal([]byte(result.output), &found) == nil && len(found.Sets) > 0 {
			// A design for the set, with its proof, confirms it.
			task.Sets, text = found.Sets, strings.Join(found.Sets[0], ", ")
			if !s.once(s.decouple(s.bcnc, fitted(task, found.Sets[0]), "--json")).answered() {
				text += " (not confirmed)"
			}
		}
		row(task.Model, count(task.States), strings.Join(task.Outputs, ", "), text, result.String())
	}
	return nil
}

// nodeFor returns the first of the shortest names that hold a word, or "".
func nodeFor(states []string, word string) (node string) {
	for _, state := range states {
		if strings.Contains(strings.ToLower(state), word) && (node == "" || len(state) < len(node)) {
			node = state
		}
	}
	return node
}
