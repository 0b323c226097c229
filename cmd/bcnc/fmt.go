package main

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/internal/front/source"
	"bcnc/parser"
)

func fmtCommand() *cli.Command {
	return &cli.Command{
		Name:      "fmt",
		Usage:     "lay out .bcn files in the canonical way",
		ArgsUsage: "FILE...",
		Description: `Comments, parentheses and line breaks stay. Without -w or --check, the result
goes to standard output. A file that does not parse is never changed.

Examples:
  bcnc fmt -w plant.bcn
  bcnc fmt --check models/*.bcn`,
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "write", Usage: "rewrite the files in place", Aliases: []string{"w"}},
			cmdline.Bool("check", "list the files that would change, and exit 1 if there are any"),
			job.FromFlag(),
		},
		Action: action(runFmt),
	}
}

func runFmt(j *process) error {
	paths := j.Args().Slice()
	switch {
	case len(paths) == 0:
		return j.UsageError("fmt needs a FILE, or - for standard input")
	case j.Bool("write") && j.Bool("check"):
		return j.UsageError("-w and --check exclude each other")
	case j.Bool("write") && slices.Contains(paths, "-"):
		return j.UsageError("-w cannot rewrite standard input")
	}
	// One bad file does not stop the others; the worst status stands.
	status := exitYes
	for _, path := range paths {
		status = max(status, complain(j.reformat(path)))
	}
	if status != exitYes {
		return exitStatus(status)
	}
	return nil
}

func (j *process) reformat(path string) error {
	name, before, err := source.ReadFile(path)
	if err != nil {
		return err
	}
	after, err := parser.Reformat(name, before, parser.Options{Format: parser.Format(j.String("from")), Warn: terminal.PrintRemark})
	switch {
	case err != nil:
		return err
	case !j.Bool("write") && !j.Bool("check"):
		return j.writeText("-", after)
	case bytes.Equal(before, after):
		return nil
	case j.Bool("write"):
		return j.writeText(path, after)
	}
	fmt.Fprintf(j.Out, "%s\n", name)
	return job.ErrNo
}
