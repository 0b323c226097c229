package job

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v3"

	"bcnc/analysis"
	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/report"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/stp"
)

// DecoupleCommand declares the command whose work is Job.Decouple.
func DecoupleCommand() *cli.Command {
	return &cli.Command{
		Name:      "decouple",
		Usage:     "design and verify a feedback that gives each output an input of its own",
		ArgsUsage: "MODEL",
		Description: `The feedback u = K(x, v) has a new input for each output: V1, V2 and so on. If
there is none, the report says why, and names a looser design that works.

Examples:
  bcnc decouple plant.bcn
  bcnc decouple plant.bcn -o controller.h -o controller_test.c
  bcnc decouple plant.bcn --emit go --package control
  bcnc decouple plant.bcn --settle -o controller.v -o result.html
  bcnc decouple model.bnet --outputs Apoptosis,Growth --delay --region`,
		Flags: slices.Concat(LoadFlags(), DesignFlags(), emitFlags(), []cli.Flag{
			JSONFlag(), ExplainFlag(), cmdline.Choice("format", "the report, or the matrix K in a notation", "text", "matlab", "latex"),
		}, AnalysisFlags()),
	}
}

// DesignOptions reads DesignFlags, or just PromiseFlags.
func (j *Job) DesignOptions() (analysis.DecoupleOptions, error) {
	opts := analysis.DecoupleOptions{
		Options: j.Options, Definition: j.Definition(),
		Delay: j.Bool("delay"), MaxDelay: int(j.Int64("max-delay")), Region: j.Bool("region"), Doses: j.Bool("doses"),
	}
	if j.Bool("settle") {
		opts.Promise = analysis.Settle
	} else if j.Bool("steady-state") {
		opts.Promise = analysis.SteadyState
	}
	if opts.MaxDelay < 1 {
		return opts, j.UsageError("--max-delay must be at least 1")
	}
	err := cmp.Or(j.Exclusive("delay", "settle", "steady-state"), j.Exclusive("definition", "settle", "steady-state"))
	for _, flag := range []string{"delay", "settle", "region", "rest", "prefer"} {
		err = cmp.Or(err, j.Exclusive("doses", flag))
	}
	if err == nil && opts.Doses && opts.Promise != analysis.SteadyState {
		err = j.UsageError("--doses needs --steady-state")
	}
	return opts, err
}

// Decouple designs a feedback, writes the files that are asked for, and reports.
func (j *Job) Decouple() error {
	opts, err := j.DesignOptions()
	for _, flag := range []string{"json", "explain", "emit"} {
		err = cmp.Or(err, j.Exclusive(flag, "format"))
	}
	if err != nil {
		return err
	}
	m, err := j.LoadDesignable()
	if err != nil {
		return err
	}
	e, err := j.emission()
	if err != nil {
		return err
	}
	matrixOnly := j.Given("format")
	opts.VerdictOnly = !e.wanted() && !matrixOnly && !report.ShowsMatrix(m.Plant)
	o, err := j.design(m, opts)
	if err != nil {
		return err
	}
	if !o.Decouplable {
		return j.refuse(o, e, e.toStdout() || matrixOnly)
	}

	var k stp.Logical
	if matrixOnly {
		if k, err = o.Controller.K(j.Ctx); err != nil {
			return fmt.Errorf("the matrix K: %w\n-o FILE.bcn writes the feedback as rules, at any size", err)
		}
	}
	writeFiles := func() error { return nil }
	if o.Controller != nil && (e.wanted() || !j.Bool("json")) {
		if writeFiles, err = j.generate(e, o); err != nil {
			return err
		}
	}
	if o.Weak && o.Steered == 0 {
		j.Warnf("this feedback steers nothing: it decouples the outputs only by ignoring the new inputs")
	}
	// The report's rules are proved as it is made, and a fault there must leave no file.
	j.Stage("writing the report")
	var written bytes.Buffer
	switch {
	case j.Bool("json"):
		err = report.DesignJSON(&written, o)
	case matrixOnly:
		w := bufio.NewWriter(&written)
		report.NotationNamed(j.String("format")).Feedback(w, sealed.Open(o.Controller), k)
		err = w.Flush()
	case !e.toStdout():
		if err := o.TryDoses(j.Ctx); err != nil {
			j.Warnf("the search for a dose met an %v", err)
		}
		text := j.Text(j.Out) // which has the colours of its terminal
		text.Out = &written
		text.Design(o, e.paths())
	}
	if err == nil {
		err = writeFiles()
	}
	if err == nil {
		_, err = written.WriteTo(j.Out)
	}
	return err
}

func (j *Job) design(m Model, opts analysis.DecoupleOptions) (*report.Outcome, error) {
	design, err := analysis.Decouple(j.Ctx, m.Net, opts)
	if err != nil {
		return nil, err
	}
	j.Outcome, err = report.NewOutcome(j.Ctx, m.Net, opts, design, j.Bool("explain"))
	return j.Outcome, err
}

// refuse reports a no, and writes the files that can show one. If aside is set,
// standard output is meant for something else, and the text goes to standard error.
func (j *Job) refuse(o *report.Outcome, e *emission, aside bool) error {
	e = e.ofNo()
	if !j.Bool("json") || e.wanted() {
		j.Stage("looking for a looser design")
		if err := o.Loosen(j.Ctx, e.options); err != nil {
			j.Warnf("the search for a looser design met an %v", err)
		}
	}
	if e.wanted() {
		if err := j.emit(e, o); err != nil {
			return err
		}
	}
	switch {
	case j.Bool("json"):
		return Answer(false, report.DesignJSON(j.Out, o))
	case aside:
		j.Text(j.Aside()).Design(o, e.paths())
	default:
		j.Text(j.Out).Design(o, e.paths())
	}
	return ErrNo
}

// DesignFeedback returns the feedback that decouple would give, for another
// command to use. If there is none, it says why, and returns ErrNo.
func (j *Job) DesignFeedback(m Model) (*plant.Feedback, error) {
	opts, err := j.DesignOptions()
	if err = cmp.Or(err, j.checkDesignable(m)); err != nil {
		return nil, err
	}
	o, err := j.design(m, opts)
	if err != nil {
		return nil, err
	}
	if !o.Decouplable {
		return nil, j.refuse(o, &emission{}, true)
	}
	return sealed.Open(o.Controller), nil
}
