package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"bcnc/analysis"
	"bcnc/cmd/internal/report"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "decide whether a model is decoupled as it stands",
		ArgsUsage: "MODEL",
		Description: `Input i is paired with output i. The definitions:
  one-step     an output's next value depends only on itself and its input, which always steers it
  weak         the same, but the input need not steer it
  trajectory   from any one state, an output's sequence depends only on its input's sequence

Examples:
  bcnc check plant.bcn
  bcnc check plant.bcn --definition trajectory --inputs U2,U1
  bcnc decouple plant.bcn --emit bcn | bcnc check -`,
		Flags:  slices.Concat([]cli.Flag{definitionFlag(), jsonFlag(), explainFlag()}, loadFlags(), analysisFlags()),
		Action: action(runCheck),
	}
}

func runCheck(j *job) error {
	m, err := j.loadWithOutputs()
	if err != nil {
		return err
	}
	v, err := analysis.Check(j.ctx, m.net, analysis.CheckOptions{Options: j.options, Definition: j.definition()})
	if err != nil {
		return err
	}
	if j.Bool("json") {
		err = report.CheckJSON(j.out, m.Plant, v)
	} else {
		j.text(j.out).Check(m.Plant, j.definition(), v)
	}
	return answer(v.Decoupled, err)
}
