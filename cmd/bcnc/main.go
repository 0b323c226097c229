// Command bcnc compiles a Boolean control network into a verified decoupling
// controller. Run "bcnc help" for its commands.
package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"slices"

	"github.com/urfave/cli/v3"

	"bcnc/cmd/bcnc/internal/terminal"
	"bcnc/cmd/internal/cmdline"
	"bcnc/cmd/internal/job"
	"bcnc/internal/limit"
)

func main() {
	limit.PaceCollector()
	os.Exit(conclude(func() error { return dispatch(os.Args[1:]) }))
}

func commands() []*cli.Command { return slices.Collect(eachCommand) }

func eachCommand(yield func(*cli.Command) bool) {
	for _, group := range commandGroups() {
		for _, declare := range group.commands {
			if !yield(declare()) {
				return
			}
		}
	}
}

func dispatch(args []string) error {
	if len(args) == 0 {
		printHelp(os.Stderr)
		return exitStatus(exitBad)
	}
	switch first := args[0]; {
	case first == completeWord:
		for _, word := range cmdline.Complete(commands(), args[1:], map[string][]string{"completion": shells()}) {
			fmt.Fprintln(terminal.Stdout, word)
		}
		return nil
	case first == "--version" || first == "-version" || first == "version":
		fmt.Fprintln(terminal.Stdout, "bcnc", buildVersion())
		return nil
	case first == "help" || cmdline.IsHelpFlag(first):
		if len(args) == 1 || args[1] == "help" || cmdline.IsHelpFlag(args[1]) {
			printHelp(terminal.Stdout)
			return nil
		}
		command, err := findCommand(args[1])
		if err == nil {
			cmdline.Help(terminal.Stdout, command, job.Headings())
		}
		return err
	}
	command, err := findCommand(args[0])
	if err != nil {
		return err
	}
	if cmdline.AsksForHelp(args[1:]) {
		printShortHelp(terminal.Stdout, command)
		return nil
	}
	return cmdline.Run(command, args[1:])
}

func findCommand(name string) (*cli.Command, error) {
	if command := cmdline.Find(eachCommand, name); command != nil {
		return command, nil
	}
	return nil, cmdline.UnknownCommand(commands(), name)
}

// version is set in a release build, with -ldflags "-X main.version=…".
var version string

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
