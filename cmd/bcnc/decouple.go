package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"bcnc/analysis"
	"bcnc/cmd/bcnc/internal/cmdline"
	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/report"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
	"bcnc/stp"
)

func decoupleCommand() *cli.Command {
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
		Flags: slices.Concat(loadFlags(), designFlags(), emitFlags(), []cli.Flag{
			jsonFlag(), explainFlag(), cmdline.Choice("format", "the report, or the matrix K in a notation", "text", "matlab", "latex"),
		}, analysisFlags()),
		Action: action(runDecouple),
	}
}

// designOptions reads designFlags, or just promiseFlags.
func (j *job) designOptions() (analysis.DecoupleOptions, error) {
	opts := analysis.DecoupleOptions{
		Options: j.options, Definition: j.definition(),
		Delay: j.Bool("delay"), MaxDelay: j.Int("max-delay"), Region: j.Bool("region"),
	}
	if j.Bool("settle") {
		opts.Promise = analysis.Settle
	} else if j.Bool("steady-state") {
		opts.Promise = analysis.SteadyState
	}
	if opts.MaxDelay < 1 {
		return opts, j.usageError("--max-delay must be at least 1")
	}
	return opts, cmp.Or(cmdline.Exclusive(j.Context, "delay", "settle", "steady-state"), cmdline.Exclusive(j.Context, "definition", "settle", "steady-state"))
}

func runDecouple(j *job) error {
	opts, err := j.designOptions()
	for _, flag := range []string{"json", "explain", "emit"} {
		err = cmp.Or(err, cmdline.Exclusive(j.Context, flag, "format"))
	}
	if err != nil {
		return err
	}
	m, err := j.loadDesignable()
	if err != nil {
		return err
	}
	e, err := j.emission()
	if err != nil {
		return err
	}
	matrixOnly := cmdline.Given(j.Context, "format")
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
		if k, err = o.Controller.K(j.ctx); err != nil {
			return fmt.Errorf("the matrix K: %w\n-o FILE.bcn writes the feedback as rules, at any size", err)
		}
	}
	if o.Controller != nil && (e.wanted() || !j.Bool("json")) {
		if err = j.emit(e, o); err != nil {
			return err
		}
	}
	if o.Weak && o.Steered == 0 {
		j.warnf("this feedback steers nothing: it decouples the outputs only by ignoring the new inputs")
	}
	j.stage("writing the report")
	switch {
	case j.Bool("json"):
		return report.DesignJSON(j.out, o)
	case matrixOnly:
		report.NotationNamed(j.String("format")).Feedback(j.out, sealed.Open(o.Controller), k)
	case !e.toStdout():
		j.text(j.out).Design(o, e.paths())
	}
	return nil
}

func (j *job) design(m model, opts analysis.DecoupleOptions) (*report.Outcome, error) {
	design, err := analysis.Decouple(j.ctx, m.net, opts)
	if err != nil {
		return nil, err
	}
	return report.NewOutcome(j.ctx, m.net, opts, design, j.Bool("explain"))
}

// refuse reports a no, and writes the files that can show one. If aside is set,
// standard output is meant for something else, and the text goes to standard error.
func (j *job) refuse(o *report.Outcome, e *emission, aside bool) error {
	e = e.ofNo()
	if !j.Bool("json") || e.wanted() {
		j.stage("looking for a looser design")
		if err := o.Loosen(j.ctx, e.options); err != nil {
			j.warnf("the search for a looser design met an %v", err)
		}
	}
	if e.wanted() {
		if err := j.emit(e, o); err != nil {
			return err
		}
	}
	switch {
	case j.Bool("json"):
		return answer(false, report.DesignJSON(j.out, o))
	case aside:
		j.text(terminal.Stderr).Design(o, e.paths())
	default:
		j.text(j.out).Design(o, e.paths())
	}
	return errNo
}

// designFeedback returns the feedback that decouple would give, for another
// command to use. If there is none, it says why, and returns errNo.
func designFeedback(j *job, m model) (*plant.Feedback, error) {
	opts, err := j.designOptions()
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
