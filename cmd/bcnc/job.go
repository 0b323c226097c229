package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"
	"time"

	"github.com/urfave/cli/v2"

	"bcnc/analysis"
	"bcnc/cmd/bcnc/internal/atomicfile"
	"bcnc/cmd/bcnc/internal/cmdline"
	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/report"
	"bcnc/internal/limit"
)

// A job is one run of a command: its flags, its limits and its output.
type job struct {
	*cli.Context

	ctx     context.Context  // ends at --timeout
	options analysis.Options // from --engine and --max-memory, with progress
	out     *bufio.Writer    // standard output; conclude flushes it and reports its errors
	journal *limit.Journal   // nil without --verbose

	sources []inputFile // the files read, which no output may replace

	// salvage, if set, is what cutOff does in place of just naming the limit: it
	// reports the results so far, and returns as a command does.
	salvage atomic.Pointer[func(reached error) error]
}

type inputFile struct {
	role string // such as "the model"
	info fs.FileInfo
}

// grace is how long work may take to notice its deadline. Work that cannot,
// such as reading a stalled pipe, is then cut off.
const grace = 500 * time.Millisecond

// action makes a command of a function. That returns nil for a yes, errNo
// after printing a no, and any other error for complain to print.
func action(do func(*job) error) cli.ActionFunc {
	return func(c *cli.Context) (err error) {
		j := &job{Context: c, ctx: c.Context, out: terminal.Stdout}
		j.options = analysis.Options{Engine: j.engine(), Progress: terminal.Stderr.Progress}
		var timeout time.Duration
		if c.IsSet("timeout") {
			timeout, err = cmdline.ParseTimeout(c.String("timeout"))
		}
		if err == nil && c.IsSet("max-memory") {
			j.options.MaxMemory, err = cmdline.ParseSize(c.String("max-memory"))
		}
		if err != nil {
			return j.usageError("%v", err)
		}
		if j.Bool("verbose") {
			j.journal = new(limit.Journal)
			j.ctx = limit.WithJournal(j.ctx, j.journal)
			defer j.printJournal()
		}
		go func() {
			if err := limit.WatchMemory(j.options.MaxMemory, terminal.Stderr.Stage); err != nil {
				j.cutOff(err)
			}
		}()
		if timeout == 0 {
			return do(j)
		}
		return j.within(timeout, do)
	}
}

func (j *job) within(timeout time.Duration, do func(*job) error) error {
	late := limit.Errorf("undecided: the time limit of %v was reached; raise --timeout", timeout)
	ctx, cancel := context.WithTimeoutCause(j.ctx, timeout, late)
	defer cancel()
	watchdog := time.AfterFunc(max(timeout, timeout+grace), func() {
		if !terminal.Answering.Load() {
			j.cutOff(late)
		}
	})
	defer watchdog.Stop()
	j.ctx = ctx
	err := do(j)
	if errors.Is(err, late) || errors.Is(err, context.DeadlineExceeded) {
		return late
	}
	return err
}

// cutOff ends the process at a limit, from any goroutine.
func (j *job) cutOff(reached error) {
	j.printJournal()
	if salvage := j.salvage.Swap(nil); salvage != nil {
		os.Exit(complain((*salvage)(reached)))
	}
	abandon(reached.Error())
	os.Exit(exitUndecided)
}

// stage names what the job does next, as a phrase that can follow "while".
func (j *job) stage(stage string) {
	j.journal.Enter(stage)
	terminal.Stderr.Progress(stage, -1)
}

// printJournal prints what --verbose asks for, on standard error.
func (j *job) printJournal() { report.Stages(terminal.Stderr, j.journal.Entries()) }

// text returns a writer of reports to standard output or error.
func (j *job) text(w io.Writer) *report.Text {
	screen := os.Stderr
	if w != terminal.Stderr {
		screen = os.Stdout
	}
	return &report.Text{Out: w, Explain: j.Bool("explain"), Rerun: j.respell, Paint: func(yes bool, words string) string {
		return terminal.PaintVerdict(screen, yes, words)
	}}
}

func (j *job) printf(format string, args ...any) { fmt.Fprintf(j.out, format, args...) }

// warnf prints one warning on standard error.
func (j *job) warnf(format string, args ...any) {
	terminal.Warn(fmt.Sprintf(format, args...))
}

func (j *job) usageError(format string, args ...any) error {
	return cmdline.Errorf(j.Command, format, args...)
}

func (j *job) items(flag string) ([]string, error) { return cmdline.Items(j.Context, flag) }

func (j *job) respell(edit report.Edit) string { return cmdline.Respell(j.Context, edit) }

// operand returns the one argument that the command takes.
func (j *job) operand() (string, error) {
	switch j.NArg() {
	case 0:
		return "", j.usageError("%s needs a %s", j.Command.Name, j.Command.ArgsUsage)
	case 1:
		return j.Args().First(), nil
	}
	return "", j.usageError("surplus argument %q: %s takes one %s", j.Args().Get(1), j.Command.Name, j.Command.ArgsUsage)
}

// protect keeps every output away from a file that the job reads.
func (j *job) protect(role, path string) {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err == nil && info.Mode().IsRegular() {
		j.sources = append(j.sources, inputFile{role, info})
	}
}

// checkOutputs refuses paths that writeFiles would refuse. Call it between
// loading the model and long work.
func (j *job) checkOutputs(paths ...string) error {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			for _, source := range j.sources {
				if os.SameFile(info, source.info) {
					return fmt.Errorf("cannot write %s: it is %s itself", path, source.role)
				}
			}
		}
	}
	return atomicfile.Check(paths...)
}

// files holds the output files in progress, for abandon to remove.
var files atomicfile.Batch

// writeFiles replaces all of outputs, or none. Call it before printing the
// report, which should not announce a file that then fails.
func (j *job) writeFiles(outputs ...atomicfile.File) error {
	if len(outputs) == 0 {
		return nil
	}
	for _, output := range outputs {
		if err := j.checkOutputs(output.Path); err != nil {
			return err
		}
	}
	watching.Do(watchSignals) // until now, dying at once has left nothing behind
	err := files.Write(outputs...)
	if err == nil {
		terminal.Answering.Store(true)
	}
	return err
}
