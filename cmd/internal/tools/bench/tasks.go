package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"bcnc/internal/testkit/cases"
)

// modelsFolder holds the published models, as NUMBER.bnet.
const modelsFolder = "models/bbm"

// tasks returns the tasks of a list whose answers are known, and the others.
func (s *suite) tasks(list string) (known, open []cases.Task, err error) {
	all, err := cases.Read[cases.Task](filepath.Join(cases.Folder, list+".jsonl"))
	for _, task := range all {
		if task.Undecided {
			open = append(open, task)
		} else {
			known = append(known, task)
		}
	}
	return sampled(known, s.sample), sampled(open, s.sample), err
}

func (s *suite) modelOf(task cases.Task) string {
	return task.Path(filepath.Join(s.shared, modelsFolder))
}

func (s *suite) decouple(program string, task cases.Task, more ...string) trial {
	return command(program, words("decouple", s.modelOf(task)), task.Arguments(), more)
}

func (s *suite) published() error {
	known, open, err := s.tasks("bbm")
	if err != nil {
		return err
	}
	var asJSON, asReport, olderJSON, olderReport, buddy total
	for _, task := range known {
		times := s.time(1,
			s.decouple(s.bcnc, task, "--json").expecting(answer(task.Answer)), s.decouple(s.older, task, "--json").expecting(answer(task.Answer)),
			s.decouple(s.bcnc, task).expecting(verdict(task.Decouplable)), s.decouple(s.older, task).expecting(verdict(task.Decouplable)))
		for i, sum := range []*total{&asJSON, &olderJSON, &asReport, &olderReport} {
			sum.add(task.String(), times[i])
		}
		peer, err := s.buddyOnTask(s.buddyDecouple, task)
		if err != nil {
			return err
		}
		buddy.add(task.String(), peer)
	}
	heading(fmt.Sprint(len(known), " tasks"), "Total", "Over BuDDy", "Over the older", "Slowest", "Which")
	buddy.print("BuDDy", buddy, total{})
	asJSON.print("bcnc, with `--json`", buddy, olderJSON)
	asReport.print("bcnc, also trying looser designs", buddy, olderReport)
	s.tryOpen(open)
	return nil
}

func (s *suite) settle() error {
	known, open, err := s.tasks("bbm-settle")
	if err != nil {
		return err
	}
	var ours, buddy total
	for _, task := range known {
		ours.add(task.String(), s.once(s.decouple(s.bcnc, task, "--json").expecting(answer(task.Answer))))
		peer, err := s.buddyOnTask(s.buddyGame, task)
		if err != nil {
			return err
		}
		buddy.add(task.String(), peer)
	}
	heading(fmt.Sprint(len(known), " tasks"), "Total", "Over BuDDy", "Slowest", "Which")
	buddy.print("BuDDy, which only decides", buddy)
	ours.print("bcnc, with `--json`", buddy)
	s.tryOpen(open)
	return nil
}

// tryOpen runs the tasks that the baseline gave up on. No other program confirms their answers.
func (s *suite) tryOpen(tasks []cases.Task) {
	heading("Open task", "Answer", "bcnc")
	decided := 0
	for _, task := range tasks {
		result := s.once(s.decouple(s.bcnc, task, "--json").expecting(anyVerdict))
		if result.answered() {
			decided++
		}
		row("`"+task.String()+"`", result.verdict(), result.String())
	}
	row("Decided", fmt.Sprint(decided, " of ", len(tasks)), "")
}

func (t timing) verdict() string {
	if !t.answered() {
		return "undecided"
	}
	return yesOrNo(t.status == statusYes)
}

// buddyOnTask times a baseline on a conversion of a task's model, which is not timed.
func (s *suite) buddyOnTask(program string, task cases.Task) (timing, error) {
	if program == "" {
		return timing{}, nil
	}
	text, err := s.forBaseline(task)
	if err != nil {
		return timing{}, err
	}
	path, err := s.write("task.bcn", text)
	if err != nil {
		return timing{}, err
	}
	// They ignore the flags that the conversion has taken care of.
	return s.timeBuddy(1, command(program, words(path), task.Flags).expecting(verdict(task.Decouplable))), nil
}

// forBaseline returns a task's model as the baselines read it.
func (s *suite) forBaseline(task cases.Task) (string, error) {
	path := s.path("task.bcn")
	convert := words(s.bcnc, "convert", s.modelOf(task), "-o", path)
	for _, flag := range words("--external", "--disturbances", "--inhibit", "--activate") {
		if task.Flags.Has(flag) {
			convert = append(convert, flag, task.Flags.Value(flag))
		}
	}
	if err := prepare(convert...); err != nil {
		return "", err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	// The baselines skip "output" lines, so each output needs a rule under a new name.
	renamed := func(name string) string { return fmt.Sprint("bench_output_", slices.Index(task.Outputs, name)) }
	for _, output := range task.Outputs {
		text = fmt.Appendf(text, "%s = %s\n", renamed(output), output)
	}
	if request := task.Flags.Value("--request"); request != "" {
		text = fmt.Appendf(text, "request %s\n", regexp.MustCompile(`\w+`).ReplaceAllStringFunc(request, renamed))
	}
	return string(text), nil
}

// transitionTable compares "bcnc compile" with BoolNet, on the largest published
// model for which both can list every transition.
func (s *suite) transitionTable() error {
	const mostStates = 22
	if prepare("Rscript", "-e", "library(BoolNet)") != nil {
		notFound("R with the package BoolNet")
		return nil
	}
	paths, _ := filepath.Glob(filepath.Join(s.shared, modelsFolder, "*.bnet"))
	model, states := "", 0
	for _, path := range paths {
		p, err := load(path)
		if err != nil {
			return err
		}
		// BoolNet holds inputs fixed, so only a model without any is the same job.
		if len(p.U) == 0 && len(p.X) > states && len(p.X) <= mostStates {
			model, states = path, len(p.X)
		}
	}
	script := fmt.Sprintf("library(BoolNet); invisible(getAttractors(loadNetwork(%q), returnTable=TRUE))", model)
	times := s.time(s.runs, command(s.bcnc, words("compile", model)), command("Rscript", words("-e", script)))
	heading("Model", "Columns", "bcnc compile", "BoolNet", "BoolNet / bcnc")
	row(filepath.Base(model), fmt.Sprint("2^", states), times[0].String(), times[1].String(), times[1].over(times[0]))
	return nil
}
