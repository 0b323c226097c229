package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"bcnc/analysis"
	"bcnc/cmd/internal/job"
	"bcnc/cmd/internal/report"
)

func decomposeCommand() *cli.Command {
	return &cli.Command{
		Name:      "decompose",
		Usage:     "find coordinates in which each output of a decoupled model is a state",
		ArgsUsage: "MODEL",
		Description: `The IO-decomposed form exists exactly if every output vector has the same number
of states (Theorem 2). For a coupled plant, close the loop first.

Examples:
  bcnc decompose plant.bcn -o decomposed.bcn
  bcnc decouple plant.bcn --emit bcn | bcnc decompose -`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "o", Usage: "write the decomposed model to `FILE`.bcn"},
			job.JSONFlag(), job.ExplainFlag(),
		}, job.LoadFlags(), job.AnalysisFlags()),
		Action: action(runDecompose),
	}
}

func runDecompose(j *process) error {
	var paths []string
	if j.IsSet("o") {
		if paths = []string{j.String("o")}; !strings.EqualFold(filepath.Ext(paths[0]), ".bcn") {
			return j.UsageError("-o %s: the name must end in .bcn", paths[0])
		}
	}
	m, err := j.LoadWithOutputs()
	if err == nil {
		err = j.CheckOutputs(paths...)
	}
	if err != nil {
		return err
	}
	d, err := analysis.Decompose(j.Ctx, m.Net, j.Options)
	if err != nil {
		return err
	}
	if !d.Decomposable {
		paths = nil
	}
	for _, path := range paths {
		if err := j.write(path, func(w io.Writer) error { return report.WriteDecomposed(w, d) }); err != nil {
			return err
		}
	}
	if j.Bool("json") {
		err = report.DecompositionJSON(j.Out, m.Plant, d)
	} else {
		j.Text(j.Out).Decomposition(m.Plant, d, paths)
	}
	return job.Answer(d.Decomposable, err)
}
