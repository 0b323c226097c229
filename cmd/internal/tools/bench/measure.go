package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"bcnc/internal/testkit/cases"
)

// A trial is a process to time, and the answer that it must give. One whose
// program is "" is not run.
type trial struct {
	words []string
	env   []string
	check func(status int, output string) error // nil asks only for exit status 0

	// family, if set, groups trials that come in order of size. A program that runs
	// out of time in one is not run on the rest.
	family   string
	patience time.Duration // zero for the suite's
}

func command(program string, words ...[]string) trial {
	return trial{words: append([]string{program}, slices.Concat(words...)...)}
}

func words(list ...string) []string { return list }

// expecting returns t with check as the test of its answer.
func (t trial) expecting(check func(status int, output string) error) trial {
	t.check = check
	return t
}

// A timing is how a trial went. The zero value is one that was not run.
type timing struct {
	time    time.Duration
	stopped bool // it gave up or was stopped, so time is a lower bound
	wrong   bool
	status  int
	output  string
}

func (t timing) answered() bool { return t.time > 0 && !t.stopped && !t.wrong }

// How bcnc and the BuDDy baselines end.
const (
	statusYes       = 0
	statusNo        = 1
	statusUndecided = 3
)

// verdict asks for the exit status of a yes or a no.
func verdict(yes bool) func(int, string) error {
	return func(status int, _ string) error {
		if status != map[bool]int{true: statusYes, false: statusNo}[yes] {
			return fmt.Errorf("the exit status is %d, but the answer is %s", status, yesOrNo(yes))
		}
		return nil
	}
}

// anyVerdict is for a task whose answer is not known.
func anyVerdict(status int, _ string) error { return verdict(status == statusYes)(status, "") }

// answer asks for every key of want in the JSON that bcnc prints.
func answer(want cases.Answer) func(int, string) error {
	return func(status int, output string) error {
		var got cases.Answer
		if err := json.Unmarshal([]byte(output), &got); err != nil {
			return err
		}
		if err := want.Check(got); err != nil {
			return err
		}
		return verdict(want.Decouplable)(status, output)
	}
}

// prints asks for a piece of text in the output.
func prints(text string) func(int, string) error {
	return func(_ int, output string) error {
		if !strings.Contains(output, text) {
			return fmt.Errorf("it does not print %q", text)
		}
		return nil
	}
}

// slowestMachine is how many seconds may pass for each second of processor time.
const slowestMachine = 4

// once runs a trial. A wrong answer is recorded, and fails the benchmark at its end.
func (s *suite) once(t trial) timing {
	if t.patience == 0 {
		t.patience = s.patience
	}
	key := t.words[0] + " " + t.family
	if t.words[0] == "" || s.outrun[key] {
		return timing{}
	}
	wait := t.patience
	if s.processor {
		wait *= slowestMachine
	}
	ctx, cancel := context.WithTimeout(context.Background(), wait)
	defer cancel()
	process := exec.CommandContext(ctx, t.words[0], t.words[1:]...)
	process.Env = append(os.Environ(), t.env...)
	var output, diagnostics bytes.Buffer
	process.Stdout, process.Stderr = &output, &diagnostics

	start := time.Now()
	err := process.Start()
	if err == nil {
		if s.processor {
			limitProcessorTime(process.Process.Pid, t.patience)
		}
		err = process.Wait()
	}
	result := timing{time: time.Since(start), status: process.ProcessState.ExitCode(), output: output.String()}
	late := ctx.Err() != nil
	if state := process.ProcessState; s.processor && state != nil {
		result.time = state.UserTime() + state.SystemTime()
		late = late || !state.Exited() && result.time > t.patience-t.patience/20 // the system counts in ticks
	}
	// BuDDy crashes on some long runs. For a peer, that counts as giving up.
	peerCrashed := process.ProcessState != nil && !process.ProcessState.Exited() && t.words[0] != s.bcnc
	if result.stopped = late || result.status == statusUndecided || peerCrashed; result.stopped {
		return result
	}
	if t.check != nil && result.status >= 0 {
		err = t.check(result.status, result.output)
	}
	if result.wrong = err != nil; result.wrong {
		s.wrong = append(s.wrong, fmt.Errorf("%v: %w\n%.500s%.500s", process, err, &output, &diagnostics))
	}
	return result
}

// longEnough is the time after which a trial is not repeated: noise then matters little.
const longEnough = 2 * time.Second

// time returns the median of each trial. They take turns, lest the machine's drift favour one.
func (s *suite) time(runs int, trials ...trial) []timing {
	results, times, spent := make([]timing, len(trials)), make([][]time.Duration, len(trials)), make([]time.Duration, len(trials))
	for run := range runs {
		for i, t := range trials {
			if run == 0 || results[i].answered() && spent[i] < longEnough {
				results[i] = s.once(t)
				times[i], spent[i] = append(times[i], results[i].time), spent[i]+results[i].time
			}
		}
	}
	for i := range results {
		if results[i].answered() {
			results[i].time = slices.Sorted(slices.Values(times[i]))[len(times[i])/2]
		}
	}
	return results
}

// timePeer times one trial, and remembers if the rest of its family is hopeless.
func (s *suite) timePeer(runs int, t trial) timing { return s.noteOutrun(t, s.time(runs, t)[0]) }

func (s *suite) noteOutrun(t trial, result timing) timing {
	if result.stopped && t.family != "" {
		s.outrun[t.words[0]+" "+t.family] = true
	}
	return result
}

// timeBuddy returns the better of a baseline with and without sifting.
func (s *suite) timeBuddy(runs int, plain trial) timing {
	best, sifting := s.time(runs, plain)[0], plain
	sifting.words = append(slices.Clip(plain.words), "--sift")
	sifting.patience = min(s.patience, best.time+best.time/4+time.Second/20)
	if sifted := s.time(runs, sifting)[0]; sifted.answered() && (best.stopped || sifted.time < best.time) {
		best = sifted
	}
	return s.noteOutrun(plain, best)
}

// peak returns the most memory that a trial holds, in bytes, or 0 without GNU
// time. A child's own figure will not do: it starts at that of its parent.
func (s *suite) peak(t trial, took timing) float64 {
	program, err := exec.LookPath("time")
	if err != nil || !took.answered() {
		return 0
	}
	// Stopping time would leave its child running, so only a trial that is known to end is run, to its end.
	report := s.path("peak")
	_ = exec.Command(program, append(words("-q", "-f", "%M", "-o", report), t.words...)...).Run() // a no has an exit status of 1
	text, _ := os.ReadFile(report)
	kibibytes, _ := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	return 1024 * kibibytes
}
