package main

import (
	"context"
	"os"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/cmd/internal/report"
	"bcnc/internal/limit"
)

// A process is a job that has the program to itself, and so can end it at a limit.
type process struct {
	*job.Job
	host host

	// salvage, if set, is what cutOff does in place of just naming the limit: it
	// reports the results so far, and returns as a command does.
	salvage atomic.Pointer[func(reached error) error]
}

// grace is how long work may take to notice its deadline. Work that cannot,
// such as reading a stalled pipe, is then cut off.
const grace = 500 * time.Millisecond

// action makes a command of a function, which returns as the work of Job.Run does.
func action(do func(*process) error) cli.ActionFunc {
	return func(_ context.Context, command *cli.Command) (err error) {
		j, line := new(process), cmdline.NewLine(command)
		line.Others = commands
		if j.Job, err = job.New(line, &j.host, terminal.Stdout); err != nil {
			return err
		}
		defer j.printJournal()
		go func() {
			if err := limit.WatchMemory(j.Options.MaxMemory, terminal.Stderr.Stage); err != nil {
				j.cutOff(err)
			}
		}()
		if j.Timeout > 0 {
			watchdog := time.AfterFunc(max(j.Timeout, j.Timeout+grace), func() {
				if !terminal.Answering.Load() {
					j.cutOff(j.Late())
				}
			})
			defer watchdog.Stop()
		}
		return j.Run(func() error { return do(j) })
	}
}

// cutOff ends the process at a limit, from any goroutine.
func (j *process) cutOff(reached error) {
	j.printJournal()
	if salvage := j.salvage.Swap(nil); salvage != nil {
		os.Exit(complain((*salvage)(reached)))
	}
	abandon(cmdline.Reword(reached.Error()))
	os.Exit(exitUndecided)
}

// printJournal prints what --verbose asks for, on standard error.
func (j *process) printJournal() { report.Stages(terminal.Stderr, j.Journal.Entries()) }
