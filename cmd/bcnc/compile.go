package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"bcnc/cmd/bcnc/internal/cmdline"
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
			[]cli.Flag{cmdline.Choice("format", "the notation", "text", "matlab", "latex"), jsonFlag()},
			loadFlags(), limitFlags()),
		Action: action(runCompile),
	}
}

func runCompile(j *job) error {
	if j.Bool("json") && j.IsSet("format") {
		return j.usageError("--json and --format exclude each other")
	}
	m, err := j.load()
	if err != nil {
		return err
	}
	j.stage("building the matrices")
	l, err := m.net.L(j.ctx)
	var h []stp.Logical
	if err == nil {
		h, err = m.net.H(j.ctx)
	}
	if err != nil {
		return fmt.Errorf("%w\nThe model has %s and %s. The commands check, decouple and simulate work without its matrices",
			err, diag.Count(len(m.Variables(m.States)), "state", "states"), diag.Count(len(m.Variables(m.Inputs)), "input", "inputs"))
	}
	if j.Bool("json") {
		return report.StructureJSON(j.out, m.Plant, l, h)
	}
	report.NotationNamed(j.String("format")).Structure(j.out, m.Plant, l, h)
	return nil
}
