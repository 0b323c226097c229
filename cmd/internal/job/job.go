// Package job takes a command line to its results: it loads the model, designs the
// feedback or looks for a looser design, generates the files and words the report.
// It touches neither files nor the terminal, but leaves those to a Host, so the
// command and the playground in a browser run the same code.
package job

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"bcnc/analysis"
	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/report"
	"bcnc/grammar"
	"bcnc/internal/limit"
	"bcnc/parser"
)

// A Host is where a job finds its model, and leaves its files and messages.
type Host interface {
	// ReadModel is parser.ParseFile on the host's files.
	ReadModel(path string, opts parser.Options) (*grammar.File, error)

	// CheckOutputs refuses paths that WriteFiles would refuse. Call it between
	// loading the model and long work.
	CheckOutputs(paths ...string) error

	// WriteFiles replaces all of files, or none. Call it before printing the
	// report, which should not announce a file that then fails.
	WriteFiles(files ...File) error

	// Progress is as in analysis.Options.
	Progress(stage string, done float64)

	// Remark shows a warning or a note about a place in the model, and Warn any other warning.
	Remark(text string)
	Warn(text string)

	// Aside is where a report goes while the job's own output is for something else.
	Aside() io.Writer

	// Paint colours the opening words of a report that is bound for w.
	Paint(w io.Writer, yes bool, words string) string
}

// A File is a path and the function that writes its new content.
type File struct {
	Path  string
	Write func(io.Writer) error
}

// A Job is one run of a command: its flags, its limits and its output.
type Job struct {
	*cmdline.Line
	Host

	Out     *bufio.Writer    // keeps its first error; the caller flushes it
	Ctx     context.Context  // ends at --timeout
	Options analysis.Options // from --engine and --max-memory, with progress
	Journal *limit.Journal   // nil without --verbose
	Timeout time.Duration    // 0 for none

	Outcome *report.Outcome // the design, once there is one
}

// ErrNo is what a command returns after it has printed the answer no.
var ErrNo = errors.New("the answer is no")

// Answer is what a command returns after it has printed a verdict, with err.
func Answer(yes bool, err error) error {
	if err == nil && !yes {
		return ErrNo
	}
	return err
}

// New returns the job that a command line asks for, with the limits that LimitFlags set.
func New(line *cmdline.Line, host Host, out *bufio.Writer) (j *Job, err error) {
	j = &Job{Line: line, Host: host, Out: out, Ctx: context.Background()}
	j.Options = analysis.Options{Engine: j.engine(), Progress: host.Progress}
	if j.IsSet("timeout") {
		j.Timeout, err = cmdline.ParseTimeout(j.String("timeout"))
	}
	if err == nil && j.IsSet("max-memory") {
		j.Options.MaxMemory, err = cmdline.ParseSize(j.String("max-memory"))
	}
	if err != nil {
		return nil, j.UsageError("%v", err)
	}
	if j.Bool("verbose") {
		j.Journal = new(limit.Journal)
		j.Ctx = limit.WithJournal(j.Ctx, j.Journal)
	}
	return j, nil
}

// Run does a command's work within the time limit. The work returns nil for a yes,
// ErrNo after printing a no, and any other error for the caller to print.
func (j *Job) Run(work func() error) error {
	if j.Timeout == 0 {
		return work()
	}
	late := j.Late()
	ctx, cancel := context.WithTimeoutCause(j.Ctx, j.Timeout, late)
	defer cancel()
	j.Ctx = ctx
	err := work()
	if errors.Is(err, late) || errors.Is(err, context.DeadlineExceeded) {
		return late
	}
	return err
}

// Late returns the error of a job that has reached its time limit.
func (j *Job) Late() error {
	return limit.Errorf("undecided: the time limit of %v was reached; raise --timeout", j.Timeout)
}

// Stage names what the job does next, as a phrase that can follow "while".
func (j *Job) Stage(stage string) {
	j.Journal.Enter(stage)
	j.Progress(stage, -1)
}

// Text returns a writer of reports to w.
func (j *Job) Text(w io.Writer) *report.Text {
	return &report.Text{Out: w, Explain: j.Bool("explain"), Rerun: j.Respell, Paint: func(yes bool, words string) string {
		return j.Paint(w, yes, words)
	}}
}

// Warnf shows one warning.
func (j *Job) Warnf(format string, args ...any) { j.Warn(fmt.Sprintf(format, args...)) }
