package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/cmd/internal/report"
	"bcnc/internal/front/diag"
	"bcnc/stp"
)

func compileCommand() *cli.Command {
	return &cli.Command{
		Name:      "compile",
		Usage:     "print the structure matrices L and Hᵢ",
		ArgsUsage: "MODEL",
		Description: `The matrices give x(t+1) = L u(t) x(t) and yᵢ(t) = Hᵢ x(t). Column 1 is all
true, and the first variable is the most significant.

Examples:
  bcnc compile plant.bcn
  bcnc compile plant.bcn --format matlab > plant.m
  bcnc compile model.bnet --outputs Apoptosis --json`,
		Flags: slices.Concat(
			[]cli.Flag{cmdline.Choice("format", "the notation", "text", "matlab", "latex"), job.JSONFlag()},
			job.LoadFlags(), job.LimitFlags()),
		Action: action(runCompile),
	}
}

func runCompile(j *process) error {
	if j.Bool("json") && j.IsSet("format") {
		return j.UsageError("--json and --format exclude each other")
	}
	m, err := j.Load()
	if err != nil {
		return err
	}
	j.Stage("building the matrices")
	l, err := m.Net.L(j.Ctx)
	var h []stp.Logical
	if err == nil {
		h, err = m.Net.H(j.Ctx)
	}
	if err != nil {
		return fmt.Errorf("%w\nThe model has %s and %s. The commands check, decouple and simulate work without its matrices",
			err, diag.Count(len(m.Variables(m.States)), "state", "states"), diag.Count(len(m.Variables(m.Inputs)), "input", "inputs"))
	}
	if j.Bool("json") {
		return report.StructureJSON(j.Out, m.Plant, l, h)
	}
	report.NotationNamed(j.String("format")).Structure(j.Out, m.Plant, l, h)
	return nil
}
