package main

import (
	"embed"

	"github.com/urfave/cli/v3"

	"bcnc/internal/emit/show"
)

//go:embed completion
var completionScripts embed.FS

// completeWord is the hidden command by which those scripts ask what may come
// next, so that they never fall behind the flags.
const completeWord = "__complete"

func shells() []string { return []string{"bash", "zsh", "fish"} }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: `Examples, each a line for the shell's start-up file:
  eval "$(bcnc completion bash)"
  eval "$(bcnc completion zsh)"     # after compinit
  bcnc completion fish | source`,
		Action: action(runCompletion),
	}
}

func runCompletion(j *process) error {
	shell, err := j.Operand()
	if err != nil {
		return err
	}
	script, err := completionScripts.ReadFile("completion/bcnc." + shell)
	if err != nil {
		return j.UsageError("completion knows %s, not %q", show.List(shells(), "and"), shell)
	}
	_, err = j.Out.Write(script)
	return err
}
